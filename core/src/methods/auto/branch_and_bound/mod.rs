//! Branch and bound for small jobs, which finds the best plan and proves it.
//!
//! It is a depth-first search that puts one copy after another in a corner of the
//! [staircase](crate::placement::staircase) (Martello, Pisinger and Vigo). It prunes by a
//! [bound on areas](completion_bound), and skips states that it has seen.
//!
//! It ignores guillotine cuts and defects, and uses the stock that other materials have taken. A
//! plan that relies on any of that is not offered. Its cost is still a bound, which often equals
//! the plan of another member.

mod completion_bound;
#[cfg(test)]
mod tests;

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::bottom_up::BottomUp;
use super::instance::Instance;
use super::member::{Member, Setup};
use super::shares::{self, Shares};
use super::solution::Solution;
use crate::model::{Objective, Rectangle, Size, Value};
use crate::patterns::{Placed, reach};
use crate::placement::staircase::{MOST_DEPTH, Staircase};
use crate::search::{Meter, Rules, work};
use crate::support::{Arena, List, scramble};
use completion_bound::CompletionBound;

/// A set of items is kept as the bits of one `u64`.
const MOST_ITEMS: usize = 64;
/// Each row multiplies the branches for a new sheet.
const MOST_STOCK: usize = 8;
/// A plan with more copies than this is out of reach.
const MOST_PLACED: usize = 18;
/// The work after which it gives up.
const BUDGET: i64 = 1_000_000_000;
/// The table of states has 2^min(4 + copies, 18) slots.
const LEAST_TABLE_BITS: usize = 4;
const MOST_TABLE_BITS: usize = 18;

/// The terms of a state's hash. Each kind has its own salt, so that item 1 and row 1 hash apart.
#[derive(Clone, Copy)]
enum Term {
    CostToBeat = 1,
    Item,
    Row,
}

impl Term {
    fn hash(self, number: u64) -> u64 {
        scramble(scramble(self as u64) ^ number)
    }
}

/// One way to go on from a node. They are tried in the order of these fields.
#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
struct Branch {
    item: u16,
    /// A corner of the open sheet; or if that is full, how many rows past its own to open.
    place: u8,
    turned: bool,
}

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
struct Node {
    free: Staircase,
    cost: Value,
    /// Of the copies and the sheets that are used, and the cost that the search began with.
    hash: u64,
    /// The copy that made it. The root has none.
    placed: Placed,
    /// The open sheet's place among the rows of stock.
    row: u32,
    /// The next to try.
    branch: Branch,
}

pub(super) struct BranchAndBound<'m> {
    path: List<'m, Node>,
    counts: List<'m, u32>,
    /// The rows of stock at hand, with the sheets that the path leaves of each.
    rows: heapless::Vec<(u16, u32), MOST_STOCK>,
    /// The hashes of nodes that have been searched. Two of 64 bits are taken not to collide.
    seen: &'m mut [u64],
    /// The least cost of any known plan: now, and when this search began.
    best: Value,
    began_at: Value,
    /// Counts the instances. It goes into each hash, so that no state of an earlier one matches.
    searches: u64,
    work_left: i64,
    proof: Option<Value>,
}

