//! The search of whichever algorithm was chosen.

use super::{Algorithm, Settings};
#[cfg(not(target_os = "none"))]
use crate::methods::auto::{bars::Bars, staged, staged::Staged};
#[cfg(feature = "papers")]
use crate::methods::hopper_turton::{Genetic, LocalSearch, random_search, setup};
use crate::methods::{auto::Auto, mpga::Mpga};
#[cfg(feature = "papers")]
use crate::methods::{csga::Csga, greedy, hea::Hea, operators::Sampling, penalty_ea::PenaltyEa};
use crate::search::{Incumbent, Options, Problem, Search, Unsupported};
use crate::support::Arena;

macro_rules! methods {
    ($($(#[$condition:meta])* $search:ident,)*) => {
        #[allow(clippy::large_enum_variant, reason = "there is no heap to box them in")]
        pub(super) enum Method<'m> {
            $($(#[$condition])* $search($search<'m>),)*
        }

        impl Method<'_> {
            pub fn search(&self) -> &dyn Search {
                match self {
                    $($(#[$condition])* Self::$search(search) => search,)*
                }
            }

            pub fn search_mut(&mut self) -> &mut dyn Search {
                match self {
                    $($(#[$condition])* Self::$search(search) => search,)*
                }
            }
        }
    };
}

methods! {
    Auto,
    #[cfg(not(target_os = "none"))] Bars,
    #[cfg(not(target_os = "none"))] Staged,
    Mpga,
    #[cfg(feature = "papers")] Hea,
    #[cfg(feature = "papers")] PenaltyEa,
    #[cfg(feature = "papers")] Genetic,
    #[cfg(feature = "papers")] LocalSearch,
    #[cfg(feature = "papers")] Csga,
    #[cfg(feature = "papers")] Sampling,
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
        match settings.algorithm() {
            #[cfg(not(target_os = "none"))]
            Algorithm::Auto if problem.job.bars => {
                Ok(Self::Bars(Bars::new(problem, options, arena)))
            }
            #[cfg(not(target_os = "none"))]
            Algorithm::Auto if problem.job.has_cut_rules() => {
                Self::staged(problem, options, simd, words, arena)
            }
            #[cfg(target_os = "none")]
            Algorithm::Auto if problem.job.bars => Err(Unsupported("bars")),
            #[cfg(target_os = "none")]
            Algorithm::Auto if problem.job.has_cut_rules() => {
                Err(Unsupported("rules for the cuts"))
            }
            Algorithm::Auto => Ok(Self::Auto(Auto::new(problem, options, simd, words, arena))),
            Algorithm::Mpga => Mpga::new(problem, options, simd, arena).map(Self::Mpga),
            #[cfg(feature = "papers")]
            Algorithm::Hea => Hea::new(problem, options, arena).map(Self::Hea),
            #[cfg(feature = "papers")]
            Algorithm::PenaltyEa => PenaltyEa::new(problem, options, arena).map(Self::PenaltyEa),
            #[cfg(feature = "papers")]
            Algorithm::Csga => Csga::new(problem, options, arena).map(Self::Csga),
            #[cfg(feature = "papers")]
            Algorithm::Greedy => greedy::search(problem, options, simd, arena).map(Self::Sampling),
            #[cfg(feature = "papers")]
            Algorithm::Genetic => setup(problem, options, simd, arena)
                .map(|it| Self::Genetic(Genetic::with_crossover(&it, options, arena))),
            #[cfg(feature = "papers")]
            Algorithm::NaiveEvolution => setup(problem, options, simd, arena)
                .map(|it| Self::Genetic(Genetic::naive(&it, options, arena))),
            #[cfg(feature = "papers")]
            Algorithm::Annealing => setup(problem, options, simd, arena)
                .map(|it| Self::LocalSearch(LocalSearch::annealing(&it, options, arena))),
            #[cfg(feature = "papers")]
            Algorithm::HillClimb => setup(problem, options, simd, arena)
                .map(|it| Self::LocalSearch(LocalSearch::hill_climbing(&it, options, arena))),
            #[cfg(feature = "papers")]
            Algorithm::Random => setup(problem, options, simd, arena)
                .map(|it| Self::Sampling(random_search(&it, options, arena))),
        }
    }

    /// An unoptimised build keeps all of a function's temporaries on the stack, and these are large.
    #[cfg(not(target_os = "none"))]
    fn staged(
        problem: Problem<'m>,
        options: &Options,
        simd: crate::Simd,
        words: usize,
        arena: &mut Arena<'m>,
    ) -> Result<Self, Unsupported> {
        Ok(Self::Staged(Staged::new(
            problem, options, simd, words, arena,
        )))
    }

    /// The room that the cut trees of a job's plan need.
    pub fn tree_nodes(problem: &Problem) -> usize {
        #[cfg(not(target_os = "none"))]
        if problem.job.has_cut_rules() {
            return staged::tree_nodes(&problem.job);
        }
        _ = problem;
        0
    }

    pub fn expect_steps(&mut self, steps: u32) {
        #[cfg(not(target_os = "none"))]
        match self {
            Self::Auto(search) => search.expect_steps(steps),
            Self::Staged(search) => search.expect_steps(steps),
            _ => {}
        }
        _ = steps;
    }

    /// Offers what it can make at once of its unfinished work.
    pub fn finish(&mut self, best: &mut Incumbent) {
        #[cfg(not(target_os = "none"))]
        if let Self::Staged(search) = self {
            search.finish(best);
        }
        _ = best;
    }

    /// Whether it has work left once its plan is optimal: making the rest of the sheet usable.
    pub fn tidies(&self) -> bool {
        #[cfg(not(target_os = "none"))]
        if let Self::Bars(_) | Self::Staged(_) = self {
            return true;
        }
        matches!(self, Self::Auto(_))
    }
}
