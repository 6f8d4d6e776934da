//! Files out: a verified plan as a drawing, a table or a program.
