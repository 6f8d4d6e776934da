//! The members other than value correction and ruin and recreate. Each is left out if memory is
//! short, if the job has a rule that is not in its `HONOURS`, or if its `new` declines. None is
//! compiled for bare metal.

use crate::methods::auto::beam::Beam;
use crate::methods::auto::bottom_up::BottomUp;
use crate::methods::auto::branch_and_bound::BranchAndBound;
use crate::methods::auto::column_generation::{ColumnGeneration, PatternBound};
use crate::methods::auto::instance::Instance;
use crate::methods::auto::large_first::LargeFirst;
use crate::methods::auto::member::{Member, Setup};
use crate::methods::auto::mpga::Genetic;
use crate::support::{Arena, Roomy};

/// With no heap to hold a list of members, a struct has a field for each.
macro_rules! roster {
    ($(#[$comment:meta])* $name:ident { $($field:ident: $member:ident,)* }) => {
        $(#[$comment])*
        pub(super) struct $name<'m> {
            $($field: Roomy<$member<'m>>,)*
        }

        impl<'m> $name<'m> {
            pub const COUNT: usize = [$(stringify!($field)),*].len();

            /// Leaves out any member that would take the arena past `limit` words.
            pub fn new(setup: &Setup<'m>, limit: usize, arena: &mut Arena<'m>) -> Self {
                let limit = if setup.capacity.is_small() { 0 } else { limit };
                Self {
                    $($field: Roomy::within(limit, arena, |arena| {
                        let is_honoured = $member::HONOURS.cover(&setup.problem.job);
                        is_honoured.then(|| $member::new(setup, arena).into())?
                    }),)*
                }
            }

            pub fn reset(&mut self, instance: &Instance) {
                $(self.$field.get_mut().into_iter().for_each(|member| member.reset(instance));)*
            }

            /// After both have run the member of this index.
            #[allow(dead_code, reason = "a single member has no other to learn from")]
            pub fn learn_from(&mut self, other: &Self, index: usize) {
                let mut indexes = 0..;
                $(if indexes.next() == Some(index)
                    && let Some((own, other)) = self.$field.get_mut().zip(other.$field.get())
                {
                    own.learn_from(other);
                })*
            }

            pub fn get(&self, index: usize) -> Option<&dyn Member> {
                *[$(self.$field.get().map(|member| member as &dyn Member)),*].get(index)?
            }

            pub fn get_mut(&mut self, index: usize) -> Option<&mut dyn Member> {
                [$(self.$field.get_mut().map(|member| member as &mut dyn Member)),*]
                    .get_mut(index)?
                    .take()
            }
        }
    };
}

roster! {
    /// Members of which each worker has its own, with its own random numbers.
    Replicated {
        beam: Beam,
        column_generation: ColumnGeneration,
    }
}

roster! {
    /// Members that gain nothing from a second copy. The first worker runs them, while the others
    /// ruin and recreate, or wait while it uses their threads.
    Single {
        bottom_up: BottomUp,
        branch_and_bound: BranchAndBound,
        large_first: LargeFirst,
        pattern_bound: PatternBound,
        mpga: Genetic,
    }
}
