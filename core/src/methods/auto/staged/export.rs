//! From a path of moves to placements and cut trees.

use super::copies::NONE;
use super::history::Link;
use super::instance::Instance;
use crate::guillotine::Node;
use crate::model::{Job, Length, Placement, Rectangle, Value};
use crate::support::{Arena, List, Span};

/// A sheet, and for each slot a strip, a row and itself with waste on both sides of each, and the
/// four pieces of a widened slot.
const NODES_FOR_COPY: usize = 14;

pub(super) struct Export<'m> {
    pub path: List<'m, Link>,
    /// Padded.
    pub placements: List<'m, Placement>,
    pub trees: List<'m, Node>,
    /// The moves of the path that lie in each node of the open tree.
    moves: List<'m, Span>,
    /// Of each material: what its last sheet is not charged.
    rebates: &'m mut [Value],
}

impl<'m> Export<'m> {
    pub fn nodes(job: &Job) -> usize {
        NODES_FOR_COPY * job.copies()
    }

    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            path: List::new(arena.unwritten(job.copies())),
            placements: arena.list(job.copies()),
            trees: List::new(arena.unwritten(Self::nodes(job))),
            moves: List::new(arena.unwritten(Self::nodes(job))),
            rebates: arena.take(job.copies().min(job.parts.len())),
        }
    }

    /// Takes the links from the last to the first. Returns what a pile takes off the cost of its
    /// sheets, rounded down.
    pub fn load(&mut self, instance: &Instance, backwards: impl Iterator<Item = Link>) -> Value {
        self.path.refill(backwards);
        self.path.reverse();
        self.placements.clear();
        self.trees.clear();
        self.rebates.fill(0);
        let (mut start, mut sheet) = (0, 0);
        while start < self.path.len() {
            let later = self.path[start + 1..].iter();
            let end = start + 1 + later.take_while(|it| it.slot.opens_sheet == 0).count();
            self.place(instance, sheet, Span::new(start, end));
            self.divide(instance, sheet, Span::new(start, end));
            (start, sheet) = (end, sheet + 1);
        }
        if instance.problem.job.pile && !instance.is_knapsack() {
            self.rebates.iter().sum()
        } else {
            0
        }
    }

    fn place(&mut self, instance: &Instance, sheet: u32, moves: Span) {
        let Instance {
            copies,
            stock,
            problem,
            ..
        } = instance;
        let links = &self.path[moves.range()];
        let (last, mut material) = (links[links.len() - 1], 0);
        let view = last.slot.view;
        for row in links.chunk_by(|one, next| {
            (one.strip_start, one.row_start) == (next.strip_start, next.row_start)
        }) {
            let row_end = row[row.len() - 1].row_end;
            for link in row {
                for (index, is_upper) in [(link.slot.lower, false), (link.slot.upper, true)] {
                    let Some(way) = copies.ways.get(usize::from(index)) else {
                        continue;
                    };
                    let (copy, x) = (
                        &copies.all[usize::from(index / 2)],
                        link.slot_end - way.size.width,
                    );
                    let y = if is_upper {
                        row_end - way.size.height
                    } else {
                        link.row_start
                    };
                    let (x, y) = if view % 2 == 1 { (y, x) } else { (x, y) };
                    let placement = Placement::new(copy.part, x, y, index % 2 != view % 2);
                    self.placements.push(placement.on(sheet, view / 2));
                    material = copy.material;
                }
            }
        }
        let side = stock.views[usize::from(view)].side;
        let unused = side - stock.reach(view, last.strip_end, last.row_end);
        let cost = problem.job.stock[usize::from(view / 2)].cost;
        self.rebates[usize::from(material)] =
            (i128::from(cost) * i128::from(unused) / i128::from(side)) as Value;
    }

    /// Adds a sheet's tree, level by level.
    fn divide(&mut self, instance: &Instance, sheet: u32, moves: Span) {
        let Instance { stock, problem, .. } = instance;
        let view = self.path[moves.range().start].slot.view;
        let (row, is_transposed) = (usize::from(view / 2), view % 2 == 1);
        let trims = problem.job.trims_of(row);
        let area = Rectangle::at(trims.left, trims.bottom, problem.sheet_size(row));
        let root = self.trees.len();
        self.trees.push(Node::root(
            sheet,
            area,
            stock.limits.first_cut(is_transposed),
        ));
        self.moves.refill([moves]);
        let origin = area.transposed_if(is_transposed);

        let mut index = 0;
        while let Some(&moves) = self.moves.get(index) {
            let node = self.trees[root + index];
            let level = node.stage + u32::from(!stock.limits.has_strips);
            let seen = node.area.transposed_if(is_transposed);
            let (offset, mut done, end) = if level.is_multiple_of(2) {
                (origin.left, seen.left, seen.right)
            } else {
                (origin.bottom, seen.bottom, seen.top)
            };
            let mut next = moves.range().start;
            while next < moves.range().end {
                let links = &self.path[next..moves.range().end];
                let piece = piece(instance, level, links, [done - offset, end - offset]);
                let (low, high) = (piece.low + offset, piece.high + offset);
                let inner = Span::new(next, next + if piece.is_part { 0 } else { piece.links });
                let mut add = |low, high, is_waste, moves| {
                    self.trees
                        .push(node.child(index as u32, low, high, is_waste));
                    self.moves.push(moves);
                };
                if done < low {
                    add(done, low, true, Span::new(0, 0));
                }
                add(low, high, false, inner);
                (done, next) = (high, next + piece.links);
                if next == moves.range().end && done < end {
                    add(done, end, !piece.is_pair, Span::new(0, 0));
                }
            }
            index += 1;
        }
    }
}

/// A piece that holds a part, between two cuts.
struct Piece {
    low: Length,
    high: Length,
    /// How many moves it holds.
    links: usize,
    is_part: bool,
    /// Whether the rest of its slot is a part too.
    is_pair: bool,
}

/// The first piece that these moves make of what is `left` of a sheet, a strip, a row, a slot or the
/// lower end of a widened slot, which are levels 0 to 4.
fn piece(instance: &Instance, level: u32, links: &[Link], left: [Length; 2]) -> Piece {
    let (first, slot) = (links[0], links[0].slot);
    let index = usize::from(if slot.lower == NONE {
        slot.upper
    } else {
        slot.lower
    });
    let size = instance.copies.ways[index].size;
    let part = instance.copies.all[index / 2].part as usize;
    let width = instance
        .problem
        .part_size(part)
        .turned_if(index % 2 == 1)
        .width;
    let count = |start: fn(&Link) -> Length| {
        links
            .iter()
            .take_while(|it| start(it) == start(&first))
            .count()
    };
    let (low, high, links) = match level {
        0 => {
            let count = count(|it| it.strip_start);
            (first.strip_start, links[count - 1].strip_end, count)
        }
        1 => {
            let count = count(|it| it.row_start);
            (first.row_start, links[count - 1].row_end, count)
        }
        2 => (first.slot_end - size.width, first.slot_end, 1),
        3 if slot.lower == NONE => (left[1] - size.height, left[1], 1),
        3 => (left[0], left[0] + size.height, 1),
        _ => (left[0], left[0] + width, 1),
    };
    Piece {
        low,
        high,
        links,
        is_part: level == 4 || level == 3 && width == size.width,
        is_pair: level == 3 && slot.lower != NONE && slot.upper != NONE,
    }
}
