//! A job of whole numbers and one material, as the core takes it.

use offcut::Decimal;
use offcut_core::{Cutting, Job, Length, Part, Stock, Value};

/// It owns the lists that a core job borrows.
pub struct WholeJob {
    rules: Job<'static>,
    stock: Vec<Stock>,
    parts: Vec<Part>,
}

fn whole<T: TryFrom<Decimal>>(number: Decimal) -> T {
    T::try_from(number)
        .ok()
        .filter(|_| number.is_integer())
        .unwrap_or_else(|| panic!("{number} is not a whole number"))
}

impl WholeJob {
    /// Panics at a fraction, a material or a defect.
    pub fn of(job: &offcut::Job) -> Self {
        let part = |part: &offcut::Part| {
            assert!(part.material.is_none());
            let mut own = Part::new(whole(part.width), whole(part.height), part.quantity);
            (own.min_quantity, own.rotation, own.value) = (
                part.min_quantity,
                job.may_turn(part),
                part.value.map_or(own.value, whole::<Value>),
            );
            own
        };
        let stock = |stock: &offcut::Stock| {
            assert!(stock.defects.is_empty());
            let width: Length = whole(stock.width);
            let mut own = stock.height.map_or(Stock::roll(width), |height| {
                Stock::sheet(width, whole(height))
            });
            (own.quantity, own.cost) =
                (stock.quantity, stock.cost.map_or(own.cost, whole::<Value>));
            own
        };
        let mut rules = Job::new(job.objective, &[], &[]);
        (rules.kerf, rules.trim) = (whole(job.kerf), whole(job.trim));
        rules.cutting = job.stages.map_or(
            if job.guillotine {
                Cutting::Guillotine
            } else {
                Cutting::Free
            },
            Cutting::Stages,
        );
        Self {
            rules,
            stock: job.stock.iter().map(stock).collect(),
            parts: job.parts.iter().map(part).collect(),
        }
    }

    /// For the core.
    pub fn job(&self) -> Job<'_> {
        let mut job = self.rules;
        (job.stock, job.parts) = (&self.stock, &self.parts);
        job
    }
}
