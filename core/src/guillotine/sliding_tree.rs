//! A guillotine layout that is being changed, as a tree of sizes without positions. Its pieces
//! slide together, so that their slack adds up.
//!
//! A node's children lie side by side along its axis, the tallest across it first. There is a gap
//! beside every node, and one over each run of shortest children:
//!
//! ```text
//! +---+ - - - - - - - - - +
//! |   |  over b and c     :
//! | a +-----+             :
//! |   |  b  +----+ - - - -+
//! |   |     | c  | beside :
//! +---+-----+----+ - - - -+
//! ```

use bytemuck::{CheckedBitPattern, NoUninit, Pod, Zeroable};

use super::geometry::{facing, first_band};
use super::rules::CutRules;
use crate::model::{Direction, Laid, Length, Rectangle, Size};
use crate::support::{Arena, List, Sort};

pub(super) const NONE: u16 = u16::MAX;
/// A node's counts of stages saturate, and one that has must not pass for being within a limit.
const MOST_STAGES: u32 = 250;

/// Lengths along x and y.
pub(super) type Extent = [Length; 2];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Node {
    pub extent: Extent,
    /// What a traversal passes down: a range of copies, room to grow, or a position.
    inherited: Extent,
    parent: u16,
    pub child: u16,
    pub sibling: u16,
    /// A leaf's index among the sheet's copies.
    copy: u16,
    pub axis: u8,
    /// The stages of cuts within it. This and `stage` saturate.
    stages: u8,
    /// The stage of its own cuts.
    stage: u8,
    padding: u8,
}

/// A place where an item could go.
#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(crate) struct Gap {
    pub room: Size,
    /// The extent of what the item would lie against.
    neighbour: Size,
    node: u16,
    /// Whether the item would lie above that, and not to its right.
    is_above: bool,
    /// Whether that is the node and all its later siblings.
    is_over_run: bool,
}

impl Gap {
    /// The area that an item would fence in, between itself and its neighbour.
    #[inline]
    pub fn mismatch(&self, size: Size) -> f32 {
        let size = size.transposed_if(self.is_above);
        let other = self.neighbour.transposed_if(self.is_above);
        let width = if size.height < other.height {
            size.width
        } else {
            other.width
        };
        width as f32 * (size.height - other.height).abs() as f32
    }
}

pub(crate) struct SlidingTree<'m> {
    pub gaps: List<'m, Gap>,
    nodes: List<'m, Node>,
    /// It has at most one child, so that there is a gap on both sides of the whole layout.
    pub(super) root: u16,
    queue: List<'m, u16>,
}

