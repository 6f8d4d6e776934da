//! A plan as its different layouts, each with a count of sheets.

use core::cmp::Reverse;
use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::items::Items;
use super::strips::MOST_PARTS;
use crate::model::{Area, Length, Objective, Placement, Rectangle, Size, Value};
use crate::search::{Incumbent, Problem};
use crate::support::{Arena, List, Sort, scramble};

/// One copy of an item, in padded coordinates.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Placed {
    pub item: u32,
    pub x: Length,
    pub y: Length,
    /// 1 if it is turned.
    pub turned: u32,
}

impl Placed {
    pub fn outline(&self, items: &Items) -> Rectangle {
        let size = items.list[self.item as usize].size;
        Rectangle::at(self.x, self.y, size.turned_if(self.turned == 1))
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Layout {
    /// A hash of its items.
    key: u64,
    /// What one sheet adds to the objective, or for a roll a measure that rises with that.
    pub cost: Value,
    /// The largest: a guess until the layout is rated.
    pub remnant: Area,
    /// The padded sheet, or the length of roll that it takes.
    pub room: Size,
    /// Its range of `Layouts::placed`.
    start: u32,
    end: u32,
    /// Its sheets; 0 once it is replaced.
    pub count: u32,
    /// Of one sheet, once it is rated.
    pub handling: u32,
    pub deepest_stage: u16,
    /// 1 if it can be rebuilt as strips, which are few and cannot keep clear of defects.
    movable: u16,
    pub stock: u16,
    pub material: u16,
}

impl Layout {
    pub fn is_movable(&self) -> bool {
        self.movable == 1
    }

    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// No two layouts hold the same items on the same stock, once they are [merged](Self::merge).
pub(super) struct Layouts<'m> {
    pub list: List<'m, Layout>,
    /// Layout by layout, and in each by item.
    placed: List<'m, Placed>,
}

impl<'m> Layouts<'m> {
    pub fn new(layouts: usize, copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            list: List::new(arena.unwritten(layouts)),
            placed: List::new(arena.unwritten(copies)),
        }
    }

    pub fn clear(&mut self) {
        self.list.clear();
        self.placed.clear();
    }

    pub fn placed(&self, layout: &Layout) -> &[Placed] {
        &self.placed[layout.range()]
    }

    /// The copies on one sheet of each layout.
    pub fn size(&self) -> usize {
        self.placed.len()
    }

    pub fn load(&mut self, best: &Incumbent, problem: &Problem, items: &mut Items) {
        let mut plan = best.padded().peekable();
        while let Some(placement) = plan.next() {
            let (item, is_turned) = items.enter(&placement);
            self.place(Placed {
                item,
                x: placement.x,
                y: placement.y,
                turned: is_turned.into(),
            });
            if plan.peek().is_none_or(|next| next.sheet != placement.sheet) {
                self.close(placement.stock, 1, problem, items);
            }
        }
    }

    /// Adds a copy to the layout that is not yet [closed](Self::close).
    pub fn place(&mut self, placed: Placed) {
        self.placed.push(placed);
    }

    pub fn close(&mut self, stock: u16, count: u32, problem: &Problem, items: &Items) {
        let (start, end) = (
            self.list.last().map_or(0, |last| last.end),
            self.placed.len() as u32,
        );
        let placed = &mut self.placed[start as usize..];
        placed.order_by_key(|placed| (placed.item, placed.y, placed.x));
        let (mut key, mut reach) = (0_u64, Size::default());
        for placed in &*placed {
            let outline = placed.outline(items);
            reach = Size::new(
                reach.width.max(outline.right),
                reach.height.max(outline.top),
            );
            key = key.wrapping_add(scramble(placed.item.into()));
        }
        let (job, mut room) = (&problem.job, problem.sheet_size(stock.into()));
        let price = job.stock[usize::from(stock)].cost;
        let cost = match job.objective {
            Objective::Bins => price,
            Objective::Knapsack => 0,
            Objective::Strip => {
                room.height = reach.height;
                Value::from(reach.height)
            }
        };
        let beside = Size::new(room.width - reach.width, room.height);
        let above = Size::new(room.width, room.height - reach.height);
        self.list.push(Layout {
            key,
            cost,
            remnant: beside.area().max(above.area()),
            room,
            start,
            end,
            count,
            handling: 0,
            deepest_stage: 0,
            movable: (placed.len() <= MOST_PARTS && job.defects_of(stock.into()).is_empty()).into(),
            stock,
            material: items.list[placed[0].item as usize].material,
        });
    }

    /// Indexes stay as they are until the next [`Self::merge`].
    pub fn replace(&mut self, is_replaced: impl Fn(u32, &Layout) -> bool, other: &Layouts) {
        for (index, layout) in (0..).zip(self.list.iter_mut()) {
            if is_replaced(index, layout) {
                layout.count = 0;
            }
        }
        let offset = self.placed.len() as u32;
        self.placed.extend_from_slice(&other.placed);
        for &layout in other.list.iter() {
            self.list.push(Layout {
                start: layout.start + offset,
                end: layout.end + offset,
                ..layout
            });
        }
    }

    /// Gives sheets with the same items the layout that ranks least, and drops replaced layouts.
    pub fn merge<Rank: Ord>(&mut self, rank: impl Fn(&Layout) -> Rank) {
        self.list.retain(|layout| layout.count > 0);
        let placed = &*self.placed;
        let items = |layout: &Layout| placed[layout.range()].iter().map(|placed| placed.item);
        let compare = |one: &Layout, other: &Layout| {
            let order = (one.stock, one.key).cmp(&(other.stock, other.key));
            order.then_with(|| items(one).cmp(items(other)))
        };
        let choice = |layout: &Layout| (layout.cost, rank(layout), layout.start);
        (self.list).order_by(|one, other| {
            compare(one, other).then_with(|| choice(one).cmp(&choice(other)))
        });
        for same in (self.list).chunk_by_mut(|one, other| compare(one, other).is_eq()) {
            let counts = same.iter_mut().map(|it| core::mem::take(&mut it.count));
            same[0].count = counts.sum();
        }
        self.list.retain(|layout| layout.count > 0);

        self.list.order_by_key(|layout| layout.start);
        let mut end = 0;
        for layout in self.list.iter_mut() {
            self.placed.copy_within(layout.range(), end as usize);
            (layout.start, layout.end) = (end, end + layout.end - layout.start);
            end = layout.end;
        }
        self.placed.truncate(end as usize);
    }

    /// Makes this the best plan: material by material, the long runs first and the largest remnant
    /// last. `parts` has room for every copy.
    pub fn publish(&mut self, items: &mut Items, parts: &mut [u32], best: &mut Incumbent) {
        let order = |it: &Layout| (it.material, Reverse(it.count), it.remnant, it.start);
        self.list.order_by_key(order);
        items.begin_dealing();
        let mut free = &mut *parts;
        for layout in self.list.iter() {
            for placed in self.placed(layout) {
                let sheets = free.split_off_mut(..layout.count as usize);
                items.deal(placed.item, sheets.unwrap_or_default());
            }
        }

        let (mut first_sheet, mut first_part, items, parts) = (0, 0, &*items, &*parts);
        best.adopt(self.list.iter().flat_map(|layout| {
            let (placed, count) = (self.placed(layout), layout.count as usize);
            let (first, parts) = (first_sheet, &parts[first_part..]);
            (first_sheet, first_part) = (first + layout.count, first_part + placed.len() * count);
            (0..layout.count).flat_map(move |sheet| {
                let parts = parts[sheet as usize..].iter().step_by(count);
                placed.iter().zip(parts).map(move |(placed, &part)| {
                    let is_rotated = items.is_rotated(part, placed.turned == 1);
                    Placement::new(part, placed.x, placed.y, is_rotated)
                        .on(first + sheet, layout.stock)
                })
            })
        }));
        self.list.order_by_key(|layout| layout.start);
    }
}
