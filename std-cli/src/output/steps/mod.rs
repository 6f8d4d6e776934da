//! A sheet's cuts as a sawyer makes them: which piece to take, the size to set, how many times to
//! cut, and what falls off.

mod bar;
mod pass;
mod pieces;
mod step;
#[cfg(test)]
mod tests;
mod wording;

use super::Layout;
use crate::grid::Edges;
use pass::{Pass, region};
use pieces::{Flaws, divisions};
pub use step::Step;
use step::Words;
pub(super) use step::{Lettered, Sequence};

/// The most different things that one step gives, so that its row stays short.
const MOST_RESULTS: usize = 6;

impl Layout<'_> {
    /// What the sawyer does with each sheet, in order. A sheet with free cuts has no steps.
    pub fn steps(&self) -> &[Step] {
        &self.sequence().steps
    }

    /// The number of the step that frees one of its remnants.
    pub(super) fn step_of_remnant(&self, remnant: usize) -> Option<usize> {
        let index = self
            .steps()
            .iter()
            .position(|step| step.remnants.contains(&remnant));
        index.map(|index| index + 1)
    }

    pub(super) fn sequence(&self) -> &Sequence {
        self.sequence.get_or_init(|| match self.is_bar() {
            true => Sequence::of_bar(self),
            false => Sequence::of(self),
        })
    }
}

impl Sequence {
    pub fn of(layout: &Layout) -> Self {
        let cuts = layout.shared.grid.replay(layout.sheet, &layout.placements);
        let flaws = Flaws {
            usable: Edges::of(&layout.shared.grid, layout.sheet.stock).usable(),
            has_defects: layout.has_defects(),
        };
        let divisions = divisions(&cuts, &layout.placements, flaws);
        let passes: Vec<_> = (cuts.iter().zip(divisions))
            .map(|(step, division)| Pass::new(layout, step.cut, division))
            .collect();
        let (mut steps, mut start) = (Vec::<Step>::new(), 0);
        let mut is_off = vec![false; layout.ranks.len()];
        while start < passes.len() {
            let (times, pieces) = extent(layout, &passes[start..]);
            let cuts = start..start + times * pieces;
            let own = &passes[cuts.clone()];
            let before = steps.last().and_then(|step| step.setting);
            start = cuts.end;
            steps.push(Step {
                cuts,
                pieces: (own.iter().step_by(times))
                    .map(|pass| region(layout, pass.division.piece.area))
                    .collect(),
                setting: own[0].setting,
                turned_edge: own[0].turned_edge(),
                parts: own.iter().flat_map(Pass::parts).collect(),
                remnants: (own.iter().flat_map(Pass::sides))
                    .filter_map(|side| pass::remnant(layout, side))
                    .collect(),
                words: Words::of(layout, own, pieces, before, &mut is_off),
            });
        }
        Self {
            steps,
            lettered: passes
                .iter()
                .flat_map(|pass| pass.lettered(layout))
                .collect(),
            settings: cuts.iter().filter(|cut| cut.is_new_setting).count(),
        }
    }
}

/// The cuts on each piece, and the pieces, of the step with which these passes begin.
fn extent(layout: &Layout, passes: &[Pass]) -> (usize, usize) {
    let first = &passes[0];
    let on_one_piece = |passes: &[Pass], most: usize| {
        let pairs = passes.windows(2).take(most);
        1 + pairs
            .take_while(|pair| pair[0].goes_on_with(&pair[1]))
            .count()
    };
    let mut results = Vec::new();
    let mut has_room_for = |pass: &Pass| {
        wording::add_results(layout, pass, &mut results);
        results.len() <= MOST_RESULTS
    };
    has_room_for(first);
    let pairs = passes.windows(2);
    let times = 1 + pairs
        .take_while(|pair| pair[0].goes_on_with(&pair[1]) && has_room_for(&pair[1]))
        .count();
    let others = (times..passes.len()).step_by(times).take_while(|&start| {
        first.is_like(&passes[start])
            && on_one_piece(&passes[start..], times) == times
            && passes[start..start + times].iter().all(&mut has_room_for)
    });
    (times, 1 + others.count())
}
