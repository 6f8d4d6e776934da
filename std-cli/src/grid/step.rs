//! The unit that turns decimals into whole numbers, and back.

use crate::model::Decimal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Round {
    Down,
    Up,
}

impl Round {
    pub fn reversed(self) -> Self {
        if self == Self::Up {
            Self::Down
        } else {
            Self::Up
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step(Decimal);

impl Step {
    /// The largest step that divides every number, unless they span too many digits to tell.
    pub fn dividing(numbers: impl IntoIterator<Item = Decimal>) -> Option<Self> {
        let mut step = Decimal::ZERO;
        for number in numbers {
            let (mut larger, mut smaller, scale) = aligned(number.abs(), step)?;
            while smaller != 0 {
                (larger, smaller) = (smaller, larger % smaller);
            }
            step = Decimal::try_from_i128_with_scale(larger, scale).ok()?;
        }
        Some(Self(if step.is_zero() {
            Decimal::ONE
        } else {
            step.normalize()
        }))
    }

    /// Powers of ten, from the finest.
    pub fn powers_of_ten() -> impl Iterator<Item = Self> {
        let fractions = (1..=18).rev().map(|scale| Decimal::new(1, scale));
        fractions
            .chain((0..=18).map(|power| 10_u64.pow(power).into()))
            .map(Self)
    }

    pub fn size(self) -> Decimal {
        self.0
    }

    /// The step of areas on a grid of this step.
    pub fn squared(self) -> Option<Self> {
        let mantissa = self.0.mantissa().checked_pow(2)?;
        Decimal::try_from_i128_with_scale(mantissa, 2 * self.0.scale())
            .ok()
            .map(Self)
    }

    /// The steps in a number, as many as an `i64` holds.
    pub fn count(self, number: Decimal, round: Round) -> i64 {
        let (steps, is_exact) = self.divide(number);
        steps.saturating_add((round == Round::Up && !is_exact).into())
    }

    /// The steps in a number, if it is a whole number of them.
    pub fn count_exactly(self, number: Decimal) -> Option<i64> {
        let (steps, is_exact) = self.divide(number);
        is_exact.then_some(steps)
    }

    pub fn times(self, steps: impl Into<i64>) -> Decimal {
        self.0.saturating_mul(steps.into().into()).normalize()
    }

    /// The quotient, rounded down, and whether it is exact.
    fn divide(self, number: Decimal) -> (i64, bool) {
        let beyond = if number.is_sign_negative() {
            i64::MIN
        } else {
            i64::MAX
        };
        match aligned(number, self.0) {
            Some((number, step, _)) => i64::try_from(number.div_euclid(step))
                .map_or((beyond, false), |steps| (steps, number % step == 0)),
            None if number.abs() < self.0 => (beyond.signum().min(0), number.is_zero()),
            None => (beyond, false),
        }
    }
}

/// The digits of two numbers, to the same number of places.
fn aligned(first: Decimal, second: Decimal) -> Option<(i128, i128, u32)> {
    let scale = first.scale().max(second.scale());
    let digits = |number: Decimal| {
        number
            .mantissa()
            .checked_mul(10_i128.pow(scale - number.scale()))
    };
    Some((digits(first)?, digits(second)?, scale))
}
