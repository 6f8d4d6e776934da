//! The steps of one layout.

use std::ops::Range;

use crate::model::{Decimal, Direction, Edge, Region};

/// Cuts that follow each other at one setting of the fence, on one piece or on several that are
/// alike. It displays as an instruction in English.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The indexes into the sheet's cuts.
    pub cuts: Range<usize>,
    /// The pieces to take, where they lie in the sheet.
    pub pieces: Vec<Region>,
    /// The size to set between the fence and the blade. `None` while the trims are taken off.
    pub setting: Option<Decimal>,
    /// The edge to turn to the fence, as the piece lies in the sheet. `None` where it is the left
    /// or the bottom one, so that the piece is not turned.
    pub turned_edge: Option<Edge>,
    /// The parts that it finishes, as indexes into the sheet's placements.
    pub parts: Vec<usize>,
    /// The remnants that it frees, as indexes into the layout's.
    pub(crate) remnants: Vec<usize>,
    pub(crate) words: Words,
}

/// How one sheet comes apart.
#[derive(Clone)]
pub(in crate::output) struct Sequence {
    pub steps: Vec<Step>,
    pub lettered: Vec<Lettered>,
    /// How often the fence is set.
    pub settings: usize,
}

/// A piece that the steps call by a letter.
#[derive(Clone)]
pub(in crate::output) struct Lettered {
    pub letter: String,
    pub area: Region,
    /// The way that it runs, if it is cut straight from the sheet.
    pub strip: Option<Direction>,
}

/// The cells of a step's row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Words {
    /// `A`, `rest of A` or `rough #3`.
    pub piece: String,
    /// How many such pieces.
    pub pieces: usize,
    /// Empty for a roll.
    pub size: String,
    /// The edge that is turned to the fence, if the piece is turned.
    pub fence: Option<Edge>,
    pub action: &'static str,
    /// Whether it scores glass, which lies still and is measured from that edge.
    pub is_score: bool,
    /// Empty for trims.
    pub setting: String,
    pub is_new_setting: bool,
    /// The cuts on each piece.
    pub times: usize,
    /// What falls off.
    pub gives: String,
    /// A sentence on each part that it frees before its turn, or nothing.
    pub early: String,
}
