//! A look at the stock before the parts are read, as it may explain a column of theirs or show
//! which of them are cut from bars.

use std::collections::HashSet;

use super::super::table::Table;
use super::header_row::Titled;
use super::inference::{is_untelling, suggests_material};
use super::likeness::{MOST_COLUMNS, SAMPLE_ROWS};
use super::list::List;
use super::open::open_tables;
use super::record::Record;
use super::role::Role;
use super::shared_names::{SharedNames, material_name};
use super::{CutList, ListOptions, bar_row, stock_row};
use crate::limits::MAX_STOCK;
use crate::model::Units;

impl CutList {
    /// Any fault is reported when the stock is read.
    pub(crate) fn expect_stock(&mut self, bytes: &[u8], options: &ListOptions) {
        if let Ok(opened) = open_tables(bytes, options, true) {
            self.stock_names.add(&opened.table, options);
        }
    }

    pub(crate) fn expect_row(&mut self, material: Option<&str>, is_bar: bool) {
        self.stock_names.add_stock(material, is_bar);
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
        for mut record in list.records().filter(Record::has_figures).take(MAX_STOCK) {
            record.is_bar = bar_row::is_bar(&record, list.wishes(), Units::default());
            let is_at_hand = matches!(record.reason_to_skip(), Ok(None))
                && stock_row::quantity(&record).is_ok_and(|count| count != Some(0));
            let material = match record.is_bar {
                true => bar_row::material(&record, Units::default()).ok().flatten(),
                false => record.material(),
            };
            if is_at_hand {
                self.add_stock(material.as_deref(), record.is_bar);
            }
        }
        let names = |index: usize| -> HashSet<_> {
            let rows = list.records().take(SAMPLE_ROWS);
            (rows.filter_map(|record| material_name(record.row.cell(index)?.text))).collect()
        };
        let may_hold_materials =
            |titled: &&Titled| suggests_material(titled, header.language) || is_untelling(titled);
        let unread = header
            .unread
            .iter()
            .take(MOST_COLUMNS)
            .filter(may_hold_materials);
        let mut others: Vec<_> = unread.map(|titled| titled.index).collect();
        match header.column(Role::Material) {
            Some(column) => self.materials.extend(names(column.index)),
            None => others.extend(
                [Role::Name, Role::Id]
                    .into_iter()
                    .filter_map(|role| Some(header.column(role)?.index)),
            ),
        }
        let dividing = others.into_iter().map(names).filter(|own| own.len() > 1);
        self.others.extend(dividing.flatten());
    }
}
