//! Lengths as a fence or a tape can take them.

use rust_decimal::RoundingStrategy;
use rust_decimal::prelude::ToPrimitive;

use super::{Decimal, Units};

/// How lengths are shown. One that is rounded is marked `~`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    pub units: Units,
    /// Without one, a length stays exact if it is short to write.
    pub step: Option<Decimal>,
}

impl Precision {
    pub fn usual(units: Units) -> Self {
        Self { units, step: None }
    }

    /// Without its unit.
    pub fn length(self, value: Decimal) -> String {
        let usual_step = match self.units {
            Units::Inches => Decimal::new(3125, 5),
            metric => Decimal::new(1, 1) / metric.millimetres(),
        };
        let step = (self.step).or((!is_short(value, self.units)).then_some(usual_step));
        let nearest = |step: Decimal| {
            let steps = value
                .checked_div(step)?
                .round_dp_with_strategy(0, RoundingStrategy::MidpointAwayFromZero);
            Some(steps.checked_mul(step)?.round_dp(6))
        };
        match step.and_then(nearest).filter(|&shown| shown != value) {
            Some(shown) => format!("~{}", written(shown, self.units)),
            None => written(value, self.units),
        }
    }

    /// `600 × 400`, or just `600` for a bar, which has no height.
    pub fn size(self, width: Decimal, height: Decimal) -> String {
        if height.is_zero() {
            return self.length(width);
        }
        format!("{} × {}", self.length(width), self.length(height))
    }

    /// A thickness or a kerf, which is never rounded to the step, with the unit that it is short
    /// in: a band of 1 mm stays `1 mm` in a job in inches.
    pub fn with_unit(self, value: Decimal) -> String {
        let other = match self.units {
            Units::Inches => Units::Millimetres,
            _ => Units::Inches,
        };
        let units = [self.units, other]
            .into_iter()
            .find(|&units| is_short(self.units.convert(value, units), units));
        let units = units.unwrap_or(self.units);
        format!(
            "{} {}",
            Self::usual(units).length(self.units.convert(value, units)),
            units.symbol()
        )
    }
}

/// Whether it is whole in sixty-fourths or thousandths of an inch, or in hundredths of a millimetre.
fn is_short(value: Decimal, units: Units) -> bool {
    let is_whole_in = |parts: Decimal| value.saturating_mul(parts).is_integer();
    match units {
        Units::Inches => is_whole_in(64.into()) || is_whole_in(Decimal::ONE_THOUSAND),
        metric => is_whole_in(metric.millimetres() * Decimal::ONE_HUNDRED),
    }
}

/// Inches are a fraction where a tape measure has that mark.
fn written(value: Decimal, units: Units) -> String {
    let marks = value.fract() * Decimal::from(64);
    match marks.to_u32() {
        Some(count @ 1..) if units == Units::Inches && marks.is_integer() => {
            let halvings = count.trailing_zeros();
            let fraction = format!("{}/{}", count >> halvings, 64 >> halvings);
            match value.trunc().normalize() {
                whole if whole.is_zero() => fraction,
                whole => format!("{whole} {fraction}"),
            }
        }
        _ => value.normalize().to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn only_a_length_that_is_rounded_is_marked() {
        use Units::{Inches, Metres, Millimetres};
        for (units, step, value, shown) in [
            (Inches, None, "23.210629921259843", "~23 7/32"),
            (Inches, None, "23.015625", "23 1/64"),
            (Inches, None, "23.1", "23.1"),
            (Inches, Some("0.0625"), "23.015625", "~23"),
            (Inches, Some("0.0625"), "0.75", "3/4"),
            (Millimetres, None, "590.55", "590.55"),
            (Millimetres, None, "899.825", "~899.8"),
            (Millimetres, Some("0.5"), "580.25", "~580.5"),
            (Metres, None, "0.899825", "~0.8998"),
        ] {
            let step = step.map(number);
            assert_eq!(Precision { units, step }.length(number(value)), shown);
        }
    }

    #[test]
    fn a_thickness_keeps_the_unit_that_it_was_typed_in() {
        let shown = |units, value| Precision::usual(units).with_unit(number(value));
        assert_eq!(shown(Units::Inches, "0.039370078740157"), "1 mm");
        assert_eq!(shown(Units::Millimetres, "3.175"), "1/8 in");
        assert_eq!(shown(Units::Millimetres, "19.05"), "19.05 mm");
    }
}
