//! Lists of parts and of stock, as spreadsheets and other programs export them.

mod grain;
mod header;
mod list;
mod materials;
mod record;
mod vocabulary;

use crate::error::{Error, Result};
use crate::limits::{MAX_COPIES, MAX_STOCK};
use crate::model::{Part, Rule, Stock, Units};
use crate::wording::counted;
use grain::Grain;
use list::List;
use materials::Materials;
use record::Record;
use vocabulary::Role;

/// How to read a list, where the file itself does not say.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(next_help_heading = "Cut lists"))]
#[non_exhaustive]
pub struct ListOptions {
    /// Say what a column holds, by its header or its number, as in quantity=Stk or length=3
    #[cfg_attr(feature = "cli", arg(long, value_name = "FIELD=HEADER"))]
    pub column: Vec<String>,
    /// The decimal mark, which decides what 1,200 and 1.200 mean
    #[cfg_attr(feature = "cli", arg(long, value_name = "MARK", value_parser = ["point", "comma"]))]
    pub decimal: Option<String>,
    /// The code page of a file that is not Unicode, such as windows-1250
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub encoding: Option<String>,
    /// The worksheet of parts [default: the first with a header]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub worksheet: Option<String>,
    /// The worksheet of stock, in the file of --stock
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub stock_worksheet: Option<String>,
}

/// The parts, and any stock, read from CSV, TSV or XLSX lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CutList {
    /// In the order of their rows.
    pub parts: Vec<Part>,
    /// What [`Self::read_stock`] has added.
    pub stock: Vec<Stock>,
    /// How the list was understood.
    pub notes: Vec<String>,
    /// Rows that were skipped, and readings that may be wrong.
    pub warnings: Vec<String>,
    units: Option<Units>,
    materials: Materials,
}

impl CutList {
    /// Reads a list of parts. Its sizes come out in `units`, or else in millimetres.
    ///
    /// # Errors
    ///
    /// If anything in it is wrong or ambiguous. The message names the line, column and value.
    pub fn read(bytes: &[u8], units: Option<Units>, options: &ListOptions) -> Result<Self> {
        let mut list = List::open(bytes, options, false)?;
        let (mut materials, mut grains, mut copies) = (Materials::default(), Vec::new(), 0);
        let parts = list.read(units, |record| {
            let grain = Grain::of(record)?;
            let part = part(record, grain, units.unwrap_or_default(), &mut materials)?;
            copies += part.quantity;
            if copies > MAX_COPIES {
                return Err(record.fault(
                    Role::Quantity,
                    format_args!("takes the list past the limit of {MAX_COPIES} copies"),
                ));
            }
            grains.push(grain);
            Ok((part.quantity > 0).then_some(part))
        })?;
        if parts.is_empty() {
            let skipped = list
                .warnings
                .last()
                .map_or(String::new(), |warning| format!("; {warning}"));
            return Err(Error::input(format_args!("the list has no parts{skipped}")));
        }
        if list.header.column(Role::Quantity).is_none() {
            list.warnings.push("there is no column of quantities, so each row is one copy; --column quantity=HEADER names one".into());
        }
        if grains.contains(&Grain::Uncertain) {
            list.warnings.push("a grain of `h` or `v` keeps the part as given, with its length along the sheet's; check that this is what the list means".into());
        }
        if grains.contains(&Grain::Across) {
            list.notes.push("a part whose grain runs along its width has its sizes exchanged, so that the grain runs along x".into());
        }
        if materials.count() > 1 {
            list.notes.push(format!(
                "{} of material and thickness are kept apart",
                counted(materials.count(), "kind", "kinds")
            ));
        }
        Ok(Self {
            parts,
            stock: Vec::new(),
            notes: list.notes,
            warnings: list.warnings,
            units,
            materials,
        })
    }

    /// For the parts of a job that came from elsewhere, so that stock can be read for them.
    pub(crate) fn of_parts(parts: Vec<Part>, units: Units) -> Self {
        let materials = Materials::named(parts.iter().filter_map(|part| part.material.as_deref()));
        let (stock, notes, warnings) = Default::default();
        Self {
            parts,
            stock,
            notes,
            warnings,
            units: Some(units),
            materials,
        }
    }

    /// Adds a list of stock, with its materials matched to those of the parts.
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    pub fn read_stock(&mut self, bytes: &[u8], options: &ListOptions) -> Result<()> {
        let mut list = List::open(bytes, options, true)?;
        let mut rows = self.stock.len();
        let stock = list.read(self.units, |record| {
            rows += 1;
            if rows > MAX_STOCK {
                return Err(Error::input(format_args!(
                    "line {}: past the limit of {MAX_STOCK} rows of stock",
                    record.row.line
                )));
            }
            let stock = stock(record, self.units.unwrap_or_default(), &self.materials)?;
            Ok((stock.quantity != Some(0)).then_some(stock))
        })?;
        self.stock.extend(stock);
        self.notes.append(&mut list.notes);
        self.warnings.append(&mut list.warnings);
        Ok(())
    }
}

fn part(record: &Record, grain: Grain, units: Units, materials: &mut Materials) -> Result<Part> {
    let (x, y) = record.header.axes;
    let (x, y) = (record.side(x, units)?, record.side(y.unwrap_or(x), units)?);
    let quantity = match record.count(Role::Quantity, Rule::Copies)? {
        None if record.header.column(Role::Quantity).is_some() => {
            return Err(record.fault(Role::Quantity, "needs a quantity"));
        }
        quantity => quantity.unwrap_or(1),
    };
    let min_quantity = record.count(Role::Minimum, Rule::Copies)?.unwrap_or(0);
    if min_quantity > quantity {
        return Err(record.fault(
            Role::Minimum,
            format_args!("is more than the quantity, {quantity}"),
        ));
    }
    let (width, height) = if grain == Grain::Across {
        (y, x)
    } else {
        (x, y)
    };
    Ok(Part {
        name: record.text(Role::Name).map(String::from),
        width,
        height,
        quantity,
        min_quantity,
        value: record.number(Role::Value, Rule::Price)?,
        rotation: grain.rotation(),
        material: materials.of_part(record, units)?,
        ..Part::new(width, height, quantity)
    })
}

fn stock(record: &Record, units: Units, materials: &Materials) -> Result<Stock> {
    let (x, y) = record.header.axes;
    // packingsolver writes -1 for its defaults.
    let is_stated = |role| !matches!(record.text(role), Some("-1" | "unlimited" | "∞"));
    let quantity = is_stated(Role::Quantity).then(|| record.count(Role::Quantity, Rule::Sheets));
    let cost = is_stated(Role::Cost).then(|| record.number(Role::Cost, Rule::Price));
    Ok(Stock {
        name: record.text(Role::Name).map(String::from),
        width: record.side(x, units)?,
        height: y.map(|y| record.side(y, units)).transpose()?,
        quantity: quantity.transpose()?.flatten(),
        cost: cost.transpose()?.flatten(),
        material: materials.of_stock(record, units)?,
        ..Stock::roll(0)
    })
}
