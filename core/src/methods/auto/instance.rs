//! What the members work on: one material's items, and the stock that is left for them.

use crate::guillotine::CutRules;
use crate::model::{Cutting, Length, Objective, Rectangle, Size, Value};
use crate::patterns::Item;
use crate::search::Problem;

#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    pub problem: Problem<'a>,
    pub items: &'a [Item],
    /// The sheets at hand in each row of stock.
    pub available: &'a [u32],
    /// The sheets of each row, counting those that other materials have taken.
    pub all_stock: &'a [u32],
    pub any_may_turn: bool,
    /// No plan that holds every item costs less.
    pub least_cost: Value,
}

impl Instance<'_> {
    /// As if no other material took any stock. A bound must be proven for this, as the others may
    /// give their sheets back.
    pub fn alone(&self) -> Self {
        Self {
            available: self.all_stock,
            ..*self
        }
    }

    #[inline]
    pub fn objective(&self) -> Objective {
        self.problem.job.objective
    }

    #[inline]
    pub fn sheet_size(&self, stock: u16) -> Size {
        self.problem.sheet_size(stock.into())
    }

    /// The rows of stock that have any sheet at hand, each with how many.
    pub fn rows_at_hand(&self) -> impl Iterator<Item = (u16, u32)> + Clone {
        (0..)
            .zip(self.available.iter().copied())
            .filter(|&(_, sheets)| sheets > 0)
    }

    /// Whether a row's sheets have no defect.
    #[inline]
    pub fn is_sound(&self, stock: u16) -> bool {
        self.problem.defects(stock.into()).len() == 0
    }

    #[inline]
    pub fn sound_area(&self, stock: u16) -> Option<Rectangle> {
        self.problem.sound_area(stock.into())
    }

    /// What a sheet costs, whatever is cut from it.
    #[inline]
    pub fn price(&self, stock: u16) -> Value {
        match self.objective() {
            Objective::Bins => self.problem.job.stock[usize::from(stock)].cost,
            _ => 0,
        }
    }

    /// Whether there are rolls of several widths or prices to choose from.
    pub fn has_choice_of_rolls(&self) -> bool {
        self.objective() == Objective::Strip
            && self.problem.job.priced_rolls
            && self.rows_at_hand().nth(1).is_some()
    }

    /// For weighing choices: what one unit of a roll's length costs.
    pub fn roll_rate(&self, stock: u16) -> f32 {
        self.problem.roll_rate(stock.into()) as f32
    }

    /// What a padded layout of this length on a roll costs.
    #[inline]
    pub fn roll_cost(&self, stock: u16, length: Length) -> Value {
        self.problem.roll_cost(stock.into(), length)
    }

    /// The longest piece of a roll that costs at most `cost`.
    pub fn roll_within(&self, stock: u16, cost: Value) -> Size {
        self.problem.roll_within(stock.into(), cost)
    }

    /// The least width and the least height that any item can have.
    pub fn smallest(&self) -> Size {
        self.items
            .iter()
            .fold(Size::new(Length::MAX, Length::MAX), |least, item| {
                let width = item.size.turned_if(item.may_turn).width;
                Size::new(least.width.min(width), least.height.min(item.size.height))
            })
    }

    /// The mean number of copies of an item.
    pub fn repeats(&self) -> f32 {
        let copies: u32 = self.items.iter().map(|item| item.count).sum();
        copies as f32 / self.items.len().max(1) as f32
    }

    pub fn has_free_cuts(&self) -> bool {
        self.problem.job.cutting == Cutting::Free
    }

    pub fn cut_rules(&self) -> CutRules {
        CutRules::of(&self.problem.job)
    }
}