impl Member for BranchAndBound<'_> {
    fn reset(&mut self, _: &Instance) {
        self.path.clear();
        (self.best, self.work_left, self.proof) = (Value::MAX, BUDGET, None);
        self.searches += 1;
    }

    fn suits(&self, instance: &Instance, solution: &Solution) -> bool {
        let alone = instance.alone();
        let at_hand = alone.rows_at_hand().map(|(_, sheets)| sheets);
        let has_few_sheets = match instance.objective() {
            Objective::Strip => at_hand.eq([1]),
            _ => at_hand.count() <= MOST_STOCK,
        };
        self.work_left > 0
            && has_few_sheets
            && instance.items.len() <= MOST_ITEMS
            && solution.rank().shortfall == 0
            && solution.plan().len() <= MOST_PLACED
    }

    fn shares(&self) -> Shares {
        shares::BRANCH_AND_BOUND
    }

    fn proof(&self) -> Option<Value> {
        self.proof
    }

    fn is_exhausted(&self) -> bool {
        self.work_left <= 0
    }

    fn advance(&mut self, instance: &Instance, solution: &mut Solution, meter: &mut Meter) {
        self.best = self.best.min(solution.rank().cost);
        self.work_left -= meter.work;
        while meter.has_work() {
            // On a roll each search is for a layout within one length.
            if self.path.is_empty()
                || instance.objective() == Objective::Strip && self.best < self.began_at
            {
                self.begin(instance);
            }
            meter.spend(work::branch());
            match self.next_branch(instance) {
                Some(_) if self.path.room() == 0 => return self.work_left = 0,
                Some(node) => self.enter(node, instance, solution, meter),
                None if self.path.len() > 1 => self.leave(),
                None => return (self.proof, self.work_left) = (Some(self.best), 0),
            }
        }
    }
}

impl<'m> BranchAndBound<'m> {
    /// Under guillotine cuts or defects it offers no plan that breaks them, and its bound holds.
    pub const HONOURS: Rules = Rules::BASIC;

    /// It declines a job that the bottom-up search proves under its real rules.
    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Option<Self> {
        if BottomUp::is_exact(&setup.problem) {
            return None;
        }
        arena.fence();
        Some(Self {
            path: arena.list(MOST_DEPTH + 1),
            counts: arena.list(MOST_ITEMS),
            rows: heapless::Vec::new(),
            seen: arena.take(1 << (LEAST_TABLE_BITS + setup.capacity.copies).min(MOST_TABLE_BITS)),
            best: Value::MAX,
            began_at: Value::MAX,
            searches: 0,
            work_left: BUDGET,
            proof: None,
        })
    }

    fn begin(&mut self, instance: &Instance) {
        (self.counts).refill(instance.items.iter().map(|item| item.count));
        self.rows = instance.alone().rows_at_hand().collect();
        self.began_at = self.best;
        self.path.assign(&[Node {
            hash: Term::CostToBeat.hash(scramble(self.searches) ^ self.best as u64),
            ..Node::zeroed()
        }]);
    }

    /// The next child of the last node: another copy in a corner. A sheet is opened only when
    /// nothing fits this one, and rows are opened in order, since some best plan has that form.
    fn next_branch(&mut self, instance: &Instance) -> Option<Node> {
        let node = self.path.last_mut()?;
        let opens_sheet = node.free.corners().is_empty();
        let places = if opens_sheet {
            self.rows.len() - node.row as usize
        } else {
            node.free.corners().len()
        };
        let mut next = node.branch;
        while let Some(item) = instance.items.get(usize::from(next.item)) {
            let index = usize::from(next.item);
            let place = usize::from(next.place);
            let turned = next.turned;
            if place >= places || self.counts[index] == 0 {
                next = Branch {
                    item: next.item + 1,
                    ..Branch::zeroed()
                };
                continue;
            }
            next.turned = item.may_turn && !turned;
            next.place += u8::from(!next.turned);
            let row = node.row as usize + if opens_sheet { place } else { 0 };
            let (stock, left) = self.rows[row];
            if opens_sheet && left == 0 {
                continue;
            }
            let (room, [x, y]) = if opens_sheet {
                (sheet_within(self.began_at, stock, instance), [0, 0])
            } else {
                let corner = node.free.corners()[place];
                (node.free.room_at(corner), corner)
            };
            let size = item.size.turned_if(turned);
            if size.fits_in(room) {
                node.branch = next;
                let mut before = *node;
                if opens_sheet {
                    before.free = Staircase::new(room);
                    before.cost += instance.price(stock);
                    before.hash = before.hash.wrapping_add(Term::Row.hash(row as u64));
                }
                return Some(Node {
                    free: before.free.beyond(Rectangle::at(x, y, size)),
                    cost: before.cost - item.value,
                    hash: before.hash.wrapping_add(Term::Item.hash(index as u64)),
                    placed: Placed::new(index as u32, x, y, turned).on(stock, opens_sheet),
                    row: row as u32,
                    branch: Branch::zeroed(),
                });
            }
        }
        None
    }

