//! [MPGA](crate::methods::mpga), which does better than the other members on one sheet with minimum
//! quantities. It works on the job's own parts and on all the threads, so it takes every other
//! step.

use super::solution::Placed;
use crate::methods::mpga::Mpga;
use crate::placement::{Simd, Totals};
use crate::search::{Incumbent, Options, Problem, Search};
use crate::support::{Arena, List, Workers};

/// With more copies, its generations are too slow to keep up.
const MOST_COPIES: usize = 300;
/// One worker's share of the work of a chromosome, for each copy.
const WORK_FOR_COPY: i64 = 30;

pub(super) struct Genetic<'m> {
    mpga: Mpga<'m>,
    pub plan: List<'m, Placed>,
    copies: usize,
    is_next: bool,
}

impl<'m> Genetic<'m> {
    /// `None` if the job is not one for it.
    pub fn new(
        problem: Problem<'m>,
        options: &Options,
        simd: Simd,
        arena: &mut Arena<'m>,
    ) -> Option<Self> {
        let is_suited = |totals: &Totals| totals.required_area > 0 && totals.copies <= MOST_COPIES;
        let copies = Totals::of(&problem).ok().filter(is_suited)?.copies;
        let options = Options {
            open_ended: true,
            parameters: &[],
            ..*options
        };
        Some(Self {
            mpga: Mpga::new(problem, &options, simd, arena).ok()?,
            plan: arena.list(copies),
            copies,
            is_next: false,
        })
    }

    pub fn evaluations(&self) -> u64 {
        self.mpga.evaluations()
    }

    /// Says whether this step was one of its own.
    pub fn step(&mut self, work: i64, workers: &dyn Workers, best: &mut Incumbent) -> bool {
        self.is_next = !self.is_next;
        if self.is_next {
            let enough =
                self.evaluations() + (work / (WORK_FOR_COPY * (self.copies as i64 + 10))) as u64;
            while self.evaluations() < enough && self.mpga.step(workers, best).is_running() {}
        }
        self.is_next
    }
}
