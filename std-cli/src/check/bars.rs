//! Checks a plan's bars in the user's own numbers, with no grid.

use crate::error::{Error, Result};
use crate::model::{Job, Sheet};

/// Returns whether every copy of the bars' parts is cut.
pub(super) fn check(job: &Job, sheets: &[Sheet]) -> Result<bool> {
    let (mut copies, mut used) = (vec![0; job.parts.len()], vec![0; job.stock.len()]);
    for (number, bar) in sheets
        .iter()
        .enumerate()
        .filter(|sheet| sheet.1.is_bar(job))
    {
        let located =
            |fault| Error::invalid_plan(fault).within(format_args!("sheet {number}, a bar"));
        check_layout(job, bar)
            .and_then(|()| check_breakdown(job, bar))
            .map_err(located)?;
        used[bar.stock] += 1;
        if job.stock[bar.stock]
            .quantity
            .is_some_and(|most| used[bar.stock] > most)
        {
            return Err(located(format!(
                "stock {} is used more often than it is at hand",
                bar.stock
            )));
        }
        for placement in &bar.placements {
            copies[placement.part] += 1;
            if copies[placement.part] > job.parts[placement.part].quantity {
                return Err(located(format!(
                    "part {} is cut more often than it is ordered",
                    placement.part
                )));
            }
        }
    }
    Ok((job.parts.iter().zip(copies)).all(|(part, cut)| !part.is_bar || cut == part.quantity))
}

fn check_layout(job: &Job, bar: &Sheet) -> Result<(), String> {
    let stock = &job.stock[bar.stock];
    let trims = job.trims_of(stock);
    let mut last = None;
    for placement in bar
        .left_to_right()
        .into_iter()
        .map(|index| bar.placements[index])
    {
        let (index, x) = (placement.part, placement.x);
        let part = (job.parts.get(index)).ok_or_else(|| format!("the job has no part {index}"))?;
        let require = |holds: bool, fault: &str| match holds {
            true => Ok(()),
            false => Err(format!("part {index} at {x} {fault}")),
        };
        require(part.is_bar, "is a rectangle, which is cut from no bar")?;
        require(
            stock.takes(part),
            "is of another material or thickness than its stock",
        )?;
        require(
            placement.y.is_zero() && !placement.rotated,
            "must have a `y` of 0, and not be turned",
        )?;
        require(
            x >= trims.left && x <= stock.width - trims.right - part.width,
            "lies outside what the trims leave",
        )?;
        let kind = (&part.material, part.thickness);
        if let Some((end, kind_before)) = last.replace((x + part.width, kind)) {
            require(
                x >= end + job.kerf,
                "overlaps the part before it, or is less than a kerf from it",
            )?;
            require(
                kind == kind_before,
                "is of another material or thickness than the part before it",
            )?;
        }
    }
    last.map(drop).ok_or_else(|| "it is empty".into())
}

/// Other programs' plans may list no cuts and no remnant.
fn check_breakdown(job: &Job, bar: &Sheet) -> Result<(), String> {
    let (cuts, remnants) = bar.bar_breakdown(job);
    if !bar.cuts.is_empty() && bar.cuts != cuts {
        return Err("its cuts are not those at the ends of its parts, from left to right".into());
    }
    if !bar.remnants.is_empty() && bar.remnants != remnants {
        return Err("its remnant is not what is left after its last cut".into());
    }
    Ok(())
}
