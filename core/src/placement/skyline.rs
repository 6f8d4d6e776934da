//! The upper edge of a layout that grows from the bottom of a sheet.
//!
//! ```text
//! #                   #     a, b, c   segments
//! #__a__              #     b         a valley: lower than both its walls
//! #     |     ____c___#     #         the sheet's sides, as segments of their own
//! #     |__b_|        #
//! ```

use bytemuck::{Pod, Zeroable};

use crate::model::{Length, Rectangle, Size};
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

/// Lists the upper edge of some outlines within a window, from the window's corner. Returns whether
/// there was room. It is quickest if the highest come first.
pub(crate) fn trace(
    segments: &mut List<Segment>,
    outlines: impl Iterator<Item = Rectangle>,
    window: Rectangle,
) -> bool {
    segments.assign(&of_empty(window.size()));
    let mut floor = 0;
    for outline in outlines {
        let span =
            [outline.left, outline.right].map(|x| (x - window.left).clamp(0, window.width()));
        let level = outline.top - window.bottom;
        while level > floor
            && let Some(index) = first_below(segments, span, level)
        {
            if segments.room() < 2 {
                return false;
            }
            let (left, right) = (segments[index].left, segments[index + 1].left);
            raise(
                segments,
                index,
                [left.max(span[0]), right.min(span[1])],
                level,
            );
            floor = segments[lowest(segments)].level;
        }
    }
    true
}

fn first_below(segments: &[Segment], [left, right]: [Length; 2], level: Length) -> Option<usize> {
    let is_below = |[this, next]: &[Segment; 2]| {
        this.level < level && this.left.max(left) < next.left.min(right)
    };
    segments.array_windows().position(is_below)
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
    fn a_traced_edge_is_the_highest_top_in_each_column() {
        for seed in 0..50 {
            let (mut random, mut slots) = (Random::new(seed, 0), [Segment::zeroed(); 24]);
            let outlines = [(); 8].map(|()| {
                let [x, y, width, height] = [24, 8, 6, 7].map(|most| random.below(most) as Length);
                Rectangle::new(x, y, width + 1, height + 1)
            });
            let mut segments = List::new(&mut slots);
            assert!(trace(
                &mut segments,
                outlines.into_iter(),
                Rectangle::new(4, 0, 18, 14)
            ));
            for x in 0..18 {
                let over = outlines
                    .iter()
                    .filter(|it| (it.left..it.right).contains(&(x + 4)));
                let level = segments.iter().rfind(|it| it.left <= x).unwrap().level;
                assert_eq!(level, over.map(|it| it.top).max().unwrap_or(0));
            }
        }
    }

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
