//! For bins: a few of the best plan's sheets, and cheaper ones that might hold their copies. If the
//! plan is incomplete, the new sheets must hold the missing copies too, and may cost more.

use super::room::MOST_SHEETS;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::Capacity;
use crate::methods::auto::solution::Solution;
use crate::model::limits::MAX_LENGTH;
use crate::model::{Area, Rectangle, Value};
use crate::patterns::{Placed, sheets};
use crate::search::{Meter, work};
use crate::support::{Arena, List, Random, Sort};

/// The sheets that are given up are about the emptiest, after this much noise.
const FULLNESS_NOISE: f32 = 0.5;
/// It draws 1 to 2⁸ sets of new sheets, and takes the set with the most area.
const CHOICE_DOUBLINGS: f32 = 8.0;

pub(super) type Sheets = heapless::Vec<(u16, Rectangle), MOST_SHEETS>;

pub(super) struct Exchange<'m> {
    /// The sheets that stay.
    pub plan: List<'m, Placed>,
    /// The copies of each item that are to be placed again.
    pub counts: &'m mut [u32],
    /// The sheets of each row that are at hand, besides those that stay.
    left: &'m mut [u32],
}

impl<'m> Exchange<'m> {
    pub fn new(capacity: Capacity, arena: &mut Arena<'m>) -> Self {
        Self {
            plan: arena.list(capacity.copies),
            counts: arena.take(capacity.items),
            left: arena.take(capacity.stock),
        }
    }

    /// Returns the new sheets, if it finds any that have the area.
    pub fn draw(
        &mut self,
        best: &Solution,
        instance: &Instance,
        meter: &mut Meter,
    ) -> Option<Sheets> {
        let (shortfall, best) = (best.rank().shortfall, best.plan());
        let (mut cost, mut area) = self.give_up_sheets(best, instance, &mut meter.random);
        if shortfall > 0 {
            // A complete plan is better at any cost.
            (cost, area) = (Value::MAX, area + shortfall);
            (self.counts.iter_mut().zip(instance.items))
                .for_each(|(count, item)| *count = item.count);
            (self.plan.iter()).for_each(|placed| self.counts[placed.item as usize] -= 1);
        }
        let choices = libm::exp2f(CHOICE_DOUBLINGS * meter.random.unit()) as usize;
        let copies = best.len() + self.counts.len();
        meter.spend(work::draw_exchange(copies, choices * self.left.len()));
        let choices = (0..choices).map(|_| self.choose(cost, instance, &mut meter.random));
        let room = |sheets: &Sheets| {
            sheets
                .iter()
                .map(|sheet| sheet.1.size().area())
                .sum::<Area>()
        };
        choices.max_by_key(room).filter(|it| room(it) >= area)
    }

    /// Returns what they cost, and the area of their copies.
    fn give_up_sheets(
        &mut self,
        best: &[Placed],
        instance: &Instance,
        random: &mut Random,
    ) -> (Value, Area) {
        let area_of = |placed: &Placed| instance.items[placed.item as usize].size.area();
        let count = 2 + random.below(2 * MOST_SHEETS).min(MOST_SHEETS - 1);
        let mut emptiest = heapless::Vec::<_, { MOST_SHEETS + 2 }>::new();
        for (index, sheet) in sheets(best).enumerate() {
            let used = sheet.iter().map(area_of).sum::<Area>() as f32;
            let fullness = used / instance.sheet_size(sheet[0].stock).rough_area();
            _ = emptiest.push(((fullness + FULLNESS_NOISE * random.unit()).to_bits(), index));
            emptiest.order_by(Ord::cmp);
            emptiest.truncate(count);
        }
        self.plan.clear();
        self.counts.fill(0);
        self.left.copy_from_slice(instance.available);
        let (mut cost, mut area) = (0, 0);
        for (index, sheet) in sheets(best).enumerate() {
            if emptiest.iter().any(|&(_, other)| other == index) {
                (sheet.iter()).for_each(|placed| self.counts[placed.item as usize] += 1);
                cost += instance.price(sheet[0].stock);
                area += sheet.iter().map(area_of).sum::<Area>();
            } else {
                self.left[usize::from(sheet[0].stock)] -= 1;
                self.plan.extend_from_slice(sheet);
            }
        }
        (cost, area)
    }

    /// Adds sheets at random, the larger more often, while they cost less than `cost`.
    fn choose(&self, mut cost: Value, instance: &Instance, random: &mut Random) -> Sheets {
        let (mut sheets, mut length) = (Sheets::new(), MAX_LENGTH);
        while !sheets.is_full() {
            let rows = (0..self.left.len() as u16)
                .filter_map(|stock| Some((stock, instance.sound_area(stock)?)));
            let usable = rows.filter(|&(stock, area)| {
                let taken = sheets.iter().filter(|sheet| sheet.0 == stock).count();
                self.left[usize::from(stock)] as usize > taken
                    && instance.price(stock) < cost
                    && area.size().area() > 0
                    && area.width().max(area.height()) <= length
            });
            let draw =
                |(_, area): &(u16, Rectangle)| (area.size().rough_area() * random.unit()).to_bits();
            let Some((stock, area)) = usable.max_by_key(draw) else {
                break;
            };
            cost -= instance.price(stock);
            length -= area.width().max(area.height());
            _ = sheets.push((stock, area));
        }
        sheets
    }
}
