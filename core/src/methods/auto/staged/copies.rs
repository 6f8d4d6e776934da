//! The copies to cut, in chains: a copy is *ready* once the one before it in its chain is placed.
//!
//! A chain is a sequence of the job's, or else all the copies of equal parts, whose order does not
//! matter. A node has one bit for each copy, which is set while the copy is ready.

use core::cmp::Reverse;

use bytemuck::{Pod, Zeroable};

use super::front::{Attempts, Content};
use super::limits::Fit;
use super::stock::Stock;
use crate::model::{Area, Length, Size, Value};
use crate::search::Problem;
use crate::support::{Arena, List, Span, scramble};

/// No copy, or no way.
pub(super) const NONE: u16 = u16::MAX;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Copy {
    /// Padded.
    pub area: Area,
    /// What it adds to a knapsack.
    pub value: Value,
    pub part: u32,
    pub hash: u32,
    /// Its own area, and that of the copies that follow it in its chain.
    pub chain_area: f32,
    pub next: u16,
    /// The copies that follow it in its chain.
    pub followers: u16,
    /// Its place in the list of all chains, one after another.
    place: u16,
    /// An index into [`Copies::materials`].
    pub material: u16,
    pub is_required: u16,
    is_first: u16,
    /// Whether its chain is a sequence of the job's.
    pub is_sequenced: u16,
    padding: [u16; 3],
}

/// A copy in a slot, with its width along the row (at index 2 × copy) or turned (at the next).
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Way {
    /// Of its slot, if the row is no higher than need be.
    pub size: Size,

    /// Bit 0 if a sheet that is seen as it is may have it, and bit 1 if a transposed one may.
    views: u8,
    is_exact: u8,
    may_hang: u8,
    pub is_widened: u8,
}

impl Way {
    #[inline]
    pub fn suits(&self, view: u16) -> bool {
        self.views >> (view % 2) & 1 == 1
    }

    #[inline]
    pub fn content(&self) -> Content {
        Content {
            size: self.size,
            is_exact: self.is_exact == 1,
            may_hang: self.may_hang == 1,
        }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Material {
    pub copies: Span,
    /// The padded area of its copies, and that with all the materials before it.
    pub area: Area,
    pub area_so_far: Area,
    /// As the job has it.
    pub number: u64,
}

pub(super) struct Copies<'m> {
    /// Those that fit some sheet: material by material, the largest first.
    pub all: List<'m, Copy>,
    pub ways: List<'m, Way>,
    pub materials: List<'m, Material>,

    scratch: List<'m, u32>,
}

impl<'m> Copies<'m> {
    pub fn new(problem: &Problem, arena: &mut Arena<'m>) -> Self {
        let copies = problem.job.copies();
        Self {
            all: arena.list(copies),
            ways: arena.list(2 * copies),
            materials: arena.list(copies),
            scratch: arena.list(copies),
        }
    }

    pub fn compile(&mut self, problem: &Problem, stock: &Stock) {
        self.list_chains(problem, stock);
        let size = |copy: &Copy| problem.part_size(copy.part as usize);
        self.all
            .sort_unstable_by_key(|it| (it.material, Reverse(it.area), size(it), it.place));
        self.scratch.refill(0..self.all.len() as u32);
        for (index, copy) in (0..).zip(self.all.iter()) {
            self.scratch[usize::from(copy.place)] = index;
        }
        let mut start = 0;
        for copies in (self.all).chunk_by_mut(|one, next| one.material == next.material) {
            let number = copies[0].material.into();
            for (index, copy) in (start as u64..).zip(copies.iter_mut()) {
                copy.material = self.materials.len() as u16;
                copy.hash = scramble(index) as u32;
                if copy.followers > 0 {
                    copy.next = self.scratch[usize::from(copy.place) + 1] as u16;
                }
                self.ways.extend(ways(problem, stock, copy.part as usize));
            }
            let area = copies.iter().map(|it| it.area).sum();
            let area_so_far = area + self.materials.last().map_or(0, |it| it.area_so_far);
            let copies = Span::new(start, start + copies.len());
            self.materials.push(Material {
                copies,
                area,
                area_so_far,
                number,
            });
            start = copies.range().end;
        }
    }

