//! One shard's share of expanding a layer.

use super::admission::SHARD_SHIFT;
use super::contents::Contents;
use super::expansion::Expansion;
use super::filling::Targets;
use super::instance::Instance;
use super::layer::Layer;
use super::shortlist::Shortlist;
use crate::support::Arena;

/// A shard expands this many neighbouring nodes, and leaves as many to each of the others.
const BLOCK: usize = 16;
/// A shortlist's threshold is first estimated from a sample, which keeps about this many candidates.
const SAMPLE_KEPT: usize = 96;
/// The sample keeps this much more than its share, so that the shortlist is seldom left short.
const SAMPLE_MARGIN: f32 = 1.15;
/// A larger sample costs more than it saves.
const LEAST_INTERVAL: usize = 6;

#[repr(align(128))]
pub(super) struct Worker<'m> {
    contents: Contents<'m>,
    samples: [Shortlist<'m>; 2],
    /// The index of the next node, in whichever shard of the layer.
    next: usize,
    pub is_done: bool,
    pub expanded: u64,
    /// Of its latest turn.
    pub work: usize,
}

impl<'m> Worker<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        arena.fence();
        Self {
            contents: Contents::new(copies, arena),
            samples: [(); 2].map(|()| Shortlist::new(2 * SAMPLE_KEPT, arena)),
            next: 0,
            is_done: false,
            expanded: 0,
            work: 0,
        }
    }

    pub fn begin_layer(&mut self) {
        (self.next, self.is_done) = (0, false);
    }

    /// Goes on until it has done so much work. It takes blocks from all the layer's shards in turn,
    /// so that each worker meets nodes of the same quality.
    pub fn expand(
        &mut self,
        instance: &Instance<'m>,
        (layers, shard): (&[Layer], usize),
        mut targets: Targets<'_, 'm>,
        quota: usize,
    ) {
        let longest = layers.iter().map(|it| it.nodes().len()).max().unwrap_or(0);
        let contents = &mut self.contents;
        let mut expand = |index: usize, targets: &mut Targets| {
            let source = (index / BLOCK + shard) % layers.len();
            let Some(node) = layers[source].nodes().get(index) else {
                return 0;
            };
            let (state, name) = (
                layers[source].state(index),
                (source << SHARD_SHIFT | index) as u32,
            );
            Expansion {
                instance,
                contents,
                node,
                state,
                name,
            }
            .run(targets);
            1
        };
        let interval = targets.lists[0].keep() / SAMPLE_KEPT;
        if self.next == 0 && interval >= LEAST_INTERVAL && longest >= interval * SAMPLE_KEPT / 4 {
            let keep = (SAMPLE_MARGIN * (targets.lists[0].keep() / interval) as f32) as usize;
            let [near, far] = &mut self.samples;
            near.sample(targets.lists[0], interval, keep);
            far.reset(1);
            let mut sample = Targets {
                lists: [near, far],
                ..targets
            };
            for index in (interval / 2..longest).step_by(interval) {
                expand(index, &mut sample);
            }
            sample.lists[0].trim();
            let threshold = &mut targets.lists[0].threshold;
            (*threshold, targets.work) = (threshold.min(sample.lists[0].threshold), sample.work);
        }
        while self.next < longest {
            self.expanded += expand(self.next, &mut targets);
            self.next += 1;
            if targets.work >= quota {
                break;
            }
        }
        if self.next == longest && !core::mem::replace(&mut self.is_done, true) {
            targets.lists[0].trim();
        }
        self.work = targets.work;
    }
}
