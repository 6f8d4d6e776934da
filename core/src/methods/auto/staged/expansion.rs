//! The moves from one node. Each fills a slot: in the open row, a new row, a new strip or a new sheet.
//!
//! A level is opened only if nothing fits the one before without moving an open cut.

use super::contents::Contents;
use super::copies::{ATTEMPTS_ON_NEW_SHEET, NONE};
use super::front::{Front, Sheet};
use super::instance::Instance;
use super::layer::{Node, State};
use super::shortlist::{Candidate, Move, Shortlist};
use crate::model::Objective;
use crate::search::work;
use crate::support::{Arena, scramble};

/// The places that are tried for one content around defects.
const ATTEMPTS: u32 = 8;
/// The rows of stock that are tried for a new sheet, among those that take a ready copy.
const MOST_ROWS: usize = 8;
/// A material's last copies are expected to take this many times their area.
const LAST_SHEET_FACTOR: f32 = 1.1;

/// The best that some content does, by the open cuts that it has to move.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Nothing,
    MovesStrip,
    MovesRow,
    MovesNothing,
}

/// What the candidates from one front share.
#[derive(Clone, Copy)]
struct Origin {
    parent: u32,
    view: u16,
    opens_sheet: bool,
    base: f32,
    weight: f32,
    hash: u32,
    attempts: u32,
}

/// One thread's buffers.
#[repr(align(128))]
pub(super) struct Expander<'m> {
    contents: Contents<'m>,
    ranks: &'m mut [f32],
    /// Counted, and never timed.
    pub work: usize,
}

/// Where candidates go: those with one more copy, and those with two.
pub(super) struct Targets<'a, 'm> {
    pub lists: [&'a mut Shortlist<'m>; 2],
    /// The copies that the nodes being expanded have not placed.
    pub copies_left: usize,
}

