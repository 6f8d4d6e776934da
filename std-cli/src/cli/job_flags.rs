//! The job: a file, and the flags that override it.

use std::path::{Path, PathBuf};

use super::terminal::{tell, warn};
use crate::error::{Error, Result};
use crate::input::{CutList, ListOptions, Source, decode, flag_length, flag_number, flag_size};
use crate::json::read_draft;
use crate::limits::MAX_FILE_BYTES;
use crate::model::{Direction, Edge, Job, Named, Objective, Preference, Rule, Stock, Units};
use crate::wording::{counted, excerpt};

#[derive(clap::Args)]
pub(super) struct JobFlags {
    /// A job (.json), a cut list (.csv, .tsv, .xlsx), or - for standard input
    #[arg(value_name = "JOB", help_heading = "Arguments")]
    path: PathBuf,
    /// A size of sheet, how many are at hand and the cost of one, as in 2440x1220 or 8'x4':5:42.50
    #[arg(long, value_name = "WxH[:QUANTITY[:COST]]", help_heading = "The job")]
    sheet: Vec<String>,
    /// The width of a roll
    #[arg(
        long,
        value_name = "WIDTH",
        help_heading = "The job",
        allow_negative_numbers = true
    )]
    roll: Option<String>,
    /// A list of stock (.csv, .tsv, .xlsx)
    #[arg(long, value_name = "FILE", help_heading = "The job")]
    stock: Vec<PathBuf>,
    /// bins (least cost of sheets), strip (least length of roll) or knapsack (most value)
    #[arg(long, value_parser = Objective::named, help_heading = "The job")]
    objective: Option<Objective>,
    /// mm, cm, m or in: the unit of the plan, and of every length that names none [default: mm]
    #[arg(long, value_parser = Units::named, help_heading = "The job")]
    units: Option<Units>,
    /// The least gap between two parts
    #[arg(
        long,
        value_name = "LENGTH",
        help_heading = "The job",
        allow_negative_numbers = true
    )]
    kerf: Option<String>,
    /// The unusable margin on each edge
    #[arg(
        long,
        value_name = "LENGTH",
        help_heading = "The job",
        allow_negative_numbers = true
    )]
    trim: Option<String>,
    /// The margin on the left edge, in place of --trim
    #[arg(
        long,
        value_name = "LENGTH",
        allow_negative_numbers = true,
        help_heading = "The job"
    )]
    trim_left: Option<String>,
    /// The margin on the right edge
    #[arg(
        long,
        value_name = "LENGTH",
        allow_negative_numbers = true,
        help_heading = "The job"
    )]
    trim_right: Option<String>,
    /// The margin on the bottom edge, or at the start of a roll
    #[arg(
        long,
        value_name = "LENGTH",
        allow_negative_numbers = true,
        help_heading = "The job"
    )]
    trim_bottom: Option<String>,
    /// The margin on the top edge, or at the end of a roll
    #[arg(
        long,
        value_name = "LENGTH",
        allow_negative_numbers = true,
        help_heading = "The job"
    )]
    trim_top: Option<String>,
    /// Turn no part, unless its own row allows it
    #[arg(long, help_heading = "The job")]
    no_rotation: bool,
    /// Run every cut from edge to edge, as a panel saw does
    #[arg(long, help_heading = "The job")]
    guillotine: bool,
    /// The most rounds of parallel cuts; implies --guillotine
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..), help_heading = "The job")]
    stages: Option<u32>,
    /// horizontal (rip) or vertical (cross): the way that stage 1 runs; implies --stages 3
    #[arg(long, value_name = "DIRECTION", value_parser = first_cut, help_heading = "The job")]
    first_cut: Option<Direction>,
    /// balance, simple or remnant: what decides among plans of equal cost [default: balance]
    #[arg(long, value_name = "AIM", value_parser = Preference::named, help_heading = "The job")]
    prefer: Option<Preference>,
    #[command(flatten)]
    list: ListOptions,
}

impl JobFlags {
    pub fn inputs(&self) -> Vec<&Path> {
        self.stock
            .iter()
            .chain([&self.path])
            .map(PathBuf::as_path)
            .collect()
    }

