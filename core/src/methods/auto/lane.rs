//! One thread's share of the search: a plan, and the members that work on it.

use super::beam::Beam;
use super::draft::Draft;
use super::instance::{Capacity, Instance, Meter};
use super::passes::Passes;
use super::patterns::Patterns;
use super::prover::Prover;
use super::rebuild::Rebuild;
use crate::model::Objective;
use crate::support::{Arena, Random, Roomy};

/// What the lanes do in a step. A lane that cannot do it improves its plan in another way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    Passes,
    Rebuild,
    Beam,
    Patterns,
    Exact,
    Tidy,
}

/// Members are absent where memory is short, or the job has no use for them.
#[cfg_attr(not(target_os = "none"), repr(align(128)))]
pub(super) struct Lane<'m> {
    pub draft: Draft<'m>,
    pub passes: Passes<'m>,
    rebuild: Option<Rebuild<'m>>,
    beam: Roomy<Beam<'m>>,
    patterns: Roomy<Patterns<'m>>,
    pub meter: Meter,
}

impl<'m> Lane<'m> {
    pub fn new(capacity: Capacity, random: Random, arena: &mut Arena<'m>) -> Self {
        arena.fence();
        let (is_large, is_bins) = (!capacity.small, capacity.objective == Objective::Bins);
        Self {
            draft: Draft::new(capacity.copies, arena),
            passes: Passes::new(capacity, arena),
            rebuild: capacity.rebuilds.then(|| Rebuild::new(capacity, arena)),
            beam: Roomy::new(is_large && !is_bins && !capacity.guillotine, || {
                Beam::new(capacity, arena)
            }),
            patterns: Roomy::new(is_large && is_bins, || Patterns::new(capacity, arena)),
            meter: Meter {
                random,
                work: 0,
                evaluations: 0,
            },
        }
    }

    /// Starts on another instance.
    pub fn reset(&mut self, instance: &Instance) {
        self.passes.reset(instance);
        self.rebuild.iter_mut().for_each(Rebuild::reset);
        self.beam.get_mut().map(Beam::reset);
        self.patterns.get_mut().map(Patterns::reset);
    }

    pub fn can_do(&self, task: Task, prover: Option<&Prover>, instance: &Instance) -> bool {
        let draft = &self.draft;
        match task {
            Task::Passes => true,
            Task::Rebuild | Task::Tidy => {
                (self.rebuild.as_ref()).is_some_and(|rebuild| rebuild.suits(draft))
            }
            Task::Beam => self.beam.get().is_some() && Beam::stock(instance, draft).is_some(),
            Task::Patterns => self.patterns.get().is_some() && Patterns::suits(instance, draft),
            Task::Exact => prover.is_some_and(|prover| prover.suits(instance, draft)),
        }
    }

    pub fn work(
        &mut self,
        task: Task,
        work: i64,
        prover: Option<&mut Prover>,
        instance: &Instance,
    ) {
        let (draft, meter) = (&mut self.draft, &mut self.meter);
        meter.work = work;
        match task {
            Task::Beam
                if let Some((beam, stock)) =
                    self.beam.get_mut().zip(Beam::stock(instance, draft)) =>
            {
                beam.advance(stock, instance, draft, meter)
            }
            Task::Patterns if let Some(patterns) = self.patterns.get_mut() => {
                patterns.advance(instance, draft, meter)
            }
            Task::Exact if let Some(prover) = prover => prover.advance(instance, draft, meter),
            Task::Rebuild | Task::Exact | Task::Tidy if let Some(rebuild) = &mut self.rebuild => {
                rebuild.advance(task == Task::Tidy, instance, draft, meter)
            }
            _ => {
                while meter.has_work() {
                    self.passes.advance(instance, draft, meter);
                }
            }
        }
    }
}
