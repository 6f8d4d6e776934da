//! The best plan so far, and the best bound.

use super::{Plan, Problem};
use crate::guillotine::Node;
use crate::model::{Area, Job, Objective, Placement, Status, Value};
use crate::support::{Arena, List};

/// How a plan ranks; less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// The padded area of the required copies that are not placed.
    pub shortfall: Area,
    /// The objective, negated for a knapsack.
    pub cost: Value,
}

pub(crate) struct Incumbent<'m> {
    problem: Problem<'m>,
    placements: List<'m, Placement>,
    trees: List<'m, Node>,
    placed: &'m mut [u32],
    required_area: Area,
    score: Score,
    /// The bound that holds without any proof, and the best that has been claimed.
    plain_bound: Value,
    claimed: Value,
    lacks_stock: bool,
    /// For bins, what all the stock costs. A bound above that proves that it is too little.
    most_cost: Value,
}

impl<'m> Incumbent<'m> {
    /// Starts from the empty plan.
    pub fn new(problem: Problem<'m>, arena: &mut Arena<'m>) -> Self {
        Self::with_trees(problem, 0, arena)
    }

    /// With room for cut trees of so many nodes in all.
    pub fn with_trees(problem: Problem<'m>, nodes: usize, arena: &mut Arena<'m>) -> Self {
        let job = &problem.job;
        let required_area = (job.parts.iter().enumerate())
            .map(|(index, part)| problem.part_size(index).area() * Area::from(job.required(part)))
            .sum();
        let worths = job
            .parts
            .iter()
            .map(|it| it.value * Value::from(it.quantity));
        let plain_bound = match job.objective {
            Objective::Knapsack => -worths.sum::<Value>(),
            _ => 0,
        };
        let prices = job
            .stock
            .iter()
            .map(|row| row.cost.saturating_mul(job.available(row).into()));
        let most_cost = match job.objective {
            Objective::Bins => prices.fold(0, Value::saturating_add),
            _ => Value::MAX,
        };
        Self {
            problem,
            placements: arena.list(job.copies()),
            trees: List::new(arena.unwritten(nodes)),
            placed: arena.take(job.parts.len()),
            required_area,
            score: Score {
                shortfall: required_area,
                cost: 0,
            },
            plain_bound,
            claimed: plain_bound,
            lacks_stock: false,
            most_cost,
        }
    }

    /// Keeps the plan if it is better, and says whether it was. The placements are in padded
    /// coordinates, with each sheet's together; sheets are numbered afresh.
    pub fn offer(&mut self, placements: impl Iterator<Item = Placement> + Clone) -> bool {
        let score = self.score_of(placements.clone());
        let is_better = score < self.score;
        if is_better {
            self.score = score;
            self.keep(placements);
        }
        is_better
    }

    /// As [`Self::offer`], for a plan that must be cut in one way, and that also wins a tie. The
    /// nodes count sheets from 0. `rebate` is what a pile takes off the cost of its last sheets.
    #[cfg(not(target_os = "none"))]
    pub fn offer_with_trees(
        &mut self,
        placements: impl Iterator<Item = Placement> + Clone,
        trees: &[Node],
        rebate: Value,
    ) -> bool {
        let mut score = self.score_of(placements.clone());
        score.cost -= rebate;
        let is_no_worse = score <= self.score;
        if is_no_worse {
            self.score = score;
            self.keep(placements);
            self.trees.assign(trees);
        }
        is_no_worse
    }

    pub fn score_of(&mut self, placements: impl Iterator<Item = Placement>) -> Score {
        rate(&self.problem, self.placed, self.required_area, placements)
    }

    /// As [`Self::offer`], for a plan that the caller knows to be no worse.
    pub fn adopt(&mut self, placements: impl Iterator<Item = Placement>) {
        self.keep(placements);
        let plan = padded(&self.placements, &self.problem.job);
        let score = rate(&self.problem, self.placed, self.required_area, plan);
        debug_assert!(score <= self.score, "an adopted plan is worse");
        self.score = score;
    }

    /// The plan as it was offered.
    pub fn padded(&self) -> impl Iterator<Item = Placement> {
        padded(&self.placements, &self.problem.job)
    }

    fn keep(&mut self, placements: impl Iterator<Item = Placement>) {
        self.placements.clear();
        self.trees.clear();
        let (mut previous, mut sheets) = (None, 0);
        for mut placement in placements {
            let Placement { sheet, stock, .. } = placement;
            sheets += u32::from(previous.replace(sheet) != Some(sheet));
            let trims = self.problem.job.trims_of(stock.into());
            placement.x += trims.left;
            placement.y += trims.bottom;
            self.placements.push(placement.on(sheets - 1, stock));
        }
    }

    /// Records that no complete plan has a better objective than `bound`.
    pub fn prove(&mut self, bound: Value) {
        self.prove_cost(self.signed(bound));
    }

    /// Records that no complete plan has a [`Score::cost`] below this.
    pub fn prove_cost(&mut self, cost: Value) {
        self.claimed = self.claimed.max(cost);
        self.lacks_stock |= cost > self.most_cost;
    }

    /// Records that the stock cannot hold all the required copies that fit some sheet.
    pub fn prove_lack_of_stock(&mut self) {
        self.lacks_stock = true;
    }

    /// The best bound proven, in the objective's own sign.
    #[cfg(test)]
    pub fn bound(&self) -> Value {
        self.signed(self.least_cost())
    }

    /// No complete plan has a [`Score::cost`] below this.
    pub fn least_cost(&self) -> Value {
        if self.is_refuted() {
            self.plain_bound
        } else {
            self.claimed
        }
    }

    /// Whether a complete plan beats what was claimed, so that some proof has a fault. It stays so,
    /// since plans only improve and claims only rise.
    fn is_refuted(&self) -> bool {
        self.score.shortfall == 0 && self.score.cost < self.claimed
    }

