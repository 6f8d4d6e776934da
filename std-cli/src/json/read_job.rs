//! Reads a job.

use super::node::{Field, Node, by_edge};
use super::source::Fields;
use crate::error::{Annotate, Result};
use crate::limits::{MAX_COPIES, MAX_DEFECTS, MAX_STOCK};
use crate::model::{
    Band, Decimal, Done, DoneSheet, Job, Match, Objective, Part, Prices, Region, Rule, Stock, Units,
};
use crate::settings::RuleSettings;

impl Job {
    /// Reads a job in the JSON format of `offcut solve`.
    ///
    /// # Errors
    ///
    /// If the text is not a valid job. The error names the place and the value.
    pub fn from_json(text: &str) -> Result<Self> {
        let job = JobFile::read(text, None)?.into_job();
        job.validate()?;
        Ok(job)
    }
}

/// What a job's file states. Settings and flags may add the rest.
pub(crate) struct JobFile {
    pub name: Option<String>,
    pub objective: Option<Objective>,
    pub units: Units,
    pub rules: RuleSettings,
    pub stock: Vec<Stock>,
    pub parts: Vec<Part>,
    pub matches: Vec<Match>,
    pub prices: Prices,
    pub done: Done,
}

impl JobFile {
    /// Its lengths come out in `units`, which are also those of a file that states none.
    pub fn read(text: &str, units: Option<Units>) -> Result<Self> {
        Self::read_root(&Node::root(text)?, units)
    }

    pub(super) fn read_root(root: &Node, units: Option<Units>) -> Result<Self> {
        let mut file = Self::of(root, units)?;
        file.rules
            .check(&file.parts)
            .map_err(|fault| root.locate(fault))?;
        let (own, wanted) = (file.units, units.unwrap_or(file.units));
        let is_of_rolls =
            file.objective.unwrap_or(Job::usual_objective(&file.stock)) == Objective::Strip;
        file.parts
            .iter_mut()
            .for_each(|part| part.convert(own, wanted));
        file.stock
            .iter_mut()
            .for_each(|row| row.convert(own, wanted, is_of_rolls));
        file.prices.convert(own, wanted);
        file.done.convert(own, wanted, is_of_rolls);
        file.units = wanted;
        Ok(file)
    }

    /// A job that offcut stored. A release wrote `"guillotine": false` beside the stages that imply it.
    pub fn read_stored(text: &str) -> Result<Job> {
        Self::of(&Node::root(text)?, None).map(Self::into_job)
    }

    pub(super) fn of(node: &Node, units: Option<Units>) -> Result<Self> {
        let own_units = node.field("units")?.stated(Node::choice)?;
        let node = node.in_units(own_units.or(units).unwrap_or_default());
        let ([name, objective, parts, matches, stock, prices, done, ..], rules) = node.fields_and(
            [
                "name",
                "objective",
                "parts",
                "matches",
                "stock",
                "prices",
                "done",
                "units",
                "$schema",
                "entered",
            ],
            RuleSettings::NAMES,
        )?;
        let matches = matches.optional(|node| node.list(MAX_COPIES as usize, matched));
        let parts = parts.required(|node| node.list(MAX_COPIES as usize, part));
        let part_count = parts.as_ref().map_or(0, Vec::len);
        Ok(Self {
            name: name.optional(Node::text)?,
            objective: objective.optional(Node::choice)?,
            units: node.units,
            rules: RuleSettings::read(&Fields(rules))?,
            stock: stock_rows(stock)?,
            parts: parts?,
            matches: matches?.unwrap_or_default(),
            prices: prices.optional(self::prices)?.unwrap_or_default(),
            done: (done.optional(|node| self::done(node, part_count))?).unwrap_or_default(),
        })
    }

    /// With the defaults for all that it leaves out.
    pub fn into_job(self) -> Job {
        let mut job = Job::new(self.stock, self.parts);
        (job.name, job.units, job.matches) = (self.name, self.units, self.matches);
        (job.prices, job.done) = (self.prices, self.done);
        job.objective = self.objective.unwrap_or(job.objective);
        self.rules.apply(&mut job);
        job
    }
}

pub(super) fn stock_rows(field: Field) -> Result<Vec<Stock>> {
    (field.optional(|node| node.list(MAX_STOCK, stock))).map(Option::unwrap_or_default)
}

