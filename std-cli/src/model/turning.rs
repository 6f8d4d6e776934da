//! Turning by 90°, between a sheet, whose grain runs along x, and a roll, whose grain runs along y.
//!
//! Every turn is anticlockwise. Swapping x and y instead would mirror the bands and the defects.

use std::collections::BTreeMap;
use std::mem::{swap, take};

use super::{Axis, Edge, Match, Part, Region, Stock};

fn turned<T>(by_edge: BTreeMap<Edge, T>) -> BTreeMap<Edge, T> {
    (by_edge.into_iter())
        .map(|(edge, value)| (edge.turned(), value))
        .collect()
}

impl Part {
    pub(crate) fn turn(&mut self) {
        if self.is_bar {
            return;
        }
        swap(&mut self.width, &mut self.height);
        self.banding = turned(take(&mut self.banding));
    }
}

impl Match {
    /// The same edges meet once its parts are turned too.
    pub(crate) fn turn(&mut self) {
        if self.along == Axis::Y {
            self.parts.reverse();
        }
        self.along = self.along.crossed();
    }
}

impl Stock {
    /// A roll without end stays as it is, and so does a bar.
    pub(crate) fn turn(&mut self) {
        let Some(height) = self.height.as_mut().filter(|_| !self.is_bar) else {
            return;
        };
        for defect in &mut self.defects {
            *defect = Region {
                x: *height - defect.y - defect.height,
                y: defect.x,
                width: defect.height,
                height: defect.width,
            };
        }
        swap(&mut self.width, height);
        self.trims = turned(take(&mut self.trims));
    }
}
