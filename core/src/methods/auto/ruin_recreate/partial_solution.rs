//! A plan under repair: its sheets, and the copies that are on none of them.

use super::layouts::Layouts;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::Capacity;
use crate::model::{Area, Laid, Rectangle, Size, Value};
use crate::patterns::{Item, Placed, reach};
use crate::search::Score;
use crate::support::{Arena, List};

/// The most sheets where memory is short. A plan of more is left to value correction.
const SMALL_SHEETS: usize = 160;
/// The absent copies that are each checked against every sheet.
const MOST_CHECKED: usize = 64;

pub(super) struct PartialSolution<'m> {
    pub layouts: Layouts<'m>,
    /// The item of each copy that must find a place.
    pub absent: List<'m, u32>,
    /// The copies of each item that may be placed, or left out.
    pub optional: &'m mut [u32],
    /// The sheets of each row of stock that are not open.
    pub left: &'m mut [u32],
}

impl<'m> PartialSolution<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        let most = if capacity.is_small() {
            SMALL_SHEETS
        } else {
            usize::MAX
        };
        Self {
            layouts: Layouts::new(capacity.copies.min(most), capacity.copies, arena),
            absent: arena.list(capacity.copies),
            optional: arena.take(capacity.items),
            left: arena.take(capacity.stock),
        }
    }

    /// Returns whether there was room for the plan.
    pub fn load(&mut self, plan: &[Placed], instance: &Instance) -> bool {
        self.absent.clear();
        self.left.copy_from_slice(instance.available);
        for (optional, item) in self.optional.iter_mut().zip(instance.items) {
            *optional = item.count;
        }
        for placed in plan {
            self.optional[placed.item as usize] -= 1;
            self.left[usize::from(placed.stock)] -= u32::from(placed.opens_sheet);
        }
        self.layouts.load(plan, instance)
    }

    /// Lists the required copies that are not placed as absent.
    pub fn list_absent(&mut self, instance: &Instance) {
        for (index, _) in (0..).zip(instance.items).filter(|(_, item)| item.required) {
            (0..core::mem::take(&mut self.optional[index as usize]))
                .for_each(|_| self.absent.push(index));
        }
    }

    /// Returns whether there was such a sheet, and room for it.
    pub fn open(&mut self, stock: u16, instance: &Instance) -> bool {
        let is_open = self.left[usize::from(stock)] > 0 && self.layouts.open(stock, instance);
        self.left[usize::from(stock)] -= u32::from(is_open);
        is_open
    }

    /// Removes the copies that do not lie within a size, which becomes the sheet's.
    pub fn crop(&mut self, sheet: usize, size: Size, instance: &Instance) {
        self.layouts.sheets[sheet].size = size;
        self.take_off(sheet, instance, |outline| {
            !Rectangle::at(0, 0, size).contains(outline)
        });
    }

    /// Makes absent the copies that `is_taken` picks by their outlines.
    fn take_off(
        &mut self,
        sheet: usize,
        instance: &Instance,
        is_taken: impl Fn(Rectangle) -> bool,
    ) {
        self.layouts
            .take_off(sheet, instance, |Laid { outline, item }| {
                let is_taken = is_taken(outline);
                if is_taken {
                    self.absent.push(item);
                }
                is_taken
            });
    }

    /// Puts another row's sheet in a sheet's place, keeping the copies that can stay.
    pub fn exchange(&mut self, sheet: usize, stock: u16, instance: &Instance) {
        let (size, defects) = (
            instance.sheet_size(stock),
            instance.problem.defects(stock.into()),
        );
        self.take_off(sheet, instance, |outline| {
            !Rectangle::at(0, 0, size).contains(outline)
                || defects.clone().any(|defect| defect.overlaps(outline))
        });
        let sheet = &mut self.layouts.sheets[sheet];
        self.left[usize::from(sheet.stock)] += 1;
        self.left[usize::from(stock)] -= 1;
        (sheet.stock, sheet.size) = (stock, size);
    }

    /// The last sheet takes its index.
    pub fn close(&mut self, sheet: usize, instance: &Instance) {
        self.crop(sheet, Size::default(), instance);
        self.left[usize::from(self.layouts.sheets.swap_remove(sheet).stock)] += 1;
    }

    pub fn reach(&self, sheet: usize, instance: &Instance) -> Size {
        reach(self.layouts.copies(sheet, instance).map(|it| it.outline))
    }

    /// Keeps every roll from growing longer than it is.
    pub fn hold_lengths(&mut self, instance: &Instance) {
        for sheet in 0..self.layouts.sheets.len() {
            self.layouts.sheets[sheet].size.height = self.reach(sheet, instance).height;
        }
    }

    /// The shortfall, and the worth of the copies that are placed, negated.
    pub fn score(&self, instance: &Instance) -> Score {
        let worth: Value = self.placed_items(instance).map(|it| it.value).sum();
        Score {
            shortfall: self.absent_items(instance).map(|it| it.size.area()).sum(),
            cost: -worth,
        }
    }

    /// Whether the sheets have the area for all copies, and each absent one fits some empty sheet.
    pub fn could_hold_all(&self, instance: &Instance) -> bool {
        let sizes = self.layouts.sheets.iter().map(|sheet| sheet.size);
        let room = sizes.clone().map(Size::area).fold(0, Area::saturating_add);
        let all = (self.placed_items(instance)).chain(self.absent_items(instance));
        let mut checked = self.absent_items(instance).take(MOST_CHECKED);
        all.map(|item| item.size.area()).sum::<Area>() <= room
            && checked.all(|item| sizes.clone().any(|size| item.fits_in(size)))
    }

    fn absent_items<'a>(&self, instance: &Instance<'a>) -> impl Iterator<Item = &'a Item> {
        (self.absent.iter()).map(|&item| &instance.items[item as usize])
    }

    fn placed_items<'a>(&self, instance: &Instance<'a>) -> impl Iterator<Item = &'a Item> {
        (self.layouts.plan()).map(|placed| &instance.items[placed.item as usize])
    }
}
