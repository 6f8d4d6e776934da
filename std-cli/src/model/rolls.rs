//! What a length of roll costs, where a job has rolls to choose among.

use super::{Decimal, Job, Objective, Plan, Sheet, Stock, Units};

impl Units {
    /// The length of roll that its cost is for: a metre, or a yard.
    pub(crate) fn priced_length(self) -> Decimal {
        match self {
            Self::Inches => 36.into(),
            metric => Decimal::ONE_THOUSAND / metric.millimetres(),
        }
    }
}

impl Stock {
    /// The cost of the priced length, or else its area.
    pub(crate) fn roll_price(&self, units: Units) -> Decimal {
        (self.cost).unwrap_or_else(|| self.width * units.priced_length())
    }
}

impl Job {
    /// Whether the rolls differ in width or price, so that the least cost is sought and not the
    /// least length.
    pub(crate) fn has_priced_rolls(&self) -> bool {
        let differ =
            |pair: &[Stock]| (pair[0].width, pair[0].cost) != (pair[1].width, pair[1].cost);
        self.objective == Objective::Strip && self.stock.windows(2).any(differ)
    }

    /// The cost of the lengths that these sheets take from their rolls.
    pub(crate) fn roll_cost(&self, sheets: &[Sheet]) -> Decimal {
        let product = |sheet: &Sheet| {
            let price = self.stock[sheet.stock].roll_price(self.units);
            sheet.length(self).saturating_mul(price)
        };
        self.cost_of_rolls(
            sheets
                .iter()
                .map(product)
                .fold(Decimal::ZERO, Decimal::saturating_add),
        )
    }

    /// From a sum of lengths, each times its [`Stock::roll_price`].
    pub(crate) fn cost_of_rolls(&self, products: Decimal) -> Decimal {
        /// A share of a yard may have no end. So many digits survive a reader's floating point.
        const DIGITS: u32 = 15;
        let cost = (products / self.units.priced_length()).normalize();
        match self.units == Units::Inches && cost.mantissa() >= 10_i128.pow(DIGITS) {
            true => cost.round_sf(DIGITS).unwrap_or(cost).normalize(),
            false => cost,
        }
    }
}

impl Plan {
    /// Whether its [`value`](Self::value) and bound are the cost of rolls (their area, if they have
    /// none), and not their length. That is so where the job's rolls differ in width or price,
    /// unless the plan was read from a file of format 1.
    pub fn has_priced_rolls(&self) -> bool {
        self.format.prices_rolls && self.job.has_priced_rolls()
    }
}
