//! Selection, and the exchange between populations (sections 3.2.2 and 3.2.4).

use bytemuck::{Pod, Zeroable};

use super::decoder::Fitness;
use super::parameters::Parameters;
use crate::support::{Arena, OneThread, Sort, Word, Workers, spread};

/// A member's place in a ranking. Of two equally fit members the younger wins, so that a
/// population drifts across a plateau.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    fitness: Fitness,
    slot: u64,
}

impl Entry {
    #[inline]
    fn rank(&self) -> (u128, u64) {
        (self.fitness.rank(), !self.slot)
    }
}

/// Moves the first of each fitness to the front of a ranking, until they fill the elite. Otherwise
/// copies of one layout soon take all its places.
fn promote_distinct(ranking: &mut [Entry], elite: usize) {
    let mut distinct = 1;
    for index in 1..ranking.len() {
        if distinct < elite && ranking[index].fitness != ranking[distinct - 1].fitness {
            ranking.swap(distinct, index);
            distinct += 1;
        }
    }
}

/// Every population's members, in the slots of [`Parameters::slot`].
pub(super) struct Populations<'m> {
    /// The generation that breeds.
    pub parents: &'m mut [Word],
    /// The generation being bred, and its fitness.
    pub children: &'m mut [Word],
    pub fitness: &'m mut [Fitness],
    ranking: &'m mut [Entry],
    parameters: Parameters,
    words: usize,
}

impl<'m> Populations<'m> {
    /// For chromosomes of `words` each.
    pub fn member_bytes(words: usize) -> usize {
        2 * words * size_of::<Word>() + size_of::<Fitness>() + size_of::<Entry>()
    }

    pub fn new(parameters: Parameters, words: usize, arena: &mut Arena<'m>) -> Self {
        let members = parameters.members();
        Self {
            parents: arena.words(members.saturating_mul(words)),
            children: arena.words(members.saturating_mul(words)),
            fitness: arena.take(members),
            ranking: arena.take(members),
            parameters,
            words,
        }
    }

    pub fn child(&self, slot: usize) -> &[Word] {
        &self.children[slot * self.words..][..self.words]
    }

    /// Copies the two best chromosomes of all over the worst of each population that lacks them.
    pub fn exchange(&mut self) {
        let parameters = self.parameters;
        let rank = |this: &Self, slot: usize| (this.fitness[slot].rank(), slot);
        let is_same = |this: &Self, slot: usize, other: usize| {
            this.fitness[slot] == this.fitness[other] && this.child(slot) == this.child(other)
        };
        let all = 0..parameters.members();
        let first = all.clone().min_by_key(|&slot| rank(self, slot));
        let others = all.filter(|&slot| first.is_some_and(|first| !is_same(self, slot, first)));
        let second = others.min_by_key(|&slot| rank(self, slot));

        for best in [first, second].into_iter().flatten() {
            for population in 0..parameters.populations {
                let slots = (0..parameters.population).map(|at| parameters.slot(population, at));
                if !slots.clone().any(|slot| is_same(self, slot, best))
                    && let Some(worst) = slots.max_by_key(|&slot| rank(self, slot))
                {
                    let genes = best * self.words..(best + 1) * self.words;
                    self.children.copy_within(genes, worst * self.words);
                    self.fitness[worst] = self.fitness[best];
                }
            }
        }
    }

    /// Makes the children parents, and copies each elite into the next generation. Returns the
    /// best rank.
    ///
    /// A parent's slot says nothing of its fitness, so the elite parents are read from that copy.
    pub fn select(&mut self, workers: &dyn Workers) -> u128 {
        core::mem::swap(&mut self.parents, &mut self.children);
        let (parameters, words) = (self.parameters, self.words);
        let (parents, fitness) = (&*self.parents, &*self.fitness);
        let rankings = self.ranking.chunks_exact_mut(parameters.population);
        let elites = self.children.chunks_exact_mut(parameters.elite * words);
        let tasks = rankings.zip(elites).enumerate();
        // Small populations are ranked sooner than another thread wakes.
        let workers = if parents.len() < 100_000 {
            &OneThread
        } else {
            workers
        };
        spread(workers, tasks, &|(population, (ranking, elite))| {
            for (member, entry) in ranking.iter_mut().enumerate() {
                let slot = parameters.slot(population, member);
                (entry.fitness, entry.slot) = (fitness[slot], slot as u64);
            }
            ranking.order_by_key(Entry::rank);
            if parameters.counts_ties_once {
                promote_distinct(ranking, parameters.elite);
            }
            let best = &ranking[..parameters.elite];
            for (entry, genes) in best.iter().rev().zip(elite.chunks_exact_mut(words)) {
                genes.copy_from_slice(&parents[entry.slot as usize * words..][..words]);
            }
        });
        let rankings = self.ranking.chunks_exact(parameters.population);
        let elites = rankings.flat_map(|ranking| ranking[..parameters.elite].iter().rev());
        let mut best = u128::MAX;
        for (fitness, entry) in self.fitness.iter_mut().zip(elites) {
            *fitness = entry.fitness;
            best = best.min(fitness.rank());
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_fitness_takes_one_place_in_the_elite_while_there_are_others() {
        let elite = |values: [i64; 6]| {
            let mut ranking = values.map(|value| {
                let mut entry = Entry::zeroed();
                entry.fitness.value = value;
                entry
            });
            promote_distinct(&mut ranking, 3);
            [0, 1, 2].map(|place| ranking[place].fitness.value)
        };
        assert_eq!(elite([9, 9, 8, 8, 7, 6]), [9, 8, 7]);
        assert_eq!(elite([9, 9, 9, 9, 9, 8]), [9, 8, 9]);
    }
}
