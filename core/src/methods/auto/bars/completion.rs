//! An exact search for small jobs: bin completion.
//!
//! The longest copy that is left opens a bar, which is then filled in every way that leaves room
//! for no other copy. Each bar must hold what the bars that the goal can still buy cannot, both in
//! length and in the worths of the linear program. Where the program's cost is near the goal, few
//! ways pass, so this proves what the program alone cannot.

use bytemuck::{Pod, Zeroable};

use super::instance::{Instance, Proof};
use super::pricing::Pricing;
use super::solution::{Solution, copy_on};
use super::work;
use crate::model::{Job, Length, Value};
use crate::search::Meter;
use crate::support::{Arena, List};

const MOST_COPIES: usize = 250;
/// Far more than the share of a sum that rounding can lose.
const ROUNDING: f64 = 1e-12;

/// A length and a worth.
type Measures<T> = [T; 2];

/// A copy, and its bar once it is added.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    /// What the bar must still gain.
    lacks: Measures<i64>,
    room: Length,
    item: u32,
    /// The bar's place in the instance's stock.
    place: u32,
    /// The copies before it on the bar.
    before: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Start,
    /// Open a bar of the row at this place, or of a later one.
    Open(usize),
    /// Add this item to the bar, or a later one.
    Add(u32),
    Back,
    Nothing,
}

pub(super) struct Completion<'m> {
    pricing: Pricing<'m>,
    next: Next,
    nodes: List<'m, Node>,
    demand: List<'m, u32>,
    /// What the copies that are left come to.
    wanted: Measures<i64>,
    /// For each item, its measures.
    measures: List<'m, Measures<i64>>,
    /// For each place in the stock: the bars that are left, and the most that one holds.
    left: List<'m, u32>,
    holds: List<'m, Measures<i64>>,
    /// What a unit of cost is taken to buy. Any rates give a true limit, and these a tight one.
    rates: Measures<f64>,
    cost: Value,
    price_step: Value,
}

