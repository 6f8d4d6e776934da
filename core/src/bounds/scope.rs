//! The parts of one material, or of all as if they were one, and the stock that takes them.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::normal_patterns::{NormalPatterns, Term};
use crate::model::{Area, Length, Rectangle, Size};
use crate::search::Problem;
use crate::support::{Arena, List, Sort};

/// Past this many rows, a part counts as fitting if it fits their envelope.
const ROWS_TO_TRY: usize = 16;
/// Past this many defects on a sheet, the rest are ignored.
const DEFECTS_TO_COUNT: usize = 16;

/// A row of stock.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Row {
    /// Padded, and cut down to normal patterns.
    pub size: Size,
    /// The most padded area that the defects leave.
    pub sound_area: Area,
    pub stock: u32,
    /// The sheets at hand, but no more than there are copies.
    pub sheets: u32,
}

pub(super) struct Scope<'m> {
    pub problem: Problem<'m>,
    /// Every part, by material.
    order: &'m mut [u32],
    members: Range<usize>,
    pub rows: List<'m, Row>,
    /// The least size that holds each of the rows.
    pub envelope: Size,
    pub copies: u32,
    scratch: &'m mut [u64],
}

impl<'m> Scope<'m> {
    pub fn new(problem: Problem<'m>, scratch: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            problem,
            order: arena.take(problem.job.parts.len()),
            members: 0..0,
            rows: arena.list(problem.job.stock.len()),
            envelope: Size::default(),
            copies: 0,
            scratch: arena.take(scratch),
        }
    }

    pub fn sort_by_material(&mut self) {
        let parts = self.problem.job.parts;
        self.list_parts();
        (self.order).order_by_key(|&part| (parts[part as usize].material, part));
    }

    fn list_parts(&mut self) {
        (0..)
            .zip(&mut *self.order)
            .for_each(|(at, part)| *part = at);
    }

    /// The least material of any part, from `least` on.
    pub fn material_from(&self, least: u32) -> Option<u16> {
        let &part = self.order.get(self.first_from(least))?;
        Some(self.problem.job.parts[part as usize].material)
    }

    /// Whether some row has fewer sheets than there are copies, and none is a roll without end.
    pub fn may_run_out(&self) -> bool {
        let has_end = |row: &Row| self.problem.job.stock[row.stock as usize].height.is_some();
        self.rows.iter().any(|row| row.sheets < self.copies) && self.rows.iter().all(has_end)
    }

    fn first_from(&self, material: u32) -> usize {
        let parts = self.problem.job.parts;
        (self.order).partition_point(|&part| u32::from(parts[part as usize].material) < material)
    }

    /// Turns to one material, or to all, which undoes the sorting. Parts that fit nowhere are
    /// left out.
    pub fn select(&mut self, material: Option<u16>) {
        let (problem, job) = (self.problem, self.problem.job);
        if material.is_none() {
            self.list_parts();
        }
        self.members = material.map_or(0..self.order.len(), |material| {
            self.first_from(material.into())..self.first_from(u32::from(material) + 1)
        });
        self.rows.clear();
        for (index, stock) in job.stock.iter().enumerate() {
            let (size, sheets) = (problem.sheet_size(index), job.available(stock));
            let takes = material.zip(stock.material).is_none_or(|(a, b)| a == b);
            if takes && sheets > 0 && size.area() > 0 {
                self.rows.push(Row {
                    size,
                    sound_area: size.area() - spoiled_area(problem, index),
                    stock: index as u32,
                    sheets,
                });
            }
        }
        self.find_envelope();
        let mut end = self.members.start;
        for at in self.members.clone() {
            if self.can_be_cut(self.order[at] as usize) {
                self.order.swap(end, at);
                end += 1;
            }
        }
        self.members.end = end;
        self.copies = self.parts().map(|part| job.parts[part].quantity).sum();
        for row in self.rows.iter_mut() {
            row.sheets = row.sheets.min(self.copies);
        }
    }

    fn can_be_cut(&self, part: usize) -> bool {
        let fits = |row: &Row| self.problem.fits(part, row.stock as usize);
        self.problem.job.parts[part].quantity > 0
            && self.problem.ways(part, self.envelope).is_some()
            && (self.rows.len() > ROWS_TO_TRY || self.rows.iter().any(fits))
    }

    fn find_envelope(&mut self) {
        let sizes = self.rows.iter().map(|row| row.size);
        self.envelope = sizes.fold(Size::default(), Size::max_sides);
    }

    /// Drops the rows that hold no part, and cuts the others down to normal patterns.
    pub fn tighten(&mut self, work: usize) {
        let (problem, parts) = (self.problem, &self.order[self.members.clone()]);
        if parts.len().saturating_mul(self.rows.len()) <= work {
            (self.rows).retain(|row| {
                (parts.iter()).any(|&part| problem.fits(part as usize, row.stock as usize))
            });
            self.find_envelope();
        }
        let (parts, room) = (&self.order[self.members.clone()], self.envelope);
        let widths = terms(problem, parts, room, |size| size.width);
        let patterns = NormalPatterns::new(widths, room.width.into(), self.scratch, work);
        for row in self.rows.iter_mut() {
            row.size.width = patterns.round_down(row.size.width);
        }
        let heights = terms(problem, parts, room, |size| size.height);
        let patterns = NormalPatterns::new(heights, room.height.into(), self.scratch, work);
        for row in self.rows.iter_mut() {
            row.size.height = patterns.round_down(row.size.height);
        }
        self.find_envelope();
    }

    /// The least sum of the parts' heights that is at least `length`.
    pub fn round_up_height(&mut self, length: i64, work: usize) -> i64 {
        let parts = &self.order[self.members.clone()];
        let heights = terms(self.problem, parts, self.envelope, |size| size.height);
        let tallest = heights.clone().flat_map(|term| term.lengths).max();
        let limit = length + i64::from(tallest.unwrap_or(0));
        NormalPatterns::new(heights, limit, self.scratch, work).round_up(length)
    }

    pub fn parts(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        (self.order[self.members.clone()].iter()).map(|&part| part as usize)
    }

    /// Each part, with the ways that it can lie in the envelope.
    pub fn shapes(&self) -> impl Iterator<Item = (usize, [Size; 2])> + Clone {
        (self.parts()).filter_map(|part| Some((part, self.problem.ways(part, self.envelope)?)))
    }

    pub fn sheets(&self) -> i64 {
        self.rows.iter().map(|row| i64::from(row.sheets)).sum()
    }
}

