//! What an attempt tries to do to the best plan, and how it sets up the partial solution for that.

use super::layouts::Sheet;
use super::partial_solution::PartialSolution;
use crate::methods::auto::instance::Instance;
use crate::methods::auto::solution::Rank;
use crate::model::{Area, Length, Objective, Size};
use crate::patterns::remnants;
use crate::search::Meter;

/// The ambition rises with a success, and falls faster with a failure, which costs a whole attempt.
const FIRST_AMBITION: f32 = 0.25;
const AMBITION_RISE: f32 = 1.5;
const AMBITION_FALL: f32 = 0.4;
const MOST_AMBITION: f32 = 0.5;
const LEAST_AMBITION: f32 = 1e-6;
/// An attempt to place more opens at most so many empty sheets of one row of stock, and in all.
/// With more, few of its moves would reach the sheets that matter.
const MOST_OPENED_IN_ROW: usize = 4;
const MOST_OPENED: usize = 64;
/// After this many failures, the remnant is no longer always sought on the emptiest sheet.
const PLAIN_ATTEMPTS: u32 = 2;
/// The chance of trying to empty a sheet that costs nothing instead, and the chance of enlarging
/// the smaller of the two remnants, beside and above the layout.
const SAVE_FREE_SHEET: f32 = 0.3;
const OTHER_SIDE: f32 = 0.3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    /// Place more: required copies first, then value.
    PlaceMore,
    /// Place every missing copy, on the sheets at hand.
    PlaceAll,
    /// Place the same copies on cheaper sheets.
    LowerCost,
    /// Place them on less roll.
    ShortenRoll,
    /// Place them on less of one roll and more of another, for less in all.
    TradeRolls,
    /// Leave a larger remnant, or a free sheet untouched.
    EnlargeRemnant,
    /// Make fewer cuts, or gather the parts of each sheet.
    Simplify,
}

impl Target {
    /// Whether it succeeds just when no copy is absent.
    pub fn needs_all(self) -> bool {
        matches!(
            self,
            Self::PlaceAll
                | Self::LowerCost
                | Self::ShortenRoll
                | Self::TradeRolls
                | Self::EnlargeRemnant
        )
    }

    /// An attempt's moves for each copy. A target that can be set in many ways gets few, so that
    /// more of those ways are tried.
    pub fn moves_for_copy(self, growth: f32, instance: &Instance) -> f32 {
        match self {
            Self::PlaceMore => 200.0 * growth,
            Self::PlaceAll => 400.0 * growth,
            Self::LowerCost if instance.rows_at_hand().count() == 1 => 400.0 * growth,
            Self::LowerCost | Self::TradeRolls => 30.0 * growth,
            Self::ShortenRoll => 100.0 * growth,
            Self::EnlargeRemnant => 10.0 * growth,
            Self::Simplify => 15.0,
        }
    }
}

/// What the attempts so far suggest for the next.
#[derive(Clone, Copy)]
pub(super) struct History {
    /// Attempts since the last that succeeded.
    pub failures: u32,
    /// The share of all that could be won that an attempt goes for.
    pub ambition: f32,
}

impl History {
    pub const NONE: Self = Self {
        failures: 0,
        ambition: FIRST_AMBITION,
    };

    pub fn note(&mut self, has_succeeded: bool) {
        (self.failures, self.ambition) = if has_succeeded {
            (0, (self.ambition * AMBITION_RISE).min(MOST_AMBITION))
        } else {
            (
                self.failures + 1,
                (self.ambition * AMBITION_FALL).max(LEAST_AMBITION),
            )
        };
    }

    fn stride(self, most: f32) -> Length {
        ((most * self.ambition) as Length).max(1)
    }
}

