//! Stacks levels on a roll in their order, or on sheets by first fit, tallest first.

use core::cmp::Reverse;

use bytemuck::{Pod, Zeroable};

use crate::model::Length;
use crate::support::{Arena, List};

/// Where a level lies.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Base {
    pub sheet: u32,
    pub y: Length,
}

pub(super) struct Sheets<'m> {
    /// By level.
    pub bases: &'m mut [Base],
    /// The height and the number of each level.
    queue: List<'m, [Length; 2]>,
    /// A binary tree whose leaves are the height left on each sheet; a node holds the most below
    /// it.
    room: &'m mut [Length],
}

impl<'m> Sheets<'m> {
    pub fn new(levels: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            bases: arena.take(levels),
            queue: arena.list(levels),
            room: arena.take(2 * levels.next_power_of_two()),
        }
    }

    pub fn stack_on_roll(&mut self, heights: impl Iterator<Item = Length>) {
        let mut y = 0;
        for (base, height) in self.bases.iter_mut().zip(heights) {
            *base = Base { sheet: 0, y };
            y += height;
        }
    }

    /// Returns the number of sheets. No level may be taller than a sheet.
    pub fn stack(&mut self, heights: impl Iterator<Item = Length>, sheet_height: Length) -> u32 {
        self.queue.clear();
        for (level, height) in (0..).zip(heights) {
            self.queue.push([height, level]);
        }
        (self.queue).sort_unstable_by_key(|&[height, level]| (Reverse(height), level));
        let leaves = self.queue.len().next_power_of_two();
        let room = &mut self.room[..2 * leaves];
        room.fill(sheet_height);
        let mut sheets = 0;
        for &[height, level] in self.queue.iter() {
            let mut node = 1;
            while node < leaves {
                node = 2 * node + usize::from(room[2 * node] < height);
            }
            let (sheet, y) = ((node - leaves) as u32, sheet_height - room[node]);
            self.bases[level as usize] = Base { sheet, y };
            sheets = sheets.max(sheet + 1);
            room[node] -= height;
            while node > 1 {
                node /= 2;
                room[node] = room[2 * node].max(room[2 * node + 1]);
            }
        }
        sheets
    }
}
