//! The stock: each row as the search sees it, and which sheets may be taken next.

use bytemuck::{Pod, Zeroable};

use super::front::Sheet;
use super::limits::Limits;
use crate::guillotine::grown;

use crate::model::{Length, Objective, Rectangle, Size};
use crate::search::Problem;
use crate::support::{Arena, List, Span};

/// A row of stock, seen as it is (at index 2 × row) or transposed (at the next).
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct View {
    /// Empty if the job's first cut rules it out.
    pub size: Size,
    /// From the greatest right edge to the least.
    defects: Span,
    pub cost: f64,
    /// The cost for its padded area.
    pub rate: f32,
    padding: u32,
    /// The whole sheet's side across the cuts of stage 1, and what to add to a padded position on
    /// it to get the real end of a strip.
    pub side: Length,
    pub offset: Length,
}

/// Rows that are taken in order: in a pile those of one material, and otherwise a single row.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Supply {
    /// Of [`Stock::queue`].
    rows: Span,
    /// Which of a node's counters has the sheets taken, or [`UNCOUNTED`].
    counter: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Queued {
    row: u32,
    /// The sheets of its supply up to the last of this row.
    end: u32,
}

const UNCOUNTED: u32 = u32::MAX;

pub(super) struct Stock<'m> {
    problem: Problem<'m>,
    pub limits: Limits,
    pub views: List<'m, View>,
    defects: List<'m, Rectangle>,
    queue: List<'m, Queued>,
    /// Outside a pile, the cheapest for its area is first.
    supplies: List<'m, Supply>,
    counter_of_row: &'m mut [u32],
    /// The least [`View::rate`] of a sheet at hand.
    pub least_rate: f32,
}

impl<'m> Stock<'m> {
    pub fn new(problem: Problem<'m>, arena: &mut Arena<'m>) -> Self {
        let rows = problem.job.stock.len();
        Self {
            problem,
            limits: Limits::of(&problem.job),
            views: arena.list(2 * rows),
            defects: arena.list(2 * problem.job.defects.len()),
            queue: arena.list(rows),
            supplies: arena.list(rows),
            counter_of_row: arena.take(rows),
            least_rate: 0.0,
        }
    }

    /// The most counters that a node needs.
    pub fn counters(problem: &Problem) -> usize {
        let (job, copies) = (&problem.job, problem.job.copies());
        if job.pile {
            let changes = job
                .stock
                .chunk_by(|one, next| one.material == next.material);
            return changes.count();
        }
        let can_run_out = |row: &&_| (1..copies).contains(&(job.available(row) as usize));
        job.stock.iter().filter(can_run_out).count()
    }

    pub fn compile(&mut self) {
        let job = self.problem.job;
        for view in 0..2 * job.stock.len() {
            self.add_view(view / 2, view % 2 == 1);
        }
        let rows = (0..job.stock.len() as u32).map(|row| Queued { row, end: 0 });
        self.queue
            .extend(rows.filter(|it| job.available(&job.stock[it.row as usize]) > 0));
        let material = |it: &Queued| job.stock[it.row as usize].material;
        let rate = |it: &Queued| self.views[2 * it.row as usize].rate;
        self.least_rate = self.queue.iter().map(rate).fold(f32::MAX, f32::min);
        let order = |it: &Queued| {
            let size = self.problem.sheet_size(it.row as usize);
            let rate = (job.objective == Objective::Bins).then(|| rate(it).to_bits());
            (rate, core::cmp::Reverse(size.area()), size, it.row)
        };
        if job.pile {
            self.queue.sort_unstable_by_key(|it| (material(it), it.row));
        } else {
            self.queue.sort_unstable_by_key(order);
        }

        let (mut start, mut counters, copies) = (0, 0, job.copies() as u32);
        for rows in
            (self.queue).chunk_by_mut(|one, next| job.pile && material(one) == material(next))
        {
            let mut end = 0_u32;
            for queued in rows.iter_mut() {
                end = end.saturating_add(job.available(&job.stock[queued.row as usize]));
                queued.end = end;
            }
            let is_counted = job.pile || end < copies;
            let counter = if is_counted { counters } else { UNCOUNTED };
            counters += u32::from(is_counted);
            for queued in rows.iter() {
                self.counter_of_row[queued.row as usize] = counter;
            }
            let rows = Span::new(start, start + rows.len());
            self.supplies.push(Supply { rows, counter });
            start = rows.range().end;
        }
    }

