//! Offers each content in the next slot of one front.
//!
//! A rough rank, which takes no branch, rules out most contents before the exact geometry.

use super::contents::{Contents, LANES};
use super::copies::NONE;
use super::front::{Attempts, Front, Placing, Sheet};
use super::guide::Outlook;
use super::instance::Instance;
use super::shortlist::{Candidate, Move, Shortlist};
use super::work;

/// The best that some content does, by the open cuts that it has to move.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    NothingFits,
    MovesStrip,
    MovesRow,
    MovesNothing,
}

/// Where candidates go: those with one more copy, and those with two.
pub(super) struct Targets<'a, 'm> {
    pub lists: [&'a mut Shortlist<'m>; 2],
    /// The copies that the nodes being expanded have not placed.
    pub copies_left: usize,
    /// Counted, and never timed.
    pub work: usize,
}

/// What the candidates from one node share, while they are on one sheet.
pub(super) struct Filling<'a, 'm> {
    pub instance: &'a Instance<'m>,
    pub contents: &'a Contents<'m>,
    pub sheet: Sheet<'a>,
    pub parent: u32,
    pub view: u16,
    pub opens_sheet: bool,
    /// As a [node](super::layer::Node) has them, before the slot is filled.
    pub base: f32,
    pub hash: u32,
    /// What a unit of the sheet's area adds to the rank.
    pub weight: f32,
}

impl Filling<'_, '_> {
    #[inline(never)]
    pub fn fill(&self, front: &Front, targets: &mut Targets) -> Outcome {
        (self.instance.simd).run_loops(
            #[inline(always)]
            || self.fill_inlined(front, targets),
        )
    }

    #[inline(always)]
    fn fill_inlined(&self, front: &Front, targets: &mut Targets) -> Outcome {
        let outlook = self.outlook(front, self.base);
        let mut best = Outcome::NothingFits;
        targets.work += work::rank_contents(self.contents.length);
        for first in (0..self.contents.length).step_by(LANES) {
            // The rough rank says nothing of a plan's last slot.
            let threshold = match targets.copies_left {
                ..=2 => f32::INFINITY,
                _ => targets.lists[0].threshold,
            };
            let [good, hopes @ ..] = screen(front, &outlook, self.contents.lanes(first), threshold);
            let mut waiting = good;
            while waiting != 0 {
                let index = first + waiting.trailing_zeros() as usize;
                let is_thorough = self.opens_sheet && best == Outcome::NothingFits;
                best = best.max(self.offer(front, index, is_thorough, targets));
                waiting &= waiting - 1;
            }
            // A content that is not worth offering still decides whether the next level is opened.
            let mut untried = !good;
            for (beaten, hopes) in hopes.into_iter().enumerate().rev() {
                while best as usize <= beaten && hopes & untried != 0 {
                    let lane = (hopes & untried).trailing_zeros() as usize;
                    untried &= !(1 << lane);
                    let content = self.contents.content(&self.instance.copies, first + lane);
                    if let Placing::Placed(filled) = self.sheet.place(front, content) {
                        best = best.max(outcome(front, &filled));
                    }
                    targets.work += work::place_content(self.sheet.defects.len());
                }
            }
        }
        best
    }

    #[inline(always)]
    fn outlook(&self, front: &Front, base: f32) -> Outlook {
        let narrowest = self.contents.narrowest;
        (self.instance.guide).outlook(front, self.sheet.size, base, self.weight, narrowest)
    }

    #[inline]
    fn offer(
        &self,
        front: &Front,
        index: usize,
        is_thorough: bool,
        targets: &mut Targets,
    ) -> Outcome {
        let content = self.contents.content(&self.instance.copies, index);
        let placing = work::place_content(self.sheet.defects.len());
        targets.work += placing;
        match self.sheet.place(front, content) {
            Placing::NoRoom => Outcome::NothingFits,
            Placing::Placed(filled) => {
                self.add(filled, index, false, targets);
                outcome(front, &filled)
            }
            Placing::OnDefect => {
                let (mut attempts, mut best) = (Attempts::new(is_thorough), Outcome::NothingFits);
                (self.sheet).place_around(front, content, &mut attempts, &mut |filled, is_hung| {
                    self.add(filled, index, is_hung, targets);
                    best = Outcome::MovesStrip;
                });
                targets.work += 2 * attempts.made * placing;
                best
            }
        }
    }

    #[inline]
    fn add(&self, front: Front, index: usize, is_hung: bool, targets: &mut Targets) {
        let Instance { guide, stock, .. } = self.instance;
        let [lower, upper] = self.contents.ways[index];
        let (base, is_pair) = (self.base - self.contents.credits[index], upper != NONE);
        let rank = if targets.copies_left == 1 + usize::from(is_pair) {
            base + self.weight * guide.closed_area(stock, self.view, &front, true)
        } else {
            self.outlook(&front, base).rank(0.0, 0.0, 0.0)
        };
        let list = &mut *targets.lists[usize::from(is_pair)];
        if rank >= list.threshold {
            return;
        }
        let slot = Move {
            lower: if is_hung { NONE } else { lower },
            upper: if is_hung { lower } else { upper },
            view: self.view,
            opens_sheet: self.opens_sheet.into(),
        };
        let hashes = slot
            .copies()
            .map(|copy| self.instance.copies.all[copy].hash);
        let candidate = Candidate {
            front,
            slot,
            base,
            parent: self.parent,
        };
        list.offer(rank, hashes.fold(self.hash, u32::wrapping_add), candidate);
        targets.work += work::offer_candidate();
    }
}

/// A bit for each lane in each of four bytes: those that seem worth offering, and those that may
/// have each outcome or a better one, from [`Outcome::MovesStrip`] on.
#[inline(always)]
fn screen(
    front: &Front,
    outlook: &Outlook,
    [widths, heights, credits]: [[f32; LANES]; 3],
    threshold: f32,
) -> [u8; 4] {
    let room_width = (front.strip_limit - front.slot_end) as f32;
    let room_height = (front.row_limit - front.row_start) as f32;
    let free_width = (front.strip_end - front.slot_end) as f32;
    let row_height = (front.row_end - front.row_start) as f32;
    let mut bits = [0_u32; LANES];
    for lane in 0..LANES {
        let (width, height) = (widths[lane], heights[lane]);
        let fits = (width <= room_width) & (height <= room_height);
        let is_good = fits & (outlook.rank(width, height, credits[lane]) < threshold);
        let in_strip = fits & (width <= free_width);
        let in_row = in_strip & (height <= row_height);
        let bit =
            |holds: bool, byte: usize| u32::from(holds).wrapping_neg() & 1 << (8 * byte + lane);
        bits[lane] = bit(is_good, 0) | bit(fits, 1) | bit(in_strip, 2) | bit(in_row, 3);
    }
    (bits.into_iter().fold(0, |all, bits| all | bits)).to_le_bytes()
}

#[inline]
fn outcome(before: &Front, after: &Front) -> Outcome {
    if after.strip_end != before.strip_end {
        Outcome::MovesStrip
    } else if after.row_end != before.row_end {
        Outcome::MovesRow
    } else {
        Outcome::MovesNothing
    }
}
