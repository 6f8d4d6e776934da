//! The limits on strips, as a setting.

use std::collections::BTreeMap;

use super::Value;
use super::values::Margin;
use crate::error::{Annotate, Code, Error, Result};
use crate::limits::MAX_STRIP_LIMITS;
use crate::model::{StripLimits, Units};

/// The least and the most size of one stage's pieces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StripSizes(pub Option<Margin>, pub Option<Margin>);

impl StripSizes {
    pub fn in_units(self, units: Units) -> StripLimits {
        let [min, max] = [self.0, self.1].map(|size| size.map(|size| size.in_units(units)));
        StripLimits::new(min.unwrap_or_default(), max)
    }
}

/// A flag sets the limits of one stage, and a file's list those of all.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Strips {
    /// By stage, from 1.
    stages: BTreeMap<usize, StripSizes>,
    /// Whether the stages that it leaves out have no limits, whatever lies below.
    is_complete: bool,
}

impl Strips {
    /// Stands between the stages in a text.
    pub const SEPARATOR: &str = ";";
    /// The text for no limits, or for none but those that follow it.
    const NONE: &str = "none";

    /// The limits of stage 1, 2 and so on.
    pub fn listed(stages: impl IntoIterator<Item = StripSizes>, is_complete: bool) -> Self {
        Self {
            stages: (1..).zip(stages).collect(),
            is_complete,
        }
    }

    /// Reads `STAGE:MIN[:MAX]` for each stage.
    pub(super) fn parse(text: &str, units: Units) -> Result<Self> {
        let mut strips = Self::default();
        for entry in text.split(Self::SEPARATOR).map(str::trim) {
            if entry == Self::NONE {
                strips.is_complete = true;
                continue;
            }
            let (stage, sizes) = stage_and_sizes(entry, units)?;
            if strips.stages.insert(stage, sizes).is_some() {
                let fault = format!("gives stage {stage} its limits a second time");
                return Err(Error::new(Code::Conflict, fault).about(entry));
            }
        }
        Ok(strips)
    }

    pub(super) fn text(&self, units: Units) -> String {
        let entry = |(stage, &StripSizes(min, max)): (&usize, _)| {
            let min = min.map_or("0".into(), |min| min.text(units));
            let max = max.map(|max| format!(":{}", max.text(units)));
            format!("{stage}:{min}{}", max.unwrap_or_default())
        };
        let none = self.is_complete.then(|| Self::NONE.to_owned());
        Vec::from_iter(none.into_iter().chain(self.stages.iter().map(entry))).join(Self::SEPARATOR)
    }

    pub(super) fn over(self, mut below: Self) -> Self {
        if self.is_complete {
            return self;
        }
        below.stages.extend(self.stages);
        below
    }

    /// Whether any stage has a limit.
    pub fn has_limits(&self) -> bool {
        let is_free =
            |sizes: &StripSizes| sizes.in_units(Units::default()) == StripLimits::default();
        !self.stages.values().all(is_free)
    }

    /// Lays these limits over a job's.
    pub fn apply(self, limits: &mut Vec<StripLimits>, units: Units) {
        if self.is_complete {
            limits.clear();
        }
        for (stage, sizes) in self.stages {
            limits.resize(limits.len().max(stage), StripLimits::default());
            limits[stage - 1] = sizes.in_units(units);
        }
        while limits
            .pop_if(|last| *last == StripLimits::default())
            .is_some()
        {}
    }
}

fn stage_and_sizes(entry: &str, units: Units) -> Result<(usize, StripSizes)> {
    let (stage, min, max) = match Vec::from_iter(entry.split(':').map(str::trim))[..] {
        [stage, min] if !min.is_empty() => (stage, min, ""),
        [stage, min, max] => (stage, min, max),
        _ => return Err(Error::input("must be STAGE:MIN or STAGE:MIN:MAX").about(entry)),
    };
    let stage = stage
        .parse()
        .ok()
        .filter(|stage| (1..=MAX_STRIP_LIMITS).contains(stage));
    let stage = stage.ok_or_else(|| {
        Error::input(format_args!(
            "must start with a stage, from 1 to {MAX_STRIP_LIMITS}"
        ))
        .about(entry)
        .advise("write STAGE:MIN or STAGE:MIN:MAX, as in 1:100:3500")
    })?;
    let size = |text: &str| {
        let size = (!text.is_empty()).then(|| Margin::parse(text, units));
        size.transpose().map_err(|fault| fault.about(text))
    };
    let sizes = StripSizes(size(min)?, size(max)?);
    sizes.in_units(units).validate()?;
    Ok((stage, sizes))
}
