//! What a shop charges beside its stock.

use std::collections::BTreeMap;

use rust_decimal::RoundingStrategy;

use super::{Decimal, Units};

/// The prices of a quote. A price by length is of a metre, or of a foot in a job in inches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prices {
    /// Shown beside every amount, such as `EUR` or `$`.
    pub currency: Option<String>,
    /// Of each cut.
    pub cut: Option<Decimal>,
    /// Of cutting, by length.
    pub cut_length: Option<Decimal>,
    /// Of each band, by length. A name may end in a thickness, as `ABS 2 mm` does.
    pub bands: BTreeMap<String, Decimal>,
}

impl Prices {
    pub(crate) fn convert(&mut self, from: Units, to: Units) {
        let [old, new] = [from, to].map(|units| units.long_unit().0 * units.millimetres());
        if old != new {
            for price in self.bands.values_mut().chain(&mut self.cut_length) {
                *price = (*price * new / old).round_dp(6).normalize();
            }
        }
    }
}

impl Units {
    /// What banding and cuts are measured in: its length in these units, and its symbol.
    pub(crate) fn long_unit(self) -> (Decimal, &'static str) {
        match self {
            Self::Inches => (12.into(), "ft"),
            metric => (Decimal::ONE_THOUSAND / metric.millimetres(), "m"),
        }
    }

    /// A length in the [long unit](Self::long_unit), rounded up to a tenth.
    pub(crate) fn long_length(self, length: Decimal) -> Decimal {
        (length / self.long_unit().0)
            .round_dp_with_strategy(1, RoundingStrategy::AwayFromZero)
            .normalize()
    }
}
