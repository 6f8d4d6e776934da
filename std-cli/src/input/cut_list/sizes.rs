//! Sizes that share a cell, as in `710×330×18` and `15" (381 mm)`.

use super::super::length::{Written, length};
use super::super::number::Mark;
use super::super::section::TIMES;
use super::role::Role;
use crate::error::{Code, Error, Result};
use crate::model::{Decimal, Units};

/// One of the sizes in a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Piece {
    place: usize,
    /// How many sizes the title names, if it gives their order.
    of: Option<usize>,
}

impl Piece {
    /// Where the title gives no order, the least of three is the thickness.
    pub fn all(stated: &[Role]) -> impl Iterator<Item = (Role, Self)> {
        let of = (stated.len() > 1).then_some(stated.len());
        let roles = of.map_or(&[Role::Length, Role::Width, Role::Thickness][..], |_| {
            stated
        });
        (roles.iter().enumerate()).map(move |(place, &role)| (role, Self { place, of }))
    }

    /// `None` for a third size that the cell leaves out.
    pub fn read(self, text: &str, mark: Mark) -> Result<Option<Written>> {
        if let Some((first, second)) = with_brackets(text)
            && second.contains(TIMES)
        {
            let sizes = self.read(first, mark)?.zip(self.read(second, mark)?);
            return sizes.map_or(self.read(first, mark), |(first, second)| {
                same_length(first, second).map(Some)
            });
        }
        let read = text
            .split(TIMES)
            .take(4)
            .map(|piece| cell_length(piece.trim(), mark));
        let mut sizes = read.collect::<Result<Vec<_>>>()?;
        if !(2..=self.of.unwrap_or(3)).contains(&sizes.len()) {
            return Err(Error::input(
                "is not a size such as 710x330 or 710x330x18, in the order of the header",
            ));
        }
        let last = sizes[sizes.len() - 1].units;
        if sizes.iter().rev().skip(1).all(|size| size.units.is_none()) {
            sizes.iter_mut().for_each(|size| size.units = last);
        }
        if self.of.is_none() && sizes.len() == 3 {
            let amount = |&place: &usize| sizes[place].in_units(Units::Millimetres);
            let least = (0..3).rev().min_by_key(amount).unwrap_or(2);
            sizes[least..].rotate_left(1);
        }
        Ok(sizes.get(self.place).copied())
    }
}

/// A length that may be given again in another unit. The first counts, as the second is rounded.
pub(super) fn cell_length(text: &str, mark: Mark) -> Result<Written> {
    length(text, mark).or_else(|fault| {
        let both = with_brackets(text).or_else(|| text.split_once(" / "));
        let read = |text: &str| length(text.trim(), mark).ok();
        match both.and_then(|(first, second)| read(first).zip(read(second))) {
            Some((first, second)) if first.units != second.units => same_length(first, second),
            _ => Err(fault),
        }
    })
}

/// The text in front of the only brackets, and the text in them.
fn with_brackets(text: &str) -> Option<(&str, &str)> {
    let (front, inner) = text.strip_suffix([')', ']'])?.split_once(['(', '['])?;
    (!inner.contains(['(', '['])).then_some((front.trim(), inner))
}

/// The first, if the two agree. One without a unit has the unit in which they do.
fn same_length(first: Written, second: Written) -> Result<Written> {
    let agree = |first: Written, second: Written| {
        let [first, second] = [first, second].map(|it| it.in_units(Units::Millimetres));
        // Inches are rounded to an eighth, and 18 mm is sold as 3/4 in.
        first.saturating_sub(second).abs() <= Decimal::new(16, 1).max(first / Decimal::from(200))
    };
    let in_unit = |written: Written, units| Written {
        units: written.units.or(Some(units)),
        ..written
    };
    let units = [Units::Millimetres, Units::Inches, Units::Centimetres].into_iter();
    let mut pairs = units.map(|units| (in_unit(first, units), in_unit(second, units)));
    (pairs.find(|pair| agree(pair.0, pair.1)).map(|pair| pair.0))
        .ok_or_else(|| Error::new(Code::Conflict, "has two lengths that differ"))
}
