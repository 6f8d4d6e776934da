//! The threads that a search is lent.

use offcut_core::Workers;

use crate::error::Result;

/// One for each core, or one without the feature `threads`.
pub(super) fn available() -> usize {
    match std::thread::available_parallelism() {
        Ok(cores) if cfg!(feature = "threads") => {
            usize::from(cores).min(crate::limits::MAX_THREADS)
        }
        _ => 1,
    }
}

/// Runs a whole search in the pool: steps are short, so entering it for each would cost a share
/// of them.
#[cfg(feature = "threads")]
pub(super) fn with_workers<T: Send>(
    threads: usize,
    search: impl FnOnce(&dyn Workers) -> Result<T> + Send,
) -> Result<T> {
    struct Rayon;

    impl Workers for Rayon {
        fn join(&self, first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
            rayon::join(first, second);
        }
    }

    /// A solver lives on the stack, and an unoptimised build has many copies of it there.
    const STACK_BYTES: usize = 8 << 20;

    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .num_threads(threads.clamp(1, crate::limits::MAX_THREADS))
        .build()
        .map_err(|error| crate::Error::other(error).within("cannot start threads"))?;
    pool.install(|| search(&Rayon))
}

#[cfg(not(feature = "threads"))]
pub(super) fn with_workers<T>(
    _: usize,
    search: impl FnOnce(&dyn Workers) -> Result<T>,
) -> Result<T> {
    search(&offcut_core::OneThread)
}
