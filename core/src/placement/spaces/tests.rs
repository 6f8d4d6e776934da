use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use super::*;
use crate::placement::{Simd, Vectorised};
use crate::testing::seeded;

const SIDE: Length = 14;

/// Takes rectangles out of a square sheet, with every length multiplied by `scale`.
#[derive(Clone, Copy)]
struct Carve<'a> {
    taken: &'a [Rectangle],
    capacity: usize,
    least: Size,
    scale: Length,
}

fn map(edges: Rectangle, change: impl Fn(Length) -> Length) -> Rectangle {
    bytemuck::cast(bytemuck::cast::<_, Edges>(edges).map(change))
}

impl Vectorised for Carve<'_> {
    type Output = Vec<Rectangle>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<Rectangle> {
        let words = Arena::measure(|arena| _ = Spaces::<Portable>::new(self.capacity, arena));
        let mut memory = vec![Word::MAX; words];
        let mut spaces = Spaces::<V>::new(self.capacity, &mut Arena::new(&mut memory));
        let scaled = |size: Size| Size::new(size.width * self.scale, size.height * self.scale);
        spaces.reset(scaled(Size::new(SIDE, SIDE)), scaled(self.least));
        for &taken in self.taken {
            spaces.exclude(map(taken, |edge| edge * self.scale));
        }
        let unscaled = |space| map(space, |edge| edge / self.scale);
        spaces.iter().map(unscaled).collect()
    }
}

struct Tightest<'a>(&'a [Rectangle], Size);

impl Vectorised for Tightest<'_> {
    type Output = Option<([Length; 2], Rectangle)>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let mut memory = vec![0; 1 << 12];
        let mut spaces = Spaces::<V>::new(500, &mut Arena::new(&mut memory));
        spaces.reset(Size::new(SIDE, SIDE), Size::new(1, 1));
        self.0.iter().for_each(|&taken| spaces.exclude(taken));
        spaces.tightest(self.1)
    }
}

/// The spaces, which must be the same list in portable, narrow and wide lanes.
fn carve(taken: &[Rectangle], capacity: usize, least: Size) -> Vec<Rectangle> {
    let run = |simd: Simd, scale| {
        let task = Carve {
            taken,
            capacity,
            least,
            scale,
        };
        simd.run(Size::new(SIDE * scale, SIDE * scale), task)
    };
    let portable = run(Simd::default(), 1);
    for scale in [1, 2340, 2341, 50_000_000] {
        assert_eq!(run(Simd::detect(), scale), portable);
    }
    portable
}

fn is_empty(space: Rectangle, taken: &[Rectangle]) -> bool {
    Rectangle::new(0, 0, SIDE, SIDE).contains(space) && !taken.iter().any(|t| t.overlaps(space))
}

fn brute_force(taken: &[Rectangle], least: Size) -> Vec<Rectangle> {
    let spans = || (0..SIDE).flat_map(|from| (1..=SIDE - from).map(move |span| (from, span)));
    let all = spans().flat_map(|(x, w)| spans().map(move |(y, h)| Rectangle::new(x, y, w, h)));
    let can_grow = |space: Rectangle| {
        [-1, -1, 1, 1].iter().enumerate().any(|(side, step)| {
            let mut edges: Edges = bytemuck::cast(space);
            edges[side] += step;
            is_empty(bytemuck::cast(edges), taken)
        })
    };
    all.filter(|&space| least.fits_in(space.size()) && is_empty(space, taken) && !can_grow(space))
        .collect()
}

/// Some are off the sheet, and some are defects that a kerf has shrunk to less than nothing.
fn rectangles() -> impl Strategy<Value = Vec<Rectangle>> {
    let rectangle = (-2..SIDE + 2, -2..SIDE + 2, -1..4, -1..4);
    let rectangle = rectangle.prop_map(|(x, y, w, h)| Rectangle::new(x, y, w, h));
    prop::collection::vec(rectangle, 0..40)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn spaces_are_the_maximal_empty_rectangles(taken in rectangles(), w in 1..4, h in 1..4) {
        let mut spaces = carve(&taken, 500, Size::new(w, h));
        spaces.sort_by_key(|space| (space.left, space.right, space.bottom, space.top));
        prop_assert_eq!(spaces, brute_force(&taken, Size::new(w, h)));
    }

    #[test]
    fn the_tightest_space_is_the_one_that_a_plain_search_finds(taken in rectangles(), w in 1..6, h in 1..6) {
        let size = Size::new(w, h);
        let spaces = brute_force(&taken, size).into_iter().map(|space| {
            let room = [space.width() - w, space.height() - h];
            ([room[0].min(room[1]), room[0].max(room[1])], space.bottom, space.left)
        });
        let expected = spaces.min().map(|(room, y, x)| (room, Rectangle::at(x, y, size)));
        for (simd, side) in [(Simd::default(), SIDE), (Simd::detect(), SIDE), (Simd::detect(), 1 << 20)] {
            prop_assert_eq!(simd.run(Size::new(side, side), Tightest(&taken, size)), expected);
        }
    }

    #[test]
    fn a_full_list_keeps_only_empty_spaces(taken in rectangles(), capacity in 0..30usize) {
        let spaces = carve(&taken, capacity, Size::new(1, 1));
        prop_assert!(spaces.len() <= capacity);
        prop_assert!(spaces.iter().all(|&space| is_empty(space, &taken)));
    }
}

#[test]
fn a_full_list_drops_its_smallest_spaces() {
    let mut spaces = carve(&[Rectangle::new(2, 3, 1, 1)], 2, Size::new(1, 1));
    spaces.sort_by_key(|space| space.left);
    let largest = [Rectangle::new(0, 4, 14, 10), Rectangle::new(3, 0, 11, 14)];
    assert_eq!(spaces, largest);
}

#[test]
fn a_scatter_of_points_makes_more_spaces_than_one_word_of_hits() {
    let point =
        |index: Length| Rectangle::new(1 + index % 13, 1 + (5 * index + index / 13) % 13, 0, 0);
    let taken: Vec<_> = (0..52).map(point).collect();
    assert!(carve(&taken[..45], 500, Size::new(1, 1)).len() > 64);
    let spaces = carve(&taken, 500, Size::new(1, 1));
    assert_eq!(spaces.len(), brute_force(&taken, Size::new(1, 1)).len());
}
