//! Improves a plan by ruin and recreate.
//!
//! An attempt sets an [aim](aim), such as one sheet fewer, which leaves some copies loose. Its
//! [moves](moves) anneal on the weight of what is loose, and a copy grows heavier for as long as it
//! stays so, until it displaces others.

mod aim;
mod bench;
mod corners;
mod moves;
mod restock;
mod ruin;
mod site;
mod tree;
mod yard;

use super::draft::{Draft, Rank};
use super::instance::{Capacity, Instance, Meter};
use crate::model::{Area, Objective, Value};
use crate::search::Score;
use crate::support::Arena;
use aim::{Aim, Experience};
use moves::{Mover, Terms};
use site::Site;

/// How fast a loose copy's weight grows.
const NAGGING: f32 = 0.2;
/// Above 1, so that two small loose copies are better than one large.
const BULK_EXPONENT: f32 = 1.2;
/// For each unit of effort.
const POLISHING_MOVES: u32 = 40;

struct Attempt {
    aim: Aim,
    terms: Terms,
    /// The draft's rank when it began, or as the attempt last left it.
    start: Rank,
    moves: u32,
    patience: u32,
    temperature: f32,
    cooling: f32,
    /// The shortfall and the negated value of the site.
    account: (Area, Value),
    disorder: i64,
    /// Whether the site is better than the draft, and has not been offered yet.
    is_ahead: bool,
    has_gained: bool,
}

pub(super) struct Rebuild<'m> {
    site: Site<'m>,
    mover: Mover<'m>,
    weights: &'m mut [f32],
    attempt: Option<Attempt>,
    /// Of improving the objective, and of tidying.
    experience: [Experience; 2],
    /// The score that the experience is of.
    score: Option<Score>,
    attempts: u32,
}

