//! The job, its plan, and the memory that the search, the verifier and the toolpath take turns in.

use heapless::Vec;
use offcut_core::link::capacity::{COPIES, DEFECTS, PARTS, SOLVER_WORDS, STOCK};
use offcut_core::link::{Answer, Heading, Outcome};
use offcut_core::{Defect, Job, Part, Placement, Status, Stock, Word, verify};

use crate::desk::{invalid, refused};

/// Nearly all of a controller's memory. It is large, so make it a static.
pub struct Storage {
    pub(crate) lists: Lists,
    pub(crate) plan: Vec<Placement, COPIES>,
    pub(crate) memory: [Word; SOLVER_WORDS],
}

pub(crate) struct Lists {
    pub stock: Vec<Stock, STOCK>,
    pub parts: Vec<Part, PARTS>,
    pub defects: Vec<Defect, DEFECTS>,
}

impl Storage {
    /// With no job.
    #[allow(
        clippy::new_without_default,
        reason = "it belongs in a static, not on the stack"
    )]
    pub const fn new() -> Self {
        Self {
            lists: Lists {
                stock: Vec::new(),
                parts: Vec::new(),
                defects: Vec::new(),
            },
            plan: Vec::new(),
            memory: [0; SOLVER_WORDS],
        }
    }

    /// Forgets the job, and says whether there is room for another.
    pub(crate) fn begin(&mut self, heading: &Heading) -> Result<(), Answer> {
        self.lists.stock.clear();
        self.lists.parts.clear();
        self.lists.defects.clear();
        self.plan.clear();
        let [stock, parts, defects] = heading.rows;
        [
            (heading.copies, COPIES, "copies"),
            (parts, PARTS, "part types"),
            (stock, STOCK, "rows of stock"),
            (defects, DEFECTS, "defects"),
        ]
        .into_iter()
        .try_for_each(|(count, limit, what)| within(count as usize, limit, what))
    }

    /// Checks the placements against the job.
    pub(crate) fn verify(&mut self, heading: Option<&Heading>) -> Result<Outcome, Answer> {
        let summary =
            verify(&self.lists.job(heading)?, &self.plan, &mut self.memory).map_err(invalid)?;
        Ok(Outcome {
            status: if summary.complete {
                Status::Feasible
            } else {
                Status::Incomplete
            },
            value: summary.value,
            bound: 0,
            placements: self.plan.len() as u32,
            sheets: summary.sheets,
            evaluations: 0,
        })
    }
}

impl Lists {
    /// The job, once all of it has arrived.
    pub fn job(&self, heading: Option<&Heading>) -> Result<Job<'_>, Answer> {
        let heading = heading.ok_or_else(|| refused("the controller has no job"))?;
        let mut job = Job::new(heading.objective, &self.stock, &self.parts);
        (job.cutting, job.kerf, job.trim, job.defects) =
            (heading.cutting, heading.kerf, heading.trim, &self.defects);
        let rows = [self.stock.len(), self.parts.len(), self.defects.len()].map(|rows| rows as u32);
        if rows != heading.rows || job.copies() != heading.copies as usize {
            return Err(refused(
                "the job's lists are not those that its heading announced",
            ));
        }
        Ok(job)
    }
}

pub(crate) fn within(count: usize, limit: usize, what: &str) -> Result<(), Answer> {
    match count <= limit {
        true => Ok(()),
        false => Err(invalid(format_args!(
            "{count} {what} are past the controller's limit of {limit}"
        ))),
    }
}

pub(crate) fn append<T: Clone, const N: usize>(
    list: &mut Vec<T, N>,
    rows: &[T],
) -> Result<(), Answer> {
    list.extend_from_slice(rows)
        .or_else(|_| within(list.len() + rows.len(), N, "rows"))
}
