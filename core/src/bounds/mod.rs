//! What no plan can beat.
//!
//! Every bound relaxes the job to areas, measured by many pairs of [scales](scale), on sheets cut
//! down to [reachable sums](sums). It is found once for all parts as if they were of one material,
//! and once for each material as if it had all the stock to itself.

mod knapsack;
mod prover;
mod relaxation;
mod scale;
mod scope;
mod sums;
#[cfg(test)]
mod tests;

use crate::model::{Objective, Value};
use crate::search::{Incumbent, Options, Problem, Progress};
use crate::support::Arena;
use prover::Prover;

/// About how many steps the pairs of scales may take in all.
const STEPS: usize = 20;
/// The steps after which a job of very many materials and rows keeps the bound that it has.
const MOST_STEPS: usize = 400;

#[derive(Clone, Copy)]
enum Stage {
    Fresh,
    Pooled,
    /// `before` is the bound of the materials before this one.
    Material {
        material: u16,
        before: Value,
    },
}

pub(crate) struct Bounds<'m> {
    prover: Prover<'m>,
    stage: Stage,
    steps: usize,
}

impl<'m> Bounds<'m> {
    pub fn new(problem: Problem<'m>, options: &Options, arena: &mut Arena<'m>) -> Self {
        Self {
            prover: Prover::new(problem, options, 1 << 14, arena),
            stage: Stage::Fresh,
            steps: 0,
        }
    }

    /// Does a bounded amount of work, and tells `best` what it has proven.
    pub fn step(&mut self, best: &mut Incumbent) -> Progress {
        let job = self.prover.scope.problem.job;
        let is_mixed = || (job.parts.iter()).any(|part| part.material != job.parts[0].material);
        let per_part = STEPS * self.prover.stride / job.parts.len().max(1);
        self.steps += 1;
        let mut work = 0;
        if let Stage::Fresh = self.stage {
            self.stage = Stage::Pooled;
            work += match job.parts.first() {
                None => return Progress::Finished,
                Some(_) if is_mixed() => self.prover.start(None, per_part / 4),
                Some(part) => {
                    self.prover.scope.sort_by_material();
                    self.prover.start(Some(part.material), per_part)
                }
            };
        }
        while work < self.prover.stride {
            if !self.prover.is_done() {
                work += self.prover.try_pair();
                continue;
            }
            let bound = self.prover.bound();
            let (least, before) = match self.stage {
                Stage::Material { material, before } => {
                    (u32::from(material) + 1, self.combine(before, bound))
                }
                _ => {
                    best.prove(bound);
                    if !is_mixed() {
                        return Progress::Finished;
                    }
                    self.prover.scope.sort_by_material();
                    (0, 0)
                }
            };
            let Some(material) = self.prover.scope.material_from(least) else {
                best.prove(before);
                return Progress::Finished;
            };
            self.stage = Stage::Material { material, before };
            work += self.prover.start(Some(material), per_part);
        }
        if let Stage::Pooled = self.stage {
            best.prove(self.prover.bound());
        }
        if self.steps < MOST_STEPS {
            Progress::Running
        } else {
            Progress::Finished
        }
    }

    fn combine(&self, first: Value, second: Value) -> Value {
        let job = self.prover.scope.problem.job;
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
    prover: Prover<'m>,
    is_sorted: bool,
}

impl<'m> MaterialBounds<'m> {
    pub fn new(problem: Problem<'m>, options: &Options, arena: &mut Arena<'m>) -> Self {
        Self {
            prover: Prover::new(problem, options, 1 << 10, arena),
            is_sorted: false,
        }
    }

    /// The bound on the objective for those of the material's parts that fit some sheet, if they
    /// had all the stock to themselves. All the materials together take about two steps' work.
    pub fn of(&mut self, material: u16) -> Value {
        if !core::mem::replace(&mut self.is_sorted, true) {
            self.prover.scope.sort_by_material();
        }
        let parts = self.prover.scope.problem.job.parts.len();
        self.prover
            .start(Some(material), self.prover.stride / parts.max(1));
        while !self.prover.is_done() {
            self.prover.try_pair();
        }
        self.prover.bound()
    }
}