impl<'m> Completion<'m> {
    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        let (items, rows) = (job.parts.len().min(MOST_COPIES), job.stock.len());
        Self {
            pricing: Pricing::new(items, job, arena),
            next: Next::Nothing,
            nodes: arena.list(MOST_COPIES),
            demand: arena.list(items),
            wanted: [0; 2],
            measures: arena.list(items),
            left: arena.list(rows),
            holds: arena.list(rows),
            rates: [0.0; 2],
            cost: 0,
            price_step: 1,
        }
    }

    pub fn reset(&mut self, instance: &Instance) {
        let is_small = instance.copies() as usize <= MOST_COPIES;
        self.next = if is_small { Next::Start } else { Next::Nothing };
    }

    /// Seeks a plan that is cheaper than `best`, which must be complete.
    pub fn advance(
        &mut self,
        instance: &Instance,
        worths: &[f64],
        best: &mut Solution,
        proof: &mut Proof,
        meter: &mut Meter,
    ) {
        while meter.has_work() && !proof.is_met_by(best.score) {
            meter.spend(work::visit_node());
            self.next = match self.next {
                Next::Start => self.start(instance, worths, best.score.cost, meter),
                Next::Open(place) => self.open(place, instance, best, meter),
                Next::Add(item) => self.add(item, instance, meter),
                Next::Back => self.back(instance).unwrap_or_else(|| {
                    // Stock that another material has taken might have given a cheaper plan.
                    if (instance.stock.iter())
                        .all(|&stock| instance.row(stock).at_hand == instance.row(stock).all)
                    {
                        proof.least_cost = best.score.cost;
                    }
                    Next::Nothing
                }),
                Next::Nothing => return,
            };
        }
    }

    fn start(
        &mut self,
        instance: &Instance,
        worths: &[f64],
        goal: Value,
        meter: &mut Meter,
    ) -> Next {
        self.nodes.clear();
        (self.cost, self.price_step) = (0, instance.price_step());
        self.demand
            .refill(instance.items.iter().map(|item| item.count));
        self.pricing.reset(instance);
        self.pricing.tabulate(
            &worths[..instance.items.len()],
            &self.demand,
            instance,
            meter,
        );
        let measures = |item| {
            [
                instance.length(item).into(),
                self.pricing.worth_of(item).into(),
            ]
        };
        self.measures
            .refill((0..instance.items.len() as u32).map(measures));
        self.wanted = [instance.total_length(), self.pricing.demanded];
        let rows = instance.stock.iter().map(|&stock| instance.row(stock));
        self.left
            .refill(rows.clone().map(|row| row.at_hand.min(instance.copies())));
        self.holds.refill(rows.clone().map(|row| {
            let worth = self.pricing.search(row.length, 0.0, meter, |_, _| ());
            [row.length.into(), worth.into()]
        }));
        self.rates = [0, 1].map(|measure| {
            let priced = rows
                .clone()
                .zip(self.holds.iter())
                .filter(|(row, _)| row.price > 0);
            let rates = priced.map(|(row, holds)| holds[measure] as f64 / row.price as f64);
            let limit = |rate: f64| self.most_bought(measure, rate, goal, instance);
            rates
                .min_by(|&one, &other| limit(one).total_cmp(&limit(other)))
                .unwrap_or(0.0)
        });
        Next::Open(0)
    }

    /// No bars that are left and cost at most this hold more.
    fn most_bought(&self, measure: usize, rate: f64, cost: Value, instance: &Instance) -> f64 {
        let rows = instance
            .stock
            .iter()
            .zip(self.left.iter().zip(self.holds.iter()));
        let gains = rows.map(|(&stock, (&left, holds))| {
            f64::from(left)
                * (holds[measure] as f64 - rate * instance.row(stock).price as f64).max(0.0)
        });
        rate * cost as f64 + gains.sum::<f64>()
    }

    fn open(
        &mut self,
        place: usize,
        instance: &Instance,
        best: &mut Solution,
        meter: &mut Meter,
    ) -> Next {
        let Some(longest) = self.demand.iter().position(|&copies| copies > 0) else {
            if self.cost < best.score.cost {
                let copy = |node: &Node| {
                    copy_on(
                        node.item,
                        instance.stock[node.place as usize],
                        node.before == 0,
                    )
                };
                best.set(self.nodes.iter().map(copy), instance, meter);
            }
            return Next::Back;
        };
        let Some(row) = instance.stock.get(place).map(|&stock| instance.row(stock)) else {
            return Next::Back;
        };
        let spare = best.score.cost - self.price_step - self.cost - row.price;
        if spare < 0 || self.left[place] == 0 || row.length < instance.length(longest as u32) {
            return Next::Open(place + 1);
        }
        meter.spend(work::open_bar(instance.stock.len(), longest));
        self.left[place] -= 1;
        self.cost += row.price;
        let lacks = [0, 1].map(|measure| {
            let later = self.most_bought(measure, self.rates[measure], spare, instance);
            self.wanted[measure] - (later * (1.0 + ROUNDING) + 0.5) as i64
        });
        let empty = Node {
            lacks,
            room: row.length,
            item: 0,
            place: place as u32,
            before: 0,
        };
        self.push(empty, longest as u32, instance)
    }

    fn add(&mut self, first: u32, instance: &Instance, meter: &mut Meter) -> Next {
        let last = self.nodes[self.nodes.len() - 1];
        let too_long =
            instance.items[first as usize..].partition_point(|item| item.size.width > last.room);
        for item in first + too_long as u32..instance.items.len() as u32 {
            meter.spend(work::try_item());
            if self.demand[item as usize] == 0 {
                continue;
            }
            if i64::from(self.pricing.most_from(item, last.room)) < last.lacks[1] {
                break;
            }
            let later = self
                .pricing
                .most_from(item, last.room - instance.length(item));
            if self.measures[item as usize][1] + i64::from(later) >= last.lacks[1] {
                return self.push(
                    Node {
                        before: last.before + 1,
                        ..last
                    },
                    item,
                    instance,
                );
            }
        }
        Next::Back
    }

    /// `bar` is as it was before the copy.
    fn push(&mut self, mut bar: Node, item: u32, instance: &Instance) -> Next {
        (bar.item, bar.room) = (item, bar.room - instance.length(item));
        self.demand[item as usize] -= 1;
        for (measure, amount) in self.measures[item as usize].into_iter().enumerate() {
            bar.lacks[measure] -= amount;
            self.wanted[measure] -= amount;
        }
        self.nodes.push(bar);
        match self.demand.iter().rposition(|&copies| copies > 0) {
            _ if bar.lacks[0] > bar.room.into() => Next::Back,
            Some(shortest) if instance.length(shortest as u32) <= bar.room => Next::Add(item),
            _ if bar.lacks[0].max(bar.lacks[1]) > 0 => Next::Back,
            _ => Next::Open(0),
        }
    }

    /// `None` once every plan has been tried.
    fn back(&mut self, instance: &Instance) -> Option<Next> {
        let Node {
            item,
            place,
            before,
            ..
        } = self.nodes.pop()?;
        self.demand[item as usize] += 1;
        for (wanted, amount) in self.wanted.iter_mut().zip(self.measures[item as usize]) {
            *wanted += amount;
        }
        if before > 0 {
            return Some(Next::Add(item + 1));
        }
        self.left[place as usize] += 1;
        self.cost -= instance.row(instance.stock[place as usize]).price;
        Some(Next::Open(place as usize + 1))
    }
}
