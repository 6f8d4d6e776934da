//! The job as the search sees it, which all threads share.

use super::copies::Copies;
use super::guide::Guide;
use super::stock::Stock;
use crate::model::{Area, Objective};
use crate::search::Problem;
use crate::support::Arena;

pub(super) struct Instance<'m> {
    pub problem: Problem<'m>,
    pub stock: Stock<'m>,
    pub copies: Copies<'m>,
    pub guide: Guide<'m>,
    /// The padded area of the required copies that fit some sheet.
    pub required: Area,
}

impl<'m> Instance<'m> {
    pub fn new(problem: Problem<'m>, arena: &mut Arena<'m>) -> Self {
        Self {
            problem,
            stock: Stock::new(problem, arena),
            copies: Copies::new(&problem, arena),
            guide: Guide::new(&problem.job, arena),
            required: 0,
        }
    }

    pub fn compile(&mut self) {
        self.stock.compile();
        self.copies.compile(&self.problem, &self.stock);
        self.guide.compile(&self.copies, &self.stock);
        let required = self.copies.all.iter().filter(|it| it.is_required == 1);
        self.required = required.map(|it| it.area).sum();
    }

    pub fn is_knapsack(&self) -> bool {
        self.problem.job.objective == Objective::Knapsack
    }
}