impl Problem<'_> {
    /// The padded sizes in which a part fits `room`: the same one twice if there is only one.
    #[inline]
    pub fn ways(&self, part: usize, room: Size) -> Option<[Size; 2]> {
        let size = self.part_size(part);
        let turned = size.turned_if(self.may_turn(part));
        match (size.fits_in(room), turned.fits_in(room)) {
            (true, true) => Some([size, turned]),
            (true, false) => Some([size; 2]),
            (false, true) => Some([turned; 2]),
            (false, false) => None,
        }
    }
}

fn terms<'a>(
    problem: Problem<'a>,
    parts: &'a [u32],
    room: Size,
    side: fn(Size) -> Length,
) -> impl Iterator<Item = Term> + Clone {
    parts.iter().filter_map(move |&part| {
        Some(Term {
            lengths: problem.ways(part as usize, room)?.map(side),
            copies: problem.job.parts[part as usize].quantity,
        })
    })
}

/// The area of some defects that do not overlap each other.
fn spoiled_area(problem: Problem, stock: usize) -> Area {
    let sheet = problem.sheet_size(stock);
    let counted = || problem.defects(stock).take(DEFECTS_TO_COUNT);
    let area_of = |defect: Rectangle| {
        let inside = |low: Length, high: Length, side| high.clamp(0, side) - low.clamp(0, side);
        Area::from(inside(defect.left, defect.right, sheet.width).max(0))
            * Area::from(inside(defect.bottom, defect.top, sheet.height).max(0))
    };
    (counted().enumerate())
        .filter(|&(index, defect)| !counted().take(index).any(|other| other.overlaps(defect)))
        .map(|(_, defect)| area_of(defect))
        .sum()
}
