//! Why each copy that is not cut was left out.

use std::cell::LazyCell;
use std::collections::HashMap;

use super::rule_reasons;
use super::sizes::Sizes;
use crate::check::copies_cut;
use crate::model::{Decimal, Job, Match, Objective, Part, Precision, Sheet, Stock, Unplaced};
use crate::wording::excerpt;

/// How the search ended.
#[derive(Clone, Copy, Default)]
pub(super) struct Ending {
    pub was_stopped: bool,
    /// Whether the stock is proven too little.
    pub lacks_stock: bool,
}

/// `endings` are those of the search of sheets or rolls, and then of the search of bars.
pub(super) fn unplaced(job: &Job, sheets: &[Sheet], endings: [Ending; 2]) -> Vec<Unplaced> {
    let situations = [false, true].map(|are_bars| {
        LazyCell::new(move || Situation::new(job, sheets, are_bars, endings[usize::from(are_bars)]))
    });
    let parts = job.parts.iter().zip(copies_cut(job, sheets)).enumerate();
    let short = parts.filter(|(_, (part, cut))| *cut < part.quantity);
    short
        .map(|(index, (part, cut))| Unplaced {
            part: index,
            quantity: part.quantity - cut,
            reason: situations[usize::from(part.is_bar)].reason_of_row(index, cut),
        })
        .collect()
}

struct Situation<'a> {
    job: &'a Job,
    /// Whether any row is of the parts' kind: a bar, or else a sheet or a roll.
    has_stock: bool,
    /// Every row of stock, without and with its trim taken off.
    whole: Sizes<'a>,
    trimmed: Sizes<'a>,
    /// Those of which there is any sheet.
    at_hand: Sizes<'a>,
    /// The rows that the plan has not used up, and those of them that have no defects.
    spare: Sizes<'a>,
    flawless: Sizes<'a>,
    /// Each match as one part, and which of them each matched part is in.
    joined: Vec<Part>,
    sets: HashMap<usize, usize>,
    /// The trim, if every edge of every row has the same.
    trim: Option<Decimal>,
    has_several_materials: bool,
    has_cut_rules: bool,
    /// The sheets that the plan takes of each row.
    used: Vec<u32>,
    ending: Ending,
}

impl<'a> Situation<'a> {
    fn new(job: &'a Job, sheets: &[Sheet], are_bars: bool, ending: Ending) -> Self {
        let mut used = vec![0; job.stock.len()];
        sheets.iter().for_each(|sheet| used[sheet.stock] += 1);
        let usual = match job.objective {
            Objective::Bins => u32::MAX,
            _ => 1,
        };
        let rows = job.stock.iter().filter(|stock| stock.is_bar == are_bars);
        let has_room = |&(stock, used): &(&Stock, &u32)| {
            stock.is_bar == are_bars && *used < stock.quantity.unwrap_or(usual)
        };
        let unused = job.stock.iter().zip(&used).filter(has_room);
        let unused = unused.map(|(stock, _)| (stock, (stock.material.as_deref(), stock.thickness)));
        // A roll without end always has room, but only for the material that is on it.
        let begun = sheets
            .iter()
            .filter(|sheet| job.stock[sheet.stock].height.is_none());
        let begun = begun.map(|sheet| {
            (
                &job.stock[sheet.stock],
                (sheet.material(job), sheet.thickness(job)),
            )
        });
        let spare = unused.chain(begun);
        let all = rows
            .clone()
            .map(|stock| (stock, (stock.material.as_deref(), stock.thickness)));
        let less = |stock: &Stock, [across, along]: [Decimal; 2]| {
            [
                stock.width - across,
                stock.height.map_or(Decimal::MAX, |height| height - along),
            ]
        };
        let trimmed = |(stock, takes)| {
            let trims = job.trims_of(stock);
            (
                takes,
                less(stock, [trims.left + trims.right, trims.bottom + trims.top]),
            )
        };
        let mut trims = rows.clone().flat_map(|stock| {
            job.trims_of(stock)
                .each()
                .into_iter()
                .take(if are_bars { 2 } else { 4 })
        });
        let sets = job.matches.iter().enumerate();
        Self {
            job,
            has_stock: rows.count() > 0,
            whole: Sizes::new(
                all.clone()
                    .map(|(stock, takes)| (takes, less(stock, [Decimal::ZERO; 2]))),
            ),
            trimmed: Sizes::new(all.clone().map(trimmed)),
            at_hand: Sizes::new(all.filter(|row| row.0.quantity != Some(0)).map(trimmed)),
            spare: Sizes::new(spare.clone().map(trimmed)),
            flawless: Sizes::new(spare.filter(|row| row.0.defects.is_empty()).map(trimmed)),
            has_several_materials: (job.parts.windows(2)).any(|pair| {
                (&pair[0].material, pair[0].thickness) != (&pair[1].material, pair[1].thickness)
            }),
            joined: job
                .matches
                .iter()
                .map(|set| as_one_part(job, set))
                .collect(),
            sets: sets
                .flat_map(|(index, set)| set.parts.iter().map(move |&part| (part, index)))
                .collect(),
            trim: trims
                .next()
                .filter(|&first| trims.all(|trim| trim == first)),
            has_cut_rules: !are_bars && job.has_cut_rules(),
            used: used.clone(),
            ending,
        }
    }