impl<'m> Rebuild<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            site: Site::new(capacity, arena),
            mover: Mover::new(capacity, arena),
            weights: arena.take(capacity.items),
            attempt: None,
            experience: [Experience::NONE; 2],
            score: None,
            attempts: 0,
        }
    }

    /// Starts on another instance.
    pub fn reset(&mut self) {
        (self.attempt, self.experience, self.score, self.attempts) =
            (None, [Experience::NONE; 2], None, 0);
    }

    /// Whether any sheet of a plan is small enough to be worked on.
    pub fn suits(&self, draft: &Draft) -> bool {
        let mut sheets = super::draft::sheets(draft.plan());
        draft.plan().is_empty()
            || sheets.any(|sheet| self.mover.takes(sheet.len().try_into().unwrap_or(u16::MAX)))
    }

    /// Works on the objective, or else on a usable rest and fewer cuts, until the meter runs out.
    pub fn advance(
        &mut self,
        tidies: bool,
        instance: &Instance,
        draft: &mut Draft,
        meter: &mut Meter,
    ) {
        let is_current = |attempt: &Attempt| match attempt.aim {
            Aim::Clear | Aim::Simplify => tidies && attempt.start <= draft.rank(),
            Aim::Grow => {
                !tidies
                    && (attempt.start.shortfall == 0
                        || draft.rank().shortfall > 0
                        || instance.objective() == Objective::Knapsack)
            }
            Aim::Cheapen | Aim::Shorten => !tidies && attempt.start.score() == draft.rank().score(),
        };
        let mut attempt = self.attempt.take().filter(is_current);
        while meter.has_work() {
            attempt = match attempt {
                None => self.begin(tidies, instance, draft, meter),
                Some(attempt) => self.pursue(attempt, tidies, instance, draft, meter),
            };
        }
        self.attempt = attempt;
    }

    /// Makes one short, cool attempt at a knapsack after a [reset](Self::reset), and says whether it
    /// is over.
    pub fn polish(
        &mut self,
        effort: u32,
        instance: &Instance,
        draft: &mut Draft,
        meter: &mut Meter,
    ) -> bool {
        let attempt = self.attempt.take().or_else(|| {
            let attempt = self.begin(false, instance, draft, meter)?;
            let typical = self.weigh(Aim::Grow, instance, draft);
            let patience = effort * POLISHING_MOVES;
            Some(Attempt {
                patience,
                temperature: typical * 0.05 * libm::exp2f(-2.0 * meter.random.unit()),
                cooling: libm::powf(0.2, 16.0 / patience as f32),
                ..attempt
            })
        });
        self.attempt =
            attempt.and_then(|attempt| self.pursue(attempt, false, instance, draft, meter));
        self.attempt.is_none()
    }

    fn choose_aim(&self, tidies: bool, instance: &Instance, rank: Rank) -> Aim {
        match instance.objective() {
            _ if tidies && self.experience[1].failures % 4 == 3 => Aim::Simplify,
            Objective::Strip if tidies => Aim::Simplify,
            _ if tidies => Aim::Clear,
            Objective::Knapsack => Aim::Grow,
            _ if rank.shortfall > 0 && !self.attempts.is_multiple_of(4) => Aim::Grow,
            Objective::Bins => Aim::Cheapen,
            Objective::Strip => Aim::Shorten,
        }
    }

    fn begin(
        &mut self,
        tidies: bool,
        instance: &Instance,
        draft: &Draft,
        meter: &mut Meter,
    ) -> Option<Attempt> {
        let rank = draft.rank();
        if self.score.replace(rank.score()) != Some(rank.score()) {
            self.experience[0].failures = 0;
            self.experience[1] = Experience::NONE;
        }
        self.attempts += 1;
        let (aim, experience) = (
            self.choose_aim(tidies, instance, rank),
            self.experience[usize::from(tidies)],
        );
        // Some attempts at a small knapsack start afresh, or they would all end alike.
        let is_fresh = aim == Aim::Grow
            && draft.plan().len() < 100
            && experience.failures > 0
            && meter.random.chance(0.5);
        let plan = if is_fresh { &[] } else { draft.plan() };
        meter.evaluations += 1;
        meter.spend(
            400 + 50 * plan.len() + 40 * instance.items.len() + 4 * instance.available.len(),
        );
        if !self.site.load(plan, instance)
            || !self.site.prepare(aim, rank, experience, instance, meter)
        {
            self.experience[usize::from(tidies)].note(false);
            return None;
        }
        let typical = self.weigh(aim, instance, draft);
        let size = (draft.plan().len() + self.site.loose.len() + 4) as f32;
        let growth = libm::sqrtf(1.0 + experience.failures.min(10_000) as f32);
        let is_plain = instance
            .available
            .iter()
            .filter(|&&count| count > 0)
            .count()
            == 1;
        let patience = size
            * match aim {
                Aim::Grow => 200.0 * growth,
                Aim::Cheapen if is_plain => 400.0 * growth,
                Aim::Cheapen => 30.0 * growth,
                Aim::Shorten => 100.0 * growth,
                Aim::Clear => 10.0 * growth,
                Aim::Simplify => 15.0,
            };
        let (hot, cold) = match aim {
            Aim::Grow => (0.1 * libm::exp2f(-3.0 * meter.random.unit()), 0.005),
            _ => (0.05, 0.05),
        };
        Some(Attempt {
            aim,
            terms: Terms {
                smallest: site::smallest(instance),
                trades: aim == Aim::Grow,
                simplifies: aim == Aim::Simplify,
                gathering: if aim.is_refit() && self.site.yard.sheets.len() > 1 {
                    typical
                } else {
                    0.0
                },
            },
            start: rank,
            moves: 0,
            patience: patience as u32,
            temperature: hot * typical,
            cooling: libm::powf(cold / hot, 16.0 / patience),
            account: self.site.account(instance),
            disorder: if aim == Aim::Simplify {
                rank.disorder
            } else {
                0
            },
            is_ahead: false,
            has_gained: false,
        })
    }

    /// Returns the weight of a typical copy.
    fn weigh(&mut self, aim: Aim, instance: &Instance, draft: &Draft) -> f32 {
        for (weight, item) in self.weights.iter_mut().zip(instance.items) {
            *weight = if aim == Aim::Grow {
                item.weight
            } else {
                libm::powf(item.size.rough_area(), BULK_EXPONENT)
            };
        }
        let weight = |item: u32| match instance.items[item as usize].value {
            value @ 1.. if aim == Aim::Grow => value as f32,
            _ => self.weights[item as usize],
        };
        draft
            .plan()
            .iter()
            .map(|placed| weight(placed.item))
            .sum::<f32>()
            / draft.plan().len().max(1) as f32
    }

    /// Returns the attempt if it is not over.
    fn pursue(
        &mut self,
        mut attempt: Attempt,
        tidies: bool,
        instance: &Instance,
        draft: &mut Draft,
        meter: &mut Meter,
    ) -> Option<Attempt> {
        let is_won = |site: &Site, attempt: &Attempt| {
            site.loose.is_empty()
                && (attempt.aim.is_refit()
                    || attempt.aim == Aim::Grow && instance.objective() != Objective::Knapsack)
        };
        while meter.has_work() && attempt.moves < attempt.patience && !is_won(&self.site, &attempt)
        {
            self.make_move(&mut attempt, instance, draft, meter);
        }
        let is_won = is_won(&self.site, &attempt);
        if attempt.is_ahead || is_won {
            self.offer(&mut attempt, instance, draft, meter);
        }
        if is_won || attempt.moves >= attempt.patience {
            self.experience[usize::from(tidies)]
                .note(attempt.has_gained && attempt.aim != Aim::Simplify);
            return None;
        }
        Some(attempt)
    }

    fn make_move(
        &mut self,
        attempt: &mut Attempt,
        instance: &Instance,
        draft: &mut Draft,
        meter: &mut Meter,
    ) {
        attempt.moves += 1;
        if attempt.moves.is_multiple_of(16) {
            attempt.temperature *= attempt.cooling;
        }
        if attempt.aim.is_refit() {
            let item = self.site.loose[meter.random.below(self.site.loose.len())] as usize;
            self.weights[item] =
                (self.weights[item] * (1.0 + NAGGING / draft.plan().len() as f32)).min(1e30);
        }
        let allowance = -attempt.temperature * libm::logf(1.0 - meter.random.unit());
        let Some(change) = self.mover.attempt(
            &mut self.site,
            self.weights,
            attempt.terms,
            allowance,
            instance,
            meter,
        ) else {
            return;
        };
        if attempt.is_ahead && (change.shortfall, change.cost) > (0, 0) {
            self.offer(attempt, instance, draft, meter);
        }
        self.mover.commit(&mut self.site, instance, meter);
        attempt.account = (
            attempt.account.0 + change.shortfall,
            attempt.account.1 + change.cost,
        );
        attempt.disorder += change.disorder;
        let Rank {
            shortfall, cost, ..
        } = draft.rank();
        attempt.is_ahead |= match attempt.aim {
            Aim::Grow if instance.objective() == Objective::Knapsack => {
                attempt.account < (shortfall, cost)
            }
            Aim::Grow => attempt.account.0 < shortfall,
            _ => change.disorder < 0,
        };
    }

    fn offer(
        &mut self,
        attempt: &mut Attempt,
        instance: &Instance,
        draft: &mut Draft,
        meter: &mut Meter,
    ) {
        attempt.is_ahead = false;
        if self.site.offer(instance, draft, attempt.disorder) {
            (attempt.has_gained, attempt.start) = (true, draft.rank());
        }
        meter.spend(25 * draft.plan().len());
    }
}
