//! G-code for one sheet of a plan.
