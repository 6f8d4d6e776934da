//! Where an item can go among parts that are cut freely: the corners of the maximal spaces.

use super::super::instance::Meter;
use super::yard::Laid;
use crate::model::{Length, Rectangle, Size};
use crate::placement::{Lanes, Portable, Simd, Spaces, Vectorised};
use crate::support::{Arena, List, Sort, Word};

pub(super) struct Corners<'m> {
    pub spaces: List<'m, Rectangle>,
    scratch: &'m mut [Word],
    simd: Simd,
    sheet: Size,
    smallest: Size,
}

impl<'m> Corners<'m> {
    pub fn new(capacity: usize, simd: Simd, arena: &mut Arena<'m>) -> Self {
        Self {
            spaces: arena.list(capacity),
            scratch: arena.words(Arena::measure(|arena| {
                _ = Spaces::<Portable>::new(capacity, arena)
            })),
            simd,
            sheet: Size::default(),
            smallest: Size::default(),
        }
    }

    pub fn open(&mut self, sheet: Size, smallest: Size) {
        (self.sheet, self.smallest) = (sheet, smallest);
        self.spaces.assign(&[Rectangle::at(0, 0, sheet)]);
    }

    /// Takes rectangles out of the spaces.
    pub fn occupy(&mut self, taken: impl ExactSizeIterator<Item = Rectangle>, meter: &mut Meter) {
        let count = taken.len();
        self.simd.run(
            self.sheet,
            Carving {
                corners: self,
                taken,
            },
        );
        meter.spend(40 + 6 * self.spaces.len() + count * (50 + count / 6));
    }

    /// The best corner for a size, by how much of its outline would touch something.
    #[inline]
    pub fn best(&self, size: Size, copies: &[Laid], meter: &mut Meter) -> Option<(f32, Rectangle)> {
        let mut best = None;
        meter.spend(2 * self.spaces.len());
        for &space in self
            .spaces
            .iter()
            .filter(|space| size.fits_in(space.size()))
        {
            let slack = Size::new(space.width() - size.width, space.height() - size.height);
            // A gap too thin for anything is better the thinner it is.
            let snug = |gap: Length, smallest: Length, side: Length| match gap {
                1.. if gap < smallest => side as f32 * (0.7 - gap as f32 / smallest as f32),
                _ => 0.0,
            };
            let bonus = snug(slack.width, self.smallest.width, size.height)
                + snug(slack.height, self.smallest.height, size.width);
            for y in [0, slack.height]
                .into_iter()
                .take(1 + usize::from(slack.height > 0))
            {
                for x in [0, slack.width]
                    .into_iter()
                    .take(1 + usize::from(slack.width > 0))
                {
                    let outline = Rectangle::at(space.left + x, space.bottom + y, size);
                    meter.spend(12 + 3 * copies.len());
                    let merit = (self.contact(outline, copies) + bonus)
                        / (size.width + size.height) as f32
                        + 0.3 * meter.random.unit();
                    if best.is_none_or(|(most, _)| merit > most) {
                        best = Some((merit, outline));
                    }
                }
            }
        }
        best
    }

    #[inline]
    fn contact(&self, area: Rectangle, copies: &[Laid]) -> f32 {
        let walls =
            |low: Length, high: Length, side: Length| u32::from(low == 0) + u32::from(high == side);
        let mut contact = walls(area.left, area.right, self.sheet.width) * area.height() as u32
            + walls(area.bottom, area.top, self.sheet.height) * area.width() as u32;
        for &Laid { outline: other, .. } in copies {
            let across = area.right.min(other.right) - area.left.max(other.left);
            let along = area.top.min(other.top) - area.bottom.max(other.bottom);
            // They do not overlap, so where neither is negative one is 0.
            contact += if (across | along) >= 0 {
                (across + along) as u32
            } else {
                0
            };
        }
        contact as f32
    }
}

struct Carving<'a, 'm, I> {
    corners: &'a mut Corners<'m>,
    taken: I,
}

impl<I: Iterator<Item = Rectangle>> Vectorised for Carving<'_, '_, I> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Corners {
            spaces: list,
            scratch,
            sheet,
            smallest,
            ..
        } = self.corners;
        let mut spaces = Spaces::<V>::new(list.len() + list.room(), &mut Arena::new(scratch));
        spaces.restore(*sheet, *smallest, list);
        for area in self.taken {
            spaces.exclude(area);
        }
        list.clear();
        for space in spaces.iter() {
            list.push(space);
        }
    }
}

/// Slides every copy along one axis until it meets another, or the sheet's edge.
pub(super) fn slide(copies: &mut [Laid], sheet: Size, is_vertical: bool, is_outward: bool) {
    let side = sheet.turned_if(is_vertical).width;
    let flip = |area: Rectangle| {
        if is_outward {
            Rectangle {
                left: side - area.right,
                right: side - area.left,
                ..area
            }
        } else {
            area
        }
    };
    let turn = |area: Rectangle| if is_vertical { area.transposed() } else { area };
    copies
        .iter_mut()
        .for_each(|laid| laid.outline = flip(turn(laid.outline)));
    copies.order_by_key(|laid| (laid.outline.left, laid.outline.bottom));
    for index in 0..copies.len() {
        let area = copies[index].outline;
        let before = copies[..index].iter().map(|laid| laid.outline);
        let stop = before.fold(0, |stop, other| {
            if (other.bottom < area.top) & (area.bottom < other.top) {
                stop.max(other.right)
            } else {
                stop
            }
        });
        copies[index].outline = Rectangle::at(stop, area.bottom, area.size());
    }
    copies
        .iter_mut()
        .for_each(|laid| laid.outline = turn(flip(laid.outline)));
}
