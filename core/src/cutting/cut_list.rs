//! Lists the cuts of a sheet's tree in the order that moves the fence least.
//!
//! A piece is picked up once, for all its parallel cuts. All the pieces of one stage come before
//! the next stage, and the next piece is one that starts at the size already on the fence.
//! Parts that must come off in order have their cuts [depth first](order_depth_first) instead.

use bytemuck::{Pod, Zeroable};

use super::blank::Blank;
use crate::guillotine::{Node, grown, tree};
use crate::model::{Cut, Length};
use crate::support::{Arena, List, Span};

/// The parallel cuts of one piece.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Division {
    stage: u32,
    /// The sizes that its first and last cuts measure off.
    first: Length,
    last: Length,
    /// The range of its children in the tree.
    children: Span,
    /// In the first division of each stage and size: how many of them are already listed.
    listed: u32,
}

pub(super) struct CutList<'m> {
    pub cuts: List<'m, Cut>,
    divisions: List<'m, Division>,
    /// The divisions' indexes by stage and place on the sheet.
    by_place: List<'m, u32>,
}

impl<'m> CutList<'m> {
    pub fn new(cuts: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            cuts: arena.list(cuts),
            divisions: arena.list(cuts),
            by_place: arena.list(cuts),
        }
    }

    /// Returns the settings between the cuts of one piece, which no order changes.
    fn find_divisions(&mut self, tree: &[Node], kerf: Length) -> u64 {
        self.divisions.clear();
        let (mut start, mut settings) = (0, 0);
        for siblings in tree::siblings(tree) {
            let end = start + siblings.len();
            let mut sizes = tree::cuts(siblings, kerf).map(|(_, size)| size);
            if let Some(first) = sizes.next() {
                let last = sizes.fold(first, |before, size| {
                    settings += u64::from(before != size);
                    size
                });
                self.divisions.push(Division {
                    stage: siblings[0].stage,
                    first,
                    last,
                    children: Span::new(start, end),
                    listed: 0,
                });
            }
            start = end;
        }
        settings
    }

    /// Lists the trim cuts and the tree's, and returns their [total](super::Handling::total).
    pub fn write(&mut self, blank: &Blank, tree: &[Node]) -> u64 {
        let kerf = blank.job.kerf;
        self.cuts.clear();
        let kept = grown(tree[0].area, 0, -kerf);
        blank.trim(kept, tree[0].direction(), &mut self.cuts);
        let trim_cuts = self.cuts.len();
        let mut settings = self.find_divisions(tree, kerf);
        let divisions = &mut *self.divisions;
        // Pieces of one size go first, as they leave the fence for the others.
        divisions.sort_unstable_by_key(|it| {
            (it.stage, it.first, it.first != it.last, it.children.start)
        });
        self.by_place.refill(0..divisions.len() as u32);
        self.by_place.sort_unstable_by_key(|&index| {
            let division = &divisions[index as usize];
            (division.stage, division.children.start)
        });

        let mut fence = None;
        let mut list_next = |divisions: &mut [Division], stage, size| {
            let key = |division: &Division| (division.stage, division.first);
            let head = divisions.partition_point(|division| key(division) < (stage, size));
            let listed = divisions.get(head)?.listed as usize;
            let next = *divisions.get(head + listed)?;
            (key(&next) == (stage, size)).then(|| {
                divisions[head].listed += 1;
                let siblings = &tree[next.children.range()];
                self.cuts
                    .extend(tree::cuts(siblings, kerf).map(|(cut, _)| cut));
                next.last
            })
        };
        for &index in self.by_place.iter() {
            let Division { stage, first, .. } = divisions[index as usize];
            loop {
                if let Some(last) = fence.and_then(|size| list_next(divisions, stage, size)) {
                    fence = Some(last);
                } else if let Some(last) = list_next(divisions, stage, first) {
                    (fence, settings) = (Some(last), settings + 1);
                } else {
                    break;
                }
            }
        }
        (self.cuts.len() - trim_cuts + divisions.len()) as u64 + settings
    }
}

/// Puts a sheet's cuts in the order in which its parts come off from low x and y to high: each piece
/// is cut off and finished before the next. The cuts of stage 0 must be first, and stay so.
pub fn order_depth_first(cuts: &mut [Cut]) {
    let trims = cuts.iter().take_while(|cut| cut.stage == 0).count();
    let cuts = &mut cuts[trims..];
    let deepest = cuts.iter().map(|cut| cut.stage).max().unwrap_or(0);
    // First each cut gets its place between the cuts of the two pieces that it parts.
    for stage in 1..=deepest {
        for piece in cuts.split_mut(|cut| cut.stage < stage) {
            if let Some(&across) = piece.iter().find(|cut| cut.stage == stage) {
                piece.sort_unstable_by_key(|cut| match cut.direction == across.direction {
                    true => (cut.position, cut.stage),
                    false => (cut.from, cut.stage),
                });
            }
        }
    }
    // Then it moves in front of those of the lower piece.
    for stage in (1..=deepest).rev() {
        for lower in cuts.split_inclusive_mut(|cut| cut.stage <= stage) {
            if lower.last().is_some_and(|cut| cut.stage == stage) {
                lower.rotate_right(1);
            }
        }
    }
}
