//! Dual feasible functions: other ways to measure a side, under which what fits still fits.
//!
//! Every function never falls and is superadditive up to its side, so parts in a row on any sheet
//! no longer than that measure at most what the sheet does. Fekete and Schepers showed that the
//! product of a function for each axis then serves as an area.

use bytemuck::{Pod, Zeroable};

use crate::model::Length;
use crate::support::{Arena, List};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    Plain,
    /// Lengths below this count as nothing, and those that leave less than it as the whole side.
    Threshold(Length),
    /// Counts whole multiples of this length (Carlier, Clautiaux and Moukrim).
    Multiples(Length),
    /// Rounds down to shares of the side, of which it has this many (Fekete and Schepers).
    Shares(Length),
}

impl Function {
    /// For a length from 0 to `side`. The result is at most twice the side, or 90.
    #[inline]
    pub fn measure(self, length: Length, side: Length) -> i64 {
        match self {
            Self::Plain => length.into(),
            Self::Threshold(least) if length > side - least => side.into(),
            Self::Threshold(least) if length < least => 0,
            Self::Threshold(_) => length.into(),
            Self::Multiples(unit) => match length.cmp(&(side - length)) {
                core::cmp::Ordering::Less => 2 * i64::from(length / unit),
                core::cmp::Ordering::Equal => (side / unit).into(),
                core::cmp::Ordering::Greater => 2 * i64::from(side / unit - (side - length) / unit),
            },
            Self::Shares(shares) => {
                let (shares, side) = (i64::from(shares), i64::from(side));
                let scaled = shares * i64::from(length);
                scaled / side * (shares - i64::from(scaled % side == 0))
            }
        }
    }
}

const MOST_SHARES: usize = 8;

/// The least parameter seen for each family, within one band of lengths; 0 for none.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Band {
    threshold: Length,
    multiples: Length,
}

/// The functions worth trying on one axis.
pub(crate) struct Functions<'m> {
    bands: &'m mut [Band],
    /// Thresholds, and units of multiples negated.
    chosen: List<'m, Length>,
    shares: usize,
}

impl<'m> Functions<'m> {
    pub fn new(bands: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            bands: arena.take(bands),
            chosen: arena.list(2 * bands),
            shares: 0,
        }
    }

    /// Picks at most about `most` functions whose steps fall on the parts' lengths. Asking for one
    /// gives the plain function.
    pub fn choose(&mut self, lengths: impl Iterator<Item = Length>, side: Length, most: usize) {
        self.chosen.clear();
        self.shares = (most / 2).min(MOST_SHARES);
        let count = (most.saturating_sub(self.shares + 1) / 2).min(self.bands.len());
        if count == 0 {
            return;
        }
        let bands = &mut self.bands[..count];
        bands.fill(Band::zeroed());
        let band_width = side / 2 / count as Length + 1;
        for length in lengths {
            let is_small = length <= side / 2;
            let parameter = if is_small { length } else { side - length + 1 };
            if (2..=side - side / 2).contains(&parameter) {
                let band = &mut bands[((parameter - 1) / band_width) as usize];
                let least = if is_small {
                    &mut band.multiples
                } else {
                    &mut band.threshold
                };
                if *least == 0 || parameter < *least {
                    *least = parameter;
                }
            }
        }
        let parameters = bands.iter().flat_map(|b| [b.threshold, -b.multiples]);
        for parameter in parameters.filter(|&parameter| parameter != 0) {
            self.chosen.push(parameter);
        }
    }

    pub fn count(&self) -> usize {
        1 + self.shares + self.chosen.len()
    }

    pub fn get(&self, index: usize) -> Function {
        match index.checked_sub(1 + self.shares).map(|at| self.chosen[at]) {
            None if index == 0 => Function::Plain,
            None => Function::Shares(index as Length + 1),
            Some(least @ 0..) => Function::Threshold(least),
            Some(unit) => Function::Multiples(-unit),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_rises_and_is_superadditive() {
        let mut memory = [0; 128];
        let mut functions = Functions::new(32, &mut Arena::new(&mut memory));
        for side in 1..50 {
            functions.choose(1..=side, side, 100);
            for function in (0..functions.count()).map(|index| functions.get(index)) {
                let measure = |length| function.measure(length, side);
                assert!(measure(0) == 0 && measure(side) > 0);
                for (a, b) in (0..=side).flat_map(|a| (0..=side - a).map(move |b| (a, b))) {
                    assert!(
                        measure(a) >= 0 && measure(a) + measure(b) <= measure(a + b),
                        "{function:?} on {a} and {b} of {side}"
                    );
                }
            }
        }
    }
}
