//! A look at the stock before the parts are read, as its cells may explain a column of theirs.

use std::collections::HashSet;

use super::super::table::Table;
use super::inference::{is_untelling, suggests_material};
use super::likeness::{MOST_COLUMNS, SAMPLE_ROWS};
use super::list::List;
use super::open::open_tables;
use super::role::Role;
use super::shared_names::{SharedNames, material_name};
use super::{CutList, ListOptions};

impl CutList {
    /// Any fault is reported when the stock is read.
    pub(crate) fn expect_stock(&mut self, bytes: &[u8], options: &ListOptions) {
        if let Ok(opened) = open_tables(bytes, options, true) {
            self.stock_names.add(&opened.table, options);
        }
    }

    pub(crate) fn expect_stock_table(&mut self, table: &Table, options: &ListOptions) {
        self.stock_names.add(table, options);
    }
}

impl SharedNames {
    fn add(&mut self, stock: &Table, options: &ListOptions) {
        let Ok(list) = List::new(stock, options, true, &Self::default()) else {
            return;
        };
        let Some(header) = list.headers().next() else {
            return;
        };
        let names = |index: usize| -> HashSet<_> {
            let rows = list.records().take(SAMPLE_ROWS);
            (rows.filter_map(|record| material_name(record.row.cell(index)?.text))).collect()
        };
        if let Some(column) = header.column(Role::Material) {
            self.materials.extend(names(column.index));
        }
        for titled in header.unread.iter().take(MOST_COLUMNS) {
            if suggests_material(titled, header.language) || is_untelling(titled) {
                let own = names(titled.index);
                let divides = own.len() > 1;
                self.others.extend(own.into_iter().filter(|_| divides));
            }
        }
    }
}
