//! The messages between a host and a controller.

pub mod capacity;