    fn enter(
        &mut self,
        mut node: Node,
        instance: &Instance,
        solution: &mut Solution,
        meter: &mut Meter,
    ) {
        self.counts[node.placed.item as usize] -= 1;
        self.rows[node.row as usize].1 -= u32::from(node.placed.opens_sheet);
        let (mut useful, mut fitting, mut is_complete) = (0, 0, true);
        let items = instance.items.iter().enumerate();
        for (index, item) in items.filter(|&(index, _)| self.counts[index] > 0) {
            let corners = node.free.corners().iter().enumerate();
            let fits = corners.fold(0, |fits, (place, &corner)| {
                fits | u32::from(item.fits_in(node.free.room_at(corner))) << place
            });
            (useful, fitting) = (useful | fits, fitting | u64::from(fits != 0) << index);
            is_complete &= !item.required;
        }
        let corners = node.free.corners().len();
        meter.spend(work::enter_node(instance.items.len(), corners));
        node.free.keep(useful);
        self.path.push(node);
        if is_complete {
            self.record(instance, solution);
        }
        let later = self.rows[node.row as usize..].iter().copied();
        let later: heapless::Vec<_, MOST_STOCK> = later.filter(|row| row.1 > 0).collect();
        let completion = CompletionBound {
            instance,
            counts: &self.counts,
            fitting,
            room: node.free.area(),
            later: &later,
        };
        let has_hope = completion
            .least_cost()
            .is_some_and(|rest| node.cost.saturating_add(rest) < self.best);
        if !has_hope || self.has_seen(node.free.hash(node.hash)) {
            self.leave();
        }
    }

    fn has_seen(&mut self, hash: u64) -> bool {
        let slot = hash as usize & (self.seen.len() - 1);
        core::mem::replace(&mut self.seen[slot], hash) == hash
    }

    fn leave(&mut self) {
        if let Some(node) = self.path.pop() {
            self.counts[node.placed.item as usize] += 1;
            self.rows[node.row as usize].1 += u32::from(node.placed.opens_sheet);
        }
    }

    fn record(&mut self, instance: &Instance, solution: &mut Solution) {
        let plan = self.path[1..].iter().map(|node| node.placed);
        let mut cost = self.path[self.path.len() - 1].cost;
        let cost_of = |placed: Placed| {
            Value::from(placed.opens_sheet) * instance.price(placed.stock)
                - instance.items[placed.item as usize].value
        };
        debug_assert_eq!(cost, plan.clone().map(cost_of).sum());
        if instance.objective() == Objective::Strip {
            let outlines = plan.clone().map(|placed| placed.outline(instance.items));
            cost = instance.roll_cost(self.rows[0].0, reach(outlines).height);
        }
        if cost < self.best {
            self.best = cost;
            let is_sound = |placed: Placed| {
                let mut defects = instance.problem.defects(placed.stock.into());
                !defects.any(|defect| defect.overlaps(placed.outline(instance.items)))
            };
            let is_at_hand = |&(stock, left): &(u16, u32)| {
                let row = usize::from(stock);
                instance.all_stock[row] - left <= instance.available[row]
            };
            if instance.has_free_cuts()
                && plan.clone().all(is_sound)
                && self.rows.iter().all(is_at_hand)
            {
                solution.offer(instance, plan, 0);
            }
        }
    }
}

/// A sheet, or as much roll as costs less than `best`.
fn sheet_within(best: Value, stock: u16, instance: &Instance) -> Size {
    match instance.objective() {
        Objective::Strip => instance.roll_within(stock, best - 1),
        _ => instance.sheet_size(stock),
    }
}
