//! One thread's share of the search: a solution, and the members that work on it.

use super::roster::Replicated;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::{Member, Memory, Setup};
use crate::methods::auto::ruin_recreate::RuinRecreate;
use crate::methods::auto::solution::Solution;
use crate::methods::auto::value_correction::ValueCorrection;
use crate::search::Meter;
use crate::support::{Arena, Random};

/// Members are numbered: these two, and then those of the rosters.
const VALUE_CORRECTION: usize = 0;
pub(super) const RUIN_RECREATE: usize = 1;
const FIRST_REPLICATED: usize = 2;

/// What the workers do for a while.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Run the member of this number.
    Improve(usize),
    /// Seek a larger remnant and fewer cuts at the same cost.
    Tidy,
}

#[cfg_attr(not(target_os = "none"), repr(align(128)))]
pub(super) struct Worker<'m> {
    pub solution: Solution<'m>,
    value_correction: ValueCorrection<'m>,
    ruin_recreate: Option<RuinRecreate<'m>>,
    replicated: Replicated<'m>,
    pub meter: Meter,
}

impl<'m> Worker<'m> {
    pub const MEMBERS: usize = FIRST_REPLICATED + Replicated::COUNT;

    pub fn new(setup: &Setup<'m>, random: Random, arena: &mut Arena<'m>) -> Self {
        let capacity = setup.capacity;
        let can_ruin =
            capacity.memory != Memory::Least && RuinRecreate::HONOURS.cover(&setup.problem.job);
        arena.fence();
        Self {
            solution: Solution::new(capacity.copies, arena),
            value_correction: ValueCorrection::new(capacity, arena),
            ruin_recreate: can_ruin.then(|| RuinRecreate::new(capacity, arena)),
            replicated: Replicated::new(setup, usize::MAX, arena),
            meter: Meter::new(random),
        }
    }

    pub fn member(&self, number: usize) -> Option<&dyn Member> {
        match number {
            VALUE_CORRECTION => Some(&self.value_correction),
            RUIN_RECREATE => Some(self.ruin_recreate.as_ref()?),
            _ => self.replicated.get(number - FIRST_REPLICATED),
        }
    }

    /// Starts on another instance.
    pub fn reset(&mut self, instance: &Instance) {
        self.value_correction.reset(instance);
        if let Some(member) = &mut self.ruin_recreate {
            member.reset(instance);
        }
        self.replicated.reset(instance);
    }

    /// After both have worked on this task.
    pub fn learn_from(&mut self, other: &Self, task: Task) {
        if let Task::Improve(number @ FIRST_REPLICATED..) = task {
            (self.replicated).learn_from(&other.replicated, number - FIRST_REPLICATED);
        }
    }

    /// Works toward a first solution, and says whether there is one.
    pub fn construct(&mut self, instance: &Instance) -> bool {
        (self.value_correction).continue_pass(instance, &mut self.solution, &mut self.meter)
    }

    /// Works until the meter runs out. If it lacks the task's member, it runs ruin and recreate, or
    /// failing that value correction.
    pub fn run(&mut self, task: Task, instance: &Instance) {
        let (solution, meter) = (&mut self.solution, &mut self.meter);
        let member: &mut dyn Member = match (task, &mut self.ruin_recreate) {
            (Task::Improve(VALUE_CORRECTION), _) | (_, None) => &mut self.value_correction,
            (Task::Tidy, Some(member)) => return member.tidy(instance, solution, meter),
            (Task::Improve(RUIN_RECREATE), Some(member)) => member,
            (Task::Improve(number), Some(fallback)) => {
                (self.replicated.get_mut(number - FIRST_REPLICATED)).unwrap_or(fallback)
            }
        };
        member.advance(instance, solution, meter);
    }
}
