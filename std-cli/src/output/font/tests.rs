use proptest::prelude::*;

use super::face::BUILT_IN;
use super::shaping::{plain, plain_glyph};
use super::*;

fn fonts(names: &[&str], given: &[Font]) -> Fonts {
    Fonts::new(names.iter().copied(), given)
}

/// The characters as they stand on the page, from the left.
fn seen(text: &str) -> String {
    let glyphs = fonts(&[text], &[]).line(text);
    glyphs.iter().map(|glyph| glyph.text).collect()
}

#[test]
fn lines_fit_their_room() {
    assert_eq!(
        wrap("left side of the Полка", 6.0, 3),
        ["left side of", "the Полка"]
    );
    let cut = wrap(&"W".repeat(100), 5.0, 2);
    assert!(cut.len() == 2 && cut[1].ends_with('…') && cut.iter().all(|line| width(line) <= 5.0));
    assert_eq!(wrap("e\u{301}e\u{301}", 0.1, 9), ["e\u{301}"; 2]);
}

#[test]
fn hebrew_runs_leftward_and_leaves_the_size_alone() {
    let line = format!("#1 {} · 600 × 400", isolated("מדף (עץ) 2".into()));
    assert_eq!(seen(&line), "#1 2 )ץע( ףדמ · 600 × 400");
    let lines = wrap(&line, 10.5, 9).concat();
    assert_eq!(lines.matches('\u{2068}').count(), 1);
    let lines = wrap(&line, 4.0, 9);
    assert_eq!(seen(&lines[1]), "2 )ץע( ·");
}

#[test]
fn arabic_letters_join() {
    let glyphs = fonts(&[], &[]).line("ببب");
    let forms = ['\u{fe90}', '\u{fe92}', '\u{fe91}'].map(|form| BUILT_IN.glyph(form).unwrap());
    assert_eq!(Vec::from_iter(glyphs.iter().map(|glyph| glyph.id)), forms);
}

#[test]
fn a_given_font_draws_only_what_is_not_plain() {
    let serif = Font::new(dejavu::serif::regular().to_vec()).unwrap();
    let name = "a \u{1d434}";
    assert_eq!(BUILT_IN.glyph('\u{1d434}'), None);
    let fonts = fonts(&[name], &[serif]);
    assert!(fonts.can_draw(name));
    let glyphs = fonts.line(name);
    assert_eq!([glyphs[0].face, glyphs[2].face], [0, 1]);
    assert!(glyphs.iter().all(|glyph| glyph.id != 0));
}

#[test]
fn only_a_character_that_would_be_a_box_is_missing() {
    let (unassigned, invisible) = ("a\u{50000}", "a\u{e0101}\u{200d}\u{85}\u{3000}");
    let fonts = fonts(&[unassigned, invisible], &[]);
    assert!(!fonts.can_draw(unassigned) && fonts.can_draw(invisible));
    assert_eq!(seen(unassigned), unassigned);
}

#[test]
fn a_broken_font_is_refused() {
    let whole = dejavu::serif::regular();
    for bytes in [&b""[..], b"name,width\n", &whole[..whole.len() / 10]] {
        assert!(Font::new(bytes.to_vec()).is_err());
    }
}

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(100)
    }
}

fn plain_characters() -> Vec<char> {
    let all = '\0'..'\u{2200}';
    all.filter(|&one| plain_glyph(one).is_some()).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn plain_lines_are_as_if_shaped(
        characters in prop::collection::vec(prop::sample::select(plain_characters()), 1..60)
    ) {
        let text = String::from_iter(characters) + "fi AV";
        prop_assert_eq!(plain(&text).unwrap(), fonts(&[], &[]).shape(&text));
    }

    #[test]
    fn any_text_wraps_and_shapes(text in "[a1 (א-תا-ي\u{64e}\u{301}\u{200d}\u{2068}\u{2069}]{0,30}") {
        let letters = |text: &str| text.chars().filter(|one| one.is_alphanumeric()).count();
        let lines = wrap(&text, 3.0, usize::MAX);
        let drawn: usize = lines.iter().map(|line| letters(&seen(line))).sum();
        prop_assert_eq!(drawn, letters(&text));
    }
}
