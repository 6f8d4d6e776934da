//! The sheet, roll or bar that a row stands for.

use super::super::length::{Unit, Written};
use super::super::number::Mark;
use super::bar_row;
use super::defects::defects;
use super::materials::Materials;
use super::record::Record;
use super::role::Role;
use super::vocabulary::Term;
use crate::error::{Annotate, Code, Error, Result};
use crate::model::{Decimal, Edge, Region, Rule, Stock, Units};

/// Whether the row itself shows that it is a roll: it has no length, or it says so.
pub(super) fn is_roll(record: &Record) -> Result<bool> {
    if record.is_bar {
        return Ok(false);
    }
    let (x, y) = record.header.axes;
    let word = record
        .stated(Role::Roll)
        .map(|text| record.header.language.word(text));
    match word.map(|word| word.among(&[Term::Yes, Term::No])) {
        Some(None) => Err(record.unreadable(Role::Roll, Error::input("must be yes or no"))),
        Some(Some(Term::Yes)) => Ok(true),
        _ => Ok(y.is_none() || x == Role::Length && record.stated(x).is_none()),
    }
}

/// In a job of rolls every row is a roll. In any other, a piece of roll is turned, so that its
/// grain runs along x as a sheet's does.
pub(super) fn stock(
    record: &Record,
    units: Units,
    materials: &Materials,
    is_for_rolls: bool,
) -> Result<Stock> {
    if record.is_bar {
        return bar(record, units, materials);
    }
    let is_roll = is_for_rolls || is_roll(record)?;
    let (across, along) = match record.header.axes {
        (Role::Length, Some(width)) if is_roll => (width, Some(Role::Length)),
        axes => axes,
    };
    let is_endless = along == Some(Role::Length) && record.stated(Role::Length).is_none();
    if is_endless && !is_for_rolls {
        let fault = Error::new(Code::Missing, "needs a size");
        let hint = "only with `--objective strip` is a row without a length a roll";
        return Err(record.locate(Role::Length, fault.suggest("objective", hint)));
    }
    let cost = is_stated(record, Role::Cost).then(|| record.number(Role::Cost, Rule::Price));
    let trim = |edge| record.length(Role::Trim(edge), units, Rule::Offset);
    let trims = Edge::ALL.map(|edge| Ok(trim(Some(edge))?.map(|trim| (edge, trim))));
    let material = materials.of_stock(record, units)?;
    let mut stock = Stock {
        name: record.text(Role::Name).map(String::from),
        id: record.id().map(String::from),
        height: (along
            .filter(|_| !is_endless)
            .map(|role| record.side(role, units)))
        .transpose()?,
        quantity: quantity(record)?,
        material: material.name,
        thickness: material.thickness,
        defects: defects_of(record, units)
            .map_err(|fault| record.unreadable(Role::Defects, fault))?,
        trim: trim(None)?,
        trims: (trims.into_iter().filter_map(Result::transpose)).collect::<Result<_>>()?,
        ..Stock::roll(record.side(across, units)?)
    };
    stock.defects.extend(record.defect(units)?);
    if let Some(cost) = cost.transpose()?.flatten() {
        // The cost in a job is of this length.
        let wanted = if is_for_rolls { None } else { stock.height };
        stock.cost = Some(match priced_length(record, units) {
            Some(_) if !is_roll => {
                let fault = Error::new(
                    Code::Conflict,
                    "is a price by length, but this row is a sheet",
                );
                return Err(record.unreadable(Role::Cost, fault));
            }
            stated => rescaled(cost, stated.or(stock.height), wanted, units),
        });
    }
    if is_roll && !is_for_rolls {
        stock.turn();
    }
    Ok(stock)
}

fn bar(record: &Record, units: Units, materials: &Materials) -> Result<Stock> {
    let length = record.side(bar_row::length_role(record), units)?;
    let trim = |edge| record.length(Role::Trim(edge), units, Rule::Offset);
    let trims = [Edge::Left, Edge::Right].map(|edge| Ok(trim(Some(edge))?.map(|it| (edge, it))));
    let cost = is_stated(record, Role::Cost).then(|| record.number(Role::Cost, Rule::Price));
    let of_whole = |cost| {
        rescaled(
            cost,
            priced_length(record, units).or(Some(length)),
            Some(length),
            units,
        )
    };
    let is_sound = defects_of(record, units).is_ok_and(|defects| defects.is_empty());
    if let Some(role) = record
        .defect_cell()
        .or((!is_sound).then_some(Role::Defects))
    {
        let fault = Error::new(Code::Unsupported, "is on a bar, which can have no defects");
        return Err(record.locate(role, fault.advise("list each sound length as a bar")));
    }
    Ok(Stock {
        name: record.text(Role::Name).map(String::from),
        id: record.id().map(String::from),
        quantity: quantity(record)?,
        cost: cost.transpose()?.flatten().map(of_whole),
        material: materials.of_stock(record, units)?.name,
        trim: trim(None)?,
        trims: (trims.into_iter().filter_map(Result::transpose)).collect::<Result<_>>()?,
        ..Stock::bar(length)
    })
}

/// packingsolver writes -1 for its defaults.
fn is_stated(record: &Record, role: Role) -> bool {
    !matches!(record.text(role), Some("-1" | "unlimited" | "∞"))
}

pub(super) fn quantity(record: &Record) -> Result<Option<u32>> {
    let count =
        is_stated(record, Role::Quantity).then(|| record.count(Role::Quantity, Rule::Sheets));
    count.unwrap_or(Ok(None))
}

pub(super) fn defects_of(record: &Record, units: Units) -> Result<Vec<Region>> {
    let Some(text) = record
        .stated(Role::Defects)
        .filter(|text| !record.header.language.word(text).is(Term::No))
    else {
        return Ok(Vec::new());
    };
    let mark = if record.habits.mark == Mark::Comma {
        Mark::Comma
    } else {
        Mark::LikelyPoint
    };
    let unit = record.unit_of(record.header.axes.0);
    let region = |lengths: [Written; 4]| {
        let [width, height, x, y] = lengths.map(|written| written.or_in(unit).in_units(units));
        Ok(Region {
            x: Rule::Offset.apply(x)?,
            y: Rule::Offset.apply(y)?,
            width: Rule::Side.apply(width)?,
            height: Rule::Side.apply(height)?,
        })
    };
    defects(text, mark)?.into_iter().map(region).collect()
}

/// The length that the header of the prices names, as `Price per ft` does.
pub(super) fn priced_length(record: &Record, units: Units) -> Option<Decimal> {
    let unit = record.header.column(Role::Cost)?.unit;
    // In `Price in EUR`, `in` is no unit.
    let unit = unit.filter(|&unit| unit != Unit::one(Units::Inches))?;
    Some(unit.times(Decimal::ONE).in_units(units))
}

/// The cost of one length from that of another. `None` is a metre, or a yard in a job in inches.
pub(super) fn rescaled(
    cost: Decimal,
    from: Option<Decimal>,
    to: Option<Decimal>,
    units: Units,
) -> Decimal {
    let [from, to] = [from, to].map(|length| length.unwrap_or(units.priced_length()));
    if from == to {
        return cost;
    }
    let scaled = cost
        .saturating_mul(to)
        .checked_div(from)
        .unwrap_or(Decimal::MAX);
    scaled.round_dp(cost.scale().max(4)).normalize()
}
