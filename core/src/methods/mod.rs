//! The default solver and the published methods.

pub(crate) mod auto;
#[cfg(feature = "papers")]
pub(crate) mod csga;
#[cfg(feature = "papers")]
pub(crate) mod greedy;
#[cfg(feature = "papers")]
pub(crate) mod hea;
#[cfg(feature = "papers")]
pub(crate) mod hopper_turton;
pub(crate) mod mpga;
#[cfg(feature = "papers")]
pub(crate) mod operators;
#[cfg(feature = "papers")]
pub(crate) mod penalty_ea;
