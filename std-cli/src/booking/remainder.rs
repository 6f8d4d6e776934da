//! What is left of a job once some sheets of its plan are cut.

use std::collections::HashSet;

use super::pieces::find;
use super::{DoneOptions, remaining_parts};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::input::MaterialKey;
use crate::model::{Done, DoneSheet, Job, Named, Part, Plan, Stock};
use crate::output::{name_sheets, sheet_id, sheet_of};
use crate::solve::may_hold;
use crate::wording::excerpt;

impl Plan {
    /// What is still to cut of `job`, which is the whole order and may have changed since this
    /// plan was made. The parts on the done sheets count as cut, less one copy for each key or id
    /// in `recut`, and their remnants are free stock. Parts keep their keys, and the next plan's
    /// sheet numbers go on from the done ones.
    ///
    /// The diagnostics name each part that is cut and has changed or is no longer wanted.
    ///
    /// # Errors
    ///
    /// If a sheet or a part is not in the plan, or the job has other units or another objective.
    pub fn remainder(
        &self,
        job: Job,
        done: &DoneOptions,
        recut: &[String],
    ) -> Result<(Job, Vec<Diagnostic>)> {
        self.remainder_with_stock_after(0, job, done, recut)
    }

    /// For a job whose stock is already what the first `sheets_taken` done sheets have left.
    pub(crate) fn remainder_with_stock_after(
        &self,
        sheets_taken: usize,
        mut job: Job,
        done: &DoneOptions,
        recut: &[String],
    ) -> Result<(Job, Vec<Diagnostic>)> {
        let old = &self.job;
        job.validate()?;
        check_continues(old, &job)?;
        let sheets = done.sheets_of(self)?;
        let out_of_turn = self.out_of_turn(&sheets);
        let mut cut = vec![0_u32; old.parts.len()];
        for (count, index) in cut.iter_mut().zip(0..) {
            *count = old.done.copies.get(&index).copied().unwrap_or(0);
        }
        for placement in sheets
            .iter()
            .flat_map(|(index, _)| &self.sheets[*index].placements)
        {
            cut[placement.part] += 1;
        }
        let spoiled = recut
            .iter()
            .map(|text| remaining_parts::spoil(text, old, &mut cut));
        let mut diagnostics = spoiled.collect::<Result<Vec<_>>>()?;
        diagnostics.extend(out_of_turn.into_iter().chain(dropped_rules(old, &job)));
        diagnostics.extend(remaining_parts::reduce(&mut job, old, cut));

        let ids = (job.stock.iter().filter_map(|row| row.id.as_ref())).chain(&job.remarks.used_up);
        let booked: HashSet<_> = ids.map(|id| sheet_of(id).to_owned()).collect();
        job.done.sheets = old
            .done
            .sheets
            .iter()
            .cloned()
            .chain(sheets.into_iter().map(|sheet| sheet.1))
            .collect();
        diagnostics.extend(self.booked_but_not_done(&job, &booked));
        reduce_stock(&mut job, sheets_taken, &booked);
        job.name = job.name.or(old.name.clone());
        diagnostics
            .iter()
            .for_each(|diagnostic| job.remarks.add(diagnostic));
        Ok((job, diagnostics))
    }

    /// Warns of a sheet with parts of a sequence that is cut before an earlier sheet of it.
    fn out_of_turn(&self, done: &[(usize, DoneSheet)]) -> Option<Diagnostic> {
        let mut waiting = HashSet::new();
        for (index, sheet) in self.sheets.iter().enumerate() {
            let parts = sheet
                .placements
                .iter()
                .map(|copy| &self.job.parts[copy.part]);
            let mut sequences = parts.filter_map(|part| part.sequence.as_deref());
            if done.binary_search_by_key(&index, |sheet| sheet.0).is_err() {
                waiting.extend(sequences);
            } else if let Some(sequence) = sequences.find(|it| waiting.contains(it)) {
                let text = format!(
                    "sheet {} is cut before an earlier one, so the sequence \"{}\" is already out of order",
                    self.job.sheet_number(index),
                    excerpt(sequence)
                );
                return Some(Diagnostic::new(Code::Conflict, text).suggest("done", "check --done"));
            }
        }
        None
    }

