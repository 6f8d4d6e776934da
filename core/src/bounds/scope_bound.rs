//! The bound of one scope: the best relaxation over many pairs of functions.

use super::dual_feasible::Functions;
use super::knapsack::Knapsack;
use super::relaxation::Relaxation;
use super::scope::Scope;
use crate::model::limits::MAX_TOTAL;
use crate::model::{Objective, Value};
use crate::search::{Options, Problem};
use crate::support::Arena;

struct Limits {
    /// The work of one step.
    step_work: usize,
    /// Of lengths, each of which gives an axis up to two functions.
    bands: usize,
    /// Of the knapsack.
    items: usize,
    /// For normal patterns.
    words: usize,
}

const CONTROLLER: Limits = Limits {
    step_work: 5_000,
    bands: 8,
    items: 64,
    words: 128,
};
const DESKTOP: Limits = Limits {
    step_work: 150_000,
    bands: 160,
    items: usize::MAX,
    words: usize::MAX,
};

/// Work is counted in parts measured.
pub(super) struct ScopeBound<'m> {
    pub scope: Scope<'m>,
    across: Functions<'m>,
    along: Functions<'m>,
    knapsack: Knapsack<'m>,
    /// The work of one step.
    pub step_work: usize,
    /// The pairs of functions tried.
    tried: usize,
    /// The work left for the scope.
    budget: usize,
    /// The cost, the value, or the padded length of all rolls together.
    bound: Value,
    /// What the padded lengths of priced rolls cost.
    roll_cost: Value,
    /// Whether any scope so far has had too little stock.
    pub lacks_stock: bool,
}

impl<'m> ScopeBound<'m> {
    /// `words` is the most memory for normal patterns.
    pub fn new(
        problem: Problem<'m>,
        options: &Options,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Self {
        let job = problem.job;
        let limits = if options.controller {
            CONTROLLER
        } else {
            DESKTOP
        };
        let items = match job.objective {
            Objective::Bins => job.stock.len(),
            Objective::Strip if job.priced_rolls => job.stock.len(),
            Objective::Strip => 0,
            Objective::Knapsack => job.parts.len().min(limits.items),
        };
        let sheets = (0..job.stock.len()).map(|stock| problem.sheet_size(stock));
        let longest = sheets.map(|size| size.width.max(size.height)).max();
        let words = limits
            .words
            .min(words)
            .min(longest.unwrap_or(0) as usize / 64 + 1);
        let bands = limits.bands.min(16 * job.parts.len());
        Self {
            scope: Scope::new(problem, words, arena),
            across: Functions::new(bands, arena),
            along: Functions::new(bands, arena),
            knapsack: Knapsack::new(items, arena),
            step_work: limits.step_work,
            tried: 0,
            budget: 0,
            bound: 0,
            roll_cost: 0,
            lacks_stock: false,
        }
    }

    /// Starts on one material or on all, with `per_part` work to spend for each of its parts.
    /// Returns the work that starting took.
    pub fn start(&mut self, material: Option<u16>, per_part: usize) -> usize {
        let job = self.scope.problem.job;
        self.scope.select(material);
        let parts = self.scope.parts().len();
        self.budget = per_part.saturating_mul(parts);
        let tightening = self.budget.clamp(500, 2 * self.step_work);
        self.scope.tighten(tightening);
        let scope = &self.scope;
        let pairs = self.budget / self.work_of_a_pair();
        let (across, along) = match job.objective {
            Objective::Strip => (pairs, 1),
            _ => (pairs.isqrt(), pairs.isqrt()),
        };
        let sizes = scope.shapes().flat_map(|(_, ways)| ways);
        let (widths, heights) = (sizes.clone().map(|s| s.width), sizes.map(|s| s.height));
        self.across.choose(widths, scope.envelope.width, across);
        self.along.choose(heights, scope.envelope.height, along);
        (self.tried, self.roll_cost) = (0, 0);
        self.bound = match job.objective {
            Objective::Bins => 0,
            Objective::Strip => self.tallest(),
            Objective::Knapsack => (scope.parts().map(|part| &job.parts[part]))
                .map(|part| part.value * Value::from(part.quantity))
                .sum(),
        };
        tightening + 4 * parts + job.stock.len() + 8 * job.defects.len()
    }

    fn work_of_a_pair(&self) -> usize {
        let sorting = match self.scope.problem.job.objective {
            Objective::Knapsack => 8,
            _ => 1,
        };
        sorting * self.scope.parts().len() + 8 * self.scope.rows.len() + 8
    }

    fn tallest(&self) -> Value {
        let heights = (self.scope.shapes()).map(|(_, [a, b])| a.height.min(b.height));
        heights.max().unwrap_or(0).into()
    }

    pub fn is_done(&self) -> bool {
        self.tried == self.across.count() * self.along.count()
            || self.tried > 0 && self.budget == 0
            || self.scope.envelope.area() == 0
    }

    /// Tries the next pair of functions, and returns the work that it took.
    pub fn try_pair(&mut self) -> usize {
        let relaxation = Relaxation {
            scope: &self.scope,
            across: self.across.get(self.tried % self.across.count()),
            along: self.along.get(self.tried / self.across.count()),
        };
        // True areas come first, and deserve the longest search.
        let allowed = match self.tried {
            0 => self.budget.clamp(200, 4 * self.step_work) / 2,
            _ => self.step_work / 64,
        };
        let (known, knapsack, mut left) = (self.bound, &mut self.knapsack, allowed);
        self.bound = match self.scope.problem.job.objective {
            Objective::Bins => relaxation.least_cost(known, knapsack, &mut left),
            Objective::Strip => {
                if self.scope.problem.job.priced_rolls {
                    self.roll_cost = relaxation.least_cost(self.roll_cost, knapsack, &mut left);
                }
                relaxation.least_length().max(known)
            }
            Objective::Knapsack => relaxation.most_value(known, knapsack, &mut left),
        };
        self.lacks_stock |= self.scope.may_run_out() && relaxation.lacks_stock();
        self.tried += 1;
        let work = self.work_of_a_pair() + allowed - left;
        self.budget = self.budget.saturating_sub(work);
        work
    }

    /// The bound on the objective, from the pairs tried so far.
    pub fn bound(&mut self) -> Value {
        let job = self.scope.problem.job;
        if job.objective != Objective::Strip || self.bound == 0 {
            return self.bound;
        }
        let length = self.scope.round_up_height(self.bound, self.step_work);
        let problem = self.scope.problem;
        let rows = self.scope.rows.iter().map(|row| row.stock as usize);
        let least = |of: &dyn Fn(usize) -> Value| rows.clone().map(of).min().unwrap_or(0);
        // Each roll in use adds its trim, and saves the kerf of its last part.
        let most_rolls = self.scope.sheets().min(self.scope.copies.into());
        let all = |ends: Value| ends.saturating_mul(if ends < 0 { most_rolls } else { 1 });
        let ends = least(&|stock| problem.roll_ends(stock));
        let length = (length + all(ends)).max(self.tallest() + ends);
        let priced_ends = least(&|stock| {
            problem
                .roll_ends(stock)
                .saturating_mul(problem.roll_rate(stock))
        });
        let by_length = length
            .saturating_mul(least(&|stock| problem.roll_rate(stock)))
            .min(MAX_TOTAL);
        if job.priced_rolls {
            by_length.max(self.roll_cost.saturating_add(all(priced_ends)))
        } else {
            length
        }
    }
}