impl PartialSolution<'_> {
    /// Changes a freshly loaded plan into the start of an attempt, and says whether that has a
    /// chance.
    pub fn prepare(
        &mut self,
        target: Target,
        rank: Rank,
        history: History,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        if instance.objective() == Objective::Strip && target != Target::PlaceMore {
            self.hold_lengths(instance);
        }
        let slack = if rank.shortfall == 0 {
            rank.cost - instance.least_cost
        } else {
            rank.cost
        };
        let is_ready = match target {
            Target::PlaceMore => return self.open_sheets(instance, meter),
            Target::PlaceAll => self.open_sheets(instance, meter),
            _ if self.layouts.sheets.is_empty() => false,
            Target::LowerCost => self.trade_sheets(instance, slack, history.failures == 0, meter),
            Target::ShortenRoll => {
                self.shorten_roll(slack as f32 * history.ambition, instance, &mut meter.random)
            }
            Target::TradeRolls => self.trade_rolls(history.ambition, instance, &mut meter.random),
            Target::EnlargeRemnant => self.enlarge_remnant(-rank.remnant, history, instance, meter),
            Target::Simplify => {
                self.keep_remnant(instance);
                true
            }
        };
        is_ready && self.could_hold_all(instance)
    }

    fn open_sheets(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        self.list_absent(instance);
        let optional = self.optional.iter().take(instance.items.len());
        let wanted = self.absent.len() + optional.sum::<u32>() as usize;
        let (rows, first) = (self.left.len(), meter.random.below(self.left.len()));
        let mut opened = 0;
        for stock in (0..rows)
            .map(|row| ((first + row) % rows) as u16)
            .filter(|&stock| instance.sheet_size(stock).area() > 0)
        {
            opened += (0..wanted.min(MOST_OPENED_IN_ROW))
                .take_while(|_| opened < MOST_OPENED && self.open(stock, instance))
                .count();
        }
        wanted > 0 && !self.layouts.sheets.is_empty()
    }

    fn enlarge_remnant(
        &mut self,
        remnant: Area,
        history: History,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let (sheets, random) = (&self.layouts.sheets, &mut meter.random);
        let noise = f32::from(history.failures >= PLAIN_ATTEMPTS);
        let room = |sheet: &Sheet| sheet.free().max(0.0) * (1.0 + noise * random.unit());
        let draws = sheets.iter().map(room).map(f32::to_bits).zip(0..);
        let sheet = draws.max().map_or(0, |(_, sheet)| sheet);
        let is_free = |&sheet: &usize| instance.price(sheets[sheet].stock) == 0;
        if sheets.len() > 1 && random.chance(SAVE_FREE_SHEET) {
            let draws = (0..sheets.len())
                .filter(is_free)
                .map(|sheet| ((sheets[sheet].used * random.unit()).to_bits(), sheet));
            if let Some((_, sheet)) = draws.min() {
                self.close(sheet, instance);
                return true;
            }
        }
        if instance.objective() == Objective::Strip {
            return false;
        }
        let free: f32 = sheets.iter().map(|sheet| sheet.free()).sum();
        let [beside, above] = remnants(sheets[sheet].size, self.reach(sheet, instance));
        let is_above = (above > beside) != random.chance(OTHER_SIDE);
        let Size { width, height } = sheets[sheet].size.transposed_if(is_above);
        let kept = (remnant / Area::from(height)).min(width.into()) as Length;
        let most = (free / height as f32).min(width as f32) - kept as f32;
        let stride = history.stride(most * (0.5 + random.unit()));
        let size = Size::new((width - kept - stride).max(0), height);
        self.crop(sheet, size.transposed_if(is_above), instance);
        true
    }

    /// Shrinks the last sheet, which has the largest remnant, so that no move can use that.
    fn keep_remnant(&mut self, instance: &Instance) {
        let last = self.layouts.sheets.len() - 1;
        let reach = self.reach(last, instance);
        let size = &mut self.layouts.sheets[last].size;
        match remnants(*size, reach) {
            [beside, above] if beside > above => size.width = reach.width,
            _ => size.height = reach.height,
        }
    }
}
