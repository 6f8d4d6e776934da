//! A job in whole numbers, as the core needs it.

mod choice;
mod cut_rules;
mod matches;
mod materials;
mod pieces;
mod rows;
mod search_stock;
mod step;

use std::collections::HashMap;

use offcut_core::{self as core, Cutting, Length, Rectangle, Value};

use crate::error::{Code, Diagnostic, Error, Result};
use crate::limits::MAX_ROLL_PRICE;
use crate::model::{Cut, Decimal, Job, Objective, Region};
use materials::{Materials, SearchStock};
pub(crate) use pieces::Edges;
use rows::Rows;

pub(crate) use step::{Round, Step};

/// The sheets and rolls of a valid job on an integer grid, or else its bars. Any plan for it is a
/// plan for those. The other rows keep their places, each with a quantity of 0.
pub(crate) struct Grid<'a> {
    /// The job in the user's units.
    pub source: &'a Job,
    pub is_of_bars: bool,
    /// One grid unit of length, in the user's units.
    pub length: Step,
    /// One grid unit of a cost or a value.
    price: Step,
    /// How parts are rounded. Stock goes the other way.
    round: Round,
    stock: Vec<core::Stock>,
    parts: Vec<core::Part>,
    defects: Vec<core::Defect>,
    kerf: Length,
    /// The trim where every edge of every row has the same, which is all that a controller can be
    /// sent. `trims` is then empty.
    trim: Length,
    trims: Vec<core::Trims>,
    /// The parts with each matched set as one; empty in a job without matches.
    joined: Vec<core::Part>,
    /// The index of the match that each matched part is in.
    matched: HashMap<u32, usize>,
    has_priced_rolls: bool,
    is_guillotine: bool,
    search_stock: SearchStock,
    min_waste: Length,
    strips: Vec<core::StripLimits>,
    sequences: Vec<Option<u32>>,
}

impl<'a> Grid<'a> {
    pub fn new(job: &'a Job) -> Result<Self> {
        let mut costs = job.stock.iter().filter_map(|stock| stock.cost);
        if job.objective == Objective::Strip
            && let Some(cost) = costs.find(|&cost| cost > MAX_ROLL_PRICE.into())
        {
            return Err(Error::past_limit(
                format_args!("a roll's cost of {cost} is"),
                MAX_ROLL_PRICE,
            ));
        }
        Self::holding(job, std::iter::empty())
    }

    /// A grid that these positions are on as well, if there is one.
    pub fn holding(job: &'a Job, positions: impl Iterator<Item = Decimal>) -> Result<Self> {
        Self::of(
            Rows {
                job,
                are_bars: false,
            },
            positions,
        )
    }

    pub fn of_bars(job: &'a Job) -> Result<Self> {
        Self::of(
            Rows {
                job,
                are_bars: true,
            },
            std::iter::empty(),
        )
    }

    fn of(rows: Rows<'a>, positions: impl Iterator<Item = Decimal>) -> Result<Self> {
        rows.job.validate()?;
        let length = choice::length_step(rows, positions);
        Self::build(rows, length, choice::price_step(rows, length), Round::Up)
    }

