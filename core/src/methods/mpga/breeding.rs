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

impl Breeder<'_> {
    #[inline(always)]
    fn breed(&self, slot: usize, child: &mut [Word]) {
        let (parameters, shape) = (self.parameters, &self.instance.shape);
        let stream = self.generation * parameters.members() as u64 + slot as u64;
        let random = &mut Random::new(parameters.seed, stream);
        let (population, member) = parameters.member(slot);
        match self.parents {
            Some([elites, all]) if member >= parameters.elite + parameters.mutants => {
                let elite = parameters.slot(population, random.below(parameters.elite));
                let other = parameters.slot(population, random.below(parameters.population));
                let elite = &elites[elite * shape.words..][..shape.words];
                let other = &all[other * shape.words..][..shape.words];
                shape.cross([elite, other], child, parameters.crossover, random);
            }
            _ => child.fill_with(|| random.bits()),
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
        let children = self.children.chunks_exact_mut(instance.shape.words);
        for (slot, (child, fitness)) in (self.first_slot..).zip(children.zip(self.fitness)) {
            self.breeder.breed(slot, child);
            *fitness = decoder.decode(child, None);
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
