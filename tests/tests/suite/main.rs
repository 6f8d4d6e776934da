//! Tests of the product as its users meet it.

mod command;

mod bars;
mod cases;
mod checking;
mod controller;
mod cut_lists;
#[cfg(unix)]
mod emulator;
mod faults;
mod for_programs;
mod fuzzing;
mod gcode;
mod glass;
mod handover;
mod heap;
mod identity;
mod library;
mod list_bars;
mod list_columns;
mod list_evidence;
mod list_messages;
mod outputs;
mod quotes;
mod release;
mod replanning;
mod restocking;
mod rule_properties;
mod rules;
mod sawing;
mod settings;
mod shortage;
mod solving;
mod story;
mod week;
