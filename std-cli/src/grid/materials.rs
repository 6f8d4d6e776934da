//! Numbers the kinds of part that may not share a sheet, and finds which each row of stock takes.
//!
//! For the core a row takes one kind or any. A row that takes just some, such as all that are 18 mm
//! thick, is searched as one row for each of them.

use std::collections::HashMap;

use offcut_core as core;

use super::rows::Rows;
use crate::error::{Error, Result};
use crate::limits::{MAX_MATERIALS, MAX_STOCK};
use crate::model::{Decimal, Job, Objective, Part, Stock};

pub(super) struct Materials {
    /// The kind of each part.
    pub of_parts: Vec<u16>,
    /// The one kind that each row of stock takes; `None` if it takes several.
    pub of_stock: Vec<Option<u16>>,
    /// For each row that takes some kinds but not all, an entry for each of those kinds.
    pub shares: Vec<Share>,
}

/// What a search may use of a row of stock for one kind of part.
pub(super) struct Share {
    pub row: usize,
    pub kind: u16,
    /// `None` if the row has no limit.
    pub quantity: Option<u32>,
}

/// The grid's own rows, with none at hand of those that are shared out, and the shares.
#[derive(Default)]
pub(super) struct SearchStock {
    pub shares: Vec<Share>,
    /// The job's row for each of `stock`.
    pub rows: Vec<usize>,
    pub stock: Vec<core::Stock>,
    pub defects: Vec<core::Defect>,
    pub trims: Vec<core::Trims>,
}

/// A material and a thickness.
struct Kind<'a> {
    example: &'a Part,
    area: f64,
}

impl Materials {
    pub fn of(rows: Rows) -> Result<Self> {
        let (job, kinds) = (rows.job, kinds(rows)?);
        let numbers: HashMap<_, _> = (kinds.iter().map(|kind| name(kind.example)))
            .zip(0..)
            .collect();
        let number = |part| numbers.get(&name(part)).copied().unwrap_or(0);
        let of_parts = job.parts.iter().map(number).collect();

        let (mut of_stock, mut shares) = (Vec::new(), Vec::new());
        for (row, stock) in job.stock.iter().enumerate() {
            if stock.material.is_none() && stock.thickness.is_none() {
                of_stock.push(None);
                continue;
            }
            let taken: Vec<_> = (0..kinds.len())
                .filter(|&kind| stock.takes(kinds[kind].example))
                .collect();
            of_stock.push(match taken[..] {
                [] => Some(kinds.len() as u16),
                [only] => Some(only as u16),
                _ => None,
            });
            if (2..kinds.len()).contains(&taken.len()) {
                shares.extend(share_out(job, row, stock, taken, &kinds));
            }
            if shares.len() + job.stock.len() > MAX_STOCK {
                let subject = "the stock, with a row for each material that it takes, is";
                return Err(Error::past_limit(subject, format_args!("{MAX_STOCK} rows")));
            }
        }
        Ok(Self {
            of_parts,
            of_stock,
            shares,
        })
    }
}

fn name(part: &Part) -> (Option<&str>, Option<Decimal>) {
    (part.material.as_deref(), part.thickness)
}

/// The kind with the most area comes first, so that the order of the list changes no plan.
fn kinds(rows: Rows<'_>) -> Result<Vec<Kind<'_>>> {
    let mut parts = HashMap::<_, Vec<&Part>>::new();
    for part in rows.parts() {
        parts.entry(name(part)).or_default().push(part);
    }
    if parts.len() > MAX_MATERIALS {
        let limit = format_args!("{MAX_MATERIALS} materials");
        return Err(Error::past_limit("the job is", limit));
    }
    let area = |part: &&Part| part.extent() * f64::from(part.quantity);
    let kinds = parts.into_values().map(|parts| {
        // Rounding makes a sum depend on its order.
        let mut areas: Vec<_> = parts.iter().map(area).collect();
        areas.sort_by(f64::total_cmp);
        Kind {
            example: parts[0],
            area: areas.iter().sum(),
        }
    });
    let mut kinds: Vec<_> = kinds.collect();
    kinds.sort_by(|first, second| {
        (second.area.total_cmp(&first.area))
            .then(second.example.thickness.cmp(&first.example.thickness))
            .then(name(first.example).cmp(&name(second.example)))
    });
    Ok(kinds)
}

/// Sheets that are counted go first to cover each kind's area, the largest first. The rest are
/// dealt evenly.
fn share_out(
    job: &Job,
    row: usize,
    stock: &Stock,
    taken: Vec<usize>,
    kinds: &[Kind],
) -> Vec<Share> {
    let at_hand = stock
        .quantity
        .or((job.objective != Objective::Bins).then_some(1));
    let sheet_area = match stock.height {
        _ if stock.is_bar => stock.width.as_f64(),
        Some(height) => stock.width.as_f64() * height.as_f64(),
        None => f64::MAX,
    };
    let mut left = at_hand.unwrap_or(0);
    let mut cover = |&kind: &usize| {
        let count = ((kinds[kind].area / sheet_area).ceil() as u32).min(left);
        left -= count;
        count
    };
    let covering: Vec<_> = taken.iter().map(&mut cover).collect();
    let count = taken.len() as u32;
    let share = |(place, (kind, covering)): (u32, (usize, u32))| Share {
        row,
        kind: kind as u16,
        quantity: at_hand.map(|_| covering + left / count + u32::from(place < left % count)),
    };
    (0..)
        .zip(taken.into_iter().zip(covering))
        .map(share)
        .collect()
}
