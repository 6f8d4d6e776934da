//! The default solver: a portfolio of methods that takes any job.
//!
//! Equal parts are merged into the *items* of a [catalogue](crate::patterns::Catalogue), and each material is planned by
//! itself as an [`instance`]. Value correction gives it a first [`solution`]. Then a few workers
//! improve that side by side: in each step the scheduler of the [`portfolio`] names a [`member`],
//! every worker runs it with its own random numbers, and all go on from the best result.
//!
//! | Member | Method |
//! |---|---|
//! | [`value_correction`] | Sequential value correction, with each sheet filled by [`best_fit`] |
//! | [`ruin_recreate`] | Ruin and recreate under annealing. It also tidies the final plan |
//! | [`beam`] | Beam search on the skyline of a roll, or of a few sheets |
//! | [`large_first`] | A roll's few large copies by themselves, and the rest in the holes |
//! | [`column_generation`] | Column generation with diving, for bins. Its relaxation is a bound |
//! | [`bottom_up`] | Best-first joining of blocks, which proves the guillotine knapsack |
//! | [`branch_and_bound`] | Depth-first search of corner points, which proves other small jobs |
//! | [`mpga`] | A biased random-key genetic algorithm, for one sheet with minimums |
//!
//! A job with rules for its cuts goes to the [`staged`] search alone, and one of bars to [`bars`].
//!
//! No clock is read. Each operation charges its [work](crate::search::work) to a meter, against a [`budget`].
//!
//! A *copy* is one rectangle to cut, a *layout* the copies on one sheet, and a *row* one kind of
//! stock. A sheet is *sound* if it has no defect. To *tidy* a plan is to enlarge its remnant and
//! save cuts at the same cost. All sizes are padded by the kerf, as [`Problem`] describes.

#[cfg(not(target_os = "none"))]
pub(crate) mod bars;
mod beam;
mod best_fit;
mod bottom_up;
mod branch_and_bound;
mod budget;
mod column_generation;
mod instance;
mod large_first;
#[cfg(not(target_os = "none"))]
mod many_sizes;
mod member;
mod mpga;
mod portfolio;
#[cfg(test)]
mod proof_tests;
mod ruin_recreate;
mod shares;
mod solution;
#[cfg(not(target_os = "none"))]
pub(crate) mod staged;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod twin_tests;
mod value_correction;

use crate::model::Preference;
use crate::placement::Simd;
use crate::search::{Description, Incumbent, Options, Problem, Progress, Rule, Rules, Search};
use crate::support::{Arena, Workers};
use budget::{Budget, STEP_DIVISOR, WORK};
#[cfg(not(target_os = "none"))]
use many_sizes::ManySizes;
use portfolio::Portfolio;
use value_correction::ValueCorrection;

pub(crate) const DESCRIPTION: Description = Description {
    name: "auto",
    summary: "Best fit, ruin and recreate, beam search, column generation and exact search together",
    solves: "any job",
    parameters: &[WORK],
    honours: ValueCorrection::HONOURS
        .with(&[Rule::Preference, Rule::Bars])
        .and(Rules::CUT_RULES),
};

pub(crate) struct Auto<'m> {
    portfolio: Portfolio<'m>,
    budget: Budget,
    #[cfg(not(target_os = "none"))]
    many_sizes: Option<ManySizes<'m>>,
    /// Of the portfolio.
    progress: Progress,
}

impl<'m> Auto<'m> {
    /// `words` is the memory that it may scale itself to.
    pub fn new(
        mut problem: Problem<'m>,
        options: &Options,
        simd: Simd,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Self {
        // The work on sawing serves the preference, so no member has to list it.
        problem.job.prefer = Preference::Balance;
        #[cfg(not(target_os = "none"))]
        let limit = arena.asked().saturating_add(words);
        Self {
            portfolio: Portfolio::new(problem, options, simd, words, arena),
            budget: Budget::new(options),
            #[cfg(not(target_os = "none"))]
            many_sizes: ManySizes::new(problem, options, simd, limit, arena),
            progress: Progress::Running,
        }
    }

    #[cfg(not(target_os = "none"))]
    pub fn expect_steps(&mut self, steps: u32) {
        if let Some(many_sizes) = &mut self.many_sizes {
            many_sizes.expect_steps(steps);
        }
    }
}

/// After the search, for materials whose plan has cuts past the usual stages.
impl Auto<'_> {
    /// Starts on one of so many materials, to plan it in three stages on the same sheets.
    pub fn begin_restaging(&mut self, material: u16, materials: usize, best: &Incumbent) {
        let work = self.budget.for_restaging() / materials as i64;
        self.portfolio.begin_restaging(material, work, best);
    }

    /// Takes a step. Once it is over, it returns whether `best` has a new plan.
    pub fn restage(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Option<bool> {
        self.portfolio.restage(self.budget.step, workers, best)
    }
}

impl Auto<'_> {
    fn step_portfolio(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress {
        let Self {
            portfolio, budget, ..
        } = self;
        if !portfolio.has_begun() {
            let progress = portfolio.begin(budget.step, best);
            budget.begin(portfolio.items());
            return progress;
        }
        portfolio.exchange_bounds(best);
        let (mut left, mut progress) = (budget.step, Progress::Running);
        let had_plan = portfolio.has_plan();
        // The first whole plan ends its step, so that the caller has it at once.
        while left > budget.step / STEP_DIVISOR && portfolio.has_plan() == had_plan {
            let is_spent = had_plan && budget.is_spent();
            let done = if portfolio.is_visit_over() {
                portfolio.next_visit(is_spent, best)
            } else {
                Some(portfolio.work(left, is_spent || best.is_optimal(), workers))
            };
            let Some(done) = done else {
                progress = Progress::Finished;
                break;
            };
            left -= done;
            budget.spent += done;
        }
        if portfolio.is_improving() {
            portfolio.publish(best);
        }
        portfolio.exchange_bounds(best);
        // Catching up with a better plan from the staged search is progress too.
        budget.note(portfolio.score.unwrap_or(best.score()));
        progress
    }
}

impl Search for Auto<'_> {
    fn step(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> Progress {
        #[cfg(not(target_os = "none"))]
        if let Some(many_sizes) = &mut self.many_sizes
            && self.portfolio.has_plan()
        {
            let is_alone = !self.progress.is_running();
            let has_stepped = many_sizes.step(self.portfolio.items(), is_alone, workers, best);
            let goes_on = many_sizes.is_running;
            if !has_stepped && !is_alone {
                self.progress = self.step_portfolio(workers, best);
            }
            return Progress::running_if(goes_on || self.progress.is_running());
        }
        self.progress = self.step_portfolio(workers, best);
        self.progress
    }

    /// 0 until there is a whole plan, so that no limit on evaluations ends the search before that.
    fn evaluations(&self) -> u64 {
        if self.portfolio.has_plan() {
            self.portfolio.evaluations().max(1)
        } else {
            0
        }
    }

    fn share_done(&self) -> f32 {
        self.budget.share_spent()
    }
}