    fn add_view(&mut self, row: usize, is_transposed: bool) {
        let (job, limits) = (&self.problem.job, &self.limits);
        let size = self.problem.sheet_size(row);
        let start = self.defects.len();
        for defect in self.problem.defects(row) {
            // Each edge of a part is a cut, so the part keeps a kerf away.
            let margin = if limits.avoids_defects { job.kerf } else { 0 };
            if defect.overlaps(Rectangle::at(0, 0, size)) {
                let area = grown(defect, margin, margin);
                self.defects.push(area.transposed_if(is_transposed));
            }
        }
        self.defects[start..]
            .sort_unstable_by_key(|it| (core::cmp::Reverse(it.right), it.left, it.bottom, it.top));
        let (stock, trims) = (&job.stock[row], job.trims_of(row));
        let (side, trim) = if is_transposed == limits.has_strips {
            (stock.height.unwrap_or(0), trims.bottom)
        } else {
            (stock.width, trims.left)
        };
        let is_usable =
            limits.allows_view(is_transposed) && size.width.min(size.height) >= limits.waste;
        self.views.push(View {
            size: if is_usable {
                size.transposed_if(is_transposed)
            } else {
                Size::default()
            },
            defects: Span::new(start, self.defects.len()),
            cost: stock.cost as f64,
            rate: stock.cost as f32 / size.rough_area().max(1.0),
            padding: 0,
            side,
            offset: trim - job.kerf,
        });
    }

    /// A view, without the defects that end by `x`.
    #[inline]
    pub fn sheet(&self, view: u16, x: Length) -> Sheet<'_> {
        let view = &self.views[usize::from(view)];
        let defects = &self.defects[view.defects.range()];
        Sheet {
            limits: &self.limits,
            size: view.size,
            defects: &defects[..defects.iter().take_while(|it| it.right > x).count()],
        }
    }

    /// The real end of the last strip, or the sheet's whole side if no cut is needed there.
    pub fn reach(&self, view: u16, strip_end: Length, row_end: Length) -> Length {
        let view = &self.views[usize::from(view)];
        let (end, sheet_end) = if self.limits.has_strips {
            (strip_end, view.size.width)
        } else {
            (row_end, view.size.height)
        };
        if end < sheet_end {
            end + view.offset
        } else {
            view.side
        }
    }

    /// The share of a sheet that lies past its last strip.
    pub fn unused_share(&self, view: u16, strip_end: Length, row_end: Length) -> f64 {
        let side = self.views[usize::from(view)].side;
        1.0 - f64::from(self.reach(view, strip_end, row_end)) / f64::from(side)
    }

    /// The counter to raise when a sheet is taken.
    #[inline]
    pub fn counter(&self, view: u16) -> Option<usize> {
        let counter = self.counter_of_row[usize::from(view / 2)];
        (counter != UNCOUNTED).then_some(counter as usize)
    }

    /// The rows that the next sheet of a material may come from, with these counts taken.
    pub fn next_rows(&self, material: u16, taken: &[u16]) -> impl Iterator<Item = u16> {
        let job = &self.problem.job;
        let next = move |supply: &Supply| {
            let rows = &self.queue[supply.rows.range()];
            let taken = taken
                .get(supply.counter as usize)
                .map_or(0, |&it| it.into());
            let row = rows.get(rows.partition_point(|it| it.end <= taken))?.row;
            let takes = job.stock[row as usize]
                .material
                .is_none_or(|it| it == material);
            takes.then_some(row as u16)
        };
        let rows = self.supplies.iter().filter_map(next);
        let top = job.pile.then(|| rows.clone().min());
        rows.filter(move |&row| top.is_none_or(|top| top == Some(row)))
    }

    pub fn supplies(&self) -> usize {
        self.supplies.len()
    }

    /// Outside a pile, the rate of the row that it takes to hold this area, the cheapest first.
    pub fn marginal_rate(&self, material: u16, mut area: f32) -> f32 {
        let (job, mut rate) = (&self.problem.job, 0.0);
        for row in self.rows_for(material).map(usize::from) {
            rate = self.views[2 * row].rate;
            area -=
                self.problem.sheet_size(row).rough_area() * job.available(&job.stock[row]) as f32;
            if area <= 0.0 {
                break;
            }
        }
        rate
    }

    /// The rows that have a sheet for a material.
    pub fn rows_for(&self, material: u16) -> impl Iterator<Item = u16> {
        let stock = self.problem.job.stock;
        let rows = self.queue.iter().map(|it| it.row as u16);
        rows.filter(move |&row| {
            stock[usize::from(row)]
                .material
                .is_none_or(|it| it == material)
        })
    }
}
