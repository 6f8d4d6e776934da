//! The client of a cutting table's controller.
