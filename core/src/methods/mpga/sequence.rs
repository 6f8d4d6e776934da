//! The order of the copies: by key, and by number where keys are equal.

use core::ops::Range;

use crate::placement::Lanes;

/// The number of different keys.
const KEYS: u32 = 1 << 16;

/// Ranges of keys, counted from the least, that together hold every key.
#[derive(Clone)]
pub(super) struct Bands(Range<u32>);

impl Bands {
    /// The first band holds about `first` of the `copies`.
    pub fn new(first: usize, copies: usize) -> Self {
        Self(0..Self::rounded((first as u64 * u64::from(KEYS) / copies.max(1) as u64).max(1)))
    }

    /// A band that leaves few keys takes those too.
    fn rounded(end: u64) -> u32 {
        if end > u64::from(KEYS / 2) {
            KEYS
        } else {
            end as u32
        }
    }
}

impl Iterator for Bands {
    type Item = Range<u32>;

    #[inline]
    fn next(&mut self) -> Option<Range<u32>> {
        let band = self.0.clone();
        self.0 = band.end..Self::rounded(u64::from(band.end) * 3);
        (!band.is_empty()).then_some(band)
    }
}

/// Lists the copies whose keys lie in `band`, as entries that sort into their order, and counts
/// them. `entries` has a slot for each copy.
#[inline(always)]
pub(super) fn select<V: Lanes>(keys: &[i16], band: Range<u32>, entries: &mut [u32]) -> usize {
    let entry = |copy: usize, key: i16| u32::from((key ^ i16::MIN) as u16) << 16 | copy as u32;
    if band == (0..KEYS) {
        for (copy, (slot, &key)) in entries.iter_mut().zip(keys).enumerate() {
            *slot = entry(copy, key);
        }
        return entries.len();
    }
    let least = V::splat(band.start as i32 + i32::from(i16::MIN));
    let most = V::splat(band.end as i32 - 1 + i32::from(i16::MIN));
    let mut count = 0;
    for (word, keys) in keys.chunks(64).enumerate() {
        let mut outside = 0;
        for (index, keys) in keys.chunks_exact(V::COUNT).enumerate() {
            let keys = V::load(keys);
            outside |=
                u64::from(least.above(keys).or(keys.above(most)).bits()) << (index * V::COUNT);
        }
        let mut inside = !outside & u64::MAX >> (64 - (entries.len() - word * 64).min(64));
        while inside != 0 {
            let bit = inside.trailing_zeros() as usize;
            inside &= inside - 1;
            entries[count] = entry(word * 64 + bit, keys[bit]);
            count += 1;
        }
    }
    count
}

#[inline(always)]
pub(super) fn copy(entry: u32) -> usize {
    usize::from(entry as u16)
}

/// How many copies come before this one.
#[inline(always)]
pub(super) fn position(keys: &[i16], copy: usize) -> usize {
    let (key, mut count) = (keys[copy], 0u16);
    for &other in &keys[..copy] {
        count += u16::from(other <= key);
    }
    for &other in &keys[copy..] {
        count += u16::from(other < key);
    }
    count.into()
}
