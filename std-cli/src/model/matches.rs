//! Matched grain: parts that are cut in order from one piece.

use super::{Axis, Decimal, Job, Match, Part};
use crate::error::{Annotate, Code, Error, Result};
use crate::wording::excerpt;

impl Match {
    /// These parts, in this order along the axis.
    pub fn new(parts: Vec<usize>, along: Axis) -> Self {
        Self { parts, along }
    }

    /// The width and height of the piece that one set is cut from.
    pub(crate) fn size(&self, job: &Job) -> [Decimal; 2] {
        [Axis::X, Axis::Y].map(|axis| {
            let sizes = self.parts.iter().map(|&part| job.parts[part].size(axis));
            match axis == self.along {
                true => sizes.map(|size| size + job.kerf).sum::<Decimal>() - job.kerf,
                false => sizes.max().unwrap_or_default(),
            }
        })
    }

    /// Says why these parts cannot be cut as sets.
    pub(crate) fn fault(&self, parts: &[Part]) -> Result<(), String> {
        if let Some(index) = self.parts.iter().find(|&&index| index >= parts.len()) {
            let last = parts.len().saturating_sub(1);
            return Err(format!(
                "there is no part {index} to match; the parts are counted from 0 to {last}"
            ));
        }
        let [first, _, ..] = self.parts[..] else {
            return Err("a match needs two parts or more".into());
        };
        let title = |index: usize| match &parts[index].name {
            Some(name) => format!("\"{}\"", excerpt(name)),
            None => format!("part {index}"),
        };
        if let Some(&index) = self.parts.iter().find(|&&index| parts[index].is_bar) {
            return Err(format!(
                "{} is cut from a bar, and only parts of sheets are matched",
                title(index)
            ));
        }
        let material = |index: usize| excerpt(parts[index].material.as_deref().unwrap_or("none"));
        for &other in &self.parts {
            let (what, of_first, of_other) = if parts[other].quantity != parts[first].quantity {
                let quantity = |index: usize| parts[index].quantity.to_string();
                ("quantity", quantity(first), quantity(other))
            } else if parts[other].material != parts[first].material {
                ("material", material(first), material(other))
            } else if parts[other].thickness != parts[first].thickness {
                let thickness = |index: usize| {
                    parts[index]
                        .thickness
                        .map_or("none".into(), |size| size.to_string())
                };
                ("thickness", thickness(first), thickness(other))
            } else {
                continue;
            };
            return Err(format!(
                "the parts of a match need one {what}, but {} has {of_first} and {} has {of_other}",
                title(first),
                title(other)
            ));
        }
        Ok(())
    }
}

impl Part {
    /// The size along an axis, when not turned.
    pub(crate) fn size(&self, axis: Axis) -> Decimal {
        match axis {
            Axis::X => self.width,
            Axis::Y => self.height,
        }
    }
}

impl Job {
    pub(super) fn check_matches(&self) -> Result<()> {
        let mut is_matched = vec![false; self.parts.len()];
        for (index, set) in self.matches.iter().enumerate() {
            let named = |fault| {
                Error::new(Code::Conflict, fault).in_field(format_args!("matches[{index}]"))
            };
            set.fault(&self.parts).map_err(named)?;
            for &part in &set.parts {
                if std::mem::replace(&mut is_matched[part], true) {
                    return Err(named(format!(
                        "part {part} is matched twice; give each place in a match a part of its own"
                    )));
                }
            }
        }
        Ok(())
    }
}
