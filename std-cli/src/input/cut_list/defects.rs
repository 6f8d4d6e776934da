//! The defects of a row of stock, in one cell: `40x40 at x100 y50; 5x5 at x0 y300`.

use super::super::length::{Written, length};
use super::super::number::Mark;
use super::super::section::TIMES;
use crate::error::{Error, Result};

/// The width, height, x and y of each.
pub(super) fn defects(text: &str, mark: Mark) -> Result<Vec<[Written; 4]>> {
    let defect = |text: &str| {
        let (size, corner) = text.split_once(" at ")?;
        let (width, height) = size.split_once(TIMES)?;
        let (x, y) = corner.trim().strip_prefix('x')?.split_once(" y")?;
        let [width, height, x, y] =
            [width, height, x, y].map(|text| length(text.trim(), mark).ok());
        Some([width?, height?, x?, y?])
    };
    let defects = text
        .to_lowercase()
        .split(';')
        .map(defect)
        .collect::<Option<_>>();
    defects.ok_or_else(|| {
        Error::input("is not a list of defects such as `40x40 at x100 y50; 5x5 at x0 y300`")
    })
}
