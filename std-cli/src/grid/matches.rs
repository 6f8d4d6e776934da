//! Matched grain on the grid. A search sees each set as one unturned part, which stands in the row
//! of the set's first part; the other rows of the set are ordered no times.

use offcut_core::{self as core, Cutting, Length, Placement, Value};

use super::{Grid, Round};
use crate::model::{Axis, Job, Match};

impl Grid<'_> {
    /// The job for a search: [`Self::job`], with each matched set as one part.
    pub fn joined_job(&self) -> core::Job<'_> {
        let mut job = self.job();
        if !self.matches().is_empty() {
            job.parts = &self.joined;
        }
        // Parts that a relaxed grid leaves apart would take stages that they do not take as a set.
        if self.is_relaxed() && job.cutting != Cutting::Free && self.has_open_matches() {
            (job.cutting, job.first_cut) = (Cutting::Guillotine, None);
        }
        job
    }

    /// Whether joining rules out some valid plans, so that its bound is none for the user's job.
    pub fn has_open_matches(&self) -> bool {
        self.matches().iter().any(is_open_in(self.source))
    }

    pub fn matches(&self) -> &[Match] {
        self.rows().matches()
    }

    /// The match that a part is in.
    pub fn match_of(&self, part: u32) -> Option<&Match> {
        (self.matched.get(&part)).map(|&index| &self.source.matches[index])
    }

    /// The real parts, for a placement of the joined job.
    pub fn split(&self, joined: Placement) -> impl Iterator<Item = Placement> {
        let set = self.match_of(joined.part);
        let later = set.into_iter().flat_map(|set| &set.parts[1..]);
        let follow = move |last: &mut Placement, &part: &usize| {
            let before = &self.parts[last.part as usize];
            match set?.along {
                Axis::X => last.x = last.x.saturating_add(before.width + self.kerf),
                Axis::Y => last.y = last.y.saturating_add(before.height + self.kerf),
            }
            last.part = part as u32;
            Some(*last)
        };
        std::iter::once(joined).chain(later.scan(joined, follow))
    }

    fn is_relaxed(&self) -> bool {
        self.round == Round::Down
    }

    /// Locks the grain of matched parts, and makes the joined ones.
    pub(super) fn add_matches(&mut self) {
        let (source, matches) = (self.source, self.rows().matches());
        for (index, set) in matches.iter().enumerate() {
            for &part in &set.parts {
                self.matched.insert(part as u32, index);
                self.parts[part].rotation = false;
            }
        }
        if matches.is_empty() {
            return;
        }
        self.joined = self.parts.clone();
        let (is_relaxed, is_open) = (self.is_relaxed(), is_open_in(source));
        for set in matches.iter().filter(|set| !(is_relaxed && is_open(set))) {
            for &part in &set.parts {
                (self.joined[part].quantity, self.joined[part].min_quantity) = (0, 0);
            }
            self.joined[set.parts[0]] = self.as_one_part(set);
        }
    }

    fn as_one_part(&self, set: &Match) -> core::Part {
        let mut whole = self.parts[set.parts[0]];
        let mut value: Value = 0;
        for member in self.split(Placement::new(set.parts[0] as u32, 0, 0, false)) {
            let part = &self.parts[member.part as usize];
            whole.width = whole
                .width
                .max(Length::saturating_add(member.x, part.width));
            whole.height = whole
                .height
                .max(Length::saturating_add(member.y, part.height));
            whole.min_quantity = whole.min_quantity.max(part.min_quantity);
            value = value.saturating_add(part.value);
        }
        whole.value = match self.source.objective {
            core::Objective::Knapsack => value,
            _ => core::Part::new(whole.width, whole.height, 1).value,
        };
        whole
    }
}

/// Tells whether a valid plan may have something inside the rectangle around a set: beside a
/// narrower part, a defect or (with free cuts) another part; or a defect in a kerf.
fn is_open_in(job: &Job) -> impl Fn(&Match) -> bool {
    let defects = || job.stock.iter().flat_map(|stock| &stock.defects);
    let narrowest = defects().map(|defect| defect.width).min();
    let lowest = defects().map(|defect| defect.height).min();
    let has_free_cuts = !job.guillotine && job.stage_limit().is_none();
    move |set| {
        let (thinnest, across) = match set.along {
            Axis::X => (narrowest, Axis::Y),
            Axis::Y => (lowest, Axis::X),
        };
        let differ =
            |pair: &[usize]| job.parts[pair[0]].size(across) != job.parts[pair[1]].size(across);
        thinnest.is_some_and(|size| size <= job.kerf)
            || (has_free_cuts || thinnest.is_some()) && set.parts.windows(2).any(differ)
    }
}
