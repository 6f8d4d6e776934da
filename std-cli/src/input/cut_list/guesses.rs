//! Readings of a list that the user should check.

use super::bar_row::{has_longer_size, material, section_in_name};
use super::grain::Grain;
use super::header::Header;
use super::mappings::flag;
use super::options::Wishes;
use super::record::{Habits, Record};
use super::role::Role;
use super::shared_names::material_name;
use super::title::Fit;
use crate::error::{Annotate, Code, Diagnostic};
use crate::model::{Named, Units};
use crate::wording::counted;

pub(super) fn guesses(header: &Header, wishes: &Wishes, habits: Habits) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let sides = header.sides().filter_map(|role| header.column(role));
    for column in sides.filter(|column| column.fit == Fit::Loose) {
        let field = column.piece.map_or(column.role, |_| Role::Size).name();
        let text = format!("is read as the {field}, though it has words that are unknown");
        let hint = format!(
            "check its unit, and confirm it with --column {field}={}",
            column.index + 1
        );
        warnings.push(
            Diagnostic::new(Code::Assumed, text)
                .about(&column.title)
                .suggest("column", hint),
        );
    }
    warnings.dedup();
    let series = header.columns.iter().filter(|it| it.fit == Fit::Series);
    let series: Vec<_> = series.filter(|column| column.role.is_side()).collect();
    if let [first, second] = series[..] {
        let text = format!(
            "`{}` and `{}` are read as sizes, in this order",
            first.title, second.title
        );
        let (first, second) = (first.index + 1, second.index + 1);
        let hint = format!("--column length={first} --column width={second} confirms it");
        warnings.push(Diagnostic::new(Code::Assumed, text).suggest("column", hint));
    }
    for column in header.columns.iter().filter(|it| it.fit == Fit::Inferred) {
        let (field, number) = (column.role.name(), column.index + 1);
        let what = match column.role {
            Role::Level => "shows assemblies, which are not cut and whose quantities multiply those of their rows".into(),
            _ => format!("is read as the {field}, as its cells suggest"),
        };
        let text = format!("column {number} (`{}`) {what}", column.title);
        let columns = header.columns.iter().filter(|it| it.role == column.role);
        let flags: Vec<_> = columns
            .map(|it| flag(it.role, it.index, &it.title))
            .collect();
        let titled =
            (header.columns.iter()).find(|it| it.role == column.role && it.fit != Fit::Inferred);
        let without = titled.map_or(format!("--column {field}="), |it| {
            flag(it.role, it.index, &it.title)
        });
        let hint = format!(
            "{} confirms it, and {without} leaves it out",
            flags.join(" ")
        );
        warnings.push(Diagnostic::new(Code::Assumed, text).suggest("column", hint));
    }
    if header.grain != Grain::Unstated && !wishes.is_stock {
        let note = Diagnostic::new(
            Code::Note,
            "the header says how the grain runs, so the parts keep it",
        );
        warnings.push(note.suggest("column", "--column grain= lets them turn"));
    }
    let lacks = |role| header.column(role).is_none() && !wishes.mappings.unread.contains(&role);
    if lacks(Role::Quantity) && !wishes.is_stock {
        let text = "there is no column of quantities, so each row is one copy";
        warnings.push(
            Diagnostic::new(Code::Assumed, text)
                .suggest("column", "--column quantity=HEADER names one"),
        );
    }
    if wishes.finished_sizes && habits.has_band_thicknesses {
        let text = "a number alone in a column of banding is taken as the band's thickness";
        warnings.push(Diagnostic::new(Code::Assumed, text));
    }
    warnings
}

/// For the rows that were read from one table.
pub(super) fn doubts_of_bars(records: &[Record], wishes: &Wishes) -> Vec<Diagnostic> {
    let (bars, mut doubts) = (records.iter().filter(|record| record.is_bar), Vec::new());
    if let count @ 1.. = bars.clone().count() {
        let what = if wishes.is_stock {
            "of bars"
        } else {
            "cut from bars"
        };
        let text = format!("{} {what}", counted(count, "row is", "rows are"));
        doubts.push(Diagnostic::new(Code::Note, text));
    }
    if let Some(record) = bars.clone().find(|record| has_longer_size(record)) {
        let doubt = Diagnostic::new(
            Code::Assumed,
            "this length of bar is less than another of the row's sizes",
        );
        doubts.push(
            doubt
                .at_line(record.row.line)
                .advise("check which one the plan has"),
        );
    }
    let has_section_of_name = |record: &&Record| {
        let name = || material(record, Units::default()).ok().flatten();
        section_in_name(record).is_some_and(|it| name().is_some_and(|name| name.ends_with(it)))
            && record.stated(Role::Section).is_none()
    };
    if let Some(record) = bars
        .clone()
        .find(has_section_of_name)
        .filter(|_| !wishes.is_stock)
    {
        let doubt = Diagnostic::new(
            Code::Assumed,
            "sections are taken from names such as this one",
        );
        doubts.push(
            doubt
                .at_line(record.row.line)
                .advise("a column `Section` states them"),
        );
    }
    doubts
}

/// For rows of stock that take any material, though one is named after a material of the parts.
pub(super) fn doubt_of_names(records: &[Record], wishes: &Wishes) -> Option<Diagnostic> {
    let materials = &wishes.shared_names.materials;
    let unnamed =
        (records.iter()).filter(|it| wishes.is_stock && !it.is_bar && it.material().is_none());
    let is_material = |text: &&str| material_name(text).is_some_and(|it| materials.contains(&it));
    let (line, name) = unnamed.clone().find_map(|record| {
        let names = [Role::Name, Role::Id].map(|role| record.text(role));
        Some((
            record.row.line,
            names.into_iter().flatten().find(is_material)?,
        ))
    })?;
    let text = "is a material of the parts, but here only a name, so this row takes any material";
    let doubt = Diagnostic::new(Code::Assumed, text)
        .about(name)
        .at_line(line);
    (materials.len() > 1 || unnamed.count() > 1).then(|| doubt.advise("head its column `Material`"))
}
