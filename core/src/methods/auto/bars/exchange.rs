//! A local search: trade some bars for cheaper ones, and work the copies that come loose back in.
//!
//! A *sweep* gives each bar in turn the heaviest choice of its own copies and the loose ones. A copy
//! that is still loose then gains weight, until it pushes out others that are easier to place.

use super::instance::{Instance, Proof};
use super::packing::Packing;
use super::solution::Solution;
use super::work;
use crate::model::{Job, Preference, Value};
use crate::search::Meter;
use crate::support::Arena;

const MOST_SOLD: usize = 4;
const MOST_BOUGHT: usize = 6;
/// An attempt has this many sweeps, doubled up to so many times.
const LEAST_SWEEPS: u32 = 16;
const MOST_DOUBLINGS: u32 = 7;
/// An attempt draws one of these: the most share of its weight that a loose copy gains in a sweep.
const GAINS: [f32; 3] = [0.02, 0.06, 0.2];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The solution is new.
    Fresh,
    /// The other bars take what they can from the emptiest, which was of this row. That leaves one
    /// long remnant in place of several short ones.
    Gathering(u16),
    Loading,
    Trading,
    Sweeping,
}

pub(super) struct Exchange<'m> {
    packing: Packing<'m>,
    phase: Phase,
    /// Gathering makes bars differ that were alike.
    gathers: bool,
    /// The bars of each row that the solution leaves.
    left: &'m mut [u32],
    /// The length of its bars that no copy takes.
    slack: i64,
    next_bar: usize,
    has_gained: bool,
    sweeps_left: u32,
    gain: f32,
}

