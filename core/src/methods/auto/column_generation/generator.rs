//! Finds more patterns for the master, by the quickest means that still finds any.
//!
//! | Means | Heeds | Suits |
//! |---|---|---|
//! | Staged tables | Stages | Many copies of each item |
//! | Unstaged tables | | The same, with any number of stages |
//! | Greedy layouts, and [refills](super::refill) | Stages and quantities | Few copies of each item |
//! | [Ruin and recreate](super::polishing) | Those, defects and free cuts | What the others miss |

use super::polishing::Polishing;
use super::program::MOST_ITEMS;
use super::tables::{TableKind, Tables};
use crate::methods::auto::instance::Instance;
use crate::methods::auto::member::{Capacity, Setup};
use crate::patterns::Master;
use crate::search::Meter;
use crate::support::Arena;

/// The most cells of the unstaged table.
const MOST_CELLS: usize = 1 << 20;
/// If a round of unstaged tables takes more work than this, they are used only at the root: before
/// any sheet is fixed.
const CHEAP_ROUND: i64 = 2_000_000;
/// With fewer copies of an average item, most layouts of a table hold too many of some.
const LEAST_REPEATS: f32 = 12.0;
/// Each pair is for the root, and for later. The most rounds of tables; and the searches by ruin
/// and recreate that may find nothing, for each unit of effort.
const ROUNDS: [u32; 2] = [150, 7];
const PATIENCE: [u32; 2] = [6, 1];
/// A search that makes progress is free, until there have been this many times the patience.
const EXTENSIONS: [u32; 2] = [10, 4];
/// More effort buys more searches, but past this no longer ones.
const MOST_SEARCH_EFFORT: u32 = 3;
/// The master counts as solved once it is within 0.05 / effort sheets of Farley's estimate.
const PRECISION: f64 = 0.05;
/// Rounds of greedy layouts end once they save less than 0.01 / effort sheets each. That average
/// starts 8 times as high, and moves 1/4 of the way to each round's saving.
const LEAST_ROUND_SAVING: f64 = 0.01;
const FIRST_TREND: f64 = 8.0;
const TREND_NEWS: f64 = 0.25;
/// The chance that a search starts from a basic pattern, and not from an empty sheet.
const FROM_BASIC_PATTERN: f32 = 0.8;
/// In sheets. A pattern that would lose less than 0.01 is kept, and one that saves 0.002 is
/// progress.
const NEAR_MISS: f64 = 0.01;
const PROGRESS: f64 = 0.002;
/// A pattern that saves as little as this is most likely in the basis already.
const NO_SAVING: f64 = 1e-6;

/// The master's cost in the last round, and a moving average of what a round saves.
#[derive(Clone, Copy)]
struct Trend {
    cost: f64,
    saving: f64,
}

pub(super) struct Generator<'m> {
    tables: Tables<'m>,
    polishing: Polishing<'m>,
    effort: u32,
    is_root: bool,
    /// The next table, and what is left of the rounds, the patience and its extensions.
    table: Option<TableKind>,
    rounds: u32,
    patience: u32,
    extensions: u32,
    /// Of the rounds of greedy layouts.
    trend: Option<Trend>,
    /// The work of the last round of unstaged tables.
    unstaged_work: Option<i64>,
    /// Whether no pattern can lower the cost of the whole demand any more.
    pub has_solved_root: bool,
}

impl<'m> Generator<'m> {
    pub fn new(setup: &Setup, arena: &mut Arena<'m>) -> Self {
        let capacity = Capacity {
            items: setup.capacity.items.min(MOST_ITEMS),
            ..setup.capacity
        };
        Self {
            tables: Tables::new(setup, MOST_CELLS, arena),
            polishing: Polishing::new(capacity, arena),
            effort: 0,
            trend: None,
            is_root: true,
            table: None,
            rounds: 0,
            patience: 0,
            extensions: 0,
            unstaged_work: None,
            has_solved_root: false,
        }
    }

    pub fn reset(&mut self, master: &Master, instance: &Instance) {
        self.tables.smoothing.reset(master, instance);
        (self.unstaged_work, self.has_solved_root) = (None, false);
    }

    /// Must follow any change to the demand. It `is_root` if no sheet is fixed.
    pub fn restart(&mut self, is_root: bool, effort: u32, master: &Master) {
        let level = usize::from(!is_root);
        (self.is_root, self.effort, self.rounds) = (is_root, effort, ROUNDS[level]);
        self.patience = PATIENCE[level] * effort;
        self.extensions = EXTENSIONS[level] * self.patience;
        self.table = Some(match self.unstaged_work {
            _ if master.repeats() < LEAST_REPEATS => TableKind::Guide,
            Some(..CHEAP_ROUND) => TableKind::Unstaged,
            _ => TableKind::Staged,
        });
        self.tables.restart();
        self.trend = None;
    }

