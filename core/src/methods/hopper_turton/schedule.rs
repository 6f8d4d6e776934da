//! Which moves a local search takes, and when it stops.

use super::parameters::{COOLING, PATIENCE, TEMPERATURES};
use crate::search::Options;
use crate::support::Random;

/// In the units of the fitness.
const FIRST_TEMPERATURE: f64 = 19.23;

/// The state of one run.
#[derive(Clone, Copy)]
pub(super) enum Schedule {
    /// Section 5.1.3.
    Annealing {
        copies: u32,
        cooling: f64,
        temperature: f64,
        temperatures_left: u32,
        moves: u32,
        successes: u32,
    },
    /// Section 5.1.4.
    Climbing { patience: u32, failures: u32 },
}

impl Schedule {
    pub fn annealing(options: &Options, copies: usize) -> Self {
        Self::Annealing {
            copies: copies as u32,
            cooling: options.fraction(&COOLING).unwrap_or(0.9).into(),
            temperature: FIRST_TEMPERATURE,
            temperatures_left: options.whole(&TEMPERATURES).unwrap_or(100),
            moves: 0,
            successes: 0,
        }
    }

    pub fn climbing(options: &Options, copies: usize) -> Self {
        Self::Climbing {
            patience: options.whole(&PATIENCE).unwrap_or(copies as u32),
            failures: 0,
        }
    }

    /// Counts a move that changes the fitness by `gain`, and says whether to take it.
    pub fn accepts(&mut self, gain: f64, random: &mut Random) -> bool {
        match self {
            Self::Climbing { failures, .. } => {
                *failures = if gain > 0.0 { 0 } else { *failures + 1 };
                gain > 0.0
            }
            Self::Annealing {
                copies,
                cooling,
                temperature,
                temperatures_left,
                moves,
                successes,
            } => {
                let is_taken =
                    gain >= 0.0 || f64::from(random.unit()) < libm::exp(gain / *temperature);
                *moves += 1;
                *successes += u32::from(is_taken && gain != 0.0);
                if *moves >= 50 * *copies || *successes >= 5 * *copies {
                    let is_frozen = *successes == 0;
                    *temperatures_left = if is_frozen { 0 } else { *temperatures_left - 1 };
                    *temperature *= *cooling;
                    (*moves, *successes) = (0, 0);
                }
                is_taken
            }
        }
    }

    pub fn is_over(&self) -> bool {
        match *self {
            Self::Climbing { patience, failures } => failures >= patience,
            Self::Annealing {
                temperatures_left, ..
            } => temperatures_left == 0,
        }
    }
}
