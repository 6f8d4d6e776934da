//! The part that a row stands for.

use super::banding::bands;
use super::bar_row;
use super::grain::Grain;
use super::materials::Materials;
use super::record::Record;
use super::role::Role;
use super::vocabulary::{Term, Word};
use crate::error::{Annotate, Code, Error, Result};
use crate::limits::MAX_COPIES;
use crate::model::{Allowances, Part, Rule, Units};

pub(super) fn part(
    record: &Record,
    grain: Grain,
    units: Units,
    allowances: Allowances,
    materials: &mut Materials,
) -> Result<Part> {
    let blank = match record.header.axes {
        (x, Some(y)) if !record.is_bar => {
            Part::new(record.side(x, units)?, record.side(y, units)?, 0)
        }
        (x, None) if !record.is_bar => {
            let fault = Error::new(Code::Missing, "is the only size of a part of a sheet");
            return Err(record.locate(
                x,
                fault.suggest("column", "--column width=HEADER names the other"),
            ));
        }
        _ => Part::bar(record.side(bar_row::length_role(record), units)?, 0),
    };
    let quantity = match record.count(Role::Quantity, Rule::Copies)? {
        None if record.header.column(Role::Quantity).is_some() => {
            return Err(record.locate(
                Role::Quantity,
                Error::new(Code::Missing, "needs a quantity"),
            ));
        }
        quantity => quantity.unwrap_or(1),
    };
    let min_quantity = record.count(Role::Minimum, Rule::Copies)?.unwrap_or(0);
    if min_quantity > quantity {
        return Err(record.locate(
            Role::Minimum,
            Error::new(
                Code::Conflict,
                format_args!("is more than the quantity, {quantity}"),
            ),
        ));
    }
    // The reader refuses more copies than the limit, so the exact number is of no use.
    let [quantity, min_quantity] = [quantity, min_quantity]
        .map(|count| count.saturating_mul(record.multiplier).min(MAX_COPIES + 1));
    let material = materials.of_part(record, units)?;
    let mut part = Part {
        name: record.text(Role::Name).map(String::from),
        id: record.id().map(String::from),
        group: record.stated(Role::Group).map(String::from),
        note: record.stated(Role::Note).map(String::from),
        sequence: record.stated(Role::Sequence).map(String::from),
        min_quantity,
        value: record.number(Role::Value, Rule::Price)?,
        quantity,
        material: material.name,
        thickness: material.thickness,
        ..blank
    };
    if part.is_bar() && part.sequence.is_some() {
        let fault = "is on a part of a bar, and only those of sheets keep a sequence";
        return Err(record.unreadable(Role::Sequence, Error::new(Code::Unsupported, fault)));
    }
    if !part.is_bar() {
        (part.rotation, part.banding) = (grain.rotation(), bands(record, units)?);
    }
    if quantity > 0 {
        resize(&mut part, record, units, allowances)?;
    }
    if grain == Grain::Across {
        part.turn();
    }
    Ok(part)
}

fn resize(
    part: &mut Part,
    record: &Record,
    units: Units,
    mut allowances: Allowances,
) -> Result<()> {
    let unknown = part
        .banding
        .iter()
        .find(|(_, band)| band.thickness.is_none());
    if let Some((&edge, _)) = unknown
        && allowances.finished_sizes
        && allowances.band_thickness.is_none()
    {
        let fault = Error::new(
            Code::Missing,
            "gives no thickness to take off the finished size",
        );
        let hint = "write it in the cell, as in `ABS 2 mm`, or give --band-thickness LENGTH";
        return Err(record.locate(Role::Band(edge), fault.suggest("band-thickness", hint)));
    }
    let own = record.length(Role::Oversize, units, Rule::Offset)?;
    allowances.oversize = own.unwrap_or(allowances.oversize);
    (allowances.apply(part)).map_err(|fault| fault.at_line(record.row.line))
}

impl Grain {
    pub fn of(record: &Record) -> Result<Self> {
        if record.is_bar {
            return Ok(Self::Unstated);
        }
        let (language, axes) = (record.header.language, record.header.axes);
        let grain = match record.text(Role::Grain) {
            None => Self::Unstated,
            Some(text) if record.habits.has_grain_axes && text.eq_ignore_ascii_case("y") => {
                Self::Uncertain
            }
            Some(text) => Self::named(text, language, axes).ok_or_else(|| {
                record.unreadable(
                    Role::Grain,
                    Error::input("must be yes, no, length or width"),
                )
            })?,
        };
        let answers = [Term::Yes, Term::No, Term::Any, Term::AsJob];
        let rotation = match record.text(Role::Rotation) {
            None => Self::Unstated,
            Some(text) => match language.word(text).among(&answers) {
                Some(Term::Yes | Term::Any) => Self::Free,
                Some(Term::No) => Self::Along,
                Some(_) => Self::Unstated,
                None => match Self::named(text, language, axes) {
                    Some(Self::Across) => Self::Uncertain,
                    Some(grain) => grain,
                    None => {
                        return Err(
                            record.unreadable(Role::Rotation, Error::input("must be yes or no"))
                        );
                    }
                },
            },
        };
        // Turning a part that has a grain spoils it; keeping one still only costs room.
        Ok(match (grain, rotation) {
            (Self::Unstated, Self::Unstated) => record.header.grain,
            (Self::Unstated, Self::Along) if record.header.grain == Self::Across => Self::Across,
            (Self::Unstated, _) | (Self::Free, Self::Along | Self::Uncertain) => rotation,
            _ => grain,
        })
    }

    /// Whether the part's size along x is known to be its length or to run with its grain. It is not
    /// in a list of widths and heights, which are x and y as they stand, unless a cell names one.
    pub fn lies_along_x(self, record: &Record) -> bool {
        let words = record
            .text(Role::Grain)
            .map(|text| record.header.language.words(text));
        let names_side = |word: &Word| {
            word.among(&[Role::Width, Role::Height].map(Term::Field))
                .is_some()
        };
        record.header.axes.0 == Role::Length
            || self == record.header.grain && matches!(self, Self::Along | Self::Across)
            || self != Self::Uncertain && words.iter().flatten().any(names_side)
    }
}
