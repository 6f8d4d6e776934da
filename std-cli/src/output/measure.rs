//! Lengths as a shop reads them.

use rust_decimal::prelude::ToPrimitive;

use crate::{Decimal, Units};

/// An exact length without its unit. Inches are a fraction where a tape measure has that mark.
pub(super) fn length(value: Decimal, units: Units) -> String {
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

/// `600 × 400`
pub(super) fn size(width: Decimal, height: Decimal, units: Units) -> String {
    format!("{} × {}", length(width, units), length(height, units))
}

/// For drawing only: nothing that is cut depends on it.
pub(super) fn float(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}
