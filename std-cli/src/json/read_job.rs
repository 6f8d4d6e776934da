//! Reads a job.

use std::collections::BTreeMap;

use super::ShopSettings;
use super::node::{Field, Node};
use crate::error::Result;
use crate::limits::{MAX_COPIES, MAX_DEFECTS, MAX_STOCK};
use crate::model::{
    Band, Decimal, Edge, Job, Match, Named, Objective, Part, Region, Rule, Stock, Units,
};

impl Job {
    /// Reads a job in the JSON format of `offcut solve`.
    ///
    /// # Errors
    ///
    /// If the text is not a valid job. The message names the place and the value.
    pub fn from_json(text: &str) -> Result<Self> {
        let job = job(&Node::root(text)?)?;
        job.validate()?;
        Ok(job)
    }
}

pub(super) fn job(node: &Node) -> Result<Job> {
    let mut job = Draft::of(node, None, &ShopSettings::default())?.job;
    job.state_implied_rules();
    Ok(job)
}

/// A job that flags may yet complete.
pub(crate) struct Draft {
    pub job: Job,
    /// The objective, if the file states one.
    pub objective: Option<Objective>,
    /// Whether the stock is the file's own, and not the shop's.
    pub has_stock: bool,
}

/// The fields that a job and a shop's settings both have.
pub(super) const SHARED_FIELDS: [&str; 9] = [
    "kerf",
    "trim",
    "trims",
    "rotation",
    "guillotine",
    "stages",
    "first_cut",
    "prefer",
    "stock",
];

impl Draft {
    pub fn new(job: Job) -> Self {
        Self {
            job,
            objective: None,
            has_stock: false,
        }
    }

    /// What the text leaves out is as in the shop's settings. `units` overrides its own.
    pub fn read(text: &str, units: Option<Units>, shop: &ShopSettings) -> Result<Self> {
        Self::of(&Node::root(text)?, units, shop)
    }

    /// Replaces the shop's stock, unless this is none.
    pub fn set_stock(&mut self, stock: Vec<Stock>) {
        if !stock.is_empty() {
            (self.job.stock, self.has_stock) = (stock, true);
        }
    }

    fn of(node: &Node, units: Option<Units>, shop: &ShopSettings) -> Result<Self> {
        let ([name, objective, own_units, parts, matches, _], shared) = node.fields_and(
            ["name", "objective", "units", "parts", "matches", "$schema"],
            SHARED_FIELDS,
        )?;
        let own_units = own_units.stated(Node::choice)?.unwrap_or_default();
        let mut draft = Self::new(shop.job(units.unwrap_or(own_units))?);
        draft.read_shared(shared)?;
        draft.objective = objective.optional(Node::choice)?;
        let job = &mut draft.job;
        job.name = name.optional(Node::text)?;
        job.objective = draft.objective.unwrap_or(Job::usual_objective(&job.stock));
        job.parts = parts.required(|node| node.list(MAX_COPIES as usize, part))?;
        job.matches =
            (matches.optional(|node| node.list(MAX_COPIES as usize, matched))?).unwrap_or_default();
        Ok(draft)
    }

    /// Overrides the job with those of the [`SHARED_FIELDS`] that are given.
    pub(super) fn read_shared(&mut self, fields: [Field; 9]) -> Result<()> {
        let [
            kerf,
            trim,
            trims,
            rotation,
            guillotine,
            stages,
            first_cut,
            prefer,
            stock,
        ] = fields;
        let job = &mut self.job;
        job.kerf = kerf.stated(offset)?.unwrap_or(job.kerf);
        if let Some(trim) = trim.stated(offset)? {
            job.set_trim(trim);
        }
        job.trims.extend(self::trims(trims)?);
        job.rotation = rotation.stated(Node::flag)?.unwrap_or(job.rotation);
        match guillotine.stated(Node::flag)? {
            Some(true) => job.guillotine = true,
            Some(false) => job.allow_free_cuts(),
            None => {}
        }
        job.stages = (stages.optional(|node| node.count(Rule::Stages))?).or(job.stages);
        job.first_cut = first_cut.optional(Node::choice)?.or(job.first_cut);
        job.prefer = prefer.optional(Node::choice)?.or(job.prefer);
        let stock = stock.optional(|node| node.list(MAX_STOCK, self::stock))?;
        self.set_stock(stock.unwrap_or_default());
        Ok(())
    }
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
        quantity: quantity.stated(copies)?.unwrap_or(1),
        min_quantity: min_quantity.optional(copies)?.unwrap_or(0),
        value: value.optional(|node| node.number(Rule::Price))?,
        rotation: rotation.optional(Node::flag)?,
        material: material.optional(Node::text)?,
        banding: by_edge(banding, |field| field.optional(band))?,
        oversize: oversize.stated(offset)?.unwrap_or_default(),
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
    by_edge(field, |field| field.stated(offset))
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
    node.length(Rule::Side)
}

fn offset(node: &Node) -> Result<Decimal> {
    node.length(Rule::Offset)
}
