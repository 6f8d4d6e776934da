//! The PDF's objects: its pages, and the part of the font that they use.

use std::collections::HashMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str, TextStr};
use subsetter::GlyphRemapper;

use super::super::font::{self, FACE};
use super::page::Page;

pub(super) const FONT: Name = Name(b"F");
const FONT_NAME: Name = Name(b"OFFCUT+DejaVuSans");
const SYSTEM: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

#[derive(Default)]
pub(super) struct File {
    /// Each page's size and packed content.
    pages: Vec<([f64; 2], Vec<u8>)>,
    /// A code for each character, from 1, so that even one the font lacks can be searched for.
    codes: HashMap<char, u16>,
    characters: Vec<char>,
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 2)
}

impl File {
    pub fn pages(&self) -> usize {
        self.pages.len()
    }

    pub fn add(&mut self, page: Page) {
        self.pages.push((page.size, packed(&page.content.finish())));
    }

    pub fn encode(&mut self, text: &str) -> Vec<u8> {
        let code = |character| {
            *self.codes.entry(character).or_insert_with(|| {
                let code = u16::try_from(self.characters.len() + 1).unwrap_or(0);
                self.characters.extend((code > 0).then_some(character));
                code
            })
        };
        text.chars().map(code).flat_map(u16::to_be_bytes).collect()
    }

    pub fn finish(self, title: &str) -> Result<Vec<u8>, subsetter::Error> {
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalogue, tree, information, typeface] = [(); 4].map(|()| next.bump());
        pdf.catalog(catalogue).pages(tree);
        pdf.document_info(information)
            .title(TextStr(title))
            .creator(TextStr("offcut"));
        let mut kids = Vec::new();
        for ([width, height], content) in &self.pages {
            let (id, stream) = (next.bump(), next.bump());
            let mut page = pdf.page(id);
            page.parent(tree)
                .media_box(Rect::new(0.0, 0.0, *width as f32, *height as f32))
                .contents(stream);
            page.resources().fonts().pair(FONT, typeface);
            drop(page);
            pdf.stream(stream, content).filter(Filter::FlateDecode);
            kids.push(id);
        }
        pdf.pages(tree).count(kids.len() as i32).kids(kids);
        self.embed_font(&mut pdf, typeface, next)?;
        Ok(pdf.finish())
    }

    fn embed_font(
        &self,
        pdf: &mut Pdf,
        typeface: Ref,
        mut next: Ref,
    ) -> Result<(), subsetter::Error> {
        let [descendant, descriptor, program, to_glyph, to_text] = [(); 5].map(|()| next.bump());
        let glyphs: Vec<_> = self
            .characters
            .iter()
            .map(|&character| FACE.glyph_index(character).unwrap_or_default())
            .collect();
        let mut kept = GlyphRemapper::new();
        let map: Vec<_> = [0]
            .into_iter()
            .chain(glyphs.iter().map(|glyph| kept.remap(glyph.0)))
            .flat_map(u16::to_be_bytes)
            .collect();
        let mut text = UnicodeCmap::<u16>::new(Name(b"Custom"), SYSTEM);
        (1..=u16::MAX)
            .zip(&self.characters)
            .for_each(|(code, &character)| text.pair(code, character));

        pdf.type0_font(typeface)
            .base_font(FONT_NAME)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(to_text);
        let mut inner = pdf.cid_font(descendant);
        inner
            .subtype(CidFontType::Type2)
            .base_font(FONT_NAME)
            .system_info(SYSTEM)
            .font_descriptor(descriptor)
            .cid_to_gid_map_stream(to_glyph);
        inner.widths().consecutive(
            1,
            glyphs
                .iter()
                .map(|&glyph| (1000.0 * font::advance(glyph)) as f32),
        );
        drop(inner);
        let scaled = |units: i16| 1000.0 * f32::from(units) / f32::from(FACE.units_per_em());
        let bounds = FACE.global_bounding_box();
        pdf.font_descriptor(descriptor)
            .name(FONT_NAME)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(
                scaled(bounds.x_min),
                scaled(bounds.y_min),
                scaled(bounds.x_max),
                scaled(bounds.y_max),
            ))
            .italic_angle(0.0)
            .ascent(scaled(FACE.ascender()))
            .descent(scaled(FACE.descender()))
            .cap_height(scaled(FACE.capital_height().unwrap_or(FACE.ascender())))
            .stem_v(80.0)
            .font_file2(program);
        let subset = subsetter::subset(font::data(), 0, &kept)?;
        pdf.stream(program, &packed(&subset))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), subset.len() as i32);
        pdf.stream(to_glyph, &map);
        pdf.cmap(to_text, &text.finish());
        Ok(())
    }
}
