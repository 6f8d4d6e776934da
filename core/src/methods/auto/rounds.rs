//! The order of the materials' turns, and the work that each gets.
//!
//! A job of one material has one turn without end. Otherwise each round gives every material a turn,
//! with twice the work of the last. Where materials compete for stock, trial rounds come between:
//! each plans them all afresh, from another one first or with the stock shared out by lot.

/// A lane's work in the first round that improves the plan, in steps.
const FIRST_STEPS: i64 = 4;
const MOST_TRIALS: u32 = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// One pass for each material.
    Opening,
    Trial,
    Improving,
}

pub(super) struct Round {
    pub kind: Kind,
    /// The turns still to begin.
    pub waiting: usize,
    /// A lane's work in all its turns.
    pub work: i64,
    /// The trials so far.
    pub trials: usize,
    trials_left: u32,
    /// The work of the next improving round.
    full_work: i64,
}

impl Round {
    pub fn opening(materials: usize, step: i64) -> Self {
        Self {
            kind: Kind::Opening,
            waiting: materials,
            work: 0,
            trials: 0,
            trials_left: 0,
            full_work: FIRST_STEPS * step,
        }
    }

    pub fn advance(&mut self, materials: usize, is_contested: bool) {
        self.waiting = materials;
        if self.kind != Kind::Trial && is_contested {
            self.trials_left = MOST_TRIALS;
        }
        if self.trials_left > 0 {
            (self.kind, self.work) = (Kind::Trial, self.full_work / i64::from(MOST_TRIALS));
            (self.trials, self.trials_left) = (self.trials + 1, self.trials_left - 1);
        } else {
            (self.kind, self.work) = (
                Kind::Improving,
                if materials == 1 {
                    i64::MAX
                } else {
                    self.full_work
                },
            );
            self.full_work = self.full_work.saturating_mul(2);
        }
    }

    /// Makes this trial an improving round.
    pub fn skip_trials(&mut self, materials: usize) {
        self.trials_left = 0;
        self.advance(materials, false);
    }
}
