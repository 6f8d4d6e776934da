//! The CSV of `--trace`: when a search's value or bound improved.

use std::time::Instant;

use crate::model::{Decimal, Plan, Status};
use crate::wording::put;

pub(super) struct Trace {
    start: Instant,
    text: String,
    last: Option<[Decimal; 2]>,
}

impl Trace {
    pub fn new(start: Instant) -> Self {
        let text = "seconds,value,bound\n".into();
        Self {
            start,
            text,
            last: None,
        }
    }

    /// `value` is `None` until there is a complete plan.
    pub fn note(&mut self, value: Option<Decimal>, bound: Decimal) {
        if let Some(figures) = value.map(|value| [value, bound].map(|it| it.normalize()))
            && self.last.replace(figures) != Some(figures)
        {
            let ([value, bound], seconds) = (figures, self.start.elapsed().as_secs_f64());
            put!(self.text, "{seconds:.4},{value},{bound}\n");
        }
    }

    /// The search's own figures may be rounded, and the plan's are exact.
    pub fn ending_with(mut self, plan: &Plan) -> String {
        let is_complete = plan.status != Status::Incomplete;
        self.note(is_complete.then_some(plan.value), plan.bound);
        self.text
    }
}
