//! Decoders and the geometry under them.

mod kinds;
mod simd;
mod spaces;
#[cfg(feature = "papers")]
pub(crate) mod strip;

pub(crate) use kinds::{Kind, Totals, list_copies, list_kinds};
pub use simd::Simd;
pub(crate) use simd::{Lanes, Portable, Vectorised};
pub(crate) use spaces::{Rule, Spaces};
