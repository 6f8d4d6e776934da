//! Scores every way to put one more copy in a layout's narrowest valley.

use super::run::{RatedCopy, Run};
use super::state::{Extension, MOST_SEGMENTS, Shortlist, State};
use crate::methods::auto::work;
use crate::model::{Length, Rectangle, Size};
use crate::placement::skyline::{Segment, narrowest};
use crate::search::Meter;
use crate::support::{List, scramble};

/// With more copies left than this, they add up to nearly any length.
const MOST_SUMMED: usize = 64;

/// The short lengths that the copies left can add up to, along one axis.
#[derive(Clone, Copy)]
struct Sums {
    shortest: Length,
    /// A bit for each length below 128. Longer ones count as reachable.
    reachable: u128,
}

impl Sums {
    #[inline]
    fn add(&mut self, sides: [Length; 2]) {
        self.shortest = self.shortest.min(sides[0]).min(sides[1]);
        let [one, other] = sides.map(|side| self.reachable.unbounded_shl(side as u32));
        self.reachable |= one | other;
    }

    /// How much of a length must stay empty.
    #[inline]
    fn lost(self, length: Length) -> f32 {
        match length {
            _ if length < self.shortest => length as f32,
            128.. => 0.0,
            _ => (self.reachable << (127 - length)).leading_zeros() as f32,
        }
    }
}

pub(super) struct Expansion<'a, 'm> {
    pub run: &'a Run<'m>,
    /// Scratch: the next copy of each item.
    pub choices: &'a mut List<'m, u16>,
    pub shortlist: &'a mut Shortlist<'m>,
    pub meter: &'a mut Meter,
}

impl Expansion<'_, '_> {
    /// Gives up the valleys that take nothing on the way.
    pub fn expand(&mut self, index: usize, state: &mut State, unplaced: &[u64]) {
        let noise = self.run.rules.noise * self.meter.random.unit();
        let (sums, count, left_out) = self.survey(state.skyline(), unplaced);
        let rules = &self.run.rules;
        self.meter.spend(work::survey_state(
            count,
            self.choices.len(),
            state.skyline().len(),
        ));
        if left_out > rules.most_left_out {
            return;
        }
        loop {
            let (segments, valley) = (state.skyline(), narrowest(state.skyline()));
            let under_the_top = |(index, [this, next]): (usize, &[Segment; 2])| {
                let width = if index == valley {
                    0
                } else {
                    next.left - this.left
                };
                width as f32 * sums[1].lost(rules.sheet.height - this.level)
            };
            let loss = state.loss
                + segments
                    .array_windows()
                    .enumerate()
                    .map(under_the_top)
                    .sum::<f32>();
            if valley == 0 || loss > rules.most_loss {
                break;
            }
            let base = state.merit + noise - rules.step_cost * segments.len() as f32;
            let [before, this, after] =
                [segments[valley - 1], segments[valley], segments[valley + 1]];
            state.valley = valley as u16;
            self.meter.spend(work::fill_valley(self.choices.len()));
            if self.fill(index, state, sums, base, loss) {
                break;
            }
            let gap = Size::new(
                after.left - this.left,
                before.level.min(after.level) - this.level,
            );
            state.loss += gap.rough_area();
            state.cover(Rectangle::at(this.left, this.level, gap));
        }
    }

    /// Lists the choices. Returns their sums, the number of copies, and the weight that has no
    /// room.
    #[inline]
    fn survey(&mut self, segments: &[Segment], unplaced: &[u64]) -> ([Sums; 2], usize, f32) {
        let count: usize = unplaced.iter().map(|word| word.count_ones() as usize).sum();
        let boxes = boxes(segments);
        let mut sums = [Sums {
            shortest: Length::MAX,
            reachable: if count > MOST_SUMMED { u128::MAX } else { 1 },
        }; 2];
        let (mut left_out, mut item, mut has_room) = (0.0, u32::MAX, false);
        self.choices.clear();
        for (word, &(mut bits)) in unplaced.iter().enumerate() {
            while bits != 0 {
                let copy = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let rated = &self.run.copies[copy];
                let other = rated.size.turned_if(rated.may_turn);
                let is_next = core::mem::replace(&mut item, rated.item) != rated.item;
                if is_next {
                    has_room = boxes
                        .iter()
                        .any(|&room| rated.size.fits_in(room) | other.fits_in(room));
                    if has_room {
                        self.choices.push(copy as u16);
                    }
                }
                if !has_room {
                    left_out += rated.weight;
                } else if count <= MOST_SUMMED {
                    sums[0].add([rated.size.width, other.width]);
                    sums[1].add([rated.size.height, other.height]);
                } else if is_next {
                    sums[0].shortest = sums[0].shortest.min(rated.size.width).min(other.width);
                    sums[1].shortest = sums[1].shortest.min(rated.size.height).min(other.height);
                }
            }
        }
        (sums, count, left_out)
    }

