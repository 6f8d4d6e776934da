//! A working copy of one sheet, for the length of one move.

use super::layouts::Sheet;
use crate::guillotine::CutRules;
use crate::guillotine::sliding_tree::{Gap, SlidingTree};
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::Capacity;
use crate::model::{Laid, Length, Rectangle, Size};
use crate::patterns::{Item, reach};
use crate::placement::corners::{Corners, slide};
use crate::search::{Meter, work};
use crate::support::{Arena, List};

/// A move takes time in the square of the copies on a sheet, so a sheet with more is left as it is.
const MOST_COPIES: usize = 600;
const SMALL_COPIES: usize = 40;
/// Room for maximal spaces: 44 more than there are copies, or 28 in all where memory is short.
const EXTRA_SPACES: usize = 44;
const SMALL_SPACES: usize = 28;
/// The gap with the least loss is chosen, where loss = the area that the item would fence in + 0.1
/// × the gap's area + 0.5 × the smaller strip that the item would leave beside or above it.
const ROOM_WEIGHT: f32 = 0.1;
const SLIVER_WEIGHT: f32 = 0.5;
/// With free cuts, disorder is the box around the copies, in millionths of the sheet.
const SPREAD_SCALE: f32 = 1e6;
/// The arrangements of a tree that are tried, to keep its copies off the defects.
const ARRANGEMENTS: usize = 4;

enum Room<'m> {
    Free(Corners<'m>),
    Guillotine(SlidingTree<'m>),
}

#[derive(Clone, Copy)]
pub(super) enum Position {
    Corner(Rectangle),
    Gap(Gap, Size),
}

pub(super) struct Editor<'m> {
    pub copies: List<'m, Laid>,
    /// The sheet's index in the layouts.
    pub index: usize,
    /// A copy of the partial solution's. Only `used` is kept up to date.
    pub sheet: Sheet,
    /// No gap is wider, and none is higher.
    pub largest: Size,
    room: Room<'m>,
    smallest: Size,
    rules: CutRules,
}