    /// The job, and what messages call its file.
    pub fn read(&self) -> Result<(Job, String)> {
        let source = Source::read(&self.path, MAX_FILE_BYTES)?;
        let (mut job, objective, mut list) = self
            .draft(&source)
            .map_err(|error| error.within(&source.name))?;
        report(&mut list, &source.name);
        for path in &self.stock {
            let source = Source::read(path, MAX_FILE_BYTES)?;
            list.read_stock(&source.bytes, &self.list)
                .map_err(|error| error.within(&source.name))?;
            report(&mut list, &source.name);
        }
        job.parts = list.parts;
        self.apply(&mut job, list.stock)?;
        job.objective = self
            .objective
            .or(self.roll.as_ref().map(|_| Objective::Strip))
            .or(objective)
            .unwrap_or(Job::usual_objective(&job.stock));
        if job.stock.is_empty() {
            return Err(Error::input(
                "there is no stock to cut from; give --sheet WxH, --roll WIDTH or --stock FILE",
            )
            .within(source.name));
        }
        if !source.is_json() {
            tell(format_args!("{}: {}", source.name, describe_parts(&job)));
        }
        if job.objective != Objective::Knapsack
            && job.parts.iter().any(|part| part.min_quantity > 0)
        {
            warn("minimum quantities count only with `--objective knapsack`; every copy is cut");
        }
        Ok((job, source.name))
    }

    /// The job without its parts, the objective if the file states one, and the parts.
    fn draft(&self, source: &Source) -> Result<(Job, Option<Objective>, CutList)> {
        if source.is_json() {
            let (text, warning) = decode(&source.bytes, self.list.encoding.as_deref())?;
            let (mut job, objective) = read_draft(&text)?;
            job.units = self.units.unwrap_or(job.units);
            let mut list = CutList::of_parts(std::mem::take(&mut job.parts), job.units);
            list.warnings.extend(warning);
            return Ok((job, objective, list));
        }
        let mut job = Job::new(Vec::new(), Vec::new());
        job.units = self.units.unwrap_or_default();
        Ok((
            job,
            None,
            CutList::read(&source.bytes, self.units, &self.list)?,
        ))
    }

    fn apply(&self, job: &mut Job, listed: Vec<Stock>) -> Result<()> {
        let length = |flag, text: &Option<String>, rule| {
            text.as_deref()
                .map(|text| flag_length(flag, text, job.units, rule))
                .transpose()
        };
        let (kerf, trim) = (
            length("--kerf", &self.kerf, Rule::Offset)?,
            length("--trim", &self.trim, Rule::Offset)?,
        );
        if trim.is_some() {
            job.trims.clear();
        }
        let edges = [
            ("--trim-left", &self.trim_left),
            ("--trim-right", &self.trim_right),
            ("--trim-bottom", &self.trim_bottom),
            ("--trim-top", &self.trim_top),
        ];
        for (edge, (flag, text)) in Edge::ALL.into_iter().zip(edges) {
            job.trims
                .extend(length(flag, text, Rule::Offset)?.map(|trim| (edge, trim)));
        }
        let mut stock = self
            .sheet
            .iter()
            .map(|text| sheet(text, job.units))
            .collect::<Result<Vec<_>>>()?;
        stock.extend(length("--roll", &self.roll, Rule::Side)?.map(Stock::roll));
        stock.extend(listed);
        if !stock.is_empty() || !self.stock.is_empty() {
            job.stock = stock;
        }
        (job.kerf, job.trim) = (kerf.unwrap_or(job.kerf), trim.unwrap_or(job.trim));
        job.rotation &= !self.no_rotation;
        job.stages = self.stages.or(job.stages);
        job.first_cut = self.first_cut.or(job.first_cut);
        job.prefer = self.prefer.or(job.prefer);
        job.guillotine |= self.guillotine;
        job.state_implied_rules();
        Ok(())
    }
}

fn first_cut(name: &str) -> Result<Direction, String> {
    match name {
        "rip" => Ok(Direction::Horizontal),
        "cross" => Ok(Direction::Vertical),
        _ => Direction::named(name),
    }
}

fn report(list: &mut CutList, name: &str) {
    list.notes
        .drain(..)
        .for_each(|note| tell(format_args!("{name}: {note}")));
    list.warnings
        .drain(..)
        .for_each(|warning| warn(format_args!("{name}: {warning}")));
}

fn describe_parts(job: &Job) -> String {
    let rule = match job.parts.iter().filter(|part| !job.may_turn(part)).count() {
        0 => "all may turn".into(),
        locked if locked == job.parts.len() => "none may turn".into(),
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

fn sheet(text: &str, units: Units) -> Result<Stock> {
    let fields: Vec<_> = text.split(':').collect();
    if fields.len() > 3 {
        return Err(Error::input(format_args!(
            "--sheet: `{}` must be WxH, WxH:QUANTITY or WxH:QUANTITY:COST",
            excerpt(text)
        )));
    }
    let [width, height] = flag_size("--sheet", fields[0], units, Rule::Side)?;
    let number = |index: usize, flag, rule| {
        fields
            .get(index)
            .filter(|field| !field.is_empty())
            .map(|field| flag_number(flag, field, rule))
            .transpose()
    };
    Ok(Stock {
        quantity: number(1, "--sheet quantity", Rule::Sheets)?
            .and_then(|count| count.try_into().ok()),
        cost: number(2, "--sheet cost", Rule::Price)?,
        ..Stock::sheet(width, height)
    })
}
