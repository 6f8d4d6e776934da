//! The steady-state algorithm (section VII), run after run.

use super::holes::Decoder;
use super::parameters::Parameters;
use crate::model::Placement;
use crate::placement::Spaces;
use crate::search::{Incumbent, Score};
use crate::support::{Arena, List, Random};

/// A child replaces one of this many least fit members.
const WORST: usize = 10;
/// The constant of Cheng and Gen's normalising, which leaves the least fit a chance.
const FLOOR: f64 = 0.5;

#[repr(align(128))]
pub(super) struct Run<'m> {
    /// A row of bits for each member.
    members: &'m mut [bool],
    child: &'m mut [bool],
    /// Each member's fitness.
    fitness: &'m mut [f64],
    /// The members, the least fit first.
    ranking: List<'m, u32>,
    spaces: Spaces<'m>,
    plan: List<'m, Placement>,
    best_plan: List<'m, Placement>,
    best_score: Option<Score>,
    is_reported: bool,
    random: Random,
    runs_left: u64,
    pub evaluations: u64,
}

impl<'m> Run<'m> {
    pub fn new(
        parameters: &Parameters,
        copies: usize,
        runs: u64,
        random: Random,
        arena: &mut Arena<'m>,
    ) -> Self {
        arena.fence();
        Self {
            members: arena.take(parameters.population * copies),
            child: arena.take(copies),
            fitness: arena.take(parameters.population),
            ranking: arena.list(parameters.population),
            spaces: Spaces::new((4 * copies + 60).min(1020), arena),
            plan: arena.list(copies),
            best_plan: arena.list(copies),
            best_score: None,
            is_reported: true,
            random,
            runs_left: runs,
            evaluations: 0,
        }
    }

    pub fn is_running(&self) -> bool {
        self.runs_left > 0
    }

    pub fn advance(&mut self, evaluations: usize, decoder: &Decoder, parameters: &Parameters) {
        for _ in 0..evaluations {
            if !self.is_running() {
                return;
            }
            let slot = if self.ranking.room() > 0 {
                self.child.fill_with(|| self.random.chance(0.5));
                self.ranking.len()
            } else {
                self.breed(parameters);
                let place = self.random.below(WORST.min(self.ranking.len() - 1));
                self.ranking.remove(place) as usize
            };
            let (fitness, score) = decoder.place(
                self.child,
                parameters.penalty,
                &mut self.spaces,
                &mut self.plan,
            );
            self.members[slot * self.child.len()..][..self.child.len()].copy_from_slice(self.child);
            self.fitness[slot] = fitness;
            let place = self
                .ranking
                .partition_point(|&member| self.fitness[member as usize] <= fitness);
            self.ranking.insert(place, slot as u32);
            if self.best_score.is_none_or(|best| score < best) {
                (self.best_score, self.is_reported) = (Some(score), false);
                self.best_plan.assign(&self.plan);
            }
            self.evaluations += 1;
            if self.evaluations.is_multiple_of(parameters.evaluations()) {
                self.runs_left -= 1;
                self.ranking.clear();
            }
        }
    }

    fn breed(&mut self, parameters: &Parameters) {
        let parents = [(); 2].map(|()| self.select(parameters.is_tournament) * self.child.len());
        let is_crossed = self.random.chance(parameters.crossover);
        for (index, bit) in self.child.iter_mut().enumerate() {
            let parent = parents[usize::from(is_crossed && self.random.chance(0.5))];
            *bit = self.members[parent + index] != self.random.chance(parameters.mutation);
        }
    }

    fn select(&mut self, is_tournament: bool) -> usize {
        let (members, random) = (self.ranking.len(), &mut self.random);
        if is_tournament {
            return self.ranking[random.below(members).max(random.below(members))] as usize;
        }
        let [least, most] =
            [0, members - 1].map(|place| self.fitness[self.ranking[place] as usize]);
        // Accepting a random member with its scaled fitness as the chance is a turn of the wheel.
        loop {
            let member = random.below(members);
            if f64::from(random.unit())
                < (self.fitness[member] - least + FLOOR) / (most - least + FLOOR)
            {
                return member;
            }
        }
    }

    pub fn report(&mut self, best: &mut Incumbent) {
        if !core::mem::replace(&mut self.is_reported, true) {
            best.offer(self.best_plan.iter().copied());
        }
    }
}
