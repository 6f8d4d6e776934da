//! Puts a sheet's cuts in the order that moves the fence least.
//!
//! A piece is picked up once, for all its parallel cuts. All the pieces of one stage come before
//! the next stage, and the next piece is one that starts at the size already on the fence.

use bytemuck::{Pod, Zeroable};

use crate::model::{Cut, Length};
use crate::support::{Arena, List};

/// The parallel cuts of one piece.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Division {
    stage: u32,
    /// The sizes that its first and last cuts measure off.
    first: Length,
    last: Length,
    /// Its range of `Order::cuts`.
    start: u32,
    end: u32,
    /// In the first division of each stage and size: how many of them are already listed.
    listed: u32,
}

pub(super) struct Order<'m> {
    /// As the saw found them, each piece's together.
    cuts: List<'m, Cut>,
    divisions: List<'m, Division>,
    /// The divisions' indexes by stage and place on the sheet.
    by_place: List<'m, u32>,
    /// The settings between cuts of one piece, which no order changes.
    inner_settings: u64,
}

impl<'m> Order<'m> {
    pub fn new(cuts: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            cuts: arena.list(cuts),
            divisions: arena.list(cuts),
            by_place: arena.list(cuts),
            inner_settings: 0,
        }
    }

    pub fn clear(&mut self) {
        self.cuts.clear();
        self.divisions.clear();
        self.inner_settings = 0;
    }

    pub fn add(&mut self, cut: Cut, size: Length, is_pick_up: bool) {
        let start = self.cuts.len() as u32;
        self.cuts.push(cut);
        match self.divisions.last_mut().filter(|_| !is_pick_up) {
            Some(division) => {
                self.inner_settings += u64::from(division.last != size);
                (division.last, division.end) = (size, start + 1);
            }
            None => self.divisions.push(Division {
                stage: cut.stage,
                first: size,
                last: size,
                start,
                end: start + 1,
                listed: 0,
            }),
        }
    }

    /// Appends the cuts to `list`, and returns their [total](super::Handling::total).
    pub fn finish(&mut self, list: &mut List<Cut>) -> u64 {
        let divisions = &mut *self.divisions;
        // Pieces of one size go first, as they leave the fence for the others.
        divisions.sort_unstable_by_key(|it| (it.stage, it.first, it.first != it.last, it.start));
        self.by_place.clear();
        (0..divisions.len() as u32).for_each(|index| self.by_place.push(index));
        self.by_place.sort_unstable_by_key(|&index| {
            let division = &divisions[index as usize];
            (division.stage, division.start)
        });

        let (mut fence, mut settings) = (None, self.inner_settings);
        let mut list_next = |divisions: &mut [Division], stage, size| {
            let key = |division: &Division| (division.stage, division.first);
            let head = divisions.partition_point(|division| key(division) < (stage, size));
            let listed = divisions.get(head)?.listed as usize;
            let next = *divisions.get(head + listed)?;
            (key(&next) == (stage, size)).then(|| {
                divisions[head].listed += 1;
                list.extend_from_slice(&self.cuts[next.start as usize..next.end as usize]);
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
        (self.cuts.len() + divisions.len()) as u64 + settings
    }
}
