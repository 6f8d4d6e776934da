//! 128-bit vectors on 64-bit ARM. This file is compiled only for targets that always have NEON.

#![allow(unsafe_code, reason = "intrinsics need the processor to have them")]

use core::arch::aarch64::*;

use bytemuck::cast;

use super::native_lanes::native_lanes;
use super::{Lanes, Vectorised};
use crate::model::Length;

#[derive(Clone, Copy, Debug)]
pub(super) struct Present(());

impl Present {
    pub fn detect() -> Option<Self> {
        Some(Self(()))
    }

    pub fn run<T: Vectorised>(self, is_narrow: bool, task: T) -> T::Output {
        if is_narrow {
            task.run::<Narrow>()
        } else {
            task.run::<Wide>()
        }
    }
}

native_lanes! {
    Narrow(int16x8_t) = [i16; 8];
    splat(value) = vdupq_n_s16(value);
    load(values) = cast(values);
    select(mask, yes, no) = vbslq_s16(cast(mask), yes, no);
    {
        plus = vaddq_s16,
        min = vminq_s16,
        above = vcgtq_s16,
        equals = vceqq_s16,
        and = vandq_s16,
        or = vorrq_s16,
    }
    fn bits(mask) -> u32 = vaddvq_s16(vandq_s16(mask, cast([1i16, 2, 4, 8, 16, 32, 64, 128]))) as u32;
    fn any(mask) -> bool = vmaxvq_u32(cast(mask)) != 0;
    fn least(lanes) -> Length = vminvq_s16(lanes).into();
}

native_lanes! {
    Wide(int32x4_t) = [i32; 4];
    splat(value) = vdupq_n_s32(value);
    load(values) = vmovl_s16(cast(values));
    select(mask, yes, no) = vbslq_s32(cast(mask), yes, no);
    {
        plus = vaddq_s32,
        min = vminq_s32,
        above = vcgtq_s32,
        equals = vceqq_s32,
        and = vandq_s32,
        or = vorrq_s32,
    }
    fn bits(mask) -> u32 = vaddvq_s32(vandq_s32(mask, cast([1i32, 2, 4, 8]))) as u32;
    fn any(mask) -> bool = vmaxvq_u32(cast(mask)) != 0;
    fn least(lanes) -> Length = vminvq_s32(lanes);
}
