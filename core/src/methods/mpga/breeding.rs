//! The work that runs on vectors and threads: making chromosomes and decoding them.

use super::decoder::{Decoder, Fitness};
use super::instance::Instance;
use super::parameters::{Parameters, Variant};
use crate::model::Placement;
use crate::placement::{Lanes, Vectorised};
use crate::support::{Arena, List, Random, Word};

/// Makes the members of one generation.
#[derive(Clone, Copy)]
pub(super) struct Breeder<'a> {
    pub instance: &'a Instance<'a>,
    pub parameters: &'a Parameters,
    /// The elites and the whole of the generation before, unless this one is the first of a run.
    pub parents: Option<[&'a [Word]; 2]>,
    /// Counted over all runs.
    pub generation: u64,
}

/// The chance that a tuned search mutates a child.
const MUTATION: f32 = 0.5;
/// Children are bred in groups, whose parents are fetched from memory all at once.
const GROUP: usize = 8;

/// A child's random numbers, and its parents unless it is drawn afresh.
type Match<'a> = (Random, Option<[&'a [Word]; 2]>);

impl<'a> Breeder<'a> {
    #[inline(always)]
    fn choose_parents(&self, slot: usize) -> Match<'a> {
        let (parameters, words) = (self.parameters, self.instance.shape.words);
        let stream = self.generation * parameters.members() as u64 + slot as u64;
        let mut random = Random::new(parameters.seed, stream);
        let (population, member) = parameters.member(slot);
        let is_crossed = member >= parameters.elite + parameters.mutants;
        let parents = self.parents.filter(|_| is_crossed).map(|[elites, all]| {
            let elite = parameters.slot(population, random.below(parameters.elite));
            let other = parameters.slot(population, random.below(parameters.population));
            [
                &elites[elite * words..][..words],
                &all[other * words..][..words],
            ]
        });
        (random, parents)
    }

    #[inline(always)]
    fn breed(&self, slot: usize, (random, parents): &mut Match, child: &mut [Word]) {
        let (parameters, shape) = (self.parameters, &self.instance.shape);
        let (population, member) = parameters.member(slot);
        match *parents {
            Some(parents) => shape.cross(parents, child, parameters.crossover, random),
            None => child.fill_with(|| random.bits()),
        }
        match parents {
            _ if !parameters.is_tuned => {}
            Some(_) if random.chance(MUTATION) => shape.mutate(child, random),
            Some(_) => {}
            None => shape.half_sort(child),
        }
        let is_seeded = self.parents.is_none() && parameters.variant == Variant::Seeded;
        if is_seeded && population == 0 && member < 4 {
            shape.sort_by_value(child, member);
        }
    }
}

/// Fills a run of slots.
pub(super) struct Brood<'a> {
    pub breeder: Breeder<'a>,
    pub first_slot: usize,
    pub children: &'a mut [Word],
    pub fitness: &'a mut [Fitness],
    pub scratch: &'a mut [Word],
}

impl Vectorised for Brood<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let (instance, variant) = (self.breeder.instance, self.breeder.parameters.variant);
        let mut decoder = Decoder::<V>::new(instance, variant, &mut Arena::new(self.scratch));
        let words = instance.shape.words;
        let groups = self
            .children
            .chunks_mut(GROUP * words)
            .zip(self.fitness.chunks_mut(GROUP));
        for (first, (children, fitness)) in (self.first_slot..).step_by(GROUP).zip(groups) {
            let slots = first..first + fitness.len();
            let mut matches: heapless::Vec<_, GROUP> = slots
                .clone()
                .map(|slot| self.breeder.choose_parents(slot))
                .collect();
            // Another core may have written them last; reads that wait together cost one wait.
            let parents = matches
                .iter()
                .flat_map(|(_, parents)| parents.iter().flatten());
            let lines = parents.flat_map(|parent| parent.iter().step_by(8).take(16));
            core::hint::black_box(lines.fold(0, |sum, word| sum ^ word));
            for ((slot, pair), child) in slots
                .zip(&mut matches)
                .zip(children.chunks_exact_mut(words))
            {
                self.breeder.breed(slot, pair, child);
            }
            for (child, fitness) in children.chunks_exact(words).zip(fitness) {
                *fitness = decoder.decode(child, None);
            }
        }
    }
}

/// Lists the placements of one chromosome.
pub(super) struct Replay<'a, 'm> {
    pub instance: &'a Instance<'a>,
    pub variant: Variant,
    pub chromosome: &'a [Word],
    pub plan: &'a mut List<'m, Placement>,
    pub scratch: &'a mut [Word],
}

impl Vectorised for Replay<'_, '_> {
    type Output = Fitness;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Fitness {
        let arena = &mut Arena::new(self.scratch);
        self.plan.clear();
        Decoder::<V>::new(self.instance, self.variant, arena)
            .decode(self.chromosome, Some(self.plan))
    }
}
