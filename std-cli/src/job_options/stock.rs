//! Stock as flags name it.

use crate::error::{Annotate, Error, Result};
use crate::input::{flag_length, flag_size, setting_number};
use crate::model::{Decimal, Rule, Stock, Units};

pub(super) fn sheet(text: &str, units: Units) -> Result<Stock> {
    let [size, quantity, cost] = fields("sheet", text, "WxH, WxH:QUANTITY or WxH:QUANTITY:COST")?;
    let [width, height] = flag_size("--sheet", size, units, Rule::Side)?;
    counted("sheet", Stock::sheet(width, height), quantity, cost)
}

pub(super) fn bar(text: &str, units: Units) -> Result<Stock> {
    let forms = "LENGTH, LENGTH:QUANTITY or LENGTH:QUANTITY:COST";
    let [length, quantity, cost] = fields("bar", text, forms)?;
    let length = flag_length("--bar", length, units, Rule::Side)?;
    counted("bar", Stock::bar(length), quantity, cost)
}

fn counted(flag: &str, row: Stock, quantity: &str, cost: &str) -> Result<Stock> {
    let quantity = number(flag, "quantity", quantity, Rule::Sheets)?;
    Ok(Stock {
        quantity: quantity.and_then(|count| count.try_into().ok()),
        cost: number(flag, "cost", cost, Rule::Price)?,
        ..row
    })
}

pub(super) fn roll(text: &str, units: Units) -> Result<Stock> {
    let [size, cost] = fields("roll", text, "WIDTH, WIDTH:COST or WIDTHxLENGTH:COST")?;
    let side = |text| flag_length("--roll", text, units, Rule::Side);
    // Each size has its own unit, as a roll of 1600x18m is not 1600 m wide.
    let roll = match size.split_once(['x', 'X', '×', '*']) {
        Some((width, length)) => Stock::sheet(side(width)?, side(length)?),
        None => Stock::roll(side(size)?),
    };
    Ok(Stock {
        cost: number("roll", "cost", cost, Rule::Price)?,
        ..roll
    })
}

/// What stands between colons. Fields that are left out are empty.
fn fields<'a, const N: usize>(flag: &str, text: &'a str, forms: &str) -> Result<[&'a str; N]> {
    let mut rest = text.split(':');
    let fields = [(); N].map(|()| rest.next().unwrap_or_default());
    match rest.next() {
        None => Ok(fields),
        Some(_) => Err(Error::input(format_args!("must be {forms}"))
            .about(text)
            .in_setting(flag)),
    }
}

fn number(flag: &str, meaning: &str, text: &str, rule: Rule) -> Result<Option<Decimal>> {
    let read = || setting_number(text).and_then(|number| rule.apply(number));
    let named = |fault: Error| {
        fault
            .about(text)
            .edit(|it| it.text = format!("the {meaning} {}", it.text))
    };
    (!text.is_empty())
        .then(read)
        .transpose()
        .map_err(|fault| named(fault).in_setting(flag))
}
