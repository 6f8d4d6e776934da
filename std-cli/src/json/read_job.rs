//! Reads a job.

use std::collections::BTreeMap;

use super::node::{Field, Node};
use crate::error::Result;
use crate::limits::{MAX_COPIES, MAX_DEFECTS, MAX_STOCK};
use crate::model::{Band, Decimal, Edge, Job, Match, Named, Objective, Part, Region, Rule, Stock};

impl Job {
    /// Reads a job in the JSON format of `offcut solve`.
    ///
    /// # Errors
    ///
    /// If the text is not a valid job. The message names the place and the value.
    pub fn from_json(text: &str) -> Result<Self> {
        let (mut job, _) = read_draft(text)?;
        job.state_implied_rules();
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
        trims,
        rotation,
        guillotine,
        stages,
        first_cut,
        prefer,
        stock,
        parts,
        matches,
        _,
    ] = node.fields([
        "name",
        "objective",
        "units",
        "kerf",
        "trim",
        "trims",
        "rotation",
        "guillotine",
        "stages",
        "first_cut",
        "prefer",
        "stock",
        "parts",
        "matches",
        "$schema",
    ])?;
    let objective = objective.optional(Node::choice)?;
    let stock = stock
        .optional(|node| node.list(MAX_STOCK, self::stock))?
        .unwrap_or_default();
    let job = Job {
        name: name.optional(Node::text)?,
        objective: objective.unwrap_or(Job::usual_objective(&stock)),
        units: units.or(Default::default(), Node::choice)?,
        kerf: kerf.or(Decimal::ZERO, offset)?,
        trim: trim.or(Decimal::ZERO, offset)?,
        trims: self::trims(trims)?,
        rotation: rotation.or(true, Node::flag)?,
        guillotine: guillotine.or(false, Node::flag)?,
        stages: stages.optional(|node| node.count(Rule::Stages))?,
        first_cut: first_cut.optional(Node::choice)?,
        prefer: prefer.optional(Node::choice)?,
        stock,
        parts: parts.required(|node| node.list(MAX_COPIES as usize, part))?,
        matches: matches
            .optional(|node| node.list(MAX_COPIES as usize, matched))?
            .unwrap_or_default(),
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
        banding,
        oversize,
    ] = node.fields([
        "name",
        "width",
        "height",
        "quantity",
        "min_quantity",
        "value",
        "rotation",
        "material",
        "banding",
        "oversize",
    ])?;
    let copies = |node: &Node| node.count(Rule::Copies);
    Ok(Part {
        name: name.optional(Node::text)?,
        width: width.required(side)?,
        height: height.required(side)?,
        quantity: quantity.or(1, copies)?,
        min_quantity: min_quantity.optional(copies)?.unwrap_or(0),
        value: value.optional(|node| node.number(Rule::Price))?,
        rotation: rotation.optional(Node::flag)?,
        material: material.optional(Node::text)?,
        banding: by_edge(banding, |field| field.optional(band))?,
        oversize: oversize.or(Decimal::ZERO, offset)?,
    })
}

fn band(node: &Node) -> Result<Band> {
    let [name, thickness] = node.fields(["name", "thickness"])?;
    Ok(Band::new(
        name.optional(Node::text)?,
        thickness.optional(offset)?,
    ))
}

fn matched(node: &Node) -> Result<Match> {
    let [parts, along] = node.fields(["parts", "along"])?;
    let parts = parts.required(|node| node.list(MAX_COPIES as usize, |node| node.whole()))?;
    Ok(Match::new(parts, along.required(Node::choice)?))
}

fn trims(field: Field) -> Result<BTreeMap<Edge, Decimal>> {
    by_edge(field, |field| field.or(None, |node| offset(node).map(Some)))
}

fn by_edge<T>(
    field: Field,
    read: impl Fn(Field) -> Result<Option<T>>,
) -> Result<BTreeMap<Edge, T>> {
    let edges = field.optional(|node| {
        let mut edges = BTreeMap::new();
        for (edge, field) in Edge::ALL
            .into_iter()
            .zip(node.fields(Edge::ALL.map(Edge::name))?)
        {
            edges.extend(read(field)?.map(|value| (edge, value)));
        }
        Ok(edges)
    });
    edges.map(Option::unwrap_or_default)
}

fn stock(node: &Node) -> Result<Stock> {
    let [
        name,
        width,
        height,
        quantity,
        cost,
        material,
        defects,
        trim,
        trims,
    ] = node.fields([
        "name", "width", "height", "quantity", "cost", "material", "defects", "trim", "trims",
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
        trim: trim.optional(offset)?,
        trims: self::trims(trims)?,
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
