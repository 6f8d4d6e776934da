//! Whether a row stands for a bar or for a part of one, and its length and material if it does.

use super::super::length::Written;
use super::super::section::{find_section, section_name};
use super::likeness::WIDEST_SECTION;
use super::model_axes::NARROWEST_STRIP;
use super::options::Wishes;
use super::record::Record;
use super::role::Role;
use super::title::Fit;
use super::vocabulary::{Sense, Term};
use crate::error::Result;
use crate::model::{Decimal, Units};

pub(super) fn is_bar(record: &Record, wishes: &Wishes, units: Units) -> bool {
    let (header, has) = (record.header, |role| record.stated(role).is_some());
    let is_lumber = lumber(record).map(|sense| !sense.is_tentative);
    let lacks_width = header.axes == (Role::Length, None)
        || has_own_length(record)
        || wishes.is_stock
            && wishes.may_have_bars()
            && header.axes.0 == Role::Length
            && header.sides().map(has).eq([true, false]);
    let has_only_bars = || {
        let width = (sizes(record).iter().filter_map(|size| size.1).nth(1))
            .map(|width| units.convert(width.in_units(units), Units::Millimetres));
        let name = material(record, units).ok().flatten();
        let is_narrow = width.is_none_or(|width| width <= WIDEST_SECTION);
        wishes
            .shared_names
            .has_only_bars_for(name.as_deref(), is_narrow)
    };
    match (is_lumber, record.goods()) {
        (Some(true), _) => true,
        (None, Some(Term::OtherGoods | Term::SheetGoods)) => false,
        // Solid wood may be a board of one section, or a wide one that is ripped.
        _ => lacks_width || !wishes.is_stock && wishes.shared_names.has_bars && has_only_bars(),
    }
}

/// The meaning of the row's type, if that is lumber or the like.
pub(super) fn lumber(record: &Record) -> Option<Sense> {
    let word = record
        .header
        .language
        .word(record.text(Role::MaterialType)?);
    word.senses().find(|sense| sense.term == Term::BarGoods)
}

/// Beside another length, a `Bar length` is that of the part's stock.
fn has_own_length(record: &Record) -> bool {
    let has = |role| record.stated(role).is_some();
    has(Role::BarLength) && !record.header.sides().any(has)
}

/// The row's sizes with their roles, the length first.
fn sizes(record: &Record) -> Vec<(Role, Option<Written>)> {
    let own = has_own_length(record).then_some(Role::BarLength);
    let roles = (own.into_iter().chain(record.header.sides())).chain([Role::Thickness]);
    let mut sizes: Vec<_> = roles
        .map(|role| (role, record.written(role).ok().flatten()))
        .collect();
    let amount = |place: usize| sizes[place].1.map(|it| it.in_units(Units::Millimetres));
    let longest = (0..sizes.len()).rev().max_by_key(|&it| amount(it));
    let longest = longest.unwrap_or(0);
    // A length that is far less than another size is along an axis of a model.
    let is_misplaced = match record.header.column(sizes[0].0) {
        Some(column) if column.role == Role::Width || column.fit == Fit::Series => true,
        Some(column) if column.fit == Fit::Given => false,
        _ => {
            amount(0).is_some_and(|it| Some(it.saturating_mul(NARROWEST_STRIP)) <= amount(longest))
        }
    };
    if is_misplaced {
        sizes[..=longest].rotate_right(1);
    }
    sizes
}

/// The size that is the bar's length.
pub(super) fn length_role(record: &Record) -> Role {
    sizes(record)[0].0
}

/// The row's material and section as one name, such as `Oak 20x45`.
pub(super) fn material(record: &Record, units: Units) -> Result<Option<String>> {
    let section = record.stated(Role::Section).map(String::from);
    let mut words: Vec<_> = record.material().into_iter().chain(section).collect();
    let mut across = Vec::new();
    for (role, _) in &sizes(record)[1..] {
        across.extend(record.written(*role)?.filter(|it| !it.amount.is_zero()));
    }
    let named = find_section(&words.join(" ")).map_or(Vec::new(), |found| found.1);
    let is_named = |size: &Written| named.iter().any(|it| it.amount == size.amount);
    match across[..] {
        _ if across.iter().all(is_named) => {}
        [only] => {
            let own = only.units.unwrap_or(units);
            words.push(format!("{} {}", only.amount.normalize(), own.symbol()));
        }
        _ => words.push(section_name(&across)),
    }
    if across.is_empty() && named.is_empty() && record.stated(Role::Section).is_none() {
        words.extend(section_in_name(record).map(String::from));
    }
    Ok((!words.is_empty()).then(|| words.join(" ")))
}

/// The `2x4` of `2x4 rail`. All of `Angle 40x40` counts, since a tube may have the same sizes.
pub(super) fn section_in_name<'a>(record: &Record<'a>) -> Option<&'a str> {
    let name = record.text(Role::Name)?;
    let place = find_section(name)?.0;
    let words = record.header.language.words(name);
    let names_kind = |word| {
        [Term::Shape, Term::Substance]
            .map(|it| word == it)
            .contains(&true)
    };
    let has_kind = (words.iter().flat_map(|word| word.senses())).any(|it| names_kind(it.term));
    Some(if has_kind { name } else { &name[place] })
}

/// Whether the row has a size that is more than the one in its column of lengths.
pub(super) fn has_longer_size(record: &Record) -> bool {
    let amount = |role| Some(record.written(role).ok()??.in_units(Units::Millimetres));
    let length: Option<Decimal> = amount(Role::Length);
    length.is_some() && sizes(record).iter().any(|size| amount(size.0) > length)
}
