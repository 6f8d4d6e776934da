//! Finds a piece of stock again in a list that may have changed.

use crate::input::MaterialKey;
use crate::model::{Precision, Stock, Units};
use crate::wording::excerpt;

pub(super) fn has_same_size_and_material(first: &Stock, second: &Stock, units: Units) -> bool {
    let material = |row: &Stock| MaterialKey::new(row.material.as_deref(), row.thickness, units);
    (first.width, first.height) == (second.width, second.height)
        && material(first) == material(second)
}

/// Of these rows, the one that holds the piece. One without an id is known by all else about it,
/// though its price may have changed.
pub(super) fn find<'a>(
    piece: &Stock,
    rows: impl Iterator<Item = (usize, &'a Stock)>,
    units: Units,
) -> Option<usize> {
    let holds = |row: &Stock| {
        let is_same = match piece.id {
            Some(_) => row.id == piece.id,
            None => {
                (&row.defects, row.trim, &row.trims) == (&piece.defects, piece.trim, &piece.trims)
                    && row
                        .name
                        .as_ref()
                        .zip(piece.name.as_ref())
                        .is_none_or(|names| names.0 == names.1)
            }
        };
        is_same && has_same_size_and_material(piece, row, units)
    };
    let differences = |row: &Stock| {
        (
            row.id != piece.id,
            row.name != piece.name,
            row.cost != piece.cost,
        )
    };
    let found = rows
        .filter(|row| holds(row.1))
        .min_by_key(|row| differences(row.1));
    found.map(|(index, _)| index)
}

/// `7K2M9QX-3B, 900 × 600 mm, Birch 18 mm`
pub(super) fn describe(piece: &Stock, units: Units) -> String {
    let size = Precision::usual(units).size(piece.width, piece.height.unwrap_or_default());
    let words = [
        piece.id.as_deref().or(piece.name.as_deref()).map(excerpt),
        Some(format!("{size} {}", units.symbol())),
        MaterialKey::describe(piece.material.as_deref(), piece.thickness, units)
            .map(|name| excerpt(&name)),
    ];
    Vec::from_iter(words.into_iter().flatten()).join(", ")
}
