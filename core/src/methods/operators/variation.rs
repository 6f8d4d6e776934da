//! Crossovers and mutations that keep a sequence a permutation.

use crate::placement::strip::{Copies, Gene};
use crate::support::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Crossover {
    /// Goldberg's PMX. A copy keeps the turn that it has in the parent that gives it.
    PartiallyMatched,
    /// One parent's head and the other's tail. Copies that then occur twice give way to the missing
    /// ones, in the order that those have in the second parent.
    OnePoint,
}

impl Crossover {
    /// Where to cut, for both children of a pair.
    pub(super) fn cuts(self, length: usize, random: &mut Random) -> (usize, usize) {
        match self {
            Self::PartiallyMatched => {
                let (a, b) = (random.below(length + 1), random.below(length + 1));
                (a.min(b), a.max(b))
            }
            Self::OnePoint => (0, length.min(1 + random.below(length.saturating_sub(1)))),
        }
    }

    /// The child has `first`'s genes between the cuts. `places` is scratch, one for each copy.
    pub(super) fn cross(
        self,
        [first, second]: [&[Gene]; 2],
        (start, end): (usize, usize),
        child: &mut [Gene],
        places: &mut [u32],
    ) {
        for (place, gene) in (0..).zip(first) {
            places[gene.copy()] = place;
        }
        let place_between_cuts =
            |gene: Gene| Some(places[gene.copy()] as usize).filter(|at| (start..end).contains(at));
        child.copy_from_slice(second);
        child[start..end].copy_from_slice(&first[start..end]);
        let mut missing =
            (second[start..end].iter().copied()).filter(|&gene| place_between_cuts(gene).is_none());
        for index in (0..start).chain(end..child.len()) {
            let gene = &mut child[index];
            while let Some(place) = place_between_cuts(*gene) {
                *gene = match self {
                    Self::PartiallyMatched => second[place],
                    Self::OnePoint => missing.next().expect("a missing copy for each double"),
                };
            }
        }
    }
}

/// Order mutation. Returns the two positions, which differ if they can.
pub(crate) fn swap_two(sequence: &mut [Gene], random: &mut Random) -> (usize, usize) {
    let length = sequence.len();
    if length < 2 {
        return (0, 0);
    }
    let first = random.below(length);
    let second = (first + 1 + random.below(length - 1)) % length;
    sequence.swap(first, second);
    (first, second)
}

/// Rotation mutation.
pub(super) fn turn_each(sequence: &mut [Gene], chance: f32, copies: &Copies, random: &mut Random) {
    if copies.any_may_turn {
        for gene in sequence {
            if random.chance(chance) {
                *gene = copies.turned(*gene);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn child(crossover: Crossover, parents: [&[usize]; 2], cuts: (usize, usize)) -> Vec<usize> {
        let [first, second] = parents
            .map(|parent| -> Vec<_> { parent.iter().map(|&copy| Gene::new(copy)).collect() });
        let mut child = first.clone();
        crossover.cross([&first, &second], cuts, &mut child, &mut [0; 12]);
        child.iter().map(|gene| gene.copy()).collect()
    }

    #[test]
    fn partial_matching_follows_chains() {
        let parents: [&[_]; 2] = [&[0, 1, 2, 3, 4, 5], &[3, 5, 4, 2, 0, 1]];
        let got = child(Crossover::PartiallyMatched, parents, (2, 4));
        assert_eq!(got, [4, 5, 2, 3, 0, 1]);
    }

    #[test]
    fn one_point_repairs_in_the_second_parents_order() {
        let parents: [&[_]; 2] = [&[0, 1, 2, 3, 4, 5], &[5, 2, 3, 1, 4, 0]];
        let got = child(Crossover::OnePoint, parents, (0, 3));
        assert_eq!(got, [0, 1, 2, 5, 4, 3]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn children_are_permutations(length in 0..12usize, seed: u64) {
            let (all, mut random) = (Vec::from_iter(0..length), Random::new(seed, 0));
            let (mut first, mut second) = (all.clone(), all.clone());
            random.shuffle(&mut first);
            random.shuffle(&mut second);
            for crossover in [Crossover::PartiallyMatched, Crossover::OnePoint] {
                let mut got = child(crossover, [&first, &second], crossover.cuts(length, &mut random));
                got.sort_unstable();
                prop_assert_eq!(&got, &all);
            }
        }
    }
}
