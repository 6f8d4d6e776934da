//! A plan in the user's units, with the job that it answers.

use std::collections::BTreeMap;

use offcut_core::Settings;

use super::{Decimal, Direction, Job, Objective, Region, SkippedRow, Status};

/// One copy of a part on a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Placement {
    /// The index into the job's parts.
    pub part: usize,
    /// The part's left edge.
    pub x: Decimal,
    /// The part's bottom edge.
    pub y: Decimal,
    /// Whether it is turned by 90°.
    pub rotated: bool,
}

/// One pass of the saw, from edge to edge of a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// The round of parallel cuts, from 1. Cuts that take off the sheet's trim are stage 0.
    pub stage: u32,
    /// The way that it runs.
    pub direction: Direction,
    /// The lower or left side of the kerf: the blade takes `position` to `position + kerf`.
    pub position: Decimal,
    /// Where it starts, along its direction.
    pub from: Decimal,
    /// Where it ends, along its direction.
    pub to: Decimal,
}

/// One physical sheet or roll.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sheet {
    /// The index into the job's stock.
    pub stock: usize,
    /// The parts on it.
    pub placements: Vec<Placement>,
    /// The saw cuts in order; empty unless the job asks for guillotine cuts.
    pub cuts: Vec<Cut>,
    /// The pieces that are left, the largest first. A piece may have raw edges and defects, which
    /// [`Self::remnant_as_stock`] gives.
    pub remnants: Vec<Region>,
}

/// Copies of a part that are not cut.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unplaced {
    /// The index into the job's parts.
    pub part: usize,
    /// How many.
    pub quantity: u32,
    /// Why.
    pub reason: String,
}

/// How a plan was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// The algorithm's name.
    pub algorithm: String,
    /// The seed of its random choices.
    pub seed: u64,
    /// The layouts that it tried.
    pub evaluations: u64,
    /// The parameters that were set, by name.
    pub parameters: BTreeMap<String, String>,
}

impl Search {
    pub(crate) fn new(settings: &Settings, evaluations: u64) -> Self {
        let parameters = settings.parameters();
        Self {
            algorithm: settings.algorithm().description().name.into(),
            seed: settings.seed,
            evaluations,
            parameters: parameters
                .map(|(name, value)| (name.into(), value.to_string()))
                .collect(),
        }
    }
}

/// Where each part goes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// Whether it is complete, and whether it is proven best.
    pub status: Status,
    /// The cost of the sheets, the worth of the parts, or the length of roll with its trim; but see
    /// [`Self::has_priced_rolls`].
    pub value: Decimal,
    /// No complete plan has a better value than this.
    pub bound: Decimal,
    /// One entry for each physical sheet.
    pub sheets: Vec<Sheet>,
    /// Every copy that is not cut.
    pub unplaced: Vec<Unplaced>,
    /// What was warned of while its job was read and planned.
    pub warnings: Vec<String>,
    /// The rows of its cut list that are not in the job.
    pub skipped: Vec<SkippedRow>,
    /// How it was found.
    pub search: Search,
    /// The job as it was understood.
    pub job: Job,
    pub(crate) format: FileFormat,
    /// What tells it from other plans on a rack. A file of an earlier release states none.
    pub(crate) id: Option<String>,
}

/// What differs among plan files. A plan that was read is written as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileFormat {
    /// Format 2. In format 1 the value of any rolls is their length.
    pub prices_rolls: bool,
    /// Whether it states the number and length of its cuts.
    pub has_cut_totals: bool,
    /// Whether it states what to buy and what that costs.
    pub has_totals: bool,
}

impl Placement {
    /// The part's place on its sheet, without kerf.
    ///
    /// # Panics
    ///
    /// If the job has no such part, which checking a plan rules out.
    pub fn outline(&self, job: &Job) -> Region {
        let part = &job.parts[self.part];
        let (width, height) = if self.rotated {
            (part.height, part.width)
        } else {
            (part.width, part.height)
        };
        Region {
            x: self.x,
            y: self.y,
            width,
            height,
        }
    }
}

impl Plan {
    /// The number and length of the cuts on all sheets. A job with free cuts lists none.
    pub fn cut_totals(&self) -> CutTotals {
        CutTotals::of(&self.sheets)
    }

    /// Whether any of these copies is required, and not merely left out of a knapsack.
    pub(crate) fn lacks(&self, entry: &Unplaced) -> bool {
        let part = &self.job.parts[entry.part];
        self.job.objective != Objective::Knapsack
            || part.quantity - entry.quantity < part.min_quantity
    }
}

impl Sheet {
    /// The number and length of its cuts. A job with free cuts lists none.
    pub fn cut_totals(&self) -> CutTotals {
        CutTotals::of(std::slice::from_ref(self))
    }

    /// That of its parts.
    pub(crate) fn material<'a>(&self, job: &'a Job) -> Option<&'a str> {
        job.parts[self.placements.first()?.part].material.as_deref()
    }

    /// That of its stock, or else of its parts.
    pub(crate) fn thickness(&self, job: &Job) -> Option<Decimal> {
        (job.stock[self.stock].thickness).or(job.parts[self.placements.first()?.part].thickness)
    }

    /// The size of the sheet, or of the length that is cut from a roll.
    pub(crate) fn size(&self, job: &Job) -> [Decimal; 2] {
        let stock = &job.stock[self.stock];
        [
            stock.width,
            stock.height.unwrap_or_else(|| self.length(job)),
        ]
    }

    /// The size of the sheet, or of the length that the plan takes from a roll.
    pub(crate) fn used_size(&self, job: &Job) -> [Decimal; 2] {
        match job.objective {
            Objective::Strip => [job.stock[self.stock].width, self.length(job)],
            _ => self.size(job),
        }
    }

    /// The length that the parts take, with the trim.
    pub(crate) fn length(&self, job: &Job) -> Decimal {
        let outlines = self
            .placements
            .iter()
            .map(|placement| placement.outline(job));
        outlines
            .map(|area| area.y + area.height)
            .max()
            .unwrap_or_default()
            + job.trims_of(&job.stock[self.stock]).top
    }
}

/// How much there is to saw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutTotals {
    /// The cuts, with those that take off a trim.
    pub count: usize,
    /// Their length, in the job's units.
    pub length: Decimal,
}

impl CutTotals {
    fn of(sheets: &[Sheet]) -> Self {
        let cuts = || sheets.iter().flat_map(|sheet| &sheet.cuts);
        let length: Decimal = cuts().map(|cut| cut.to - cut.from).sum();
        Self {
            count: cuts().count(),
            length: length.normalize(),
        }
    }
}
