//! Column generation (Gilmore and Gomory), with diving.
//!
//! The restricted master [program] mixes the patterns found so far. Its duals say what each item is
//! worth, and the [generator] seeks patterns that are worth more than their sheet. Then a [dive]
//! fixes the most used patterns, and the rest of the demand is solved in the same way. A dive that
//! cannot beat the best plan backtracks, and in the end starts again. With several rows of stock,
//! most dives keep within a [purchase]. While the best plan is incomplete, a dive may cost anything
//! but must meet all the demand from the stock at hand.
//!
//! The [bound] solves a relaxation of the same program.

mod bound;
#[cfg(test)]
mod bound_tests;
mod dive;
mod generator;
mod greedy;
mod grid;
mod polishing;
mod program;
mod purchase;
mod refill;
mod smoothing;
mod tables;
#[cfg(test)]
mod tests;
mod vacating;

use super::instance::Instance;
use super::member::{Member, Setup};
use super::shares::{self, Shares};
use super::solution::Solution;
use crate::bounds::common_divisor;
use crate::patterns::{Master, Patterns, sheets};
use crate::search::{Meter, Rule, Rules, Score, work};
use crate::support::Arena;
pub(super) use bound::PatternBound;
use dive::{Dive, WHOLE};
use generator::Generator;

use purchase::Purchase;

/// With fewer sheets there is nothing to mix.
const LEAST_SHEETS: usize = 3;
/// With under 12 copies of an average item, ruin and recreate gains far more at first. The prospect
/// then starts at 0.1, and rises to 1 over the work `SLOW_START`.
const SLOW_START_REPEATS: f32 = 12.0;
const FIRST_WEIGHT: f32 = 0.1;
const SLOW_START: i64 = 30_000_000;
/// Each best plan's layouts join the patterns, up to this many for each item.
const FIRST_PATTERNS_FOR_ITEM: usize = 2;
/// Dive number n has an effort of min(n, 10), and may backtrack about as many times.
const MOST_EFFORT: u32 = 10;
/// After n hopeless dives in a row, the prospect is divided by 1 + share × 0.25 × min(n, 12).
const DOUBT_FOR_DIVE: f32 = 0.25;
const MOST_HOPELESS: u32 = 12;
/// The first dive is free to buy any sheets, and so is this share of the later ones.
const FREE_DIVES: u32 = 1;
const FREE_SHARE: f32 = 0.1;
/// Both in sheets. With several prices, a dive expects to end 0.3 above the cost of its program. A
/// rise in that cost of 0.003 never calls for new patterns.
const USUAL_LOSS: f64 = 0.3;
const LEAST_RISE: f64 = 0.003;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Opening,
    Solving,
    Generating,
}

pub(super) struct ColumnGeneration<'m> {
    master: Master<'m>,
    generator: Generator<'m>,
    dive: Dive<'m>,
    purchase: Purchase<'m>,
    phase: Phase,
    share: f32,
    /// The work that is left until it has its whole weight.
    slow_work: i64,
    /// Of the last plan whose layouts were added as patterns.
    known_score: Option<Score>,
    dives: u32,
    /// The times that this dive may still backtrack.
    backtracks: u32,
    /// The dives in a row that could not beat the best plan even before they fixed a sheet.
    hopeless_dives: u32,
    /// Whether this dive keeps within a purchase.
    is_bought: bool,
    /// New patterns are sought only while the whole plan would cost more.
    acceptable: f64,
}

impl Member for ColumnGeneration<'_> {
    fn reset(&mut self, instance: &Instance) {
        (self.phase, self.dives, self.hopeless_dives) = (Phase::Opening, 0, 0);
        self.known_score = None;
        self.share =
            shares::column_generation(instance.repeats(), instance.rows_at_hand().nth(1).is_some());
        let is_slow = instance.repeats() < SLOW_START_REPEATS;
        self.slow_work = if is_slow { SLOW_START } else { 0 };
    }

    fn suits(&self, instance: &Instance, solution: &Solution) -> bool {
        sheets(solution.plan()).nth(LEAST_SHEETS - 1).is_some() && program::fits(instance)
    }

    fn shares(&self) -> Shares {
        [self.share; _]
    }

    fn prospect(&self) -> f32 {
        let doubt = self.hopeless_dives.min(MOST_HOPELESS) as f32 * DOUBT_FOR_DIVE;
        let start = 1.0 - self.slow_work as f32 / SLOW_START as f32;
        start.max(FIRST_WEIGHT) / (1.0 + self.share * doubt)
    }

    fn learn_from(&mut self, other: &Self) {
        self.master.columns.adopt_news(&other.master.columns);
    }

    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        self.master.columns.forget_news();
        self.slow_work = (self.slow_work - meter.work).max(0);
        while meter.has_work() {
            self.phase = match self.phase {
                Phase::Opening => self.open(instance, solution, meter),
                Phase::Solving if self.master.solve(meter) => self.go_on(instance, solution, meter),
                Phase::Generating if self.generator.advance(&mut self.master, instance, meter) => {
                    Phase::Solving
                }
                phase => phase,
            };
        }
    }
}

