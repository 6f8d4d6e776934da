//! The page's work in other units, with every length as long as it was.

use super::reading::Entered;
use super::table::{Kind, Row, Table};
use crate::error::Result;
use crate::input::{ListOptions, cells_in_other_units, setting_length, setting_size};
use crate::json::JobFile;
use crate::model::{Named, Objective, Units};
use crate::settings::{RuleSettings, ToolSettings};

/// The settings that are lengths, and neither rules nor the tool's.
const OTHER_LENGTHS: &[&str] = &[
    "band-thickness",
    "oversize",
    "min-remnant",
    "precision",
    "label-size",
];

impl Entered {
    pub fn converted(mut self, to: Units) -> Result<Self> {
        let (from, options) = (
            self.settings.units()?.unwrap_or_default(),
            self.settings.list_options(),
        );
        if from == to {
            return Ok(self);
        }
        self.parts.convert(Kind::Parts, &options, [from, to])?;
        for stock in self.stock.iter_mut().chain([&mut self.rack]) {
            stock.convert(Kind::Stock, &options, [from, to])?;
        }
        let mut prices = self.settings.prices()?;
        prices.convert(from, to);
        self.settings.set_prices(&prices);

        let stated = self.settings.shown(|_| true);
        let texts = &mut self.settings.0;
        RuleSettings::read(&stated.in_units(from))?.write(texts, to);
        ToolSettings::read(&stated.in_units(from))?.write(texts, to);
        for name in OTHER_LENGTHS {
            let Some(text) = stated.get(name) else {
                continue;
            };
            let last =
                setting_length(text).or_else(|_| setting_size(text).map(|[_, height]| height));
            if last.is_ok_and(|length| length.units.is_none()) {
                texts.set(name, Some(format!("{text}{}", from.symbol())));
            }
        }
        texts.set("units", Some(to.name()));
        self.parts.has_chosen_units = true;
        Ok(self)
    }
}

impl Table {
    pub fn convert(
        &mut self,
        kind: Kind,
        options: &ListOptions,
        [from, to]: [Units; 2],
    ) -> Result<()> {
        if from == to || self.rows.iter().all(Row::is_blank) {
            return Ok(());
        }
        let options = self.options(options);
        for cell in cells_in_other_units(&self.list()?, &options, kind.is_stock(), [from, to])? {
            if let Some(index) = self.row_at(cell.line) {
                self.rows[index].set(cell.column, cell.text, cell.is_number);
            }
        }
        if let Some(text) = &mut self.origin {
            let mut job = JobFile::read_stored(text)?;
            let is_of_rolls = job.objective == Objective::Strip;
            job.parts.iter_mut().for_each(|part| part.convert(from, to));
            job.stock
                .iter_mut()
                .for_each(|row| row.convert(from, to, is_of_rolls));
            job.done.convert(from, to, is_of_rolls);
            job.units = to;
            *text = job.to_json();
        }
        Ok(())
    }
}
