//! Turns shortlisted candidates into the nodes of a layer, the best first, and drops each whose front
//! lies wholly past that of a better node with the same copies placed.
//!
//! That rule is a heuristic: the front behind may have less room to grow.

use super::copies::NONE;
use super::history::Link;
use super::instance::Instance;
use super::layer::{Layer, Node};
use super::shortlist::{Candidate, Shortlist};
use super::work;
use crate::model::Area;
use crate::support::Arena;

/// A node or a candidate is named by its shard times 2²⁴ plus its index.
pub(super) const SHARD_SHIFT: u32 = 24;
const END: u32 = u32::MAX;
const BATCH: usize = 32;
/// A candidate is compared with no more nodes than this.
const MOST_COMPARED: usize = 256;

/// How good a node is as a plan. Less is better, field by field.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Merit {
    pub shortfall: Area,
    pub cost: f64,
    /// The area that it uses, less the part of it that stays whole.
    area: f32,
}

impl Merit {
    pub const WORST: Self = Self {
        shortfall: Area::MAX,
        cost: 0.0,
        area: 0.0,
    };
}

/// What a layer is made from.
pub(super) struct Sources<'a, 'm> {
    pub instance: &'a Instance<'m>,
    pub lists: &'a [Shortlist<'m>],
    /// The layers of one and of two copies fewer.
    pub parents: [&'a [Layer<'m>]; 2],
    /// Whether each node is to be weighed as a plan.
    pub are_plans: bool,
    /// A node that must cost more than this is dropped.
    pub most_cost: f64,
}

impl Sources<'_, '_> {
    #[inline]
    fn parent_of(&self, candidate: &Candidate) -> (&Layer<'_>, usize) {
        let (shard, index) = split(candidate.parent);
        let is_pair = (candidate.slot.lower != NONE) & (candidate.slot.upper != NONE);
        (&self.parents[usize::from(is_pair)][shard], index)
    }
}

/// One shard's buffers.
#[repr(align(128))]
pub(super) struct Admission<'m> {
    /// A rank's sortable bits times 2³², plus the name of its candidate.
    queue: &'m mut [u64],
    queued: usize,
    done: usize,
    /// The latest node of each hash, and the one before each node.
    table: &'m mut [u32],
    before: &'m mut [u32],
    /// Whether it has dropped a candidate for lack of room.
    pub has_dropped: bool,
    /// The best plan that it has seen, and its link.
    pub best: (Merit, u32),
    pub work: usize,
}

impl<'m> Admission<'m> {
    pub fn new(nodes: usize, arena: &mut Arena<'m>) -> Self {
        arena.fence();
        Self {
            queue: arena.unwritten(2 * nodes),
            queued: 0,
            done: 0,
            table: arena.unwritten((2 * nodes).next_power_of_two()),
            before: arena.unwritten(nodes),
            has_dropped: false,
            best: (Merit::WORST, 0),
            work: 0,
        }
    }

    /// Queues the best candidates whose hash belongs to this shard, up to `room`.
    pub fn gather(&mut self, lists: &[Shortlist], shard: usize, room: usize) {
        (self.queued, self.done) = (0, 0);
        for (source, list) in (0..).zip(lists) {
            for (rank, index) in list.entries() {
                let owner = (u64::from(list.hashes[index]) * lists.len() as u64) >> 32;
                self.queue[self.queued] =
                    u64::from(rank) << 32 | source << SHARD_SHIFT | index as u64;
                self.queued += usize::from(owner == shard as u64);
                if self.queued == 2 * room {
                    self.queue[..self.queued].select_nth_unstable(room);
                    (self.queued, self.has_dropped) = (room, true);
                }
            }
            self.work += work::gather_candidates(list.entries().len());
        }
        self.queue[..self.queued].sort_unstable();
        self.has_dropped |= self.queued > room;
        self.queued = self.queued.min(room);
        let slots = self.slots();
        self.table[..slots].fill(END);
    }

    fn slots(&self) -> usize {
        (2 * self.queued).next_power_of_two()
    }

    /// Reads what the next candidates need. These loops have no branch to guess wrong, so the
    /// processor waits for many cache lines at once.
    fn fetch_batch(&self, sources: &Sources) {
        let batch = &self.queue[self.done..self.queued.min(self.done + BATCH)];
        let names = batch.iter().map(|&entry| split(entry as u32));
        let mut sum = 0;
        for (source, index) in names.clone() {
            let (list, candidate) = (
                &sources.lists[source],
                &sources.lists[source].candidates[index],
            );
            sum ^= list.hashes[index] ^ candidate.parent ^ candidate.front.strip_start as u32;
        }
        for (source, index) in names {
            let list = &sources.lists[source];
            let (parents, parent) = sources.parent_of(&list.candidates[index]);
            sum ^= parents.nodes()[parent].link ^ parents.words(parent)[0] as u32;
            sum ^= self.table[list.hashes[index] as usize & (self.slots() - 1)];
        }
        core::hint::black_box(sum);
    }

    pub fn is_done(&self) -> bool {
        self.done == self.queued
    }

