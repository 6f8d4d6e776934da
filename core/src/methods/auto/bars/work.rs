//! What each operation on bars charges to the meter, in the units of [`crate::search::work`].

pub(super) const fn open_material(rows: usize, items: usize, copies: usize) -> usize {
    1000 + 40 * rows + 10 * items + 15 * copies
}

pub(super) const fn buy_bars(rows: usize, steps: usize) -> usize {
    300 + 60 * rows + 15 * steps
}

pub(super) const fn fit_items(items: usize) -> usize {
    20 + 40 * items
}

pub(super) const fn copy_plan(copies: usize) -> usize {
    100 + 12 * copies
}

pub(super) const fn compare_rows(rows: usize) -> usize {
    3 * rows
}

pub(super) const fn fill_table(items: usize, cells: usize) -> usize {
    300 + 60 * items + cells / 2
}

pub(super) const fn search_patterns(steps: usize) -> usize {
    30 + 5 * steps
}

pub(super) const fn draw_trade() -> usize {
    300
}

pub(super) const fn refill_bar(copies: usize, steps: usize) -> usize {
    40 + 30 * copies + 8 * steps
}

pub(super) const fn raise_weights(copies: usize) -> usize {
    20 + 6 * copies
}
pub static C: [core::sync::atomic::AtomicUsize; 8] = [const { core::sync::atomic::AtomicUsize::new(0) }; 8]; // TEMP
pub fn c(i: usize, n: usize) { C[i].fetch_add(n, core::sync::atomic::Ordering::Relaxed); } // TEMP
pub fn e(n: &str, d: f64) -> f64 { extern crate std; std::env::var(n).map_or(d, |v| v.parse().unwrap()) } // TEMP
