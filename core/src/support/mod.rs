//! What stands in for a heap, threads and entropy, and the tools that know nothing of cutting.

mod arena;
mod list;
mod random;
mod roomy;
pub(crate) mod simplex;
mod sort;
mod workers;

pub use arena::Word;
pub(crate) use arena::{Arena, Plain};
pub(crate) use list::{List, Span};
pub(crate) use random::{Random, scramble};
pub(crate) use roomy::Roomy;
pub(crate) use sort::Sort;
#[cfg(any(feature = "papers", not(target_os = "none")))]
pub(crate) use workers::for_each;
pub(crate) use workers::spread;
pub use workers::{OneThread, Workers};
