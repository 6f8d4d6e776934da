//! How a bar comes apart. That follows from the places of its parts.

use super::{Cut, Decimal, Direction, Job, Region, Sheet};

impl Sheet {
    /// The indexes of its placements, from left to right.
    pub(crate) fn left_to_right(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.placements.len());
        order.sort_unstable_by_key(|&index| (self.placements[index].x, self.placements[index].y));
        order
    }

    /// The cuts of a valid bar from left to right, and its remnant if the trim leaves any.
    pub(crate) fn bar_breakdown(&self, job: &Job) -> (Vec<Cut>, Vec<Region>) {
        let stock = &job.stock[self.stock];
        let cut = |stage, position: Decimal| Cut {
            stage,
            direction: Direction::Vertical,
            position: position.normalize(),
            from: Decimal::ZERO,
            to: Decimal::ZERO,
        };
        let (mut cuts, mut rest) = (Vec::new(), Decimal::ZERO);
        for index in self.left_to_right() {
            let Region { x, width, .. } = self.placements[index].outline(job);
            cuts.extend((x > rest).then(|| cut(u32::from(!rest.is_zero()), x - job.kerf)));
            cuts.extend((x + width < stock.width).then(|| cut(1, x + width)));
            rest = x + width + job.kerf;
        }
        let remnant = (rest < stock.width - job.trims_of(stock).right)
            .then(|| Region::of_bar(rest.normalize(), (stock.width - rest).normalize()));
        (cuts, Vec::from_iter(remnant))
    }
}
