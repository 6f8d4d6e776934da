//! The workers, which run one task side by side and then share the best solution.

use super::roster::Single;
use super::worker::{RUIN_RECREATE, Task, Worker};
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::{Member, Memory, Setup};
use crate::methods::auto::solution::Solution;
use crate::model::Value;
use crate::support::{Arena, Random, Workers, spread};

pub(super) const MEMBERS: usize = Worker::MEMBERS + Single::COUNT;
/// A fixed amount of work has this many workers, however many threads there are, so that its plan
/// repeats.
const USUAL_WORKERS: usize = 2;
/// The workers live in the solver, which lives on the stack.
const MOST_WORKERS: usize = if cfg!(target_os = "none") { 1 } else { 10 };

pub(super) struct Team<'m> {
    /// The first one's solution also holds the other materials' plans.
    workers: heapless::Vec<Worker<'m>, MOST_WORKERS>,
    single: Single<'m>,
    pub is_small: bool,
    /// Whether the final plan is tidied too.
    pub tidies_last: bool,
}

impl<'m> Team<'m> {
    /// Fits the memory up to `limit` words, first with as many members as it can, then with as many
    /// workers.
    pub fn new(ample: Setup<'m>, limit: usize, arena: &mut Arena<'m>) -> Self {
        let options = &ample.options;
        let words = limit.saturating_sub(arena.asked());
        let with = |memory| {
            let mut setup = ample;
            setup.capacity.memory = memory;
            setup
        };
        let need = |memory| {
            Arena::measure(|arena| _ = Worker::new(&with(memory), Random::new(0, 0), arena))
        };
        let memory = [Memory::Ample, Memory::Small]
            .into_iter()
            .skip(options.controller.into())
            .find(|&memory| need(memory) <= words)
            .unwrap_or(Memory::Least);
        let wanted = match options.evaluations {
            _ if options.controller => 1,
            None if options.open_ended => options.threads,
            _ => USUAL_WORKERS,
        };
        let (setup, mut workers) = (with(memory), heapless::Vec::new());
        for stream in 1..=wanted.min(words / need(memory)).clamp(1, MOST_WORKERS) {
            let random = Random::new(options.seed, stream as u64);
            _ = workers.push(Worker::new(&setup, random, arena));
        }
        Self {
            workers,
            single: Single::new(&setup, limit, arena),
            is_small: setup.capacity.is_small(),
            tidies_last: !options.leaves_sawing,
        }
    }

    pub fn solution(&self) -> &Solution<'m> {
        &self.workers[0].solution
    }

    pub fn first(&mut self) -> &mut Worker<'m> {
        &mut self.workers[0]
    }

    pub fn member(&self, number: usize) -> Option<&dyn Member> {
        match number.checked_sub(Worker::MEMBERS) {
            None => self.workers[0].member(number),
            Some(index) => self.single.get(index),
        }
    }

    /// `exhausted` has a bit for each member that must not run again.
    pub fn can_do(&self, task: Task, exhausted: u16, instance: &Instance) -> bool {
        let number = match task {
            Task::Improve(number) => number,
            Task::Tidy => RUIN_RECREATE,
        };
        exhausted >> number & 1 == 0
            && (self.member(number)).is_some_and(|member| member.suits(instance, self.solution()))
    }

    pub fn prospect(&self, task: Task) -> f32 {
        match task {
            Task::Improve(number) => self.member(number).map_or(1.0, Member::prospect),
            Task::Tidy => 1.0,
        }
    }

    /// A bit for each member that has done all that it can for this instance.
    pub fn exhausted(&self) -> u16 {
        (0..MEMBERS)
            .filter(|&number| self.member(number).is_some_and(Member::is_exhausted))
            .fold(0, |bits, number| bits | 1 << number)
    }

    /// No complete plan costs less.
    pub fn proof(&self) -> Option<Value> {
        (0..MEMBERS)
            .filter_map(|number| self.member(number)?.proof())
            .max()
    }

    /// Whether a member has proven that there is no complete plan.
    pub fn lacks_stock(&self) -> bool {
        (0..MEMBERS).any(|number| self.member(number).is_some_and(Member::lacks_stock))
    }

    pub fn evaluations(&self) -> u64 {
        self.workers.iter().map(|it| it.meter.evaluations).sum()
    }

    /// Starts the other workers and members on the first worker's instance and solution.
    pub fn follow_first(&mut self, instance: &Instance) {
        self.single.reset(instance);
        if let [first, others @ ..] = &mut self.workers[..] {
            for worker in others {
                worker.solution.copy_from(&first.solution);
                worker.reset(instance);
            }
        }
    }

    /// Gives each worker `work`, and returns the most that any did. That can be more than `work`,
    /// as a worker finishes its last move, which in a large job can be a whole pass.
    pub fn run(
        &mut self,
        task: Task,
        work: i64,
        instance: &Instance,
        threads: &dyn Workers,
    ) -> i64 {
        let mut single = match task {
            Task::Improve(number @ Worker::MEMBERS..) => {
                self.single.get_mut(number - Worker::MEMBERS)
            }
            _ => None,
        };
        self.workers.iter_mut().for_each(|it| it.meter.work = work);
        let first = &mut self.workers[0];
        let is_done = single.as_mut().is_some_and(|member| {
            member.advance_on_all(threads, instance, &mut first.solution, &mut first.meter)
        });
        if !is_done {
            let workers = self.workers.iter_mut().map(move |it| (it, single.take()));
            spread(threads, workers, &|(worker, single)| match single {
                Some(member) => member.advance(instance, &mut worker.solution, &mut worker.meter),
                None => worker.run(task, instance),
            });
        }
        self.share_best();
        self.share_findings(task);
        let done = self.workers.iter().map(|worker| work - worker.meter.work);
        done.max().unwrap_or(work)
    }

    fn share_findings(&mut self, task: Task) {
        let count = self.workers.len();
        for pair in (0..count).flat_map(|one| (0..count).map(move |other| [one, other])) {
            if let Ok([worker, other]) = self.workers.get_disjoint_mut(pair) {
                worker.learn_from(other, task);
            }
        }
    }

    fn share_best(&mut self) {
        let workers = &mut self.workers[..];
        let leader = (0..workers.len())
            .min_by_key(|&index| workers[index].solution.rank())
            .unwrap_or(0);
        for index in 0..workers.len() {
            if let Ok([worker, leader]) = workers.get_disjoint_mut([index, leader])
                && leader.solution.rank() < worker.solution.rank()
            {
                worker.solution.copy_from(&leader.solution);
            }
        }
    }
}