impl<'m> Editor<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        let (copies, spaces) = if capacity.is_small() {
            (capacity.copies.min(SMALL_COPIES), SMALL_SPACES)
        } else {
            let copies = capacity.copies.min(MOST_COPIES);
            (copies, EXTRA_SPACES + copies)
        };
        Self {
            copies: arena.list(copies),
            index: 0,
            sheet: bytemuck::Zeroable::zeroed(),
            largest: Size::default(),
            room: if capacity.guillotine {
                Room::Guillotine(SlidingTree::new(copies, arena))
            } else {
                Room::Free(Corners::new(spaces, capacity.simd, arena))
            },
            smallest: Size::default(),
            rules: CutRules::default(),
        }
    }

    /// Pushes the copies to one side, so that their slack adds up. A tree does that by itself.
    pub fn compact(&mut self, instance: &Instance, is_outward: bool, meter: &mut Meter) {
        if matches!(self.room, Room::Free(_)) && instance.is_sound(self.sheet.stock) {
            let is_vertical = meter.random.chance(0.5);
            slide(&mut self.copies, self.sheet.size, is_vertical, is_outward);
            meter.spend(work::compact(self.copies.len()));
        }
    }

    /// Finds the room among the copies, and says whether it could.
    pub fn find_gaps(&mut self, instance: &Instance, smallest: Size, meter: &mut Meter) -> bool {
        (self.smallest, self.rules) = (smallest, instance.cut_rules());
        let sizes = self.copies.iter().map(|laid| laid.outline.size());
        self.sheet.used = sizes.map(Size::rough_area).sum();
        match &mut self.room {
            Room::Free(corners) => {
                corners.open(self.sheet.size, smallest);
                let defects = instance.problem.defects(self.sheet.stock.into());
                if defects.len() > 0 {
                    corners.occupy(defects, meter);
                }
                corners.occupy(self.copies.iter().map(|laid| laid.outline), meter);
            }
            Room::Guillotine(tree) => {
                meter.spend(work::load_tree(self.copies.len()));
                if !tree.load(&mut self.copies, meter.random.below(2) as u8, self.rules) {
                    return false;
                }
            }
        }
        self.measure(meter);
        true
    }

    fn measure(&mut self, meter: &mut Meter) {
        self.largest = match &mut self.room {
            _ if self.copies.room() == 0 => Size::default(),
            Room::Free(corners) => (corners.spaces.iter().map(|space| space.size()))
                .fold(Size::default(), Size::max_sides),
            Room::Guillotine(tree) => {
                meter.spend(work::find_gaps(self.copies.len()));
                tree.find_gaps(self.sheet.size, self.smallest, self.rules);
                (tree.gaps.iter().map(|gap| gap.room)).fold(Size::default(), Size::max_sides)
            }
        };
    }

    #[inline]
    pub fn holds(&self, item: &Item) -> bool {
        item.fits_in(self.largest)
            && match &self.room {
                Room::Free(corners) => corners.spaces.iter().any(|it| item.fits_in(it.size())),
                Room::Guillotine(tree) => tree.gaps.iter().any(|gap| item.fits_in(gap.room)),
            }
    }

    /// The best place for a size, and its merit.
    #[inline]
    pub fn best(&self, size: Size, meter: &mut Meter) -> Option<(f32, Position)> {
        if !size.fits_in(self.largest) {
            return None;
        }
        match &self.room {
            Room::Free(corners) => {
                let (merit, outline) = corners.best(size, &self.copies, meter)?;
                Some((merit, Position::Corner(outline)))
            }
            Room::Guillotine(tree) => {
                meter.spend(work::rate_gaps(tree.gaps.len()));
                let mut best = None;
                for gap in tree.gaps.iter().filter(|gap| size.fits_in(gap.room)) {
                    let slack =
                        Size::new(gap.room.width - size.width, gap.room.height - size.height);
                    let sliver = |slack: Length, side: Length| slack as f32 * side as f32;
                    let thinner =
                        sliver(slack.width, size.height).min(sliver(slack.height, size.width));
                    let loss = gap.mismatch(size)
                        + ROOM_WEIGHT * gap.room.rough_area()
                        + SLIVER_WEIGHT * thinner;
                    let merit = -loss * (1.0 + meter.random.unit());
                    if best.is_none_or(|(most, _)| merit > most) {
                        best = Some((merit, Position::Gap(*gap, size)));
                    }
                }
                best
            }
        }
    }

    pub fn put(&mut self, item: u32, position: Position, meter: &mut Meter) {
        let outline = match position {
            Position::Corner(outline) => outline,
            Position::Gap(_, size) => Rectangle::at(0, 0, size),
        };
        match (&mut self.room, position) {
            (Room::Guillotine(tree), Position::Gap(gap, size)) => {
                tree.insert(gap, self.copies.len(), size)
            }
            (Room::Free(corners), _) => corners.occupy(core::iter::once(outline), meter),
            _ => unreachable!("a position goes back to the editor that found it"),
        }
        self.copies.push(Laid { outline, item });
        self.sheet.used += outline.size().rough_area();
        self.measure(meter);
    }

    /// Fixes every copy's position, and says whether all are clear of defects.
    pub fn write_positions(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        let Room::Guillotine(tree) = &mut self.room else {
            return true;
        };
        tree.write_positions(&mut self.copies);
        let defects = instance.problem.defects(self.sheet.stock.into());
        let is_clear = |copies: &[Laid]| {
            (defects.clone()).all(|defect| !copies.iter().any(|it| defect.overlaps(it.outline)))
        };
        if is_clear(&self.copies) {
            return true;
        }
        // Nothing need lie further out than past the last defect. A roll has no far end.
        let used = reach(self.copies.iter().map(|laid| laid.outline));
        let past = reach(defects.clone());
        let room = Size::new(
            self.sheet.size.width.min(past.width + used.width),
            self.sheet.size.height.min(past.height + used.height),
        );
        (0..ARRANGEMENTS).any(|_| {
            meter.spend(work::avoid_defects(self.copies.len(), defects.len()));
            tree.write_positions_around(&mut self.copies, room, defects.clone(), &mut meter.random);
            is_clear(&self.copies)
        })
    }

    /// The saw cuts, or with free cuts the share of the sheet over which the copies are spread.
    pub fn disorder(&mut self, instance: &Instance) -> i64 {
        match &mut self.room {
            Room::Guillotine(_) if self.copies.is_empty() => 0,
            Room::Guillotine(tree) => tree.cuts(instance.sheet_size(self.sheet.stock)),
            Room::Free(_) => {
                let spread = reach(self.copies.iter().map(|laid| laid.outline)).rough_area();
                (SPREAD_SCALE * spread / self.sheet.size.rough_area()) as i64
            }
        }
    }
}