    /// Lists the copies chain by chain. The order of the job's parts matters only within a sequence.
    fn list_chains(&mut self, problem: &Problem, stock: &Stock) {
        let job = &problem.job;
        let is_wanted = |&part: &u32| {
            job.parts[part as usize].quantity > 0 && fits_some_sheet(problem, stock, part as usize)
        };
        let sequence = |&part: &u32| job.sequences.get(part as usize).copied().flatten();
        let parts = &mut self.scratch;
        parts.refill((0..job.parts.len() as u32).filter(is_wanted));
        parts.sort_unstable_by_key(|part| (sequence(part), *part));
        // A sequence of one part binds nothing, so that part joins the chain of its equals.
        const IS_FREE: u32 = 1 << 31;
        for parts in parts
            .chunk_by_mut(|one, next| sequence(one).is_some_and(|it| Some(it) == sequence(next)))
        {
            if let [only] = parts {
                *only |= IS_FREE;
            }
        }
        let chain = |&entry: &u32| {
            let part = &job.parts[(entry & !IS_FREE) as usize];
            if entry & IS_FREE == 0 {
                return Ok(sequence(&entry));
            }
            let size = Size::new(part.width, part.height);
            let size = size.turned_if(part.rotation && part.width < part.height);
            Err((
                part.material,
                size,
                part.rotation,
                part.value,
                part.min_quantity.min(1) * entry,
            ))
        };
        parts.sort_unstable_by_key(|entry| (chain(entry), *entry));

        for parts in parts.chunk_by(|one, next| chain(one) == chain(next)) {
            let start = self.all.len();
            for &entry in parts {
                let index = entry & !IS_FREE;
                let part = &job.parts[index as usize];
                self.all.extend((0..part.quantity).map(|copy| Copy {
                    area: problem.part_size(index as usize).area(),
                    value: part.value,
                    part: index,
                    next: NONE,
                    material: part.material,
                    is_required: (copy < job.required(part)).into(),
                    is_sequenced: (entry & IS_FREE == 0).into(),
                    ..Copy::zeroed()
                }));
            }
            let (end, mut area) = (self.all.len(), 0.0);
            for place in (start..end).rev() {
                let copy = &mut self.all[place];
                area += copy.area as f32;
                copy.chain_area = area;
                (copy.place, copy.followers) = (place as u16, (end - 1 - place) as u16);
                copy.is_first = (place == start).into();
            }
        }
    }

    /// Sets the bit of the first copy of each chain.
    pub fn mark_first(&self, ready: &mut [u64]) {
        for (index, copy) in self.all.iter().enumerate() {
            ready[index / 64] |= u64::from(copy.is_first) << (index % 64);
        }
    }

    /// Moves the bit of a copy on to the next of its chain.
    #[inline]
    pub fn take(&self, index: usize, ready: &mut [u64]) {
        let copy = &self.all[index];
        ready[index / 64] &= !(1 << (index % 64));
        if copy.next != NONE {
            ready[usize::from(copy.next) / 64] |= 1 << (copy.next % 64);
        }
    }

    /// The ready copies of a material, the largest first.
    #[inline]
    pub fn ready(&self, material: u16, ready: &[u64]) -> impl Iterator<Item = usize> {
        let copies = self.materials[usize::from(material)].copies.range();
        let mut word = copies.start / 64;
        let mut bits = ready[word] & u64::MAX << (copies.start % 64);
        core::iter::from_fn(move || {
            while bits == 0 {
                word += 1;
                bits = *ready.get(word).filter(|_| 64 * word < copies.end)?;
            }
            let index = 64 * word + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            (index < copies.end).then_some(index)
        })
    }
}

fn ways(problem: &Problem, stock: &Stock, part: usize) -> [Way; 2] {
    [false, true].map(|is_turned| {
        let size = problem.part_size(part).turned_if(is_turned);
        let fit = stock.limits.fit(&problem.job, size);
        let width: Length = match fit {
            Some(Fit::Widened(width)) => width,
            _ => size.width,
        };
        Way {
            size: Size::new(width, size.height),

            views: match fit {
                None => 0,
                Some(_) if problem.may_turn(part) => 0b11,
                Some(_) => 1 << u8::from(is_turned),
            },
            is_exact: (fit == Some(Fit::Exact)).into(),
            may_hang: (fit == Some(Fit::Trimmed)).into(),
            is_widened: (width != size.width).into(),
        }
    })
}

/// A part that fits none is left out, so that it does not hold up the rest of its sequence.
fn fits_some_sheet(problem: &Problem, stock: &Stock, part: usize) -> bool {
    let ways = ways(problem, stock, part);
    let fits = |view: u16| {
        let (sheet, mut has_place) = (stock.sheet(view, 0), false);
        for way in ways.iter().filter(|way| way.suits(view)) {
            let (front, mut attempts) = (sheet.strip_at(0), Attempts::new(true));
            sheet.place_around(&front, way.content(), &mut attempts, &mut |_, _| {
                has_place = true
            });
        }
        has_place
    };
    let mut rows = stock.rows_for(problem.job.parts[part].material);
    rows.any(|row| problem.fits(part, row.into()) && (fits(2 * row) || fits(2 * row + 1)))
}
