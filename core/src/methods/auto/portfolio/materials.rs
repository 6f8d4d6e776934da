//! The materials, which are planned one after another, and the stock that each may use.

use core::ops::Range;

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use crate::methods::auto::instance::Instance;
use crate::model::limits::MAX_COPIES;
use crate::model::{Job, Value};
use crate::patterns::{Catalogue, Item, Placed};
use crate::support::{Arena, List, Random};

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
pub(super) struct Material {
    /// No complete plan for it costs less. `Value::MIN` until that is worked out.
    pub least_cost: Value,
    /// Where its items end in the catalogue.
    end: u32,
    /// The copies in its plan.
    pub placed: u32,
    pub copies: u32,
    /// Whether its plan is proven best, and has been tidied.
    pub is_finished: bool,
    any_may_turn: bool,
    /// A bit for each member that has done all that it can for it.
    pub exhausted: u16,
}

pub(super) struct Materials<'m> {
    pub list: List<'m, Material>,
    /// The material that is being visited.
    pub current: usize,
    /// The sheets of each row that it may use.
    available: &'m mut [u32],
    /// Those that it could use, if no other material did.
    all_stock: &'m mut [u32],
    /// The sheets of each row that other materials use.
    taken: &'m mut [u32],
}

impl<'m> Materials<'m> {
    pub fn most(job: &Job) -> usize {
        let numbers = job.parts.iter().map(|part| usize::from(part.material));
        let ends = numbers.clone().max().zip(numbers.min());
        let span = ends.map_or(0, |(most, least)| most - least + 1);
        span.min(job.parts.len())
    }

    pub fn new(job: &Job, arena: &mut Arena<'m>) -> Self {
        Self {
            list: arena.list(Self::most(job)),
            current: 0,
            available: arena.take(job.stock.len()),
            all_stock: arena.take(job.stock.len()),
            taken: arena.take(job.stock.len()),
        }
    }

    pub fn compile(&mut self, items: &[Item]) {
        let mut end = 0;
        for group in items.chunk_by(|first, second| first.material == second.material) {
            end += group.len() as u32;
            let copies = group.iter().map(|item| item.count).sum();
            self.list.push(Material {
                least_cost: Value::MIN,
                end,
                copies,
                any_may_turn: group.iter().any(|item| item.may_turn),
                ..Material::zeroed()
            });
        }
    }

    /// The current material's.
    pub fn instance<'a>(&'a self, catalogue: &'a Catalogue) -> Instance<'a> {
        let material = &self.list[self.current];
        Instance {
            problem: catalogue.problem,
            items: &catalogue.items[self.items_of(self.current)],
            available: self.available,
            all_stock: self.all_stock,
            any_may_turn: material.any_may_turn,
            least_cost: material.least_cost,
        }
    }

    pub fn items_of(&self, material: usize) -> Range<usize> {
        let start = self.list[..material].last().map_or(0, |before| before.end);
        start as usize..self.list[material].end as usize
    }

    /// No complete plan for them all costs less. `None` until each has a bound.
    pub fn least_cost(&self) -> Option<Value> {
        self.list.iter().try_fold(0, |sum: Value, material| {
            (material.least_cost > Value::MIN).then(|| sum.saturating_add(material.least_cost))
        })
    }

    /// Whether the materials compete for stock.
    pub fn is_contested(&self, job: &Job) -> bool {
        let copies = job.copies();
        self.list.len() > 1
            && job.stock.iter().any(|stock| {
                stock.material.is_none() && (1..copies).contains(&(job.available(stock) as usize))
            })
    }

    /// Forgets every plan.
    pub fn clear(&mut self) {
        self.taken.fill(0);
        self.list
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

    /// Sets the sheets that a material may use: those that no other uses. With a `lottery` it gets
    /// a random part of the shared ones, which leaves some for the `waiting` materials.
    pub fn allot(
        &mut self,
        job: &Job,
        material: u16,
        waiting: usize,
        mut lottery: Option<&mut Random>,
    ) {
        for (row, stock) in job.stock.iter().enumerate() {
            let is_open = stock.material.is_none_or(|only| only == material);
            self.all_stock[row] = if is_open { job.available(stock) } else { 0 };
            let left = self.all_stock[row].saturating_sub(self.taken[row]);
            self.available[row] = match (stock.material, lottery.as_deref_mut()) {
                (None, Some(random)) if waiting > 0 && left <= MAX_COPIES => {
                    // On average, an equal share.
                    let share = (2.0 * random.unit() / (waiting + 1) as f32).min(1.0);
                    ((left as f32 * share + random.unit()) as u32).min(left)
                }
                _ => left,
            };
        }
    }

    /// Lets the current material use the sheets of this plan, and no others.
    pub fn allot_sheets_of(&mut self, plan: &[Placed]) {
        self.available.fill(0);
        for placed in plan.iter().filter(|placed| placed.opens_sheet) {
            self.available[usize::from(placed.stock)] += 1;
        }
        self.all_stock.copy_from_slice(self.available);
    }

    /// Reads a [solution's queue](crate::methods::auto::solution::Solution::queue) as one plan,
    /// with the materials in the catalogue's order and the items numbered as they are there.
    pub fn in_order<'a>(&'a self, queue: &'a [Placed]) -> impl Iterator<Item = Placed> {
        let later = self.list[self.current + 1..].iter();
        let mut start: usize = later.map(|material| material.placed as usize).sum();
        (0..self.list.len()).flat_map(move |material| {
            let plan = &queue[start..][..self.list[material].placed as usize];
            start += plan.len();
            if material == self.current {
                start = 0;
            }
            let first = self.items_of(material).start as u32;
            plan.iter().map(move |&placed| Placed {
                item: first + placed.item,
                ..placed
            })
        })
    }

    /// Counts a copy and its sheet toward its material, and numbers its item within that material.
    pub fn enter(&mut self, placed: Placed) -> Placed {
        let material = self.list.partition_point(|it| it.end <= placed.item);
        self.list[material].placed += 1;
        self.book(&[placed], true);
        Placed {
            item: placed.item - self.items_of(material).start as u32,
            ..placed
        }
    }
}
