//! The default solver. For now it makes one pass of next-fit shelves, on stock without defects.

use crate::model::Placement;
use crate::placement::Simd;
use crate::search::{Description, Incumbent, Options, Problem, Progress, Search};
use crate::support::{Arena, List, Workers};

pub(crate) const DESCRIPTION: Description = Description {
    name: "auto",
    summary: "Shelves",
    solves: "any job",
    parameters: &[],
};

pub(crate) struct Auto<'m> {
    problem: Problem<'m>,
    placements: List<'m, Placement>,
    used: &'m mut [u32],
}

impl<'m> Auto<'m> {
    pub fn new(
        problem: Problem<'m>,
        _: &Options,
        _: Simd,
        _: usize,
        arena: &mut Arena<'m>,
    ) -> Self {
        let job = problem.job;
        Self {
            problem,
            placements: arena.list(job.copies()),
            used: arena.take(job.stock.len()),
        }
    }
}

impl Search for Auto<'_> {
    fn step(&mut self, _: &dyn Workers, best: &mut Incumbent) -> Progress {
        let (problem, job) = (self.problem, self.problem.job);
        let (mut sheet, mut open, mut x, mut y, mut top) = (0, None, 0, 0, 0);
        for (index, part) in job.parts.iter().enumerate() {
            for _ in 0..part.quantity {
                for is_fresh in [false, true] {
                    if is_fresh {
                        let Some(stock) = (0..job.stock.len()).find(|&stock| {
                            problem.fits(index, stock)
                                && job.defects_of(stock).is_empty()
                                && self.used[stock] < job.available(&job.stock[stock])
                        }) else {
                            break;
                        };
                        self.used[stock] += 1;
                        (sheet, open, x, y, top) =
                            (sheet + 1, Some((stock, part.material)), 0, 0, 0);
                    }
                    let Some((stock, material)) = open else {
                        continue;
                    };
                    if material != part.material || !problem.fits(index, stock) {
                        continue;
                    }
                    let room = problem.sheet_size(stock);
                    let rotated = !problem.part_size(index).fits_in(room);
                    let size = problem.part_size(index).turned_if(rotated);
                    if x + size.width > room.width {
                        (x, y) = (0, top);
                    }
                    if y + size.height <= room.height {
                        self.placements.push(
                            Placement::new(index as u32, x, y, rotated).on(sheet, stock as u16),
                        );
                        (x, top) = (x + size.width, top.max(y + size.height));
                        break;
                    }
                }
            }
        }
        best.offer(self.placements.iter().copied());
        Progress::Finished
    }
    fn evaluations(&self) -> u64 {
        1
    }
    fn planned_evaluations(&self) -> Option<u64> {
        Some(1)
    }
}
