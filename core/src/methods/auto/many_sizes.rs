//! The [staged search](super::staged) for an ordinary job of many different sizes, on which it often
//! saves a sheet. It takes turns with the portfolio, and they share only the best plan.

use super::staged::Staged;
use crate::model::Objective;
use crate::patterns::Item;
use crate::placement::Simd;
use crate::search::{Incumbent, Options, Problem, Search};
use crate::support::{Arena, Workers};

/// With fewer copies or sizes, or more copies of each size, the portfolio does as well or better.
const COPIES: core::ops::RangeInclusive<usize> = 120..=2000;
const LEAST_SIZES: usize = 60;
const MOST_COPIES_OF_A_SIZE: usize = 5;
/// It takes one step in so many, and that share of a fixed amount of work.
const TURNS: u32 = 4;
/// It ends before the last 1/5 of a search with a clock, which may go to sawing.
const LAST_DIVISOR: u32 = 5;
const WORDS: usize = (16 << 20) / 8;

pub(super) struct ManySizes<'m> {
    search: Staged<'m, 2>,
    copies: usize,
    /// Of it and the portfolio together.
    steps: u32,
    pub is_running: bool,
    is_out_of_time: bool,
}

impl<'m> ManySizes<'m> {
    /// It is left out unless the arena has room for it within `limit` words.
    pub fn new(
        problem: Problem<'m>,
        options: &Options,
        simd: Simd,
        limit: usize,
        arena: &mut Arena<'m>,
    ) -> Option<Self> {
        let (copies, mut options) = (problem.job.copies(), *options);
        options.work_share /= TURNS as f32;
        let has_room = arena.asked().saturating_add(WORDS) <= limit;
        // With several materials, the portfolio goes back to the best plan and takes it for its own.
        let job = &problem.job;
        let suits =
            job.objective == Objective::Bins && COPIES.contains(&copies) && job.has_one_material();
        (suits && has_room && !options.controller).then(|| {
            // It always takes the same memory, so that the plan does not depend on what is left.
            let own = &mut Arena::new(arena.words(WORDS));
            Self {
                search: Staged::new(problem, &options, simd, WORDS, own),
                copies,
                steps: 0,
                is_running: true,
                is_out_of_time: false,
            }
        })
    }

    /// The search has so many steps left, of which it gets its share.
    pub fn expect_steps(&mut self, steps: u32) {
        let last = self.steps.saturating_add(steps) / LAST_DIVISOR;
        self.search.expect_steps(steps.saturating_sub(last) / TURNS);
        self.is_out_of_time = steps <= last;
    }

    /// Takes a step if it is its turn, or if the portfolio has finished. Returns whether it did.
    pub fn step(
        &mut self,
        items: &[Item],
        is_alone: bool,
        workers: &dyn Workers,
        best: &mut Incumbent,
    ) -> bool {
        let suits = items.len() >= LEAST_SIZES.max(self.copies / MOST_COPIES_OF_A_SIZE);
        self.steps = self.steps.saturating_add(1);
        self.is_running &= suits && !best.is_optimal();
        if !(self.is_running && (is_alone || self.steps.is_multiple_of(TURNS))) {
            return false;
        }
        if self.is_out_of_time {
            self.search.finish(best);
        }
        self.is_running = !self.is_out_of_time && self.search.step(workers, best).is_running();
        true
    }
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use bytemuck::Zeroable;

    use super::*;
    use crate::support::Random;
    use crate::testing::checked;
    use crate::{
        Cutting, Defect, Job, Length, OneThread, Part, Rectangle, Settings, Status, Stock,
    };

    #[test]
    fn it_plans_a_job_of_many_sizes_in_its_turns_and_leaves_others_alone() {
        let mut random = Random::new(1, 0);
        let mut side = || 100 + random.below(700) as Length;
        let parts: Vec<_> = (0..150).map(|_| Part::new(side(), side(), 1)).collect();
        let stock = [Stock::sheet(2440, 1220)];
        let defects = [Defect {
            stock: 0,
            area: Rectangle::new(900, 500, 30, 30),
        }];
        let mut settings = Settings::default();
        settings.set("work", "2").unwrap();
        let mut memory = vec![0; WORDS + 4096];
        for cutting in [Cutting::Stages(2), Cutting::Stages(3), Cutting::Free] {
            for (sizes, status) in [(150, Status::Feasible), (59, Status::Incomplete)] {
                let mut job = Job::new(Objective::Bins, &stock, &parts).with(cutting);
                (job.kerf, job.trim, job.defects) = (3, 10, &defects);
                let (problem, arena) = (Problem { job }, &mut Arena::new(&mut memory));
                let mut best = Incumbent::new(problem, arena);
                let member = ManySizes::new(
                    problem,
                    &settings.options(),
                    Simd::default(),
                    usize::MAX,
                    arena,
                );
                let (mut member, items) = (member.unwrap(), vec![Item::zeroed(); sizes]);
                for step in 1.. {
                    let has_stepped = member.step(&items, false, &OneThread, &mut best);
                    assert_eq!(has_stepped, sizes == 150 && step % TURNS == 0);
                    if !member.is_running {
                        break;
                    }
                }
                assert_eq!(checked(&job, best.plan()).status, status);
            }
        }
    }
}
