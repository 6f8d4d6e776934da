//! What to cut, from what, and by which rules.

use serde::{Deserialize, Serialize};

use super::{Direction, Length, Rectangle};

/// A cost, a worth or a length of roll, in whole units that the caller chooses.
pub type Value = i64;

/// What makes one plan better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Objective {
    /// Cut every part at the least cost of sheets.
    Bins,
    /// Cut every part from the least length of roll.
    Strip,
    /// Cut the most value from the stock at hand.
    Knapsack,
}

/// Which cuts the machine can make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cutting {
    /// Any layout.
    Free,
    /// Every cut runs from edge to edge of the piece that it divides.
    Guillotine,
    /// Guillotine cuts in at most this many rounds of parallel cuts, 2 or more. Trimming waste off
    /// a piece that holds one part is free.
    Stages(u32),
}

/// What decides among plans of equal cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preference {
    /// Three stages and a trimming cut if that costs nothing, few layouts, and handling weighed
    /// against the remnant.
    #[default]
    Balance,
    /// The fewest stages, then the fewest different layouts, then the least handling.
    Simple,
    /// The largest remnant.
    Remnant,
}

/// The unusable margin on each edge of a sheet. A roll's ends are its bottom and top.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Trims {
    /// At the least x.
    pub left: Length,
    /// At the greatest x.
    pub right: Length,
    /// At the least y.
    pub bottom: Length,
    /// At the greatest y.
    pub top: Length,
}

impl Trims {
    /// The same margin on every edge.
    pub const fn all(trim: Length) -> Self {
        Self {
            left: trim,
            right: trim,
            bottom: trim,
            top: trim,
        }
    }
}

/// The least and the most size, across one stage's cuts, of each piece that holds a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StripLimits {
    /// 0 for no limit.
    pub min: Length,
    /// `None` for no limit.
    pub max: Option<Length>,
}

/// What a piece may get after the last stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recuts {
    /// Any cuts, if it holds one part.
    #[default]
    Trim,
    /// A single cut, which may also part two parts.
    One,
    /// No cut.
    None,
}

/// A rectangle to cut, some number of times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    /// The size along x, when not turned.
    pub width: Length,
    /// The size along y, when not turned.
    pub height: Length,
    /// Copies to cut; in a knapsack, the most that may be cut.
    pub quantity: u32,
    /// Copies that a knapsack must hold.
    pub min_quantity: u32,
    /// The worth of one copy in a knapsack.
    pub value: Value,
    /// Parts share a sheet only if this number is equal.
    pub material: u16,
    /// Whether the part may turn by 90°.
    pub rotation: bool,
}

impl Part {
    /// A part of material 0 that may turn and is worth its area.
    pub const fn new(width: Length, height: Length, quantity: u32) -> Self {
        let value = width as Value * height as Value;
        Self {
            width,
            height,
            quantity,
            min_quantity: 0,
            value,
            material: 0,
            rotation: true,
        }
    }
}

/// A kind of sheet or roll.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stock {
    /// The size along x.
    pub width: Length,
    /// The size along y; `None` for a roll without end.
    pub height: Option<Length>,
    /// How many are at hand. `None` is no limit for [`Objective::Bins`], and otherwise one.
    pub quantity: Option<u32>,
    /// The price of one sheet.
    pub cost: Value,
    /// The one material that it takes; `None` takes any one.
    pub material: Option<u16>,
}

impl Stock {
    /// A sheet that takes any material and costs its area.
    pub const fn sheet(width: Length, height: Length) -> Self {
        let cost = width as Value * height as Value;
        Self {
            width,
            height: Some(height),
            quantity: None,
            cost,
            material: None,
        }
    }

    /// A roll that takes any material.
    pub const fn roll(width: Length) -> Self {
        Self {
            width,
            height: None,
            quantity: None,
            cost: 0,
            material: None,
        }
    }
}

/// A place that no part may cover, on every sheet of one row of stock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Defect {
    /// The index into [`Job::stock`].
    pub stock: u16,
    /// Where it is, from the corner of the untrimmed sheet.
    pub area: Rectangle,
}

