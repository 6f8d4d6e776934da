//! The messages between a host and a controller.
