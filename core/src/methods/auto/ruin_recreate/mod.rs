//! Ruin and recreate (Schrimpf et al.), driven by a goal as Gardeyn and Wauters do for bins.
//!
//! An *attempt* sets a [target], such as one sheet fewer, which leaves some copies *absent*: on no
//! sheet of the [partial solution](partial_solution). Its [moves] anneal on the weight of the
//! absent copies. A copy's weight grows while it is absent, until it pushes others out.

mod editor;
mod layouts;
mod moves;
mod partial_solution;
mod restock;
mod rolls;
mod ruin;
mod target;
#[cfg(test)]
mod tests;

use super::instance::Instance;
use super::member::{Capacity, Member};
use super::shares::{self, Shares};
use super::solution::{Rank, Solution};
use crate::model::Objective;
use crate::patterns::sheets;
use crate::search::{Meter, Rules, Score, work};
use crate::support::Arena;
use moves::{MoveSettings, Neighbourhood};
use partial_solution::PartialSolution;
use target::{History, Target};

/// Each move multiplies one absent copy's weight by 1 + 0.2 / copies, up to a limit.
const WEIGHT_GROWTH: f32 = 0.2;
const MOST_WEIGHT: f32 = 1e30;
/// Weights start as area^1.2, so that two small absent copies are better than one large.
const BULK_EXPONENT: f32 = 1.2;
/// Every fourth attempt has the second target: fewer cuts in place of a larger remnant, or a lower
/// cost in place of a complete plan.
const LESSER_TARGET_PERIOD: u32 = 4;
/// After a failure on a plan of fewer copies than this, half the attempts to place more start from
/// empty sheets. Otherwise they would all end alike.
const FRESH_START_COPIES: usize = 100;
/// An attempt's moves are in proportion to (copies + 4) × √(1 + failures in a row).
const EXTRA_COPIES: usize = 4;
const MOST_FAILURES: u32 = 10_000;
/// Temperatures are in weights of a typical copy. An attempt whose weights grow needs no cooling.
const STEADY_TEMPERATURE: f32 = 0.05;
/// An attempt to place more starts between 0.1 / 2³ and 0.1, and cools to 0.005.
const HOTTEST: f32 = 0.1;
const HALVINGS: f32 = 3.0;
const COLDEST: f32 = 0.005;
const MOVES_PER_TEMPERATURE: u32 = 16;
/// [`RuinRecreate::polish`] starts from a good layout, so it is short and cool. It makes 40 moves
/// for each unit of effort, starts between 0.05 / 2² and 0.05, and cools to a fifth of that.
const POLISHING_MOVES: u32 = 40;
const POLISHING_HOTTEST: f32 = 0.05;
const POLISHING_HALVINGS: f32 = 2.0;
const POLISHING_COOLING: f32 = 0.2;

struct Attempt {
    target: Target,
    settings: MoveSettings,
    /// The solution's rank when it began, or as the attempt last left it.
    start: Rank,
    moves: u32,
    patience: u32,
    temperature: f32,
    cooling: f32,
    /// Of the partial solution, without the cost of its sheets.
    score: Score,
    disorder: i64,
    /// Whether the partial solution is better than the best, and has not been offered yet.
    is_ahead: bool,
    has_gained: bool,
}

pub(super) struct RuinRecreate<'m> {
    partial: PartialSolution<'m>,
    neighbourhood: Neighbourhood<'m>,
    weights: &'m mut [f32],
    attempt: Option<Attempt>,
    /// The first is for improving the objective, and the second for tidying.
    history: [History; 2],
    /// The solution's score when the history was last reset.
    score: Option<Score>,
    attempts: u32,
}

impl Member for RuinRecreate<'_> {
    fn reset(&mut self, _: &Instance) {
        (self.attempt, self.history, self.score, self.attempts) =
            (None, [History::NONE; 2], None, 0);
    }

    /// Whether any sheet of the plan is small enough to be worked on.
    fn suits(&self, _: &Instance, solution: &Solution) -> bool {
        let plan = solution.plan();
        plan.is_empty() || sheets(plan).any(|sheet| self.neighbourhood.takes(sheet.len()))
    }

    fn shares(&self) -> Shares {
        shares::RUIN_RECREATE
    }

    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        self.search(false, instance, solution, meter);
    }
}

