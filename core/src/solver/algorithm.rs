//! The list of algorithms.

use super::Settings;
use crate::methods::{auto, mpga};
#[cfg(feature = "papers")]
use crate::methods::{csga, greedy, hea, hopper_turton, operators, penalty_ea};
use crate::model::Preference;
use crate::search::{Description, Options, Problem, Search, Unsupported};
use crate::support::Arena;

/// A way to search. All but the first two need the `papers` feature, which is on by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// A portfolio that takes any job.
    Auto,
    /// Gonçalves and Resende's multi-population genetic algorithm.
    Mpga,
    /// Kierkosz and Luczak's hybrid evolutionary algorithm.
    #[cfg(feature = "papers")]
    Hea,
    /// Beraudo et al.'s evolutionary algorithm with penalties.
    #[cfg(feature = "papers")]
    PenaltyEa,
    /// Hopper and Turton's genetic algorithm.
    #[cfg(feature = "papers")]
    Genetic,
    /// Hopper and Turton's naive evolution.
    #[cfg(feature = "papers")]
    NaiveEvolution,
    /// Hopper and Turton's simulated annealing.
    #[cfg(feature = "papers")]
    Annealing,
    /// Hopper and Turton's hill climbing.
    #[cfg(feature = "papers")]
    HillClimb,
    /// Hopper and Turton's random search.
    #[cfg(feature = "papers")]
    Random,
    /// Abou-Msabah et al.'s controlled stability genetic algorithm.
    #[cfg(feature = "papers")]
    Csga,
    /// One pass of a decoder.
    #[cfg(feature = "papers")]
    Greedy,
}

const TABLE: &[(Algorithm, Description)] = &[
    (Algorithm::Auto, auto::DESCRIPTION),
    (Algorithm::Mpga, mpga::DESCRIPTION),
    #[cfg(feature = "papers")]
    (Algorithm::Hea, hea::DESCRIPTION),
    #[cfg(feature = "papers")]
    (Algorithm::PenaltyEa, penalty_ea::DESCRIPTION),
    #[cfg(feature = "papers")]
    (Algorithm::Genetic, hopper_turton::GENETIC),
    #[cfg(feature = "papers")]
    (Algorithm::NaiveEvolution, hopper_turton::NAIVE_EVOLUTION),
    #[cfg(feature = "papers")]
    (Algorithm::Annealing, hopper_turton::ANNEALING),
    #[cfg(feature = "papers")]
    (Algorithm::HillClimb, hopper_turton::HILL_CLIMB),
    #[cfg(feature = "papers")]
    (Algorithm::Random, hopper_turton::RANDOM),
    #[cfg(feature = "papers")]
    (Algorithm::Csga, csga::DESCRIPTION),
    #[cfg(feature = "papers")]
    (Algorithm::Greedy, greedy::DESCRIPTION),
];

impl Algorithm {
    /// Every algorithm in this build.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|entry| entry.0)
    }

    /// The algorithm with this [`Description::name`].
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|algorithm| algorithm.description().name == name)
    }

    /// Its name, what it solves and its parameters.
    pub fn description(self) -> &'static Description {
        &TABLE[self as usize].1
    }
}

#[allow(clippy::large_enum_variant, reason = "there is no heap to box them in")]
pub(super) enum Method<'m> {
    Auto(auto::Auto<'m>),
    Mpga(mpga::Mpga<'m>),
    #[cfg(feature = "papers")]
    Hea(hea::Hea<'m>),
    #[cfg(feature = "papers")]
    PenaltyEa(penalty_ea::PenaltyEa<'m>),
    #[cfg(feature = "papers")]
    Genetic(hopper_turton::Genetic<'m>),
    #[cfg(feature = "papers")]
    Local(hopper_turton::LocalSearch<'m>),
    #[cfg(feature = "papers")]
    Csga(csga::Csga<'m>),
    #[cfg(feature = "papers")]
    Sampling(operators::Sampling<'m>),
}

macro_rules! search_of {
    ($method:expr) => {
        match $method {
            Method::Auto(search) => search,
            Method::Mpga(search) => search,
            #[cfg(feature = "papers")]
            Method::Hea(search) => search,
            #[cfg(feature = "papers")]
            Method::PenaltyEa(search) => search,
            #[cfg(feature = "papers")]
            Method::Genetic(search) => search,
            #[cfg(feature = "papers")]
            Method::Local(search) => search,
            #[cfg(feature = "papers")]
            Method::Csga(search) => search,
            #[cfg(feature = "papers")]
            Method::Sampling(search) => search,
        }
    };
}

impl<'m> Method<'m> {
    /// `words` is the memory that the method may scale itself to.
    pub fn new(
        problem: Problem<'m>,
        settings: &Settings,
        options: &Options,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Result<Self, Unsupported> {
        let simd = settings.simd;
        if settings.algorithm() != Algorithm::Auto && problem.job.prefer != Preference::Balance {
            return Err(Unsupported("a preference among plans of equal cost"));
        }
        match settings.algorithm() {
            Algorithm::Auto => Ok(Self::Auto(auto::Auto::new(
                problem, options, simd, words, arena,
            ))),
            Algorithm::Mpga => mpga::Mpga::new(problem, options, simd, arena).map(Self::Mpga),
            #[cfg(feature = "papers")]
            Algorithm::Hea => hea::Hea::new(problem, options, arena).map(Self::Hea),
            #[cfg(feature = "papers")]
            Algorithm::PenaltyEa => {
                penalty_ea::PenaltyEa::new(problem, options, arena).map(Self::PenaltyEa)
            }
            #[cfg(feature = "papers")]
            Algorithm::Genetic => {
                hopper_turton::setup(problem, options, simd, arena).map(|setup| {
                    Self::Genetic(hopper_turton::Genetic::with_crossover(
                        &setup, options, arena,
                    ))
                })
            }
            #[cfg(feature = "papers")]
            Algorithm::NaiveEvolution => hopper_turton::setup(problem, options, simd, arena)
                .map(|setup| Self::Genetic(hopper_turton::Genetic::naive(&setup, options, arena))),
            #[cfg(feature = "papers")]
            Algorithm::Annealing => {
                hopper_turton::setup(problem, options, simd, arena).map(|setup| {
                    Self::Local(hopper_turton::LocalSearch::annealing(
                        &setup, options, arena,
                    ))
                })
            }
            #[cfg(feature = "papers")]
            Algorithm::HillClimb => {
                hopper_turton::setup(problem, options, simd, arena).map(|setup| {
                    Self::Local(hopper_turton::LocalSearch::hill_climbing(
                        &setup, options, arena,
                    ))
                })
            }
            #[cfg(feature = "papers")]
            Algorithm::Random => hopper_turton::setup(problem, options, simd, arena)
                .map(|setup| Self::Sampling(hopper_turton::random_search(&setup, options, arena))),
            #[cfg(feature = "papers")]
            Algorithm::Csga => csga::Csga::new(problem, options, arena).map(Self::Csga),
            #[cfg(feature = "papers")]
            Algorithm::Greedy => greedy::search(problem, options, simd, arena).map(Self::Sampling),
        }
    }

    pub fn search(&self) -> &dyn Search {
        search_of!(self)
    }

    pub fn search_mut(&mut self) -> &mut dyn Search {
        search_of!(self)
    }

    /// Whether it has work left once its plan is optimal: making the rest of the sheet usable.
    pub fn tidies(&self) -> bool {
        matches!(self, Self::Auto(_))
    }
}
