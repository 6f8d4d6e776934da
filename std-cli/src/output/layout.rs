//! Sheets that are cut alike.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use offcut_core as core;

use super::grouping::{Naming, alike, namings};
use super::ids::{remnant_id, sheet_id};
use super::marks::Marks;
use super::measure::{key, ordinal};

use super::options::LeastRemnant;
use super::overview::name_alike;

use super::steps::Sequence;

use super::{RenderOptions, Rendering};
use crate::check::order_of_parts;
use crate::error::Result;
use crate::grid::Grid;
use crate::model::{
    Decimal, DoneSheet, Job, Plan, Precision, REST_OF_SHEET, Region, RemnantSource, Sheet,
    UsedShare,
};
use crate::totals::utilisation;

/// The sheets of one row of stock that are cut alike. Their parts differ at most in their names.
/// The PDF and the HTML show each layout once.
///
/// ```
/// use offcut::{Job, Options, Part, Stock};
///
/// let mut job = Job::new(vec![Stock::sheet(2400, 1200)], vec![Part::new(800, 1200, 6)]);
/// (job.guillotine, job.rotation) = (true, false);
/// let plan = offcut::solve(&job, &Options::default())?;
///
/// let layouts = plan.layouts(&Default::default())?;
/// assert_eq!(layouts[0].sheets, [0, 1]);
/// assert_eq!(layouts[0].utilisation(), 1.0);
/// assert_eq!(
///     layouts[0].steps()[0].to_string(),
///     "Take the sheet (2400 × 1200). Crosscut at 800, 2 times. This gives 3 × #1."
/// );
/// # Ok::<(), offcut::Error>(())
/// ```
#[derive(Clone)]
pub struct Layout<'a> {
    /// What the report calls it, from 1.
    pub number: usize,
    /// The indexes into the plan's sheets.
    pub sheets: Vec<usize>,
    /// The remnants that are worth keeping, which the report calls `R1`, `R2` and so on.
    pub remnants: Vec<Region>,
    /// The place of each among all the pieces that are left, which no least size changes.
    remnant_places: Vec<usize>,
    pub(crate) namings: Vec<Naming>,
    pub(crate) precision: Precision,
    pub(super) sheet: &'a Sheet,
    pub(super) job: &'a Job,
    /// Of the sheet, or of the length that is drawn of a roll without end.
    pub(super) size: [Decimal; 2],
    pub(super) shared: Arc<Shared<'a>>,
    /// The sheet's, on the grid; none for a bar.
    pub(super) placements: Vec<core::Placement>,
    /// For each placement, how many come off before it. Empty unless the job is cut in order.
    pub(super) ranks: Vec<usize>,
    pub(super) sequence: OnceLock<Sequence>,
}

/// What the layouts of a plan have in common.
pub(super) struct Shared<'a> {
    pub grid: Grid<'a>,
    pub marks: Marks<'a>,
    pub layouts: usize,
    pub plan_id: String,
    /// Of each of the plan's sheets.
    used_shares: Vec<Option<UsedShare>>,
}

impl Plan {
    /// The different layouts, in the order of their first sheets. Of the options, only the least
    /// remnant and the precision matter.
    ///
    /// # Errors
    ///
    /// If the plan fails its [check](Plan::check), or the least remnant makes no sense.
    pub fn layouts(&self, options: &RenderOptions) -> Result<Vec<Layout<'_>>> {
        self.check()?;
        layouts_of_checked(self, &options.rendering(self.job.units)?)
    }
}

pub(crate) fn layouts_of_checked<'a>(
    plan: &'a Plan,
    options: &Rendering,
) -> Result<Vec<Layout<'a>>> {
    let (job, groups, grid) = (&plan.job, alike(plan), plan.grid()?);
    let (keep, placements) = (options.least_remnant, plan.placements_on(&grid)?);
    let mut on_grid = placements.chunk_by(|first, second| first.sheet == second.sheet);
    let by_sheet: Vec<_> = (plan.sheets.iter())
        .map(|sheet| {
            if sheet.is_bar(job) {
                None
            } else {
                on_grid.next()
            }
        })
        .map(Option::unwrap_or_default)
        .collect();
    let shared = Arc::new(Shared {
        grid,
        marks: Marks::of(job),
        layouts: groups.len(),
        plan_id: plan.id(),
        used_shares: job.used_shares(&plan.sheets),
    });
    let is_in_order = job.is_cut_in_order();
    let layout = |(number, sheets): (usize, Vec<usize>)| {
        let (remnant_places, remnants) = remnants_to_keep(
            &shared.grid,
            &plan.sheets[sheets[0]],
            by_sheet[sheets[0]],
            keep,
        );
        let ranks = match is_in_order {
            true => ranks(&shared.grid, &plan.sheets[sheets[0]], by_sheet[sheets[0]])?,
            false => Vec::new(),
        };
        Ok(Layout {
            number,
            ranks,
            remnants,
            remnant_places,
            namings: namings(plan, &sheets),
            precision: options.precision,
            sheet: &plan.sheets[sheets[0]],
            job,
            size: plan.sheets[sheets[0]].size(job),
            shared: shared.clone(),
            placements: by_sheet[sheets[0]].to_vec(),
            sequence: OnceLock::new(),
            sheets,
        })
    };
    (1..).zip(groups).map(layout).collect()
}

