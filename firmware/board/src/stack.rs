//! How deep the stack has been, from the paint that the start-up code leaves on it.

#![allow(unsafe_code, reason = "reading the unused part of the stack")]

unsafe extern "C" {
    static _stack_end: u32;
    static _stack_start: u32;
}

/// The most bytes used so far, and those that there are.
pub fn usage() -> [u32; 2] {
    let (lowest, top) = (&raw const _stack_end, &raw const _stack_start);
    let words = (top.addr() - lowest.addr()) / 4;
    // SAFETY: the linker reserves these words, and the scan ends at the first that was ever used.
    let is_unused = |&word: &usize| unsafe { lowest.wrapping_add(word).read_volatile() } == cortex_m_rt::STACK_PAINT_VALUE;
    [words - (0..words).take_while(is_unused).count(), words].map(|words| 4 * words as u32)
}
