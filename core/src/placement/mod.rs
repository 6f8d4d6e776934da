//! Decoders and the geometry under them.

mod simd;

pub use simd::Simd;
