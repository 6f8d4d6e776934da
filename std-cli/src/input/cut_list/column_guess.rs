//! Guesses the columns of a list whose header is not understood. A refusal offers the guess, and
//! nothing is read by it unasked.

use std::collections::HashSet;

use super::super::number::Mark;
use super::super::table::{Row, Table};
use super::likeness::{MOST_COLUMNS, SAMPLE_ROWS, THICKEST_SHEET, is_figure, is_material};
use super::role::Role;
use super::sizes::{Piece, cell_length};
use super::vocabulary::Language;
use crate::model::{Decimal, Units};

/// A usual part is no more than this many times as long as it is wide.
const NARROWEST_PART: Decimal = Decimal::from_parts(50, 0, 0, false, 0);

/// A column that has a number in most rows.
struct Numbers {
    index: usize,
    all: Vec<Decimal>,
}

impl Numbers {
    fn median(&self) -> Decimal {
        let mut sorted = self.all.clone();
        sorted.sort_unstable();
        sorted[sorted.len() / 2]
    }

    fn numbers_rows(&self) -> bool {
        let steps = |pair: &[Decimal]| pair[1].checked_sub(pair[0]) == Some(Decimal::ONE);
        self.all.windows(2).all(steps) && (self.all.len() > 2 || self.index == 0)
    }
}

/// A column for each role that `known` lacks, where one is likely.
pub(super) fn guess(table: &Table, known: &[(usize, Role)]) -> Vec<(usize, Role)> {
    let is_data = |row: &Row| row.cells().len() > 1 && row.cells().any(is_figure);
    let rows: Vec<_> = table.rows().take(SAMPLE_ROWS).filter(is_data).collect();
    let cells = |index| (rows.iter()).filter_map(move |row| Some(row.cell(index)?.text));
    let is_most = |count: usize| 2 * count > rows.len();
    let free = (0..MOST_COLUMNS).filter(|&index| known.iter().all(|column| column.0 != index));
    let (mut numbers, mut texts, mut found) = (Vec::new(), Vec::new(), Vec::new());
    let mut sides = known.iter().filter(|column| column.1.is_side()).count();
    let piece = Piece::all(&[]).next().map(|first| first.1);
    for index in free.filter(|&index| is_most(cells(index).count())) {
        let all: Vec<_> = cells(index).filter_map(amount).collect();
        let is_size = |text: &&str| piece.is_some_and(|it| it.read(text, Mark::Point).is_ok());
        if is_most(all.len()) {
            numbers.push(Numbers { index, all });
        } else if sides == 0 && is_most(cells(index).filter(is_size).count()) {
            found.push((index, Role::Size));
            sides = 2;
        } else {
            texts.push(index);
        }
    }
    let lacks = |role| known.iter().all(|column| column.1 != role);
    numbers.retain(|column| !column.numbers_rows());
    numbers.sort_by_cached_key(|column| std::cmp::Reverse(column.median()));
    // Beside a length, a column of far smaller numbers is more likely a weight or a count than a width.
    let known_sides = (known.iter().filter(|it| it.1.is_side())).flat_map(|it| cells(it.0));
    let least = (known_sides.filter_map(amount).max()).or(numbers.first().map(Numbers::median));
    let least = least.unwrap_or_default() / NARROWEST_PART;
    let wanted = 2_usize
        .saturating_sub(sides)
        .min(numbers.partition_point(|it| it.median() >= least));
    // Three sizes along a model's axes stand together, and none is always thin.
    let has_axes = sides == 0
        && numbers.get(..3).is_some_and(|three| {
            let indexes = three.iter().map(|column| column.index);
            indexes.clone().max() == indexes.min().map(|first| first + 2)
                && three[2].all.iter().any(|&size| size > THICKEST_SHEET)
        });
    let wanted = if has_axes { 3 } else { wanted };
    let mut largest: Vec<_> = numbers.drain(..wanted).map(|it| it.index).collect();
    largest.sort_unstable();
    let roles = [Role::Length, Role::Width, Role::Height].into_iter();
    found.extend(largest.into_iter().zip(roles.filter(|&role| lacks(role))));
    let mut take = |role, passes: &dyn Fn(&Decimal) -> bool| {
        let place = numbers.iter().rposition(|it| it.all.iter().all(passes));
        let place = place.filter(|_| lacks(role));
        found.extend(place.map(|place| (numbers.remove(place).index, role)));
    };
    take(Role::Quantity, &|count| {
        count.is_integer() && *count >= Decimal::ONE
    });
    take(Role::Thickness, &|size| {
        *size > Decimal::ZERO && *size != Decimal::ONE && *size <= THICKEST_SHEET
    });
    let names_material = |&index: &usize| {
        let count = cells(index).filter(|text| is_material(text, Language::default()));
        2 * count.count() >= rows.len()
    };
    if let Some(place) = (texts.iter().rposition(names_material)).filter(|_| lacks(Role::Material))
    {
        found.push((texts.remove(place), Role::Material));
    }
    let variety = |index: &usize| cells(*index).collect::<HashSet<_>>().len();
    let name = texts.into_iter().rev().max_by_key(variety);
    found.extend((name.filter(|_| lacks(Role::Name))).map(|index| (index, Role::Name)));
    found.sort_unstable_by_key(|column| column.0);
    found
}

fn amount(text: &str) -> Option<Decimal> {
    Some(
        cell_length(text, Mark::Point)
            .ok()?
            .in_units(Units::Millimetres),
    )
}
