//! Lays out a sheet within the quantities that are wanted, with a coarse table as its guide.
//!
//! ```text
//! +-------+----------+      Each free piece takes in its corner the copy that promises most:
//! | near  |          |      its own worth, and the table's for the two pieces around it.
//! +-------+   far    |
//! | copy  |          |      Here the first cut parts the piece along x.
//! +-------+----------+
//! ```

use super::grid::{Grid, Way};
use crate::guillotine::{CutRules, Stage};
use crate::model::{Direction, Length};
use crate::patterns::Placed;
use crate::placement::gilmore_gomory::Unstaged;
use crate::search::work;
use crate::support::{List, Random};

/// Pieces that wait for a copy. Any more are left empty.
const MOST_PENDING: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub corner: [Length; 2],
    pub size: [Length; 2],
    pub stage: Stage,
}

pub(super) struct Greedy<'a, 'm> {
    /// Its ways are sorted by height, the lowest first.
    pub grid: &'a Grid<'m>,
    pub table: &'a Unstaged<'m>,
    pub rules: CutRules,
    /// The table ignores quantities and so promises too much. 1 / 2^`doubt` is taken off its
    /// worths.
    pub doubt: u32,
    /// Cells for each unit of length, times 2³².
    pub factors: [u64; 2],
}

impl Greedy<'_, '_> {
    /// A variant is a choice of the first copy, and of the axis of the first cut.
    pub fn variants(&self) -> usize {
        2 * self.grid.ways.len()
    }

    pub fn sheet(&self) -> Piece {
        Piece {
            corner: [0; 2],
            size: self.grid.sheet,
            stage: self.rules.uncut_sheet(),
        }
    }

    pub fn promise_of(&self, variant: usize) -> i32 {
        self.promise(&self.sheet(), &self.grid.ways[variant / 2], variant % 2)
    }

    /// The far and the near piece. One that no stage is left to cut off is waste.
    #[inline(always)]
    fn around(&self, piece: &Piece, way: &Way, axis: usize) -> [Piece; 2] {
        let other = 1 - axis;
        let (mut far, mut near) = (*piece, *piece);
        far.corner[axis] += way.size[axis];
        far.size[axis] -= way.size[axis];
        far.stage = piece.stage.of_cut(Direction::across(axis));
        near.corner[other] += way.size[other];
        near.size[other] -= way.size[other];
        near.size[axis] = way.size[axis];
        near.stage = far.stage.of_cut(Direction::across(other));
        if !self.rules.allows(far.stage.number) {
            far.size = [0; 2];
        }
        if !self.rules.allows(near.stage.number) {
            near.size = [0; 2];
        }
        [far, near]
    }

    #[inline(always)]
    fn worth(&self, size: [Length; 2]) -> i32 {
        let cells = |axis: usize| ((size[axis] as u64 * self.factors[axis]) >> 32) as usize;
        self.table.worth_within([cells(0), cells(1)])
    }

    #[inline(always)]
    fn promise(&self, piece: &Piece, way: &Way, axis: usize) -> i32 {
        let [far, near] = self.around(piece, way, axis);
        let rest = self.worth(far.size) + self.worth(near.size);
        way.worth + rest - (rest >> self.doubt)
    }

    /// Takes its copies off `left`, and returns the work.
    pub fn lay_out(&self, variant: usize, left: &mut [u32], sheet: &mut List<Placed>) -> usize {
        let first = Some((&self.grid.ways[variant / 2], variant % 2));
        self.fill(self.sheet(), first, left, sheet)
    }

    /// The same for one piece. Its first copy is the best of a random quarter of them.
    pub fn refill(
        &self,
        piece: Piece,
        left: &mut [u32],
        sheet: &mut List<Placed>,
        random: &mut Random,
    ) -> usize {
        let mut work = 0;
        let first = self.choose(&piece, left, random.bits() & random.bits(), &mut work);
        work + self.fill(piece, first, left, sheet)
    }

    /// `first` is the first copy and the axis of the first cut, if they are chosen.
    fn fill<'w>(
        &'w self,
        piece: Piece,
        mut first: Option<(&'w Way, usize)>,
        left: &mut [u32],
        sheet: &mut List<Placed>,
    ) -> usize {
        let (mut pending, mut work) = (heapless::Vec::<_, MOST_PENDING>::from_array([piece]), 0);
        while let Some(piece) = pending.pop().filter(|_| sheet.room() > 0) {
            let choice = first
                .take()
                .or_else(|| self.choose(&piece, left, u64::MAX, &mut work));
            let Some((way, axis)) = choice else {
                continue;
            };
            left[way.name as usize / 2] -= 1;
            sheet.push(self.grid.placed(way.name, piece.corner));
            // The larger piece chooses first.
            let area = |piece: &Piece| i64::from(piece.size[0]) * i64::from(piece.size[1]);
            let [far, near] = self.around(&piece, way, axis);
            let is_near_larger = area(&far) < area(&near);
            for piece in if is_near_larger {
                [far, near]
            } else {
                [near, far]
            } {
                _ = pending.push(piece);
            }
        }
        work
    }

    /// A way is considered only if its name has a bit in `mask`, counted modulo 64.
    fn choose(
        &self,
        piece: &Piece,
        left: &[u32],
        mask: u64,
        work: &mut usize,
    ) -> Option<(&Way, usize)> {
        let (mut most, mut best, mut passed, mut rated) = (0, None, 0, 0);
        for way in (self.grid.ways.iter()).take_while(|way| way.size[1] <= piece.size[1]) {
            passed += 1;
            if way.size[0] <= piece.size[0]
                && left[way.name as usize / 2] > 0
                && mask >> (way.name % 64) & 1 == 1
            {
                rated += 1;
                for axis in [0, 1] {
                    let promise = self.promise(piece, way, axis);
                    if promise > most {
                        (most, best) = (promise, Some((way, axis)));
                    }
                }
            }
        }
        *work += work::choose_for_piece(passed, rated);
        best
    }
}
