//! The choice of parents.

use crate::search::{Options, Parameter, ParameterKind};
use crate::support::{Arena, Random};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Selection {
    /// In proportion to fitness after Goldberg's linear scaling: the fittest member gets twice the
    /// chance of an average one, or less if the least fit would get less than none.
    ScaledRoulette,
    /// In proportion to fitness.
    Roulette,
    /// The fitter of two.
    Tournament,
}

impl Selection {
    pub const ALL: [Self; 3] = [Self::ScaledRoulette, Self::Roulette, Self::Tournament];
    const NAMES: &[&str] = &["scaled-roulette", "roulette", "tournament"];

    /// The parameter whose default this is.
    pub const fn parameter(self) -> Parameter {
        Parameter {
            name: "selection",
            help: "How parents are chosen",
            default: Self::NAMES[self as usize],
            kind: ParameterKind::Choice(Self::NAMES),
        }
    }

    /// This one, unless the user chose another.
    pub fn unless_set(self, options: &Options) -> Self {
        (options.whole(&self.parameter())).map_or(self, |choice| Self::ALL[choice as usize])
    }
}

pub(super) struct Selector<'m> {
    selection: Selection,
    /// The running sum of the members' chances.
    wheel: &'m mut [f64],
}

impl<'m> Selector<'m> {
    pub fn new(selection: Selection, members: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            selection,
            wheel: arena.take(members),
        }
    }

    pub fn prepare(&mut self, fitness: &[f64]) {
        let mean = fitness.iter().sum::<f64>() / fitness.len() as f64;
        let deviations = fitness.iter().map(|value| value - mean);
        let unit = match self.selection {
            Selection::Tournament => return,
            Selection::Roulette => mean,
            Selection::ScaledRoulette => deviations.clone().map(f64::abs).fold(0.0, f64::max),
        };
        let mut sum = 0.0;
        for (slot, deviation) in self.wheel.iter_mut().zip(deviations) {
            sum += 1.0 + if unit > 0.0 { deviation / unit } else { 0.0 };
            *slot = sum;
        }
        // Rounding in the mean of equal members can leave none of them a chance.
        if sum <= 0.0 {
            (self.wheel.iter_mut().zip(1..)).for_each(|(slot, sum)| *slot = f64::from(sum));
        }
    }

    pub fn pick(&self, fitness: &[f64], random: &mut Random) -> usize {
        let last = fitness.len() - 1;
        if self.selection == Selection::Tournament {
            let (a, b) = (random.below(last + 1), random.below(last + 1));
            return if fitness[b] > fitness[a] { b } else { a };
        }
        let point = f64::from(random.unit()) * self.wheel[last];
        self.wheel[..last].partition_point(|&sum| sum <= point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_shares(selection: Selection, fitness: [f64; 3], expected: [f64; 3]) {
        let mut memory = [0; 3];
        let mut selector = Selector::new(selection, 3, &mut Arena::new(&mut memory));
        selector.prepare(&fitness);
        let (mut random, mut shares) = (Random::new(1, 0), [0.0; 3]);
        for _ in 0..20_000 {
            shares[selector.pick(&fitness, &mut random)] += 9.0 / 20_000.0;
        }
        let is_near = |index: usize| f64::abs(shares[index] - expected[index]) < 0.15;
        assert!((0..3).all(is_near), "{selection:?}: {shares:?} ninths");
    }

    #[test]
    fn members_are_picked_with_the_stated_chances() {
        assert_shares(Selection::Roulette, [2.0, 3.0, 4.0], [2.0, 3.0, 4.0]);
        assert_shares(Selection::Tournament, [2.0, 3.0, 4.0], [1.0, 3.0, 5.0]);
        let scaled = Selection::ScaledRoulette;
        assert_shares(scaled, [90.0, 90.0, 93.0], [1.5, 1.5, 6.0]);
        assert_shares(scaled, [90.0, 93.0, 93.0], [0.0, 4.5, 4.5]);
        for selection in Selection::ALL {
            assert_shares(selection, [0.1; 3], [3.0; 3]);
            assert_shares(selection, [0.0; 3], [3.0; 3]);
        }
    }
}
