//! What each operation of `auto` charges to the meter, in about nanoseconds of a desktop core.
//!
//! The scheduler compares members by these counts, and a fixed amount of work ends by them. They
//! need only be roughly right, but changing one changes the plans.

macro_rules! charges {
    ($($name:ident($($count:ident),*) = $work:expr;)*) => {
        $(
            #[inline]
            pub(crate) const fn $name($($count: usize),*) -> usize {
                $work
            }
        )*
    };
}

charges! {
    // The portfolio.
    begin_visit(rows, items, copies) = 2000 + 20 * (rows + items) + 10 * copies;
    bound_material(items) = 5000 * if items < 500 { items } else { 500 };

    // Best fit.
    load_window(slots) = 300 + 110 * slots;
    index_window(slots) = 600 + 90 * slots;
    decode(slots, moves, words, defects) = 120 + slots + moves * (70 + 6 * words + 2 * defects);

    // Value correction.
    begin_pass(items, copies) = 200 + 40 * items + copies;
    assign_items(items, rolls) = items * (15 + 15 * rolls);
    nominate_rows(rows) = 40 + 12 * rows;
    repeat_layout(copies) = 15 * copies;
    end_pass(copies) = 10 * copies;

    // Ruin and recreate.
    begin_attempt(copies, items, rows) = 400 + 50 * copies + 40 * items + 4 * rows;
    propose_trade(rows, sheets) = 200 + 40 * rows + 4 * sheets;
    begin_move() = 150;
    ruin(copies, taken) = 40 + copies * (8 + 5 * taken);
    compact(copies) = copies * (20 + copies / 2);
    load_tree(copies) = 40 + 110 * copies;
    find_gaps(copies) = 30 + 22 * copies;
    avoid_defects(copies, defects) = 40 + copies * (10 + 2 * defects);
    rate_gaps(gaps) = 8 + 5 * gaps;
    scan_items(items, stride) = 2 * items / stride;
    sort_pending(copies) = 25 * copies;
    commit_move(copies) = 20 * copies;
    offer_attempt(copies) = 25 * copies;

    // Beam search.
    draw_run(items, copies) = 500 + 60 * items + 80 * copies;
    draw_exchange(copies, rows) = 300 + 15 * copies + 40 * rows;
    survey_state(copies, choices, segments) = 290 + (7 * copies + choices * segments) / 2;
    fill_valley(choices) = 30 + choices;
    list_ways(copies, states) = copies * (6 + states / 2);
    sift_group() = 130;
    rate_extension() = 35;
    shortlist_extension() = 45;
    descend(states, words) = 50 + (150 + words) * states;
    ruin_roll(copies) = 500 + 50 * copies;
    offer_run(depth) = 20 * depth;

    // Large parts first.
    order_small_items(items) = 500 + 70 * items;
    fill_hole(spaces) = 400 + spaces / 3;

    // Column generation.
    begin_dive(copies) = 2000 + 20 * copies;
    pivot(constraints) = 100 + constraints * constraints / 2;
    price_column(entries) = 8 + 3 * entries / 2;
    begin_pricing(items, copies) = 300 + (60 + copies / 2) * items;
    fix_sheets(copies) = 500 + 20 * copies;
    restart_master(constraints) = 100 + constraints * constraints / 8;
    select_columns(columns) = 500 + 10 * columns;
    buy_sheets(steps) = 500 + 15 * steps;
    draw_purchase(rows, cuts) = 40 + 5 * rows + cuts * (4 + rows);
    lay_tiles(ways) = 200 + 30 * ways;
    rank_variants(variants) = 25 * variants;
    choose_for_piece(passed, rated) = 20 + 2 * passed + 12 * rated;
    vacate(copies) = 200 + 50 * copies;
    add_column(copies) = 150 + 50 * copies;

    // Bottom-up search.
    close_block() = 200;
    scan_class() = 4;
    scan_blocks(blocks) = 6 * blocks;
    join_blocks() = 15;
    bound_block(kinds) = 40 + kinds;
    open_block() = 20;
    clear_open_list(blocks) = 20 * blocks;
    thin_open_list(blocks) = 60 * blocks;
    stack_layers(listed, rows, cells) = 2 * listed + 8 * rows + cells / 7;
    fill_table_row(columns, entries) = 4 * columns + entries;
    surround_table_row(columns) = 2 * columns;
    line_up(columns, width) = 10 + (columns - width) / 2 + 4 * columns / width;

    // MPGA. The threads breed together, so this is one worker's share of it.
    breed(chromosomes, copies) = 30 * chromosomes * (copies + 10);

    // Branch and bound.
    branch() = 10;
    enter_node(items, corners) = 90 + items * (5 + corners);
}