fn part(node: &Node) -> Result<Part> {
    let [
        name,
        id,
        group,
        note,
        sequence,
        length,
        width,
        height,
        quantity,
        min_quantity,
        value,
        rotation,
        material,
        thickness,
        banding,
        oversize,
    ] = node.fields([
        "name",
        "id",
        "group",
        "note",
        "sequence",
        "length",
        "width",
        "height",
        "quantity",
        "min_quantity",
        "value",
        "rotation",
        "material",
        "thickness",
        "banding",
        "oversize",
    ])?;
    let copies = |node: &Node| node.count(Rule::Copies);
    let bar = bar_length(node, length)?;
    let [width, height] = match bar {
        Some(length) => [length, Decimal::ZERO],
        None => [width.required(side)?, height.required(side)?],
    };
    Ok(Part {
        is_bar: bar.is_some(),
        name: name.optional(Node::text)?,
        id: id.optional(Node::text)?,
        group: group.optional(Node::text)?,
        note: note.optional(Node::text)?,
        sequence: sequence.optional(Node::text)?,
        width,
        height,
        quantity: quantity.stated(copies)?.unwrap_or(1),
        min_quantity: min_quantity.optional(copies)?.unwrap_or(0),
        value: value.optional(|node| node.number(Rule::Price))?,
        rotation: rotation.optional(Node::flag)?,
        material: material.optional(Node::text)?,
        thickness: thickness.optional(side)?,
        banding: by_edge(banding, |field| field.optional(band))?,
        oversize: oversize.stated(offset)?.unwrap_or_default(),
    })
}

pub(super) fn prices(node: &Node) -> Result<Prices> {
    let [currency, cut, cut_length, bands] =
        node.fields(["currency", "cut", "cut_length", "bands"])?;
    let rate = |node: &Node| node.number(Rule::Rate);
    let bands = bands.optional(|node| node.entries(rate))?;
    Ok(Prices {
        currency: currency.optional(Node::text)?,
        cut: cut.stated(rate)?,
        cut_length: cut_length.stated(rate)?,
        bands: bands.into_iter().flatten().collect(),
    })
}

fn done(node: &Node, part_count: usize) -> Result<Done> {
    let [sheets, parts] = node.fields(["sheets", "parts"])?;
    let mut last = 0;
    let sheet = |node: &Node| {
        let [number, id, rack, taken, remnants] =
            node.fields(["number", "id", "rack", "stock", "remnants"])?;
        last = number.required(|node| match node.count(Rule::Copies)? {
            number if number > last => Ok(number),
            _ => Err(node.wrong(format_args!("must be more than {last}"))),
        })?;
        Ok(DoneSheet {
            number: last as usize,
            id: id.required(Node::text)?,
            stock: Stock {
                rack: rack.optional(Node::text)?,
                ..taken.required(stock)?
            },
            remnants: stock_rows(remnants)?,
        })
    };
    let copies = |node: &Node| {
        let [part, quantity] = node.fields(["part", "quantity"])?;
        Ok((
            part.required(|node| node.index(part_count, "parts"))?,
            quantity.required(|node| node.count(Rule::Copies))?,
        ))
    };
    Ok(Done {
        sheets: sheets.required(|node| node.list(MAX_COPIES as usize, sheet))?,
        copies: (parts.required(|node| node.list(MAX_COPIES as usize, copies))?)
            .into_iter()
            .collect(),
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

fn stock(node: &Node) -> Result<Stock> {
    let [
        name,
        id,
        length,
        width,
        height,
        quantity,
        cost,
        material,
        thickness,
        defects,
        trim,
        trims,
    ] = node.fields([
        "name",
        "id",
        "length",
        "width",
        "height",
        "quantity",
        "cost",
        "material",
        "thickness",
        "defects",
        "trim",
        "trims",
    ])?;
    let defects = defects.optional(|node| node.list(MAX_DEFECTS, region))?;
    let bar = bar_length(node, length)?;
    let (width, height) = match bar {
        Some(length) => (length, Some(Decimal::ZERO)),
        None => (width.required(side)?, height.optional(side)?),
    };
    Ok(Stock {
        is_bar: bar.is_some(),
        name: name.optional(Node::text)?,
        id: id.optional(Node::text)?,
        rack: None,
        width,
        height,
        quantity: quantity.optional(|node| node.count(Rule::Sheets))?,
        cost: cost.optional(|node| node.number(Rule::Price))?,
        material: material.optional(Node::text)?,
        thickness: thickness.optional(side)?,
        defects: defects.unwrap_or_default(),
        trim: trim.optional(offset)?,
        trims: by_edge(trims, |field| field.stated(offset))?,
    })
}

/// The length of a row that is a bar's. Beside a width it may be meant as a sheet's other side.
pub(super) fn bar_length(row: &Node, length: Field) -> Result<Option<Decimal>> {
    length.optional(|node| {
        for other in ["width", "height"] {
            if row.field(other)?.optional(|_| Ok(()))?.is_some() {
                let fault = node.wrong(format_args!("is for bars, which have no `{other}`"));
                return Err(fault.advise(
                    "give a rectangle `width` and `height`; a bar's section goes in its `material`",
                ));
            }
        }
        side(node)
    })
}

pub(super) fn region(node: &Node) -> Result<Region> {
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

pub(super) fn offset(node: &Node) -> Result<Decimal> {
    node.length(Rule::Offset)
}
