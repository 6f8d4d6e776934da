//! The rules that a job can set, and lists of those that something honours.
//!
//! Each method, each member of `auto`, the work on sawing and the controller has such a list, and
//! gets no job with a rule that is not on it. So a new rule needs a line here, and a mention only
//! where it is honoured.

use crate::model::{Cutting, Direction, Job, Objective, Part, Preference, Stock};

/// Something in a job that the chosen algorithm cannot honour, such as "guillotine cuts".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unsupported(pub(crate) &'static str);

/// A set of [`Rule`]s, as bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules(u32);

macro_rules! rules {
    ($job:ident; $($rule:ident, $words:literal: $is_set:expr;)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Rule {
            $($rule),*
        }

        impl Rules {
            /// Names the first rule of the job that is not in this set.
            pub fn check(self, $job: &Job) -> Result<(), Unsupported> {
                $(if self.0 >> Rule::$rule as u32 & 1 == 0 && $is_set {
                    return Err(Unsupported($words));
                })*
                Ok(())
            }
        }
    };
}

rules! {
    job;
    Bars, "bars": job.bars;
    Preference, "a preference among plans of equal cost": job.prefer != Preference::Balance;
    Bins, "the bins objective": job.objective == Objective::Bins;
    Strip, "the strip objective": job.objective == Objective::Strip;
    Knapsack, "the knapsack objective": job.objective == Objective::Knapsack;
    SeveralRows, "several rows of stock": job.stock.len() > 1;
    SeveralSheets, "several sheets or rolls":
        job.objective != Objective::Bins && job.stock.iter().any(|row| job.available(row) > 1);
    SeveralMaterials, "several materials": !job.has_one_material();
    FirstCut, "a first cut": job.first_cut.is_some();
    VerticalFirstCut, "a vertical first cut": job.first_cut == Some(Direction::Vertical);
    StageLimit, "a stage limit": matches!(job.cutting, Cutting::Stages(_));
    FewStages, "a stage limit below 4": matches!(job.cutting, Cutting::Stages(..4));
    Guillotine, "guillotine cuts": job.cutting != Cutting::Free;
    Values, "values other than the parts' areas":
        job.objective == Objective::Knapsack && !values_follow_areas(job.parts);
    Minimums, "minimum quantities":
        job.objective == Objective::Knapsack && job.parts.iter().any(|part| part.min_quantity > 0);
    Defects, "defects": !job.defects.is_empty();
    MinWaste, "a least width of waste": job.min_waste > 0;
    Strips, "limits on the strips' sizes": job.limits_strips();
    UncutDefects, "cuts that avoid defects": job.avoids_defects();
    Recuts, "a limit on recuts": job.limits_recuts();
    Pile, "a pile of sheets": job.pile;
    Sequences, "sequences of parts": job.has_sequences();
}

// A new field does not compile until it is named here. Give it a rule above, unless every method
// keeps it already, as they all do the kerf, the trims, the grain and the prices.
#[rustfmt::skip]
const _: fn(Job, Part, Stock) = |
    Job { objective: _, cutting: _, kerf: _, trim: _, stock: _, parts: _, defects: _, trims: _,
        first_cut: _, priced_rolls: _, prefer: _, bars: _, min_waste: _, strips: _,
        cut_through_defects: _, recuts: _, pile: _, sequences: _ },
    Part { width: _, height: _, quantity: _, min_quantity: _, value: _, material: _, rotation: _ },
    Stock { width: _, height: _, quantity: _, cost: _, material: _ }| ();

fn values_follow_areas(parts: &[Part]) -> bool {
    let area = |part: &Part| i128::from(part.width) * i128::from(part.height);
    let scaled = |part: &Part, other: &Part| i128::from(part.value).saturating_mul(area(other));
    (parts.iter()).all(|part| scaled(part, &parts[0]) == scaled(&parts[0], part))
}

impl Rules {
    pub const ANY_KNAPSACK: Self = Self::of(&[Rule::Knapsack, Rule::Values, Rule::Minimums]);
    pub const ANY_OBJECTIVE: Self = Self::of(&[Rule::Bins, Rule::Strip]).and(Self::ANY_KNAPSACK);
    pub const ANY_STOCK: Self = Self::of(&[
        Rule::SeveralRows,
        Rule::SeveralSheets,
        Rule::SeveralMaterials,
        Rule::Defects,
    ]);
    /// Guillotine cuts in any number of stages, from either first cut.
    pub const ANY_STAGES: Self = Self::of(&[Rule::Guillotine, Rule::StageLimit, Rule::FewStages])
        .with(&[Rule::FirstCut, Rule::VerticalFirstCut]);
    /// The three sets above. A new rule belongs here only once every user of this set honours it.
    pub const BASIC: Self = Self::ANY_OBJECTIVE
        .and(Self::ANY_STOCK)
        .and(Self::ANY_STAGES);

    /// Those of [`Job::has_cut_rules`].
    pub const CUT_RULES: Self = Self::of(&[Rule::MinWaste, Rule::Strips, Rule::UncutDefects])
        .with(&[Rule::Recuts, Rule::Pile, Rule::Sequences]);

    pub const fn of(rules: &[Rule]) -> Self {
        Self(0).with(rules)
    }

    pub const fn with(self, rules: &[Rule]) -> Self {
        match rules {
            [] => self,
            [first, others @ ..] => Self(self.0 | 1 << *first as u32).with(others),
        }
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn cover(self, job: &Job) -> bool {
        self.check(job).is_ok()
    }
}
