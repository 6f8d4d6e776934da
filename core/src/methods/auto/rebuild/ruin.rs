//! Chooses which of a sheet's copies to take off.

use super::yard::Laid;
use crate::model::{Length, Rectangle, Size};
use crate::support::Random;

/// Moves at most `most` chosen copies to the end, and returns how many.
pub(super) fn choose(copies: &mut [Laid], sheet: Size, most: usize, random: &mut Random) -> usize {
    let count = random
        .below(most.min(copies.len()) + 1)
        .max(usize::from(random.chance(0.8)))
        .min(copies.len());
    let kept = copies.len() - count;
    if count == 0 || kept == 0 {
        return count;
    }
    let seed = match random.chance(0.5) {
        true => copies[random.below(copies.len())].outline,
        false => Rectangle::new(
            random.below(sheet.width as usize) as Length,
            random.below(sheet.height as usize) as Length,
            0,
            0,
        ),
    };
    // A round patch, a row, a column, or copies from anywhere.
    let [across, along] = match random.below(8) {
        0 | 1 => [1.0, 16.0],
        2 | 3 => [16.0, 1.0],
        4 => {
            (kept..copies.len())
                .rev()
                .for_each(|last| copies.swap(last, random.below(last + 1)));
            return count;
        }
        _ => [1.0, 1.0],
    };
    let (x, y) = (
        seed.left + seed.width() / 2,
        seed.bottom + seed.height() / 2,
    );
    let distance = |area: Rectangle| {
        let apart = |low: Length, high: Length, at: Length| {
            (low - at).max(at - high).max(0) as f32 + 0.05 * (low + high - 2 * at).abs() as f32
        };
        across * apart(area.left, area.right, x) + along * apart(area.bottom, area.top, y)
    };
    for last in (kept..copies.len()).rev() {
        let nearest = (0..=last).min_by_key(|&index| distance(copies[index].outline).to_bits());
        copies.swap(last, nearest.unwrap_or(last));
    }
    count
}
