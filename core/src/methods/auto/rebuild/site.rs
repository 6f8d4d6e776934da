//! A plan under repair: its sheets, and the copies that are on none of them.

use super::super::draft::{Draft, Placed};
use super::super::instance::{Capacity, Instance};
use super::yard::{Laid, Yard};
use crate::model::{Area, Length, Rectangle, Size, Value};
use crate::support::{Arena, List};

pub(super) struct Site<'m> {
    pub yard: Yard<'m>,
    /// The item of each copy that must find a place.
    pub loose: List<'m, u32>,
    /// The copies of each item that may be placed, or left out.
    pub spare: &'m mut [u32],
    /// The sheets of each row of stock that are not in the yard.
    pub left: &'m mut [u32],
}

impl<'m> Site<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            yard: Yard::new(
                capacity
                    .copies
                    .min(if capacity.small { 160 } else { usize::MAX }),
                capacity.copies,
                arena,
            ),
            loose: arena.list(capacity.copies),
            spare: arena.take(capacity.items),
            left: arena.take(capacity.stock),
        }
    }

    /// Returns whether there was room for the plan.
    pub fn load(&mut self, plan: &[Placed], instance: &Instance) -> bool {
        self.loose.clear();
        self.left.copy_from_slice(instance.available);
        self.spare
            .iter_mut()
            .zip(instance.items)
            .for_each(|(spare, item)| *spare = item.count);
        for placed in plan {
            self.spare[placed.item as usize] -= 1;
            self.left[usize::from(placed.stock)] -= u32::from(placed.opens_sheet);
        }
        self.yard.load(plan, instance)
    }

    /// Makes the required copies that are not placed loose.
    pub fn want_everything(&mut self, instance: &Instance) {
        for (index, _) in (0..).zip(instance.items).filter(|(_, item)| item.required) {
            (0..core::mem::take(&mut self.spare[index as usize]))
                .for_each(|_| self.loose.push(index));
        }
    }

    /// Returns whether there was such a sheet, and room for it.
    pub fn open(&mut self, stock: u16, instance: &Instance) -> bool {
        let is_open = self.left[usize::from(stock)] > 0 && self.yard.open(stock, instance);
        self.left[usize::from(stock)] -= u32::from(is_open);
        is_open
    }

    /// Loosens the copies that do not lie within a size, which becomes the sheet's.
    pub fn crop(&mut self, sheet: usize, size: Size, instance: &Instance) {
        self.yard.sheets[sheet].size = size;
        self.yard
            .take_off(sheet, instance, |Laid { outline, item }| {
                let is_outside = !Rectangle::at(0, 0, size).contains(outline);
                if is_outside {
                    self.loose.push(item);
                }
                is_outside
            });
    }

    /// Puts another row's sheet in a sheet's place, keeping the copies that can stay.
    pub fn exchange(&mut self, sheet: usize, stock: u16, instance: &Instance) {
        let (size, is_sound) = (
            instance.sheet_size(stock),
            instance.problem.defects(stock.into()).len() == 0,
        );
        self.crop(
            sheet,
            if is_sound { size } else { Size::default() },
            instance,
        );
        let sheet = &mut self.yard.sheets[sheet];
        self.left[usize::from(sheet.stock)] += 1;
        self.left[usize::from(stock)] -= 1;
        (sheet.stock, sheet.size) = (stock, size);
    }

    /// The last sheet takes its index.
    pub fn close(&mut self, sheet: usize, instance: &Instance) {
        self.crop(sheet, Size::default(), instance);
        self.left[usize::from(self.yard.sheets.swap_remove(sheet).stock)] += 1;
    }

    pub fn reach(&self, sheet: usize, instance: &Instance) -> Size {
        super::super::draft::reach(self.yard.copies(sheet, instance).map(|laid| laid.outline))
    }

    /// Keeps every roll from growing longer than it is.
    pub fn hold_lengths(&mut self, instance: &Instance) {
        for sheet in 0..self.yard.sheets.len() {
            self.yard.sheets[sheet].size.height = self.reach(sheet, instance).height;
        }
    }

    /// The shortfall, and the worth of the copies that are placed, negated.
    pub fn account(&self, instance: &Instance) -> (Area, Value) {
        let shortfall = self
            .loose
            .iter()
            .map(|&item| instance.items[item as usize].size.area())
            .sum();
        let placed = self
            .yard
            .plan()
            .map(|placed| instance.items[placed.item as usize].value);
        (shortfall, -placed.sum::<Value>())
    }

    /// Whether every loose copy has a sheet that is large enough, and all the copies have the area.
    pub fn could_hold_all(&self, instance: &Instance) -> bool {
        let (sheets, loose) = (
            &self.yard.sheets,
            self.loose
                .iter()
                .map(|&item| &instance.items[item as usize]),
        );
        let used: Area = self
            .yard
            .plan()
            .map(|placed| instance.items[placed.item as usize].size.area())
            .sum();
        let room = sheets.iter().fold(0, |room: Area, sheet| {
            room.saturating_add(sheet.size.area())
        });
        used + loose.clone().map(|item| item.size.area()).sum::<Area>() <= room
            && loose
                .take(64)
                .all(|item| sheets.iter().any(|sheet| item.fits_in(sheet.size)))
    }

    pub fn offer(&self, instance: &Instance, draft: &mut Draft, disorder: i64) -> bool {
        draft.offer(instance, self.yard.plan(), disorder)
    }
}

/// The least width and the least height that any item can have.
pub(super) fn smallest(instance: &Instance) -> Size {
    instance
        .items
        .iter()
        .fold(Size::new(Length::MAX, Length::MAX), |least, item| {
            let width = if item.may_turn {
                item.size.height
            } else {
                item.size.width
            };
            Size::new(least.width.min(width), least.height.min(item.size.height))
        })
}
