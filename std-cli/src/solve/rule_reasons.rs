//! Why a part that fits a sheet was left out by a rule for the cuts.

use std::collections::BTreeSet;

use crate::model::{Decimal, Direction, Job, Part, Precision, Stock};
use crate::wording::excerpt;

/// One way for a part to lie on a row of stock. Each pair is across stage 1, and then stage 2.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    part: [Decimal; 2],
    usable: [Decimal; 2],
}

/// Names the rules that keep a part off every sheet that is large enough, if any do.
pub(super) fn misfit(job: &Job, part: &Part) -> Option<String> {
    let rows = job.stock.iter().filter(|row| row.takes(part));
    let ways: BTreeSet<_> = rows.flat_map(|row| ways(job, part, row)).collect();
    let faults: BTreeSet<_> = ways
        .iter()
        .map(|way| way.fault(job))
        .collect::<Option<_>>()?;
    let size = Precision::usual(job.units)
        .size(part.width, part.height)
        .replace('×', "x");
    let faults = Vec::from_iter(faults).join(", or it ");
    (!faults.is_empty()).then(|| format!("{size} {} {faults}", job.units.symbol()))
}

/// For a part that is left out though there is stock for it. `used` counts the sheets of each row.
pub(super) fn no_place(job: &Job, part: &Part, used: &[u32]) -> String {
    let top = job.top_of_pile(part, used).filter(|_| job.pile);
    if let Some(row) = top.filter(|&row| !may_hold(job, &job.stock[row], part)) {
        let stock = &job.stock[row];
        let name = (stock.id.as_ref().or(stock.name.as_ref()))
            .map_or(format!("row {} of the stock", row + 1), |name| {
                excerpt(name)
            });
        return format!(
            "it does not fit the next sheet of the `pile`, which is {name}, and no sheet may be skipped; move that sheet down the list"
        );
    }
    if part.width.min(part.height) < job.min_waste {
        let least = Precision::usual(job.units).with_unit(job.min_waste);
        return format!(
            "it is narrower than the least waste (`min_waste`) of {least}, and no place was found where the waste beside it is wide enough"
        );
    }
    let rules = Vec::from_iter(job.cut_rules().filter(|&rule| rule != "glass"));
    match rules.join("`, `") {
        rules if rules.is_empty() => "no place was found for it; give the search more time".into(),
        rules => {
            format!("no place was found for it that keeps `{rules}`; ease a rule, or add stock")
        }
    }
}

/// Whether the sizes and the rules leave a way for the part on this row, apart from its defects.
pub(crate) fn may_hold(job: &Job, row: &Stock, part: &Part) -> bool {
    ways(job, part, row).any(|way| way.fault(job).is_none())
}

/// Those in which it is no larger than the sheet.
fn ways(job: &Job, part: &Part, row: &Stock) -> impl Iterator<Item = Way> {
    let trims = job.trims_of(row);
    let usable = [
        row.width - trims.left - trims.right,
        row.height.unwrap_or_default() - trims.bottom - trims.top,
    ];
    let turned = job.may_turn(part).then_some([part.height, part.width]);
    let sizes = [[part.width, part.height]].into_iter().chain(turned);
    let fitting = sizes.filter(move |size| size[0] <= usable[0] && size[1] <= usable[1]);
    fitting.flat_map(move |part| {
        let firsts = [
            (Direction::Vertical, [0, 1]),
            (Direction::Horizontal, [1, 0]),
        ];
        let allowed =
            (firsts.into_iter()).filter(|first| job.first_cut.is_none_or(|it| it == first.0));
        allowed.map(move |(_, axes)| Way {
            part: axes.map(|axis| part[axis]),
            usable: axes.map(|axis| usable[axis]),
        })
    })
}

impl Way {
    fn fault(&self, job: &Job) -> Option<String> {
        let length = |length| Precision::usual(job.units).with_unit(length);
        for (index, limits) in job.strips.iter().enumerate() {
            let (stage, axis) = (index + 1, index % 2);
            if let Some(max) = limits.max.filter(|&max| self.part[axis] > max) {
                let max = length(max);
                return Some(format!(
                    "is too wide for any strip of stage {stage}, where `strips` allows at most {max}"
                ));
            }
            if limits.min > self.usable[axis] {
                let min = length(limits.min);
                return Some(format!(
                    "has no sheet that is wide enough for stage {stage}, where `strips` asks for at least {min}"
                ));
            }
        }
        let leaves_sliver = |axis: usize| {
            let left = self.usable[axis] - self.part[axis] - job.kerf;
            Decimal::ZERO < left && left < job.min_waste
        };
        (leaves_sliver(0) || leaves_sliver(1)).then(|| {
            let least = length(job.min_waste);
            format!("would leave a sliver that is narrower than the least waste (`min_waste`) of {least}")
        })
    }
}
