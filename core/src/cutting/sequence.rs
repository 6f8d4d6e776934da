//! Chooses among the ways to saw a sheet.

use super::blank::Blank;
use super::handling::{SHEET_WORTH, USUAL_DEPTH};
use super::order::Order;
use super::remnants::Remnants;
use super::saw::{Event, Saw};
use crate::model::{Area, Cut, Direction, Preference, Rectangle};
use crate::support::{Arena, List};

/// How many of the largest empty rectangles are tried as the remnant to keep.
const REMNANTS_TRIED: usize = 6;
/// A remnant is worth an extra cut from this share of the square of the sheet's shorter side.
const WORTHWHILE_SHARE: Area = 32;

/// What sawing one sheet takes, and what it leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rating {
    pub deepest_stage: u32,
    /// The [total](super::Handling::total).
    pub handling: u64,
    /// The largest that is left whole.
    pub remnant: Area,
}

impl Rating {
    /// Less is better, field by field.
    fn rank(self, blank: &Blank) -> [i128; 4] {
        let worthwhile = Area::from(blank.shorter_side()).pow(2) / WORTHWHILE_SHARE;
        let (depth, handling) = (i128::from(self.deepest_stage), i128::from(self.handling));
        let (excess, useful) = (
            depth.max(USUAL_DEPTH.into()),
            i128::from(self.remnant.max(worthwhile)),
        );
        let (sheet, remnant) = (blank.whole.size().area(), i128::from(self.remnant));
        match blank.job.prefer {
            Preference::Simple => [depth, handling, -remnant, 0],
            Preference::Remnant => [-useful, excess, handling, -remnant],
            Preference::Balance => {
                let net = handling * i128::from(sheet) - i128::from(SHEET_WORTH) * useful;
                [excess, net, depth, -remnant]
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Way {
    first: Direction,
    /// Waste that no cut may cross.
    remnant: Option<Rectangle>,
    /// The last stage to which shared cuts may put off the others.
    depth: u32,
}

pub(super) struct Sequence<'m> {
    saw: Saw<'m>,
    order: Order<'m>,
    cuts: List<'m, Cut>,
}

impl<'m> Sequence<'m> {
    pub fn new(parts: usize, arena: &mut Arena<'m>) -> Self {
        // Each cut is the first along some edge of a part or of the remnant, or parts off a roll.
        let cuts = 4 * (parts + 1) + 1;
        Self {
            saw: Saw::new(parts, arena),
            order: Order::new(cuts, arena),
            cuts: arena.list(cuts),
        }
    }

    /// The best sequence, whose waste is left in `remnants`.
    pub fn find(mut self, blank: &Blank, remnants: &mut Remnants) -> Option<(&'m [Cut], Rating)> {
        let mut best = self.best_way(blank, None, remnants)?;

        remnants.clear();
        self.cuts.clear();
        remnants.add_around_parts(blank, blank.trim(Direction::Horizontal, &mut self.cuts));
        let would_win = |area: &Rectangle| {
            let remnant = area.size().area();
            Rating { remnant, ..best.0 }.rank(blank)[..2] < best.0.rank(blank)[..2]
        };
        let candidates = remnants.largest::<REMNANTS_TRIED>();
        let keeping = (candidates.into_iter().flatten().take_while(would_win))
            .find_map(|remnant| self.best_way(blank, Some(remnant), remnants));
        if let Some(other) = keeping.filter(|other| other.0.rank(blank) < best.0.rank(blank)) {
            best = other;
        }

        self.follow(blank, best.1, remnants)?;
        Some((self.cuts.into_slice(), best.0))
    }

    fn best_way(
        &mut self,
        blank: &Blank,
        remnant: Option<Rectangle>,
        remnants: &mut Remnants,
    ) -> Option<(Rating, Way)> {
        let depth = match blank.job.prefer {
            Preference::Simple => 0,
            _ => USUAL_DEPTH,
        };
        let mut rated = |way| Some((self.follow(blank, way, remnants)?, way));
        let best = [Direction::Horizontal, Direction::Vertical]
            .into_iter()
            .filter(|&first| blank.job.first_cut.is_none_or(|rule| rule == first))
            .filter_map(|first| {
                rated(Way {
                    first,
                    remnant,
                    depth,
                })
            })
            .min_by_key(|(rating, _)| rating.rank(blank))?;
        // Stages that the sheet needs anyway are open to shared cuts too.
        let needed = best.0.deepest_stage;
        let deeper = (needed > depth).then(|| {
            rated(Way {
                depth: needed,
                ..best.1
            })
        });
        ([best].into_iter().chain(deeper.flatten())).min_by_key(|(rating, _)| rating.rank(blank))
    }

    fn follow(&mut self, blank: &Blank, way: Way, remnants: &mut Remnants) -> Option<Rating> {
        self.cuts.clear();
        self.order.clear();
        remnants.clear();
        self.saw.load(blank, way.remnant, way.depth);
        let piece = blank.trim(way.first, &mut self.cuts);
        let comes_apart = self.saw.cut(piece, way.first, &mut |event| match event {
            Event::Cut {
                cut,
                size,
                is_pick_up,
            } => self.order.add(cut, size, is_pick_up),
            Event::Waste(waste) => remnants.add_waste(blank, waste),
        });
        comes_apart.then(|| {
            let handling = self.order.finish(&mut self.cuts);
            let [remnant] = remnants.largest();
            Rating {
                deepest_stage: self.cuts.last().map_or(0, |cut| cut.stage),
                handling,
                remnant: remnant.map_or(0, |remnant| remnant.size().area()),
            }
        })
    }
}
