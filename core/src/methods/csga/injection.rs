//! The sorted lists, and when they join the population.

use super::parameters::{INJECT, ORDER, POLICIES, STABILITY};
use crate::methods::operators::{Generation, Order, Setup, Sorter};
use crate::search::Options;
use crate::support::{Arena, Random};

#[derive(Clone, Copy, PartialEq)]
enum Timing {
    Never,
    Initial,
    Controlled,
}

pub(super) struct Injection<'m> {
    pub lists: Generation<'m>,
    orders: &'static [Order],
    timing: Timing,
    threshold: u32,
    /// The lists not yet injected in this round.
    unused: heapless::Vec<usize, POLICIES>,
    record: f64,
    stable_for: u32,
}

impl<'m> Injection<'m> {
    pub fn new(setup: &Setup<'m>, options: &Options, arena: &mut Arena<'m>) -> Self {
        let timings = [Timing::Never, Timing::Initial, Timing::Controlled];
        let timing = (options.whole(&INJECT)).map_or(Timing::Controlled, |at| timings[at as usize]);
        let orders = match options.whole(&ORDER) {
            _ if timing == Timing::Never => &[],
            Some(choice) => &Order::ALL[choice as usize..][..1],
            None => &Order::ALL[..POLICIES],
        };
        Self {
            lists: Generation::new(setup, orders.len(), arena),
            orders,
            timing,
            threshold: (options.whole(&STABILITY)).unwrap_or(5 * setup.copies.count as u32),
            unused: heapless::Vec::new(),
            record: 0.0,
            stable_for: 0,
        }
    }

    pub fn sort_lists(&mut self, sorter: &mut Sorter, random: &mut Random) {
        for (list, &order) in self.orders.iter().enumerate() {
            sorter.sort(order, self.lists.rewrite(list), random);
        }
    }

    /// For the first generation of a run.
    pub fn start(&mut self, population: &mut Generation) {
        self.unused.clear();
        (self.record, self.stable_for) = (0.0, 0);
        if self.timing == Timing::Initial {
            (0..self.lists.members()).for_each(|list| population.adopt(list, &self.lists, list));
        }
    }

    /// For every generation, once it is rated.
    pub fn control(&mut self, population: &mut Generation, random: &mut Random) {
        if self.timing != Timing::Controlled {
            return;
        }
        let (elite, members) = (population.fittest(), population.members());
        if population.fitness[elite] > self.record {
            (self.record, self.stable_for) = (population.fitness[elite], 0);
            return;
        }
        self.stable_for += 1;
        if self.stable_for >= self.threshold {
            self.stable_for = 0;
            if self.unused.is_empty() {
                self.unused.extend(0..self.lists.members());
            }
            let list = self.unused.swap_remove(random.below(self.unused.len()));
            let other_than_elite = (elite + 1 + random.below(members - 1)) % members;
            population.adopt(other_than_elite, &self.lists, list);
        }
    }
}
