//! What makes a job valid. Readers apply the same rules to each value, to name its place.

use std::collections::BTreeMap;

use super::{Decimal, Edge, Job, Named, Objective, Part, Prices, Stock};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Error, Result};
use crate::limits::{MAX_COPIES, MAX_DEFECTS, MAX_LENGTH, MAX_PRICE, MAX_RATE, MAX_STOCK};

/// The range that a number must be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The side of a part, a sheet or a defect.
    Side,
    /// A kerf, a trim or a position.
    Offset,
    /// A cost or a value.
    Price,
    /// The price of one cut, or of a length of cuts or banding.
    Rate,
    /// Copies of a part.
    Copies,
    /// Sheets at hand.
    Sheets,
    Stages,
}

impl Rule {
    /// Returns the number, or an error that says what it must be.
    pub fn apply(self, number: Decimal) -> Result<Decimal> {
        let (least, most, is_whole) = match self {
            Self::Side | Self::Offset => (0, MAX_LENGTH, false),
            Self::Price => (0, MAX_PRICE, false),
            Self::Rate => (0, MAX_RATE, false),
            Self::Copies => (0, MAX_COPIES.into(), true),
            Self::Sheets => (0, u32::MAX.into(), true),
            Self::Stages => (2, u32::MAX.into(), true),
        };
        if self == Self::Side && number <= Decimal::ZERO {
            Err(Error::input("must be more than 0"))
        } else if number < Decimal::from(least) {
            Err(Error::input(format_args!("must be {least} or more")))
        } else if number > Decimal::from(most) {
            Err(Error::past_limit("is", most))
        } else if is_whole && !number.is_integer() {
            Err(Error::input("must be a whole number"))
        } else {
            Ok(number)
        }
    }

    /// As [`Self::apply`], for the rules of whole numbers.
    pub fn count(self, number: Decimal) -> Result<u32> {
        u32::try_from(self.apply(number)?).map_err(Error::input)
    }

    pub(super) fn require(self, field: &str, number: impl Into<Option<Decimal>>) -> Result<()> {
        let Some(number) = number.into() else {
            return Ok(());
        };
        let named = |fault: Error| fault.about_literal(number).in_field(field);
        self.apply(number).map(drop).map_err(named)
    }
}

impl Job {
    /// Checks every field against its range and the job against the [`limits`](crate::limits).
    pub(crate) fn validate(&self) -> Result<()> {
        Rule::Offset.require("kerf", self.kerf)?;
        Rule::Offset.require("trim", self.trim)?;
        validate_trims(&self.trims)?;
        Rule::Offset.require("defect_margin", self.defect_margin)?;
        Rule::Stages.require("stages", self.stages.map(Decimal::from))?;
        validate_prices(&self.prices).map_err(|fault| fault.in_field("prices"))?;
        if self.parts.is_empty() {
            return Err(Error::new(Code::Missing, "the job has no parts"));
        }
        if self.stock.is_empty() {
            return Err(Error::new(Code::Missing, "the job has no stock"));
        }
        let defects = self.stock.iter().map(|stock| stock.defects.len()).sum();
        for (count, limit, what) in [
            (self.copies(), MAX_COPIES as usize, "copies of parts are"),
            (self.parts.len(), MAX_COPIES as usize, "rows of parts are"),
            (self.stock.len(), MAX_STOCK, "rows of stock are"),
            (defects, MAX_DEFECTS, "defects are"),
        ] {
            if count > limit {
                return Err(Error::past_limit(what, limit).about_literal(count));
            }
        }
        for (index, part) in self.parts.iter().enumerate() {
            validate_part(part).map_err(|fault| fault.in_row(JobRow::Part(index)))?;
        }
        for (index, stock) in self.stock.iter().enumerate() {
            validate_stock(stock, self.objective)
                .map_err(|fault| fault.in_row(JobRow::Stock(index)))?;
        }
        self.check_bars()?;
        self.check_trims()?;
        self.check_matches()?;
        self.check_cut_rules()
    }
}

fn validate_trims(trims: &BTreeMap<Edge, Decimal>) -> Result<()> {
    let require = |(edge, &trim): (&Edge, _)| Rule::Offset.require(edge.name(), trim);
    (trims.iter().try_for_each(require)).map_err(|fault| fault.in_field("trims"))
}

fn validate_prices(prices: &Prices) -> Result<()> {
    Rule::Rate.require("cut", prices.cut)?;
    Rule::Rate.require("cut_length", prices.cut_length)?;
    let require = |(band, &price): (&String, _)| Rule::Rate.require(band, price);
    (prices.bands.iter().try_for_each(require)).map_err(|fault| fault.in_field("bands"))
}

fn validate_size(is_bar: bool, width: Decimal, height: Option<Decimal>) -> Result<()> {
    match is_bar {
        true => Rule::Side.require("length", width),
        false => (Rule::Side.require("width", width)).and(Rule::Side.require("height", height)),
    }
}

fn validate_part(part: &Part) -> Result<()> {
    validate_size(part.is_bar, part.width, Some(part.height))?;
    Rule::Side.require("thickness", part.thickness)?;
    Rule::Price.require("value", part.value)?;
    if part.min_quantity > part.quantity {
        let fault = format!("is more than the quantity, {}", part.quantity);
        let fault = Error::new(Code::Conflict, fault).about_literal(part.min_quantity);
        return Err(fault.in_field("min_quantity"));
    }
    Rule::Offset.require("oversize", part.oversize)?;
    for (edge, band) in &part.banding {
        Rule::Offset
            .require("thickness", band.thickness)
            .map_err(|fault| fault.in_field(edge.name()).in_field("banding"))?;
    }
    part.check_edges()
}

fn validate_stock(stock: &Stock, objective: Objective) -> Result<()> {
    validate_size(stock.is_bar, stock.width, stock.height)?;
    Rule::Side.require("thickness", stock.thickness)?;
    Rule::Price.require("cost", stock.cost)?;
    Rule::Offset.require("trim", stock.trim)?;
    validate_trims(&stock.trims)?;
    if stock.height.is_none() && objective != Objective::Strip {
        let fault = "missing, and only the `strip` objective cuts from a roll";
        return Err(Error::new(Code::Missing, fault).in_field("height"));
    }
    for (index, defect) in stock.defects.iter().enumerate() {
        (Rule::Offset.require("x", defect.x))
            .and(Rule::Offset.require("y", defect.y))
            .and(Rule::Side.require("width", defect.width))
            .and(Rule::Side.require("height", defect.height))
            .map_err(|fault| fault.in_field(format_args!("defects[{index}]")))?;
    }
    Ok(())
}
