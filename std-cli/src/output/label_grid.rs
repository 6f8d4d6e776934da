//! Where the labels lie on a page of label stock.

use super::measure::float;
use crate::error::{Annotate, Code, Error, Result};
use crate::input::flag_size;
use crate::model::{Rule, Units};
use crate::wording::suggestion;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
/// The least and the most side of a label, in millimetres.
const SIDES: [f64; 2] = [15.0, 300.0];

/// In millimetres.
struct LabelSheet {
    name: &'static str,
    page: [f64; 2],
    label: [f64; 2],
    /// Columns and rows.
    counts: [usize; 2],
    /// Between two columns. The rows touch, and the whole grid is in the middle of the page.
    gap: f64,
}

const fn sheet(
    name: &'static str,
    page: [f64; 2],
    label: [f64; 2],
    counts: [usize; 2],
    gap: f64,
) -> LabelSheet {
    LabelSheet {
        name,
        page,
        label,
        counts,
        gap,
    }
}

const LETTER: [f64; 2] = [215.9, 279.4];
const A4: [f64; 2] = [210.0, 297.0];
const SHEETS: [LabelSheet; 13] = [
    sheet("avery-5160", LETTER, [66.675, 25.4], [3, 10], 3.175),
    sheet("avery-5161", LETTER, [101.6, 25.4], [2, 10], 4.7625),
    sheet("avery-5162", LETTER, [101.6, 33.867], [2, 7], 4.7625),
    sheet("avery-5163", LETTER, [101.6, 50.8], [2, 5], 4.7625),
    sheet("avery-5164", LETTER, [101.6, 84.667], [2, 3], 4.7625),
    sheet("avery-l7159", A4, [63.5, 33.9], [3, 8], 2.5),
    sheet("avery-l7160", A4, [63.5, 38.1], [3, 7], 2.5),
    sheet("avery-l7161", A4, [63.5, 46.6], [3, 6], 2.5),
    sheet("avery-l7162", A4, [99.1, 33.9], [2, 8], 2.5),
    sheet("avery-l7163", A4, [99.1, 38.1], [2, 7], 2.5),
    sheet("avery-l7165", A4, [99.1, 67.7], [2, 4], 2.5),
    sheet("avery-3474", A4, [70.0, 37.0], [3, 8], 0.0),
    sheet("avery-3475", A4, [70.0, 36.0], [3, 8], 0.0),
];

pub(crate) fn label_sheets() -> [&'static str; SHEETS.len()] {
    SHEETS.map(|sheet| sheet.name)
}

/// In points.
#[derive(Clone, Copy)]
pub(crate) struct LabelGrid {
    pub(super) page: [f64; 2],
    pub(super) label: [f64; 2],
    counts: [usize; 2],
    gap: f64,
    /// Whether each label has a line around it, to cut along.
    pub(super) is_outlined: bool,
}

impl LabelGrid {
    /// On plain paper of this size.
    pub(super) fn plain(page: [f64; 2]) -> Self {
        const MARGIN: f64 = 20.0;
        let counts = [3, 8];
        Self {
            page,
            label: [0, 1].map(|axis| (page[axis] - 2.0 * MARGIN) / counts[axis] as f64),
            counts,
            gap: 0.0,
            is_outlined: true,
        }
    }

    /// From the name of a sheet, or from the size of a label that has a page to itself.
    pub(super) fn named(text: &str, units: Units) -> Result<Self> {
        let name = text.trim().to_lowercase();
        let is_named =
            |sheet: &&LabelSheet| [sheet.name, &sheet.name["avery-".len()..]].contains(&&*name);
        if let Some(sheet) = SHEETS.iter().find(is_named) {
            return Ok(Self::of(sheet));
        }
        let located = |fault: Error| fault.about(text).in_setting("label-size");
        if name.starts_with(char::is_alphabetic) || !name.contains(['x', '×', '*']) {
            let fault = Error::new(
                Code::UnknownName,
                "is no sheet of labels, nor a size such as 62x29mm",
            );
            return Err(located(fault).advise(suggestion(&name, &label_sheets())));
        }
        let size = flag_size("--label-size", text, units, Rule::Side)?;
        let size = size.map(|side| float(units.convert(side, Units::Millimetres)));
        let [least, most] = SIDES;
        if !size.iter().all(|side| (least..=most).contains(side)) {
            let fault = Error::input(format_args!(
                "is {} x {} mm, and a side must be {least} to {most} mm",
                size[0], size[1]
            ));
            return Err(located(fault).advise("write its unit, as in 62x29mm or 4x2in"));
        }
        Ok(Self::of(&sheet("", size, size, [1, 1], 0.0)))
    }

    fn of(sheet: &LabelSheet) -> Self {
        let points = |length: f64| length * POINTS_PER_MILLIMETRE;
        Self {
            page: sheet.page.map(points),
            label: sheet.label.map(points),
            counts: sheet.counts,
            gap: points(sheet.gap),
            is_outlined: false,
        }
    }

    /// The top left corner of each label on a page, row by row.
    pub(super) fn corners(self) -> impl Iterator<Item = [f64; 2]> {
        let gaps = [self.gap, 0.0];
        (0..self.counts[0] * self.counts[1]).map(move |index| {
            let place = [index % self.counts[0], index / self.counts[0]];
            [0, 1].map(|axis| {
                let pitch = self.label[axis] + gaps[axis];
                let margin =
                    (self.page[axis] - pitch * self.counts[axis] as f64 + gaps[axis]) / 2.0;
                margin + pitch * place[axis] as f64
            })
        })
    }
}
