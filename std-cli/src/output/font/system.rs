//! The fonts that are installed on this machine.

use std::sync::LazyLock;

use fontdb::{Database, FaceInfo, Stretch, Style, Weight};
use read_fonts::tables::cmap::Cmap;
use read_fonts::{FontRef, TableProvider};

use super::Face;

static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    database
});

/// The font that has most of these characters, and of those the one most like the built-in font.
pub(super) fn best_for(characters: &[char]) -> Option<Face> {
    let lacking = |map: Cmap| {
        let lacks = |&&character: &&char| {
            (map.map_codepoint(character)).is_none_or(|glyph| glyph.to_u32() == 0)
        };
        characters.iter().filter(lacks).count()
    };
    let mut candidates: Vec<_> = (INSTALLED.faces())
        // macOS has one that draws a placeholder for every character.
        .filter(|info| !info.post_script_name.contains("LastResort"))
        .filter_map(|info| {
            let map = |file: &[u8], index| FontRef::from_index(file, index)?.cmap().map(lacking);
            Some((INSTALLED.with_face_data(info.id, map)?.ok()?, info))
        })
        .filter(|&(lacking, _)| lacking < characters.len())
        .collect();
    candidates.sort_by_key(|&(lacking, info)| (lacking, unlikeness(info)));
    candidates.into_iter().find_map(|(_, info)| {
        let parse = |file: &[u8], index| Face::parse(file.to_vec().into(), index);
        let face = INSTALLED.with_face_data(info.id, parse)?.ok()?;
        face.check().is_ok().then_some(face)
    })
}

/// The name comes last, so that the order of files in their folders decides nothing.
fn unlikeness(info: &FaceInfo) -> impl Ord {
    let name = &info.post_script_name;
    (
        info.style != Style::Normal,
        info.weight.0.abs_diff(Weight::NORMAL.0),
        info.stretch != Stretch::Normal,
        info.monospaced,
        !name.contains("Sans"),
        name,
    )
}
