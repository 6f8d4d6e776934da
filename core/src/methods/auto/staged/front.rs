//! The edge between the used and the free part of a sheet, and how one more slot moves it.
//!
//! ```text
//! +--------+--------------+-----+
//! |        |              :     |
//! | closed +----+----+....:     |  row_end
//! | strips |slot|slot|    :     |
//! |        +----+----+----+     |  row_start
//! |        | closed rows  |     |
//! +--------+---------+----+-----+
//!    strip_start  slot_end  strip_end
//! ```
//!
//! The cuts at `strip_end` and `row_end` are open: a later slot may push them on. Every front can
//! be cut as it stands.

use bytemuck::{Pod, Zeroable};

use super::limits::Limits;
use crate::model::{Length, Rectangle, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Front {
    pub strip_start: Length,
    pub strip_end: Length,
    /// The furthest that `strip_end` may go.
    pub strip_limit: Length,
    pub row_start: Length,
    pub row_end: Length,
    pub row_limit: Length,
    pub slot_end: Length,
    /// 1 if a slot ends at the cut, which can then move only by a piece of waste or more.
    strip_is_touched: u16,
    row_is_touched: u16,
}

impl Front {
    /// The area behind it.
    #[inline]
    pub fn area(&self, height: f32) -> f32 {
        self.strip_start as f32 * height
            + (self.strip_end - self.strip_start) as f32 * self.row_start as f32
            + (self.slot_end - self.strip_start) as f32 * (self.row_end - self.row_start) as f32
    }

    /// Whether all the area behind it is behind the other too.
    #[inline]
    pub fn is_behind(&self, other: &Self) -> bool {
        let is_passed = |x: Length, y: Length| {
            (x <= other.strip_start)
                | (x <= other.slot_end) & (y <= other.row_end)
                | (x <= other.strip_end) & (y <= other.row_start)
        };
        (self.strip_start <= other.strip_start)
            & is_passed(self.slot_end, self.row_end)
            & ((self.row_start == 0) | is_passed(self.strip_end, self.row_start))
    }
}

/// What goes into a slot: one part, or two of one width.
#[derive(Clone, Copy)]
pub(super) struct Content {
    pub size: Size,
    /// Whether the row must be just as high.
    pub is_exact: bool,
    /// Whether it may lie at the top of its slot, to clear a defect.
    pub may_hang: bool,
}

pub(super) enum Placing {
    Placed(Front),
    NoRoom,
    /// [`Sheet::place_around`] may find it a place.
    OnDefect,
}

/// Limits the places that are tried for one content around defects.
pub(super) struct Attempts {
    pub made: usize,
    most: usize,
}

impl Attempts {
    const USUAL: usize = 8;
    /// A part that has found no place on an empty sheet after so many is taken not to fit it.
    const THOROUGH: usize = 2000;

    /// A thorough search goes on only until it has found a place.
    pub fn new(is_thorough: bool) -> Self {
        let most = if is_thorough {
            Self::THOROUGH
        } else {
            Self::USUAL
        };
        Self { made: 0, most }
    }
}

/// Why a slot cannot be filled.
enum Obstacle {
    NoRoom,
    /// The slot would clear it if it started at `x`, or its row at `y`.
    Defect {
        x: Length,
        y: Length,
    },
}

/// An open cut, and the slot that is about to lie before it.
struct OpenCut {
    at: Length,
    is_touched: bool,
    limit: Length,
    sheet_end: Length,
    slot_end: Length,
}

/// A sheet as the search sees it: padded, and transposed if need be, so that strips follow each
/// other along x.
#[derive(Clone, Copy)]
pub(super) struct Sheet<'a> {
    pub limits: &'a Limits,
    pub size: Size,
    /// Where cuts must avoid them, they include a kerf on each side.
    pub defects: &'a [Rectangle],
}

