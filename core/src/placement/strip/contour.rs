//! The upper outline of a layout, for the area under it.

use bytemuck::{Pod, Zeroable};

use crate::model::{Area, Length, Rectangle};
use crate::support::{Arena, List};

/// A flat stretch, which starts where the one before it ends.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Step {
    right: Length,
    height: Length,
}

pub(super) struct Contour<'m> {
    steps: List<'m, Step>,
    pub area: Area,
}

impl<'m> Contour<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            steps: arena.list(2 * copies + 1),
            area: 0,
        }
    }

    pub fn clear(&mut self) {
        self.area = 0;
        self.steps.assign(&[Step {
            right: Length::MAX,
            height: 0,
        }]);
    }

    /// Lifts the outline over a copy. Stretches that overhang the copy stay as they are.
    #[inline]
    pub fn cover(&mut self, copy: Rectangle) {
        let steps = &mut self.steps;
        let mut index = steps.partition_point(|step| step.right <= copy.left);
        let (mut left, mut extends) = (copy.left, false);
        while left < copy.right {
            let step = steps[index];
            let right = step.right.min(copy.right);
            let is_lower = step.height < copy.top;
            if is_lower {
                self.area += Area::from(right - left) * Area::from(copy.top - step.height);
                if index.checked_sub(1).map_or(0, |last| steps[last].right) < left {
                    let kept = Step {
                        right: left,
                        ..step
                    };
                    steps.insert(index, kept);
                    index += 1;
                }
                let lifted = Step {
                    right,
                    height: copy.top,
                };
                match (extends, right < step.right) {
                    (true, true) => steps[index - 1] = lifted,
                    (true, false) => {
                        steps.remove(index);
                        index -= 1;
                        steps[index] = lifted;
                    }
                    (false, true) => steps.insert(index, lifted),
                    (false, false) => steps[index] = lifted,
                }
            }
            (index, left, extends) = (index + 1, right, is_lower);
        }
    }
}
