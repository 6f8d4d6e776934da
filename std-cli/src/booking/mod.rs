//! Sheets that are cut: the rack after them, and what is left of their job.

mod done;
mod pairing;
mod pieces;
mod rack_edit;
mod remainder;
mod remaining_parts;
mod restock;

pub use done::DoneOptions;
pub use restock::Restocked;
#[cfg(feature = "cli")]
pub(crate) use restock::has_bookings;
