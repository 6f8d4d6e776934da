//! Why each copy that is not cut was left out.

use crate::check::copies_cut;
use crate::model::{Decimal, Job, Objective, Part, Sheet, Stock, Unplaced};
use crate::wording::excerpt;

pub(super) fn unplaced(job: &Job, sheets: &[Sheet], was_stopped: bool) -> Vec<Unplaced> {
    let mut used = vec![0; job.stock.len()];
    sheets.iter().for_each(|sheet| used[sheet.stock] += 1);
    let situation = Situation {
        job,
        used,
        was_stopped,
    };
    let parts = job.parts.iter().zip(copies_cut(job, sheets)).enumerate();
    let short = parts.filter(|(_, (part, cut))| *cut < part.quantity);
    short
        .map(|(index, (part, cut))| Unplaced {
            part: index,
            quantity: part.quantity - cut,
            reason: situation.reason(part, cut),
        })
        .collect()
}

struct Situation<'a> {
    job: &'a Job,
    /// The sheets that the plan takes from each row of stock.
    used: Vec<u32>,
    was_stopped: bool,
}

impl Situation<'_> {
    fn reason(&self, part: &Part, cut: u32) -> String {
        let job = self.job;
        let takes = |stock: &Stock| stock.material.is_none() || stock.material == part.material;
        let rows = || {
            job.stock
                .iter()
                .zip(&self.used)
                .filter(|(stock, _)| takes(stock))
        };
        if rows().next().is_none() {
            return match &part.material {
                Some(material) => format!(
                    "there is no stock of the material \"{}\"",
                    excerpt(material)
                ),
                None => "it names no material, and all the stock is of a named material".into(),
            };
        }
        let may_turn = job.may_turn(part);
        let fitting = || rows().filter(|(stock, _)| fits(part, stock, job.trim, may_turn));
        if fitting().next().is_none() {
            return self.misfit(part, |trim, turn| {
                rows().any(|(stock, _)| fits(part, stock, trim, turn))
            });
        }
        let is_knapsack = job.objective == Objective::Knapsack;
        if is_knapsack && cut >= part.min_quantity {
            return "not worth the room: the stock is used for parts that add more value".into();
        }
        let usual = if job.objective == Objective::Bins {
            u32::MAX
        } else {
            1
        };
        let at_hand = |stock: &Stock| stock.quantity.unwrap_or(usual);
        let has_room = |(stock, used): &(&Stock, &u32)| {
            **used < at_hand(stock) || stock.height.is_none() && at_hand(stock) > 0
        };
        let spare = || fitting().filter(has_room);
        if spare().next().is_none() {
            let least = if is_knapsack {
                " for its minimum quantity"
            } else {
                ""
            };
            format!("there is too little stock{least}: no sheet that could hold it is left")
        } else if self.was_stopped {
            "the search was stopped before it was placed; give it more time".into()
        } else if spare().all(|(stock, _)| !stock.defects.is_empty()) {
            "no place was found for it between the defects of the stock that is left".into()
        } else {
            "the search found no place for it; try `--algorithm auto` or more time".into()
        }
    }

    /// Names what keeps a part off every empty sheet. `would_fit` takes a trim and whether it may turn.
    fn misfit(&self, part: &Part, would_fit: impl Fn(Decimal, bool) -> bool) -> String {
        let (job, units) = (self.job, self.job.units.symbol());
        let size = format!(
            "{} x {} {units}",
            part.width.normalize(),
            part.height.normalize()
        );
        let trim = format!("the trim of {} {units}", job.trim.normalize());
        let stock = if job.objective == Objective::Strip {
            "roll"
        } else {
            "sheet"
        };
        let of = if job.stock.iter().any(|stock| stock.material.is_some()) {
            " of its material"
        } else {
            ""
        };
        if would_fit(job.trim, true) {
            format!("{size} fits a {stock}{of} only if turned, and its grain lock forbids rotation")
        } else if would_fit(Decimal::ZERO, job.may_turn(part)) {
            format!("{size} does not fit any {stock}{of} once {trim} is taken off each edge")
        } else if would_fit(Decimal::ZERO, true) {
            format!("{size} fits a {stock}{of} only without {trim} and without its grain lock")
        } else {
            format!("{size} is larger than any {stock}{of}")
        }
    }
}

fn fits(part: &Part, stock: &Stock, trim: Decimal, may_turn: bool) -> bool {
    let margins = trim + trim;
    let holds = |width, height| {
        width + margins <= stock.width && stock.height.is_none_or(|limit| height + margins <= limit)
    };
    holds(part.width, part.height) || may_turn && holds(part.height, part.width)
}
