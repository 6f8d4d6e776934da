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

pub(super) const fn visit_node() -> usize {
    25
}

pub(super) const fn try_item() -> usize {
    6
}

pub(super) const fn open_bar(rows: usize, items: usize) -> usize {
    20 + 6 * rows + items / 2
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
