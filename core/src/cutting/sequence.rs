//! Chooses among the ways to saw a sheet.

use super::blank::Blank;
use super::cut_list::{CutList, order_depth_first};
use super::handling::{SHEET_WORTH, USUAL_DEPTH};
use super::remnants::Remnants;
use crate::guillotine::{Node, Saw, tree};
use crate::model::{Area, Cut, Direction, Job, Preference, Rectangle};
use crate::support::Arena;

/// How many of the largest empty rectangles are tried as the remnant to keep.
const REMNANTS_TRIED: usize = 6;
/// A remnant is worth an extra cut if its area is at least (the sheet's shorter side)² / 32.
const WORTHWHILE_DIVISOR: Area = 32;

/// What sawing one sheet takes, and what it leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rating {
    pub deepest_stage: u32,
    /// The [total](super::Handling::total).
    pub handling: u64,
    /// The largest that is left whole.
    pub remnant: Area,
}

impl Rating {
    /// Less is better, field by field.
    fn rank(self, blank: &Blank) -> [i128; 4] {
        let worthwhile = Area::from(blank.shorter_side()).pow(2) / WORTHWHILE_DIVISOR;
        let (depth, handling) = (i128::from(self.deepest_stage), i128::from(self.handling));
        let excess = depth.max(USUAL_DEPTH.into());
        let useful = i128::from(self.remnant.max(worthwhile));
        let (sheet, remnant) = (blank.whole.size().area(), i128::from(self.remnant));
        match blank.job.prefer {
            Preference::Simple => [depth, handling, -remnant, 0],
            Preference::Remnant => [-useful, excess, handling, -remnant],
            Preference::Balance => {
                let net = handling * i128::from(sheet) - i128::from(SHEET_WORTH) * useful;
                [excess, net, depth, -remnant]
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Way {
    first: Direction,
    /// Waste that no cut may cross.
    remnant: Option<Rectangle>,
    /// The last stage to which shared cuts may put off the others.
    depth: u32,
}

pub(super) struct Sequence<'m> {
    saw: Saw<'m>,
    list: CutList<'m>,
}

impl<'m> Sequence<'m> {
    /// For a sheet of so many parts, or its own tree of so many nodes.
    pub fn new(job: &Job, parts: usize, nodes: usize, arena: &mut Arena<'m>) -> Self {
        // Each cut is the first along some edge of a part or of the remnant, or parts off a roll.
        let cuts = 4 * (parts + 1) + 1 + nodes;
        Self {
            saw: Saw::new(job, parts, arena),
            list: CutList::new(cuts, arena),
        }
    }

    /// The cuts of `tree`, or the best if that is empty. Their waste is left in `remnants`.
    pub fn find(
        mut self,
        blank: &Blank,
        tree: &[Node],
        remnants: &mut Remnants,
    ) -> Option<(&'m [Cut], Rating)> {
        let rating = if tree.is_empty() {
            let way = self.choose_way(blank, remnants)?;
            self.follow(blank, way, remnants)?
        } else {
            rate(blank, tree, &mut self.list, remnants)
        };
        if blank.job.has_sequences() {
            order_depth_first(&mut self.list.cuts);
        }
        Some((self.list.cuts.into_slice(), rating))
    }

    fn choose_way(&mut self, blank: &Blank, remnants: &mut Remnants) -> Option<Way> {
        let best = self.best_way(blank, None, remnants)?;
        remnants.clear();
        remnants.add_around_parts(blank, blank.trimmed());
        let would_win = |area: &Rectangle| {
            let remnant = area.size().area();
            Rating { remnant, ..best.0 }.rank(blank)[..2] < best.0.rank(blank)[..2]
        };
        let candidates = remnants.largest::<REMNANTS_TRIED>();
        let keeping = (candidates.into_iter().flatten().take_while(would_win))
            .find_map(|remnant| self.best_way(blank, Some(remnant), remnants));
        let better = keeping.filter(|other| other.0.rank(blank) < best.0.rank(blank));
        Some(better.unwrap_or(best).1)
    }

    fn best_way(
        &mut self,
        blank: &Blank,
        remnant: Option<Rectangle>,
        remnants: &mut Remnants,
    ) -> Option<(Rating, Way)> {
        let depth = match blank.job.prefer {
            Preference::Simple => 0,
            _ => USUAL_DEPTH,
        };
        let mut rated = |way| Some((self.follow(blank, way, remnants)?, way));
        let best = [Direction::Horizontal, Direction::Vertical]
            .into_iter()
            .filter_map(|first| {
                rated(Way {
                    first,
                    remnant,
                    depth,
                })
            })
            .min_by_key(|(rating, _)| rating.rank(blank))?;
        // Stages that the sheet needs anyway are open to shared cuts too.
        let needed = best.0.deepest_stage;
        let deeper = (needed > depth).then(|| {
            rated(Way {
                depth: needed,
                ..best.1
            })
        });
        ([best].into_iter().chain(deeper.flatten())).min_by_key(|(rating, _)| rating.rank(blank))
    }

    fn follow(&mut self, blank: &Blank, way: Way, remnants: &mut Remnants) -> Option<Rating> {
        self.saw.load(blank.outlines(), way.remnant, way.depth);
        let comes_apart = self.saw.cut(blank.trimmed(), way.first);
        comes_apart.then(|| rate(blank, &self.saw.tree, &mut self.list, remnants))
    }
}

/// Leaves the tree's cuts in `list`, and its waste in `remnants`.
fn rate(blank: &Blank, tree: &[Node], list: &mut CutList, remnants: &mut Remnants) -> Rating {
    let handling = list.write(blank, tree);
    remnants.clear();
    tree::waste(tree, blank.job.kerf).for_each(|waste| remnants.add_waste(blank, waste));
    let [remnant] = remnants.largest();
    Rating {
        deepest_stage: list.cuts.last().map_or(0, |cut| cut.stage),
        handling,
        remnant: remnant.map_or(0, |remnant| remnant.size().area()),
    }
}