    fn reason_of_row(&self, part: usize, cut: u32) -> String {
        let Some(&set) = self.sets.get(&part) else {
            return self.reason(&self.job.parts[part], cut);
        };
        let reason = self.reason(&self.joined[set], cut);
        format!("its match is cut as one piece, and that is left out: {reason}")
    }

    fn reason(&self, part: &Part, cut: u32) -> String {
        let job = self.job;
        if !self.has_stock {
            return match part.is_bar {
                true => "it is cut from a bar, and the job has none; add one with --bar LENGTH",
                false => {
                    "it is cut from a sheet, and the job has only bars; add one with --sheet WxH"
                }
            }
            .into();
        }
        let noun = if part.is_bar { "bar" } else { "sheet" };
        if !self.whole.takes(part) {
            let stock = if part.is_bar { "bar" } else { "stock" };
            let thickness = part
                .thickness
                .map(|size| Precision::usual(job.units).with_unit(size));
            return match (&part.material, thickness) {
                (Some(material), None) => format!(
                    "there is no {stock} of the material \"{}\"",
                    excerpt(material)
                ),
                (Some(material), Some(thickness)) => format!(
                    "there is no {stock} of the material \"{}\" that is {thickness} thick",
                    excerpt(material)
                ),
                (None, Some(thickness)) => format!(
                    "it names no material, and there is no such {stock} that is {thickness} thick"
                ),
                (None, None) => {
                    "it names no material, and all the stock is of a named material".into()
                }
            };
        }
        let may_turn = job.may_turn(part);
        if !self.trimmed.holds(part, may_turn) {
            return self.misfit(part);
        }
        if self.has_cut_rules
            && let Some(reason) = rule_reasons::misfit(job, part)
        {
            return reason;
        }
        let is_knapsack = job.objective == Objective::Knapsack;
        if is_knapsack && cut >= part.min_quantity {
            return "not worth the room: the stock is used for parts that add more value".into();
        }
        let has_stock_left = self.spare.holds(part, may_turn);
        if !has_stock_left && job.objective == Objective::Strip && self.has_several_materials {
            "a roll takes one material, and no roll is left for this one; list a roll for each material, or give the roll a quantity of 2 or more".into()
        } else if !has_stock_left
            && (self.ending.lacks_stock || !self.at_hand.holds(part, may_turn))
        {
            let least = if is_knapsack {
                " for its minimum quantity"
            } else {
                ""
            };
            format!("there is too little stock{least}: no {noun} that could hold it is left")
        } else if !has_stock_left && self.ending.was_stopped {
            "the search was stopped before it found a plan that cuts it from the stock at hand; give it more time, or add stock".into()
        } else if !has_stock_left {
            "no plan was found that cuts it from the stock at hand, though there may be one; add stock, or give the search more time".into()
        } else if self.ending.was_stopped {
            "the search was stopped before it was placed; give it more time".into()
        } else if self.has_cut_rules {
            rule_reasons::no_place(job, part, &self.used)
        } else if !self.flawless.holds(part, may_turn) {
            "no place was found for it between the defects of the stock that is left".into()
        } else {
            "the search found no place for it; give it more time, with the algorithm `auto`".into()
        }
    }

    /// Names what keeps a part off every empty sheet.
    fn misfit(&self, part: &Part) -> String {
        let (job, units) = (self.job, self.job.units.symbol());
        let shown = |length| Precision::usual(job.units).length(length);
        let size = format!("{} x {} {units}", shown(part.width), shown(part.height));
        let trim = match self.trim {
            Some(trim) => format!("the trim of {} {units}", shown(trim)),
            None => "the trim".into(),
        };
        let stock = if job.objective == Objective::Strip {
            "roll"
        } else {
            "sheet"
        };
        let of = if self.whole.names_materials() {
            " of its material"
        } else {
            ""
        };
        if part.is_bar {
            let length = format!("{} {units} is longer than any bar{of}", shown(part.width));
            match self.whole.holds(part, false) {
                true => format!("{length} once {trim} is taken off each end"),
                false => length,
            }
        } else if self.trimmed.holds(part, true) {
            format!("{size} fits a {stock}{of} only if turned, and its grain lock forbids rotation")
        } else if self.whole.holds(part, job.may_turn(part)) {
            format!("{size} does not fit any {stock}{of} once {trim} is taken off each edge")
        } else if self.whole.holds(part, true) {
            format!("{size} fits a {stock}{of} only without {trim} and without its grain lock")
        } else {
            format!("{size} is larger than any {stock}{of}")
        }
    }
}

fn as_one_part(job: &Job, set: &Match) -> Part {
    let ([width, height], first) = (set.size(job), &job.parts[set.parts[0]]);
    let minimums = set.parts.iter().map(|&part| job.parts[part].min_quantity);
    Part {
        min_quantity: minimums.max().unwrap_or(0),
        rotation: Some(false),
        material: first.material.clone(),
        thickness: first.thickness,
        ..Part::new(width, height, first.quantity)
    }
}
