//! How wide each run of the beam is.
//!
//! Narrow runs come first, each a little wider, and the guide learns from them. If the end of the
//! search is known, the rest of the work goes to a few wide runs. Each sets its width anew at every
//! layer, so as to end just in time.

/// The share of its weight that a layer's work has left after the next layer.
const MEMORY: f32 = 0.9;

pub(super) struct Schedule {
    /// The work at which the search will end, if that is known.
    pub end: Option<i64>,
    most_width: usize,
    /// Of the latest narrow run.
    width: f32,
    wide_runs: u32,
    /// The share of all the work that the open run leaves for later ones. `None` for a narrow run.
    reserve: Option<f32>,
    /// The work until the latest layer.
    spent: i64,
    /// Sums over the recent layers.
    recent_work: f32,
    recent_candidates: f32,
}

impl Schedule {
    pub fn new(most_width: usize) -> Self {
        Self {
            end: None,
            most_width,
            width: 1.0,
            wide_runs: 0,
            reserve: None,
            spent: 0,
            recent_work: 0.0,
            recent_candidates: 0.0,
        }
    }

    pub fn is_learning(&self) -> bool {
        self.reserve.is_none()
    }

    /// How far the guide may stray from its usual settings, from 0 to 1.
    pub fn variety(&self) -> f32 {
        if self.width == 1.0 || self.wide_runs == 1 {
            0.0
        } else {
            1.0
        }
    }

    /// The width to start with.
    pub fn next_run(&mut self, spent: i64, layers: usize) -> usize {
        let (learning_share, wide_runs) = (0.2, 1.0 as u32);
        let growth = if self.end.is_some() { 1.2 } else { 1.5 };
        self.width = (growth * self.width).max(8.0).min(self.most_width as f32);
        if self
            .end
            .is_some_and(|end| spent as f32 >= learning_share * end as f32)
            || !self.is_learning()
        {
            self.wide_runs += 1;
            let later = wide_runs.saturating_sub(self.wide_runs);
            self.reserve = Some((1.0 - learning_share) * later as f32 / wide_runs as f32);
        }
        self.width_for(spent, layers)
    }

    /// Takes note of a layer that was made from so many candidates, and returns the width from here on.
    pub fn next_layer(&mut self, spent: i64, candidates: usize, layers_left: usize) -> usize {
        self.recent_work = MEMORY * self.recent_work + (spent - self.spent) as f32;
        self.recent_candidates = MEMORY * self.recent_candidates + candidates as f32;
        self.spent = spent;
        self.width_for(spent, layers_left)
    }

    fn width_for(&self, spent: i64, layers: usize) -> usize {
        let (Some(reserve), Some(end)) = (self.reserve, self.end) else {
            return self.width as usize;
        };
        let work_left = (end - spent) as f32 - reserve * end as f32;
        // Two layers' widths are set before the next one's work is known.
        let width = work_left / (layers + 2) as f32 * self.recent_candidates / self.recent_work;
        (width as usize).clamp(1, self.most_width)
    }
}
