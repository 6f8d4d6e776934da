//! Books cut sheets on a rack.
//!
//! The rack is its own record of what is booked, so one write keeps the two in step. No row is
//! removed: a piece that is used stays with a quantity of 0, and a remnant's id names its sheet.

use std::collections::HashSet;

use super::DoneOptions;
use super::pieces::{describe, find};
use super::rack_edit::edited;
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::input::{ListOptions, Rack, short_name};
use crate::model::{Decimal, DoneSheet, Job, Plan, Stock};
use crate::output::{empty_rack, name_sheets, sheet_of};
use crate::wording::excerpt;

/// A rack once some sheets are booked on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Restocked {
    /// The whole list, in the encoding that it had.
    pub rack: Vec<u8>,
    /// A [note](Code::Note) of each change, and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Plan {
    /// Takes the stock of the sheets that are cut out of a list of stock in CSV, and adds their
    /// remnants, each with an id. A sheet that the list has booked already is passed over. The
    /// sheets that an [earlier plan](Self::remainder) has cut are booked too.
    ///
    /// No bytes are an empty rack. `name` is that of its file, and matters only if the plan was
    /// made from several lists of stock.
    ///
    /// # Errors
    ///
    /// If a piece that the plan used is gone from the rack, or the list cannot be read or cannot
    /// hold the remnants.
    pub fn restock(
        &self,
        rack: &[u8],
        name: &str,
        done: &DoneOptions,
        list: &ListOptions,
    ) -> Result<Restocked> {
        let (job, own) = (&self.job, done.sheets_of(self)?);
        let sheets: Vec<_> = job
            .done
            .sheets
            .iter()
            .chain(own.iter().map(|sheet| &sheet.1))
            .collect();
        let is_blank = rack
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(rack)
            .trim_ascii()
            .is_empty();
        let bytes = if is_blank { empty_rack() } else { rack.into() };
        let rack =
            Rack::read(&bytes, list, job, &job.parts).map_err(|error| error.in_file(name))?;
        let booked: HashSet<_> = rack.ids.iter().map(|id| sheet_of(id)).collect();
        let lists = || {
            job.stock
                .iter()
                .chain(sheets.iter().map(|sheet| &sheet.stock))
                .filter_map(|row| row.rack.as_deref())
        };
        let short_name = short_name(name);
        let mut booking = Booking {
            job,
            name: lists().any(|list| list == short_name).then_some(short_name),
            has_lists: lists().next().is_some(),
            rows: rack.rows.iter().map(|row| row.1.clone()).collect(),
            diagnostics: Vec::new(),
        };
        let (passed, new): (Vec<&DoneSheet>, _) =
            sheets.iter().partition(|sheet| booked.contains(&*sheet.id));
        let passed: Vec<_> = passed
            .iter()
            .map(|sheet| sheet.number)
            .filter(|&number| number >= job.sheet_number(0))
            .collect();
        if !passed.is_empty() {
            booking.note(format!(
                "Booked before: {} of plan {}",
                name_sheets(job, &passed),
                self.id()
            ));
        }
        for sheet in new {
            booking.book(sheet).map_err(|error| error.in_file(name))?;
        }
        let mut rack =
            edited(rack, &bytes, &booking.rows, job, list).map_err(|error| error.in_file(name))?;
        // Without the mark, Excel reads UTF-8 as a Windows code page.
        if is_blank && !rack.is_ascii() && list.encoding.is_none() {
            rack.splice(..0, "\u{feff}".bytes());
        }
        Ok(Restocked {
            rack,
            diagnostics: booking.diagnostics,
        })
    }
}

/// Whether sheets are booked on this list: it has an id of a remnant, and more than the remnants
/// of one plan.
#[cfg(feature = "cli")]
pub(crate) fn has_bookings(list: &[u8]) -> bool {
    // As a roll, a row may lack its length.
    let job = Job::new(vec![Stock::roll(1)], Vec::new());
    let Ok(rack) = Rack::read(list, &ListOptions::default(), &job, &[]) else {
        return false;
    };
    let plans: HashSet<_> = rack
        .ids
        .iter()
        .map(|id| crate::output::plan_of(id))
        .collect();
    let is_all_remnants =
        rack.ids.len() == rack.rows.len() && rack.rows.iter().all(|row| row.1.id.is_some());
    plans.iter().any(Option::is_some) && (plans.len() > 1 || !is_all_remnants)
}

