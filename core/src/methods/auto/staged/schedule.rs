//! How wide each run of the beam is.
//!
//! Narrow runs come first, each a little wider, and the credits learn from them. If the end of the
//! search is known, the rest of the work goes to wide runs. Each sets its width anew at every layer,
//! so as to end just in time.

/// The share of the work that goes to narrow runs.
const LEARNING_SHARE: f32 = 0.25;
/// The second run's width, and the factor on each later one: with an end in sight, and without.
const FIRST_WIDTH: f32 = 8.0;
const SLOW_GROWTH: f32 = 1.2;
const FAST_GROWTH: f32 = 1.5;
/// Past this width, more work goes half to wider runs and half to more of them, with other credits.
const AMPLE_WIDTH: f32 = 15_000.0;
/// The share of its weight that a layer's work has left after the next layer.
const MEMORY: f32 = 0.9;
/// No run starts in the last 1/50 of the work.
const END_DIVISOR: i64 = 50;

pub(super) struct Schedule {
    /// The work at which the search must end, and at which its caller expects to end it.
    limit: Option<i64>,
    pub expected_end: Option<i64>,
    most_width: usize,
    /// Of the latest narrow run.
    width: f32,
    wide_runs: u32,
    /// The share of all the work that the open run leaves for later ones.
    reserve: f32,
    /// The work until the latest layer.
    spent: i64,
    /// Sums over the recent layers.
    recent_work: f32,
    recent_candidates: f32,
}

impl Schedule {
    pub fn new(most_width: usize) -> Self {
        Self {
            limit: None,
            expected_end: None,
            most_width,
            width: 1.0,
            wide_runs: 0,
            reserve: 0.0,
            spent: 0,
            recent_work: 0.0,
            recent_candidates: 0.0,
        }
    }

    /// Has the search end by this much work at the latest.
    pub fn limit(&mut self, work: i64) {
        self.limit = Some(self.limit.map_or(work, |limit| limit.min(work)));
    }

    fn end(&self) -> Option<i64> {
        self.limit.into_iter().chain(self.expected_end).min()
    }

    pub fn is_learning(&self) -> bool {
        self.wide_runs == 0
    }

    /// Whether the credits may stray at random. They do not in the first narrow or the first wide run.
    pub fn wants_variety(&self) -> bool {
        self.width > 1.0 && self.wide_runs != 1
    }

    /// The width that the next run starts with, if there is work left for one.
    pub fn next_run(&mut self, spent: i64, layers: usize) -> Option<usize> {
        let least_work = self.work_for(layers) as i64;
        if self
            .limit
            .is_some_and(|limit| spent + least_work.max(limit / END_DIVISOR) >= limit)
        {
            return None;
        }
        let growth = if self.end().is_some() {
            SLOW_GROWTH
        } else {
            FAST_GROWTH
        };
        self.width = (growth * self.width)
            .max(FIRST_WIDTH)
            .min(self.most_width as f32);
        let is_due =
            |&end: &i64| !self.is_learning() || spent as f32 >= LEARNING_SHARE * end as f32;
        if let Some(end) = self.end().filter(is_due) {
            let work_left = (end - spent).max(1) as f32;
            let affordable = work_left / self.work_for(layers);
            let runs =
                libm::sqrtf(affordable / AMPLE_WIDTH).max(affordable / self.most_width as f32);
            let runs = libm::roundf(runs).max(1.0);
            self.reserve = (1.0 - 1.0 / runs) * work_left / end.max(1) as f32;
            self.wide_runs += 1;
        }
        Some(self.width_for(spent, layers))
    }

    /// Takes note of a layer that was made from so many candidates, and returns the width from here on.
    pub fn next_layer(&mut self, spent: i64, candidates: usize, layers_left: usize) -> usize {
        self.recent_work = MEMORY * self.recent_work + (spent - self.spent) as f32;
        self.recent_candidates = MEMORY * self.recent_candidates + candidates as f32;
        self.spent = spent;
        self.width_for(spent, layers_left)
    }

    /// What so many layers take for each unit of width. Two layers' widths are set before their work
    /// is known, so it counts two more.
    pub fn work_for(&self, layers: usize) -> f32 {
        (layers + 2) as f32 * self.recent_work / self.recent_candidates.max(1.0)
    }

    fn width_for(&self, spent: i64, layers: usize) -> usize {
        let work_left = |end: i64| (end - spent) as f32 - self.reserve * end as f32;
        let affordable = self
            .end()
            .map_or(f32::MAX, |end| work_left(end) / self.work_for(layers));
        let wanted = if self.is_learning() {
            self.width as usize
        } else {
            self.most_width
        };
        (affordable as usize).clamp(1, wanted)
    }
}
