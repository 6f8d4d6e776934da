//! Passes the lanes from one material to the next.

use bytemuck::Zeroable;

use super::draft::Rank;
use super::rounds::{Kind, Round};
use super::schedule::Schedule;
use super::{Auto, Turn, instance};
use crate::model::{Objective, Value};
use crate::search::{Incumbent, Progress};

impl Auto<'_> {
    /// The first step.
    pub(super) fn open(&mut self, best: &mut Incumbent) -> Progress {
        self.catalogue.compile();
        self.ledger.compile(&self.catalogue.items);
        if self.ledger.materials.is_empty() {
            self.published = Some(Rank::zeroed());
            return Progress::Finished;
        }
        self.round = Some(Round::opening(
            self.ledger.materials.len(),
            self.sizing.step,
        ));
        self.begin_turn(0, best);
        Progress::Running
    }

    /// Returns the work that it took, or `None` if the search is over.
    pub(super) fn next_turn(&mut self, is_spent: bool, best: &mut Incumbent) -> Option<i64> {
        let Round { kind, waiting, .. } = *self.round.as_ref()?;
        let materials = self.ledger.materials.len();
        if waiting == 0 {
            self.publish(best);
            let is_done = is_spent
                || best.is_optimal()
                || self
                    .ledger
                    .materials
                    .iter()
                    .all(|material| material.is_finished);
            if kind == Kind::Improving && is_done {
                return None;
            }
        }
        let draft = &self.lanes[0].draft;
        self.ledger.materials[self.ledger.current].placed = draft.plan().len() as u32;
        self.ledger.book(draft.plan(), true);
        self.others = self.others.plus(1, draft.rank());
        let mut next = (self.ledger.current + 1) % materials;
        if waiting == 0 {
            let round = self.round.as_mut()?;
            round.advance(materials, self.ledger.is_contested(&self.problem.job));
            if round.kind == Kind::Trial && (is_spent || best.is_optimal()) {
                round.skip_trials(materials);
            }
            if round.kind == Kind::Trial || kind == Kind::Trial {
                let is_trial = round.kind == Kind::Trial;
                next = if is_trial {
                    round.trials % materials
                } else {
                    0
                };
                self.start_again(!is_trial, best);
            }
        }
        Some(self.begin_turn(next, best))
    }

    /// Drops every material's plan, and may take up the best whole plan instead.
    fn start_again(&mut self, from_best: bool, best: &Incumbent) {
        self.ledger.clear();
        self.others = Rank::zeroed();
        let draft = &mut self.lanes[0].draft;
        draft.clear();
        if from_best {
            self.catalogue
                .gather(best.padded())
                .for_each(|placed| draft.shelve(self.ledger.enter(placed)));
            self.others = self.published.unwrap_or(self.others);
        }
    }

    fn begin_turn(&mut self, material: usize, best: &Incumbent) -> i64 {
        let Some(round) = &mut self.round else {
            return 0;
        };
        round.waiting -= 1;
        let (ledger, job) = (&mut self.ledger, &self.problem.job);
        ledger.current = material;
        let (items, record) = (
            &self.catalogue.items[ledger.items_of(material)],
            ledger.materials[material],
        );
        let first = &mut self.lanes[0];
        first.draft.rotate(record.placed as usize);
        ledger.book(first.draft.plan(), false);
        // The first trials give each material the first choice of all the stock.
        let has_lottery =
            round.kind == Kind::Trial && round.trials >= ledger.materials.len().min(12);
        ledger.allot(
            job,
            items[0].material,
            round.waiting,
            has_lottery.then_some(&mut self.lottery),
        );
        let mut work = 2000 + 20 * (job.stock.len() + items.len()) + 10 * record.placed as usize;
        if round.kind != Kind::Opening && record.least_cost == Value::MIN {
            let worth = || {
                items
                    .iter()
                    .map(|item| item.value * Value::from(item.count))
                    .sum()
            };
            ledger.materials[material].least_cost = match (
                job.objective,
                self.bounds
                    .as_mut()
                    .map(|bounds| bounds.of(items[0].material)),
            ) {
                _ if ledger.materials.len() == 1 => best.least_cost(),
                (Objective::Knapsack, bound) => -bound.unwrap_or_else(worth),
                (_, bound) => bound.unwrap_or(0),
            };
            work += 5000 * items.len().min(500);
        }
        let copies: u32 = match round.kind {
            Kind::Improving => ledger
                .materials
                .iter()
                .filter(|other| !other.is_finished)
                .map(|other| other.copies)
                .sum(),
            _ => job.copies() as u32,
        };
        self.turn = Turn {
            schedule: None,
            work_left: (round.work / i64::from(copies.max(record.copies)))
                .saturating_mul(record.copies.into()),
            turns: items.iter().any(|item| item.may_turn),
            is_over: record.is_finished,
        };
        let instance = instance(self.problem, &self.catalogue, ledger, self.turn.turns);
        first.draft.appraise(&instance);
        first.reset(&instance);
        if round.kind == Kind::Improving {
            self.others = self.others.plus(-1, first.draft.rank());
            work += first.draft.queue().len() + ledger.materials.len();
            self.begin_improving();
        }
        work as i64
    }

    /// Hands the current material's first plan to every lane.
    pub(super) fn begin_improving(&mut self) {
        self.turn.is_over |= self.turn.work_left <= 0;
        let instance = instance(self.problem, &self.catalogue, &self.ledger, self.turn.turns);
        if let [first, others @ ..] = &mut self.lanes[..]
            && !self.turn.is_over
        {
            for lane in others {
                lane.draft.copy_from(&first.draft);
                lane.reset(&instance);
            }
            self.turn.schedule = Some(Schedule::new(&instance, first, self.sizing.capacity.small));
        }
    }
}
