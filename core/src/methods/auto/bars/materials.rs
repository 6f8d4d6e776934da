//! The plan of the whole job, material by material, and the stock that they share.

use bytemuck::{CheckedBitPattern, NoUninit, Zeroable};

use super::instance::{Instance, Proof, Row};
use super::solution::Solution;
use crate::model::{Area, Value};
use crate::patterns::{Catalogue, Item, Placed, sheets};
use crate::search::{Incumbent, Problem, Score};
use crate::support::{Arena, List, Sort, Span};

#[derive(Clone, Copy, CheckedBitPattern, NoUninit, Zeroable)]
#[repr(C)]
struct Material {
    shortfall: Area,
    cost: Value,
    least_cost: Value,
    items: Span,
    /// Its part of the plan. Room for all its copies follows the start.
    plan: Span,
}

pub(super) struct Materials<'m> {
    catalogue: Catalogue<'m>,
    list: List<'m, Material>,
    /// With items counted from each material's first.
    plan: &'m mut [Placed],
    rows: List<'m, Row>,
    /// The material that is open, and the rows that hold its items.
    open: usize,
    stock: List<'m, u16>,
    lacks_stock: bool,
}

impl<'m> Materials<'m> {
    pub fn new(problem: Problem<'m>, arena: &mut Arena<'m>) -> Self {
        let (job, items) = (&problem.job, Catalogue::most_items(&problem));
        Self {
            catalogue: Catalogue::new(problem, items, arena),
            list: arena.list(items.min(1 << u16::BITS)),
            plan: arena.take(job.copies()),
            rows: arena.list(job.stock.len()),
            open: 0,
            stock: arena.list(job.stock.len()),
            lacks_stock: false,
        }
    }

    /// Returns the items of all materials.
    pub fn compile(&mut self) -> &[Item] {
        self.catalogue.compile_by_reward();
        let (problem, mut first_item, mut first_copy) = (self.catalogue.problem, 0, 0);
        for items in (self.catalogue.items).chunk_by(|one, other| one.material == other.material) {
            self.list.push(Material {
                items: Span::new(first_item, first_item + items.len()),
                plan: Span::new(first_copy, first_copy),
                ..Material::zeroed()
            });
            first_item += items.len();
            first_copy += items.iter().map(|item| item.count as usize).sum::<usize>();
        }
        for (index, stock) in problem.job.stock.iter().enumerate() {
            let (all, length) = (
                problem.job.available(stock),
                problem.sheet_size(index).width,
            );
            self.rows.push(Row {
                price: stock.cost,
                length,
                all,
                at_hand: all,
                padding: 0,
            });
        }
        &self.catalogue.items
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn is_proven(&self, material: usize) -> bool {
        let Material {
            shortfall,
            cost,
            least_cost,
            ..
        } = self.list[material];
        Proof {
            least_cost,
            lacks_stock: false,
        }
        .is_met_by(Score { shortfall, cost })
    }

    /// Puts a material's bars back among those at hand, and returns what is proven of it.
    pub fn open(&mut self, material: usize) -> Proof {
        self.open = material;
        let Material {
            items,
            plan,
            least_cost,
            ..
        } = self.list[material];
        for bar in sheets(&self.plan[plan.range()]) {
            self.rows[usize::from(bar[0].stock)].at_hand += 1;
        }
        let shortest = self.catalogue.items[items.range().end - 1];
        let rows = (0..).zip(
            self.catalogue
                .problem
                .job
                .stock
                .iter()
                .zip(self.rows.iter()),
        );
        self.stock.refill(rows.filter_map(|(index, (stock, row))| {
            let takes = stock
                .material
                .is_none_or(|material| material == shortest.material);
            (takes && row.all > 0 && row.length >= shortest.size.width).then_some(index)
        }));
        self.stock.order_by(|&one, &other| {
            let [first, second] = [one, other].map(|stock| &self.rows[usize::from(stock)]);
            let cross = |a: &Row, b: &Row| i128::from(a.price) * i128::from(b.length);
            (cross(first, second), first.length, one).cmp(&(
                cross(second, first),
                second.length,
                other,
            ))
        });
        Proof {
            least_cost,
            lacks_stock: false,
        }
    }

    /// Takes the open material's bars from those at hand.
    pub fn close(&mut self) {
        for bar in sheets(&self.plan[self.list[self.open].plan.range()]) {
            self.rows[usize::from(bar[0].stock)].at_hand -= 1;
        }
    }

    pub fn instance(&self) -> Instance<'_> {
        Instance {
            items: &self.catalogue.items[self.list[self.open].items.range()],
            rows: &self.rows,
            stock: &self.stock,
        }
    }

    pub fn open_plan(&self) -> &[Placed] {
        &self.plan[self.list[self.open].plan.range()]
    }

    /// Makes this the plan of the open material, with each bar's copies in a line, longest first.
    pub fn keep(&mut self, solution: &Solution) {
        let material = &mut self.list[self.open];
        let (start, items) = (
            material.plan.range().start,
            &self.catalogue.items[material.items.range()],
        );
        material.plan = Span::new(start, start + solution.plan.len());
        (material.shortfall, material.cost) = (solution.score.shortfall, solution.score.cost);
        let plan = &mut self.plan[material.plan.range()];
        plan.copy_from_slice(&solution.plan);
        for bar in plan.chunk_by_mut(|_, next| !next.opens_sheet) {
            bar.order_by_key(|copy| copy.item);
            let mut x = 0;
            for copy in bar {
                (copy.x, copy.opens_sheet) = (x, x == 0);
                x += items[copy.item as usize].size.width;
            }
        }
    }

    pub fn note(&mut self, proof: Proof) {
        self.list[self.open].least_cost = proof.least_cost;
        self.lacks_stock |= proof.lacks_stock;
    }

    pub fn publish_plan(&mut self, best: &mut Incumbent) {
        let plan = self.list.iter().flat_map(|material| {
            let first = material.items.range().start as u32;
            self.plan[material.plan.range()]
                .iter()
                .map(move |&copy| Placed {
                    item: first + copy.item,
                    ..copy
                })
        });
        best.adopt(self.catalogue.placements_of(plan));
    }

    /// Each material's bound holds even if it has all the stock to itself, so their sum holds.
    pub fn publish_proof(&self, best: &mut Incumbent) {
        best.prove(
            self.list
                .iter()
                .map(|material| material.least_cost)
                .fold(0, Value::saturating_add),
        );
        if self.lacks_stock {
            best.prove_lack_of_stock();
        }
    }
}
