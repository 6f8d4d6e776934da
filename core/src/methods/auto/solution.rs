//! A worker's best plan for one material, and how plans rank.

use bytemuck::{Pod, Zeroable};

use super::instance::Instance;
use crate::model::{Area, Objective, Value};
use crate::patterns::{Placed, reach, remnants, sheets};
use crate::search::Score;
use crate::support::{Arena, List};

/// Less is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Rank {
    pub shortfall: Area,
    pub cost: Value,
    /// The sheets in use that cost nothing. Counting them stops a plan from opening one just to
    /// leave a large remnant on it.
    pub free_sheets: i64,
    /// The largest remnant, negated.
    pub remnant: Area,
    /// What tidying has added to the saw cuts, or with free cuts to the spread of the parts. It
    /// starts at 0 and falls.
    pub disorder: i64,
}

impl Rank {
    pub fn score(self) -> Score {
        Score {
            shortfall: self.shortfall,
            cost: self.cost,
        }
    }

    /// Adds `times` another rank, field by field.
    pub fn plus(self, times: i64, other: Self) -> Self {
        let [one, other]: [[i64; 5]; 2] = bytemuck::cast([self, other]);
        let sum = |field: usize| one[field].wrapping_add(other[field].wrapping_mul(times));
        bytemuck::cast([0, 1, 2, 3, 4].map(sum))
    }

    /// The rank of a plan with nothing in it.
    pub fn of_nothing(instance: &Instance) -> Self {
        let required = instance.items.iter().filter(|item| item.required);
        Self {
            shortfall: required
                .map(|item| item.size.area() * Area::from(item.count))
                .sum(),
            ..Self::zeroed()
        }
    }
}

/// The best plan that a worker knows.
pub(super) struct Solution<'m> {
    /// The plans of the other materials, in the order of their next visits. This material's
    /// follows, from `start` on.
    plan: List<'m, Placed>,
    start: usize,
    rank: Rank,
    nothing: Rank,
}

impl<'m> Solution<'m> {
    pub fn new(copies: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            plan: arena.list(copies),
            start: 0,
            rank: Rank::zeroed(),
            nothing: Rank::zeroed(),
        }
    }

    pub fn plan(&self) -> &[Placed] {
        &self.plan[self.start..]
    }

    /// The plans of all the materials, from the next one to this one.
    pub fn queue(&self) -> &[Placed] {
        &self.plan
    }

    pub fn rank(&self) -> Rank {
        self.rank
    }

    /// Forgets every material's plan.
    pub fn clear(&mut self) {
        self.plan.clear();
        self.start = 0;
    }

    /// Forgets this material's plan. It is not ranked until [`Self::evaluate`].
    pub fn drop_plan(&mut self) {
        self.plan.truncate(self.start);
    }

    /// Adds to the queue, before any material is taken up.
    pub fn enqueue(&mut self, placed: Placed) {
        self.plan.push(placed);
    }

    /// Sends this material's plan to the back of the queue and takes up the next one's, which has
    /// `length` copies. It is not ranked until [`Self::evaluate`].
    pub fn rotate(&mut self, length: usize) {
        self.plan.rotate_left(length);
        self.start = self.plan.len() - length;
    }

    pub fn evaluate(&mut self, instance: &Instance) {
        self.nothing = Rank::of_nothing(instance);
        self.rank = self.rate(instance, self.plan().iter().copied()).0;
    }

    pub fn copy_from(&mut self, other: &Solution) {
        self.plan.truncate(self.start);
        self.plan.extend_from_slice(other.plan());
        (self.rank, self.nothing) = (other.rank, other.nothing);
    }

    /// Keeps the plan if it ranks better, and says whether it did.
    pub fn offer(
        &mut self,
        instance: &Instance,
        plan: impl Iterator<Item = Placed> + Clone,
        disorder: i64,
    ) -> bool {
        let (rank, roomiest) = self.rate(instance, plan.clone());
        let rank = Rank { disorder, ..rank };
        if rank >= self.rank {
            return false;
        }
        self.rank = rank;
        self.plan.truncate(self.start);
        self.plan.extend(plan);
        // The sheet with the largest remnant is cut last.
        let tail = &mut self.plan[self.start + roomiest..];
        let length = sheets(tail).next().map_or(0, <[_]>::len);
        tail.rotate_left(length);
        true
    }

    /// Also returns where the sheet with the largest remnant starts.
    fn rate(&self, instance: &Instance, plan: impl Iterator<Item = Placed>) -> (Rank, usize) {
        let (mut rank, mut roomiest) = (self.nothing, 0);
        let mut plan = plan.enumerate().peekable();
        while let Some((index, first)) = plan.next() {
            let others = core::iter::from_fn(|| plan.next_if(|(_, next)| !next.opens_sheet));
            let sheet = [first].into_iter().chain(others.map(|(_, placed)| placed));
            let reach = reach(sheet.map(|placed| {
                let item = &instance.items[placed.item as usize];
                rank.shortfall -= if item.required { item.size.area() } else { 0 };
                rank.cost -= item.value;
                placed.outline(instance.items)
            }));
            rank.cost += instance.price(first.stock);
            rank.free_sheets += i64::from(instance.price(first.stock) == 0);
            let [beside, above] = remnants(instance.sheet_size(first.stock), reach);
            if instance.objective() == Objective::Strip {
                rank.cost += instance.roll_cost(first.stock, reach.height);
                roomiest = index;
            } else if -beside.max(above) <= rank.remnant {
                (rank.remnant, roomiest) = (-beside.max(above), index);
            }
        }
        (rank, roomiest)
    }
}
