//! MPGA, which does better than the other members on one sheet with minimum quantities. It works on
//! the job's own parts and on all the threads, so it takes whole steps between those of the lanes.

use super::draft::Placed;
use super::{Auto, instance, share_best};
use crate::methods::mpga::Mpga;
use crate::placement::{Simd, Totals};
use crate::search::{Incumbent, Options, Problem, Search};
use crate::support::{Arena, List, Workers};

/// With more copies, its generations are too slow to keep up.
const MOST_COPIES: usize = 300;
/// One lane's share of the work of a chromosome, for each copy.
const WORK_FOR_COPY: i64 = 30;

pub(super) struct Guest<'m> {
    mpga: Mpga<'m>,
    plan: List<'m, Placed>,
    copies: usize,
    is_next: bool,
}

impl<'m> Guest<'m> {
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
}

impl Auto<'_> {
    /// Gives the guest every other step, and says whether this was one. `best` must hold the first
    /// lane's plan.
    pub(super) fn host(&mut self, workers: &dyn Workers, best: &mut Incumbent) -> bool {
        let Some(guest) = self.guest.get_mut() else {
            return false;
        };
        guest.is_next = !guest.is_next;
        if !guest.is_next {
            return false;
        }
        let (before, batch) = (
            best.score(),
            self.sizing.step / (WORK_FOR_COPY * (guest.copies as i64 + 10)),
        );
        let enough = guest.evaluations() + batch as u64;
        while guest.evaluations() < enough && guest.mpga.step(workers, best).is_running() {}
        self.spent += self.sizing.step;
        if best.score() < before {
            guest.plan.clear();
            (self.catalogue.gather(best.padded())).for_each(|placed| guest.plan.push(placed));
            let instance = instance(self.problem, &self.catalogue, &self.ledger, self.turn.turns);
            (self.lanes[0].draft).offer(&instance, guest.plan.iter().copied(), 0);
            share_best(&mut self.lanes);
            self.publish(best);
        }
        true
    }
}
