//! What an attempt tries to do to the best plan, and how it sets the site up for that.

use super::super::draft::{Rank, rests};
use super::super::instance::{Instance, Meter};
use super::site::Site;
use crate::model::{Area, Length, Objective, Size};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// Place more: required copies first, then value.
    Grow,
    /// Place the same copies on cheaper sheets.
    Cheapen,
    /// Place them on less roll.
    Shorten,
    /// Leave a larger rest, or a free sheet untouched.
    Clear,
    /// Make fewer cuts, or gather the parts of each sheet.
    Simplify,
}

impl Aim {
    /// Whether it succeeds just when no copy is loose.
    pub fn is_refit(self) -> bool {
        matches!(self, Self::Cheapen | Self::Shorten | Self::Clear)
    }
}

/// What the attempts so far suggest for the next.
#[derive(Clone, Copy)]
pub(super) struct Experience {
    /// Attempts since the last that succeeded.
    pub failures: u32,
    /// The share of all that could be won that an attempt goes for.
    pub boldness: f32,
}

impl Experience {
    pub const NONE: Self = Self {
        failures: 0,
        boldness: 0.25,
    };

    pub fn note(&mut self, has_succeeded: bool) {
        (self.failures, self.boldness) = match has_succeeded {
            true => (0, (self.boldness * 1.5).min(0.5)),
            false => (self.failures + 1, (self.boldness * 0.4).max(1e-6)),
        };
    }

    fn stride(self, most: f32) -> Length {
        ((most * self.boldness) as Length).max(1)
    }
}

impl Site<'_> {
    /// Changes a freshly loaded plan into the start of an attempt, and says whether that has a chance.
    pub fn prepare(
        &mut self,
        aim: Aim,
        rank: Rank,
        experience: Experience,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        if instance.objective() == Objective::Strip && aim != Aim::Grow {
            self.hold_lengths(instance);
        }
        let slack = if rank.shortfall == 0 {
            rank.cost - instance.least_cost
        } else {
            rank.cost
        };
        let is_ready = match aim {
            Aim::Grow => return self.spread_out(instance, meter),
            _ if self.yard.sheets.is_empty() => false,
            Aim::Cheapen => self.cheapen(instance, slack, experience.failures == 0, meter),
            Aim::Shorten => {
                let sheet = meter.random.below(self.yard.sheets.len());
                let Size { width, height } = self.yard.sheets[sheet].size;
                self.crop(
                    sheet,
                    Size::new(width, (height - experience.stride(slack as f32)).max(0)),
                    instance,
                );
                true
            }
            Aim::Clear => self.clear(-rank.rest, experience, instance, meter),
            Aim::Simplify => {
                self.keep_rest(instance);
                true
            }
        };
        is_ready && self.could_hold_all(instance)
    }

    fn spread_out(&mut self, instance: &Instance, meter: &mut Meter) -> bool {
        self.want_everything(instance);
        let wanted = self.loose.len()
            + self
                .spare
                .iter()
                .take(instance.items.len())
                .map(|&spare| spare as usize)
                .sum::<usize>();
        let (rows, first) = (self.left.len(), meter.random.below(self.left.len()));
        let mut opened = 0;
        for stock in (0..rows)
            .map(|row| ((first + row) % rows) as u16)
            .filter(|&stock| instance.sheet_size(stock).area() > 0)
        {
            opened += (0..wanted.min(4))
                .take_while(|_| opened < 64 && self.open(stock, instance))
                .count();
        }
        wanted > 0 && !self.yard.sheets.is_empty()
    }

    fn clear(
        &mut self,
        rest: Area,
        experience: Experience,
        instance: &Instance,
        meter: &mut Meter,
    ) -> bool {
        let (sheets, random) = (&self.yard.sheets, &mut meter.random);
        let noise = if experience.failures < 2 { 0.0 } else { 1.0 };
        let roominess = |sheet: usize| {
            (
                (sheets[sheet].free().max(0.0) * (1.0 + noise * random.unit())).to_bits(),
                sheet,
            )
        };
        let sheet = (0..sheets.len())
            .map(roominess)
            .max()
            .map_or(0, |(_, sheet)| sheet);
        let is_free = |&sheet: &usize| instance.price(sheets[sheet].stock) == 0;
        if sheets.len() > 1 && random.chance(0.3) {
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
        let [beside, above] = rests(sheets[sheet].size, self.reach(sheet, instance));
        let is_above = (above > beside) != random.chance(0.3);
        let Size { width, height } = sheets[sheet].size.turned_if(is_above);
        let kept = (rest / Area::from(height)).min(width.into()) as Length;
        let most = (free / height as f32).min(width as f32) - kept as f32;
        let stride = experience.stride(most * (0.5 + random.unit()));
        self.crop(
            sheet,
            Size::new((width - kept - stride).max(0), height).turned_if(is_above),
            instance,
        );
        true
    }

    /// A draft's largest rest is on its last sheet.
    fn keep_rest(&mut self, instance: &Instance) {
        let last = self.yard.sheets.len() - 1;
        let (reach, size) = (self.reach(last, instance), &mut self.yard.sheets[last].size);
        match rests(*size, reach) {
            [beside, above] if beside > above => size.width = reach.width,
            _ => size.height = reach.height,
        }
    }
}
