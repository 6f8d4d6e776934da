//! Rebuilds a few layouts as strips, by simulated annealing over moves that ruin and recreate.
//!
//! The sheets stay the same, so the cost cannot rise. The energy is the estimated handling of every
//! sheet, plus a charge for each layout, less the worth of the largest remnant. Copies may lie
//! loose, at a [penalty](penalties), and only states without any are results. Where sizes are few,
//! the annealing starts from [column generation](columns).
//!
//! The shares and prices in this folder were fitted on generated kitchens, by regression over
//! random changes. Halving or doubling one moves the result by a few percent at most.

mod best;
mod columns;
mod draft;
mod export;
mod import;
mod knapsack;
mod layout;
mod penalties;
mod pricing;
mod recreate;
mod reserve;
mod ruin;
mod terms;
#[cfg(test)]
mod tests;

use bytemuck::Zeroable;

use super::layouts::Layouts;
use super::limits::{MOST_PARTS, MOST_SLOTS};
use super::merit::Criteria;
use super::selection::Selection;
use crate::guillotine::CutRules;
use crate::model::{Area, Laid, Size};
use crate::patterns::{Catalogue, Placed};
use crate::search::Problem;
use crate::support::{Arena, List, Random};
use best::Best;
use columns::Replanning;
use draft::{Draft, Slots};

use layout::{Head, StripLayout};
use penalties::Pressure;
use terms::Terms;

/// The temperature falls from 3 to 0.75 units of handling, but is at least 0.1 × the pressure.
const HOT: f32 = 3.0;
const COLD: f32 = 0.75;
const LEAST_PER_PRESSURE: f32 = 0.1;
/// Any part can use the band, so a typical part's area of it earns 0.2 × the pressure.
const BAND_REWARD: f32 = 0.2;
/// Rebuilding seldom saves more than this share of the ruined layouts' score.
const MOST_SAVED: f32 = 0.1;
/// Column generation is run again if annealing has no result after so many times its work.
const PATIENCE: i64 = 8;
/// Annealing makes 10 moves for each part, then up to 20 with a band reserved, and so on in turn.
const ANNEALING_MOVES: u32 = 10;
const RESERVING_MOVES: u32 = 20;

pub(super) struct Annealer<'m> {
    draft: Draft<'m>,
    best: Best<'m>,
    terms: Terms,
    pressure: Pressure,
    /// The layout with the most room, and what that is worth.
    roomiest: (usize, f32),
    columns: Replanning<'m>,
    phase: Phase,
    random: Random,
    outlines: List<'m, Laid>,
}

#[derive(Clone, Copy)]
enum Phase {
    /// Column generation, with its work so far.
    Generating(i64),
    /// Annealing after that, with the work that is left until it is run again.
    Repairing(i64),
    /// Annealing, with the moves that are left until a band is reserved.
    Annealing(u32),
    /// Annealing with a band reserved, and the moves that are left for it.
    Reserving(u32),
}

impl<'m> Annealer<'m> {
    pub fn new(problem: &Problem, random: Random, arena: &mut Arena<'m>) -> Self {
        let (copies, parts) = (problem.job.copies(), problem.job.parts.len());
        let slots = (copies + problem.job.stock.len()).min(MOST_SLOTS);
        Self {
            draft: Draft::new(slots, parts.min(MOST_SLOTS * MOST_PARTS), arena),
            best: Best::new(slots, arena),
            terms: Terms::default(),
            pressure: Pressure(1.0),
            roomiest: (0, 0.0),
            columns: Replanning::new(copies, arena),
            phase: Phase::Annealing(0),
            random,
            outlines: arena.list(copies.min(MOST_PARTS)),
        }
    }

