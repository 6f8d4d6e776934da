//! A working copy of one sheet, for the length of one move.

use super::super::catalogue::Item;
use super::super::draft::reach;
use super::super::instance::{Capacity, Instance, Meter};
use super::corners::{Corners, slide};
use super::tree::{Gap, Tree};
use super::yard::{Laid, Sheet};
use crate::model::{Length, Rectangle, Size};
use crate::support::{Arena, List};

enum Room<'m> {
    Free(Corners<'m>),
    Guillotine(Tree<'m>),
}

#[derive(Clone, Copy)]
pub(super) enum Spot {
    Corner(Rectangle),
    Gap(Gap, Size),
}

pub(super) struct Bench<'m> {
    pub copies: List<'m, Laid>,
    /// The sheet's index in the yard.
    pub index: usize,
    /// As the yard has it, but for `used`.
    pub sheet: Sheet,
    /// No gap is wider, and none is higher.
    pub largest: Size,
    room: Room<'m>,
    smallest: Size,
    stages: u16,
}

impl<'m> Bench<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        let copies = capacity.copies.min(if capacity.small { 40 } else { 600 });
        Self {
            copies: arena.list(copies),
            index: 0,
            sheet: bytemuck::Zeroable::zeroed(),
            largest: Size::default(),
            room: match capacity.guillotine {
                true => Room::Guillotine(Tree::new(copies, arena)),
                false => Room::Free(Corners::new(
                    if capacity.small { 28 } else { 44 + copies },
                    capacity.simd,
                    arena,
                )),
            },
            smallest: Size::default(),
            stages: 0,
        }
    }

    /// Pushes the copies to one side, so that their slack adds up. A tree does that by itself.
    pub fn shake(&mut self, instance: &Instance, is_outward: bool, meter: &mut Meter) {
        if matches!(self.room, Room::Free(_))
            && instance.problem.defects(self.sheet.stock.into()).len() == 0
        {
            slide(
                &mut self.copies,
                self.sheet.size,
                meter.random.chance(0.5),
                is_outward,
            );
            meter.spend(self.copies.len() * (20 + self.copies.len() / 2));
        }
    }

    /// Finds the room among the copies, and says whether it could.
    pub fn survey(&mut self, instance: &Instance, smallest: Size, meter: &mut Meter) -> bool {
        (self.smallest, self.stages) = (smallest, instance.stages().unwrap_or(0));
        self.sheet.used = self
            .copies
            .iter()
            .map(|laid| laid.outline.size().rough_area())
            .sum();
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
                meter.spend(40 + 110 * self.copies.len());
                if !tree.load(&mut self.copies, meter.random.below(2) as u8, self.stages) {
                    return false;
                }
            }
        }
        self.measure(meter);
        true
    }

    fn measure(&mut self, meter: &mut Meter) {
        let larger = |most: Size, room: Size| {
            Size::new(most.width.max(room.width), most.height.max(room.height))
        };
        self.largest = match &mut self.room {
            _ if self.copies.room() == 0 => Size::default(),
            Room::Free(corners) => corners
                .spaces
                .iter()
                .map(|space| space.size())
                .fold(Size::default(), larger),
            Room::Guillotine(tree) => {
                meter.spend(30 + 22 * self.copies.len());
                tree.survey(self.sheet.size, self.smallest, self.stages);
                tree.gaps
                    .iter()
                    .map(|gap| gap.room)
                    .fold(Size::default(), larger)
            }
        };
    }

    #[inline]
    pub fn holds(&self, item: &Item) -> bool {
        item.fits_in(self.largest)
            && match &self.room {
                Room::Free(corners) => corners
                    .spaces
                    .iter()
                    .any(|space| item.fits_in(space.size())),
                Room::Guillotine(tree) => tree.gaps.iter().any(|gap| item.fits_in(gap.room)),
            }
    }

    /// The best place for a size, and its merit.
    #[inline]
    pub fn best(&self, size: Size, meter: &mut Meter) -> Option<(f32, Spot)> {
        if !size.fits_in(self.largest) {
            return None;
        }
        match &self.room {
            Room::Free(corners) => {
                let (merit, outline) = corners.best(size, &self.copies, meter)?;
                Some((merit, Spot::Corner(outline)))
            }
            Room::Guillotine(tree) => {
                meter.spend(8 + 5 * tree.gaps.len());
                let mut best = None;
                for gap in tree.gaps.iter().filter(|gap| size.fits_in(gap.room)) {
                    let slack =
                        Size::new(gap.room.width - size.width, gap.room.height - size.height);
                    let sliver = |slack: Length, side: Length| slack as f32 * side as f32;
                    let thinner =
                        sliver(slack.width, size.height).min(sliver(slack.height, size.width));
                    let loss = gap.mismatch(size) + 0.1 * gap.room.rough_area() + 0.5 * thinner;
                    let merit = -loss * (1.0 + meter.random.unit());
                    if best.is_none_or(|(most, _)| merit > most) {
                        best = Some((merit, Spot::Gap(*gap, size)));
                    }
                }
                best
            }
        }
    }

    pub fn put(&mut self, item: u32, spot: Spot, meter: &mut Meter) {
        let outline = match spot {
            Spot::Corner(outline) => outline,
            Spot::Gap(_, size) => Rectangle::at(0, 0, size),
        };
        match (&mut self.room, spot) {
            (Room::Guillotine(tree), Spot::Gap(gap, size)) => {
                tree.insert(gap, self.copies.len(), size)
            }
            (Room::Free(corners), _) => corners.occupy(core::iter::once(outline), meter),
            _ => unreachable!("a spot goes back to the bench that found it"),
        }
        self.copies.push(Laid { outline, item });
        self.sheet.used += outline.size().rough_area();
        self.measure(meter);
    }

    /// Fixes every copy's position, and says whether all are clear of defects.
    pub fn settle(&mut self, instance: &Instance) -> bool {
        let Room::Guillotine(tree) = &mut self.room else {
            return true;
        };
        tree.settle(&mut self.copies);
        let mut defects = instance.problem.defects(self.sheet.stock.into());
        defects.all(|defect| {
            self.copies
                .iter()
                .all(|laid| !defect.overlaps(laid.outline))
        })
    }

    /// The saw cuts, or with free cuts the millionths of the sheet over which the copies are spread.
    pub fn disorder(&mut self, instance: &Instance) -> i64 {
        match &mut self.room {
            Room::Guillotine(_) if self.copies.is_empty() => 0,
            Room::Guillotine(tree) => tree.cuts(instance.sheet_size(self.sheet.stock)),
            Room::Free(_) => {
                let spread = reach(self.copies.iter().map(|laid| laid.outline)).rough_area();
                (1e6 * spread / self.sheet.size.rough_area()) as i64
            }
        }
    }
}
