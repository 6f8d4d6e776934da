//! Sorting that fits a controller's flash, where each use of the library's sort takes about 4 KiB.

use core::cmp::Ordering;

/// Items that compare equal end in another order on a controller than on a desktop, so a caller
/// whose result depends on that order must break every tie.
pub(crate) trait Sort<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    #[inline]
    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|first, second| key(first).cmp(&key(second)));
    }
}

impl<T: Copy> Sort<T> for [T] {
    #[inline]
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        if cfg!(target_os = "none") {
            shell_sort(self, compare);
        } else {
            self.sort_unstable_by(compare);
        }
    }
}

fn shell_sort<T: Copy>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    let mut gap = items.len();
    while gap > 1 {
        gap = if gap < 12 { 1 } else { (gap / 3) | 1 };
        for next in gap..items.len() {
            let (item, mut place) = (items[next], next);
            while place >= gap && compare(&item, &items[place - gap]).is_lt() {
                items[place] = items[place - gap];
                place -= gap;
            }
            items[place] = item;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn both_sorts_agree(mut items in prop::collection::vec(0..99, 0..300)) {
            let mut expected = items.clone();
            expected.sort_unstable();
            super::shell_sort(&mut items, i32::cmp);
            prop_assert_eq!(items, expected);
        }
    }
}
