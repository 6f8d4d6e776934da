//! A column that is read.

use super::super::length::Unit;
use super::header_row::Titled;
use super::role::Role;
use super::sizes::Piece;
use super::title::Fit;

#[derive(Clone)]
pub(super) struct Column {
    pub index: usize,
    pub title: String,
    pub role: Role,
    pub unit: Option<Unit>,
    /// Which of the sizes in a cell it is.
    pub piece: Option<Piece>,
    pub fit: Fit,
    /// Of two that fit equally, the lower is read.
    pub order: usize,
}

impl Column {
    pub fn new(titled: &Titled, role: Role, fit: Fit) -> Self {
        Self {
            index: titled.index,
            title: titled.title.clone(),
            role,
            unit: titled.unit,
            piece: None,
            fit,
            order: 0,
        }
    }
}
