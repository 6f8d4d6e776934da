//! Chooses among the ways to saw a sheet.

use core::cmp::Reverse;

use super::blank::Blank;
use super::remnants::Remnants;
use super::saw::{Event, Saw};
use crate::model::{Area, Cut, Cutting, Direction, Rectangle};
use crate::support::{Arena, List};

/// How many of the largest empty rectangles are tried as the rest to keep.
const RESTS_TRIED: usize = 6;
/// A rest is worth an extra cut from this share of the square of the sheet's shorter side.
const WORTHWHILE_SHARE: Area = 32;

/// Less is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    worthwhile_rest: Reverse<Area>,
    cuts: usize,
    stages: u32,
    rest: Reverse<Area>,
}

#[derive(Clone, Copy)]
struct Way {
    first: Direction,
    rest: Option<Rectangle>,
}

pub(super) struct Sequence<'m> {
    saw: Saw<'m>,
    cuts: List<'m, Cut>,
}

impl<'m> Sequence<'m> {
    pub fn new(parts: usize, arena: &mut Arena<'m>) -> Self {
        // Each cut is the first along some edge of a part or of the rest, or parts off a roll.
        Self {
            saw: Saw::new(parts, arena),
            cuts: arena.list(4 * (parts + 1) + 1),
        }
    }

    /// The best sequence, whose waste is left in `remnants`.
    pub fn find(mut self, blank: &Blank, remnants: &mut Remnants) -> Option<&'m [Cut]> {
        let mut best = self.better_way(blank, None, remnants)?;

        remnants.clear();
        self.cuts.clear();
        remnants.add_around_parts(blank, blank.trim(Direction::Horizontal, &mut self.cuts));
        let least = best.0.worthwhile_rest.0;
        let rests = remnants.largest::<RESTS_TRIED>();
        let keeping_rest = rests
            .into_iter()
            .flatten()
            .take_while(|rest| rest.size().area() > least)
            .find_map(|rest| self.better_way(blank, Some(rest), remnants));
        if let Some(other) = keeping_rest.filter(|other| other.0 < best.0) {
            best = other;
        }

        self.follow(blank, best.1, remnants)?;
        Some(self.cuts.into_slice())
    }

    fn better_way(
        &mut self,
        blank: &Blank,
        rest: Option<Rectangle>,
        remnants: &mut Remnants,
    ) -> Option<(Merit, Way)> {
        [Direction::Horizontal, Direction::Vertical]
            .into_iter()
            .map(|first| Way { first, rest })
            .filter_map(|way| Some((self.follow(blank, way, remnants)?, way)))
            .min_by_key(|&(merit, _)| merit)
    }

    fn follow(&mut self, blank: &Blank, way: Way, remnants: &mut Remnants) -> Option<Merit> {
        let stages = match blank.job.cutting {
            Cutting::Stages(most) => Some(most),
            _ => None,
        };
        self.cuts.clear();
        remnants.clear();
        self.saw
            .load(blank.outlines(), way.rest, blank.job.kerf, stages);
        let piece = blank.trim(way.first, &mut self.cuts);
        let comes_apart = self.saw.cut(piece, way.first, &mut |event| match event {
            Event::Cut(cut) => self.cuts.push(cut),
            Event::Waste(waste) => remnants.add_waste(blank, waste),
        });
        comes_apart.then(|| {
            let [rest] = remnants.largest();
            let rest = rest.map_or(0, |rest| rest.size().area());
            let worthwhile = Area::from(blank.shorter_side()).pow(2) / WORTHWHILE_SHARE;
            Merit {
                worthwhile_rest: Reverse(rest.max(worthwhile)),
                cuts: self.cuts.len(),
                stages: self.cuts.iter().map(|cut| cut.stage).max().unwrap_or(0),
                rest: Reverse(rest),
            }
        })
    }
}
