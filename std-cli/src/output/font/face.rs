//! One font file, and the glyphs in it.

use std::fmt;
use std::sync::{Arc, LazyLock};

use read_fonts::model::Blob;
use read_fonts::model::name::NameId;
use read_fonts::types::{GlyphId, Tag};
use read_fonts::{FontRef, TableProvider};
use subsetter::GlyphRemapper;

use crate::error::{Error, Result};

pub(super) static BUILT_IN: LazyLock<Face> = LazyLock::new(|| {
    Face::parse(dejavu::sans::regular().into(), 0).expect("the built-in font is sound")
});

/// A font for the names that the PDF's own font, DejaVu Sans, lacks.
#[derive(Clone)]
pub struct Font(Arc<Vec<u8>>);

impl Font {
    /// From the bytes of a `.ttf`, `.otf` or `.ttc` file. Of a collection, the first font is used.
    ///
    /// # Errors
    ///
    /// If it is no font, or one that a PDF cannot or may not hold.
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let font = Self(Arc::new(bytes));
        font.face()?.check()?;
        Ok(font)
    }

    pub(super) fn face(&self) -> Result<Face> {
        Face::parse(Blob::Shared(self.0.clone()), 0)
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "Font({} bytes)", self.0.len())
    }
}

#[derive(Clone)]
pub(in super::super) struct Face {
    pub font: read_fonts::model::Font,
    file: Blob,
    /// Within a collection.
    index: u32,
}

impl Face {
    pub(super) fn parse(file: Blob, index: u32) -> Result<Self> {
        let font = read_fonts::model::Font::new(file.clone(), index)
            .ok_or_else(|| Error::input("it is not a TrueType or OpenType font"))?;
        Ok(Self { font, file, index })
    }

    /// Finds why a PDF could not hold it.
    pub(super) fn check(&self) -> Result<()> {
        /// The bits of `fsType` that grant embedding, and their value where it is forbidden.
        const EMBEDDING: [u16; 2] = [0b1110, 0b0010];
        let licence = self.font.tables().os2().map_or(0, |table| table.fs_type());
        if licence & EMBEDDING[0] == EMBEDDING[1] {
            return Err(Error::input("the font's licence forbids embedding it"));
        }
        if [b"CBDT", b"COLR", b"sbix"].iter().any(|tag| self.has(tag)) {
            return Err(Error::input("a colour font cannot be embedded"));
        }
        self.subset(&GlyphRemapper::new()).map(drop)
    }

    pub fn subset(&self, glyphs: &GlyphRemapper) -> Result<Vec<u8>> {
        subsetter::subset(&self.file, self.index, glyphs).map_err(|error| {
            Error::input(error).within(format_args!("cannot embed the font {}", self.name()))
        })
    }

    fn has(&self, table: &[u8; 4]) -> bool {
        let file = FontRef::from_index(&self.file, self.index);
        file.is_ok_and(|file| file.table_data(Tag::new(table)).is_some())
    }

    /// Otherwise its outlines are in the compact font format.
    pub fn is_truetype(&self) -> bool {
        self.has(b"glyf")
    }

    /// Its PostScript name.
    pub fn name(&self) -> String {
        let names = self.font.names().get(NameId::POSTSCRIPT_NAME);
        let name = names.and_then(|names| names.english_or_first());
        let characters = name.into_iter().flat_map(|name| name.name().chars());
        characters.filter(char::is_ascii_graphic).collect()
    }

    pub(super) fn glyph(&self, character: char) -> Option<u16> {
        let glyph = self.font.charmap().map_unicode(character)?;
        glyph.to_u32().try_into().ok()
    }

    /// In font sizes, from the font's own units.
    pub fn scaled(&self, units: impl Into<f64>) -> f64 {
        units.into() / f64::from(self.font.units_per_em())
    }

    /// In font sizes.
    pub fn advance(&self, glyph: u16) -> f64 {
        self.scaled(self.font.glyph_metrics().h_advance(GlyphId::from(glyph)))
    }
}
