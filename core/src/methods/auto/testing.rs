//! Runs one member by itself.

use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use super::instance::Instance;
use super::member::{Capacity, Member, Setup};
use super::solution::Solution;
use super::value_correction::ValueCorrection;
use crate::Settings;
use crate::model::{Job, Length, Part, Value};
use crate::patterns::Catalogue;
use crate::placement::Simd;
use crate::search::{Incumbent, Meter, Problem};
use crate::support::{Arena, Random, Word};
use crate::testing::{OwnedJob, Solved, any_job, checked};

/// Short, so that every member is paused and resumed many times.
const SLICE: i64 = 10_000;

pub(super) fn memory() -> Vec<Word> {
    vec![0; 1 << 25]
}

/// One worker's state, for a job of one material.
pub(super) struct Rig<'m> {
    pub setup: Setup<'m>,
    pub arena: Arena<'m>,
    catalogue: Catalogue<'m>,
    available: Vec<u32>,
    solution: Solution<'m>,
    meter: Meter,
    /// A bound for the members. It starts as the one that needs no proof.
    pub least_cost: Value,
}

impl<'m> Rig<'m> {
    /// It starts with no plan.
    pub fn new(job: &Job<'m>, memory: &'m mut [Word]) -> Self {
        let (problem, mut arena) = (Problem { job: *job }, Arena::new(memory));
        let capacity = Capacity::new(&problem, Catalogue::most_items(&problem), Simd::detect());
        let mut rig = Self {
            setup: Setup {
                problem,
                options: Settings::default().options(),
                capacity,
            },
            catalogue: Catalogue::new(problem, capacity.items, &mut arena),
            available: job.stock.iter().map(|row| job.available(row)).collect(),
            solution: Solution::new(capacity.copies, &mut arena),
            meter: Meter::new(Random::new(0, 0)),
            least_cost: 0,
            arena,
        };
        rig.catalogue.compile_by_reward();
        let worths = (rig.catalogue.items.iter()).map(|item| item.value * Value::from(item.count));
        rig.least_cost = -worths.sum::<Value>();
        rig.with(|instance, solution, _| solution.evaluate(instance));
        rig
    }

    /// It starts with the plan of one pass, as in the portfolio.
    pub fn after_first_pass(job: &Job<'m>, memory: &'m mut [Word]) -> Self {
        let mut rig = Self::new(job, memory);
        let mut member = ValueCorrection::new(rig.setup.capacity, &mut rig.arena);
        rig.with(|instance, _, _| member.reset(instance));
        while !rig.with(|instance, solution, meter| member.continue_pass(instance, solution, meter))
        {
        }
        rig
    }

    /// Gives `task` one slice of work.
    pub fn with<T>(&mut self, task: impl FnOnce(&Instance, &mut Solution, &mut Meter) -> T) -> T {
        let (problem, items) = (self.setup.problem, &self.catalogue.items[..]);
        let instance = Instance {
            problem,
            items,
            available: &self.available,
            all_stock: &self.available,
            any_may_turn: items.iter().any(|item| item.may_turn),
            least_cost: self.least_cost,
        };
        self.meter.work = SLICE;
        task(&instance, &mut self.solution, &mut self.meter)
    }

    pub fn advance(&mut self, member: &mut impl Member) {
        self.with(|instance, solution, meter| member.advance(instance, solution, meter));
    }

    /// Runs a member for about `work`, or while it suits.
    pub fn run(&mut self, member: &mut impl Member, work: i64) -> Solved {
        self.with(|instance, _, _| member.reset(instance));
        for _ in 0..work / SLICE {
            if !self.with(|instance, solution, _| {
                !instance.items.is_empty() && member.suits(instance, solution)
            }) {
                break;
            }
            self.advance(member);
        }
        self.solved()
    }

    /// The solution, which the verifier has passed.
    pub fn solved(&mut self) -> Solved {
        let mut best = Incumbent::new(self.setup.problem, &mut self.arena);
        let plan = self.solution.plan().iter().copied();
        best.adopt(self.catalogue.placements_of(plan));
        assert_eq!(best.score().cost, self.solution.rank().cost);
        checked(&self.setup.problem.job, best.plan())
    }
}

pub(super) fn any_job_of_one_material() -> impl Strategy<Value = OwnedJob> {
    any_job().prop_map(|mut owned| {
        owned.stock.iter_mut().for_each(|row| row.material = None);
        owned.parts.iter_mut().for_each(|part| part.material = 0);
        owned
    })
}

/// The pieces of sheets that are each cut at random into so many.
pub(super) fn pieces(sheet: [Length; 2], sheets: usize, each: usize, seed: u64) -> Vec<Part> {
    let mut random = Random::new(seed, 0);
    let mut pieces = vec![sheet; sheets];
    while pieces.len() < sheets * each {
        let (index, axis) = (random.below(pieces.len()), random.below(2));
        let side = pieces[index][axis];
        if side >= 8 && 2 * side >= pieces[index][1 - axis] {
            let mut other = pieces[index];
            other[axis] = 3 + random.below(side as usize - 5) as Length;
            pieces[index][axis] -= other[axis];
            pieces.push(other);
        }
    }
    pieces
        .into_iter()
        .map(|[width, height]| Part::new(width, height, 1))
        .collect()
}
