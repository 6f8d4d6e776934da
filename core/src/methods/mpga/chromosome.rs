//! Random keys, and how they are drawn and crossed (section 3.2).
//!
//! A chromosome is a run of words: a 16-bit key for each copy, a bit for each position in the
//! sequence that picks its rule, and a bit for each copy that turns it. A key that is only ever
//! compared with one half needs no more than a bit.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::placement::Totals;
use crate::support::{Random, Word};

/// The lengths of a chromosome's sections.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    copies: usize,
    key_words: usize,
    rule_words: usize,
    pub words: usize,
}

pub(super) struct Genes<'a> {
    /// Padded to whole vectors.
    pub keys: &'a [i16],
    rules: &'a [Word],
    turns: &'a [Word],
}

impl Genes<'_> {
    #[inline(always)]
    pub fn is_left_bottom(&self, position: usize) -> bool {
        bit(self.rules, position)
    }

    #[inline(always)]
    pub fn is_turned(&self, copy: usize) -> bool {
        bit(self.turns, copy)
    }
}

#[inline(always)]
fn bit(words: &[Word], index: usize) -> bool {
    (words.get(index / 64)).is_some_and(|word| word >> (index % 64) & 1 == 1)
}

impl Shape {
    pub fn new(totals: &Totals) -> Self {
        let copies = totals.copies.max(1);
        let (key_words, rule_words) = (copies.next_multiple_of(16) / 4, copies.div_ceil(64));
        Self {
            copies,
            key_words,
            rule_words,
            words: key_words + rule_words * (1 + usize::from(totals.any_turns)),
        }
    }

    #[inline(always)]
    pub fn genes<'a>(&self, chromosome: &'a [Word]) -> Genes<'a> {
        let (keys, bits) = chromosome.split_at(self.key_words);
        let (rules, turns) = bits.split_at(self.rule_words);
        Genes {
            keys: cast_slice(keys),
            rules,
            turns,
        }
    }

    /// Makes a random chromosome the `index`th of the four that take the copies by falling value:
    /// with random rules, all bottom-left, all left-bottom, or the two in turn (section 3.2.3).
    pub fn sort_by_value(&self, chromosome: &mut [Word], index: usize) {
        let (keys, bits) = chromosome.split_at_mut(self.key_words);
        let keys: &mut [i16] = cast_slice_mut(keys);
        for (copy, key) in keys[..self.copies].iter_mut().enumerate() {
            *key = self.sorted_key(copy);
        }
        if let Some(rules) = [None, Some(0), Some(Word::MAX), Some(Word::MAX / 3 * 2)][index] {
            bits[..self.rule_words].fill(rules);
        }
    }

    /// The copies are numbered by falling value.
    #[inline(always)]
    fn sorted_key(&self, copy: usize) -> i16 {
        (((2 * copy + 1) << 15) / self.copies) as i16 ^ i16::MIN
    }

    /// Moves each key half way to its copy's place by falling value.
    pub fn half_sort(&self, chromosome: &mut [Word]) {
        let keys: &mut [i16] = cast_slice_mut(&mut chromosome[..self.key_words]);
        for (copy, key) in keys[..self.copies].iter_mut().enumerate() {
            *key = key.midpoint(self.sorted_key(copy));
        }
    }

    /// Draws one copy's genes afresh, with its key half sorted.
    #[inline(always)]
    pub fn mutate(&self, chromosome: &mut [Word], random: &mut Random) {
        let (keys, bits) = chromosome.split_at_mut(self.key_words);
        let (copy, fresh) = (random.below(self.copies), random.bits());
        cast_slice_mut::<_, i16>(keys)[copy] = self.sorted_key(copy).midpoint((fresh >> 48) as i16);
        for (section, bits) in bits.chunks_exact_mut(self.rule_words).enumerate() {
            bits[copy / 64] ^= (fresh >> section & 1) << (copy % 64);
        }
    }

    /// Takes each gene from `elite` with a chance of `bias` in 256, and else from `other`.
    #[inline(always)]
    pub fn cross(
        &self,
        [elite, other]: [&[Word]; 2],
        child: &mut [Word],
        bias: u32,
        random: &mut Random,
    ) {
        let (keys, bits) = child.split_at_mut(self.key_words);
        let [first, second] = [elite, other].map(|parent| groups(&parent[..self.key_words]));
        let mut coins = 0;
        let keys = cast_slice_mut::<_, i16>(keys).as_chunks_mut::<16>().0;
        for (index, ((child, first), second)) in keys.iter_mut().zip(first).zip(second).enumerate()
        {
            coins = if index % 4 == 0 {
                toss(bias, random)
            } else {
                coins >> 16
            };
            for lane in 0..16 {
                let mask = -i16::from(coins as u16 & 1 << lane != 0);
                child[lane] = first[lane] & mask | second[lane] & !mask;
            }
        }
        let parents = elite[self.key_words..].iter().zip(&other[self.key_words..]);
        for (child, (first, second)) in bits.iter_mut().zip(parents) {
            let coins = toss(bias, random);
            *child = first & coins | second & !coins;
        }
    }
}

#[inline(always)]
fn groups(keys: &[Word]) -> &[[i16; 16]] {
    cast_slice::<_, i16>(keys).as_chunks().0
}

/// 64 coins that each show 1 with a chance of `bias` in 256. Each binary digit of the chance, from
/// the last, halves the chance so far and adds a half if the digit is 1.
#[inline(always)]
fn toss(bias: u32, random: &mut Random) -> u64 {
    let mut coins = 0;
    for digit in 0..8 {
        let (fair, is_one) = (random.bits(), u64::from(bias >> digit & 1).wrapping_neg());
        coins = coins & fair | is_one & (coins | fair);
    }
    coins | u64::from(bias >> 8).wrapping_neg()
}

#[cfg(test)]
mod tests {
    use std::vec;

    use super::*;

    #[test]
    fn a_child_takes_its_share_of_whole_genes_from_the_elite_parent() {
        let shape = Shape::new(&Totals {
            copies: 12_800,
            ..Totals::default()
        });
        let (elite, other) = (vec![Word::MAX; shape.words], vec![0; shape.words]);
        for (bias, expected) in [(0, 0..=0), (179, 8800..=9100), (256, 12_800..=12_800)] {
            let mut child = vec![1; shape.words];
            shape.cross([&elite, &other], &mut child, bias, &mut Random::new(1, 0));
            let genes = shape.genes(&child);
            assert!(genes.keys.iter().all(|key| [0, -1].contains(key)));
            let keys = genes.keys.iter().filter(|&&key| key == -1).count();
            let rules = (0..12_800).filter(|&at| genes.is_left_bottom(at)).count();
            assert!(expected.contains(&keys) && expected.contains(&rules));
        }
    }
}
