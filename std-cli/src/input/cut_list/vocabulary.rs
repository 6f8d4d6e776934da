//! Looks up the words of headers and cells in `words.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::super::length::{Unit, unit_words};
use super::role::Role;
use crate::model::{Edge, Named};

/// The most tokens in a phrase of the table.
const LONGEST_PHRASE: usize = 6;
/// The start of a text that is looked at.
const MOST_CHARACTERS: usize = 100;

/// What a word means. `words.txt` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Field(Role),
    Description,
    Part,
    Id,
    Group,
    Note,
    Banding,
    Side(Edge),
    Raw,
    Finished,
    Filler,
    Area,
    Other,
    Unit(Unit),
    Yes,
    No,
    Any,
    Blank,
    Along,
    Across,
    Uncertain,
    AsJob,
    SheetGoods,
    OtherGoods,
    BarGoods,
    Shape,
    Undefined,
    Substance,
    Total,
    Currency,
    Stock,
}

impl Named for Term {
    const NAMES: &[(Self, &str)] = &[
        (Self::Description, "description"),
        (Self::Part, "part"),
        (Self::Id, "id"),
        (Self::Group, "group"),
        (Self::Note, "note"),
        (Self::Banding, "edge"),
        (Self::Side(Edge::Left), "left"),
        (Self::Side(Edge::Right), "right"),
        (Self::Side(Edge::Bottom), "bottom"),
        (Self::Side(Edge::Top), "top"),
        (Self::Raw, "raw"),
        (Self::Finished, "finished"),
        (Self::Filler, "filler"),
        (Self::Area, "area"),
        (Self::Other, "other"),
        (Self::Yes, "yes"),
        (Self::No, "no"),
        (Self::Any, "any"),
        (Self::Blank, "blank"),
        (Self::Along, "along"),
        (Self::Across, "across"),
        (Self::Uncertain, "uncertain"),
        (Self::AsJob, "as job"),
        (Self::SheetGoods, "sheet goods"),
        (Self::OtherGoods, "other goods"),
        (Self::BarGoods, "bar goods"),
        (Self::Shape, "shape"),
        (Self::Undefined, "undefined"),
        (Self::Substance, "substance"),
        (Self::Total, "total"),
        (Self::Currency, "currency"),
        (Self::Stock, "stock"),
    ];
}

/// One meaning of a word.
#[derive(Clone, Copy)]
pub(super) struct Sense {
    pub term: Term,
    /// Whether the cells of its column must agree.
    pub is_tentative: bool,
    /// Its place in the table.
    pub place: usize,
    language: Language,
    is_local: bool,
}

/// A section of the table. The first is English.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Language(usize);

static SENSES: LazyLock<HashMap<String, Vec<Sense>>> = LazyLock::new(|| {
    let (mut senses, mut place) = (HashMap::<_, Vec<_>>::new(), 0);
    let mut add = |word: &str, term, language| {
        let marked = |mark| word.strip_suffix(mark).filter(|rest| !rest.is_empty());
        let (tentative, local) = (marked('?'), marked('*'));
        place += 1;
        let key = fold(tentative.or(local).unwrap_or(word));
        senses.entry(key).or_default().push(Sense {
            term,
            is_tentative: tentative.is_some(),
            place,
            language: Language(language),
            is_local: local.is_some(),
        });
    };
    for (language, section) in include_str!("words.txt").split("\n[").skip(1).enumerate() {
        for (key, words) in section.lines().filter_map(|line| line.split_once(" = ")) {
            let term = Term::named(key).or_else(|_| Role::named(key).map(Term::Field));
            let term = term.expect("the table has only known meanings");
            words.split(", ").for_each(|word| add(word, term, language));
        }
    }
    unit_words().for_each(|(word, unit)| add(word, Term::Unit(unit), usize::MAX));
    senses
});

/// A word or phrase of a text.
pub(super) struct Word {
    pub folded: String,
    senses: &'static [Sense],
    language: Language,
}

impl Word {
    /// The likeliest first.
    pub fn senses(&self) -> impl Iterator<Item = Sense> {
        let is_own = |sense: &&Sense| sense.language == self.language;
        let others = (self.senses.iter()).filter(move |sense| !is_own(sense) && !sense.is_local);
        self.senses.iter().filter(is_own).chain(others).copied()
    }

    pub fn is_known(&self) -> bool {
        self.senses().next().is_some()
    }

    pub fn is(&self, term: Term) -> bool {
        self.among(&[term]).is_some()
    }

    /// The likeliest of these meanings.
    pub fn among(&self, terms: &[Term]) -> Option<Term> {
        (self.senses().map(|sense| sense.term)).find(|term| terms.contains(term))
    }
}

