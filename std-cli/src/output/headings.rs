//! What stands above a layout's drawing.

use super::Layout;
use super::font::isolated;
use super::grouping::{Naming, PartInPlace};
use super::marks::identity;
use super::measure::key;
use super::overview::{name_stock, nouns_of, own_trims};
use crate::wording::{counted, one_line};

impl Layout<'_> {
    /// `Layout 2 of 7: cut 3 sheets of 2440 × 1220 mm, Birch 18 mm`
    pub(crate) fn heading(&self) -> String {
        let [one, many] = nouns_of(self.job, self.sheet);
        let count = counted(self.sheets.len(), one, many);
        format!(
            "Layout {} of {}: cut {count} of {}",
            self.number,
            self.shared.layouts,
            isolated(name_stock(self.job, self.sheet, self.precision))
        )
    }

    /// Its figures.
    pub(crate) fn subheading(&self) -> String {
        let mut facts = Vec::from_iter(own_trims(self.job, self.sheet, self.precision));
        facts.push(format!("{:.1}% used", 100.0 * self.utilisation()));
        let cuts = self.sheet.cut_totals();
        if cuts.count > 0 {
            facts.push(cuts.describe(self.job.units));
            let settings = self.sequence().settings;
            facts.extend(match self.is_bar() {
                true => Some(counted(settings, "stop", "stops")),
                false if self.job.is_glass => None,
                false => Some(counted(settings, "fence setting", "fence settings")),
            });
        }
        facts.push(self.name_sheets(&self.sheets));
        if self.namings.len() > 1 {
            let [noun, _] = nouns_of(self.job, self.sheet);
            facts.push(format!("drawn with the names of its first {noun}"));
        }
        facts.join(" · ")
    }

    /// `On sheets 2–3: 1 × #2 door in place of #1`, for the sheets whose parts are not those drawn.
    pub(crate) fn other_names(&self) -> Vec<String> {
        let line = |naming: &Naming| {
            let others = naming
                .copies
                .iter()
                .filter(|(copy, _)| copy.part != copy.drawn_as);
            let other = |(copy, count): (&PartInPlace, _)| {
                let part = &self.job.parts[copy.part];
                let texts = part
                    .name
                    .as_deref()
                    .map(one_line)
                    .into_iter()
                    .chain(identity(part));
                let part = format!(
                    "{} {}",
                    key(copy.part),
                    Vec::from_iter(texts.map(isolated)).join(" · ")
                );
                format!(
                    "{count} × {} in place of {}",
                    part.trim_end(),
                    key(copy.drawn_as)
                )
            };

            format!(
                "On {}: {}",
                self.name_sheets(&naming.sheets),
                others.map(other).collect::<Vec<_>>().join(", ")
            )
        };
        self.namings[1..].iter().map(line).collect()
    }
}
