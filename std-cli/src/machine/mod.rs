//! The client of a cutting table's controller.

mod port;
mod session;

pub(crate) use session::Session;
