//! Fonts, and text as they draw it.
//!
//! What fits where is decided by [`width`], which knows only the built-in font, so a page is laid
//! out alike on every machine. [`Fonts`] then finds and shapes the glyphs for the PDF.

mod face;
mod fallback;
mod shaping;
#[cfg(feature = "system-fonts")]
mod system;
#[cfg(test)]
mod tests;
mod width;

pub(super) use face::Face;
pub use face::Font;
pub(super) use fallback::Fonts;
pub(super) use shaping::{Glyph, isolated};
pub(super) use width::{width, wrap};
