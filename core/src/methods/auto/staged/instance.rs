//! The job as the search sees it, which all threads share.

use super::contents::Entries;
use super::copies::Copies;
use super::credits::Credits;
use super::guide::Guide;
use super::stock::Stock;
use crate::model::{Area, Objective};
use crate::placement::Simd;
use crate::search::Problem;
use crate::support::Arena;

pub(super) struct Instance<'m> {
    pub problem: Problem<'m>,
    pub simd: Simd,
    pub stock: Stock<'m>,
    pub copies: Copies<'m>,
    pub entries: Entries<'m>,
    pub guide: Guide<'m>,
    pub credits: Credits<'m>,
    /// Whether every level is opened, even where a copy fits the one before.
    pub tries_all: bool,
    /// The padded area of the required copies that fit some sheet.
    pub required: Area,
}

impl<'m> Instance<'m> {
    pub fn new(problem: Problem<'m>, simd: Simd, arena: &mut Arena<'m>) -> Self {
        Self {
            problem,
            simd,
            stock: Stock::new(problem, arena),
            copies: Copies::new(&problem, arena),
            entries: Entries::new(problem.job.copies(), arena),
            credits: Credits::new(&problem.job, arena),
            tries_all: false,
            guide: Guide::new(&problem.job, arena),
            required: 0,
        }
    }

    pub fn compile(&mut self) {
        self.stock.compile();
        self.copies.compile(&self.problem, &self.stock);
        self.entries
            .compile(&self.copies, self.stock.limits.allows_pairs);
        self.credits.compile(&self.copies);
        self.guide.compile(&self.copies, &self.stock);
        let required = self.copies.all.iter().filter(|it| it.is_required == 1);
        self.required = required.map(|it| it.area).sum();
    }

    pub fn is_knapsack(&self) -> bool {
        self.problem.job.objective == Objective::Knapsack
    }
}
