//! What a loose copy costs, in handling.
//!
//! All penalties rise together while any copy is loose, and fall while none is, so the search keeps
//! to the edge of what fits. An item that stays loose also rises against the others, until it
//! displaces them.

use super::draft::Draft;
use super::terms::Terms;
use crate::support::Random;

/// The least penalty is the handling that leaving a copy out saves, and this much for a typical
/// area. The exponent makes two small loose copies better than one large.
const HANDLING_SAVED: f32 = 3.0;
const PER_TYPICAL_AREA: f32 = 5.5;
const BULK_EXPONENT: f32 = 1.2;
/// An item's rise in one move, its fall toward the least, and its limit against that. Faster rises
/// freeze the search.
const ITEM_RISE: f32 = 0.0002;
const ITEM_FALL: f32 = 0.0004;
const MOST_ITEM_FACTOR: f32 = 30.0;
/// The same for the pressure.
const RISE: f32 = 0.0005;
const FALL: f32 = 0.001;
const MOST_PRESSURE: f32 = 15.0;
/// The pressure from a whole plan, and the least once copies are made loose on purpose.
const FIRST_PRESSURE: f32 = 2.0;
const RAISED_PRESSURE: f32 = 5.0;

/// The factor on every item's penalty, from 1.
#[derive(Clone, Copy)]
pub(super) struct Pressure(pub f32);

impl Pressure {
    /// Also sets each item's penalty.
    pub fn begin(draft: &mut Draft, terms: &Terms) -> Self {
        for kind in draft.kinds.iter_mut() {
            let area = kind.size.rough_area();
            kind.least_penalty = HANDLING_SAVED
                + terms.remnant_price * area
                + terms.scale
                    * PER_TYPICAL_AREA
                    * libm::powf(area / terms.typical_area, BULK_EXPONENT);
            kind.penalty = kind.least_penalty;
        }
        Self(if draft.loose.is_empty() {
            FIRST_PRESSURE
        } else {
            MOST_PRESSURE
        })
    }

    pub fn raise(&mut self) {
        self.0 = self.0.max(RAISED_PRESSURE);
    }

    pub fn adapt(&mut self, draft: &mut Draft, random: &mut Random) {
        let Draft { kinds, loose, .. } = draft;
        let index = random.below(kinds.len());
        let kind = &mut kinds[index];
        kind.penalty -= (kind.penalty - kind.least_penalty) * ITEM_FALL;
        if loose.is_empty() {
            self.0 = (self.0 * (1.0 - FALL)).max(1.0);
        } else {
            let kind = &mut kinds[loose[random.below(loose.len())].item as usize];
            let most = MOST_ITEM_FACTOR * kind.least_penalty;
            kind.penalty = (kind.penalty * (1.0 + ITEM_RISE)).min(most);
            self.0 = (self.0 * (1.0 + RISE)).min(MOST_PRESSURE);
        }
    }

    /// The penalty of all the loose copies.
    pub fn on(self, draft: &Draft) -> f32 {
        let loose = draft.loose.iter();
        let penalties = loose.map(|it| it.copies as f32 * draft.kinds[it.item as usize].penalty);
        self.0 * penalties.sum::<f32>()
    }
}
