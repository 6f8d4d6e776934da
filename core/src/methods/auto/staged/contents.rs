//! All that a node could put into its next slot: each ready copy either way round, and each two of
//! one width.

use bytemuck::{Pod, Zeroable};

use super::copies::{Copies, NONE};
use super::front::Content;
use super::guide::smaller;
use crate::support::{Arena, List};

/// The pairs that are listed for one node at most.
const MOST_PAIRS: usize = 512;
/// Contents are ranked this many at a time.
pub(super) const LANES: usize = 8;
/// A size that fits no sheet.
const TOO_LARGE: f32 = 1e12;

/// A way as [`Contents`] lists it for one view.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    width: f32,
    height: f32,
    /// With the next copy of its chain on top, which lies in the way `next`.
    paired_height: f32,
    next: u16,
    /// The same for ways of one width that may share a slot, and for no others.
    class: u16,
}

/// The entries of each copy's two ways: for sheets that are seen as they are, and transposed.
pub(super) struct Entries<'m>([List<'m, [Entry; 2]>; 2]);

impl<'m> Entries<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self([(); 2].map(|()| arena.list(copies)))
    }

    pub fn compile(&mut self, copies: &Copies, allows_pairs: bool) {
        for (view, entries) in (0..).zip(&mut self.0) {
            let pairs_at = |index: u16| {
                let way = &copies.ways[usize::from(index)];
                let material = copies.all[usize::from(index / 2)].material;
                (allows_pairs && way.suits(view) && way.is_widened == 0)
                    .then_some((material, way.size.width))
            };
            // The entries first serve to sort the ways by width.
            let unsorted = |class| Entry {
                class,
                ..Entry::zeroed()
            };
            entries.refill(
                (0..copies.all.len() as u16)
                    .map(|copy| [unsorted(2 * copy), unsorted(2 * copy + 1)]),
            );
            let entries = entries.as_flattened_mut();
            entries.sort_unstable_by_key(|it| (pairs_at(it.class), it.class));
            for equal in entries.chunk_by_mut(|one, next| {
                pairs_at(one.class).is_some_and(|it| Some(it) == pairs_at(next.class))
            }) {
                let class = equal[0].class;
                for entry in equal {
                    (entry.next, entry.class) = (entry.class, class);
                }
            }
            entries.sort_unstable_by_key(|it| it.next);

            for index in 0..entries.len() {
                let (way, next) = (copies.ways[index], copies.all[index / 2].next);
                let mut next_ways = (next != NONE)
                    .then(|| [2 * next, 2 * next + 1])
                    .into_iter()
                    .flatten();
                let next =
                    next_ways.find(|&it| entries[usize::from(it)].class == entries[index].class);
                let height_of = |next: u16| {
                    (way.size.height + copies.ways[usize::from(next)].size.height) as f32
                };
                entries[index] = Entry {
                    width: way.size.width as f32,
                    height: if way.suits(view) {
                        way.size.height as f32
                    } else {
                        TOO_LARGE
                    },
                    paired_height: next.map_or(TOO_LARGE, height_of),
                    next: next.unwrap_or(0),
                    class: entries[index].class,
                };
            }
        }
    }
}

pub(super) struct Contents<'m> {
    pub length: usize,
    /// The lower and the upper way. A single copy has no upper one.
    pub ways: &'m mut [[u16; 2]],
    /// These are apart, and not exact, so that a loop over them uses vector instructions.
    widths: &'m mut [f32],
    heights: &'m mut [f32],
    pub credits: &'m mut [f32],
    /// The shortest side of any.
    pub narrowest: f32,
    /// For each class, the number of its latest way in any list. The numbers run on from list to list.
    latest: &'m mut [u64],
    first_number: u64,
    /// For each single, 1 + the index of the one of its class before it, or 0.
    before: &'m mut [u16],
    /// The singles that may have another on top.
    paired: &'m mut [u16],
}

impl<'m> Contents<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        let capacity = 2 * copies + MOST_PAIRS + LANES;
        Self {
            length: 0,
            ways: arena.take(capacity),
            widths: arena.take(capacity),
            heights: arena.take(capacity),
            credits: arena.take(capacity),
            narrowest: 0.0,
            latest: arena.take(2 * copies),
            first_number: 0,
            before: arena.take(2 * copies),
            paired: arena.take(2 * copies + 1),
        }
    }

    /// Lists the contents that these ready copies make on a view of this height.
    #[inline(always)]
    pub fn list(
        &mut self,
        entries: &Entries,
        credits: &[f32],
        ready: impl Iterator<Item = usize>,
        view: u16,
        height: f32,
    ) {
        let entries = &*entries.0[usize::from(view % 2)];
        let (mut singles, mut paired, mut narrowest) = (0, 0, TOO_LARGE);
        for copy in ready {
            let ([one, other], first, both) =
                (&entries[copy], 2 * copy as u16, singles..singles + 2);
            self.ways[both.clone()].copy_from_slice(&[[first, NONE], [first + 1, NONE]]);
            self.widths[both.clone()].copy_from_slice(&[one.width, other.width]);
            self.heights[both.clone()].copy_from_slice(&[one.height, other.height]);
            self.credits[both].fill(credits[copy]);
            narrowest = smaller(narrowest, smaller(one.width, other.width));
            for entry in [one, other] {
                let number = self.first_number + singles as u64 + 1;
                let latest = core::mem::replace(&mut self.latest[usize::from(entry.class)], number);
                let before = latest.saturating_sub(self.first_number) as u16;
                (self.before[singles], self.paired[paired]) = (before, singles as u16);
                paired += usize::from((before > 0) | (entry.paired_height <= height));
                singles += 1;
            }
        }
        (self.length, self.narrowest) = (singles, narrowest);
        self.first_number += singles as u64;

        let most = singles + MOST_PAIRS;
        for place in 0..paired {
            let index = usize::from(self.paired[place]);
            let lower = self.ways[index][0];
            let entry = &entries.as_flattened()[usize::from(lower)];
            let (credit, own_height) = (self.credits[index], self.heights[index]);
            let add = |contents: &mut Self, upper: u16, paired_height: f32| {
                let at = contents.length;
                (contents.ways[at], contents.credits[at]) =
                    ([lower, upper], credit + credits[usize::from(upper / 2)]);
                (contents.widths[at], contents.heights[at]) = (entry.width, paired_height);
                contents.length +=
                    usize::from((paired_height <= height) & (upper / 2 != lower / 2) & (at < most));
            };
            add(self, entry.next, entry.paired_height);
            let mut before = usize::from(self.before[index]);
            while before > 0 && self.length < most {
                let (upper, paired_height) = (
                    self.ways[before - 1][0],
                    own_height + self.heights[before - 1],
                );
                add(self, upper, paired_height);
                before = self.before[before - 1].into();
            }
        }
        self.widths[self.length..][..LANES].fill(TOO_LARGE);
    }

    /// The widths, heights and credits from an index on. Those past the end fit nowhere.
    #[inline(always)]
    pub fn lanes(&self, first: usize) -> [[f32; LANES]; 3] {
        let lanes = |all: &[f32]| *all[first..].first_chunk().expect("room past the end");
        [lanes(self.widths), lanes(self.heights), lanes(self.credits)]
    }

    #[inline]
    pub fn content(&self, copies: &Copies, index: usize) -> Content {
        let [lower, upper] = self.ways[index];
        let mut content = copies.ways[usize::from(lower)].content();
        if upper != NONE {
            content.size.height += copies.ways[usize::from(upper)].size.height;
            (content.is_exact, content.may_hang) = (true, false);
        }
        content
    }
}