    pub fn is_spent(&self) -> bool {
        self.table.is_none() && self.patience == 0
    }

    /// For a master that is solved. Returns whether there is anything to [advance](Self::advance).
    pub fn begin(&mut self, master: &Master, instance: &Instance, meter: &mut Meter) -> bool {
        if let Some(kind) = self.table {
            self.tables.begin(kind, master, instance);
            return true;
        }
        let drawn = meter.random.below(master.simplex.basic_columns().count());
        let start = (master.simplex.basic_columns().nth(drawn))
            .filter(|_| meter.random.chance(FROM_BASIC_PATTERN));
        let (stock, start) = match start.map(|(index, _)| &master.columns.patterns[index]) {
            Some(pattern) => (pattern.stock, master.columns.copies(pattern)),
            None => (meter.random.pick(&master.stock), &[][..]),
        };
        self.patience -= 1;
        let is_usable =
            master.left[usize::from(stock)] > 0 && instance.sheet_size(stock).area() > 0;
        if is_usable {
            let effort = self.effort.min(MOST_SEARCH_EFFORT);
            (self.polishing).begin(stock, start, effort, master, instance, meter);
        }
        is_usable
    }

    /// Works until the meter runs out, or returns that the master should be solved again.
    pub fn advance(&mut self, master: &mut Master, instance: &Instance, meter: &mut Meter) -> bool {
        let is_over = match self.table {
            Some(_) => self.tables.advance(master, instance, meter),
            None => self.polishing.advance(instance, meter),
        };
        match self.table {
            Some(kind) if is_over => self.end_round(kind, master, instance),
            None if is_over => self.end_search(master),
            _ => {}
        }
        is_over
    }

    fn end_round(&mut self, kind: TableKind, master: &Master, instance: &Instance) {
        let is_stalled = kind == TableKind::Guide && self.has_stalled(master.simplex.cost);
        let (round, smoothing) = (self.tables.round, &mut self.tables.smoothing);
        let is_close =
            master.simplex.cost - smoothing.estimate < PRECISION / f64::from(self.effort);
        if kind == TableKind::Unstaged {
            self.unstaged_work = Some(round.work);
        }
        self.rounds -= 1;
        if smoothing.note_round(round.has_found) && !is_close && !is_stalled && self.rounds > 0 {
            return;
        }
        // The first dive keeps to three stages, which are easier to cut.
        let may_deepen = !instance.cut_rules().limits_stages()
            && self.effort > 1
            && self.is_root
            && !self.has_solved_root;
        self.table = match kind {
            _ if self.rounds == 0 => None,
            TableKind::Staged if may_deepen => Some(TableKind::Unstaged),
            TableKind::Staged | TableKind::Unstaged if !is_close => Some(TableKind::Guide),
            _ => None,
        };
        let is_complete =
            kind.is_complete(instance) && master.stock.iter().all(|&row| instance.is_sound(row));
        if self.table.is_some() {
            smoothing.forget_estimate();
        } else if is_close && (is_complete || self.effort == 1) {
            self.patience = 0;
            self.has_solved_root |= self.is_root && self.effort > 2;
        }
    }

    /// Greedy layouts give no estimate to come close to, and go on finding tiny savings for long.
    fn has_stalled(&mut self, cost: f64) -> bool {
        let least = LEAST_ROUND_SAVING / f64::from(self.effort);
        let saving = self.trend.map_or(FIRST_TREND * least, |trend| {
            trend.saving + TREND_NEWS * (trend.cost - cost - trend.saving)
        });
        self.trend = Some(Trend { cost, saving });
        saving < least
    }

    fn end_search(&mut self, master: &mut Master) {
        let sheet = &mut self.polishing.sheet[..];
        let saving = master.saving_of(sheet);
        // One that is nearly worth cutting now may be so once other sheets are fixed.
        let is_kept = saving > -NEAR_MISS && saving.abs() > NO_SAVING && master.columns.add(sheet);
        if is_kept && saving > 0.0 {
            master.resume();
            self.extensions = self.extensions.saturating_sub(1);
            self.patience += u32::from(saving > PROGRESS && self.extensions > 0);
        }
    }
}
