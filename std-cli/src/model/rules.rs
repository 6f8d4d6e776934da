//! What makes a job valid. Readers apply the same rules to each value, to name its place.

use std::collections::BTreeMap;

use super::{Decimal, Edge, Job, Named, Objective, Part, Stock};
use crate::error::{Error, Result};
use crate::limits::{MAX_COPIES, MAX_DEFECTS, MAX_LENGTH, MAX_PRICE, MAX_STOCK};

/// The range that a number must be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The side of a part, a sheet or a defect.
    Side,
    /// A kerf, a trim or a position.
    Offset,
    /// A cost or a value.
    Price,
    /// Copies of a part.
    Copies,
    /// Sheets at hand.
    Sheets,
    Stages,
}

impl Rule {
    /// Returns the number, or what it must be.
    pub fn apply(self, number: Decimal) -> Result<Decimal, String> {
        let (least, most, is_whole) = match self {
            Self::Side | Self::Offset => (0, MAX_LENGTH, false),
            Self::Price => (0, MAX_PRICE, false),
            Self::Copies => (0, MAX_COPIES.into(), true),
            Self::Sheets => (0, u32::MAX.into(), true),
            Self::Stages => (2, u32::MAX.into(), true),
        };
        if self == Self::Side && number <= Decimal::ZERO {
            Err("must be more than 0".into())
        } else if number < Decimal::from(least) {
            Err(format!("must be {least} or more"))
        } else if number > Decimal::from(most) {
            Err(format!("is past the limit of {most}"))
        } else if is_whole && !number.is_integer() {
            Err("must be a whole number".into())
        } else {
            Ok(number)
        }
    }

    /// As [`Self::apply`], for the rules of whole numbers.
    pub fn count(self, number: Decimal) -> Result<u32, String> {
        u32::try_from(self.apply(number)?).map_err(|error| error.to_string())
    }

    fn require(self, field: &str, number: impl Into<Option<Decimal>>) -> Result<(), String> {
        let Some(number) = number.into() else {
            return Ok(());
        };
        let named = |fault| format!("{field}: {number} {fault}");
        self.apply(number).map(drop).map_err(named)
    }
}

impl Job {
    /// Checks every field against its range and the job against the [`limits`](crate::limits).
    pub(crate) fn validate(&self) -> Result<()> {
        self.first_fault().map_err(Error::input)
    }

    fn first_fault(&self) -> Result<(), String> {
        Rule::Offset.require("kerf", self.kerf)?;
        Rule::Offset.require("trim", self.trim)?;
        trims_fault(&self.trims)?;
        Rule::Stages.require("stages", self.stages.map(Decimal::from))?;
        if self.parts.is_empty() {
            return Err("the job has no parts".into());
        }
        if self.stock.is_empty() {
            return Err("the job has no stock".into());
        }
        let defects = self.stock.iter().map(|stock| stock.defects.len()).sum();
        for (count, limit, what) in [
            (self.copies(), MAX_COPIES as usize, "copies of parts"),
            (self.parts.len(), MAX_COPIES as usize, "rows of parts"),
            (self.stock.len(), MAX_STOCK, "rows of stock"),
            (defects, MAX_DEFECTS, "defects"),
        ] {
            if count > limit {
                return Err(format!("{count} {what} are past the limit of {limit}"));
            }
        }
        for (index, part) in self.parts.iter().enumerate() {
            part_fault(part).map_err(|fault| format!("parts[{index}].{fault}"))?;
        }
        for (index, stock) in self.stock.iter().enumerate() {
            stock_fault(stock, self.objective)
                .map_err(|fault| format!("stock[{index}].{fault}"))?;
        }
        self.check_trims()?;
        self.check_matches()
    }
}

fn trims_fault(trims: &BTreeMap<Edge, Decimal>) -> Result<(), String> {
    let require = |(edge, &trim): (&Edge, _)| Rule::Offset.require(edge.name(), trim);
    (trims.iter().try_for_each(require)).map_err(|fault| format!("trims.{fault}"))
}

fn part_fault(part: &Part) -> Result<(), String> {
    Rule::Side.require("width", part.width)?;
    Rule::Side.require("height", part.height)?;
    Rule::Price.require("value", part.value)?;
    let (least, most) = (part.min_quantity, part.quantity);
    if least > most {
        return Err(format!(
            "min_quantity: {least} is more than the quantity, {most}"
        ));
    }
    Rule::Offset.require("oversize", part.oversize)?;
    for (edge, band) in &part.banding {
        Rule::Offset
            .require("thickness", band.thickness)
            .map_err(|fault| format!("banding.{}.{fault}", edge.name()))?;
    }
    part.check_edges()
}

fn stock_fault(stock: &Stock, objective: Objective) -> Result<(), String> {
    Rule::Side.require("width", stock.width)?;
    Rule::Side.require("height", stock.height)?;
    Rule::Price.require("cost", stock.cost)?;
    Rule::Offset.require("trim", stock.trim)?;
    trims_fault(&stock.trims)?;
    if stock.height.is_none() && objective != Objective::Strip {
        return Err("height: missing, and only the `strip` objective cuts from a roll".into());
    }
    for (index, defect) in stock.defects.iter().enumerate() {
        (Rule::Offset.require("x", defect.x))
            .and(Rule::Offset.require("y", defect.y))
            .and(Rule::Side.require("width", defect.width))
            .and(Rule::Side.require("height", defect.height))
            .map_err(|fault| format!("defects[{index}].{fault}"))?;
    }
    Ok(())
}