impl Sheet<'_> {
    /// An empty strip that starts at `x`.
    #[inline]
    pub fn strip_at(&self, x: Length) -> Front {
        let Self { limits, size, .. } = self;
        Front {
            strip_start: x,
            strip_end: if limits.has_strips {
                x + limits.strip.min
            } else {
                size.width
            },
            strip_limit: size.width.min(x + limits.strip.max),
            row_start: 0,
            row_end: limits.row.min,
            row_limit: size.height.min(limits.row.max),
            slot_end: x,
            strip_is_touched: 0,
            row_is_touched: 0,
        }
    }

    /// An empty row that starts at `y`, in the same strip.
    #[inline]
    pub fn row_at(&self, front: &Front, y: Length) -> Front {
        let crossed = (self.uncut_defects().iter())
            .filter(|it| it.bottom < y && y < it.top && it.right > front.strip_start);
        Front {
            strip_limit: crossed.fold(front.strip_limit, |limit, it| limit.min(it.left)),
            row_start: y,
            row_end: y + self.limits.row.min,
            row_limit: self.size.height.min(y + self.limits.row.max),
            slot_end: front.strip_start,
            row_is_touched: 0,
            ..*front
        }
    }

    /// Puts the content into the next slot.
    #[inline]
    pub fn place(&self, front: &Front, content: Content) -> Placing {
        match self.fill(front, front.slot_end, content, None) {
            Ok(front) => Placing::Placed(front),
            Err(Obstacle::NoRoom) => Placing::NoRoom,
            Err(Obstacle::Defect { .. }) => Placing::OnDefect,
        }
    }

    /// Tells `found` of places for the content beside or above the defects in its way, and whether
    /// it hangs there. It stops when it has used up its `attempts`.
    pub fn place_around(
        &self,
        front: &Front,
        content: Content,
        attempts: &mut Attempts,
        found: &mut dyn FnMut(Front, bool),
    ) {
        let gap = self.limits.least_gap();
        let mut strip = *front;
        while let Some(clear_x) = self.place_in_strip(&strip, content, attempts, found)
            && strip.row_start == 0
            && strip.slot_end == strip.strip_start
            && self.limits.has_strips
        {
            let mut x = clear_x.max(front.strip_start + gap);
            while let Some(past) = self.past_strip_cut(x) {
                x = past;
            }
            strip = self.strip_at(x.min(self.size.width));
        }
    }

    /// Returns where the slot would have to start to clear the first defect that it meets.
    fn place_in_strip(
        &self,
        front: &Front,
        content: Content,
        attempts: &mut Attempts,
        found: &mut dyn FnMut(Front, bool),
    ) -> Option<Length> {
        let (first_x, mut y) = self.place_in_row(front, content, attempts, found)?;
        let width = front.strip_end.max(front.slot_end + content.size.width);
        // Only an empty row can start higher.
        if front.slot_end > front.strip_start {
            return Some(first_x);
        }
        loop {
            y = y.max(front.row_start + self.limits.least_gap());
            while let Some(defect) = self.across_row_cut(y, front.strip_start, width) {
                y = defect.top;
            }
            let row = self.row_at(front, y.min(self.size.height));
            match self.place_in_row(&row, content, attempts, found) {
                Some((_, higher)) => y = higher,
                None => return Some(first_x),
            }
        }
    }

    /// Returns where the slot or its row would have to start to clear the first defect that it meets.
    fn place_in_row(
        &self,
        front: &Front,
        content: Content,
        attempts: &mut Attempts,
        found: &mut dyn FnMut(Front, bool),
    ) -> Option<(Length, Length)> {
        let (mut start, mut first) = (front.slot_end, None);
        while attempts.made < attempts.most {
            attempts.made += 1;
            let (x, y) = match self.fill(front, start, content, None) {
                Ok(filled) => {
                    found(filled, false);
                    attempts.most = Attempts::USUAL;
                    break;
                }
                Err(Obstacle::NoRoom) => break,
                Err(Obstacle::Defect { x, y }) => (x, y),
            };
            first = first.or(Some((x, y)));
            if content.may_hang
                && let Ok(filled) = self.fill(front, start, content, Some(y))
            {
                found(filled, true);
                attempts.most = Attempts::USUAL;
            }
            start = (x.max(front.slot_end + self.limits.least_gap())).min(self.size.width);
        }
        first
    }

    /// Fills a slot from `x`, with waste before it if that is past the last slot. With `hung_from`,
    /// the content lies at the top of the slot and no lower than that.
    #[inline(always)]
    fn fill(
        &self,
        front: &Front,
        x: Length,
        content: Content,
        hung_from: Option<Length>,
    ) -> Result<Front, Obstacle> {
        let Size { width, height } = content.size;
        let (right, bottom) = (x + width, front.row_start);
        if right > front.strip_limit || bottom + height > front.row_limit {
            return Err(Obstacle::NoRoom);
        }
        let covered = |y| {
            let area = Rectangle::at(x, y, content.size);
            self.defects.iter().find(|defect| defect.overlaps(area))
        };
        if let Some(defect) = covered(bottom).filter(|_| hung_from.is_none()) {
            let (x, y) = (defect.right, defect.top);
            return Err(Obstacle::Defect { x, y });
        }

        let strip = OpenCut {
            at: front.strip_end,
            is_touched: front.strip_is_touched == 1,
            limit: front.strip_limit,
            sheet_end: self.size.width,
            slot_end: right,
        };
        let strip_end = self.settle(&strip, right, |x| self.past_strip_cut(x))?;

        let mut row = OpenCut {
            at: front.row_end,
            is_touched: front.row_is_touched == 1,
            limit: front.row_limit,
            sheet_end: self.size.height,
            slot_end: bottom + height,
        };
        let crossed = |y| self.across_row_cut(y, front.strip_start, strip_end);
        let row_end;
        if let Some(lowest) = hung_from {
            // The part goes up with the cut, so it leaves no gap there.
            let lowest = lowest.max(bottom + self.limits.least_gap());
            row.slot_end = -self.limits.waste;
            let mut from = lowest.saturating_add(height);
            row_end = loop {
                let end = self.settle(&row, from, |y| crossed(y).map(|it| it.top))?;
                match covered(end - height) {
                    Some(defect) => from = defect.top + height,
                    None => break end,
                }
            };
            let above = (self.defects.iter())
                .filter(|it| it.left < right && x < it.right && it.top > row_end - height);
            row.limit = above.fold(row.limit, |limit, it| limit.min(it.bottom));
        } else if content.is_exact {
            row.limit = row.slot_end;
            row_end = self.settle(&row, row.slot_end, |_| None)?;
            if let Some(defect) = crossed(row_end) {
                let (x, y) = (defect.right, defect.top - height);
                return Err(Obstacle::Defect { x, y });
            }
        } else {
            row_end = self.settle(&row, row.slot_end, |y| crossed(y).map(|it| it.top))?;
        }

        for defect in self.uncut_defects() {
            let crosses = |cut| (defect.left < cut) & (cut < defect.right);
            let at_start = crosses(x) & (x > front.slot_end);
            if (at_start | crosses(right) & (right < self.size.width)) & (defect.top > bottom) {
                if defect.bottom < row_end {
                    let x = defect.right - if at_start { 0 } else { width };
                    return Err(Obstacle::Defect { x, y: defect.top });
                }
                row.limit = row.limit.min(defect.bottom);
            }
        }
        Ok(Front {
            strip_end,
            row_end,
            row_limit: row.limit,
            slot_end: right,
            strip_is_touched: self.is_touched(&strip, strip_end).into(),
            row_is_touched: self.is_touched(&row, row_end).into(),
            ..*front
        })
    }

    /// The least position from `from` on that leaves no sliver on either side of the cut.
    /// `past_defect` gives the far side of a defect that a cut would cross.
    #[inline(always)]
    fn settle(
        &self,
        cut: &OpenCut,
        from: Length,
        past_defect: impl Fn(Length) -> Option<Length>,
    ) -> Result<Length, Obstacle> {
        let waste = self.limits.waste;
        let mut at = from.max(cut.at);
        while at <= cut.limit {
            at = if self.limits.is_sliver(at - cut.slot_end) {
                cut.slot_end + waste
            } else if cut.is_touched & (at > cut.at) & (at < cut.at + waste) {
                cut.at + waste
            } else if self.limits.is_sliver(cut.sheet_end - at) {
                cut.sheet_end
            } else if let Some(past) = past_defect(at).filter(|_| at < cut.sheet_end) {
                past.min(cut.sheet_end)
            } else {
                return Ok(at);
            };
        }
        Err(Obstacle::NoRoom)
    }

    #[inline]
    fn is_touched(&self, cut: &OpenCut, at: Length) -> bool {
        cut.is_touched & (at == cut.at) | (at - cut.slot_end < self.limits.waste)
    }

    #[inline]
    fn uncut_defects(&self) -> &[Rectangle] {
        if self.limits.avoids_defects {
            self.defects
        } else {
            &[]
        }
    }

    #[inline]
    fn past_strip_cut(&self, x: Length) -> Option<Length> {
        let mut defects = self.uncut_defects().iter();
        defects.find_map(|it| ((it.left < x) & (x < it.right)).then_some(it.right))
    }

    #[inline]
    fn across_row_cut(&self, y: Length, left: Length, right: Length) -> Option<&Rectangle> {
        let cut = Rectangle {
            left,
            bottom: y,
            right,
            top: y,
        };
        let mut defects = self.uncut_defects().iter();
        defects.find(|defect| defect.overlaps(cut) & (y < self.size.height))
    }
}
