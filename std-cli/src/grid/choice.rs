//! Chooses the steps of a job's lengths and prices: exact if the core can hold them, and otherwise
//! the finest power of ten that it can.

use offcut_core::limits::{MAX_LENGTH, MAX_TOTAL};

use super::rows::Rows;
use super::step::Step;
use crate::model::{Decimal, Objective, Stock};

/// Estimates in floating point choose the step, and never decide a fit. This leaves room for their
/// error.
const MARGIN: f64 = 0.999;

pub(super) fn lengths(rows: Rows) -> impl Iterator<Item = Decimal> {
    let job = rows.job;
    let parts = rows.parts().flat_map(|part| [part.width, part.height]);
    let sheets = rows
        .stock()
        .flat_map(|stock| stock.height.into_iter().chain([stock.width]));
    let defects = rows.stock().flat_map(|stock| {
        job.defects_with_margin(stock)
            .chain(stock.defects.iter().copied())
    });
    let defects = defects.flat_map(|area| [area.x, area.y, area.width, area.height]);
    let trims = rows.stock().flat_map(|stock| job.trims_of(stock).each());
    let strips = rows
        .strips()
        .flat_map(|limits| limits.max.into_iter().chain([limits.min]));
    let of_cut_rules = (strips.chain([job.min_waste])).filter(move |_| !rows.are_bars);
    parts
        .chain(sheets)
        .chain(defects)
        .chain([job.kerf])
        .chain(trims)
        .chain(of_cut_rules)
}

/// What the objective adds up, each with the most times that the core may add it.
pub(super) fn prices(rows: Rows) -> Vec<(Decimal, f64)> {
    let job = rows.job;
    match job.objective {
        Objective::Bins => {
            let copies = job.copies() as f64;
            rows.stock().map(|stock| (stock.price(), copies)).collect()
        }
        Objective::Knapsack => job
            .parts
            .iter()
            .map(|part| (part.worth(), part.quantity.into()))
            .collect(),
        Objective::Strip if job.has_priced_rolls() => {
            let copies = job.copies() as f64;
            let steps = |stock: &Stock| {
                copies.min(stock.quantity.unwrap_or(1).into()) * f64::from(MAX_LENGTH)
            };
            let price = |stock: &Stock| (stock.roll_price(job.units), steps(stock));
            job.stock.iter().map(price).collect()
        }
        Objective::Strip => Vec::new(),
    }
}

/// The step of lengths. It also divides `positions`, if the core can hold that.
pub(super) fn length_step(rows: Rows, positions: impl Iterator<Item = Decimal>) -> Step {
    let job = rows.job;
    let kerf = job.kerf.as_f64();
    let (mut area, mut outline, mut end_to_end, mut longest_part) = (0.0, 0.0, 0.0, 0.0_f64);
    // Matched parts count twice, apart and joined, as the grid holds both.
    let parts = rows
        .parts()
        .map(|part| ([part.width, part.height], part.quantity));
    let sets =
        || (rows.matches().iter()).map(|set| (set.size(job), job.parts[set.parts[0]].quantity));
    for (size, quantity) in parts.chain(sets()) {
        let [width, height] = size.map(|side| side.as_f64() + kerf);
        let copies = f64::from(quantity);
        area += width * height * copies;
        outline += (width + height) * copies;
        end_to_end += width.max(height) * copies;
        longest_part = longest_part.max(width).max(height);
    }
    let mut longest = lengths(rows)
        .chain(sets().flat_map(|set| set.0))
        .max()
        .unwrap_or_default()
        .as_f64();
    for stock in rows.stock() {
        let mut reach = 0.0_f64;
        for defect in job.defects_with_margin(stock) {
            reach = reach.max((defect.y + defect.height).as_f64());
            longest = longest.max(reach).max((defect.x + defect.width).as_f64());
        }
        if stock.height.is_none() {
            let [left, right, bottom, top] = job.trims_of(stock).each().map(|trim| trim.as_f64());
            // Shelves in order of height are at least half full, but for the first.
            let width = (stock.width.as_f64() - left - right + kerf).max(f64::MIN_POSITIVE);
            let shelves = 2.0 * area / width + longest_part;
            longest = longest.max(reach + shelves.min(end_to_end) + bottom + top);
        }
    }
    let holds = |step: &Step| {
        let step = step.size().as_f64();
        // Rounding adds less than a step to a side, and as much to the kerf.
        let area = area / (step * step) + 2.0 * outline / step;
        longest / step <= f64::from(MAX_LENGTH) * MARGIN && area <= MAX_TOTAL as f64 * MARGIN
    };
    // Any position on the grid must be a decimal of at most 28 digits.
    let is_short = |step: &Step| step.size().mantissa() < 10_i128.pow(19);
    first_that(
        Step::dividing(lengths(rows).chain(positions)).filter(is_short),
        holds,
    )
}

/// The step of costs or values.
pub(super) fn price_step(rows: Rows, length: Step) -> Step {
    let (job, prices) = (rows.job, prices(rows));
    let totals = prices
        .iter()
        .map(|&(price, times)| price.as_f64() * times.max(1.0));
    let total = match job.objective {
        Objective::Bins => totals.fold(0.0, f64::max),
        _ => totals.sum(),
    };
    let holds = |step: &Step| total / step.size().as_f64() <= MAX_TOTAL as f64 * MARGIN;
    // Methods do better when they can see that parts are worth their area.
    let by_area = job.objective == Objective::Knapsack
        && job
            .parts
            .iter()
            .all(|part| part.worth() == part.width * part.height);
    let is_pile = job.pile && job.objective == Objective::Bins && !rows.are_bars;
    let by_area = by_area || is_pile && rows.stock().all(|stock| stock.cost.is_none());
    let divides = |step: &Step| {
        prices
            .iter()
            .all(|price| step.count_exactly(price.0).is_some())
    };
    // A pile's last sheet is charged a share of its price.
    let share = Decimal::new(1, if is_pile { 6 } else { 0 });
    let exact = (length.squared().filter(|step| by_area && divides(step)))
        .or_else(|| Step::dividing(prices.iter().map(|price| price.0 * share)));
    first_that(exact, holds)
}

fn first_that(exact: Option<Step>, holds: impl Fn(&Step) -> bool) -> Step {
    let mut steps = exact.into_iter().chain(Step::powers_of_ten());
    // The core refuses a job that even the coarsest does not hold.
    let step = steps.find(holds).or_else(|| Step::powers_of_ten().last());
    step.expect("there are powers of ten")
}
