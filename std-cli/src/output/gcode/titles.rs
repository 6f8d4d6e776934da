//! What a program's name and header say of its sheet and its tool.

use offcut_core::toolpath::{Coordinate, Setup, Tool};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::super::overview::material;
use crate::model::{Decimal, Plan, Units};

/// With its brackets, a comment stays within the 79 characters of a line of grbl's.
const LONGEST_COMMENT: usize = 70;
/// Of the material in a file's name.
const LONGEST_NAME: usize = 40;

pub(super) struct Titles<'a> {
    pub plan: &'a Plan,
    /// The index into the plan's sheets.
    pub sheet: usize,
    pub setup: Setup,
}

impl Titles<'_> {
    /// `2-Birch-18-mm-router-6mm`, or just `2` for a sheet of no material.
    pub fn name(&self) -> String {
        let number = self.plan.job.sheet_number(self.sheet);
        let Some(material) = material(&self.plan.job, &self.plan.sheets[self.sheet]) else {
            return number.to_string();
        };
        let material: String = material.chars().take(LONGEST_NAME).collect();
        let width = self
            .width()
            .map(|width| format!("{width}mm"))
            .unwrap_or_default();
        let name = format!("{number} {material} {} {width}", self.tool());
        let words = name.split(|character: char| !character.is_alphanumeric() && character != '.');
        words
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join("-")
    }

    /// Each line starts with a word of ours, since a comment that starts with `MSG` or the like is
    /// a command.
    pub fn header(&self) -> String {
        let (job, sheet) = (&self.plan.job, &self.plan.sheets[self.sheet]);
        let [width, height] = sheet.used_size(job).map(|side| self.millimetres(side));
        let mut lines = vec![format!(
            "Sheet {} of {}: {width} x {height} mm",
            job.sheet_number(self.sheet),
            job.sheet_number(self.plan.sheets.len() - 1)
        )];
        lines.extend(material(job, sheet).map(|material| format!("Material: {material}")));
        let width = self.width().map(|width| format!(", {width} mm wide"));
        let depth = match self.setup.tool {
            Tool::Depth {
                depth_micrometres, ..
            } => format!(", {} mm deep", Coordinate::micrometres(depth_micrometres)),
            _ => String::new(),
        };
        lines.push(format!(
            "Tool: {}{}{depth}",
            self.tool(),
            width.unwrap_or_default()
        ));
        lines
            .iter()
            .map(|line| format!("({})\n", harmless(line)))
            .collect()
    }

    fn tool(&self) -> &'static str {
        match self.setup.tool {
            Tool::Depth { spindle: 0, .. } => "knife",
            Tool::Depth { .. } => "router",
            _ => "beam",
        }
    }

    /// In millimetres, unless it has none.
    fn width(&self) -> Option<Decimal> {
        let width = match self.setup.tool_width_micrometres {
            0 => self.millimetres(self.plan.job.kerf),
            own => Decimal::new(own.into(), 3).normalize(),
        };
        (!width.is_zero()).then_some(width)
    }

    fn millimetres(&self, length: Decimal) -> Decimal {
        (self.plan.job.units.convert(length, Units::Millimetres))
            .round_dp(4)
            .normalize()
    }
}

/// grbl acts on `?`, `!`, `~`, control characters and all that is not ASCII even inside a comment,
/// and a bracket would end the comment. So only letters, digits and plain marks are kept.
fn harmless(text: &str) -> String {
    let plain = |character: char| {
        if character.is_ascii_alphanumeric() || " .,:/+-_".contains(character) {
            character
        } else {
            '_'
        }
    };
    let unaccented = text
        .nfd()
        .filter(|&character| !is_combining_mark(character));
    unaccented.map(plain).take(LONGEST_COMMENT).collect()
}
