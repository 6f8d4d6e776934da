//! Decoders that lay a sequence of pieces on a strip, one piece at a time.

mod bottom_left;
mod bottom_left_fill;
mod contour;
mod decoder;
mod levels;
mod pieces;
mod sheets;
#[cfg(test)]
mod tests;

pub(crate) use decoder::{Decoder, Outcome, Rule};
pub(crate) use pieces::{Gene, Pieces};
