//! Which search to run, and for how long.

use std::time::{Duration, Instant};

use offcut_core::{Algorithm, Effort, ParameterError};

use crate::error::{Error, Result};
use crate::limits::{MAX_SECONDS, MAX_THREADS};
use crate::solve::Options;
use crate::wording::{excerpt, suggestion};

#[derive(clap::Args)]
#[command(next_help_heading = "The search")]
pub(super) struct SearchFlags {
    /// One of those that `offcut algorithms` lists
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithm)]
    algorithm: Algorithm,
    /// A parameter of the algorithm
    #[arg(long, value_name = "NAME=VALUE")]
    pub param: Vec<String>,
    /// End the whole run by the clock; without this the work is fixed and the plan repeatable
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time: Option<Duration>,
    /// Stop after about this many layouts
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub evaluations: Option<u64>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS as i64))]
    threads: Option<u16>,
}

impl SearchFlags {
    pub fn options(&self, start: Instant) -> Result<Options> {
        let mut options = Options::new(self.algorithm);
        options.deadline = self.time.map(|time| start + time);
        let settings = &mut options.settings;
        settings.seed = self.seed;
        settings.effort = self
            .evaluations
            .map_or(Effort::Standard, Effort::Evaluations);
        settings.threads = self.threads.map_or(settings.threads, usize::from);
        for text in &self.param {
            let fault =
                |why: String| Error::input(format_args!("--param `{}`: {why}", excerpt(text)));
            let (name, value) = text
                .split_once('=')
                .ok_or_else(|| fault("write NAME=VALUE".into()))?;
            settings.set(name, value).map_err(|error| match error {
                ParameterError::Unknown => {
                    let description = self.algorithm.description();
                    let known: Vec<_> = description
                        .parameters
                        .iter()
                        .map(|parameter| parameter.name)
                        .chain(["profile"])
                        .collect();
                    fault(format!(
                        "`{}` has no such parameter; {}",
                        description.name,
                        suggestion(name, &known)
                    ))
                }
                other => fault(other.to_string()),
            })?;
        }
        Ok(options)
    }
}

fn algorithm(name: &str) -> Result<Algorithm, String> {
    Algorithm::named(name).ok_or_else(|| {
        let known: Vec<_> = Algorithm::all()
            .map(|algorithm| algorithm.description().name)
            .collect();
        suggestion(name, &known)
    })
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse()
        .ok()
        .filter(|&seconds| seconds > 0.0 && seconds <= f64::from(MAX_SECONDS));
    seconds.map(Duration::from_secs_f64).ok_or(format!(
        "must be a number of seconds above 0 and at most {MAX_SECONDS}"
    ))
}
