//! Reads a plan.

use super::FORMAT;
use super::node::Node;
use super::read_job::job;
use crate::error::Result;
use crate::limits::MAX_COPIES;
use crate::model::{Cut, Placement, Plan, Region, Search, Sheet, Unplaced};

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
        let plan = plan(&Node::root(text)?)?;
        plan.check()?;
        Ok(plan)
    }
}

fn plan(node: &Node) -> Result<Plan> {
    // The version comes first, since a later format may have other fields.
    let format = node.field("format")?.optional(|node| match node.whole()? {
        FORMAT => Ok(()),
        _ => Err(node.wrong(format_args!(
            "is not {FORMAT}, the format that this offcut reads"
        ))),
    })?;
    format.ok_or_else(|| {
        node.fault("`format` is missing, so this is not a plan; `offcut solve` makes one")
    })?;

    let [status, value, bound, sheets, unplaced, search, job, ..] = node.fields([
        "status", "value", "bound", "sheets", "unplaced", "search", "job", "format", "$schema",
    ])?;
    Ok(Plan {
        status: status.required(Node::choice)?,
        value: value.required(Node::decimal)?,
        bound: bound.required(Node::decimal)?,
        sheets: sheets.required(|node| node.list(MOST, sheet))?,
        unplaced: unplaced.required(|node| node.list(MOST, self::unplaced))?,
        search: search.required(self::search)?,
        job: job.required(self::job)?,
    })
}

fn sheet(node: &Node) -> Result<Sheet> {
    let [stock, placements, cuts, remnants] =
        node.fields(["stock", "placements", "cuts", "remnants"])?;
    let cuts = cuts.optional(|node| node.list(MOST_PIECES, cut))?;
    let remnants = remnants.optional(|node| node.list(MOST_PIECES, remnant))?;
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
fn remnant(node: &Node) -> Result<Region> {
    let [x, y, width, height] = node.fields(["x", "y", "width", "height"])?;
    Ok(Region {
        x: x.required(Node::decimal)?,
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
    let [algorithm, seed, evaluations] = node.fields(["algorithm", "seed", "evaluations"])?;
    Ok(Search {
        algorithm: algorithm.required(Node::text)?,
        seed: seed.required(Node::whole)?,
        evaluations: evaluations.required(Node::whole)?,
    })
}