/// A whole job. It borrows its lists, so they can be static.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job<'a> {
    /// What to optimise.
    pub objective: Objective,
    /// Which cuts can be made.
    pub cutting: Cutting,
    /// The least gap between two parts. It is not charged at a sheet's edge.
    pub kerf: Length,
    /// The unusable margin on each edge of a sheet, and at both ends of a roll.
    pub trim: Length,
    /// What the parts are cut from.
    pub stock: &'a [Stock],
    /// What to cut.
    pub parts: &'a [Part],
    /// Flaws in the stock, in the order of its rows.
    pub defects: &'a [Defect],
    /// The margins of each row of stock, which then stand in place of `trim`; or empty.
    pub trims: &'a [Trims],
    /// The way that stage 1 runs on every sheet. It needs [`Cutting::Stages`].
    pub first_cut: Option<Direction>,
    /// Whether [`Objective::Strip`] seeks the least cost and not the least length. A roll's
    /// [`Stock::cost`] is then the price of one grid unit of its length.
    pub priced_rolls: bool,
    /// What decides among plans of equal cost.
    pub prefer: Preference,
    /// Whether the stock is bars. Every row and part then has its length as its width and a height
    /// of 1, and no part may turn. The objective is [`Objective::Bins`], and there are no defects.
    pub bars: bool,
    /// No piece of waste is narrower than this, either way. The trim is not such a piece.
    pub min_waste: Length,
    /// The limits of stage 1, 2 and so on. A piece that a stage does not cut counts whole.
    pub strips: &'a [StripLimits],
    /// Whether a cut may cross a defect. It may always run along one's edge.
    pub cut_through_defects: bool,
    /// What a piece may get after the last stage.
    pub recuts: Recuts,
    /// Whether each sheet is the first at hand that takes its material. The last sheet of each
    /// material is then charged only up to the end of its last strip.
    pub pile: bool,
    /// For each part, or empty. Parts with the same number come off in the order listed: sheet by
    /// sheet, strip by strip, and so on down the stages, from low x and y to high.
    pub sequences: &'a [Option<u32>],
}

impl<'a> Job<'a> {
    /// A job with free cuts and no kerf, trim or defects.
    pub const fn new(objective: Objective, stock: &'a [Stock], parts: &'a [Part]) -> Self {
        Self {
            objective,
            cutting: Cutting::Free,
            kerf: 0,
            trim: 0,
            stock,
            parts,
            defects: &[],
            trims: &[],
            first_cut: None,
            priced_rolls: false,
            prefer: Preference::Balance,
            bars: false,
            min_waste: 0,
            strips: &[],
            cut_through_defects: true,
            recuts: Recuts::Trim,
            pile: false,
            sequences: &[],
        }
    }

    /// The margins of a row of stock.
    pub fn trims_of(&self, stock: usize) -> Trims {
        (self.trims.get(stock).copied()).unwrap_or(Trims::all(self.trim))
    }

    /// The copies of all parts together, which is the most placements that a plan can have.
    pub fn copies(&self) -> usize {
        self.parts
            .iter()
            .fold(0, |sum, part| sum.saturating_add(part.quantity as usize))
    }

    pub(crate) fn has_one_material(&self) -> bool {
        (self.parts.iter()).all(|part| part.material == self.parts[0].material)
    }

    /// The copies of a part that a complete plan must have.
    pub(crate) fn required(&self, part: &Part) -> u32 {
        if self.objective == Objective::Knapsack {
            part.min_quantity
        } else {
            part.quantity
        }
    }

    /// The sheets at hand in a row of stock; `u32::MAX` where there is no limit.
    pub(crate) fn available(&self, stock: &Stock) -> u32 {
        stock
            .quantity
            .unwrap_or(if self.objective == Objective::Bins {
                u32::MAX
            } else {
                1
            })
    }

    /// The defects of a row of stock.
    pub(crate) fn defects_of(&self, stock: usize) -> &'a [Defect] {
        let first_from = |row| {
            self.defects
                .partition_point(|flaw| usize::from(flaw.stock) < row)
        };
        &self.defects[first_from(stock)..first_from(stock + 1)]
    }
}
