//! The choice of vector instructions.

/// The vector instructions that a search may use. The default is none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Simd(());

impl Simd {
    /// The best that this processor has.
    pub fn detect() -> Self {
        Self(())
    }
}