impl<'m> SlidingTree<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            gaps: arena.list(copies + 4),
            nodes: arena.list(2 * copies + 1),
            root: 0,
            queue: arena.list(2 * copies + 1),
        }
    }

    /// Finds the cuts that part the copies, within the stage limit if either axis allows it.
    pub fn load(&mut self, copies: &mut [Laid], axis: u8, rules: CutRules) -> bool {
        [axis, 1 - axis].into_iter().any(|axis| {
            self.divide(copies, axis)
                && rules.allows(
                    (u16::from(self.node(self.root).stages) + self.root_stage(rules))
                        .saturating_sub(1),
                )
        })
    }

    /// The root makes no cut. It takes a stage only if its child's cuts cross the first cut.
    fn root_stage(&self, rules: CutRules) -> u16 {
        rules.skipped_stages(Direction::across(self.node(self.root).axis.into()).crossed())
    }

    fn divide(&mut self, copies: &mut [Laid], axis: u8) -> bool {
        self.nodes.clear();
        self.root = self.add_node(axis);
        self.nodes[0].inherited = [0, copies.len() as Length];
        let mut index = 0;
        while let Some(&node) = self.nodes.get(index) {
            let Node { axis, copy, .. } = node;
            let [start, end] = node.inherited.map(|bound| bound as usize);
            let seen = |laid: &Laid| facing(Direction::across(axis.into()), laid.outline);
            let mut first = if copy == NONE { start } else { end };
            copies[first..end].order_by_key(|laid| seen(laid).bottom);
            while first < end {
                let last = first + first_band(copies[first..end].iter().map(seen)).0;
                if index > 0 && (first, last) == (start, end) {
                    return false;
                }
                let child = match last - first {
                    1 => self.add_leaf(1 - axis, first, copies[first].outline.size()),
                    _ => self.add_node(1 - axis),
                };
                let child = self.node_mut(child);
                (child.parent, child.inherited) = (index as u16, [first as Length, last as Length]);
                first = last;
            }
            index += 1;
        }
        for node in (1..self.nodes.len() as u16).rev() {
            self.measure(node);
            self.attach(self.node(node).parent, node);
        }
        self.measure(self.root);
        self.keep_root_single();
        true
    }

    /// Lists the gaps that `smallest` would fit.
    pub fn find_gaps(&mut self, sheet: Size, smallest: Size, rules: CutRules) {
        self.gaps.clear();
        let stage = self.root_stage(rules) as u8;
        let root = self.node_mut(self.root);
        (root.inherited, root.stage) = ([sheet.width, sheet.height], stage);
        self.queue.assign(&[self.root]);

        let rules = rules.capped(MOST_STAGES);
        while let Some(index) = self.queue.pop() {
            let node = *self.node(index);
            let (along, across) = (usize::from(node.axis), usize::from(1 - node.axis));
            let [stage, stages] = [node.stage, node.stages].map(u16::from);
            let mut offer = |node, room: Extent, neighbour: Extent, axis: usize, is_over_run| {
                let [mut room, neighbour] = [room, neighbour].map(|[x, y]| Size::new(x, y));
                match axis {
                    0 => room.width -= neighbour.width,
                    _ => room.height -= neighbour.height,
                }
                if smallest.fits_in(room) {
                    self.gaps.try_push(Gap {
                        room,
                        neighbour,
                        node,
                        is_above: axis == 1,
                        is_over_run,
                    });
                }
            };
            // A copy beside the root puts a new stage around the whole layout.
            let needed = if index == self.root {
                rules.skipped_stages(Direction::across(along)) + stages
            } else {
                stage
            };
            if rules.allows(needed) {
                offer(index, node.inherited, node.extent, along, false);
            }
            let slack = node.inherited[along] - node.extent[along];
            let (mut next, mut run) = (node.child, node.extent);
            while let Some(child) = self.nodes.get_mut(usize::from(next)) {
                child.inherited = node.inherited;
                child.stage = node.stage.saturating_add(1);
                if child.extent[across] < run[across]
                    && child.sibling != NONE
                    && rules.allows(stage + stages + 1)
                {
                    run[across] = child.extent[across];
                    child.inherited[along] = run[along] + slack;
                    offer(next, child.inherited, run, across, true);
                }
                child.inherited[along] = child.extent[along] + slack;
                run[along] -= child.extent[along];
                self.queue.push(next);
                next = child.sibling;
            }
        }
    }

    /// Puts the sheet's copy of this index in a gap. The gaps must then be found again.
    pub fn insert(&mut self, gap: Gap, copy: usize, size: Size) {
        let old = *self.node(gap.node);
        let mut host = gap.node;
        if gap.is_over_run {
            self.detach(gap.node, true);
            let run = self.add_node(1 - old.axis);
            self.node_mut(run).child = gap.node;
            let mut next = gap.node;
            while let Some(member) = self.nodes.get_mut(usize::from(next)) {
                (member.parent, next) = (run, member.sibling);
            }
            self.measure(run);
            host = self.add_node(old.axis);
            self.attach(host, run);
            self.attach(old.parent, host);
        } else if old.copy != NONE {
            let [width, height] = old.extent;
            let moved = self.add_leaf(1 - old.axis, old.copy.into(), Size::new(width, height));
            self.node_mut(host).copy = NONE;
            self.attach(host, moved);
        }
        let leaf = self.add_leaf(1 - self.node(host).axis, copy, size);
        self.attach(host, leaf);
        self.measure(host);
        while host != self.root {
            let parent = self.node(host).parent;
            self.detach(host, false);
            self.attach(parent, host);
            self.measure(parent);
            host = parent;
        }
        self.keep_root_single();
    }

    /// Pushes every copy toward the origin, and writes down where it ends up.
    pub fn write_positions(&mut self, copies: &mut [Laid]) {
        self.push_toward(self.root, [0; 2], copies);
    }

    /// The same for the copies within one node, whose corner is to be here.
    pub(super) fn push_toward(&mut self, node: u16, corner: Extent, copies: &mut [Laid]) {
        self.node_mut(node).inherited = corner;
        self.queue.assign(&[node]);
        while let Some(index) = self.queue.pop() {
            let node = *self.node(index);
            let Node { extent, axis, .. } = node;
            let (mut origin, mut next) = (node.inherited, node.child);
            if let Some(laid) = copies.get_mut(usize::from(node.copy)) {
                laid.outline = Rectangle::new(origin[0], origin[1], extent[0], extent[1]);
            }
            while let Some(child) = self.nodes.get_mut(usize::from(next)) {
                child.inherited = origin;
                origin[usize::from(axis)] += child.extent[usize::from(axis)];
                self.queue.push(next);
                next = child.sibling;
            }
        }
    }

    /// The saw cuts that it takes: one after each node that stops short of its piece's end.
    pub fn cuts(&mut self, sheet: Size) -> i64 {
        self.node_mut(self.root).inherited = [sheet.width, sheet.height];
        self.queue.assign(&[self.root]);
        let mut cuts = 0;
        while let Some(index) = self.queue.pop() {
            let node = *self.node(index);
            let (piece, mut next, along) = (node.inherited, node.child, usize::from(node.axis));
            cuts += i64::from(next == NONE) - i64::from(node.extent[along] == piece[along]);
            while let Some(child) = self.nodes.get_mut(usize::from(next)) {
                child.inherited = piece;
                child.inherited[along] = child.extent[along];
                cuts += 1;
                self.queue.push(next);
                next = child.sibling;
            }
        }
        cuts
    }

    #[inline]
    pub(super) fn node(&self, index: u16) -> &Node {
        &self.nodes[usize::from(index)]
    }

    #[inline]
    fn node_mut(&mut self, index: u16) -> &mut Node {
        &mut self.nodes[usize::from(index)]
    }

    #[inline]
    fn add_node(&mut self, axis: u8) -> u16 {
        self.nodes.push(Node {
            parent: NONE,
            child: NONE,
            sibling: NONE,
            copy: NONE,
            axis,
            ..Node::zeroed()
        });
        self.nodes.len() as u16 - 1
    }

    #[inline]
    fn add_leaf(&mut self, axis: u8, copy: usize, size: Size) -> u16 {
        let index = self.add_node(axis);
        let leaf = self.node_mut(index);
        (leaf.copy, leaf.extent) = (copy as u16, [size.width, size.height]);
        index
    }

    /// Works out a node's extent and stages from its children.
    #[inline]
    fn measure(&mut self, index: u16) {
        let (mut next, axis) = (self.node(index).child, self.node(index).axis);
        if next == NONE {
            return;
        }
        let (mut extent, mut stages) = (self.node(next).extent, 0);
        extent[usize::from(axis)] = 0;
        while let Some(child) = self.nodes.get(usize::from(next)) {
            extent[usize::from(axis)] += child.extent[usize::from(axis)];
            (stages, next) = (stages.max(child.stages), child.sibling);
        }
        let node = self.node_mut(index);
        (node.extent, node.stages) = (extent, stages.saturating_add(1));
    }

    /// The link, among a parent's children, to the first for which `stop` holds.
    #[inline]
    fn link_to(&mut self, parent: u16, stop: impl Fn(u16, &Node) -> bool) -> &mut u16 {
        let (mut previous, mut next) = (NONE, self.node(parent).child);
        while next != NONE && !stop(next, self.node(next)) {
            (previous, next) = (next, self.node(next).sibling);
        }
        match previous {
            NONE => &mut self.node_mut(parent).child,
            _ => &mut self.node_mut(previous).sibling,
        }
    }

    #[inline]
    fn attach(&mut self, parent: u16, index: u16) {
        let across = usize::from(self.node(index).axis);
        let height = self.node(index).extent[across];
        let link = self.link_to(parent, |_, other| other.extent[across] <= height);
        let sibling = core::mem::replace(link, index);
        let node = self.node_mut(index);
        (node.parent, node.sibling) = (parent, sibling);
    }

    #[inline]
    fn detach(&mut self, index: u16, with_later_siblings: bool) {
        let Node {
            parent, sibling, ..
        } = *self.node(index);
        *self.link_to(parent, |other, _| other == index) =
            if with_later_siblings { NONE } else { sibling };
    }

    fn keep_root_single(&mut self) {
        let old = *self.node(self.root);
        if old.child != NONE && self.node(old.child).sibling != NONE {
            let root = self.add_node(1 - old.axis);
            self.attach(root, self.root);
            self.measure(root);
            self.root = root;
        }
    }
}