impl<'m> Exchange<'m> {
    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            packing: Packing::new(job.copies(), MOST_BOUGHT, arena),
            phase: Phase::Fresh,
            gathers: job.prefer != Preference::Simple,
            left: arena.take(job.stock.len()),
            slack: 0,
            next_bar: 0,
            has_gained: false,
            sweeps_left: 0,
            gain: 0.0,
        }
    }

    /// Must follow any change to the solution that it did not make.
    pub fn reset(&mut self) {
        self.phase = Phase::Fresh;
    }

    pub fn has_gathered(&self) -> bool {
        !matches!(self.phase, Phase::Fresh | Phase::Gathering(_))
    }

    /// Ends early once the solution is gathered, if it is proven best or the search `is_ending`.
    pub fn advance(
        &mut self,
        instance: &Instance,
        best: &mut Solution,
        proof: Proof,
        is_ending: bool,
        meter: &mut Meter,
    ) {
        while meter.has_work()
            && !(self.has_gathered() && (is_ending || proof.is_met_by(best.score)))
        {
            self.phase = match self.phase {
                Phase::Fresh => self.begin_gathering(instance, best, meter),
                Phase::Loading => self.load(instance, best, meter),
                Phase::Trading => self.trade(instance, meter),
                phase => match (self.sweep(meter), phase) {
                    (false, _) => phase,
                    (true, Phase::Gathering(stock)) => {
                        self.end_gathering(stock, instance, best, meter)
                    }
                    (true, _) => self.end_sweep(instance, best, meter),
                },
            };
        }
    }

    fn begin_gathering(
        &mut self,
        instance: &Instance,
        best: &Solution,
        meter: &mut Meter,
    ) -> Phase {
        self.packing.load(&best.plan, instance, meter);
        let bars = self.packing.bars.iter().enumerate();
        match bars.max_by_key(|(_, bar)| bar.room) {
            Some((emptiest, _)) if self.gathers && self.packing.loose.is_empty() => {
                (self.next_bar, self.has_gained) = (0, false);
                Phase::Gathering(self.packing.remove_bar(emptiest))
            }
            _ => Phase::Loading,
        }
    }

    /// Each exchange has shortened the loose copies, so they still fit their bar.
    fn end_gathering(
        &mut self,
        stock: u16,
        instance: &Instance,
        best: &mut Solution,
        meter: &mut Meter,
    ) -> Phase {
        if core::mem::take(&mut self.has_gained) {
            return Phase::Gathering(stock);
        }
        self.packing.add_bar_of_loose(stock, instance);
        let before = best.score;
        best.set(self.packing.plan(), instance, meter);
        if best.score < before {
            Phase::Fresh
        } else {
            Phase::Loading
        }
    }

    fn load(&mut self, instance: &Instance, best: &Solution, meter: &mut Meter) -> Phase {
        self.packing.load(&best.plan, instance, meter);
        for &stock in instance.stock {
            self.left[usize::from(stock)] = instance.row(stock).at_hand;
        }
        self.slack = 0;
        for bar in self.packing.bars.iter() {
            self.left[bar.stock as usize] -= 1;
            self.slack += i64::from(bar.room);
        }
        meter.spend(work::compare_rows(instance.stock.len()));
        if self.packing.loose.is_empty() {
            return Phase::Trading;
        }
        // A plan that lacks copies may have any stock that is left.
        let left = |&stock: &u16| (0..self.left[usize::from(stock)]).map(move |_| stock);
        for stock in instance.stock.iter().flat_map(left).take(MOST_BOUGHT) {
            self.packing.add_bar(stock, instance);
        }
        self.begin_attempt(meter)
    }

    /// Draws bars to sell and cheaper ones to buy, and trades them if the copies could still fit.
    fn trade(&mut self, instance: &Instance, meter: &mut Meter) -> Phase {
        meter.spend(work::draw_trade());
        meter.evaluations += 1;
        let (bars, random) = (&self.packing.bars, &mut meter.random);
        let mut sold = heapless::Vec::<usize, MOST_SOLD>::new();
        let (mut saving, mut slack): (Value, _) = (0, self.slack);
        for _ in 0..=random.below(MOST_SOLD) {
            let [one, other] = [(); 2].map(|()| random.below(bars.len()));
            let bar = if bars[one].room > bars[other].room {
                one
            } else {
                other
            };
            if !sold.contains(&bar) && sold.push(bar).is_ok() {
                let row = instance.row(bars[bar].stock as u16);
                (saving, slack) = (saving + row.price, slack - i64::from(row.length));
            }
        }
        let mut bought = heapless::Vec::<u16, MOST_BOUGHT>::new();
        for _ in 0..MOST_BOUGHT {
            let stock = random.pick(instance.stock);
            let returned = sold
                .iter()
                .filter(|&&bar| bars[bar].stock == stock.into())
                .count();
            let taken = bought.iter().filter(|&&other| other == stock).count();
            let (row, left) = (instance.row(stock), self.left[usize::from(stock)]);
            if row.price < saving
                && taken < (left as usize).saturating_add(returned)
                && bought.push(stock).is_ok()
            {
                (saving, slack) = (saving - row.price, slack + i64::from(row.length));
            }
        }
        if saving == 0 || slack < 0 {
            return Phase::Trading;
        }
        sold.sort_unstable();
        for &bar in sold.iter().rev() {
            self.packing.remove_bar(bar);
        }
        for &stock in &bought {
            self.packing.add_bar(stock, instance);
        }
        self.begin_attempt(meter)
    }

    fn begin_attempt(&mut self, meter: &mut Meter) -> Phase {
        // Each length of attempt gets about the same work in all.
        self.sweeps_left = LEAST_SWEEPS << meter.random.bits().trailing_zeros().min(MOST_DOUBLINGS);
        (self.gain, self.next_bar) = (meter.random.pick(&GAINS), 0);
        Phase::Sweeping
    }

    /// Returns whether the sweep is over.
    fn sweep(&mut self, meter: &mut Meter) -> bool {
        let bars = self.packing.bars.len();
        while self.next_bar < bars && !self.packing.loose.is_empty() {
            if !meter.has_work() {
                return false;
            }
            // The new bars are the last, and come first.
            let place = bars - 1 - self.next_bar;
            self.has_gained |= self.packing.refill(place, meter);
            self.next_bar += 1;
        }
        self.next_bar = 0;
        true
    }

    fn end_sweep(&mut self, instance: &Instance, best: &mut Solution, meter: &mut Meter) -> Phase {
        let packing = &mut self.packing;
        meter.evaluations += 1;
        meter.spend(work::raise_weights(packing.loose.len()));
        if packing.loose.is_empty() || packing.loose_length() < best.score.shortfall {
            best.set(packing.plan(), instance, meter);
            return Phase::Fresh;
        }
        for &piece in packing.loose.iter() {
            packing.pieces[piece as usize].weight *=
                f64::from(1.0 + self.gain * meter.random.unit());
        }
        self.sweeps_left -= 1;
        if self.sweeps_left == 0 {
            Phase::Loading
        } else {
            Phase::Sweeping
        }
    }
}