impl<'m> RuinRecreate<'m> {
    pub const HONOURS: Rules = Rules::BASIC;

    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            partial: PartialSolution::new(capacity, arena),
            neighbourhood: Neighbourhood::new(capacity, arena),
            weights: arena.take(capacity.items),
            attempt: None,
            history: [History::NONE; 2],
            score: None,
            attempts: 0,
        }
    }

    /// Works on a usable remnant and fewer cuts until the meter runs out.
    pub fn tidy(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        self.search(true, instance, solution, meter);
    }

    fn search(
        &mut self,
        tidies: bool,
        instance: &Instance,
        solution: &mut Solution,
        meter: &mut Meter,
    ) {
        let is_current = |attempt: &Attempt| match attempt.target {
            Target::EnlargeRemnant | Target::Simplify => tidies && attempt.start <= solution.rank(),
            Target::PlaceMore | Target::PlaceAll => {
                !tidies
                    && (attempt.start.shortfall == 0
                        || solution.rank().shortfall > 0
                        || instance.objective() == Objective::Knapsack)
            }
            Target::LowerCost | Target::ShortenRoll | Target::TradeRolls => {
                !tidies && attempt.start.score() == solution.rank().score()
            }
        };
        let mut attempt = self.attempt.take().filter(is_current);
        while meter.has_work() {
            attempt = match attempt {
                None => self.begin(tidies, instance, solution, meter),
                Some(attempt) => self.pursue(attempt, tidies, instance, solution, meter),
            };
        }
        self.attempt = attempt;
    }

    /// Makes one short, cool attempt at a knapsack after a [reset](Member::reset), and says whether
    /// it is over.
    pub fn polish(
        &mut self,
        effort: u32,
        instance: &Instance,
        solution: &mut Solution,
        meter: &mut Meter,
    ) -> bool {
        let attempt = self.attempt.take().or_else(|| {
            let attempt = self.begin(false, instance, solution, meter)?;
            let typical = self.weigh(Target::PlaceMore, instance, solution);
            let patience = effort * POLISHING_MOVES;
            Some(Attempt {
                patience,
                temperature: typical
                    * POLISHING_HOTTEST
                    * libm::exp2f(-POLISHING_HALVINGS * meter.random.unit()),
                cooling: cooling(POLISHING_COOLING, patience as f32),
                ..attempt
            })
        });
        self.attempt =
            attempt.and_then(|attempt| self.pursue(attempt, false, instance, solution, meter));
        self.attempt.is_none()
    }

    fn choose_aim(&self, tidies: bool, instance: &Instance, rank: Rank) -> Target {
        match instance.objective() {
            _ if tidies && (self.history[1].failures + 1).is_multiple_of(LESSER_TARGET_PERIOD) => {
                Target::Simplify
            }
            Objective::Strip if tidies => Target::Simplify,
            _ if tidies => Target::EnlargeRemnant,
            Objective::Knapsack => Target::PlaceMore,
            Objective::Bins if rank.shortfall > 0 && self.attempts % 2 == 1 => Target::PlaceAll,
            _ if rank.shortfall > 0 && !self.attempts.is_multiple_of(LESSER_TARGET_PERIOD) => {
                Target::PlaceMore
            }
            Objective::Bins => Target::LowerCost,
            Objective::Strip if self.attempts % 2 == 1 && instance.has_choice_of_rolls() => {
                Target::TradeRolls
            }
            Objective::Strip => Target::ShortenRoll,
        }
    }

    fn begin(
        &mut self,
        tidies: bool,
        instance: &Instance,
        solution: &Solution,
        meter: &mut Meter,
    ) -> Option<Attempt> {
        let rank = solution.rank();
        if self.score.replace(rank.score()) != Some(rank.score()) {
            self.history[0].failures = 0;
            self.history[1] = History::NONE;
        }
        self.attempts += 1;
        let target = self.choose_aim(tidies, instance, rank);
        let history = self.history[usize::from(tidies)];

        let is_fresh = target == Target::PlaceMore
            && solution.plan().len() < FRESH_START_COPIES
            && history.failures > 0
            && meter.random.chance(0.5);
        let plan = if is_fresh { &[] } else { solution.plan() };
        meter.evaluations += 1;
        let (items, rows) = (instance.items.len(), instance.available.len());
        meter.spend(work::begin_attempt(plan.len(), items, rows));
        if !self.partial.load(plan, instance)
            || !self.partial.prepare(target, rank, history, instance, meter)
        {
            self.history[usize::from(tidies)].note(false);
            return None;
        }
        let typical = self.weigh(target, instance, solution);
        let size = (solution.plan().len() + self.partial.absent.len() + EXTRA_COPIES) as f32;
        let growth = libm::sqrtf(1.0 + history.failures.min(MOST_FAILURES) as f32);
        let patience = size * target.moves_for_copy(growth, instance);
        let (mut hot, mut cold) = (STEADY_TEMPERATURE, STEADY_TEMPERATURE);
        if target == Target::PlaceMore {
            hot = HOTTEST * libm::exp2f(-HALVINGS * meter.random.unit());
            cold = COLDEST;
        }
        let gathers = target.needs_all() && self.partial.layouts.sheets.len() > 1;
        let simplifies = target == Target::Simplify;
        Some(Attempt {
            target,
            settings: MoveSettings {
                smallest: instance.smallest(),
                trades: target == Target::PlaceMore,
                simplifies,
                concentration: if gathers { typical } else { 0.0 },
            },
            start: rank,
            moves: 0,
            patience: patience as u32,
            temperature: hot * typical,
            cooling: cooling(cold / hot, patience),
            score: self.partial.score(instance),
            disorder: if simplifies { rank.disorder } else { 0 },
            is_ahead: false,
            has_gained: false,
        })
    }

    /// Returns the weight of a typical copy.
    fn weigh(&mut self, target: Target, instance: &Instance, solution: &Solution) -> f32 {
        for (weight, item) in self.weights.iter_mut().zip(instance.items) {
            *weight = if target == Target::PlaceMore {
                item.weight
            } else {
                libm::powf(item.size.rough_area(), BULK_EXPONENT)
            };
        }
        let weight = |item: u32| match instance.items[item as usize].value {
            value @ 1.. if target == Target::PlaceMore => value as f32,
            _ => self.weights[item as usize],
        };
        let weights = solution.plan().iter().map(|placed| weight(placed.item));
        weights.sum::<f32>() / solution.plan().len().max(1) as f32
    }

    /// Returns the attempt if it is not over.
    fn pursue(
        &mut self,
        mut attempt: Attempt,
        tidies: bool,
        instance: &Instance,
        solution: &mut Solution,
        meter: &mut Meter,
    ) -> Option<Attempt> {
        let is_won = |partial: &PartialSolution, attempt: &Attempt| {
            partial.absent.is_empty()
                && (attempt.target.needs_all()
                    || attempt.target == Target::PlaceMore
                        && instance.objective() != Objective::Knapsack)
        };
        while meter.has_work()
            && attempt.moves < attempt.patience
            && !is_won(&self.partial, &attempt)
        {
            self.make_move(&mut attempt, instance, solution, meter);
        }
        debug_assert_eq!(attempt.score, self.partial.score(instance));
        let is_won = is_won(&self.partial, &attempt);
        if attempt.is_ahead || is_won {
            self.offer(&mut attempt, instance, solution, meter);
        }
        if is_won || attempt.moves >= attempt.patience {
            self.history[usize::from(tidies)]
                .note(attempt.has_gained && attempt.target != Target::Simplify);
            return None;
        }
        Some(attempt)
    }

    fn make_move(
        &mut self,
        attempt: &mut Attempt,
        instance: &Instance,
        solution: &mut Solution,
        meter: &mut Meter,
    ) {
        attempt.moves += 1;
        if attempt.moves.is_multiple_of(MOVES_PER_TEMPERATURE) {
            attempt.temperature *= attempt.cooling;
        }
        if attempt.target.needs_all() {
            let item = self.partial.absent[meter.random.below(self.partial.absent.len())] as usize;
            self.weights[item] = (self.weights[item]
                * (1.0 + WEIGHT_GROWTH / solution.plan().len().max(1) as f32))
                .min(MOST_WEIGHT);
        }
        // The Metropolis rule, drawn first so that a hopeless move can stop early.
        let allowance = -attempt.temperature * libm::logf(1.0 - meter.random.unit());
        let Some(change) = self.neighbourhood.attempt(
            &mut self.partial,
            self.weights,
            attempt.settings,
            allowance,
            instance,
            meter,
        ) else {
            return;
        };
        if attempt.is_ahead && (change.shortfall, change.cost) > (0, 0) {
            self.offer(attempt, instance, solution, meter);
        }
        self.neighbourhood
            .commit(&mut self.partial, instance, meter);
        attempt.score.shortfall += change.shortfall;
        attempt.score.cost += change.cost;
        attempt.disorder += change.disorder;
        let best = solution.rank().score();
        attempt.is_ahead |= match attempt.target {
            Target::PlaceMore if instance.objective() == Objective::Knapsack => {
                attempt.score < best
            }
            Target::PlaceMore | Target::PlaceAll => attempt.score.shortfall < best.shortfall,
            _ => change.disorder < 0,
        };
    }

    fn offer(
        &mut self,
        attempt: &mut Attempt,
        instance: &Instance,
        solution: &mut Solution,
        meter: &mut Meter,
    ) {
        attempt.is_ahead = false;
        if solution.offer(instance, self.partial.layouts.plan(), attempt.disorder) {
            (attempt.has_gained, attempt.start) = (true, solution.rank());
        }
        meter.spend(work::offer_attempt(solution.plan().len()));
    }
}

/// The factor for each change of temperature, such that after `moves` it has fallen to `ratio`.
fn cooling(ratio: f32, moves: f32) -> f32 {
    libm::powf(ratio, MOVES_PER_TEMPERATURE as f32 / moves)
}
