//! Reads a plan.

use std::collections::BTreeMap;
use std::iter::once;

use super::FORMATS;
use super::node::{Node, by_edge};
use super::read_job::{JobFile, bar_length, offset, region};
use crate::error::{Annotate, Code, Error, Result};
use crate::limits::{MAX_COPIES, MAX_DEFECTS, MAX_ROWS, MAX_STOCK};
use crate::model::{
    Cut, CutTotals, Decimal, Edge, FileFormat, Placement, Plan, Region, RemnantSource, Search,
    Sheet, SkippedRow, Stock, Unplaced,
};

const MOST: usize = MAX_COPIES as usize;
/// A part has four sides to free, and a sheet four to trim.
const MOST_PIECES: usize = 8 * MOST;

impl Plan {
    /// Reads a plan that [`Plan::to_json`] wrote, and [checks](Plan::check) it.
    ///
    /// # Errors
    ///
    /// If the text is not a plan, or the plan breaks a rule.
    pub fn from_json(text: &str) -> Result<Self> {
        let (plan, stated) = plan(&Node::root(text)?)?;
        plan.check()?;
        check_totals(&plan, &stated.totals)?;
        check_remnants(&plan, &stated.remnants)?;
        Ok(plan)
    }
}

/// What a file states that follows from the rest of the plan.
#[derive(Default)]
struct Stated {
    /// Of the plan, and then of each sheet.
    totals: Vec<Option<CutTotals>>,
    /// The trims and defects of each remnant, sheet by sheet.
    remnants: Vec<(BTreeMap<Edge, Decimal>, Vec<Region>)>,
}

fn plan(node: &Node) -> Result<(Plan, Stated)> {
    // The version comes first, since a later format may have other fields.
    let [first, latest] = FORMATS;
    let format = node.field("format")?.optional(|node| match node.whole()? {
        format if FORMATS.contains(&format) => Ok(format),
        _ => Err(node.wrong(format_args!(
            "is not {first} or {latest}, the formats that this offcut reads"
        ))),
    })?;
    let format = format.ok_or_else(|| {
        node.locate(
            Error::new(Code::Missing, "`format` is missing, so this is not a plan")
                .advise("`offcut solve` makes one"),
        )
    })?;

    let [
        status,
        value,
        bound,
        totals,
        sheets,
        unplaced,
        warnings,
        skipped,
        search,
        job,
        id,
        quote,
        racks,
        ..,
    ] = node.fields([
        "status",
        "value",
        "bound",
        "cut_totals",
        "sheets",
        "unplaced",
        "warnings",
        "skipped",
        "search",
        "job",
        "id",
        "totals",
        "racks",
        "format",
        "$schema",
    ])?;
    let mut stated = Stated::default();
    stated.totals.push(totals.optional(cut_totals)?);
    let mut plan = Plan {
        id: id.optional(self::id)?,
        status: status.required(Node::choice)?,
        value: value.required(Node::decimal)?,
        bound: bound.required(Node::decimal)?,
        sheets: sheets.required(|node| node.list(MOST, |node| sheet(node, &mut stated)))?,
        unplaced: unplaced.required(|node| node.list(MOST, self::unplaced))?,
        warnings: (warnings.optional(|node| node.list(MAX_ROWS, |node| node.text()))?)
            .unwrap_or_default(),
        skipped: (skipped.optional(|node| node.list(MAX_ROWS, skipped_row))?).unwrap_or_default(),
        search: search.required(self::search)?,
        job: job.required(|node| JobFile::of(node, None))?.into_job(),
        format: FileFormat {
            prices_rolls: format > first,
            has_cut_totals: stated.totals.iter().any(Option::is_some),
            // They are worked out anew, since a program that edits a plan may not know of them.
            has_totals: quote.optional(|_| Ok(()))?.is_some(),
        },
    };
    racks.optional(|node| node.list(MAX_STOCK, |node| rack(node, &mut plan.job.stock)))?;
    Ok((plan, stated))
}

/// Totals are of the listed cuts, so they cannot be checked where a sheet leaves its cuts out.
fn check_totals(plan: &Plan, stated: &[Option<CutTotals>]) -> Result<()> {
    let listed = |sheet: &Sheet| !sheet.cuts.is_empty();
    let of_plan = (plan.sheets.iter().all(listed)).then(|| plan.cut_totals());
    let of_sheets = (plan.sheets.iter()).map(|sheet| listed(sheet).then(|| sheet.cut_totals()));
    for (index, (actual, stated)) in once(of_plan).chain(of_sheets).zip(stated).enumerate() {
        if let Some((actual, stated)) = actual.zip(*stated)
            && actual != stated
        {
            let whose = index
                .checked_sub(1)
                .map_or("the plan".into(), |sheet| format!("sheet {sheet}"));
            return Err(Error::invalid_plan(format_args!(
                "the `cut_totals` of {whose} are {} cuts of length {}, but it lists {} of length {}",
                stated.count, stated.length, actual.count, actual.length
            )));
        }
    }
    Ok(())
}

