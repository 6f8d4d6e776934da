//! 256-bit vectors on x86-64.

#![allow(unsafe_code, reason = "intrinsics need the processor to have them")]

use core::arch::x86_64::*;

use bytemuck::cast;

use super::native_lanes::native_lanes;
use super::{Lanes, Vectorised};
use crate::model::Length;

cpufeatures::new!(features, "avx2", "bmi1", "bmi2", "popcnt");

/// Proof that the processor has the instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Present(());

impl Present {
    pub fn detect() -> Option<Self> {
        features::get().then_some(Self(()))
    }

    pub fn run<T: Vectorised>(self, is_narrow: bool, task: T) -> T::Output {
        // SAFETY: `self` exists only if the features were detected.
        unsafe {
            if is_narrow {
                enabled::<Narrow, T>(task)
            } else {
                enabled::<Wide, T>(task)
            }
        }
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn enabled<V: Lanes, T: Vectorised>(task: T) -> T::Output {
    task.run::<V>()
}

native_lanes! {
    Narrow(__m256i) = [i16; 16];
    splat(value) = _mm256_set1_epi16(value);
    load(values) = cast(values);
    select(mask, yes, no) = _mm256_blendv_epi8(no, yes, mask);
    {
        plus = _mm256_add_epi16,
        min = _mm256_min_epi16,
        above = _mm256_cmpgt_epi16,
        equals = _mm256_cmpeq_epi16,
        and = _mm256_and_si256,
        or = _mm256_or_si256,
    }
    fn bits(mask) -> u32 = {
        let (low, high) = (_mm256_castsi256_si128(mask), _mm256_extracti128_si256::<1>(mask));
        _mm_movemask_epi8(_mm_packs_epi16(low, high)) as u32
    };
    fn any(mask) -> bool = _mm256_movemask_epi8(mask) != 0;
    fn least(lanes) -> Length = {
        let (low, high) = (_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
        _mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epi16(low, high))) & 0xffff
    };
}

native_lanes! {
    Wide(__m256i) = [i32; 8];
    splat(value) = _mm256_set1_epi32(value);
    load(values) = _mm256_cvtepi16_epi32(cast(values));
    select(mask, yes, no) = _mm256_blendv_epi8(no, yes, mask);
    {
        plus = _mm256_add_epi32,
        min = _mm256_min_epi32,
        above = _mm256_cmpgt_epi32,
        equals = _mm256_cmpeq_epi32,
        and = _mm256_and_si256,
        or = _mm256_or_si256,
    }
    fn bits(mask) -> u32 = _mm256_movemask_ps(_mm256_castsi256_ps(mask)) as u32;
    fn any(mask) -> bool = _mm256_movemask_epi8(mask) != 0;
    fn least(lanes) -> Length = {
        let four = _mm_min_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
        let two = _mm_min_epi32(four, _mm_shuffle_epi32::<0b1110>(four));
        _mm_cvtsi128_si32(_mm_min_epi32(two, _mm_shuffle_epi32::<0b01>(two)))
    };
}
