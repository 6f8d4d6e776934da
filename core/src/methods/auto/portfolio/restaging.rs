//! Plans one material of a finished bins plan again, on the same sheets but in three stages.
//!
//! That is another job, so nothing that the members prove of it is passed on.

use super::scheduler::Scheduler;
use super::{Portfolio, Visit};
use crate::methods::auto::instance::Instance;
use crate::model::Cutting;
use crate::search::Incumbent;
use crate::support::Workers;

impl Portfolio<'_> {
    /// It gives up after `work`.
    pub fn begin_restaging(&mut self, material: u16, work: i64, best: &Incumbent) {
        self.start_again(true, best);
        let (materials, first) = (&mut self.materials, self.team.first());
        for index in 0..materials.list.len() {
            materials.current = index;
            first.solution.rotate(materials.list[index].placed as usize);
            if materials.instance(&self.catalogue).items[0].material == material {
                break;
            }
        }
        materials.allot_sheets_of(first.solution.plan());
        let is_complete =
            first.solution.plan().len() == materials.list[materials.current].copies as usize;
        let instance = in_three_stages(materials.instance(&self.catalogue));
        first.solution.drop_plan();
        first.solution.evaluate(&instance);
        first.reset(&instance);
        self.visit = Visit {
            work_left: if is_complete { work } else { 0 },
            ..Visit::default()
        };
    }

    /// Does about `work`. Once it is over, it returns whether `best` has a new plan.
    pub fn restage(
        &mut self,
        work: i64,
        threads: &dyn Workers,
        best: &mut Incumbent,
    ) -> Option<bool> {
        let instance = in_three_stages(self.materials.instance(&self.catalogue));
        let (visit, team) = (&mut self.visit, &mut self.team);
        if visit.work_left <= 0 {
            return Some(false);
        }
        if let Some(scheduler) = &mut visit.scheduler {
            let exhausted = team.exhausted();
            let task = scheduler.next_member(|task| team.can_do(task, exhausted, &instance));
            let Some(task) = task.filter(|_| !team.lacks_stock()) else {
                return Some(false);
            };
            let done = team.run(task, work, &instance, threads);
            scheduler.note(task, done, team.prospect(task), false);
            visit.work_left -= done;
        } else {
            team.first().meter.work = work;
            if team.first().construct(&instance) {
                team.follow_first(&instance);
                visit.scheduler = Some(Scheduler::new(&instance, team, visit.work_left));
            }
            visit.work_left -= work - team.first().meter.work;
        }
        (team.solution().rank().shortfall == 0).then(|| {
            let plan = self.materials.in_order(team.solution().queue());
            best.adopt(self.catalogue.placements_of(plan));
            true
        })
    }
}

fn in_three_stages(mut instance: Instance) -> Instance {
    instance.problem.job.cutting = Cutting::Stages(3);
    instance
}
