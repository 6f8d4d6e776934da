//! Carves typed slices out of the memory that the caller lends.

use bytemuck::{CheckedBitPattern, NoUninit, Pod, Zeroable};

use super::List;

/// The unit of lent memory. Its contents on entry do not matter.
pub type Word = u64;

/// A type that can live in lent memory. It must hold no `usize`, so that a job needs the same
/// memory, and so gets the same plan, on every machine.
pub(crate) trait Plain: CheckedBitPattern + NoUninit + Zeroable {}

impl<T: CheckedBitPattern + NoUninit + Zeroable> Plain for T {}

/// Hands out zeroed slices and counts what was asked of it.
///
/// Past its end it hands out empty slices and keeps counting, so running a constructor on an empty
/// arena measures its need and no size formula is written twice. A constructor therefore only
/// takes slices; it fills them in its first step.
pub(crate) struct Arena<'m> {
    rest: &'m mut [Word],
    capacity: usize,
    asked: usize,
}

impl<'m> Arena<'m> {
    pub fn new(memory: &'m mut [Word]) -> Self {
        Self {
            capacity: memory.len(),
            rest: memory,
            asked: 0,
        }
    }

    /// The words that `build` takes.
    pub fn measure(build: impl FnOnce(&mut Arena<'m>)) -> usize {
        let mut arena = Arena::new(&mut []);
        build(&mut arena);
        arena.asked
    }

    pub fn take<T: Plain>(&mut self, count: usize) -> &'m mut [T] {
        let bytes = self.bytes_for::<T>(count);
        bytes.fill(0);
        bytemuck::checked::cast_slice_mut(bytes)
    }

    /// A slice with any contents, for a large buffer that may never be touched.
    pub fn unwritten<T: Pod>(&mut self, count: usize) -> &'m mut [T] {
        bytemuck::cast_slice_mut(self.bytes_for::<T>(count))
    }

    fn bytes_for<T>(&mut self, count: usize) -> &'m mut [u8] {
        const { assert!(align_of::<T>() <= align_of::<Word>()) };
        let length = count.saturating_mul(size_of::<T>());
        let bytes: &mut [u8] =
            bytemuck::cast_slice_mut(self.words(length.div_ceil(size_of::<Word>())));
        let length = length.min(bytes.len());
        &mut bytes[..length]
    }

    pub fn list<T: Plain>(&mut self, capacity: usize) -> List<'m, T> {
        List::new(self.take(capacity))
    }

    /// Raw words, for nested arenas that use them one after another.
    pub fn words(&mut self, count: usize) -> &'m mut [Word] {
        self.asked = self.asked.saturating_add(count);
        if self.is_overdrawn() {
            return &mut [];
        }
        self.rest.split_off_mut(..count).unwrap_or_default()
    }

    /// Keeps what one thread writes off the cache lines of what another does. A type that starts
    /// with a fence is aligned to 128 bytes for the same reason.
    pub fn fence(&mut self) {
        self.words(128 / size_of::<Word>());
    }

    pub fn asked(&self) -> usize {
        self.asked
    }

    pub fn is_overdrawn(&self) -> bool {
        self.asked > self.capacity
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measuring_gives_exactly_what_is_needed() {
        let build = |arena: &mut Arena| (arena.take::<u8>(9).len(), arena.take::<u32>(3).len());
        assert_eq!(Arena::measure(|arena| _ = build(arena)), 4);
        assert_eq!(build(&mut Arena::new(&mut [7; 4])), (9, 3));
        let mut memory = [7; 3];
        let mut short = Arena::new(&mut memory);
        assert_eq!(build(&mut short), (9, 0));
        assert!(short.is_overdrawn());
    }

    #[test]
    fn slices_start_zeroed() {
        assert_eq!(Arena::new(&mut [7; 2]).take::<u16>(5), [0; 5]);
    }
}