    /// Returns whether anything fits the valley.
    #[inline]
    fn fill(
        &mut self,
        index: usize,
        state: &State,
        [widths, heights]: [Sums; 2],
        base: f32,
        loss: f32,
    ) -> bool {
        let (rules, segments, valley) =
            (&self.run.rules, state.skyline(), usize::from(state.valley));
        let [before, this, after] = [segments[valley - 1], segments[valley], segments[valley + 1]];
        let room = Size::new(after.left - this.left, rules.sheet.height - this.level);
        let taller = before.level.max(after.level) - this.level;
        let shorter = before.level.min(after.level) - this.level;
        let mut fits = false;
        let mut consider = |copy: u16, rated: &RatedCopy, turned: bool| {
            let size = rated.size.turned_if(turned);
            if !size.fits_in(room) {
                return;
            }
            fits = true;
            let (rest, levels) = (
                room.width - size.width,
                [taller, shorter].map(|wall| wall == size.height),
            );
            let new_steps = match rest {
                0 => -i32::from(levels[0]) - i32::from(levels[1]),
                _ => i32::from(!(levels[0] | levels[1])),
            };
            let score =
                base + rated.merit - rules.step_cost * new_steps as f32 - rules.loss_cost * loss;
            if score <= self.shortlist.threshold {
                return;
            }
            self.meter.spend(work::rate_extension());
            let is_by_shorter = levels == [false, true];
            let depth = size
                .height
                .min(if is_by_shorter { taller } else { shorter });
            let lost = widths.lost(rest) * depth as f32
                + heights.lost(room.height - size.height) * size.width as f32;
            let score = score - rules.loss_cost * lost;
            if score > self.shortlist.threshold
                && loss + lost + rated.loss <= rules.most_loss
                && segments.len() as i32 + new_steps + 2 <= MOST_SEGMENTS as i32
            {
                let x = this.left
                    + if (before.level >= after.level) == is_by_shorter {
                        rest
                    } else {
                        0
                    };
                let hash = state.hash_with(Rectangle::at(x, this.level, size));
                let extension = Extension {
                    score,
                    state: index as u32,
                    x,
                    copy,
                    turned: turned.into(),
                };
                self.meter.spend(work::shortlist_extension());
                self.shortlist.add(extension, hash.wrapping_add(mark(copy)));
            }
        };
        for &copy in self.choices.iter() {
            let rated = &self.run.copies[usize::from(copy)];
            consider(copy, rated, false);
            if rated.may_turn {
                consider(copy, rated, true);
            }
        }
        fits
    }
}

/// What placing a copy adds to a hash.
#[inline]
pub(super) fn mark(copy: u16) -> u64 {
    scramble(!u64::from(copy))
}

/// The widest free box over each segment.
#[inline]
fn boxes(segments: &[Segment]) -> heapless::Vec<Size, MOST_SEGMENTS> {
    let top = segments[0].level;
    let open = (1..segments.len() - 1).filter(|&index| segments[index].level < top);
    open.map(|index| {
        let (level, mut first, mut end) = (segments[index].level, index, index + 1);
        while segments[first - 1].level <= level {
            first -= 1;
        }
        while segments[end].level <= level {
            end += 1;
        }
        Size::new(segments[end].left - segments[first].left, top - level)
    })
    .collect()
}
