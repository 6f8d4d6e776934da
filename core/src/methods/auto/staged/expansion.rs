//! The moves from one node. Each fills a slot at one *level*: in the open row, a new row, a new
//! strip or a new sheet.
//!
//! A level is opened only if nothing fits the one before without moving an open cut.

use super::contents::Contents;
use super::copies::NONE;
use super::filling::{Filling, Outcome, Targets};
use super::instance::Instance;
use super::layer::{Node, State};
use super::work;
use crate::model::Length;
use crate::support::scramble;

/// The rows of stock that are tried for a new sheet, among those that take a ready copy.
const MOST_ROWS: usize = 8;
/// Of more ready copies than these, an open sheet is offered only an even sample.
const MOST_READY: usize = 1024;
/// A material's last copies are expected to take this many times their area.
const LAST_SHEET_FACTOR: f32 = 1.1;

pub(super) struct Expansion<'a, 'm> {
    pub instance: &'a Instance<'m>,
    pub contents: &'a mut Contents<'m>,
    pub node: &'a Node,
    pub state: State<'a>,
    /// The node's name, as [`Candidate::parent`](super::shortlist::Candidate::parent) has it.
    pub name: u32,
}

impl<'m> Expansion<'_, 'm> {
    pub fn run(&mut self, targets: &mut Targets) {
        let (node, tries_all) = (self.node, self.instance.tries_all);
        let mut best = Outcome::NothingFits;
        if node.view != NONE {
            let front = &node.front;
            let filling = self.filling(node.material, node.view, Some(front.strip_start), targets);
            let sheet = &filling.sheet;
            best = filling.fill(front, targets);
            if (best < Outcome::MovesNothing || tries_all) && front.row_end < sheet.size.height {
                best = best.max(filling.fill(&sheet.row_at(front, front.row_end), targets));
            }
            if (best < Outcome::MovesRow || tries_all) && front.strip_end < sheet.size.width {
                best = best.max(filling.fill(&sheet.strip_at(front.strip_end), targets));
            }
        }
        if best == Outcome::NothingFits || tries_all {
            self.open_sheet(targets);
        }
    }

    /// Lists the contents for a sheet that is used up to `x`, or else new.
    fn filling(
        &mut self,
        material: u16,
        view: u16,
        x: Option<Length>,
        targets: &mut Targets,
    ) -> Filling<'_, 'm> {
        let instance = self.instance;
        let sheet = instance.stock.sheet(view, x.unwrap_or(0));
        let ready = instance.copies.ready(material, self.state.ready);
        let (credits, height) = (&*instance.credits.of_copies, sheet.size.height as f32);
        if x.is_some() && targets.copies_left > MOST_READY {
            let count = instance.copies.ready(material, self.state.ready).count();
            let ready = ready.step_by(1 + count / MOST_READY);
            targets.work += work::count_ready(count);
            (self.contents).list(&instance.entries, credits, ready, view, height);
        } else {
            (self.contents).list(&instance.entries, credits, ready, view, height);
        }
        targets.work += work::list_contents(self.contents.length, self.state.ready.len());
        Filling {
            instance,
            contents: self.contents,
            sheet,
            parent: self.name,
            view,
            opens_sheet: x.is_none(),
            base: self.node.base,
            hash: self.node.hash,
            weight: instance.guide.weight(&instance.stock, view, material),
        }
    }

    /// Goes on with the same material while it can, and then with the first that has a ready copy.
    /// In a knapsack the materials compete for the stock, so each is tried.
    fn open_sheet(&mut self, targets: &mut Targets) {
        let Self {
            instance,
            node,
            state,
            ..
        } = *self;
        let Instance {
            stock,
            guide,
            copies,
            ..
        } = instance;
        let has_ready = |&material: &u16| copies.ready(material, state.ready).next().is_some();
        let mut base = node.base;
        if node.view != NONE {
            let area = guide.closed_area(stock, node.view, &node.front, !has_ready(&node.material));
            base += guide.weight(stock, node.view, node.material) * area;
        }
        let others = (0..copies.materials.len() as u16).filter(|&it| it != node.material);
        for material in [node.material].into_iter().chain(others).filter(has_ready) {
            let is_open = self.open_for(material, base, targets);
            if instance.is_knapsack() {
                continue;
            }
            if is_open {
                break;
            }
            if material == node.material {
                // The stock has run out, so these copies are lost.
                let lost = copies.ready(material, state.ready);
                base += lost.map(|copy| copies.all[copy].chain_area).sum::<f32>();
            }
        }
    }

    /// Returns whether a ready copy of the material fits a sheet that may be taken next.
    fn open_for(&mut self, material: u16, base: f32, targets: &mut Targets) -> bool {
        let Self {
            instance,
            node,
            state,
            ..
        } = *self;
        let Instance { stock, guide, .. } = instance;
        let totals = &instance.copies.materials[usize::from(material)];
        let rows = || stock.next_rows(totals.number as u16, state.taken);
        // A sheet that the last copies cannot fill is paid for all the same.
        let needed = LAST_SHEET_FACTOR * (totals.area_so_far - node.required).max(0) as f32;
        let unfilled = |row: u16| {
            let area = instance.problem.sheet_size(row.into()).rough_area();
            guide.weight(stock, 2 * row, material) * (area - needed).max(0.0)
        };
        let least_unfilled = (rows().take(MOST_ROWS).map(unfilled)).fold(f32::MAX, f32::min);
        targets.work += work::choose_sheet(stock.supplies());

        let mut opens = |row: &u16| {
            let mut best = Outcome::NothingFits;
            for view in [2 * row, 2 * row + 1] {
                if stock.views[usize::from(view)].size.width == 0 {
                    continue;
                }
                let mut filling = self.filling(material, view, None, targets);
                filling.base = base;
                if !instance.is_knapsack() {
                    filling.base += (unfilled(*row) - least_unfilled).max(0.0);
                }
                if let Some(counter) = stock.counter(view) {
                    filling.hash = filling
                        .hash
                        .wrapping_add(scramble(!(counter as u64)) as u32);
                }
                best = best.max(filling.fill(&filling.sheet.strip_at(0), targets));
            }
            best > Outcome::NothingFits
        };
        rows().filter(&mut opens).take(MOST_ROWS).count() > 0
    }
}