    fn booked_but_not_done(&self, job: &Job, booked: &HashSet<String>) -> Option<Diagnostic> {
        let (id, done) = (
            self.id(),
            HashSet::<_>::from_iter(job.done.sheets.iter().map(|sheet| sheet.number)),
        );
        let numbers = (0..self.sheets.len()).map(|index| self.job.sheet_number(index));
        let missed: Vec<_> = numbers
            .filter(|number| !done.contains(number) && booked.contains(&sheet_id(&id, *number)))
            .collect();
        (!missed.is_empty()).then(|| {
            let text = format!(
                "the rack has booked {} as cut, but those parts are planned again",
                name_sheets(job, &missed)
            );
            Diagnostic::new(Code::Conflict, text).suggest("done", "check --done")
        })
    }
}

/// The job states its own rules, and a flag is easily forgotten.
fn dropped_rules(old: &Job, job: &Job) -> Option<Diagnostic> {
    let kept = Vec::from_iter(job.cut_rules());
    let dropped = Vec::from_iter(old.cut_rules().filter(|rule| !kept.contains(rule)));
    (!dropped.is_empty()).then(|| {
        let text = format!(
            "the earlier plan kept `{}`, and this job does not",
            dropped.join("`, `")
        );
        Diagnostic::new(Code::Conflict, text).advise("give the same flags or settings as before")
    })
}

fn check_continues(old: &Job, job: &Job) -> Result<()> {
    if job.done != Done::default() {
        let fault = Error::new(Code::Conflict, "the job is already the rest of an order");
        return Err(fault.advise("give the whole order"));
    }
    let settings = [
        ("units", old.units.name(), job.units.name()),
        ("objective", old.objective.name(), job.objective.name()),
    ];
    match settings.into_iter().find(|(_, before, now)| before != now) {
        None => Ok(()),
        Some((setting, before, now)) => {
            let fault =
                format!("the earlier plan has the {setting} `{before}`, and the job `{now}`");
            Err(Error::new(Code::Conflict, fault)
                .suggest(setting, format_args!("give --{setting} {before}")))
        }
    }
}

/// Takes the done sheets out of the job's stock and adds their remnants, except where its rack has
/// booked them. Another job may since have used a remnant of those.
fn reduce_stock(job: &mut Job, sheets_taken: usize, booked: &HashSet<String>) {
    let given = job.stock.len();
    for DoneSheet {
        id,
        stock,
        remnants,
        ..
    } in job.done.sheets.clone().into_iter().skip(sheets_taken)
    {
        let is_booked = booked.contains(&id);
        let is_open = |row: &Stock| {
            job.count_of(row) > Some(0)
                && !(is_booked && (row.rack.is_some() || stock.rack.is_some()))
        };
        // Of two rows that are alike, the piece is in the one that is from the same place.
        let found = [true, false].into_iter().find_map(|is_strict| {
            let rows = job.stock.iter().enumerate();
            let rows = rows.filter(|(_, row)| {
                is_open(row) && (!is_strict || row.rack.is_some() == stock.rack.is_some())
            });
            find(&stock, rows, job.units)
        });
        if let Some(index) = found.filter(|_| job.count_of(&stock).is_some()) {
            job.stock[index].quantity = job.count_of(&job.stock[index]).map(|count| count - 1);
        }
        if !is_booked {
            let remnants: Vec<_> = remnants
                .into_iter()
                .map(|piece| respelt(piece, job))
                .collect();
            job.stock.extend(remnants);
        }
    }
    let remnants = job.stock.split_off(given);
    let (on_top, others): (Vec<_>, Vec<_>) = (remnants.into_iter())
        .filter(|row| row.quantity != Some(0))
        .partition(|row| job.pile && row.is_rest_of_sheet() && holds_a_next_part(job, row));
    job.stock.splice(..0, on_top);
    job.stock.extend(others);
}

/// No sheet of a pile may be skipped, so one on top that holds nothing would stop the whole job.
fn holds_a_next_part(job: &Job, row: &Stock) -> bool {
    let mut begun = HashSet::new();
    let wanted = job
        .parts
        .iter()
        .filter(|part| part.quantity > 0 && row.takes(part));
    let mut next = wanted.filter(|part| part.sequence.as_ref().is_none_or(|it| begun.insert(it)));
    next.any(|part: &Part| may_hold(job, row, part))
}

/// With its material as the parts that are still to cut now spell it.
fn respelt(piece: Stock, job: &Job) -> Stock {
    let key =
        |name: &Option<String>, thickness| MaterialKey::new(name.as_deref(), thickness, job.units);
    let own = key(&piece.material, piece.thickness);
    let mut wanted = job.parts.iter().filter(|part| part.quantity > 0);
    if wanted.clone().any(|part| part.material == piece.material) {
        return piece;
    }
    match wanted.find(|part| key(&part.material, part.thickness) == own) {
        Some(part) => Stock {
            material: part.material.clone(),
            ..piece
        },
        None => piece,
    }
}
