//! The upper edge of a layout that grows from the bottom of a sheet.
//!
//! ```text
//! #                   #     a, b, c   segments
//! #__a__              #     b         a valley: lower than both its walls
//! #     |     ____c___#     #         the sheet's sides, as segments of their own
//! #     |__b_|        #
//! ```

use bytemuck::{Pod, Zeroable};

use crate::model::{Length, Size};
use crate::support::List;

/// A level stretch, which ends where the next begins. The first and the last are as high as the
/// sheet, so every valley has two walls.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Segment {
    pub left: Length,
    pub level: Length,
}

pub(crate) fn of_empty(sheet: Size) -> [Segment; 3] {
    [(0, sheet.height), (0, 0), (sheet.width, sheet.height)]
        .map(|(left, level)| Segment { left, level })
}

/// The index of the lowest valley, or 0 if the sheet is full.
#[inline]
pub(crate) fn lowest(segments: &[Segment]) -> usize {
    let (mut lowest, mut level) = (0, Length::MAX);
    for (index, segment) in segments.iter().enumerate() {
        if segment.level < level {
            (lowest, level) = (index, segment.level);
        }
    }
    lowest
}

/// The index of the narrowest valley, or 0 if the sheet is full.
#[inline]
pub(crate) fn narrowest(segments: &[Segment]) -> usize {
    let (mut narrowest, mut least) = (0, Length::MAX);
    for (index, [before, this, after]) in segments.array_windows().enumerate() {
        let is_valley = this.level < before.level.min(after.level);
        let width = after.left - this.left;
        if is_valley & (width < least) {
            (narrowest, least) = (index + 1, width);
        }
    }
    narrowest
}

/// Lifts `left..right` of a segment, and returns the area given up for lack of memory.
#[inline]
pub(crate) fn raise(
    segments: &mut List<Segment>,
    mut index: usize,
    [left, right]: [Length; 2],
    level: Length,
) -> f32 {
    let (old, end) = (segments[index], segments[index + 1].left);
    let mut waste = 0.0;
    if segments.room() < 2 {
        waste = Size::new(end - old.left - (right - left), level - old.level).rough_area();
    } else {
        if right < end {
            segments.insert(index + 1, Segment { left: right, ..old });
        }
        if left > old.left {
            index += 1;
            segments.insert(index, Segment { left, level });
        }
    }
    segments[index].level = level;
    if segments[index + 1].level == level {
        segments.remove(index + 1);
    }
    if segments[index - 1].level == level {
        segments.remove(index);
    }
    waste
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn it_equals_a_list_of_heights() {
        for seed in 0..50 {
            let (mut random, mut slots) = (Random::new(seed, 0), [Segment::zeroed(); 24]);
            let (mut segments, mut heights) = (List::new(&mut slots), [0; 20]);
            segments.assign(&of_empty(Size::new(20, 15)));
            while let valley @ 1.. = random.pick(&[lowest(&segments), narrowest(&segments)]) {
                let (Segment { left, level }, end) = (segments[valley], segments[valley + 1].left);
                let mut between =
                    |low: Length, high: Length| low + random.below((high - low) as usize) as Length;
                let left = between(left, end);
                let (right, level) = (between(left, end) + 1, between(level, 15) + 1);
                assert_eq!(raise(&mut segments, valley, [left, right], level), 0.0);
                heights[left as usize..right as usize].fill(level);
                let spans = segments
                    .array_windows()
                    .flat_map(|[this, next]| (this.left..next.left).map(|_| this.level));
                assert!(spans.chain([15; 20]).take(20).eq(heights));
            }
            assert_eq!(heights, [15; 20]);
        }
    }
}
