//! One run of the beam search, in steps.
//!
//! Each layer is split into shards. The shards expand a layer side by side, each into its own
//! shortlists, and then each admits the candidates whose hash is its own. So no two threads write to
//! one place, and the result does not depend on them.

use heapless::Vec;

use super::admission::{Admission, Merit, Sources};
use super::filling::Targets;
use super::history::{History, ROOT};
use super::instance::Instance;
use super::layer::{Layer, Node, StateShape};
use super::shortlist::Shortlist;
use super::work;
use super::worker::Worker;
use crate::support::{Arena, OneThread, Workers, for_each};

/// A shard is worth a thread from this many nodes on.
const LEAST_SHARD_WIDTH: usize = 64;
/// The history has room for this many links for each unit of width.
const LINKS_FOR_WIDTH: usize = 14;
/// A node's least cost is found in single precision.
const ROUNDING: f64 = 1.0 + 1e-6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Expanding,
    Gathering,
    Admitting,
    Over,
}

pub(super) struct Beam<'m, const MOST_SHARDS: usize> {
    /// The layer of `placed` copies is at `placed % 3`, and its shortlists at `placed % 2`.
    layers: [Vec<Layer<'m>, MOST_SHARDS>; 3],
    lists: [Vec<Shortlist<'m>, MOST_SHARDS>; 2],
    workers: Vec<Worker<'m>, MOST_SHARDS>,
    admissions: Vec<Admission<'m>, MOST_SHARDS>,
    pub history: History<'m>,
    /// The most candidates that a shard keeps.
    most_kept: usize,
    /// The shards that this run uses.
    shards: usize,
    /// The candidates that are kept of the coming layers. It may change during a run.
    pub width: usize,
    /// The copies that the nodes being expanded have placed.
    pub placed: usize,
    phase: Phase,
    /// The links that each shard has for the layer being admitted.
    room: usize,
    /// The history's length when it was last compacted.
    live_links: usize,
    /// The best plan of this run, and its link.
    pub best: Option<(Merit, u32)>,
    /// Whether only a plan with every copy is of use, and the most that it may cost.
    needs_all: bool,
    most_cost: f64,
    /// How many the latest layer was made from.
    pub candidates: usize,
    /// Whether a wider run would have seen more.
    pub has_dropped: bool,
}

/// A shard's hashes may be more than their share, so it has room for half as many again.
fn nodes_for(kept: usize, shards: usize) -> usize {
    if shards == 1 { kept } else { kept + kept / 2 }
}

impl<'m, const MOST_SHARDS: usize> Beam<'m, MOST_SHARDS> {
    pub fn new(
        copies: usize,
        shape: StateShape,
        width: usize,
        shards: usize,
        arena: &mut Arena<'m>,
    ) -> Self {
        let shards = shards.min(width / LEAST_SHARD_WIDTH).clamp(1, MOST_SHARDS);
        // A narrow run uses fewer shards, each less than twice the least width.
        let most_kept = (width / shards).max(width.min(2 * LEAST_SHARD_WIDTH));
        let nodes = nodes_for(most_kept, shards);
        let mut beam = Self {
            layers: Default::default(),
            lists: Default::default(),
            workers: Vec::new(),
            admissions: Vec::new(),
            history: History::new(LINKS_FOR_WIDTH * width + 4 * copies, arena),
            most_kept,
            shards: 1,
            width: 1,
            placed: 0,
            phase: Phase::Over,
            room: 0,
            live_links: 0,
            best: None,
            needs_all: false,
            most_cost: f64::INFINITY,
            candidates: 0,
            has_dropped: false,
        };
        for _ in 0..shards {
            for layers in &mut beam.layers {
                _ = layers.push(Layer::new(nodes, shape, arena));
            }
            for lists in &mut beam.lists {
                _ = lists.push(Shortlist::new(most_kept, arena));
            }
            _ = beam.workers.push(Worker::new(copies, arena));
            _ = beam.admissions.push(Admission::new(nodes, arena));
        }
        beam
    }

    pub fn most_width(&self) -> usize {
        self.most_kept * self.workers.len()
    }

    pub fn shards(&self) -> usize {
        self.shards
    }

    pub fn expanded(&self) -> u64 {
        self.workers.iter().map(|it| it.expanded).sum()
    }

    pub fn is_over(&self) -> bool {
        self.phase == Phase::Over
    }

    fn kept(&self) -> usize {
        (self.width / self.shards).clamp(1, self.most_kept)
    }

    pub fn start(&mut self, instance: &Instance, width: usize, needs_all: bool, most_cost: f64) {
        (self.needs_all, self.most_cost) = (needs_all, most_cost);
        self.shards = (width / LEAST_SHARD_WIDTH).clamp(1, self.workers.len());
        (self.width, self.placed, self.has_dropped) = (width, 0, false);
        (self.history.length, self.live_links, self.best) = (0, 0, None);
        self.layers
            .iter_mut()
            .flatten()
            .for_each(|it| it.truncate(0));
        let (ready, _) = self.layers[0][0].push(Node::root(), None);
        instance.copies.mark_first(ready);
        self.restart_layer();
        if instance.copies.all.is_empty() {
            self.phase = Phase::Over;
        }
    }

    /// Goes on from just the best nodes of the latest whole layer, to end as soon as it can.
    pub fn narrow(&mut self) {
        if self.phase != Phase::Over {
            self.layers[self.placed % 3]
                .iter_mut()
                .for_each(|it| it.truncate(1));
            (self.width, self.has_dropped) = (1, true);
            self.restart_layer();
        }
    }

    fn restart_layer(&mut self) {
        let kept = self.kept();
        self.lists
            .iter_mut()
            .flatten()
            .for_each(|it| it.reset(kept));
        self.begin_expanding();
    }

    fn begin_expanding(&mut self) {
        self.workers.iter_mut().for_each(Worker::begin_layer);
        self.phase = Phase::Expanding;
    }

    /// Has each shard do about `quota` work, or less if the phase ends. Returns the most that one did.
    pub fn advance(
        &mut self,
        instance: &Instance<'m>,
        quota: usize,
        workers: &dyn Workers,
    ) -> usize {
        let workers = if self.kept() < LEAST_SHARD_WIDTH / 2 {
            &OneThread
        } else {
            workers
        };
        match self.phase {
            Phase::Expanding => self.expand(instance, quota, workers),
            Phase::Gathering | Phase::Admitting => self.admit(instance, quota, workers),
            Phase::Over => 0,
        }
    }

    fn expand(&mut self, instance: &Instance<'m>, quota: usize, threads: &dyn Workers) -> usize {
        let (shards, copies_left) = (self.shards, instance.copies.all.len() - self.placed);
        let layers = &self.layers[self.placed % 3][..shards];
        let [even, odd] = &mut self.lists;
        let (near, far) = if self.placed.is_multiple_of(2) {
            (odd, even)
        } else {
            (even, odd)
        };
        let lists = near.iter_mut().zip(far.iter_mut());
        let workers = &mut self.workers[..shards];
        let mut tasks: Vec<_, MOST_SHARDS> = workers.iter_mut().zip(lists).enumerate().collect();
        for_each(threads, &mut tasks, &|(shard, (worker, (near, far)))| {
            let targets = Targets {
                lists: [near, far],
                copies_left,
                work: 0,
            };
            worker.expand(instance, (layers, *shard), targets, quota);
        });
        drop(tasks);
        if workers.iter().all(|it| it.is_done) {
            self.phase = Phase::Gathering;
        }
        work::join_shards(shards) + workers.iter().map(|it| it.work).max().unwrap_or(0)
    }

    fn admit(&mut self, instance: &Instance, quota: usize, workers: &dyn Workers) -> usize {
        let is_first = core::mem::replace(&mut self.phase, Phase::Admitting) == Phase::Gathering;
        let reserving = if is_first { self.reserve_links() } else { 0 };
        let (shards, room, next) = (self.shards, self.room, self.placed + 1);
        let Ok([layers, last, before_last]) = self
            .layers
            .get_disjoint_mut([0, 2, 1].map(|it| (next + it) % 3))
        else {
            unreachable!("three remainders of 3 differ");
        };

        let sources = Sources {
            instance,
            lists: &self.lists[next % 2][..shards],
            parents: [last, before_last],
            are_plans: !self.needs_all || next == instance.copies.all.len(),
            most_cost: self.most_cost * ROUNDING,
        };
        let first_link = self.history.length - shards * room;
        let links = self.history.links[first_link..].chunks_mut(room);
        let admissions = &mut self.admissions[..shards];
        let mut tasks: Vec<_, MOST_SHARDS> = admissions
            .iter_mut()
            .zip(layers)
            .zip(links)
            .enumerate()
            .collect();
        for_each(workers, &mut tasks, &|(
            shard,
            ((admission, layer), links),
        )| {
            (admission.work, admission.best.0) = (0, Merit::WORST);
            if is_first {
                layer.truncate(0);
                admission.gather(sources.lists, *shard, room);
            }
            admission.admit(&sources, layer, (links, first_link + *shard * room), quota);
        });
        drop(tasks);
        for admission in admissions.iter_mut() {
            self.has_dropped |= core::mem::take(&mut admission.has_dropped);
            if admission.best.0 < self.best.map_or(Merit::WORST, |it| it.0) {
                self.best = Some(admission.best);
            }
        }
        let work = admissions.iter().map(|it| it.work).max().unwrap_or(0);
        if admissions.iter().all(Admission::is_done) {
            self.end_layer(instance);
        }
        reserving + work::join_shards(shards) + work
    }

    /// Sets aside each shard's links for the next layer, and returns the work that this took.
    fn reserve_links(&mut self) -> usize {
        let (shards, lists) = (self.shards, &self.lists[(self.placed + 1) % 2]);
        let candidates: usize = lists[..shards].iter().map(|it| it.entries().len()).sum();
        self.candidates = candidates;
        let fair = nodes_for(
            candidates
                .div_ceil(shards)
                .max(self.kept())
                .min(self.most_kept),
            shards,
        );
        let wanted = fair.min(candidates).max(1);
        let (capacity, mut work) = (self.history.links.len(), 0);
        // Compacting as soon as it is cheap keeps the history in the cache.
        let usual = 3 * self.live_links + 6 * shards * wanted;
        if self.history.length + shards * wanted > capacity.min(usual) {
            self.compact();
            work = work::compact_history(self.live_links);
        }
        // The layers get narrower while the history is nearly full, which frees it.
        self.room = wanted.min((capacity - self.history.length) / (2 * shards));
        if self.room == 0 {
            (self.history.length, self.room, self.best) = (0, 1, None);
            self.lists.iter_mut().flatten().for_each(|it| it.reset(1));
        }
        self.history.length += shards * self.room;
        work
    }

    /// Keeps the paths to the nodes whose candidates are still to be admitted.
    fn compact(&mut self) {
        let unused = (self.placed + 1) % 3;
        self.layers[unused].iter_mut().for_each(|it| it.truncate(0));
        let nodes = self.layers.iter().flatten().flat_map(Layer::nodes);
        let best = self.best.map_or(ROOT, |it| it.1);
        self.history
            .compact(nodes.map(|node| node.link).chain([best]));
        for node in self.layers.iter_mut().flatten().flat_map(Layer::nodes_mut) {
            node.link = self.history.renumber(node.link);
        }
        self.best = (self.best).map(|(merit, link)| (merit, self.history.renumber(link)));
        self.live_links = self.history.length;
    }

    fn end_layer(&mut self, instance: &Instance) {
        self.placed += 1;
        let (kept, shards) = (self.kept(), self.shards);
        for list in &mut self.lists[self.placed % 2][..shards] {
            self.has_dropped |= list.has_dropped();
            list.reset(kept);
        }
        let has_nodes = self.layers[self.placed % 3]
            .iter()
            .any(|it| !it.nodes().is_empty());
        let has_pairs = self.lists[(self.placed + 1) % 2]
            .iter()
            .any(|it| it.entries().len() > 0);
        if self.placed < instance.copies.all.len() && (has_nodes || has_pairs) {
            self.begin_expanding();
        } else {
            self.phase = Phase::Over;
        }
    }
}
