//! One shard's share of expanding a layer.

use super::admission::SHARD_SHIFT;
use super::expansion::{Expander, Targets};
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
    pub expander: Expander<'m>,
    samples: [Shortlist<'m>; 2],
    /// The index of the next node, in whichever shard of the layer.
    next: usize,
    pub is_done: bool,
    pub expanded: u64,
}

impl<'m> Worker<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            expander: Expander::new(copies, arena),
            samples: [(); 2].map(|()| Shortlist::new(2 * SAMPLE_KEPT, arena)),
            next: 0,
            is_done: false,
            expanded: 0,
        }
    }

    pub fn begin_layer(&mut self) {
        (self.next, self.is_done) = (0, false);
    }

    /// Goes on until it has done so much work. It takes blocks from all the layer's shards in turn,
    /// so that each worker meets nodes of the same quality.
    pub fn expand(
        &mut self,
        instance: &Instance,
        (layers, shard): (&[Layer], usize),
        targets: &mut Targets<'_, 'm>,
        quota: usize,
    ) {
        let longest = layers.iter().map(|it| it.nodes().len()).max().unwrap_or(0);
        let expand = |expander: &mut Expander, index: usize, targets: &mut Targets| {
            let source = (index / BLOCK + shard) % layers.len();
            let (layer, name) = (&layers[source], (source << SHARD_SHIFT | index) as u32);
            let node = layer.nodes().get(index);
            node.inspect(|node| expander.expand(instance, node, layer.state(index), name, targets))
                .is_some()
        };
        self.expander.work = 0;
        let interval = targets.lists[0].keep() / SAMPLE_KEPT;
        if self.next == 0 && interval >= LEAST_INTERVAL && longest >= interval * SAMPLE_KEPT / 4 {
            let keep = (SAMPLE_MARGIN * (targets.lists[0].keep() / interval) as f32) as usize;
            let [near, far] = &mut self.samples;

            near.sample(targets.lists[0], interval, keep);
            far.reset(1);
            let mut sample = Targets {
                lists: [near, far],
                ..*targets
            };
            for index in (interval / 2..longest).step_by(interval) {
                expand(&mut self.expander, index, &mut sample);
            }
            sample.lists[0].trim();
            targets.lists[0].threshold = targets.lists[0].threshold.min(sample.lists[0].threshold);
        }
        while self.next < longest {
            self.expanded += u64::from(expand(&mut self.expander, self.next, targets));
            self.next += 1;
            if self.expander.work >= quota {
                break;
            }
        }
        if self.next == longest && !core::mem::replace(&mut self.is_done, true) {
            targets.lists[0].trim();
        }
    }
}
