//! A plan as its different layouts, each with a count of sheets.

use core::cmp::Reverse;
use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::dealer::Dealer;
use super::limits::MOST_PARTS;
use crate::model::{Area, Objective, Size, Value};
use crate::patterns::{Catalogue, Placed, reach, remnants};
use crate::search::Incumbent;
use crate::support::{Arena, List, Sort, Span, scramble};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Layout {
    /// A hash of its items.
    key: u64,
    /// What one sheet adds to the objective. For a roll it is the length.
    pub cost: Value,
    /// The area of its largest remnant: a guess until the layout is rated.
    pub remnant: Area,
    /// The sound area of the padded sheet, or of the length of roll that it takes.
    pub room: Size,
    /// Its range of `Layouts::placed`.
    span: Span,
    /// Its sheets; 0 once it is replaced.
    pub count: u32,
    /// The handling of one sheet, once it is rated.
    pub handling: u32,
    pub deepest_stage: u16,
    /// 1 if it can be rebuilt as strips: it has at most `MOST_PARTS` parts, all in the sound area.
    movable: u16,
    pub stock: u16,
    pub material: u16,
}

impl Layout {
    pub fn is_movable(&self) -> bool {
        self.movable == 1
    }

    pub fn range(&self) -> Range<usize> {
        self.span.range()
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
            placed: arena.list(copies),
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

    pub fn load(&mut self, best: &Incumbent, catalogue: &Catalogue, dealer: &mut Dealer) {
        let mut plan = best.padded().peekable();
        while let Some(placement) = plan.next() {
            dealer.placed[placement.part as usize] += 1;
            self.place(catalogue.placed_by_size(&placement));
            if plan.peek().is_none_or(|next| next.sheet != placement.sheet) {
                self.close(placement.stock, 1, catalogue);
            }
        }
    }

    /// Adds a copy to the layout that is not yet [closed](Self::close).
    pub fn place(&mut self, placed: Placed) {
        self.placed.push(placed);
    }

    pub fn close(&mut self, stock: u16, count: u32, catalogue: &Catalogue) {
        let start = self.list.last().map_or(0, |last| last.range().end);
        let span = Span::new(start, self.placed.len());
        let placed = &mut self.placed[start..];
        placed.order_by_key(|placed| (placed.item, placed.y, placed.x));
        let reach = reach(placed.iter().map(|it| it.outline(&catalogue.items)));
        let hashes = placed.iter().map(|placed| scramble(placed.item.into()));
        let job = &catalogue.problem.job;
        let mut room = catalogue.problem.sheet_size(stock.into());
        let sound = catalogue.problem.sound_area(stock.into());
        let outlines = || placed.iter().map(|it| it.outline(&catalogue.items));
        let sound = sound.filter(|area| outlines().all(|outline| area.contains(outline)));
        let price = job.stock[usize::from(stock)].cost;
        let cost = match job.objective {
            Objective::Bins => price,
            Objective::Knapsack => 0,
            Objective::Strip => {
                room.height = reach.height;
                Value::from(reach.height)
            }
        };
        let [beside, above] = remnants(room, reach);
        if let Some(area) = sound {
            room = Size::new(area.width(), area.height().min(room.height));
        }
        self.list.push(Layout {
            key: hashes.fold(0, u64::wrapping_add),
            cost,
            remnant: beside.max(above),
            room,
            span,
            count,
            handling: 0,
            deepest_stage: 0,
            movable: (placed.len() <= MOST_PARTS && sound.is_some()).into(),
            stock,
            material: catalogue.items[placed[0].item as usize].material,
        });
    }

    /// Adds the `other` layouts in place of some. Indexes hold until the next [`Self::merge`].
    pub fn replace(&mut self, is_replaced: impl Fn(u32, &Layout) -> bool, other: &Layouts) {
        for (index, layout) in (0..).zip(self.list.iter_mut()) {
            if is_replaced(index, layout) {
                layout.count = 0;
            }
        }
        for layout in other.list.iter() {
            let start = self.placed.len();
            self.placed.extend_from_slice(other.placed(layout));
            let span = Span::new(start, self.placed.len());
            self.list.push(Layout { span, ..*layout });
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
        let choice = |layout: &Layout| (layout.cost, rank(layout), layout.span.start);
        (self.list).order_by(|one, other| {
            compare(one, other).then_with(|| choice(one).cmp(&choice(other)))
        });
        for same in (self.list).chunk_by_mut(|one, other| compare(one, other).is_eq()) {
            let counts = same.iter_mut().map(|it| core::mem::take(&mut it.count));
            same[0].count = counts.sum();
        }
        self.list.retain(|layout| layout.count > 0);

        self.list.order_by_key(|layout| layout.span.start);
        (self.placed).keep_spans(self.list.iter_mut().map(|it| &mut it.span));
    }

    /// Makes this the best plan: material by material, the long runs first and the largest remnant
    /// last. `parts` has room for every copy.
    pub fn publish(
        &mut self,
        catalogue: &Catalogue,
        dealer: &mut Dealer,
        parts: &mut [u32],
        best: &mut Incumbent,
    ) {
        let order = |it: &Layout| (it.material, Reverse(it.count), it.remnant, it.span.start);
        self.list.order_by_key(order);
        dealer.begin();
        let mut free = &mut *parts;
        for layout in self.list.iter() {
            for placed in self.placed(layout) {
                let sheets = free.split_off_mut(..layout.count as usize);
                dealer.deal(placed.item as usize, sheets.unwrap_or_default(), catalogue);
            }
        }

        let (mut first_sheet, mut first_part, parts) = (0, 0, &*parts);
        best.adopt(self.list.iter().flat_map(|layout| {
            let (placed, count) = (self.placed(layout), layout.count as usize);
            let (first, parts) = (first_sheet, &parts[first_part..]);
            (first_sheet, first_part) = (first + layout.count, first_part + placed.len() * count);
            (0..layout.count).flat_map(move |sheet| {
                let parts = parts[sheet as usize..].iter().step_by(count);
                placed.iter().zip(parts).map(move |(placed, &part)| {
                    catalogue
                        .placement(placed, part)
                        .on(first + sheet, layout.stock)
                })
            })
        }));
        self.list.order_by_key(|layout| layout.span.start);
    }
}