impl Language {
    /// The one that has most of a header's words.
    pub fn of<'a>(titles: impl Iterator<Item = &'a str>) -> Self {
        let mut votes = HashMap::<usize, usize>::new();
        for word in titles.flat_map(|title| Self::default().words(title)) {
            let mut languages: Vec<_> = (word.senses.iter())
                .filter(|sense| matches!(sense.term, Term::Field(_) | Term::Part))
                .map(|sense| sense.language.0)
                .collect();
            languages.dedup();
            for language in languages {
                *votes.entry(language).or_default() += 1;
            }
        }
        let rank = |&(language, votes): &(usize, usize)| (votes, std::cmp::Reverse(language));
        Self(votes.into_iter().max_by_key(rank).map_or(0, |best| best.0))
    }

    /// A whole text as one word.
    pub fn word(self, text: &str) -> Word {
        self.folded(fold(text))
    }

    /// A text as the longest phrases that are known, and the words that are not.
    pub fn words(self, text: &str) -> Vec<Word> {
        let (tokens, mut words) = (tokens(text), Vec::new());
        let mut rest = &tokens[..];
        while let Some(first) = rest.first() {
            let phrase = (1..=rest.len().min(LONGEST_PHRASE))
                .rev()
                .map(|count| (count, self.folded(rest[..count].concat())))
                .find(|(_, word)| word.is_known());
            rest = &rest[phrase.as_ref().map_or(1, |phrase| phrase.0)..];
            match phrase {
                Some((_, word)) => words.push(word),
                None => words.extend(compound(first).into_iter().map(|part| self.word(part))),
            }
        }
        words
    }

    fn folded(self, folded: String) -> Word {
        Word {
            senses: SENSES.get(&folded).map_or(&[], Vec::as_slice),
            folded,
            language: self,
        }
    }
}

/// The parts of a word such as `Rohlänge`, `Lagerstärke` or `LxWxT`, or else the word.
fn compound(token: &str) -> Vec<&str> {
    let is_times = |letter| matches!(letter, 'x' | 'х');
    if token.chars().skip(1).step_by(2).all(is_times) && token.chars().count() > 1 {
        return token.split_terminator(is_times).collect();
    }
    let halves = || (token.char_indices()).map(|(at, _)| token.split_at(at));
    let is_word = |half: &str, least| half.chars().count() >= least && SENSES.contains_key(half);
    // Short words are found inside others by chance.
    let split = halves()
        .find(|(front, back)| is_word(front, 3) && is_word(back, 3))
        .or_else(|| halves().find(|(front, back)| is_word(front, 6) || is_word(back, 6)));
    split.map_or(vec![token], |(front, back)| vec![front, back])
}

/// Runs of letters or of digits, in lower case and without accents. A capital starts a new one, and
/// so does each Chinese or Japanese character. A text of symbols alone is one token.
fn tokens(text: &str) -> Vec<String> {
    let (mut tokens, mut last) = (Vec::<String>::new(), ' ');
    let characters = text.chars().take(MOST_CHARACTERS).nfkd();
    for character in characters.filter(|&character| !is_combining_mark(character)) {
        let before = std::mem::replace(&mut last, character);
        if !character.is_alphanumeric() {
            continue;
        }
        let continues = before.is_alphanumeric()
            && before.is_numeric() == character.is_numeric()
            && !(before.is_lowercase() && character.is_uppercase())
            && before.max(character) < '\u{3000}';
        let mut token = tokens.pop_if(|_| continues).unwrap_or_default();
        for letter in character.to_lowercase() {
            match letter {
                'ß' => token.push_str("ss"),
                'ł' => token.push('l'),
                'ı' => token.push('i'),
                _ => token.push(letter),
            }
        }
        tokens.push(token);
    }
    if tokens.is_empty() {
        let symbols = text.trim().chars().take(MOST_CHARACTERS).nfkd();
        let symbols: String = symbols.filter(|&mark| !is_combining_mark(mark)).collect();
        tokens.extend((!symbols.is_empty()).then_some(symbols));
    }
    tokens
}

/// A text as the table's words are compared.
pub(super) fn fold(text: &str) -> String {
    tokens(text).concat()
}

/// Whether a text is a word of this meaning with letters left out, as `Pzs` is of `piezas`.
pub(super) fn abbreviates(text: &str, term: Term) -> bool {
    let short = fold(text);
    let is_short_for = |word: &String| {
        let mut letters = word.chars();
        word.chars().next() == short.chars().next()
            && (short.chars()).all(|letter| letters.any(|own| own == letter))
    };
    let is_firm = |sense: &Sense| sense.term == term && !sense.is_tentative;
    // Some letters of a long phrase spell almost anything.
    let is_word = |word: &String| word.chars().count() <= 10;
    short.chars().count() >= 3
        && (SENSES.iter())
            .any(|(word, senses)| senses.iter().any(is_firm) && is_word(word) && is_short_for(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_table_is_understood() {
        for line in include_str!("words.txt").lines() {
            if line.is_empty() || line.starts_with(['#', '[']) {
                continue;
            }
            for word in line.split_once(" = ").expect(line).1.split(", ") {
                let words = Language::default().words(word);
                assert_eq!(words.len(), 1, "`{word}` is too long a phrase");
            }
        }
    }

    #[test]
    fn words_are_found_however_they_are_joined() {
        for (text, wanted) in [
            ("FinishedLength_mm", &["finished", "length", "mm"][..]),
            ("Rohlänge", &["roh", "lange"]),
            ("LxWxT", &["l", "w", "t"]),
            ("开料长度（ＭＭ）", &["开料", "长度", "mm"]),
            ("KALINLIK", &["kalinlik"]),
            ("Кол-во", &["колво"]),
            ("EB1", &["eb", "1"]),
        ] {
            let words = Language::default().words(text);
            let found: Vec<_> = words.iter().map(|word| &word.folded).collect();
            assert_eq!(found, wanted);
        }
    }
}
