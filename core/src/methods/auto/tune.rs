use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
pub static VALUES: [AtomicU32; 96] = [const { AtomicU32::new(u32::MAX) }; 96];
#[inline]
pub fn tune(i: usize, default: f32) -> f32 {
    match VALUES[i].load(Relaxed) {
        u32::MAX => default,
        b => f32::from_bits(b),
    }
}