fn check_remnants(plan: &Plan, stated: &[(BTreeMap<Edge, Decimal>, Vec<Region>)]) -> Result<()> {
    let mut stated = stated.iter();
    for (number, sheet) in plan.sheets.iter().enumerate() {
        let source = RemnantSource::new(&plan.job, sheet);
        for (index, (&piece, (trims, defects))) in
            sheet.remnants.iter().zip(stated.by_ref()).enumerate()
        {
            let actual = source.as_stock(piece);
            if (trims, defects) != (&actual.trims, &actual.defects) {
                return Err(Error::invalid_plan(format_args!(
                    "sheet {number}: remnant {index} does not state just the trims and defects that lie in it"
                )));
            }
        }
    }
    Ok(())
}

/// It goes into the ids of remnants, in which a dash ends it.
fn id(node: &Node) -> Result<String> {
    let id = node.text()?;
    if !(1..=32).contains(&id.len()) || !id.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return Err(node.wrong("must be 1 to 32 letters and digits"));
    }
    Ok(id)
}

fn rack(node: &Node, stock: &mut [Stock]) -> Result<()> {
    let [name, rows] = node.fields(["name", "stock"])?;
    let name = name.optional(Node::text)?.unwrap_or_default();
    for row in
        rows.required(|node| node.list(MAX_STOCK, |node| node.index(stock.len(), "stock")))?
    {
        stock[row].rack = Some(name.clone());
    }
    Ok(())
}

fn skipped_row(node: &Node) -> Result<SkippedRow> {
    let [line, reason, cells] = node.fields(["line", "reason", "cells"])?;
    Ok(SkippedRow {
        line: line.required(Node::whole)?,
        reason: reason.required(Node::text)?,
        cells: cells.required(Node::text)?,
    })
}

fn cut_totals(node: &Node) -> Result<CutTotals> {
    let [count, length] = node.fields(["count", "length"])?;
    Ok(CutTotals {
        count: count.required(Node::whole)?,
        length: length.required(Node::decimal)?,
    })
}

fn sheet(node: &Node, stated: &mut Stated) -> Result<Sheet> {
    let [stock, totals, placements, cuts, remnants] =
        node.fields(["stock", "cut_totals", "placements", "cuts", "remnants"])?;
    stated.totals.push(totals.optional(cut_totals)?);
    let cuts = cuts.optional(|node| node.list(MOST_PIECES, cut))?;
    let remnants =
        remnants.optional(|node| node.list(MOST_PIECES, |node| remnant(node, stated)))?;
    Ok(Sheet {
        stock: stock.required(Node::whole)?,
        placements: placements.required(|node| node.list(MOST, placement))?,
        cuts: cuts.unwrap_or_default(),
        remnants: remnants.unwrap_or_default(),
    })
}

fn placement(node: &Node) -> Result<Placement> {
    let [part, x, y, rotated] = node.fields(["part", "x", "y", "rotated"])?;
    Ok(Placement {
        part: part.required(Node::whole)?,
        x: x.required(Node::decimal)?,
        y: y.required(Node::decimal)?,
        rotated: rotated.stated(Node::flag)?.unwrap_or(false),
    })
}

fn cut(node: &Node) -> Result<Cut> {
    let [stage, direction, position, from, to] =
        node.fields(["stage", "direction", "position", "from", "to"])?;
    Ok(Cut {
        stage: stage.required(Node::whole)?,
        direction: direction.required(Node::choice)?,
        position: position.required(Node::decimal)?,
        from: from.required(Node::decimal)?,
        to: to.required(Node::decimal)?,
    })
}

/// On a roll it may lie further out than any length in the job.
fn remnant(node: &Node, stated: &mut Stated) -> Result<Region> {
    let [x, y, width, height, length, trims, defects] =
        node.fields(["x", "y", "width", "height", "length", "trims", "defects"])?;
    let defects = defects.optional(|node| node.list(MAX_DEFECTS, region))?;
    (stated.remnants).push((
        by_edge(trims, |field| field.stated(offset))?,
        defects.unwrap_or_default(),
    ));
    let x = x.required(Node::decimal)?;
    if let Some(length) = bar_length(node, length)? {
        return Ok(Region::of_bar(x, length));
    }
    Ok(Region {
        x,
        y: y.required(Node::decimal)?,
        width: width.required(Node::decimal)?,
        height: height.required(Node::decimal)?,
    })
}

fn unplaced(node: &Node) -> Result<Unplaced> {
    let [part, quantity, reason] = node.fields(["part", "quantity", "reason"])?;
    Ok(Unplaced {
        part: part.required(Node::whole)?,
        quantity: quantity.required(Node::whole)?,
        reason: reason.required(Node::text)?,
    })
}

fn search(node: &Node) -> Result<Search> {
    let [algorithm, seed, evaluations, parameters] =
        node.fields(["algorithm", "seed", "evaluations", "parameters"])?;
    let parameters = parameters.optional(|node| node.entries(|value| value.text()))?;
    Ok(Search {
        algorithm: algorithm.required(Node::text)?,
        seed: seed.required(Node::whole)?,
        evaluations: evaluations.required(Node::whole)?,
        parameters: parameters.into_iter().flatten().collect(),
    })
}
