//! What no plan can beat.
//!
//! Every bound relaxes the job to areas, measured by many pairs of [dual feasible
//! functions](dual_feasible), on sheets cut down to [normal patterns](normal_patterns). It is found
//! once for all parts as if they were of one material, and once for each material as if it had all
//! the stock to itself.

mod dual_feasible;
pub(crate) mod knapsack;
mod normal_patterns;
mod relaxation;
mod scope;
mod scope_bound;
#[cfg(test)]
mod tests;

use crate::model::{Objective, Value};
use crate::search::{Incumbent, Options, Problem, Progress};
use crate::support::Arena;
pub(crate) use normal_patterns::common_divisor;
use scope_bound::ScopeBound;

/// About how many steps the pairs of functions may take in all.
const STEPS: usize = 20;
/// The steps after which a job of very many materials and rows keeps the bound that it has.
const MOST_STEPS: usize = 400;
/// The most words for normal patterns: of the job's bound, and of a material's, which only guides.
const PATTERN_WORDS: usize = 1 << 14;
const MATERIAL_PATTERN_WORDS: usize = 1 << 10;

#[derive(Clone, Copy)]
enum Phase {
    Fresh,
    Pooled,
    /// `before` is the bound of the materials before this one.
    Material {
        material: u16,
        before: Value,
    },
}

pub(crate) struct Bounds<'m> {
    current: ScopeBound<'m>,
    phase: Phase,
    steps: usize,
    /// The sheets at hand, less one for each material so far that must have one.
    spare_sheets: i64,
}

impl<'m> Bounds<'m> {
    pub fn new(problem: Problem<'m>, options: &Options, arena: &mut Arena<'m>) -> Self {
        Self {
            current: ScopeBound::new(problem, options, PATTERN_WORDS, arena),
            phase: Phase::Fresh,
            steps: 0,
            spare_sheets: (problem.job.stock.iter())
                .map(|row| i64::from(problem.job.available(row)))
                .sum(),
        }
    }

    /// Does a bounded amount of work, and tells `best` what it has proven.
    pub fn step(&mut self, best: &mut Incumbent) -> Progress {
        let job = self.current.scope.problem.job;
        let is_mixed = !self.current.scope.problem.job.has_one_material();
        let per_part = STEPS * self.current.step_work / job.parts.len().max(1);
        self.steps += 1;
        let mut work = 0;
        if let Phase::Fresh = self.phase {
            self.phase = Phase::Pooled;
            work += match job.parts.first() {
                None => return Progress::Finished,
                Some(_) if is_mixed => self.current.start(None, per_part / 4),
                Some(part) => {
                    self.current.scope.sort_by_material();
                    self.current.start(Some(part.material), per_part)
                }
            };
        }
        while work < self.current.step_work {
            if !self.current.is_done() {
                work += self.current.try_pair();
                if self.current.lacks_stock {
                    best.prove_lack_of_stock();
                }
                continue;
            }
            let bound = self.current.bound();
            let (least, before) = match self.phase {
                Phase::Material { material, before } => {
                    (u32::from(material) + 1, self.combine(before, bound))
                }
                _ => {
                    best.prove(bound);
                    if !is_mixed {
                        return Progress::Finished;
                    }
                    self.current.scope.sort_by_material();
                    (0, 0)
                }
            };
            let Some(material) = self.current.scope.material_from(least) else {
                best.prove(before);
                return Progress::Finished;
            };
            self.phase = Phase::Material { material, before };
            work += self.current.start(Some(material), per_part);
            let mut parts = self.current.scope.parts();
            self.spare_sheets -= i64::from(parts.any(|part| job.required(&job.parts[part]) > 0));
            if self.spare_sheets < 0 {
                best.prove_lack_of_stock();
            }
        }
        if let Phase::Pooled = self.phase {
            best.prove(self.current.bound());
        }
        Progress::running_if(self.steps < MOST_STEPS)
    }

    fn combine(&self, first: Value, second: Value) -> Value {
        let job = self.current.scope.problem.job;
        let has_one_sheet = matches!(job.stock, [only] if job.available(only) == 1);
        if job.objective == Objective::Knapsack && has_one_sheet {
            first.max(second)
        } else {
            first.saturating_add(second)
        }
    }
}

/// Bounds for one material at a time, for a method that plans them apart.
pub(crate) struct MaterialBounds<'m> {
    current: ScopeBound<'m>,
    is_sorted: bool,
}

impl<'m> MaterialBounds<'m> {
    pub fn new(problem: Problem<'m>, options: &Options, arena: &mut Arena<'m>) -> Self {
        Self {
            current: ScopeBound::new(problem, options, MATERIAL_PATTERN_WORDS, arena),
            is_sorted: false,
        }
    }

    /// The bound on the objective for those of the material's parts that fit some sheet, if they
    /// had all the stock to themselves. All the materials together take about two steps' work.
    pub fn of(&mut self, material: u16) -> Value {
        if !core::mem::replace(&mut self.is_sorted, true) {
            self.current.scope.sort_by_material();
        }
        let parts = self.current.scope.problem.job.parts.len();
        self.current
            .start(Some(material), self.current.step_work / parts.max(1));
        while !self.current.is_done() {
            self.current.try_pair();
        }
        self.current.bound()
    }
}
