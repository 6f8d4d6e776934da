//! Seeded choices, and damage to bytes.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The same choices for the same seed.
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    /// From a seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// In `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count.max(1) as u64) as usize
    }

    /// True once in so many times.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    /// One of the choices.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Changes, cuts out, repeats or cuts off some bytes, or puts in one of the words.
    pub fn damage(&mut self, bytes: &mut Vec<u8>, words: &[&str]) {
        let start = self.below(bytes.len() + 1);
        let end = (start + self.below(12)).min(bytes.len());
        match self.below(12) {
            0 => bytes.truncate(start),
            1 | 2 => bytes
                .iter_mut()
                .skip(start)
                .take(1)
                .for_each(|byte| *byte ^= 1 << self.below(8)),
            3 => drop(bytes.drain(start..end)),
            4 => drop(bytes.splice(start..start, bytes[start..end].repeat(1 + self.below(30)))),
            5 => bytes.insert(start, self.below(256) as u8),
            kind => drop(bytes.splice(
                start..if kind < 9 { start } else { end.min(start + 3) },
                self.pick(words).bytes(),
            )),
        }
    }
}
