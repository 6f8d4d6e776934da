//! Reads a job or a cut list, and lists of stock for it.

use std::mem::take;

use super::values::Values;
use super::{doubts, stock};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::input::{CutList, ListOptions, Source, short_name};
use crate::json::{JobFile, ShopSettings, decode_json};
use crate::model::{Done, Job, Objective, Prices, Stock, Units};
use crate::settings::{RuleSettings, Texts};
use crate::wording::counted;

/// What overrides a job's file. Lengths are text, as their unit may be the file's.
#[derive(Default)]
pub(crate) struct JobOptions {
    pub name: Option<String>,
    pub sheets: Vec<String>,
    pub rolls: Vec<String>,
    pub bars: Vec<String>,
    pub objective: Option<Objective>,
    pub units: Option<Units>,
    pub rules: Texts,
    /// Whether a list's sizes are those that are cut, whatever the settings say.
    pub cut_sizes: bool,
    pub list: ListOptions,
    pub values: Values,
}

/// A job's file, which is a list or JSON.
struct Draft {
    list: CutList,
    name: Option<String>,
    /// If the flags or the file state it.
    objective: Option<Objective>,
    rules: RuleSettings,
    prices: Prices,
    done: Done,
    /// That of a JSON job. A list's is in `list`.
    stock: Vec<Stock>,
}

impl ShopSettings {
    /// Reads a cut list or a JSON job, and takes from these settings what it leaves out.
    ///
    /// # Errors
    ///
    /// If the file is wrong or ambiguous, or neither it nor the settings have any stock.
    pub fn read_job(&self, bytes: &[u8]) -> Result<Job> {
        let file = Source {
            name: None,
            bytes: bytes.into(),
        };
        JobOptions::default().read(&file, &[], self, &mut |_| {})
    }
}

impl JobOptions {
    /// The job in `file`, with the stock of `stock_files`, on top of the shop's settings and with
    /// these options on top. `report` gets each note and warning as it comes up.
    pub fn read(
        &self,
        file: &Source,
        stock_files: &[Source],
        shop: &ShopSettings,
        report: &mut dyn FnMut(&Diagnostic),
    ) -> Result<Job> {
        let mut draft =
            (self.draft(file, stock_files, shop)).map_err(|error| file.locate(error))?;
        let units = draft.list.units.unwrap_or_default();
        let mut reported = 0;
        let mut pass_on = |list: &mut CutList, file: &Source| {
            for remark in &mut list.diagnostics[reported..] {
                remark.place.file.clone_from(&file.name);
                report(remark);
            }
            reported = list.diagnostics.len();
        };
        pass_on(&mut draft.list, file);
        let has_own_bars = !self.bars.is_empty() || draft.stock.iter().any(Stock::is_bar);
        let stock = self.stock_beside_lists(&mut draft, shop, !stock_files.is_empty())?;
        let usual = (!stock.is_empty()).then(|| Job::usual_objective(&stock));
        draft.list.objective = draft.objective.or(usual).or(draft.list.objective);
        for file in stock_files {
            let known = draft.list.stock.len();
            (draft.list.read_stock(&file.bytes, &self.list)).map_err(|error| file.locate(error))?;
            let name = file
                .name
                .as_deref()
                .filter(|_| stock_files.len() > 1)
                .map_or("", short_name);
            for row in &mut draft.list.stock[known..] {
                row.rack = Some(name.into());
            }
            pass_on(&mut draft.list, file);
        }
        if stock.is_empty() && draft.list.stock.is_empty() {
            return Err(no_stock(file, stock_files));
        }

        let mut job = draft.list.finish(stock, report);
        // The bars of the shop or of its rack would only get in the way of a job that cuts none.
        if !has_own_bars && !job.has_bar_parts() && !job.stock.iter().all(Stock::is_bar) {
            job.stock.retain(|row| !row.is_bar);
        }
        job.name = self.name.clone().or(draft.name);
        job.prices = shop.prices_under(draft.prices, units);
        job.done = draft.done;
        let flags = RuleSettings::read(&self.rules.in_units(units))?;
        let rules = flags.over(draft.rules.over(shop.rules.clone()));
        rules
            .check(&job.parts)
            .map_err(|error| file.locate(error))?;
        rules.apply(&mut job);

        if !file.is_json() {
            report(&file.locate(Diagnostic::new(Code::Note, describe_parts(&job))));
        }
        let mut doubts = doubts(&job);
        if shop.lacks_units && units != Units::Millimetres {
            let text = "the settings state no `units`, so their numbers are millimetres, and the job's are not";
            doubts.push(Diagnostic::new(Code::Assumed, text));
        }
        if file.is_json() && stock_files.is_empty() {
            doubts.extend(self.list.setting_for_lists().map(|setting| {
                Diagnostic::new(Code::Unused, "is for cut lists, and none is read")
                    .in_setting(setting)
            }));
        }
        for doubt in doubts {
            report(&doubt);
            job.remarks.add(&doubt);
        }
        Ok(job)
    }

