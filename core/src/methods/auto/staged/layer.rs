//! The nodes that have placed the same number of copies, or one shard of them.

use bytemuck::{Pod, Zeroable};

use super::copies::NONE;
use super::front::Front;
use super::history::ROOT;
use crate::model::Area;
use crate::support::Arena;

/// A plan under way.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    pub front: Front,
    /// The padded area of the required copies that are placed.
    pub required: Area,
    /// Of its sheets, the open one whole. In a knapsack, the negated value of its copies.
    pub cost: f64,
    /// Its rank, without the open sheet.
    pub base: f32,
    /// Of the copies that it has placed and the counted sheets that it has taken.
    pub hash: u32,
    pub link: u32,
    /// Of the open sheet; [`NONE`] before the first.
    pub view: u16,
    pub material: u16,
}

impl Node {
    pub fn root() -> Self {
        Self {
            link: ROOT,
            view: NONE,
            ..Self::zeroed()
        }
    }
}

/// The words of a node's state: a bit for each [ready](super::copies) copy, then 16 for each counter
/// of [sheets taken](super::stock).
#[derive(Clone, Copy)]
pub(super) struct StateShape {
    pub ready_words: usize,
    pub words: usize,
}

impl StateShape {
    pub fn new(copies: usize, counters: usize) -> Self {
        let ready_words = copies.div_ceil(64).max(1);
        Self {
            ready_words,
            words: ready_words + counters.div_ceil(4),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct State<'a> {
    pub ready: &'a [u64],
    pub taken: &'a [u16],
}

#[repr(align(128))]
pub(super) struct Layer<'m> {
    nodes: &'m mut [Node],
    states: &'m mut [u64],
    shape: StateShape,
    length: usize,
}

impl<'m> Layer<'m> {
    pub fn new(capacity: usize, shape: StateShape, arena: &mut Arena<'m>) -> Self {
        arena.fence();
        Self {
            nodes: arena.unwritten(capacity),
            states: arena.unwritten(capacity * shape.words),
            shape,
            length: 0,
        }
    }

    /// The best is first.
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes[..self.length]
    }

    pub fn nodes_mut(&mut self) -> &mut [Node] {
        &mut self.nodes[..self.length]
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    #[inline]
    pub fn words(&self, node: usize) -> &[u64] {
        &self.states[node * self.shape.words..][..self.shape.words]
    }

    #[inline]
    pub fn state(&self, node: usize) -> State<'_> {
        let (ready, taken) = self.words(node).split_at(self.shape.ready_words);
        State {
            ready,
            taken: bytemuck::cast_slice(taken),
        }
    }

    /// Adds a node with a copy of a state, or else with all of it 0, for the caller to change.
    #[inline]
    pub fn push(&mut self, node: Node, words: Option<&[u64]>) -> (&mut [u64], &mut [u16]) {
        self.nodes[self.length] = node;
        let state = &mut self.states[self.length * self.shape.words..][..self.shape.words];
        self.length += 1;
        match words {
            Some(words) => state.copy_from_slice(words),
            None => state.fill(0),
        }
        let (ready, taken) = state.split_at_mut(self.shape.ready_words);
        (ready, bytemuck::cast_slice_mut(taken))
    }
}
