//! The logic of a cutting table's controller, free of hardware.

#![no_std]
