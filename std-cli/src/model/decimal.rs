//! Decimals from text, exactly or not at all.

use super::Decimal;

/// Reads digits with an optional sign, point and exponent. `None` if they do not fit a [`Decimal`].
pub(crate) fn exact_decimal(text: &str) -> Option<Decimal> {
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i16>().ok()?),
        None => (text, 0),
    };
    let (sign, digits) = digits
        .strip_prefix('-')
        .map_or((1, digits), |rest| (-1, rest));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let mut mantissa = 0_i128;
    for digit in whole.chars().chain(fraction.chars()) {
        mantissa = mantissa
            .checked_mul(10)?
            .checked_add(digit.to_digit(10)?.into())?;
    }
    let scale = i32::try_from(fraction.len()).ok()? - i32::from(exponent);
    let mantissa = mantissa.checked_mul(10_i128.checked_pow(scale.min(0).unsigned_abs())?)?;
    let number = Decimal::try_from_i128_with_scale(sign * mantissa, scale.max(0).unsigned_abs());
    number.ok().map(|number| number.normalize())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_exact() {
        for (text, plain) in [
            ("580.50", "580.5"),
            ("1.2E3", "1200"),
            ("-25e-2", "-0.25"),
            ("-0.0", "0"),
            (".5", "0.5"),
            ("0.30000000000000004", "0.30000000000000004"),
            ("1.000000000000000000000000000000000000000000", "1"),
        ] {
            assert_eq!(exact_decimal(text).unwrap().to_string(), plain);
        }
    }

    #[test]
    fn what_does_not_fit_is_refused_and_not_rounded() {
        for text in [
            "",
            ".",
            "1e",
            "1e400",
            "1e-29",
            "1_0",
            "1.00000000000000000000000000001",
        ] {
            assert_eq!(exact_decimal(text), None, "{text}");
        }
    }
}
