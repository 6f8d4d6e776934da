//! Reads a job.

use super::node::Node;
use crate::error::Result;
use crate::limits::{MAX_COPIES, MAX_DEFECTS, MAX_STOCK};
use crate::model::{Decimal, Job, Objective, Part, Region, Rule, Stock};

impl Job {
    /// Reads a job in the JSON format of `offcut solve`.
    ///
    /// # Errors
    ///
    /// If the text is not a valid job. The message names the place and the value.
    pub fn from_json(text: &str) -> Result<Self> {
        let (job, _) = read_draft(text)?;
        job.validate()?;
        Ok(job)
    }
}

/// A job that flags may yet complete, and the objective if the text states one.
pub(crate) fn read_draft(text: &str) -> Result<(Job, Option<Objective>)> {
    job(&Node::root(text)?)
}

pub(super) fn job(node: &Node) -> Result<(Job, Option<Objective>)> {
    let [
        name,
        objective,
        units,
        kerf,
        trim,
        rotation,
        guillotine,
        stages,
        stock,
        parts,
        _,
    ] = node.fields([
        "name",
        "objective",
        "units",
        "kerf",
        "trim",
        "rotation",
        "guillotine",
        "stages",
        "stock",
        "parts",
        "$schema",
    ])?;
    let objective = objective.optional(Node::choice)?;
    let stages = stages.optional(|node| node.count(Rule::Stages))?;
    let stock = stock
        .optional(|node| node.list(MAX_STOCK, self::stock))?
        .unwrap_or_default();
    let job = Job {
        name: name.optional(Node::text)?,
        objective: objective.unwrap_or(Job::usual_objective(&stock)),
        units: units.optional(Node::choice)?.unwrap_or_default(),
        kerf: kerf.optional(offset)?.unwrap_or_default(),
        trim: trim.optional(offset)?.unwrap_or_default(),
        rotation: rotation.optional(Node::flag)?.unwrap_or(true),
        guillotine: guillotine.optional(Node::flag)?.unwrap_or(false) || stages.is_some(),
        stages,
        stock,
        parts: parts.required(|node| node.list(MAX_COPIES as usize, part))?,
    };
    Ok((job, objective))
}

fn part(node: &Node) -> Result<Part> {
    let [
        name,
        width,
        height,
        quantity,
        min_quantity,
        value,
        rotation,
        material,
    ] = node.fields([
        "name",
        "width",
        "height",
        "quantity",
        "min_quantity",
        "value",
        "rotation",
        "material",
    ])?;
    let copies = |node: &Node| node.count(Rule::Copies);
    Ok(Part {
        name: name.optional(Node::text)?,
        width: width.required(side)?,
        height: height.required(side)?,
        quantity: quantity.optional(copies)?.unwrap_or(1),
        min_quantity: min_quantity.optional(copies)?.unwrap_or(0),
        value: value.optional(|node| node.number(Rule::Price))?,
        rotation: rotation.optional(Node::flag)?,
        material: material.optional(Node::text)?,
    })
}

fn stock(node: &Node) -> Result<Stock> {
    let [name, width, height, quantity, cost, material, defects] = node.fields([
        "name", "width", "height", "quantity", "cost", "material", "defects",
    ])?;
    let defects = defects.optional(|node| node.list(MAX_DEFECTS, region))?;
    Ok(Stock {
        name: name.optional(Node::text)?,
        width: width.required(side)?,
        height: height.optional(side)?,
        quantity: quantity.optional(|node| node.count(Rule::Sheets))?,
        cost: cost.optional(|node| node.number(Rule::Price))?,
        material: material.optional(Node::text)?,
        defects: defects.unwrap_or_default(),
    })
}

fn region(node: &Node) -> Result<Region> {
    let [x, y, width, height] = node.fields(["x", "y", "width", "height"])?;
    Ok(Region {
        x: x.required(offset)?,
        y: y.required(offset)?,
        width: width.required(side)?,
        height: height.required(side)?,
    })
}

fn side(node: &Node) -> Result<Decimal> {
    node.number(Rule::Side)
}

fn offset(node: &Node) -> Result<Decimal> {
    node.number(Rule::Offset)
}