    fn rows(&self) -> Rows<'a> {
        Rows {
            job: self.source,
            are_bars: self.is_of_bars,
        }
    }

    /// Whether the bound of a search holds for the user's job. It need not where the grid rounds
    /// the job, or where joining its matches or sharing out its stock rules out plans.
    pub fn keeps_bounds(&self) -> bool {
        self.rounding().is_none() && self.sharing().is_none() && !self.has_open_matches()
    }

    /// The job rounded in the user's favour, and with its open matches left apart. A plan for it
    /// may not be cut, but its bound holds for the user's job. `None` if a part vanishes.
    pub fn relaxed(&self) -> Option<Self> {
        Self::build(self.rows(), self.length, self.price, Round::Down).ok()
    }

    /// Says what had to be rounded. `None` means that the grid is exact.
    pub fn rounding(&self) -> Option<Diagnostic> {
        let is_off = |step: Step, number: &Decimal| step.count_exactly(*number).is_none();
        let (length, units) = (self.length, self.source.units.symbol());
        if let Some(number) = choice::lengths(self.rows()).find(|number| is_off(length, number)) {
            return Some(Diagnostic::new(
                Code::Rounded,
                format_args!(
                    "a length near {} {units} is finer than this job's grid of {} {units}: parts are rounded up and stock down",
                    number.round_sf(6).unwrap_or(number).normalize(),
                    length.size()
                ),
            ));
        }
        let mut prices = choice::prices(self.rows()).into_iter().map(|price| price.0);
        let number = prices.find(|number| is_off(self.price, number))?;
        Some(Diagnostic::new(
            Code::Rounded,
            format_args!(
                "the cost or value {number} is finer than this job's grid of {}: the search rounds it, and the plan's value is exact",
                self.price.size()
            ),
        ))
    }

    /// A value or a bound of the core's, in the user's terms.
    pub fn value(&self, steps: Value) -> Decimal {
        match self.source.objective {
            Objective::Strip if self.has_priced_rolls => {
                let rate = self.price.times(steps);
                self.source
                    .cost_of_rolls(rate.saturating_mul(self.length.size()))
            }
            Objective::Strip => self.length.times(steps),
            _ => self.price.times(steps),
        }
    }

    /// The job for the core, with the parts that are really cut.
    pub fn job(&self) -> core::Job<'_> {
        let mut job = core::Job::new(self.source.objective, &self.stock, &self.parts);
        (job.kerf, job.trim, job.trims) = (self.kerf, self.trim, &self.trims);
        job.prefer = self.source.prefer.unwrap_or_default();
        if self.is_of_bars {
            job.bars = true;
            return job;
        }
        job.cutting = match self.source.stage_limit() {
            Some(stages) => Cutting::Stages(stages),
            None if self.is_guillotine => Cutting::Guillotine,
            None => Cutting::Free,
        };
        job.first_cut = self.source.first_cut;
        job.priced_rolls = self.has_priced_rolls;
        job.defects = &self.defects;
        self.set_cut_rules(&mut job);
        job
    }

    /// A position in grid units, if it is on the grid and within its reach.
    pub fn position(&self, position: Decimal) -> Option<Length> {
        let steps = Length::try_from(self.length.count_exactly(position)?).ok()?;
        (steps.unsigned_abs() <= core::limits::MAX_LENGTH.unsigned_abs()).then_some(steps)
    }

    /// A cut in grid units, if it is on the grid.
    pub fn cut(&self, cut: &Cut) -> Option<core::cutting::Cut> {
        Some(core::cutting::Cut {
            stage: cut.stage,
            direction: cut.direction,
            position: self.position(cut.position)?,
            from: self.position(cut.from)?,
            to: self.position(cut.to)?,
        })
    }

    /// A region in grid units, if it is on the grid.
    pub fn rectangle(&self, area: Region) -> Option<Rectangle> {
        let [x, y, width, height] =
            [area.x, area.y, area.width, area.height].map(|at| self.position(at));
        Some(Rectangle::new(x?, y?, width?, height?))
    }

    /// A defect in grid units, rounded against the user unless the grid is relaxed.
    pub fn covering(&self, area: Region) -> Rectangle {
        Rectangle {
            left: self.steps(area.x, self.round.reversed()),
            bottom: self.steps(area.y, self.round.reversed()),
            right: self.steps(area.x + area.width, self.round),
            top: self.steps(area.y + area.height, self.round),
        }
    }

    /// Areas of a row of stock as the core's defects, without the job's margin.
    pub fn as_defects(&self, stock: usize, areas: &[Region]) -> impl Iterator<Item = core::Defect> {
        areas.iter().map(move |&area| core::Defect {
            stock: stock as u16,
            area: self.covering(area),
        })
    }

    /// A rectangle in the user's units.
    pub fn region(&self, area: Rectangle) -> Region {
        Region {
            x: self.length.times(area.left),
            y: self.length.times(area.bottom),
            width: self.length.times(area.width()),
            height: self.length.times(area.height()),
        }
    }

    fn steps(&self, length: Decimal, round: Round) -> Length {
        Length::try_from(self.length.count(length, round)).unwrap_or(Length::MAX)
    }

    /// A cost or a value, rounded against the user unless the grid is relaxed.
    fn price_for(&self, objective: Objective, price: impl FnOnce() -> Decimal) -> Option<Value> {
        let round = match objective {
            Objective::Knapsack => self.round.reversed(),
            _ => self.round,
        };
        (self.source.objective == objective).then(|| self.price.count(price(), round))
    }

    fn build(rows: Rows<'a>, length: Step, price: Step, round: Round) -> Result<Self> {
        let source = rows.job;
        let (stock, parts, defects, trims, joined, matched) = Default::default();
        let mut grid = Self {
            source,
            is_of_bars: rows.are_bars,
            length,
            price,
            round,
            stock,
            parts,
            defects,
            trims,
            joined,
            matched,
            has_priced_rolls: source.has_priced_rolls(),
            is_guillotine: source.is_guillotine(),
            min_waste: 0,
            strips: Vec::new(),
            sequences: Vec::new(),
            kerf: 0,
            trim: 0,
            search_stock: SearchStock::default(),
        };
        let (outward, inward) = (round, round.reversed());
        let materials = Materials::of(rows)?;

        for (part, material) in source.parts.iter().zip(materials.of_parts) {
            if part.is_bar != rows.are_bars {
                let mut absent = core::Part::new(1, 1, 0);
                absent.rotation = false;
                grid.parts.push(absent);
                continue;
            }
            let [width, height] = [part.width, part.height].map(|side| grid.steps(side, outward));
            let mut row =
                core::Part::new(width, if part.is_bar { 1 } else { height }, part.quantity);
            row.min_quantity = part.min_quantity;
            row.value = grid
                .price_for(Objective::Knapsack, || part.worth())
                .unwrap_or(row.value);
            row.material = material;
            row.rotation = source.may_turn(part);
            grid.parts.push(row);
        }
        for (index, stock) in (0..).zip(&source.stock) {
            if stock.is_bar != rows.are_bars {
                let mut absent = core::Stock::sheet(1, 1);
                (absent.quantity, absent.cost) = (Some(0), 0);
                grid.stock.push(absent);
                grid.trims.push(core::Trims::default());
                continue;
            }
            let width = grid.steps(stock.width, inward);
            let height = (stock.height).map(|side| {
                if stock.is_bar {
                    1
                } else {
                    grid.steps(side, inward)
                }
            });
            let mut row = core::Stock::roll(width.max(1));
            row.height = height.map(|side| side.max(1));
            // Stock that is thinner than one step holds nothing.
            row.quantity = if width == 0 || height == Some(0) {
                Some(0)
            } else {
                stock.quantity
            };
            row.cost = match grid.has_priced_rolls {
                true => price.count(stock.roll_price(source.units), round),
                false => grid
                    .price_for(Objective::Bins, || stock.price())
                    .unwrap_or(0),
            };
            row.material = materials.of_stock[usize::from(index)];
            grid.stock.push(row);
            let [left, right, bottom, top] = source
                .trims_of(stock)
                .each()
                .map(|trim| grid.steps(trim, outward));
            grid.trims.push(core::Trims {
                left,
                right,
                bottom,
                top,
            });
            for defect in source.defects_with_margin(stock) {
                let area = grid.covering(defect);
                if area.width() > 0 && area.height() > 0 {
                    grid.defects.push(core::Defect { stock: index, area });
                }
            }
        }
        grid.kerf = grid.steps(source.kerf, outward);
        let trim = grid.trims[0].left;
        if grid.trims.iter().all(|&row| row == core::Trims::all(trim)) {
            (grid.trim, grid.trims) = (trim, Vec::new());
        }
        grid.add_cut_rules(&materials.shares)?;
        grid.job().validate().map_err(Error::input)?;
        grid.add_matches();
        grid.add_shares(materials.shares);
        if !grid.matches().is_empty() {
            let joined = grid.joined_job().validate();
            joined.map_err(|error| Error::input(error).within("with each match as one part"))?;
        }
        Ok(grid)
    }
}
