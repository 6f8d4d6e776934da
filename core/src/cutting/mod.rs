//! The saw cuts of a guillotine plan, and the remnants that any plan leaves.
