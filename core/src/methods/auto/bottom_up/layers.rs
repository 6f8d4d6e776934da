//! The rectangles that a [table](super::table) stacks: those worth more than any stack of lower ones.
//!
//! Where a height has few, each is listed. Where it has many, a whole row of worths is kept, which
//! vector instructions add faster.

use bytemuck::{Pod, Zeroable};

use crate::placement::Simd;
use crate::search::work;
use crate::support::{Arena, List};

/// A height gets a whole row if more than 1/12 of its columns have a layer.
const DENSE_DIVISOR: usize = 12;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Layer {
    width: u16,
    height: u16,
    worth: i32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct DenseRow {
    height: u32,
    /// The first column with a layer, and the one after the last.
    first: u32,
    end: u32,
    /// Where those columns' worths start in `Layers::worths`.
    start: u32,
}

/// Both lists rise in height.
pub(super) struct Layers<'m> {
    listed: List<'m, Layer>,
    dense: List<'m, DenseRow>,
    worths: List<'m, i32>,
    simd: Simd,
}

impl<'m> Layers<'m> {
    pub fn new(columns: usize, rows: usize, simd: Simd, arena: &mut Arena<'m>) -> Self {
        Self {
            listed: List::new(arena.unwritten((columns / DENSE_DIVISOR + 1) * rows)),
            dense: arena.list(rows),
            worths: List::new(arena.unwritten(columns * rows)),
            simd,
        }
    }

    pub fn clear(&mut self) {
        self.listed.clear();
        self.dense.clear();
        self.worths.clear();
    }

    /// Adds the cells of a table's row that are worth more than the best stack of that size.
    pub fn add(&mut self, height: usize, row: &[i32], stacked: &[i32]) {
        let mut better = (0..row.len()).filter(|&x| row[x] > stacked[x]);
        if better.clone().count() * DENSE_DIVISOR <= row.len() {
            return self.listed.extend(better.map(|x| Layer {
                width: x as u16,
                height: height as u16,
                worth: row[x],
            }));
        }
        let first = better.next().unwrap_or(0);
        let end = better.next_back().unwrap_or(first) + 1;
        self.dense.push(DenseRow {
            height: height as u32,
            first: first as u32,
            end: end as u32,
            start: self.worths.len() as u32,
        });
        self.worths.extend_from_slice(&row[first..end]);
    }

    /// Reverses the order of the columns, of which there are so many.
    pub fn mirror(&mut self, columns: usize) {
        (self.listed.iter_mut()).for_each(|layer| layer.width = columns as u16 - 1 - layer.width);
        for row in self.dense.iter_mut() {
            self.worths[row.start as usize..][..(row.end - row.first) as usize].reverse();
            (row.first, row.end) = (columns as u32 - row.end, columns as u32 - row.first);
        }
    }

    /// Puts each layer of at most `highest` on top of the best that leaves room for it in its own
    /// column. `below` is the table's earlier rows. Returns the work.
    pub fn stack(&self, row: &mut [i32], below: &[i32], highest: usize) -> usize {
        let columns = row.len();
        let under = |height: usize| &below[below.len() - height * columns..][..columns];
        let listed = (self.listed).partition_point(|layer| usize::from(layer.height) <= highest);
        for layer in &self.listed[..listed] {
            let x = usize::from(layer.width);
            row[x] = row[x].max(under(layer.height.into())[x] + layer.worth);
        }
        let dense = (self.dense).partition_point(|dense| dense.height as usize <= highest);
        let cells = self.simd.run_loops(
            #[inline(always)]
            || {
                let mut cells = 0;
                for dense in &self.dense[..dense] {
                    let span = dense.first as usize..dense.end as usize;
                    let worths = &self.worths[dense.start as usize..][..span.len()];
                    let under = &under(dense.height as usize)[span.clone()];
                    for ((best, under), worth) in row[span].iter_mut().zip(under).zip(worths) {
                        *best = (*best).max(under + worth);
                    }
                    cells += worths.len();
                }
                cells
            },
        );
        work::stack_layers(listed, dense, cells)
    }
}