struct Booking<'a> {
    job: &'a Job,
    /// That of the rack, if the plan knows one of its lists by it.
    name: Option<&'a str>,
    /// Whether the plan says which of its stock is from a list.
    has_lists: bool,
    /// What is at hand, and then the new rows.
    rows: Vec<Stock>,
    diagnostics: Vec<Diagnostic>,
}

impl Booking<'_> {
    fn note(&mut self, text: String) {
        self.diagnostics.push(Diagnostic::new(Code::Note, text));
    }

    fn book(&mut self, sheet: &DoneSheet) -> Result<()> {
        let (number, units) = (sheet.number, self.job.units);
        let noun = if sheet.stock.is_bar { "Bar" } else { "Sheet" };
        let is_taken = self.take(sheet)?;
        if is_taken {
            self.note(format!(
                "{noun} {number}: took out {}",
                describe(&sheet.stock, units)
            ));
        }
        for remnant in &sheet.remnants {
            self.note(format!(
                "{noun} {number}: added {}",
                describe(remnant, units)
            ));
            self.rows.push(remnant.clone());
        }
        match (&sheet.remnants[..], sheet.stock.height) {
            // No remnant shows that this sheet is booked, so a row of its own does.
            ([], Some(height)) if is_taken => self.rows.push(Stock {
                name: Some("cut".into()),
                id: Some(sheet.id.clone()),
                quantity: Some(0),
                is_bar: sheet.stock.is_bar,
                ..Stock::sheet(sheet.stock.width, height)
            }),
            ([], _) => self.note(format!("{noun} {number}: changes nothing on the rack")),
            _ => {}
        }
        Ok(())
    }

    /// Says whether the sheet's stock was on this rack and is counted.
    fn take(&mut self, sheet: &DoneSheet) -> Result<bool> {
        let (piece, job) = (&sheet.stock, self.job);
        let is_paid_for = piece.cost == Some(Decimal::ZERO);
        let what = format!(
            "{} {} is cut from {}",
            if piece.is_bar { "bar" } else { "sheet" },
            sheet.number,
            describe(piece, job.units)
        );
        let mut warn = |text: String| {
            self.diagnostics
                .push(Diagnostic::new(Code::Assumed, format!("{what}, {text}")))
        };
        if job.count_of(piece).is_none() {
            if piece.rack.is_some()
                && piece.height.is_some()
                && piece.cost.is_none_or(|cost| cost.is_zero())
            {
                warn("which has no quantity, so it stays on the rack".into());
            }
            return Ok(false);
        }
        let is_required = match (piece.rack.as_deref(), self.name) {
            (Some(list), Some(name)) if list != name && !list.is_empty() => {
                warn(format!(
                    "which is from {}, and is not taken out of that list",
                    excerpt(list)
                ));
                return Ok(false);
            }
            (Some(_), _) => true,
            // The plan had the rack, and took a sheet from the flags or the settings.
            (None, _) if self.has_lists && piece.id.is_none() => return Ok(false),
            (None, _) => {
                is_paid_for && (piece.id.is_some() || piece.name.as_deref() == Some("remnant"))
            }
        };
        let at_hand = self
            .rows
            .iter()
            .enumerate()
            .filter(|row| row.1.quantity != Some(0));
        let Some(index) = find(piece, at_hand, job.units) else {
            if is_required {
                let fault = Error::new(
                    Code::Missing,
                    format_args!("{what}, which is gone from the rack; nothing was changed"),
                );
                return Err(fault.advise("put its row back, or plan again from the rack as it is"));
            }
            warn("which is not on the rack, so nothing is taken out".into());
            return Ok(false);
        };
        let count = job.count_of(&self.rows[index]);
        self.rows[index].quantity = count.map(|count| count - 1);
        Ok(count.is_some())
    }
}