/// A bar, which has no placements on the grid, gets none.
fn ranks(grid: &Grid, sheet: &Sheet, placements: &[core::Placement]) -> Result<Vec<usize>> {
    let mut ranks = vec![0; placements.len()];
    if !placements.is_empty() {
        let cuts = Vec::from_iter(sheet.cuts.iter().filter_map(|cut| grid.cut(cut)));
        for (rank, index) in order_of_parts(grid, placements, &cuts)?
            .into_iter()
            .enumerate()
        {
            ranks[index] = rank;
        }
    }
    Ok(ranks)
}

/// At their true size, which a plan of an earlier release does not list. Before them come
/// their places among all the pieces that are left.
pub(super) fn remnants_to_keep(
    grid: &Grid,
    sheet: &Sheet,
    placements: &[core::Placement],
    keep: LeastRemnant,
) -> (Vec<usize>, Vec<Region>) {
    let source = RemnantSource::new(grid.source, sheet);
    if sheet.is_bar(grid.source) {
        let pieces = sheet.bar_breakdown(grid.source).1.into_iter().enumerate();
        // The longer side of the least remnant decides.
        let is_kept = |piece| keep.allows([source.usable_size(piece)[0]; 2]);
        return pieces.filter(|&(_, piece)| is_kept(piece)).unzip();
    }
    let pieces = grid.remnants(sheet, placements).into_iter().enumerate();
    pieces
        .filter(|&(_, piece)| keep.allows(source.usable_size(piece)))
        .unzip()
}

/// The index of each of the plan's sheets, in order, with its layout.
pub(crate) fn sheet_by_sheet<'l, 'a>(layouts: &'l [Layout<'a>]) -> BTreeMap<usize, &'l Layout<'a>> {
    (layouts.iter())
        .flat_map(|layout| layout.sheets.iter().map(move |&index| (index, layout)))
        .collect()
}

impl<'a> Layout<'a> {
    /// The first of its sheets, which stands for all.
    pub fn sheet(&self) -> &'a Sheet {
        self.sheet
    }

    /// The share of a sheet's area, or of a bar's length, that is parts, from 0 to 1.
    pub fn utilisation(&self) -> f64 {
        utilisation(self.job, std::slice::from_ref(self.sheet), &[])
    }

    /// What cutting one of its sheets, by the index into the plan's, changes on the rack.
    pub(crate) fn done_sheet(&self, sheet: usize) -> DoneSheet {
        let source = RemnantSource::new(self.job, self.sheet);
        let rest = (self.shared.used_shares[sheet])
            .and_then(|used| self.remnants.iter().position(|&piece| used.leaves(piece)));
        let remnant = |(index, &piece)| {
            let mut row = source.as_stock(piece);
            row.id = Some(self.remnant_id(sheet, index));
            if rest == Some(index) {
                row.name = Some(REST_OF_SHEET.into());
            }
            row
        };
        DoneSheet {
            number: self.job.sheet_number(sheet),
            id: self.sheet_id(sheet),
            stock: self.job.stock[self.sheet.stock].clone(),
            remnants: self.remnants.iter().enumerate().map(remnant).collect(),
        }
    }

    /// `#7`, or `3rd #7` where the parts come off in order, from an index into the placements.
    pub(super) fn key_of(&self, placement: usize) -> String {
        let key = key(self.sheet.placements[placement].part);
        match self.ranks.get(placement) {
            Some(rank) => format!("{} {key}", ordinal(rank + 1)),
            None => key,
        }
    }

    /// The indexes of its placements: as they come off if that matters, and else as listed.
    pub(super) fn in_order(&self) -> Vec<usize> {
        let mut indexes = Vec::from_iter(0..self.sheet.placements.len());
        indexes.sort_by_key(|&index| self.ranks.get(index));
        indexes
    }

    pub(super) fn remnant_id(&self, sheet: usize, remnant: usize) -> String {
        remnant_id(&self.sheet_id(sheet), self.remnant_places[remnant])
    }

    fn sheet_id(&self, sheet: usize) -> String {
        sheet_id(&self.shared.plan_id, self.job.sheet_number(sheet))
    }

    /// `sheets 1–3, 7`, from indexes into the plan's.
    pub(super) fn name_sheets(&self, sheets: &[usize]) -> String {
        let numbers: Vec<_> = sheets
            .iter()
            .map(|&index| self.job.sheet_number(index))
            .collect();
        name_alike(self.job, self.sheet, &numbers)
    }

    pub(super) fn is_bar(&self) -> bool {
        self.sheet.is_bar(self.job)
    }

    /// `Sheet 3` or `Bar 3`, from an index into the plan's.
    pub(super) fn title_of(&self, sheet: usize) -> String {
        let noun = if self.is_bar() { "Bar" } else { "Sheet" };
        format!("{noun} {}", self.job.sheet_number(sheet))
    }

    pub(super) fn has_defects(&self) -> bool {
        !self.job.stock[self.sheet.stock].defects.is_empty()
    }
}

impl fmt::Debug for Layout<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Layout")
            .field("number", &self.number)
            .field("sheets", &self.sheets)
            .finish_non_exhaustive()
    }
}
