//! The rack's table as a list in CSV, which is what the library books sheets on.

use super::reading::Entered;
use super::table::{Kind, Row, Table};
use crate::error::{Error, Result};
use crate::input::{ListOptions, open_tables};

impl Entered {
    /// The rack as a list of stock. A column of units is added, as the file has no other way to say them.
    pub fn rack_file(self) -> Result<Vec<u8>> {
        let units = self.settings.units()?.unwrap_or_default();
        let mut rack = self
            .rack
            .without_origin(Kind::Rack)?
            .with_header(Kind::Rack)?;
        rack.rows.retain(|row| !row.is_blank());
        // The file cannot hold what was chosen from a column's menu, but its title can.
        let fields = rack.fields(Kind::Rack)?;
        let by_title = Table {
            choices: Default::default(),
            ..rack.clone()
        }
        .fields(Kind::Rack)?;
        for (&column, &field) in fields.iter().filter(|it| by_title.get(it.0) != Some(it.1)) {
            rack.set_title(column, field.into());
        }
        for &column in by_title.keys().filter(|it| !fields.contains_key(it)) {
            rack.set_title(column, format!("#{}", column + 1));
        }
        let known = fields.iter().find(|it| *it.1 == "units").map(|it| *it.0);
        let column = known.unwrap_or_else(|| rack.add_column("units", None));
        for row in rack
            .rows
            .iter_mut()
            .filter(|row| row.cell(column).is_empty())
        {
            row.set(column, units.symbol().into(), false);
        }
        // A spreadsheet would take such a text for a formula.
        let cells = rack
            .head
            .iter_mut()
            .chain(&mut rack.rows)
            .flat_map(|row| &mut row.cells);
        cells
            .filter(|text| text.starts_with(['=', '+', '-', '@']))
            .for_each(|text| text.insert(0, '\''));
        rack.to_csv(&self.settings.list_options())
    }
}

impl Table {
    /// Cells that are numbers get the decimal mark of those that are text.
    pub fn to_csv(&self, options: &ListOptions) -> Result<Vec<u8>> {
        let is_decimal_comma = |text: &String| {
            let halves = text.split_once(',').map(<[&str; 2]>::from);
            halves.is_some_and(|it| {
                it.iter().all(|half| half.parse::<u32>().is_ok()) && it[1].len() != 3
            })
        };
        let has_commas = match &options.decimal {
            Some(mark) => mark == "comma",
            None => self
                .rows
                .iter()
                .flat_map(|row| &row.cells)
                .any(is_decimal_comma),
        };
        let separator = self.separator.filter(|it| b";\t".contains(it));
        let mut writer = csv::WriterBuilder::new()
            .delimiter(separator.unwrap_or(b','))
            .from_writer(Vec::from("\u{feff}"));
        let width = self.width();
        for row in self.head.iter().chain(&self.rows) {
            let cell = |column| match row.cell(column).split_once('.') {
                Some((whole, decimals)) if row.numbers.contains(&column) => {
                    // A fourth decimal keeps 1.125 from being read as thousands.
                    let zero = if decimals.len() == 3 { "0" } else { "" };
                    format!(
                        "{whole}{}{decimals}{zero}",
                        if has_commas { ',' } else { '.' }
                    )
                }
                _ => row.cell(column).into(),
            };
            writer
                .write_record((0..width).map(cell))
                .map_err(Error::other)?;
        }
        writer.into_inner().map_err(Error::other)
    }

    /// Takes the cells and rows in which `after` differs from `before`, which is this table in CSV.
    /// New rows may stand anywhere, since the rest of a pile's last sheet goes on top.
    pub fn take_changes(
        &mut self,
        before: &[u8],
        after: &[u8],
        options: &ListOptions,
    ) -> Result<()> {
        let rows = |bytes| -> Result<Vec<Row>> {
            Ok(open_tables(bytes, options, true)?
                .table
                .rows()
                .map(Row::of)
                .collect())
        };
        let (before, mut after) = (rows(before)?, rows(after)?.into_iter());
        let mut before = before.iter();
        let head = self.head.iter_mut().filter(|row| !row.is_blank());
        for (row, (before, after)) in head.zip(before.by_ref().zip(after.by_ref())) {
            for column in changed_columns(before, &after) {
                row.set(column, after.cell(column).into(), false);
            }
        }
        let own = std::mem::take(&mut self.rows).into_iter();
        let mut old = own.filter(|row| !row.is_blank()).zip(before).peekable();
        for after in after {
            // Booking changes only the quantity of a row that was there.
            let same = old.next_if(|(_, before)| changed_columns(before, &after).len() <= 1);
            self.rows.push(match same {
                Some((mut row, before)) => {
                    for column in changed_columns(before, &after) {
                        row.set(column, after.cell(column).into(), false);
                    }
                    row
                }
                None => after,
            });
        }
        Ok(())
    }
}

fn changed_columns(before: &Row, after: &Row) -> Vec<usize> {
    let columns = 0..before.cells.len().max(after.cells.len());
    Vec::from_iter(columns.filter(|&column| before.cell(column) != after.cell(column)))
}
