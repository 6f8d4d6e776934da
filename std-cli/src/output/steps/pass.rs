//! One pass of the saw, as a step speaks of it.

use offcut_core::limits::MAX_LENGTH;
use offcut_core::{Objective, Rectangle, cutting};

use super::super::Layout;
use super::super::measure::letters;
use super::pieces::{Division, Name, Piece};
use super::step::Lettered;
use crate::model::{Decimal, Direction, Edge, Region};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    /// Takes the length that is used off its roll.
    PartOff,
    Trim,
    Cut(Direction),
    /// A cut in glass, with its stage.
    Score(u32),
}

/// A cut with all that a step says of it.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    pub cut: cutting::Cut,
    pub action: Action,
    pub setting: Option<Decimal>,
    pub division: Division,
}

/// A roll without end ends where the drawing does.
pub(super) fn region(layout: &Layout, area: Rectangle) -> Region {
    let mut region = layout.shared.grid.region(area);
    if area.top == MAX_LENGTH {
        region.height = (layout.size[1] - region.y).max(Decimal::ZERO);
    }
    region
}

impl Pass {
    pub fn new(layout: &Layout, cut: cutting::Cut, division: Division) -> Self {
        let is_past_the_end =
            || layout.shared.grid.length.times(cut.position) >= layout.sheet.length(layout.job);
        let action = match cut.direction {
            _ if cut.stage > 0 && layout.job.is_glass => Action::Score(cut.stage),
            direction if cut.stage > 0 => Action::Cut(direction),
            Direction::Horizontal
                if layout.job.objective == Objective::Strip && is_past_the_end() =>
            {
                Action::PartOff
            }
            _ => Action::Trim,
        };
        let measured = division.sides[0].filter(|_| action != Action::Trim);
        let setting = measured.map(|side| match (cut.direction, region(layout, side.area)) {
            (Direction::Horizontal, side) => side.height,
            (Direction::Vertical, side) => side.width,
        });
        Self {
            cut,
            action,
            setting,
            division,
        }
    }

    pub fn turned_edge(&self) -> Option<Edge> {
        (self.cut.stage > 0 && self.division.is_turned).then_some(match self.cut.direction {
            Direction::Horizontal => Edge::Top,
            Direction::Vertical => Edge::Right,
        })
    }

    pub fn sides(&self) -> impl Iterator<Item = &Piece> {
        self.division.sides.iter().flatten()
    }

    /// The placements that it finishes.
    pub fn parts(&self) -> impl Iterator<Item = usize> {
        self.sides().filter_map(|side| match side.name {
            Name::Part(placement) => Some(placement),
            _ => None,
        })
    }

    /// Whether the next cut is the same again, on what this one leaves.
    pub fn goes_on_with(&self, next: &Self) -> bool {
        let rest = self.division.sides[usize::from(self.action != Action::Trim)];
        (self.action, self.setting) == (next.action, next.setting)
            && self.turned_edge().or(next.turned_edge()).is_none()
            && rest.is_some_and(|rest| rest.area == next.division.piece.area)
    }

    /// Whether another cut is the same, on a piece of the same name and size.
    pub fn is_like(&self, other: &Self) -> bool {
        let facts = |pass: &Self| {
            let Piece {
                area,
                name,
                is_rest,
            } = pass.division.piece;
            (
                pass.action,
                pass.setting,
                pass.turned_edge(),
                name,
                is_rest,
                area.width(),
                area.height(),
            )
        };
        facts(self) == facts(other)
    }

    /// The sides that get their letter from this cut.
    pub fn lettered(&self, layout: &Layout) -> impl Iterator<Item = Lettered> {
        let parent = self.division.piece.name;
        self.sides().filter_map(move |side| match side.name {
            Name::Lettered(index) if side.name != parent => Some(Lettered {
                letter: letters(index),
                area: region(layout, side.area),
                strip: (parent == Name::Sheet).then_some(self.cut.direction),
            }),
            _ => None,
        })
    }
}

/// The index into the layout's remnants, if the piece is one.
pub(super) fn remnant(layout: &Layout, piece: &Piece) -> Option<usize> {
    let area = (piece.name == Name::Waste).then(|| layout.shared.grid.region(piece.area))?;
    layout.remnants.iter().position(|&remnant| remnant == area)
}
