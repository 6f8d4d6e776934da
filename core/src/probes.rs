//! Ways into the methods for the benchmarks. They take only jobs that the method takes.

use crate::methods::hea::Hea;
pub use crate::methods::mpga::probe::Decoding;
use crate::search::Problem;
use crate::support::Arena;
use crate::{Algorithm, Job, Settings, Word};

/// Kierkosz and Luczak's estimate of the nodes in a job's tree.
pub fn tree_size<'m>(job: &Job<'m>, memory: &'m mut [Word]) -> f64 {
    let search = Hea::new(
        Problem { job: *job },
        &Settings::new(Algorithm::Hea).options(),
        &mut Arena::new(memory),
    );
    search.expect("a job for hea").tree_size()
}
