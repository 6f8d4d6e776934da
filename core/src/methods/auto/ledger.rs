//! The materials, which are planned in turn, and the stock that each may use.

use core::ops::Range;

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::catalogue::Item;
use super::draft::Placed;
use crate::model::limits::MAX_COPIES;
use crate::model::{Job, Value};
use crate::support::{Arena, List, Random};

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(super) struct Material {
    /// No complete plan for it costs less; the least number until that is worked out.
    pub least_cost: Value,
    /// Where its items end in the catalogue.
    end: u32,
    /// The copies in its plan.
    pub placed: u32,
    pub copies: u32,
    /// Whether its plan cannot be bettered, and has been tidied.
    pub is_finished: bool,
    padding: [u8; 3],
}

pub(super) struct Ledger<'m> {
    pub materials: List<'m, Material>,
    /// The material whose turn it is.
    pub current: usize,
    /// The sheets of each row that it may use.
    pub available: &'m mut [u32],
    /// The sheets of each row that other materials use.
    taken: &'m mut [u32],
}

impl<'m> Ledger<'m> {
    pub fn most_materials(job: &Job) -> usize {
        let numbers = job.parts.iter().map(|part| usize::from(part.material));
        let span = numbers
            .clone()
            .max()
            .zip(numbers.min())
            .map_or(0, |(most, least)| most - least + 1);
        span.min(job.parts.len())
    }

    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            materials: arena.list(Self::most_materials(job)),
            current: 0,
            available: arena.take(job.stock.len()),
            taken: arena.take(job.stock.len()),
        }
    }

    pub fn compile(&mut self, items: &[Item]) {
        let mut end = 0;
        for group in items.chunk_by(|first, second| first.material == second.material) {
            end += group.len() as u32;
            let copies = group.iter().map(|item| item.count).sum();
            self.materials.push(Material {
                least_cost: Value::MIN,
                end,
                copies,
                ..Material::zeroed()
            });
        }
    }

    pub fn items_of(&self, material: usize) -> Range<usize> {
        material
            .checked_sub(1)
            .map_or(0, |before| self.materials[before].end as usize)
            ..self.materials[material].end as usize
    }

    /// Whether the materials compete for stock.
    pub fn is_contested(&self, job: &Job) -> bool {
        let copies = job.copies();
        self.materials.len() > 1
            && job.stock.iter().any(|stock| {
                stock.material.is_none() && (1..copies).contains(&(job.available(stock) as usize))
            })
    }

    /// Forgets every plan.
    pub fn clear(&mut self) {
        self.taken.fill(0);
        self.materials
            .iter_mut()
            .for_each(|material| (material.placed, material.is_finished) = (0, false));
    }

    /// Counts a plan's sheets as taken, or no longer so.
    pub fn book(&mut self, plan: &[Placed], is_taken: bool) {
        for placed in plan.iter().filter(|placed| placed.opens_sheet) {
            let taken = &mut self.taken[usize::from(placed.stock)];
            *taken = if is_taken { *taken + 1 } else { *taken - 1 };
        }
    }

    /// Lets a material use what the others do not. With a lottery, it leaves some of the stock
    /// that they could use to the `waiting` materials after it.
    pub fn allot(
        &mut self,
        job: &Job,
        material: u16,
        waiting: usize,
        mut lottery: Option<&mut Random>,
    ) {
        for ((stock, available), taken) in
            job.stock.iter().zip(&mut *self.available).zip(&*self.taken)
        {
            let left = job.available(stock) - taken;
            *available = match (stock.material, lottery.as_deref_mut()) {
                (Some(only), _) if only != material => 0,
                (None, Some(random)) if waiting > 0 && left <= MAX_COPIES => {
                    let share = (2.0 * random.unit() / (waiting + 1) as f32).min(1.0);
                    ((left as f32 * share + random.unit()) as u32).min(left)
                }
                _ => left,
            };
        }
    }

    /// A queue of every material's plan, whose last is the current one's, in the catalogue's order
    /// and with each copy's index there.
    pub fn in_order<'a>(&'a self, queue: &'a [Placed]) -> impl Iterator<Item = (usize, Placed)> {
        let mut start: usize = self.materials[self.current + 1..]
            .iter()
            .map(|material| material.placed as usize)
            .sum();
        (0..self.materials.len()).flat_map(move |material| {
            let plan = &queue[start..][..self.materials[material].placed as usize];
            start = if material == self.current {
                0
            } else {
                start + plan.len()
            };
            let first = self.items_of(material).start;
            plan.iter()
                .map(move |&placed| (first + placed.item as usize, placed))
        })
    }

    /// Turns a copy's index in the catalogue into one among its material's items, and books it.
    pub fn enter(&mut self, placed: Placed) -> Placed {
        let material = self
            .materials
            .partition_point(|material| material.end <= placed.item);
        self.materials[material].placed += 1;
        self.book(&[placed], true);
        Placed {
            item: placed.item - self.items_of(material).start as u32,
            ..placed
        }
    }
}
