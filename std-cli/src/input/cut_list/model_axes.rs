//! Lists whose three sizes are along the axes of a model, so that any of them may be the thickness.

use std::collections::HashSet;

use super::likeness::THICKEST_SHEET;
use super::record::Record;
use super::role::Role;
use super::title::Fit;
use crate::error::{Annotate, Code, Diagnostic};
use crate::model::{Decimal, Units};
use crate::wording::counted;

/// No strip is cut this many times as thick as it is wide.
pub(super) const NARROWEST_STRIP: Decimal = Decimal::from_parts(5, 0, 0, false, 0);

/// A row's thickness and its lesser side, in millimetres.
struct LesserSizes {
    thickness: Decimal,
    side: Decimal,
    role: Role,
}

impl LesserSizes {
    fn of(record: &Record, units: Units) -> Option<Self> {
        let size = |role| {
            let size = record.written(role).ok()??.in_units(units);
            Some(units.convert(size, Units::Millimetres))
        };
        let thickness = size(Role::Thickness)?;
        let (x, y) = (record.header.axes.0, record.header.axes.1?);
        let (along_x, along_y) = (size(x)?, size(y)?);
        let (side, role) = if along_x < along_y {
            (along_x, x)
        } else {
            (along_y, y)
        };
        (side > Decimal::ZERO).then_some(Self {
            thickness,
            side,
            role,
        })
    }

    fn is_upright(&self) -> bool {
        self.thickness > self.side
    }

    fn is_no_sheet(&self) -> bool {
        self.thickness > THICKEST_SHEET && self.side <= THICKEST_SHEET
            || self.thickness >= self.side.saturating_mul(NARROWEST_STRIP)
    }
}

/// Takes each row's least size as its thickness, if some row cannot be meant otherwise. Warns of
/// that, or of a thickness that is only unlikely.
pub(super) fn settle(records: &mut [Record], units: Units) -> Option<Diagnostic> {
    let column = records.first()?.header.column(Role::Thickness)?;
    let all: Vec<_> = (records.iter())
        .map(|record| LesserSizes::of(record, units).filter(|_| !record.is_bar))
        .collect();
    let flat = all.iter().flatten().filter(|it| !it.is_upright());
    let usual: HashSet<_> = flat.map(|sizes| sizes.thickness).collect();
    // A narrow strip has the thickness of the other parts.
    let is_odd = |it: &LesserSizes| it.is_upright() && !usual.contains(&it.thickness);
    let first = |passes: &dyn Fn(&LesserSizes) -> bool| {
        (all.iter()).position(|sizes| sizes.as_ref().is_some_and(passes))
    };
    let certain = first(&|sizes| is_odd(sizes) && sizes.is_no_sheet());
    let is_given = column.fit == Fit::Given;
    let example = &records[certain.or_else(|| first(&is_odd).filter(|_| !is_given))?];
    let warning = Diagnostic::new(Code::Assumed, "is more than a side of the part")
        .about(&example.spanned(column))
        .at_line(example.row.line)
        .at_column(column.index + 1, Some(&column.title));
    let number = column.index + 1;
    let confirm = format!("--column thickness={number} takes the column as it stands");
    if is_given {
        let hint = format!(
            "if the sizes are along a model's axes, --column height={number} takes the least as the thickness"
        );
        return Some(warning.suggest("column", hint));
    }
    if certain.is_none() {
        let text = ", and is read as its thickness";
        return Some((warning.edit(|it| it.text.push_str(text))).suggest("column", confirm));
    }
    let mut count = 0;
    for (record, sizes) in records.iter_mut().zip(all) {
        record.thinnest = sizes.filter(LesserSizes::is_upright).map(|it| it.role);
        count += usize::from(record.thinnest.is_some());
    }
    let text = format!(
        ", so the sizes are along a model's axes, and the least is taken as the thickness in {}",
        counted(count, "row", "rows")
    );
    Some((warning.edit(|it| it.text.push_str(&text))).suggest("column", confirm))
}
