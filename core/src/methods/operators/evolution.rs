//! A generational genetic algorithm with one elite member.

use super::selection::Selector;
use super::variation::turn_each;
use super::{Crossover, Generation, Order, Selection, Setup, Sorter, swap_two};
use crate::placement::strip::Copies;
use crate::support::{Arena, Random};

#[derive(Clone, Copy)]
pub(crate) struct Breeding {
    pub members: usize,
    pub selection: Selection,
    pub crossover: Crossover,
    /// The chance that a pair is crossed.
    pub crossover_rate: f32,
    /// The chance that a child has two copies swapped.
    pub swap_rate: f32,
    /// The chance that each copy of a child is turned.
    pub turn_rate: f32,
}

pub(crate) struct Evolution<'m> {
    /// After [`Self::breed`], member 0 is the elite.
    pub current: Generation<'m>,
    previous: Generation<'m>,
    copies: Copies<'m>,
    breeding: Breeding,
    selector: Selector<'m>,
    places: &'m mut [u32],
}

impl<'m> Evolution<'m> {
    pub fn new(setup: &Setup<'m>, breeding: Breeding, arena: &mut Arena<'m>) -> Self {
        Self {
            current: Generation::new(setup, breeding.members, arena),
            previous: Generation::new(setup, breeding.members, arena),
            copies: setup.copies,
            breeding,
            selector: Selector::new(breeding.selection, breeding.members, arena),
            places: arena.take(setup.copies.count),
        }
    }

    pub fn randomise(&mut self, sorter: &mut Sorter, random: &mut Random) {
        for member in 0..self.breeding.members {
            sorter.sample(Order::Random, self.current.rewrite(member), random);
        }
    }

    /// Replaces the rated generation with its children.
    pub fn breed(&mut self, random: &mut Random) {
        core::mem::swap(&mut self.current, &mut self.previous);
        let (children, parents) = (&mut self.current, &self.previous);
        let Breeding {
            members, crossover, ..
        } = self.breeding;
        self.selector.prepare(parents.fitness);
        children.adopt(0, parents, parents.fittest());
        for first in (1..members).step_by(2) {
            let [a, b] = [(); 2].map(|()| self.selector.pick(parents.fitness, random));
            let cuts = (random.chance(self.breeding.crossover_rate))
                .then(|| crossover.cuts(self.copies.count, random))
                .filter(|_| parents.sequence(a) != parents.sequence(b));
            for (member, pair) in (first..members).zip([[a, b], [b, a]]) {
                let sequences = pair.map(|parent| parents.sequence(parent));
                let child = children.rewrite(member);
                match cuts {
                    Some(cuts) => crossover.cross(sequences, cuts, child, self.places),
                    None => child.copy_from_slice(sequences[0]),
                }
                if random.chance(self.breeding.swap_rate) {
                    swap_two(child, random);
                }
                turn_each(child, self.breeding.turn_rate, &self.copies, random);
                // Most children of a settled population equal a parent, and need no decoding.
                if let Some(twin) = sequences.iter().position(|&parent| parent == child) {
                    children.fitness[member] = parents.fitness[pair[twin]];
                }
            }
        }
    }
}
