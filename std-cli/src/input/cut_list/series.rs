//! Sizes that are told apart only by a letter or a number, as `Dimension A` and `Dimension B` are.

use super::role::Role;
use super::vocabulary::{Language, Term, Word};

const LABELS: [[&str; 3]; 3] = [["x", "y", "z"], ["a", "b", "c"], ["1", "2", "3"]];

/// The indexes of two or three such titles, in the order of their labels.
pub(super) fn series(titles: &[&str], language: Language) -> Vec<usize> {
    let labelled: Vec<_> = (titles.iter())
        .map(|title| stem_and_label(title, language))
        .collect();
    let place = |stem: &str, label: &str| {
        let is_it = |own: &(String, String)| own.0 == stem && own.1 == label;
        (labelled.iter()).position(|own| own.as_ref().is_some_and(is_it))
    };
    let starting_at = |(stem, first): &(String, String)| {
        let labels = LABELS.iter().find(|labels| labels[0] == first)?;
        let places: Vec<_> = (labels.iter())
            .map_while(|label| place(stem, label))
            .collect();
        // Without a word for a size, `A` and `B` may be anything.
        (places.len() > 1 && (!stem.is_empty() || first == "x")).then_some(places)
    };
    let mut found: Vec<_> = labelled.iter().flatten().filter_map(starting_at).collect();
    // A bare `X` and `Y` beside `Size X` and `Size Y` are a position.
    found.sort_by_key(|places| labelled[places[0]].as_ref().map(|own| own.0.is_empty()));
    found.into_iter().next().unwrap_or_default()
}

fn stem_and_label(title: &str, language: Language) -> Option<(String, String)> {
    let mut words = language.words(title);
    let is_label = |word: &Word| LABELS.as_flattened().contains(&&*word.folded);
    let label = words.remove(words.iter().rposition(is_label)?).folded;
    words.retain(|word| !(word.senses()).any(|sense| matches!(sense.term, Term::Unit(_))));
    let sizes = [Role::Size, Role::Length].map(Term::Field);
    // `L1` and `L2` are bands.
    let is_size = |word: &Word| word.folded.len() > 1 && word.among(&sizes).is_some();
    let is_idle = |word: &Word| {
        (word.among(&[Term::Filler, Term::Part, Term::Raw, Term::Finished])).is_some()
    };
    let is_of_axis = LABELS[0].contains(&&*label);
    (words.iter().all(|word| is_size(word) || is_idle(word))
        && (is_of_axis || words.iter().any(is_size)))
    .then(|| (words.iter().map(|word| &*word.folded).collect(), label))
}
