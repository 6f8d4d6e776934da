//! The sheets that are cut: the rack after them, and the job that is left.

use serde::{Deserialize, Serialize};

use super::problem::Problem;
use super::reading::Entered;
use super::search::Context;
use super::table::{Kind, Table};
use crate::booking::DoneOptions;
use crate::error::{Code, Result};
use crate::model::Plan;
use crate::output::key;

/// What the user has ticked off of a plan, and the work beside it.
#[derive(Deserialize)]
pub(super) struct Progress {
    entered: Entered,
    /// The sheets' numbers.
    done: Vec<usize>,
    /// The part of each copy on them that is spoiled.
    spoiled: Vec<usize>,
}

#[derive(Serialize)]
pub(super) struct Booked {
    rack: Table,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// What a search is started with.
#[derive(Serialize)]
pub(super) struct Rest {
    job: String,
    context: String,
    copies: usize,
}

impl Progress {
    /// The least remnant was typed in the page's units, which may not be the plan's.
    fn done_options(&self, plan: &Plan) -> Result<DoneOptions> {
        let alone = Entered {
            settings: self.entered.settings.clone(),
            ..Entered::default()
        };
        let settings = alone.converted(plan.job.units)?.settings;
        let numbers = Vec::from_iter(self.done.iter().map(usize::to_string));
        Ok(DoneOptions {
            sheets: Some(if numbers.is_empty() {
                "none".into()
            } else {
                numbers.join(",")
            }),
            min_remnant: settings.text("min-remnant"),
        })
    }

    pub fn restock(self, plan: &Plan) -> Result<Booked> {
        let (done, settings) = (self.done_options(plan)?, &self.entered.settings);
        let (units, shared) = (
            settings.units()?.unwrap_or_default(),
            settings.list_options(),
        );
        let mut rack = (self.entered.rack.without_origin(Kind::Rack)?).with_header(Kind::Rack)?;
        rack.rows.retain(|row| !row.is_blank());
        // A plan reads the sizes of a rack in its own units.
        rack.convert(Kind::Rack, &shared, [units, plan.job.units])?;
        let (before, options) = (rack.to_csv(&shared)?, rack.options(&shared));
        let after = plan.restock(&before, "the rack", &done, &options)?;
        rack.take_changes(&before, &after.rack, &options)?;
        rack.convert(Kind::Rack, &shared, [plan.job.units, units])?;
        let said = |is_note: bool| {
            let diagnostics = after.diagnostics.iter();
            let own = diagnostics.filter(|it| (it.code == Code::Note) == is_note);
            own.map(|it| Problem::new(it).message).collect()
        };
        Ok(Booked {
            rack,
            notes: said(true),
            warnings: said(false),
        })
    }

    pub fn rest(self, plan: &Plan) -> Result<Rest, Problem> {
        // The stock of an opened plan is what the sheets of its earlier plans have left.
        let origin = self
            .entered
            .stock
            .as_ref()
            .map(|stock| stock.read_origin(Kind::Stock));
        let taken = origin
            .transpose()?
            .flatten()
            .map(|origin| origin.job.done.sheets);
        let sheets_taken = (taken.iter().flatten().zip(&plan.job.done.sheets))
            .take_while(|(taken, done)| taken.id == done.id)
            .count();
        let recut = Vec::from_iter(self.spoiled.iter().map(|&part| key(part)));
        let done = self.done_options(plan)?;
        let order = self.entered.converted(plan.job.units)?.job()?;
        let (job, _) = plan.remainder_with_stock_after(sheets_taken, order, &done, &recut)?;
        Ok(Rest {
            job: job.to_json(),
            context: Context::json_of(&job),
            copies: job.copies(),
        })
    }
}