    /// Goes on until it has done so much work. `links` is this shard's part of the history, whose
    /// first index is `first_link`.
    pub fn admit(
        &mut self,
        sources: &Sources,
        layer: &mut Layer,
        (links, first_link): (&mut [Link], usize),
        quota: usize,
    ) {
        let Instance { copies, stock, .. } = sources.instance;
        let mask = self.slots() - 1;
        while !self.is_done() && self.work < quota {
            if self.done.is_multiple_of(BATCH) {
                self.fetch_batch(sources);
            }
            let (source, index) = split(self.queue[self.done] as u32);
            self.done += 1;
            let (candidate, hash) = (
                &sources.lists[source].candidates[index],
                sources.lists[source].hashes[index],
            );
            let (Candidate { front, slot, .. }, latest) =
                (candidate, self.table[hash as usize & mask]);
            let (mut other, mut compared) = (latest, 0);
            let is_dominated = loop {
                let Some(node) = layer
                    .nodes()
                    .get(other as usize)
                    .filter(|_| compared < MOST_COMPARED)
                else {
                    break false;
                };
                if (node.hash == hash) & (node.view == slot.view) & node.front.is_behind(front) {
                    break true;
                }
                (other, compared) = (self.before[other as usize], compared + 1);
            };
            self.work += work::compare_fronts(compared);
            if is_dominated {
                continue;
            }

            let (parents, parent) = sources.parent_of(candidate);
            let mut node = child(sources.instance, parents, parent, candidate, hash);
            if least_cost(sources.instance, &node) > sources.most_cost {
                continue;
            }
            let count = layer.nodes().len();
            links[count] = Link::new(node.link, *slot, front);
            node.link = (first_link + count) as u32;
            (self.before[count], self.table[hash as usize & mask]) = (latest, count as u32);
            let (ready, taken) = layer.push(node, Some(parents.words(parent)));
            slot.copies().for_each(|copy| copies.take(copy, ready));
            if slot.opens_sheet == 1
                && let Some(counter) = stock.counter(slot.view)
            {
                taken[counter] += 1;
            }
            self.work += work::admit_node(parents.words(parent).len());
            if sources.are_plans {
                let merit = merit(sources.instance, &node);
                if merit < self.best.0 {
                    self.best = (merit, node.link);
                }
            }
        }
    }
}

#[inline]
fn split(name: u32) -> (usize, usize) {
    (
        (name >> SHARD_SHIFT) as usize,
        (name % (1 << SHARD_SHIFT)) as usize,
    )
}

/// It still has its parent's link.
#[inline]
fn child(
    instance: &Instance,
    parents: &Layer,
    parent: usize,
    candidate: &Candidate,
    hash: u32,
) -> Node {
    let Instance {
        copies,
        stock,
        problem,
        ..
    } = instance;
    let (
        &Candidate {
            front, slot, base, ..
        },
        parent_node,
    ) = (candidate, &parents.nodes()[parent]);
    let mut node = Node {
        front,
        base,
        hash,
        view: slot.view,
        ..*parent_node
    };
    for copy in slot.copies().map(|copy| &copies.all[copy]) {
        node.required += copy.area * Area::from(copy.is_required);
        node.material = copy.material;
        if instance.is_knapsack() {
            node.cost -= copy.value as f64;
        }
    }
    if slot.opens_sheet == 1 && !instance.is_knapsack() {
        node.cost += stock.views[usize::from(slot.view)].cost;
        let is_finished = || {
            copies
                .ready(parent_node.material, parents.state(parent).ready)
                .next()
                .is_none()
        };
        if problem.job.pile && parent_node.view != NONE && is_finished() {
            node.cost -= unused_cost(instance, parent_node);
        }
    }
    node
}

fn unused_cost(instance: &Instance, node: &Node) -> f64 {
    let stock = &instance.stock;
    stock.views[usize::from(node.view)].cost
        * stock.unused_share(node.view, node.front.strip_end, node.front.row_end)
}

/// Of a complete plan of bins that starts so.
#[inline]
fn least_cost(instance: &Instance, node: &Node) -> f64 {
    let view = &instance.stock.views[usize::from(node.view)];
    let free = view.size.rough_area() - node.front.area(view.size.height as f32);
    let left = (instance.required - node.required) as f32;
    let more = if left < free && instance.problem.job.pile {
        (left - free) * view.rate
    } else {
        (left - free).max(0.0) * instance.stock.least_rate
    };
    node.cost + f64::from(more)
}

fn merit(instance: &Instance, node: &Node) -> Merit {
    let is_shared = instance.problem.job.pile && !instance.is_knapsack();
    let (stock, front) = (&instance.stock, &node.front);
    let area = stock.views[usize::from(node.view)].size.rough_area();
    Merit {
        shortfall: instance.required - node.required,
        cost: node.cost
            - if is_shared {
                unused_cost(instance, node)
            } else {
                0.0
            },
        area: area * (1.0 - stock.unused_share(node.view, front.strip_end, front.row_end) as f32),
    }
}
