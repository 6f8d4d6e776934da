//! Rows of stock among the parts, which a column marks as such.

use super::super::table::Table;
use super::ListOptions;
use super::header_row::Titled;
use super::likeness::MOST_COLUMNS;
use super::list::List;
use super::record::Record;
use super::role::Role;
use super::sections::is_title_of_stock;
use super::title::Meaning;
use super::vocabulary::Term;
use crate::error::{Annotate, Code, Diagnostic, Result};
use crate::model::{Decimal, Units};
use crate::wording::counted;

/// In millimetres. Few parts are this wide, and few sheets narrower.
const NARROWEST_SHEET: Decimal = Decimal::ONE_THOUSAND;
/// A column that tells stock from parts has no more words than this.
const MOST_MARKS: usize = 6;

/// The table of the parts and that of the stock, each under the same header, and a warning.
pub(super) fn parts_and_marked_stock(
    table: &Table,
    options: &ListOptions,
) -> Result<Option<([Table; 2], Diagnostic)>> {
    // The reader of the parts reports any fault.
    let Ok(list) = List::new(table, options, false, &Default::default()) else {
        return Ok(None);
    };
    let [header] = Vec::from_iter(list.headers())[..] else {
        return Ok(None);
    };
    if options
        .wishes(false)?
        .mappings
        .unread
        .contains(&Role::MaterialType)
    {
        return Ok(None);
    }
    let is_of_types = |it: &Titled| matches!(it.meaning, Meaning::Field(Role::MaterialType, ..));
    let unread = (header.unread.iter().take(MOST_COLUMNS))
        .map(|titled| (titled.index, &titled.title, is_of_types(titled)));
    let read = (header.column(Role::MaterialType)).map(|it| (it.index, &it.title, true));
    let found = (read.into_iter().chain(unread)).find_map(|(index, title, is_of_types)| {
        Some((
            index,
            title,
            marked_lines(&list, index, title, is_of_types)?,
        ))
    });
    let Some((index, title, lines)) = found else {
        return Ok(None);
    };
    let first_row = list.records().next().map_or(0, |record| record.row.line);
    let mut tables = [table.emptied(), table.emptied()];
    for row in table.rows() {
        let is_stock = lines.binary_search(&row.line).is_ok();
        let is_header = (header.line..first_row).contains(&row.line);
        for cell in row.cells() {
            tables[usize::from(is_stock)].put(cell)?;
            if is_header {
                tables[1].put(cell)?;
            }
        }
    }
    let text = format!(
        "{} read as stock, as this column says, and not as parts",
        counted(lines.len(), "row is", "rows are")
    );
    let warning = (Diagnostic::new(Code::Assumed, text).at_line(lines[0]))
        .at_column(index + 1, Some(title))
        .suggest("column", "--column type= cuts every row");
    Ok(Some((tables, warning)))
}

/// The rows that this column calls stock, if their sizes agree.
fn marked_lines(list: &List, index: usize, title: &str, is_of_types: bool) -> Option<Vec<u32>> {
    let language = list.headers().next()?.language;
    let mark = |record: &Record| record.row.cell(index).map(|cell| cell.text.to_lowercase());
    let rows = || list.records().filter(|it| it.row.cells().len() > 2);
    let mut marks = Vec::new();
    for mark in rows().filter_map(|record| mark(&record)) {
        marks.extend((!marks.contains(&mark)).then_some(mark));
        if marks.len() > MOST_MARKS {
            return None;
        }
    }
    let says_part = |mark: &String| {
        let word = language.word(mark);
        word.among(&[Term::Part, Term::Raw]).is_some()
    };
    // `Sheet` is a type of material, unless the other rows are called parts.
    let others = marks.iter().filter(|mark| !says_part(mark)).count();
    let is_sheet = |mark: &String| {
        let sheets = [Term::SheetGoods, Term::Field(Role::Material)];
        others == 1 && marks.len() > 1 && language.word(mark).among(&sheets).is_some()
    };
    let says_stock = |mark: &&String| {
        is_title_of_stock(mark)
            || !says_part(mark) && is_sheet(mark)
            || is_title_of_stock(title) && language.word(mark).is(Term::Yes)
    };
    let of_stock: Vec<_> = marks.iter().filter(says_stock).collect();
    if of_stock.is_empty() {
        return None;
    }
    let (mut lines, mut sheet, mut part) = (Vec::new(), None, None);
    for record in rows() {
        let size = |role| Some(record.written(role).ok()??.in_units(Units::Millimetres));
        let Some((x, y)) = size(record.header.axes.0).zip(record.header.axes.1.and_then(size))
        else {
            continue;
        };
        let own = Some((x.saturating_mul(y), x.min(y)));
        if mark(&record).is_some_and(|mark| of_stock.contains(&&mark)) {
            lines.push(record.row.line);
            sheet = sheet.max(own);
        } else {
            part = part.max(own);
        }
    }
    let ((area, width), (part_area, _)) = sheet.zip(part)?;
    // Under another title, `stock` may say where a part comes from.
    let is_clear = is_of_types || marks.iter().any(says_part) || width >= NARROWEST_SHEET;
    (area > part_area && is_clear).then_some(lines)
}
