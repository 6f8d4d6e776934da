//! The choice of vector instructions.
//!
//! Geometry is written once over [`Lanes`], and [`Simd::run`] picks the widest lanes that the
//! processor has and the sheet's coordinates fit in.

#[cfg(target_arch = "x86_64")]
#[path = "avx2.rs"]
mod native;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[path = "neon.rs"]
mod native;
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon")
)))]
#[path = "absent.rs"]
mod native;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon")
))]
mod native_lanes;
mod portable;

use bytemuck::Pod;

use crate::model::{Length, Size};
pub(crate) use portable::Portable;

/// The vector instructions that a search may use. The default is none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Simd(Option<native::Present>);

impl Simd {
    /// The best that this processor has: AVX2 on x86-64, NEON on 64-bit ARM.
    pub fn detect() -> Self {
        Self(native::Present::detect())
    }

    /// Runs `task` with lanes that hold every coordinate of `sheet`.
    pub(crate) fn run<T: Vectorised>(self, sheet: Size, task: T) -> T::Output {
        let is_narrow = sheet.width.max(sheet.height) < Length::from(i16::MAX);
        match self.0 {
            Some(present) => present.run(is_narrow, task),
            None => task.run::<Portable>(),
        }
    }
}

/// Work that is compiled once for each kind of lanes.
///
/// `run`, and all that it calls with `V`, must be `#[inline(always)]` and use `V` in no closure:
/// only code inlined into [`Simd::run`] is compiled with the vector instructions.
pub(crate) trait Vectorised {
    type Output;

    fn run<V: Lanes>(self) -> Self::Output;
}

/// A few integers side by side. A comparison gives -1 in each lane where it holds, and else 0.
pub(crate) trait Lanes: Pod {
    /// A power of two, at most 16.
    const COUNT: usize;
    /// The greatest value of a lane, which is above every coordinate.
    const MAX: Length;

    fn splat(value: Length) -> Self;
    /// The first `COUNT` values.
    fn load(values: &[i16]) -> Self;
    fn get(&self, lane: usize) -> Length;
    fn set(&mut self, lane: usize, value: Length);
    fn plus(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn above(self, other: Self) -> Self;
    fn equals(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Of a comparison: `yes` where it holds, and else `no`.
    fn select(self, yes: Self, no: Self) -> Self;
    /// Of a comparison: one bit for each lane.
    fn bits(self) -> u32;
    /// Of a comparison: whether it holds in any lane.
    fn any(self) -> bool;
    /// The least lane, where none is negative.
    fn least(self) -> Length;
}