impl<'m> Expander<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        arena.fence();
        Self {
            contents: Contents::new(copies, arena),
            ranks: arena.take(Contents::capacity(copies)),
            work: 0,
        }
    }

    pub fn expand(
        &mut self,
        instance: &Instance,
        node: &Node,
        state: State,
        parent: u32,
        targets: &mut Targets,
    ) {
        if node.view == NONE {
            self.open_sheet(instance, node, state, parent, targets);
            return;
        }
        let Instance { stock, guide, .. } = instance;
        let (front, sheet) = (&node.front, stock.sheet(node.view, node.front.strip_start));
        let origin = Origin {
            parent,
            view: node.view,
            opens_sheet: false,
            base: node.base,
            weight: guide.weight(stock, node.view, node.material),
            hash: node.hash,
            attempts: ATTEMPTS,
        };
        self.list(instance, state, node.material, node.view);
        let mut fit = self.fill(instance, &sheet, front, &origin, targets);
        if (fit < Fit::MovesNothing || guide.tries_all) && front.row_end < sheet.size.height {
            let row = sheet.row_at(front, front.row_end);
            fit = fit.max(self.fill(instance, &sheet, &row, &origin, targets));
        }
        if (fit < Fit::MovesRow || guide.tries_all) && front.strip_end < sheet.size.width {
            let strip = sheet.strip_at(front.strip_end);
            fit = fit.max(self.fill(instance, &sheet, &strip, &origin, targets));
        }
        if fit == Fit::Nothing || guide.tries_all {
            self.open_sheet(instance, node, state, parent, targets);
        }
    }

    fn list(&mut self, instance: &Instance, state: State, material: u16, view: u16) {
        let Instance {
            stock,
            guide,
            copies,
            ..
        } = instance;
        let (ready, size) = (
            copies.ready(material, state.ready),
            stock.views[usize::from(view)].size,
        );
        self.contents
            .list(copies, guide.credits, ready, (view, size));
        self.work += work::list_contents(self.contents.length, state.ready.len());
    }

    /// Goes on with the same material while it can, and then with the first that has a ready copy.
    /// In a knapsack the materials vie for the stock, so each is tried.
    fn open_sheet(
        &mut self,
        instance: &Instance,
        node: &Node,
        state: State,
        parent: u32,
        targets: &mut Targets,
    ) {
        let Instance {
            stock,
            guide,
            copies,
            problem,
            ..
        } = instance;
        let has_ready = |&material: &u16| copies.ready(material, state.ready).next().is_some();
        let mut base = node.base;
        if node.view != NONE {
            let area = guide.closed_area(stock, node.view, &node.front, !has_ready(&node.material));
            base += guide.weight(stock, node.view, node.material) * area;
        }
        let others = (0..copies.materials.len() as u16).filter(|&it| it != node.material);
        let is_knapsack = problem.job.objective == Objective::Knapsack;
        for material in [node.material].into_iter().chain(others).filter(has_ready) {
            let opening = Node {
                base,
                material,
                ..*node
            };
            let is_open = self.open_for(instance, &opening, state, parent, targets);
            if is_open && !is_knapsack {
                break;
            }
            if !is_knapsack && material == node.material {
                // The stock has run out, so these copies are lost.
                let lost = copies
                    .ready(material, state.ready)
                    .map(|copy| guide.credits[copy] * f32::from(copies.all[copy].followers + 1));
                base += lost.sum::<f32>();
            }
        }
    }

    /// Returns whether a copy of the node's material fits a sheet that may be taken next.
    fn open_for(
        &mut self,
        instance: &Instance,
        node: &Node,
        state: State,
        parent: u32,
        targets: &mut Targets,
    ) -> bool {
        let Instance {
            stock,
            guide,
            copies,
            ..
        } = instance;
        let material = &copies.materials[usize::from(node.material)];
        let rows = || stock.next_rows(material.number as u16, state.taken);
        // A sheet that the last copies cannot fill is paid for all the same.
        let needed = LAST_SHEET_FACTOR * (material.area_so_far - node.required).max(0) as f32;
        let unfilled = |row: u16| {
            let area = instance.problem.sheet_size(row.into()).rough_area();
            guide.weight(stock, 2 * row, node.material) * (area - needed).max(0.0)
        };
        let is_bins = instance.problem.job.objective == Objective::Bins;
        let least_unfilled = rows()
            .take(MOST_ROWS)
            .map(unfilled)
            .fold(f32::MAX, f32::min);
        self.work += work::choose_sheet(stock.supplies());

        let mut opened = 0;
        for row in rows() {
            let mut fit = Fit::Nothing;
            for view in [2 * row, 2 * row + 1] {
                let sheet = stock.sheet(view, 0);
                if sheet.size.width == 0 {
                    continue;
                }
                let taken = stock
                    .counter(view)
                    .map_or(0, |it| scramble(!it as u64) as u32);
                let penalty = if is_bins {
                    (unfilled(row) - least_unfilled).max(0.0)
                } else {
                    0.0
                };
                let origin = Origin {
                    parent,
                    view,
                    opens_sheet: true,
                    base: node.base + penalty,
                    weight: guide.weight(stock, view, node.material),
                    hash: node.hash.wrapping_add(taken),
                    attempts: ATTEMPTS_ON_NEW_SHEET,
                };
                self.list(instance, state, node.material, view);
                fit = fit.max(self.fill(instance, &sheet, &sheet.strip_at(0), &origin, targets));
            }
            opened += usize::from(fit > Fit::Nothing);
            if opened == MOST_ROWS {
                break;
            }
        }
        opened > 0
    }

    /// Offers each content in the next slot of a front. A rough rank, which takes no branch, rules
    /// out most of them before the exact geometry.
    #[inline(never)]
    fn fill(
        &mut self,
        instance: &Instance,
        sheet: &Sheet,
        front: &Front,
        origin: &Origin,
        targets: &mut Targets,
    ) -> Fit {
        let length = self.contents.length;
        let Contents {
            widths,
            heights,
            credits,
            ..
        } = &self.contents;
        let outlook = instance
            .guide
            .outlook(front, sheet.size, origin.base, origin.weight);
        let room = [
            front.strip_limit - front.slot_end,
            front.row_limit - front.row_start,
        ]
        .map(|it| it as f32);
        let unmoved = [
            front.strip_end - front.slot_end,
            front.row_end - front.row_start,
        ]
        .map(|it| it as f32);
        let rough_fit = |width: f32, height: f32| {
            let fits = (width <= room[0]) & (height <= room[1]);
            let in_strip = fits & (width <= unmoved[0]);
            u32::from(fits)
                | u32::from(in_strip) << 1
                | u32::from(in_strip & (height <= unmoved[1])) << 2
        };
        let mut hoped = 0;
        let sizes = widths[..length].iter().zip(&heights[..length]);
        for ((rank, (&width, &height)), &credit) in
            self.ranks.iter_mut().zip(sizes).zip(&credits[..length])
        {
            let fit = rough_fit(width, height);
            let rough = outlook.rank(width, height, credit);
            *rank = if fit == 0 { f32::INFINITY } else { rough };
            hoped |= fit;
        }
        self.work += work::rank_contents(length);
        if hoped == 0 {
            return Fit::Nothing;
        }

        let mut best = Fit::Nothing;
        let mut threshold = targets.threshold();
        for index in 0..length {
            if self.ranks[index] < threshold {
                best = best.max(self.offer(instance, sheet, front, origin, index, targets));
                (self.ranks[index], threshold) = (f32::INFINITY, targets.threshold());
            }
        }
        // A content that is not worth offering still decides whether the next level is opened.
        let mut index = 0;
        while (best as u32) < hoped.count_ones() && index < length {
            let fit = rough_fit(self.contents.widths[index], self.contents.heights[index]);
            if (fit >> best as u32 != 0) & (self.ranks[index] < f32::INFINITY) {
                let placed = sheet.place(front, self.contents.content(&instance.copies, index));
                best = best.max(
                    placed
                        .ok()
                        .flatten()
                        .map_or(Fit::Nothing, |it| fit_of(front, &it)),
                );
                self.work += work::place_content(sheet.defects.len());
            }
            index += 1;
        }
        best
    }

    #[inline]
    fn offer(
        &mut self,
        instance: &Instance,
        sheet: &Sheet,
        front: &Front,
        origin: &Origin,
        index: usize,
        targets: &mut Targets,
    ) -> Fit {
        let Instance {
            copies,
            guide,
            stock,
            ..
        } = instance;
        let (content, [lower, upper]) = (
            self.contents.content(copies, index),
            self.contents.ways[index],
        );
        let is_pair = upper != NONE;
        let is_last = targets.copies_left == 1 + usize::from(is_pair);
        let list = &mut *targets.lists[usize::from(is_pair)];
        let base = origin.base - self.contents.credits[index];
        let work = &mut self.work;
        *work += work::place_content(sheet.defects.len());
        let mut add = |front: Front, is_hung: bool| {
            let rank = if is_last {
                base + origin.weight * guide.closed_area(stock, origin.view, &front, true)
            } else {
                guide
                    .outlook(&front, sheet.size, base, origin.weight)
                    .rank(0.0, 0.0, 0.0)
            };
            if rank < list.threshold {
                let hash_of =
                    |way: u16| copies.all.get(usize::from(way / 2)).map_or(0, |it| it.hash);
                let hash = origin
                    .hash
                    .wrapping_add(hash_of(lower))
                    .wrapping_add(hash_of(upper));
                let (lower, upper) = if is_hung {
                    (NONE, lower)
                } else {
                    (lower, upper)
                };
                let (view, opens_sheet) = (origin.view, origin.opens_sheet.into());
                let slot = Move {
                    lower,
                    upper,
                    view,
                    opens_sheet,
                };
                list.offer(
                    rank,
                    hash,
                    Candidate {
                        front,
                        slot,
                        base,
                        parent: origin.parent,
                    },
                );
                *work += work::offer_candidate();
            }
        };
        match sheet.place(front, content) {
            Ok(None) => Fit::Nothing,
            Ok(Some(filled)) => {
                add(filled, false);
                fit_of(front, &filled)
            }
            Err(()) => {
                let (mut attempts, mut fit) = (origin.attempts, Fit::Nothing);
                sheet.place_around(front, content, &mut attempts, &mut |filled, is_hung| {
                    add(filled, is_hung);
                    fit = Fit::MovesStrip;
                });
                self.work += 2
                    * (origin.attempts - attempts) as usize
                    * work::place_content(sheet.defects.len());
                fit
            }
        }
    }
}

impl Targets<'_, '_> {
    /// The rough rank says nothing of a plan's last slot.
    #[inline]
    fn threshold(&self) -> f32 {
        if self.copies_left <= 2 {
            return f32::INFINITY;
        }
        self.lists[0].threshold
    }
}

#[inline]
fn fit_of(before: &Front, after: &Front) -> Fit {
    if after.strip_end != before.strip_end {
        Fit::MovesStrip
    } else if after.row_end != before.row_end {
        Fit::MovesRow
    } else {
        Fit::MovesNothing
    }
}
