//! How the nodes of a layer are ranked: by the area that they have used, less the
//! [credits](super::credits) of their copies, plus the waste that their open gaps are likely to make.
//! Less is better.
//!
//! Without that last term, a node that is about to waste a gap would crowd out one that just has.

use super::copies::Copies;
use super::front::Front;
use super::stock::Stock;
use crate::model::{Job, Objective, Size};
use crate::support::Arena;

/// A sheet that is cheaper for its area than those that must be bought counts as up to so much
/// smaller. It is then used first, and its waste still counts.
const CHEAP_SHEET_DISCOUNT: f32 = 0.1;
/// A dearer one counts as up to so many times larger.
const MOST_WEIGHT: f32 = 4.0;
/// Outside a pile, the share of a last sheet's remnant that is not counted as used.
const REMNANT_WORTH: f32 = 0.02;

/// For the rest of a row, of a strip and of a sheet. These were fitted on glass orders.
#[rustfmt::skip]
const GAPS: [Gap; 3] = [
    Gap { narrow: 0.45, wide: 0.035, rise: 0.25, fall: 0.09, end: 2.1 },
    Gap { narrow: 0.4, wide: 0.03, rise: 0.3, fall: 0.14, end: 1.4 },
    Gap { narrow: 0.15, wide: 0.0, rise: 0.2, fall: 0.17, end: 1.1 },
];

/// The waste to expect from a gap: a share of it, and more if few parts are small enough for it.
#[derive(Clone, Copy)]
struct Gap {
    /// The share if the gap is narrower than every ready copy, and if not.
    narrow: f32,
    wide: f32,
    /// The rest rises from a gap of 0 with one slope, and falls with the other to none at `end`. In
    /// [`GAPS`], that is in units of the mean shorter side of the copies.
    rise: f32,
    fall: f32,
    end: f32,
}

impl Gap {
    #[inline(always)]
    fn waste(self, gap: f32, narrowest: f32) -> f32 {
        let share = if gap < narrowest {
            self.narrow
        } else {
            self.wide
        };
        share * gap + larger(0.0, smaller(self.rise * gap, self.fall * (self.end - gap)))
    }
}

/// As `f32::max`, in one vector instruction.
#[inline]
fn larger(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

#[inline]
pub(super) fn smaller(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

/// A front with an open slot, measured from the corner of that slot's strip and row.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    gaps: [Gap; 3],
    narrowest: f32,
    /// The rank of all that lies before the strip.
    base: f32,
    weight: f32,
    sheet_height: f32,
    sheet_end: f32,
    row_start: f32,
    strip_end: f32,
    row_end: f32,
    slot_end: f32,
}

impl Outlook {
    /// The rank once the slot has this size and its credit is taken, if no cut has to be pushed on.
    #[inline(always)]
    pub fn rank(&self, width: f32, height: f32, credit: f32) -> f32 {
        let slot_end = self.slot_end + width;
        let strip_end = larger(self.strip_end, slot_end);
        let row_end = larger(self.row_end, height);
        let [row, strip, sheet] = self.gaps;
        let in_row = row.waste(strip_end - slot_end, self.narrowest);
        let in_strip = strip.waste(self.sheet_height - self.row_start - row_end, self.narrowest);
        let in_sheet = sheet.waste(self.sheet_end - strip_end, self.narrowest);
        let area = strip_end * (self.row_start + in_strip)
            + row_end * (slot_end + in_row)
            + self.sheet_height * in_sheet;
        self.base - credit + self.weight * area
    }
}

pub(super) struct Guide<'m> {
    /// Of each material: the cost for its area of the dearest sheet that it cannot do without.
    usual_rates: &'m mut [f32],
    gaps: [Gap; 3],
    weighs_prices: bool,
    remnant_worth: f32,
}

impl<'m> Guide<'m> {
    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            usual_rates: arena.take(job.copies().min(job.parts.len())),
            gaps: GAPS,
            weighs_prices: job.objective == Objective::Bins && !job.pile,
            remnant_worth: if job.pile { 1.0 } else { REMNANT_WORTH },
        }
    }

    pub fn compile(&mut self, copies: &Copies, stock: &Stock) {
        for (rate, material) in self.usual_rates.iter_mut().zip(copies.materials.iter()) {
            *rate = stock.marginal_rate(material.number as u16, material.area as f32);
        }
        let shorter_sides = copies
            .ways
            .iter()
            .map(|it| it.size.width.min(it.size.height) as f32);
        let side = shorter_sides.sum::<f32>() / copies.ways.len().max(1) as f32;
        self.gaps.iter_mut().for_each(|gap| gap.end *= side);
    }

    /// What one unit of a sheet's area adds to the rank.
    #[inline]
    pub fn weight(&self, stock: &Stock, view: u16, material: u16) -> f32 {
        let rate = stock.views[usize::from(view)].rate;
        let usual = self.usual_rates[usize::from(material)];
        if !self.weighs_prices || rate == usual {
            1.0
        } else if rate < usual {
            1.0 - CHEAP_SHEET_DISCOUNT * (1.0 - rate / usual)
        } else {
            MOST_WEIGHT.min(rate / usual)
        }
    }

    /// The area that a sheet counts for once it is finished.
    pub fn closed_area(&self, stock: &Stock, view: u16, front: &Front, is_last: bool) -> f32 {
        let spared = if is_last {
            self.remnant_worth * stock.unused_share(view, front.strip_end, front.row_end) as f32
        } else {
            0.0
        };
        stock.views[usize::from(view)].size.rough_area() * (1.0 - spared)
    }

    #[inline]
    pub fn outlook(
        &self,
        front: &Front,
        sheet: Size,
        base: f32,
        weight: f32,
        narrowest: f32,
    ) -> Outlook {
        let sheet_height = sheet.height as f32;
        Outlook {
            gaps: self.gaps,
            narrowest,
            base: base + weight * front.strip_start as f32 * sheet_height,
            weight,
            sheet_height,
            sheet_end: (sheet.width - front.strip_start) as f32,
            row_start: front.row_start as f32,
            strip_end: (front.strip_end - front.strip_start) as f32,
            row_end: (front.row_end - front.row_start) as f32,
            slot_end: (front.slot_end - front.strip_start) as f32,
        }
    }
}
