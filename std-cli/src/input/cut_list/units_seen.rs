//! The units in which a list's sizes are written.

use super::super::length::has_fraction;
use super::record::Record;
use super::report::Report;
use super::role::Role;
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::{Named, Units};

#[derive(Default)]
pub(super) struct UnitsSeen<'a> {
    /// The first size that has none.
    bare: Option<(Record<'a>, Role)>,
    /// One that is not the job's.
    foreign: Option<Units>,
    /// Whether a size without a unit has a fraction.
    has_fractions: bool,
}

impl<'a> UnitsSeen<'a> {
    pub fn add(&mut self, record: Record<'a>, units: Option<Units>) -> Result<()> {
        for role in record.header.sides().chain([Role::BarLength]) {
            match record.written(role)?.map(|written| written.units) {
                Some(None) => {
                    self.bare = self.bare.or(Some((record, role)));
                    self.has_fractions |= record.text(role).is_some_and(has_fraction);
                }
                Some(Some(own)) if own != units.unwrap_or_default() => self.foreign = Some(own),
                _ => {}
            }
        }
        Ok(())
    }

    /// Says which unit holds, and refuses a list that leaves it open.
    pub fn report(
        self,
        units: Option<Units>,
        report: &mut Report,
        doubts: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let Self {
            bare,
            foreign,
            has_fractions,
        } = self;
        if let (None, Some(own), Some((record, role))) = (units, foreign, bare) {
            let fault = format!("has no unit, and other sizes have `{}`", own.name());
            let fault =
                Error::new(Code::Ambiguous, fault).suggest("units", "say which with --units");
            return Err(record.locate(role, fault));
        }
        report.has_bare_sizes = bare.is_some() && !has_fractions;
        if has_fractions && units.is_none() {
            let doubt = Diagnostic::new(
                Code::Assumed,
                "sizes with fractions but no unit are read as mm",
            );
            doubts.push(doubt.suggest("units", "--units in reads them as inches"));
        }
        let units = units.unwrap_or_default().name();
        report.add(match foreign.map(Units::name) {
            Some(own) => {
                let text = format!(
                    "sizes in {own} are converted to {units}, the unit of all other lengths"
                );
                Diagnostic::new(Code::Note, text)
                    .suggest("units", format_args!("`--units {own}` keeps them"))
            }
            None => Diagnostic::new(Code::Note, format_args!("lengths are in {units}")),
        });
        Ok(())
    }
}
