//! The words that files and flags use for each choice.

use super::{Axis, Direction, Edge, Objective, Preference, Recuts, Status, Units};
use crate::error::{Annotate, Code, Error, Result};
use crate::wording::suggestion;

/// A choice among a few words.
pub(crate) trait Named: Copy + PartialEq + 'static {
    const NAMES: &[(Self, &str)];

    /// Words that are read, and never written.
    const ALIASES: &[(Self, &str)] = &[];

    fn name(self) -> &'static str {
        let entry = Self::NAMES.iter().find(|entry| entry.0 == self);
        entry.expect("every choice has a name").1
    }

    /// The choice with this name, or a suggestion.
    fn named(name: &str) -> Result<Self, String> {
        let words = || Self::NAMES.iter().chain(Self::ALIASES);
        let entry = words().find(|entry| entry.1 == name);
        entry.map(|entry| entry.0).ok_or_else(|| {
            let names: Vec<_> = words().map(|entry| entry.1).collect();
            suggestion(name, &names)
        })
    }

    /// As [`Self::named`], with an error for the caller to add the value and the place to.
    fn choose(name: &str) -> Result<Self> {
        Self::named(name).map_err(|hint| Error::new(Code::UnknownName, "is unknown").advise(hint))
    }
}

impl Named for Objective {
    const NAMES: &[(Self, &str)] = &[
        (Self::Bins, "bins"),
        (Self::Strip, "strip"),
        (Self::Knapsack, "knapsack"),
    ];
}

impl Named for Units {
    const NAMES: &[(Self, &str)] = &[
        (Self::Millimetres, Self::Millimetres.symbol()),
        (Self::Centimetres, Self::Centimetres.symbol()),
        (Self::Metres, Self::Metres.symbol()),
        (Self::Inches, Self::Inches.symbol()),
    ];
}

impl Named for Status {
    const NAMES: &[(Self, &str)] = &[
        (Self::Optimal, "optimal"),
        (Self::Feasible, "feasible"),
        (Self::Incomplete, "incomplete"),
    ];
}

impl Named for Preference {
    const NAMES: &[(Self, &str)] = &[
        (Self::Balance, "balance"),
        (Self::Simple, "simple"),
        (Self::Remnant, "remnant"),
    ];
}

impl Named for Recuts {
    const NAMES: &[(Self, &str)] = &[
        (Self::Trim, "trim"),
        (Self::One, "one"),
        (Self::None, "none"),
    ];
}

impl Named for Edge {
    const NAMES: &[(Self, &str)] = &[
        (Self::Left, "left"),
        (Self::Right, "right"),
        (Self::Bottom, "bottom"),
        (Self::Top, "top"),
    ];
}

impl Named for Axis {
    const NAMES: &[(Self, &str)] = &[(Self::X, "x"), (Self::Y, "y")];
}

impl Named for Direction {
    const NAMES: &[(Self, &str)] = &[
        (Self::Horizontal, "horizontal"),
        (Self::Vertical, "vertical"),
    ];
    const ALIASES: &[(Self, &str)] = &[(Self::Horizontal, "rip"), (Self::Vertical, "cross")];
}