    pub fn score(&self) -> Score {
        self.score
    }

    pub fn is_optimal(&self) -> bool {
        self.score.shortfall == 0 && self.score.cost == self.least_cost()
    }

    pub fn plan(&self) -> Plan<'_> {
        let Score { shortfall, cost } = self.score;

        let status = match shortfall {
            0 if self.is_optimal() => Status::Optimal,
            0 => Status::Feasible,
            _ => Status::Incomplete,
        };
        // An incomplete plan can cost less than any complete one; a weaker bound is still true.
        let bound = self.signed(self.least_cost().min(cost));
        Plan {
            placements: &self.placements,
            status,
            value: self.signed(cost),
            bound,
            bound_refuted: self.is_refuted() || self.lacks_stock && shortfall == 0,
            lacks_stock: self.lacks_stock && shortfall > 0,
            trees: &self.trees,
        }
    }

    /// Turns an objective into a cost, or back.
    fn signed(&self, value: Value) -> Value {
        if self.problem.job.objective == Objective::Knapsack {
            -value
        } else {
            value
        }
    }
}

fn rate(
    problem: &Problem,
    placed: &mut [u32],
    required_area: Area,
    placements: impl Iterator<Item = Placement>,
) -> Score {
    let job = &problem.job;
    placed.fill(0);
    let mut score = Score {
        shortfall: required_area,
        cost: 0,
    };
    let (mut previous, mut roll_cost) = (None, 0);
    for placement in placements {
        let index = placement.part as usize;
        let (part, size) = (&job.parts[index], problem.part_size(index));
        placed[index] += 1;
        if placed[index] <= job.required(part) {
            score.shortfall -= size.area();
        }
        let is_new_sheet = previous.replace(placement.sheet) != Some(placement.sheet);
        score.cost += match job.objective {
            Objective::Knapsack => -part.value,
            Objective::Bins if is_new_sheet => job.stock[usize::from(placement.stock)].cost,
            Objective::Bins => 0,
            Objective::Strip => {
                let before = if is_new_sheet { 0 } else { roll_cost };
                let top = placement.y + size.turned_if(placement.rotated).height;
                roll_cost = before.max(problem.roll_cost(placement.stock.into(), top));
                roll_cost - before
            }
        };
    }
    score
}

fn padded(placements: &[Placement], job: &Job) -> impl Iterator<Item = Placement> {
    placements.iter().map(move |&placement| {
        let (mut padded, trims) = (placement, job.trims_of(placement.stock.into()));
        (padded.x, padded.y) = (placement.x - trims.left, placement.y - trims.bottom);
        padded
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cutting::verify_cuts;
    use crate::model::{Cutting, Direction, Part, Rectangle, Stock};

    #[test]
    fn a_plan_keeps_the_cuts_that_its_search_chose() {
        let (stock, parts) = ([Stock::sheet(100, 50)], [Part::new(30, 20, 2)]);
        let mut job = Job::new(Objective::Bins, &stock, &parts);
        (job.cutting, job.kerf, job.trim) = (Cutting::Guillotine, 2, 1);
        // On the second sheet a rip comes first, and the waste above it is cut in two.
        let root = Node::root(1, Rectangle::new(1, 1, 100, 50), Direction::Horizontal);
        let strip = root.child(0, 1, 23, false);
        let [lower, upper] = [root.child(0, 23, 40, true), root.child(0, 40, 51, true)];
        let [part, end] = [strip.child(1, 1, 33, false), strip.child(1, 33, 101, true)];
        let mut memory = [0; 64];
        let mut best = Incumbent::with_trees(Problem { job }, 6, &mut Arena::new(&mut memory));
        let plan = [0, 1].map(|sheet| Placement::new(0, 0, 0, false).on(sheet, 0));
        assert!(best.offer_with_trees(
            plan.into_iter(),
            &[root, strip, lower, upper, part, end],
            0
        ));

        let positions = |best: &Incumbent, sheet: usize| {
            let (plan, mut memory) = (best.plan(), [0; 512]);
            let cuts = plan
                .break_down(&job, sheet as u32, &mut memory)
                .unwrap()
                .cuts;
            verify_cuts(&job, &plan.placements[sheet..=sheet], cuts, &mut [0; 256]).unwrap();
            let staged = cuts.iter().filter(|cut| cut.stage > 0);
            std::vec::Vec::from_iter(staged.map(|cut| cut.position))
        };
        assert_eq!(positions(&best, 0), [31, 21]);
        assert_eq!(positions(&best, 1), [21, 38, 31]);
        best.adopt(plan.into_iter());
        assert_eq!(positions(&best, 1), [31, 21], "the old tree is gone");
    }

    #[test]
    fn a_plan_that_beats_the_bound_drops_the_claim() {
        let (stock, parts) = ([Stock::sheet(10, 10)], [Part::new(5, 5, 1)]);
        let job = Job::new(Objective::Bins, &stock, &parts);
        let claims = |bounds: &[Value]| {
            let mut memory = [0; 16];
            let mut best = Incumbent::new(Problem { job }, &mut Arena::new(&mut memory));
            best.offer([Placement::new(0, 0, 0, false)].into_iter());
            bounds.iter().for_each(|&bound| best.prove(bound));
            let plan = best.plan();
            (plan.status, plan.bound, plan.bound_refuted)
        };
        assert_eq!(claims(&[99]), (Status::Feasible, 99, false));
        assert_eq!(claims(&[100]), (Status::Optimal, 100, false));
        assert_eq!(claims(&[101]), (Status::Feasible, 0, true));
        assert_eq!(claims(&[101, 100]), (Status::Feasible, 0, true));
    }
}
