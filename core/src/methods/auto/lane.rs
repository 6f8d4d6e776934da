//! One thread's share of the search: a plan, and the members that work on it.

use super::beam::Beam;
use super::draft::Draft;
use super::instance::{Capacity, Instance, Meter};
use super::passes::Passes;
use super::patterns::Patterns;
use super::rebuild::Rebuild;
use crate::support::{Arena, Random};

/// What the lanes do in a step. All do the same, so that they take equally long.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    Passes,
    Rebuild,
    Beam,
    Patterns,
    Tidy,
}

pub(super) struct Lane<'m> {
    pub draft: Draft<'m>,
    pub passes: Passes<'m>,
    /// Absent where memory is short.
    pub rebuild: Option<Rebuild<'m>>,
    pub beam: Option<Beam<'m>>,
    patterns: Option<Patterns<'m>>,
    pub meter: Meter,
}

impl<'m> Lane<'m> {
    pub fn new(capacity: Capacity, random: Random, arena: &mut Arena<'m>) -> Self {
        Self {
            draft: Draft::new(capacity.copies, arena),
            passes: Passes::new(capacity, arena),
            rebuild: capacity.rebuilds.then(|| Rebuild::new(capacity, arena)),
            beam: capacity.beams.then(|| Beam::new(capacity, arena)),
            patterns: capacity.mixes.then(|| Patterns::new(capacity, arena)),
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
        self.beam.iter_mut().for_each(Beam::reset);
        self.patterns.iter_mut().for_each(Patterns::reset);
    }

    pub fn can_do(&self, task: Task, instance: &Instance) -> bool {
        match task {
            Task::Passes => true,
            Task::Beam => self.beam.is_some() && Beam::stock(instance, &self.draft).is_some(),
            Task::Patterns => self.patterns.is_some() && Patterns::suits(instance, &self.draft),
            Task::Rebuild | Task::Tidy => {
                (self.rebuild.as_ref()).is_some_and(|rebuild| rebuild.suits(&self.draft))
            }
        }
    }

    pub fn work(&mut self, task: Task, work: i64, instance: &Instance) {
        let (draft, meter) = (&mut self.draft, &mut self.meter);
        meter.work = work;
        match task {
            Task::Rebuild | Task::Tidy if let Some(rebuild) = &mut self.rebuild => {
                rebuild.advance(task == Task::Tidy, instance, draft, meter)
            }
            Task::Beam if let Some((beam, stock)) = self.beam.as_mut().zip(Beam::stock(instance, draft)) => {
                beam.advance(stock, instance, draft, meter)
            }
            Task::Patterns if let Some(patterns) = &mut self.patterns => patterns.advance(instance, draft, meter),
            _ => {
                while meter.has_work() {
                    self.passes.advance(instance, draft, meter);
                }
            }
        }
    }
}
