//! Which algorithm to run, how, and for how long.

use core::fmt::{self, Display};

use super::{Algorithm, SolveError};
use crate::model::Job;
use crate::placement::Simd;
use crate::search::{MAX_PARAMETERS, Options, ParameterKind, Rules};

/// When a search stops, unless it proves its plan best before that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// After the algorithm's own fixed amount of work.
    #[default]
    Standard,
    /// At the end of the step that reaches this many evaluations.
    Evaluations(u64),
    /// When the caller stops stepping, as it may by a clock.
    Unlimited,
}

/// Why a parameter was refused.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ParameterError {
    /// The algorithm has no parameter of that name.
    #[error("the algorithm has no such parameter")]
    Unknown,
    /// The value is not one that the parameter takes.
    #[error("the value must be {0}")]
    Value(ParameterKind),
}

/// How to search. The same job, settings and amount of memory give the same plan on any machine.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The seed of every random choice.
    pub seed: u64,
    /// When to stop.
    pub effort: Effort,
    /// The vector instructions to use. They change the speed and never the plan.
    pub simd: Simd,
    /// How many threads the [`Workers`](crate::Workers) have. It changes the plan only with
    /// [`Effort::Unlimited`].
    pub threads: usize,
    algorithm: Algorithm,
    controller: bool,
    values: [Option<u32>; MAX_PARAMETERS],
}

impl Default for Settings {
    fn default() -> Self {
        Self::new(Algorithm::Auto)
    }
}

/// A controller has no room for the work on sawing, and so honours no preference.
const CONTROLLER_HONOURS: Rules = Rules::BASIC;
const PROFILES: ParameterKind = ParameterKind::Choice(&["desktop", "controller"]);

impl Settings {
    /// The algorithm's defaults, with seed 1 and one thread.
    pub fn new(algorithm: Algorithm) -> Self {
        Self {
            seed: 1,
            effort: Effort::Standard,
            simd: Simd::default(),
            threads: 1,
            algorithm,
            controller: false,
            values: [None; MAX_PARAMETERS],
        }
    }

    /// The algorithm that these settings are for.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Whether `profile` is `controller`.
    pub fn is_for_controller(&self) -> bool {
        self.controller
    }

    /// Refuses a job with a rule that the algorithm or the profile does not honour. It needs no
    /// memory, so a controller can ask before it gives up its plan. [`Solver`](crate::Solver) asks too.
    pub fn check_rules(&self, job: &Job) -> Result<(), SolveError> {
        self.algorithm.description().honours.check(job)?;
        if self.controller {
            CONTROLLER_HONOURS
                .check(job)
                .map_err(SolveError::Controller)?;
        }
        Ok(())
    }

    /// Sets one of the parameters in the algorithm's [`Description`](crate::Description), or
    /// `profile`, which is `desktop` or `controller`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), ParameterError> {
        if name == "profile" {
            self.controller = parse(PROFILES, value)? == 1;
            return Ok(());
        }
        let parameters = self.algorithm.description().parameters;
        let index = parameters
            .iter()
            .position(|parameter| parameter.name == name);
        let index = index.ok_or(ParameterError::Unknown)?;
        self.values[index] = Some(parse(parameters[index].kind, value)?);
        Ok(())
    }

    /// Each parameter that was set, with its value as [`Self::set`] reads it. `profile` is among them
    /// if it is `controller`.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, impl Display)> {
        let own = (self
            .algorithm
            .description()
            .parameters
            .iter()
            .zip(self.values))
        .filter_map(|(parameter, bits)| Some((parameter.name, parameter.kind, bits?)));
        let all = own.chain(self.controller.then_some(("profile", PROFILES, 1)));
        all.map(|(name, kind, bits)| {
            (
                name,
                fmt::from_fn(move |out| match kind {
                    ParameterKind::Whole(..) => bits.fmt(out),
                    ParameterKind::Fraction => f32::from_bits(bits).fmt(out),
                    ParameterKind::Choice(words) => words[bits as usize].fmt(out),
                }),
            )
        })
    }

    pub(crate) fn options(&self) -> Options {
        Options {
            seed: self.seed,
            open_ended: self.effort != Effort::Standard,
            evaluations: match self.effort {
                Effort::Evaluations(most) => Some(most),
                _ => None,
            },
            controller: self.controller,
            threads: if self.controller {
                1
            } else {
                self.threads.max(1)
            },
            leaves_sawing: false,
            work_share: 1.0,
            parameters: self.algorithm.description().parameters,
            values: self.values,
        }
    }
}

fn parse(kind: ParameterKind, text: &str) -> Result<u32, ParameterError> {
    match kind {
        ParameterKind::Whole(least, most) => {
            text.parse().ok().filter(|n| (least..=most).contains(n))
        }
        ParameterKind::Fraction => fraction(text).map(f32::to_bits),
        ParameterKind::Choice(words) => words
            .iter()
            .position(|&word| word == text)
            .map(|n| n as u32),
    }
    .ok_or(ParameterError::Value(kind))
}

/// A decimal from 0 to 1. The library's parser would take 13 KiB of a controller's flash.
fn fraction(text: &str) -> Option<f32> {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let mut digits = whole.chars().chain(decimals.chars()).peekable();
    digits.peek()?;
    let numerator = digits.try_fold(0_u64, |sum, digit| {
        sum.checked_mul(10)?.checked_add(digit.to_digit(10)?.into())
    })?;
    let denominator = 10_u64.checked_pow(decimals.len().try_into().ok()?)?;
    (numerator <= denominator).then(|| numerator as f32 / denominator as f32)
}

#[cfg(test)]
mod tests {
    #[test]
    fn fractions_read_as_the_library_reads_them() {
        for text in ["0", "1", "1.0", ".5", "0.15", "0.7", "0.003"] {
            assert_eq!(super::fraction(text), text.parse().ok());
        }
        for text in ["", ".", "1.01", "-0.1", "0,5", "0.5.", "nan"] {
            assert_eq!(super::fraction(text), None);
        }
    }
}