    /// Starts from the selected layouts, and an empty sheet of each selected row of free stock.
    pub fn begin(
        &mut self,
        (plan, selection): (&Layouts, &Selection),
        (criteria, other_remnant): (&Criteria, Area),
        catalogue: &Catalogue,
    ) {
        let problem = &catalogue.problem;
        let (draft, sources) = (&mut self.draft, selection.sources(plan));
        draft.clear();
        for layout in sources.clone() {
            for &Placed { item, .. } in plan.placed(layout) {
                draft.count_copies(item, &catalogue.items[item as usize], layout.count);
            }
        }
        let counts = sources.clone().map(|layout| layout.count);
        self.terms = Terms::new(CutRules::of(&problem.job), criteria, &draft.items, counts);

        let listed = sources.clone().take(selection.layouts.len());
        let sheets = listed.map(|it| (it.stock, it.room, it.count, plan.placed(it)));
        let empty = |&stock: &u16| (stock, problem.sheet_size(stock.into()), 1, &[][..]);
        for (stock, room, count, placed) in sheets.chain(selection.free_stock.iter().map(empty)) {
            self.outlines.refill(placed.iter().map(|placed| Laid {
                outline: placed.outline(&catalogue.items),
                item: draft.item_of(placed.item).into(),
            }));
            let layout = &mut draft.layouts[draft.slots];
            layout.head = Head::zeroed();
            (layout.head.stock, layout.head.room, layout.head.count) = (stock, room, count);
            layout.head.free_stock = criteria.is_free(stock, problem).into();
            import::import(layout, &mut self.outlines, &self.terms, &mut draft.loose);
            draft.slots += 1;
        }
        for layout in sources.skip(selection.layouts.len()) {
            let is_free = criteria.is_free(layout.stock, problem);
            draft.add_unplanned(layout, plan.placed(layout), is_free);
        }
        self.pressure = Pressure::begin(draft, &self.terms);
        self.best.reset(other_remnant);
        self.adopt_draft();
        self.phase = self.annealing();
    }

    /// Has the layouts planned afresh first, if that is likely to be done within `work`.
    pub fn generate_columns(&mut self, work: i64) {
        self.phase = if self.columns.begin(&mut self.draft, work) {
            Phase::Generating(0)
        } else {
            self.annealing()
        };
    }

    fn moves(&self, per_part: u32) -> u32 {
        let parts: usize = (self.draft.in_use().iter().map(|it| it.entries().len())).sum();
        per_part * (parts + self.draft.loose.len()) as u32
    }

    fn adopt_draft(&mut self) {
        self.draft.keep();
        (self.best.changed, self.roomiest) = (Slots::ALL, self.find_roomiest());
        self.best.offer(&self.draft, &self.terms);
    }

    /// Whether it has met a state without loose copies.
    pub fn has_result(&self) -> bool {
        self.best.exists()
    }

    /// Does `work`, while the heat goes from `from` to `to`. It is 1 when a round starts and 0 at
    /// its end.
    pub fn advance(&mut self, work: i64, [from, to]: [f32; 2]) {
        const LEVELS: i64 = 8;
        for level in 0..LEVELS {
            let heat = from + (to - from) * level as f32 / LEVELS as f32;
            let temperature = COLD * libm::powf(HOT / COLD, heat);
            self.draft.work -= work / LEVELS;
            while self.draft.work < 0 {
                self.phase = self.proceed(temperature);
            }
        }
    }

    /// Makes one move, pivot or change of phase, and returns the next phase.
    fn proceed(&mut self, temperature: f32) -> Phase {
        let (before, is_whole) = (self.draft.work, self.draft.loose.is_empty());
        match self.phase {
            Phase::Generating(spent) => {
                if (self.columns).advance(&mut self.draft, &self.terms, &mut self.random) {
                    return Phase::Generating(spent + self.draft.work - before);
                }
                self.adopt_draft();
                Phase::Repairing(PATIENCE * spent)
            }
            Phase::Repairing(_) if self.has_result() => self.annealing(),
            Phase::Repairing(left @ 1..) => {
                self.make_move(temperature);
                Phase::Repairing(left - (self.draft.work - before))
            }
            Phase::Repairing(_) => {
                self.generate_columns(self.columns.allowance());
                self.phase
            }
            Phase::Annealing(0) if self.terms.seeks_remnant && is_whole => {
                let (slot, remnant, random) =
                    (self.roomiest.0, self.best.remnant, &mut self.random);
                reserve::reserve(&mut self.draft, slot, remnant, &self.terms, random);
                self.pressure.raise();
                self.adopt_draft();
                Phase::Reserving(self.moves(RESERVING_MOVES))
            }
            Phase::Annealing(left) => {
                self.make_move(temperature);
                Phase::Annealing(left.saturating_sub(1))
            }
            Phase::Reserving(left @ 1..) if !is_whole => {
                self.make_move(temperature);
                Phase::Reserving(left - 1)
            }
            Phase::Reserving(_) => {
                reserve::release(&mut self.draft);
                self.adopt_draft();
                self.annealing()
            }
        }
    }