    fn draft(&self, file: &Source, stock_files: &[Source], shop: &ShopSettings) -> Result<Draft> {
        let stated = (self.objective).or(self.rolls.first().map(|_| Objective::Strip));
        if !file.is_json() {
            let mut options = shop.list_options(&self.list);
            options.finished_sizes &= !self.cut_sizes;
            let mut list = CutList::empty(self.units.or(shop.units), stated);
            list.has_chosen_units = self.units.is_some();
            self.expect_stock(&mut list, stock_files, shop)?;
            return Ok(Draft {
                list: self.values.list(list, file, &options)?,
                name: None,
                objective: stated,
                rules: RuleSettings::default(),
                prices: Prices::default(),
                done: Done::default(),
                stock: Vec::new(),
            });
        }
        let (text, warning) = decode_json(&file.bytes, self.list.encoding.as_deref())?;
        let JobFile {
            name,
            objective,
            units,
            rules,
            stock,
            mut parts,
            matches,
            prices,
            done,
        } = self.values.job_file(&text, self.units)?;
        self.list.resize_parts(&mut parts, units)?;
        let mut list = CutList::of_parts(parts, matches, units);
        list.remark(warning);
        Ok(Draft {
            list,
            name,
            objective: stated.or(objective),
            rules,
            prices,
            done,
            stock,
        })
    }

    /// Tells a list that is not yet read of the stock that the job will have.
    fn expect_stock(
        &self,
        list: &mut CutList,
        files: &[Source],
        shop: &ShopSettings,
    ) -> Result<()> {
        let units = list.units.unwrap_or_default();
        let flags = [
            (false, self.sheets.len() + self.rolls.len()),
            (true, self.bars.len()),
        ];
        let flagged = flags.into_iter().filter(|flag| flag.1 > 0);
        let mut named: Vec<_> = flagged.map(|(is_bar, _)| (None, is_bar)).collect();
        named.extend((self.values.stock(units)?.into_iter()).map(|row| (row.material, row.is_bar)));
        let is_bins = list.objective.is_none_or(|it| it == Objective::Bins);
        let is_used =
            |row: &Stock| (is_bins || !row.is_bar) && named.iter().all(|it| it.1 != row.is_bar);
        for row in shop.stock_in(units).into_iter().filter(is_used) {
            list.expect_row(row.material.as_deref(), row.is_bar);
        }
        for (material, is_bar) in &named {
            list.expect_row(material.as_deref(), *is_bar);
        }
        files
            .iter()
            .for_each(|file| list.expect_stock(&file.bytes, &self.list));
        Ok(())
    }

    /// Sheets and rolls in flags replace the job's stock and the shop's. A rack replaces the job's
    /// own stock, but adds to the sheets that the shop can buy. Bars in flags replace only bars.
    fn stock_beside_lists(
        &self,
        draft: &mut Draft,
        shop: &ShopSettings,
        has_rack: bool,
    ) -> Result<Vec<Stock>> {
        let units = draft.list.units.unwrap_or_default();
        let sheets = self.sheets.iter().map(|text| stock::sheet(text, units));
        let rolls = self.rolls.iter().map(|text| stock::roll(text, units));
        let bars = self.bars.iter().map(|text| stock::bar(text, units));
        let mut named = (sheets.chain(rolls).chain(bars)).collect::<Result<Vec<_>>>()?;
        named.extend(draft.list.respell(self.values.stock(units)?));
        let names_bars = named.iter().any(Stock::is_bar);
        let names_sheets = !named.iter().all(Stock::is_bar);
        let is_kept = |row: &Stock| !if row.is_bar { names_bars } else { names_sheets };
        let mut own = take(&mut draft.stock);
        if own.is_empty() && draft.list.stock.is_empty() {
            own = shop.stock_in(units);
            // The shop's bars are of no use to a job of rolls or to a knapsack.
            let first = if names_sheets { &named } else { &own };
            let is_bins = draft.objective.unwrap_or(Job::usual_objective(first)) == Objective::Bins;
            own.retain(|row| is_kept(row) && (is_bins || !row.is_bar));
            own = draft.list.respell(own);
        } else if has_rack {
            own.clear();
            draft.list.clear_stock(draft.objective);
        } else {
            own.retain(is_kept);
            draft.list.stock.retain(is_kept);
            if names_sheets {
                draft.list.objective = draft.objective;
            }
        }
        named.extend(own);
        Ok(named)
    }
}

fn no_stock(file: &Source, stock_files: &[Source]) -> Error {
    let (file, fault, hint) = match stock_files.last() {
        None => (
            file,
            "there is no stock to cut from",
            "give --sheet WxH, --roll WIDTH, --bar LENGTH or --stock FILE",
        ),
        Some(last) => (
            last,
            "the list has no stock to cut from",
            "add a row, or give --sheet WxH or --roll WIDTH",
        ),
    };
    file.locate(Error::new(Code::Missing, fault).suggest("sheet", hint))
}

fn describe_parts(job: &Job) -> String {
    let of_sheets = job.parts.iter().filter(|part| !part.is_bar());
    let rule = match of_sheets.clone().filter(|part| !job.may_turn(part)).count() {
        _ if of_sheets.clone().next().is_none() => "all are cut from bars".into(),
        0 if job.has_bar_parts() => "those of sheets may turn".into(),
        0 => "all may turn".into(),
        locked if locked == of_sheets.count() => "none may turn".into(),
        locked => format!(
            "{} the grain and the others may turn",
            counted(locked, "row keeps", "rows keep")
        ),
    };
    format!(
        "{} in {}; {rule}",
        counted(job.copies(), "part", "parts"),
        counted(job.parts.len(), "row", "rows")
    )
}
