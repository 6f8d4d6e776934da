//! An option that takes neither stack nor flash on bare metal, where it is always empty.

use super::Arena;

pub(crate) struct Roomy<T>([Option<T>; SLOTS]);

const SLOTS: usize = if cfg!(target_os = "none") { 0 } else { 1 };

impl<T> Roomy<T> {
    pub const fn empty() -> Self {
        Self([const { None }; SLOTS])
    }

    pub fn new(is_wanted: bool, mut make: impl FnMut() -> T) -> Self {
        Self(core::array::from_fn(|_| is_wanted.then(&mut make)))
    }

    /// Empty if `make` declines, or if making it would take the arena past `limit` words.
    pub fn within<'m>(
        limit: usize,
        arena: &mut Arena<'m>,
        make: impl Fn(&mut Arena<'m>) -> Option<T>,
    ) -> Self {
        Self(core::array::from_fn(|_| {
            let need = Arena::measure(|arena| _ = make(arena));
            (arena.asked().saturating_add(need) <= limit).then(|| make(arena))?
        }))
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.first()?.as_ref()
    }

    #[inline]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.0.first_mut()?.as_mut()
    }
}
