//! Normal patterns (Herz; Christofides and Whitlock): the lengths that parts in a row can add up
//! to.
//!
//! Any layout can be pushed left and down until every edge lies at such a sum, so a sheet is no
//! better than one cut down to the nearest sums.

use crate::model::Length;

/// Copies that each add one of two lengths, which may be equal.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub lengths: [Length; 2],
    pub copies: u32,
}

/// A set that holds every reachable sum, and may hold more.
pub(crate) struct NormalPatterns<'a> {
    unit: i64,
    /// One bit for each multiple of the unit. Multiples past its end count as reachable.
    bits: &'a [u64],
}

pub(crate) fn common_divisor(a: i64, b: i64) -> i64 {
    let (mut a, mut b) = (a, b);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl<'a> NormalPatterns<'a> {
    /// Finds the sums up to `limit`. Where that takes more words than `scratch` has, or more than
    /// `work` passes over a word, it finds only their common divisor.
    pub fn new(
        terms: impl Iterator<Item = Term> + Clone,
        limit: i64,
        scratch: &'a mut [u64],
        work: usize,
    ) -> Self {
        let mut unit = 0;
        for length in terms.clone().flat_map(|term| term.lengths) {
            unit = common_divisor(length.into(), unit);
            if unit == 1 {
                break;
            }
        }
        let unit = unit.max(1);
        let multiples = Self { unit, bits: &[] };
        let words = usize::try_from(limit / unit / 64 + 1).unwrap_or(usize::MAX);
        let Some(bits) = scratch.get_mut(..words) else {
            return multiples;
        };
        bits.fill(0);
        bits[0] = 1;
        let mut passes = work / (words + 8);
        for Term { lengths, copies } in terms {
            let steps = lengths.map(|length| i64::from(length) / unit);
            let fitting = 64 * words as i64 / steps[0].min(steps[1]);
            for _ in 0..fitting.min(copies.into()) {
                let Some(left) = passes.checked_sub(1) else {
                    return multiples;
                };
                passes = left;
                if !add(bits, steps.map(|step| step as usize)) {
                    break;
                }
            }
        }
        Self { unit, bits }
    }

    fn has_multiple(&self, multiple: i64) -> bool {
        let index = usize::try_from(multiple / 64).ok();
        let word = index.and_then(|index| self.bits.get(index));
        word.is_none_or(|word| word >> (multiple % 64) & 1 == 1)
    }

    /// The greatest sum that is at most `length`.
    pub fn round_down(&self, length: Length) -> Length {
        let mut multiple = i64::from(length) / self.unit;
        while !self.has_multiple(multiple) {
            let is_empty = self.bits[(multiple / 64) as usize] == 0;
            multiple -= if is_empty { multiple % 64 + 1 } else { 1 };
        }
        (multiple * self.unit) as Length
    }

    /// The least sum that is at least `length`.
    pub fn round_up(&self, length: i64) -> i64 {
        let mut multiple = (length + self.unit - 1) / self.unit;
        while !self.has_multiple(multiple) {
            let is_empty = self.bits[(multiple / 64) as usize] == 0;
            multiple += if is_empty { 64 - multiple % 64 } else { 1 };
        }
        multiple * self.unit
    }
}

/// Adds either step to every sum, and says whether any sum is new.
fn add(bits: &mut [u64], steps: [usize; 2]) -> bool {
    let mut fresh = 0;
    for index in (0..bits.len()).rev() {
        let word = |back: usize| index.checked_sub(back).map_or(0, |at| bits[at]);
        let shifted = |step: usize| {
            word(step / 64) << (step % 64) | word(step / 64 + 1) >> 1 >> (63 - step % 64)
        };
        let reached = shifted(steps[0]) | shifted(steps[1]);
        fresh |= reached & !bits[index];
        bits[index] |= reached;
    }
    fresh != 0
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn rounding_matches_a_plain_set(
            rows in prop::collection::vec((1..150, 1..150, 1..4u32), 1..4),
            unit in 1..4,
            length in 0..700,
        ) {
            let terms = rows.iter().map(|&(a, b, copies)| Term { lengths: [a * unit, b * unit], copies });
            let mut plain = BTreeSet::from([0]);
            for term in terms.clone() {
                for _ in 0..term.copies {
                    plain = plain.iter().flat_map(|sum| [*sum, sum + term.lengths[0], sum + term.lengths[1]]).collect();
                }
            }
            let mut scratch = [u64::MAX; 32];
            let patterns = NormalPatterns::new(terms.clone(), 1200, &mut scratch, usize::MAX);
            let below = *plain.range(..=length).next_back().unwrap();
            prop_assert_eq!(patterns.round_down(length), below);
            if let Some(&above) = plain.range(length..).next() {
                prop_assert_eq!(patterns.round_up(length.into()), i64::from(above));
            }
            let hurried = NormalPatterns::new(terms, 1200, &mut scratch, 30);
            prop_assert!((below..=length).contains(&hurried.round_down(length)));
        }
    }
}
