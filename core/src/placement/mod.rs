//! Decoders and the geometry under them.

mod simd;
#[cfg(feature = "papers")]
pub(crate) mod strip;

pub use simd::Simd;
