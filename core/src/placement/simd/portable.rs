//! One lane, for any processor.

use bytemuck::{Pod, Zeroable};

use super::Lanes;
use crate::model::Length;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Portable(Length);

impl Lanes for Portable {
    const COUNT: usize = 1;
    const MAX: Length = Length::MAX;

    #[inline(always)]
    fn splat(value: Length) -> Self {
        Self(value)
    }

    #[inline(always)]
    fn load(values: &[i16]) -> Self {
        Self(values[0].into())
    }

    #[inline(always)]
    fn get(&self, _lane: usize) -> Length {
        self.0
    }

    #[inline(always)]
    fn set(&mut self, _lane: usize, value: Length) {
        self.0 = value;
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    fn above(self, other: Self) -> Self {
        Self(-Length::from(self.0 > other.0))
    }

    #[inline(always)]
    fn equals(self, other: Self) -> Self {
        Self(-Length::from(self.0 == other.0))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn select(self, yes: Self, no: Self) -> Self {
        if self.any() { yes } else { no }
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        self.any().into()
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    fn least(self) -> Length {
        self.0
    }
}
