//! Seeks new patterns near those that the master uses. Each of those is worth just its sheet, so any
//! gain on it counts. A piece of it is [vacated](super::vacating), and filled again
//! [greedily](super::greedy).

use super::greedy::Greedy;
use super::program::{MOST_ITEMS, MOST_STOCK};
use super::smoothing::Smoothing;
use super::vacating::{MOST_COPIES, vacate};
use crate::guillotine::sliding_tree::SlidingTree;
use crate::methods::auto::instance::Instance;
use crate::model::Laid;
use crate::patterns::{Master, Placed};
use crate::search::{Meter, work};
use crate::support::{Arena, List};

/// The tries on each pattern, and the most patterns that are added at a time.
const TRIES: usize = 4;
const MOST_ADDED: usize = 24;
/// In sheets. A smaller gain may come of rounding, and a smaller saving is not worth a column.
const LEAST_GAIN: f64 = 1e-6;
const LEAST_SAVING: f64 = 1e-4;

pub(super) struct Refill<'m> {
    sheet: List<'m, Placed>,
    trial: List<'m, Placed>,
    /// The copies of each item that are wanted beyond those on the sheet.
    left: List<'m, u32>,
    /// To count the stages.
    tree: SlidingTree<'m>,
    outlines: List<'m, Laid>,
}

impl<'m> Refill<'m> {
    pub fn new(items: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            sheet: arena.list(MOST_COPIES),
            trial: arena.list(MOST_COPIES),
            left: arena.list(items),
            tree: SlidingTree::new(MOST_COPIES, arena),
            outlines: arena.list(MOST_COPIES),
        }
    }

    /// Works on the patterns of the row of stock that `greedy` is for. Returns whether it added any.
    pub fn search(
        &mut self,
        greedy: &Greedy,
        smoothing: &Smoothing,
        master: &mut Master,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let used = master
            .simplex
            .basic_columns()
            .map(|(index, _)| index as u16);
        let mut used: heapless::Vec<_, { MOST_ITEMS + MOST_STOCK }> = used.collect();
        let mut added = 0;
        while !used.is_empty() && added < MOST_ADDED {
            let index = used.swap_remove(meter.random.below(used.len()));
            let pattern = &master.columns.patterns[usize::from(index)];
            let copies = master.columns.copies(pattern);
            if pattern.stock != greedy.grid.stock || copies.len() >= MOST_COPIES {
                continue;
            }
            self.sheet.clear();
            self.left.assign(&master.demand);
            for placed in copies {
                let left = &mut self.left[placed.item as usize];
                if *left > 0 && greedy.grid.area.contains(placed.outline(instance.items)) {
                    *left -= 1;
                    self.sheet.push(*placed);
                }
            }
            // Going by the duals alone gives patterns that are soon of no use.
            let worth = |item: usize| {
                master.duals[item].midpoint(f64::from(smoothing.worths[item]) / smoothing.scale)
            };
            let gains = (0..TRIES).filter(|_| self.improve(greedy, worth, instance, meter));
            if gains.count() > 0
                && master.saving_of(&mut self.sheet) > LEAST_SAVING
                && master.columns.add(&mut self.sheet)
            {
                added += 1;
                meter.spend(work::add_column(self.sheet.len()));
            }
        }
        added > 0
    }

    /// Makes one try, and keeps it if the sheet is then worth more.
    fn improve(
        &mut self,
        greedy: &Greedy,
        worth_of: impl Fn(usize) -> f64,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let worth =
            |copies: &[Placed]| -> f64 { copies.iter().map(|it| worth_of(it.item as usize)).sum() };
        let (trial, random) = (&mut self.trial, &mut meter.random);
        trial.assign(&self.sheet);
        let (piece, kept) = vacate(
            trial,
            greedy.sheet(),
            greedy.grid.area,
            instance.items,
            random,
        );
        let lost = worth(&trial[kept..]);
        (trial[kept..].iter()).for_each(|placed| self.left[placed.item as usize] += 1);
        trial.truncate(kept);
        let work = greedy.refill(piece, &mut self.left, trial, random);
        meter.spend(work + work::vacate(self.sheet.len()));
        let is_better =
            worth(&trial[kept..]) > lost + LEAST_GAIN && self.keeps_stages(instance, meter);
        if is_better {
            core::mem::swap(&mut self.sheet, &mut self.trial);
        } else {
            (self.trial.iter()).for_each(|placed| self.left[placed.item as usize] += 1);
            (self.sheet.iter()).for_each(|placed| self.left[placed.item as usize] -= 1);
        }
        is_better
    }

    /// A layout that can be cut either way first may have been divided the way that takes more.
    fn keeps_stages(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        let rules = instance.cut_rules();
        if !rules.limits_stages() {
            return true;
        }
        meter.spend(work::load_tree(self.trial.len()));
        (self.outlines).refill(self.trial.iter().map(|placed| placed.laid(instance.items)));
        self.tree.load(&mut self.outlines, 0, rules)
    }
}
