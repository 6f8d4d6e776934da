//! One thread's share of the search: a plan, and the members that work on it.

use super::draft::Draft;
use super::instance::{Capacity, Instance, Meter};
use super::passes::Passes;
use super::rebuild::Rebuild;
use crate::support::{Arena, Random};

/// What the lanes do in a step. All do the same, so that they take equally long.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    Passes,
    Rebuild,
    Tidy,
}

pub(super) struct Lane<'m> {
    pub draft: Draft<'m>,
    pub passes: Passes<'m>,
    /// Absent where memory is short.
    pub rebuild: Option<Rebuild<'m>>,
    pub meter: Meter,
}

impl<'m> Lane<'m> {
    pub fn new(capacity: Capacity, random: Random, arena: &mut Arena<'m>) -> Self {
        Self {
            draft: Draft::new(capacity.copies, arena),
            passes: Passes::new(capacity, arena),
            rebuild: capacity.rebuilds.then(|| Rebuild::new(capacity, arena)),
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
    }

    pub fn can_rebuild(&self) -> bool {
        self.rebuild
            .as_ref()
            .is_some_and(|rebuild| rebuild.suits(&self.draft))
    }

    pub fn work(&mut self, task: Task, work: i64, instance: &Instance) {
        self.meter.work = work;
        match (task, &mut self.rebuild) {
            (Task::Rebuild | Task::Tidy, Some(rebuild)) => rebuild.advance(
                task == Task::Tidy,
                instance,
                &mut self.draft,
                &mut self.meter,
            ),
            _ => {
                while self.meter.has_work() {
                    self.passes
                        .advance(instance, &mut self.draft, &mut self.meter);
                }
            }
        }
    }
}
