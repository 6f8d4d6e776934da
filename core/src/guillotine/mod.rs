//! Cuts that run from edge to edge: which ones a job allows, and the tree of pieces that they make.
//!
//! Whatever builds a guillotine layout asks [`CutRules`] what is allowed. A finished layout is a
//! [`tree`] of pieces, which its builder gives or the [`Saw`] finds. The verifier uses none of this.

mod defects;
mod geometry;
mod rules;
mod saw;
pub(crate) mod sliding_tree;
pub(crate) mod tree;

pub(crate) use geometry::{around, facing, first_band, grown, shared};
pub(crate) use rules::{CutRules, Stage};
pub(crate) use saw::Saw;
pub(crate) use tree::Node;