    fn annealing(&self) -> Phase {
        Phase::Annealing(self.moves(ANNEALING_MOVES))
    }

    fn make_move(&mut self, temperature: f32) {
        const WORK_PER_MOVE: i64 = 300;
        self.draft.work += WORK_PER_MOVE;
        self.pressure.adapt(&mut self.draft, &mut self.random);
        if self.try_move(temperature).is_some() {
            self.best.changed.0 |= self.draft.touched.0;
            self.draft.keep();
            self.best.offer(&self.draft, &self.terms);
        } else {
            self.draft.undo();
        }
    }

    /// `None` if the move is refused.
    fn try_move(&mut self, temperature: f32) -> Option<()> {
        let (draft, terms, random) = (&mut self.draft, &self.terms, &mut self.random);
        let pressure = self.pressure;
        let temperature = terms.scale * temperature.max(LEAST_PER_PRESSURE * pressure.0);
        let allowance = pressure.on(draft) - temperature * libm::logf(1.0 - random.unit());
        ruin::ruin(draft, terms, random)?;
        let ruined = draft.touched.map(|slot| terms.score(&draft.before[slot]));
        let limit = allowance + MOST_SAVED * ruined.sum::<f32>();
        recreate::recreate(draft, self.roomiest.0, limit, pressure, terms, random)?;

        let energy = |layout: &StripLayout| {
            let head = &layout.head;
            let bands = head.count as f32 * Size::new(head.room.width, head.spare).rough_area();
            terms.score(layout) - BAND_REWARD * pressure.0 * bands / terms.typical_area
        };
        let mut change = pressure.on(draft);
        for slot in draft.touched {
            draft.layouts[slot].estimate();
            change += energy(&draft.layouts[slot]) - energy(&draft.before[slot]);
        }
        let roomiest = self.find_roomiest();
        (change - (roomiest.1 - self.roomiest.1) <= allowance).then(|| self.roomiest = roomiest)
    }

    /// The slot with the most room, and its worth. Room is the mean of the largest remnant and all
    /// free area, so that every part moved off the sheet is a gain.
    fn find_roomiest(&self) -> (usize, f32) {
        let heads = self.draft.in_use().iter().map(|layout| &layout.head);
        let paid = heads
            .enumerate()
            .filter(|(_, it)| it.count > 0 && it.free_stock == 0);
        let rooms = paid.map(|(slot, head)| (head.remnant + head.free, slot));
        let (room, slot) = rooms.max().unwrap_or_default();
        (slot, self.terms.remnant_price * room as f32 / 2.0)
    }

    /// Lists the layouts of the best state.
    pub fn result(&self, layouts: &mut Layouts, catalogue: &Catalogue) {
        debug_assert!(!self.has_result() || self.draft.is_all_on(self.best.layouts()));
        for layout in self.best.layouts() {
            let area = catalogue.problem.sound_area(layout.head.stock.into());
            export::export(layout, |number, outline| {
                let own = &self.draft.items[usize::from(number)];
                let item = own.catalogue_index;
                let placed = Placed::filling(Laid { outline, item }, own.size);
                layouts.place(placed.within(area.unwrap_or_default()));
            });
            layouts.close(layout.head.stock, layout.head.count, catalogue);
        }
    }
}
