//! How wide the pieces of one stage may be.

use super::Decimal;

/// The least and the most size, across one stage's cuts, of each piece that holds a part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StripLimits {
    /// 0 for no limit.
    pub min: Decimal,
    /// `None` for no limit.
    pub max: Option<Decimal>,
}

impl StripLimits {
    /// From `min` to `max`, both included.
    pub fn new(min: impl Into<Decimal>, max: Option<Decimal>) -> Self {
        Self {
            min: min.into(),
            max,
        }
    }
}