impl<'m> ColumnGeneration<'m> {
    pub const HONOURS: Rules = Rules::ANY_STOCK.and(Rules::ANY_STAGES).with(&[Rule::Bins]);

    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Self {
        Self {
            master: program::new(setup.capacity, Patterns::Real, arena),
            generator: Generator::new(setup, arena),
            dive: Dive::new(setup.capacity.copies, arena),
            purchase: Purchase::new(setup.capacity.stock, arena),
            phase: Phase::Opening,
            share: 0.0,
            slow_work: 0,
            known_score: None,
            dives: 0,
            backtracks: 0,
            hopeless_dives: 0,
            is_bought: false,
            acceptable: 0.0,
        }
    }

    fn open(&mut self, instance: &Instance, solution: &Solution, meter: &mut Meter) -> Phase {
        program::open(&mut self.master, instance);
        if self.dives == 0 {
            self.master.clear();
            self.purchase.clear();
            self.generator.reset(&self.master, instance);
        }
        let score = solution.rank().score();
        if self.known_score.replace(score) != Some(score) {
            let most = FIRST_PATTERNS_FOR_ITEM * instance.items.len();
            for sheet in sheets(solution.plan()).take(most) {
                self.dive.plan.assign(sheet);
                self.master.columns.add(&mut self.dive.plan);
            }
        }
        self.dive.clear();
        self.backtracks = self.dives.min(MOST_EFFORT);
        self.dives = self.dives.saturating_add(1);
        meter.spend(work::begin_dive(solution.plan().len()));
        let goal = self.goal(instance, solution);
        self.is_bought = self.master.stock.len() > 1
            && solution.rank().shortfall == 0
            && self.dives > FREE_DIVES
            && !meter.random.chance(FREE_SHARE)
            && self.purchase.draw(goal, &mut self.master, instance, meter);
        let is_solved = self.generator.has_solved_root;
        self.restart(if is_solved { f64::MAX } else { f64::MIN }, meter)
    }

    fn restart(&mut self, acceptable: f64, meter: &mut Meter) -> Phase {
        self.acceptable = acceptable;
        self.master.restart(meter);
        let (is_root, effort) = (self.dive.plan.is_empty(), self.dives.min(MOST_EFFORT));
        self.generator.restart(is_root, effort, &self.master);
        Phase::Solving
    }

    /// The most that a better plan can cost.
    fn goal(&self, instance: &Instance, solution: &Solution) -> f64 {
        if solution.rank().shortfall > 0 {
            return f64::MAX;
        }
        let prices = self.master.stock.iter().map(|&stock| instance.price(stock));
        let step = prices.fold(0, common_divisor);
        (solution.rank().cost - step) as f64 + f64::from(WHOLE) * step as f64
    }

    /// With the master solved, seeks patterns, fixes sheets or backtracks.
    fn go_on(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) -> Phase {
        let (goal, master) = (self.goal(instance, solution), &mut self.master);
        let is_limited = self.is_bought || solution.rank().shortfall > 0;
        let cost = if is_limited && master.simplex.is_short() {
            f64::INFINITY
        } else {
            self.dive.cost as f64 + master.cost()
        };
        if cost > goal.min(self.acceptable) && !self.generator.is_spent() {
            let is_ready =
                !master.make_room(meter) && self.generator.begin(master, instance, meter);
            return if is_ready {
                Phase::Generating
            } else {
                Phase::Solving
            };
        }
        master.note_service();
        if self.dive.plan.is_empty() {
            self.purchase.note(!self.is_bought, master);
            let is_hopeless = cost > goal && !self.is_bought && self.dives > 1;
            self.hopeless_dives = if is_hopeless {
                self.hopeless_dives.saturating_add(1)
            } else {
                0
            };
        }
        let acceptable = acceptable(cost, goal, master);
        if cost > goal || !self.dive.fix(master, instance, meter) {
            return self.backtrack(instance, meter);
        }
        if master.demand.iter().any(|&demand| demand > 0) {
            return self.restart(acceptable, meter);
        }
        solution.offer(instance, self.dive.plan.iter().copied(), 0);
        self.backtrack(instance, meter)
    }

    fn backtrack(&mut self, instance: &Instance, meter: &mut Meter) -> Phase {
        if self.dive.plan.is_empty() || self.backtracks == 0 {
            return Phase::Opening;
        }
        self.backtracks -= 1;
        (self.dive).backtrack(&mut self.master, instance, &mut meter.random);
        self.restart(f64::MAX, meter)
    }
}

/// What the plan may cost after the next sheets are fixed, before new patterns are sought. Plans
/// cost whole sheets, so a program at 41.2 has 0.8 to lose, which its remaining steps share.
fn acceptable(cost: f64, goal: f64, master: &Master) -> f64 {
    let sheets = cost / master.unit;
    let aim = match master.stock.len() {
        1 => libm::ceil(sheets - f64::from(WHOLE)),
        _ => sheets + USUAL_LOSS,
    };
    let slack = (aim.min(goal / master.unit) - sheets).max(0.0);
    let steps = master.simplex.cost.min(master.demand.len() as f64) + 1.0;
    cost + (slack / steps + LEAST_RISE) * master.unit
}
