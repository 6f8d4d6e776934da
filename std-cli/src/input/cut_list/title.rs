//! What the words of one column's title say.

use super::super::length::Unit;
use super::role::Role;
use super::vocabulary::{Language, Sense, Term, Word};
use crate::model::Edge;

/// The edges in the order of `EB1` to `EB4`, and of `L1`, `L2`, `W1` and `W2`.
const NUMBERED_EDGES: [Edge; 4] = [Edge::Bottom, Edge::Top, Edge::Left, Edge::Right];
/// The words for a name, the likeliest first.
const NAMES: [Term; 4] = [
    Term::Field(Role::Name),
    Term::Description,
    Term::Part,
    Term::Id,
];

/// How surely a title names its role. Of two columns for one role, the earlier here is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// By `--column`.
    Given,
    /// The kind of size that is wanted, or `Material name` beside `Material`.
    Preferred,
    Plain,
    /// With other words that are known.
    Qualified,
    /// A size by one letter.
    Letter,
    /// A size by its place in a series, such as `Size X`, `Size Y`.
    Series,
    /// The kind of size that is not wanted.
    OtherKind,
    /// Read only if the cells agree.
    Tentative,
    /// By its cells alone.
    Inferred,
    /// With words that are unknown, and so may change its meaning.
    Loose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// The number decides between titles that fit equally, where it is safe to choose.
    Field(Role, Fit, usize),
    /// Banding, but not of one edge.
    Banding,
    /// Nothing that bears on the cut.
    Harmless,
    Unknown,
}

pub(super) struct Title {
    /// The meaning in a header of each word that has one.
    senses: Vec<Sense>,
    /// The last number in it.
    number: Option<usize>,
    has_unknown_word: bool,
    is_letter: bool,
    has_negation: bool,
}

impl Title {
    pub fn new(text: &str, language: Language) -> Self {
        let words = language.words(text);
        let number = |word: &Word| word.folded.parse::<usize>().ok();
        let named: Vec<_> = words.iter().filter(|word| number(word).is_none()).collect();
        let sense = |word: &&Word| {
            let is_field = |sense: &Sense| matches!(sense.term, Term::Field(_));
            let alone = word.senses().find(is_field).filter(|_| words.len() == 1);
            alone.or_else(|| word.senses().find(|sense| is_of_headers(sense.term)))
        };
        let senses: Vec<_> = named.iter().filter_map(sense).collect();
        let is_letter = |word: &&Word| word.folded.len() == 1;
        Self {
            number: words.iter().rev().find_map(number),
            has_unknown_word: senses.len() < named.len(),
            is_letter: named.first().is_some_and(is_letter),
            has_negation: words.iter().any(|word| word.is(Term::No)),
            senses,
        }
    }

    /// `is_finished` if the list's finished sizes are wanted rather than its cutting sizes.
    pub fn meaning(text: &str, language: Language, is_finished: bool) -> Meaning {
        let whole = Self::new(text, language);
        let meaning = whole.read(is_finished);
        // Brackets explain a column, but after a size they may hold a unit that we do not know.
        if let Some((front, _)) = text.split_once(['(', '[', '（', '【'])
            && let explained @ Meaning::Field(role, ..) =
                Self::new(front, language).read(is_finished)
            && !role.is_dimension()
            && !(role == Role::Material && whole.has(Term::Banding))
            && !(role == Role::Cost && whole.has(Term::Area))
        {
            return explained;
        }
        match meaning {
            // OpenCutList's Russian has two lengths for the saw; the one with a dash is cut.
            Meaning::Field(role, Fit::Preferred, _) if role.is_dimension() => {
                Meaning::Field(role, Fit::Preferred, usize::from(!text.contains(" - ")))
            }
            _ => meaning,
        }
    }

    /// The last that it names, since `Length in mm` names two.
    pub fn unit(&self) -> Option<Unit> {
        self.senses.iter().rev().find_map(|sense| match sense.term {
            Term::Unit(unit) => Some(unit),
            _ => None,
        })
    }

    /// The sizes that it names, in order. None if one is in doubt, as the depth in `W x D x H` is.
    pub fn dimensions(&self) -> Vec<Role> {
        let mut roles = Vec::new();
        for (role, sense) in self.fields().filter(|field| field.0.is_dimension()) {
            if sense.is_tentative {
                return Vec::new();
            }
            roles.extend((!roles.contains(&role)).then_some(role));
        }
        roles
    }

    /// Whether the grain runs along the size that it names, if it says, as `Length (with grain)` does.
    pub fn is_along_grain(&self) -> Option<bool> {
        let is_said = self.names(Role::Grain) && !self.has_negation && !self.has_unknown_word;
        is_said.then(|| !self.has(Term::Across))
    }

    /// The first that it names, as in `Depth / Height`.
    pub fn first_side(&self) -> Option<Role> {
        (self.fields().map(|field| field.0)).find(|role| role.is_side())
    }

    fn has(&self, term: Term) -> bool {
        self.senses.iter().any(|sense| sense.term == term)
    }

    fn names(&self, role: Role) -> bool {
        self.has(Term::Field(role))
    }

    fn fields(&self) -> impl Iterator<Item = (Role, Sense)> {
        self.senses.iter().filter_map(|&sense| match sense.term {
            Term::Field(role) => Some((role, sense)),
            _ => None,
        })
    }

    fn side(&self) -> Option<Edge> {
        Edge::ALL
            .into_iter()
            .find(|&edge| self.has(Term::Side(edge)))
    }

    /// Whether all its words pass, or change nothing.
    fn has_only(&self, passes: impl Fn(Term) -> bool) -> bool {
        let is_idle = |term| matches!(term, Term::Filler | Term::Unit(_) | Term::Currency);
        let passes = |sense: &Sense| is_idle(sense.term) || passes(sense.term);
        !self.has_unknown_word && self.senses.iter().all(passes)
    }

    fn read(&self, is_finished: bool) -> Meaning {
        let loose = |role| Meaning::Field(role, Fit::Loose, 0);
        let bears_on_cut = self.fields().any(|(role, sense)| {
            use Role::*;
            matches!(
                role,
                Grain | Rotation | Match | Quantity | Material | Thickness
            ) && !sense.is_tentative
        });
        // `Length with banding` is a size, and `Grain along the edge` a grain.
        let is_of_banding = self.has(Term::Banding)
            && !self.names(Role::Grain)
            && !matches!(self.senses[0].term, Term::Field(role) if role.is_side());
        if self.names(Role::Oversize) {
            // The sizes may include it already.
            loose(Role::Oversize)
        } else if self.has(Term::Area) && self.names(Role::Cost) {
            loose(Role::Cost)
        } else if self.has(Term::Area) || self.has(Term::Other) && !bears_on_cut {
            Meaning::Harmless
        } else if self.names(Role::Trim(None)) {
            self.trim()
        } else if let Some(band) = self.band() {
            band
        } else if is_of_banding {
            Meaning::Banding
        } else if let Some(size) = self.size(is_finished) {
            size
        } else {
            self.other_field()
        }
    }

    fn trim(&self) -> Meaning {
        let is_known = self.has_only(|term| {
            matches!(
                term,
                Term::Field(Role::Trim(_)) | Term::Side(_) | Term::Banding
            )
        });
        let is_firm = is_known && self.senses.iter().all(|sense| !sense.is_tentative);
        let fit = if is_firm { Fit::Plain } else { Fit::Loose };
        Meaning::Field(Role::Trim(self.side()), fit, 0)
    }

    fn band(&self) -> Option<Meaning> {
        let says = |role, direction| self.names(role) || self.has(direction);
        let is_long = says(Role::Length, Term::Along);
        let is_short = says(Role::Width, Term::Across) || self.names(Role::Height);
        // `L1` and `W2` need no word for banding.
        let is_code = self.is_letter && self.senses.len() == 1 && (is_long || is_short);
        if !self.has(Term::Banding) && !is_code {
            return None;
        }
        let edge = |place: usize| Role::Band(NUMBERED_EDGES[place - 1]);
        let role = match (self.side(), self.number, is_long, is_short) {
            (None, None, false, false) if self.names(Role::Thickness) => Role::BandThickness,
            (Some(side), None, false, false) => Role::Band(side),
            (None, Some(number @ 1..=4), false, false) => edge(number),
            (None, Some(number @ 1..=2), true, false) => edge(number),
            (None, Some(number @ 1..=2), false, true) => edge(number + 2),
            _ => return None,
        };
        let is_known = self.has_only(|term| match term {
            Term::Field(Role::Thickness) => role == Role::BandThickness,
            Term::Field(field) => field.is_side() || matches!(field, Role::Material | Role::Name),
            _ => matches!(
                term,
                Term::Banding | Term::Side(_) | Term::Along | Term::Across
            ),
        });
        let fit = if is_code {
            Fit::Tentative
        } else {
            Fit::Qualified
        };
        is_known.then_some(Meaning::Field(role, fit, 0))
    }

    fn size(&self, is_finished: bool) -> Option<Meaning> {
        let is_size = |role: Role| role.is_dimension() || role == Role::Size;
        let (first, sense) = self.fields().find(|field| is_size(field.0))?;
        let role = match self.dimensions()[..] {
            [only] => only,
            [Role::Thickness, Role::Height] | [Role::Height, Role::Thickness] => Role::Thickness,
            // The `w` in `Length (w/grain)` is no width.
            [_, _, ..] if self.names(Role::Grain) => first,
            [_, _, ..] => Role::Size,
            [] if self.fields().any(|field| field.0.is_side()) => Role::Size,
            [] => first,
        };
        let is_usual = |term| match term {
            Term::Field(Role::Material) => role == Role::Thickness,
            Term::Field(Role::Grain) | Term::Along | Term::Across => {
                role.is_side() && self.is_along_grain().is_some()
            }
            Term::Field(field) => is_size(field),
            _ => matches!(term, Term::Part | Term::Raw | Term::Finished),
        };
        let is_known = |term| is_usual(term) || term == Term::Field(Role::Material);
        let (wanted, unwanted) = match is_finished {
            true => (Term::Finished, Term::Raw),
            false => (Term::Raw, Term::Finished),
        };
        let is_unit = |sense: &&Sense| matches!(sense.term, Term::Unit(_));
        let fit = if !self.has_only(is_known) || self.number.is_some() {
            if sense.is_tentative {
                return Some(Meaning::Unknown);
            }
            Fit::Loose
        } else if sense.is_tentative || !self.has_only(is_usual) {
            Fit::Tentative
        } else if self.has(wanted) {
            Fit::Preferred
        } else if self.has(unwanted) {
            Fit::OtherKind
        } else if self.is_letter {
            Fit::Letter
        } else if self.senses.len() - self.senses.iter().filter(is_unit).count() > 1 {
            Fit::Qualified
        } else {
            Fit::Plain
        };
        // `Grain along length` or `Price by length` is more the other field than a size.
        let has_other = |(field, sense): (Role, Sense)| {
            matches!(field, Role::Quantity | Role::Cost | Role::Grain) && !sense.is_tentative
        };
        let is_first = self.fields().next().is_some_and(|field| is_size(field.0));
        (is_first || !self.fields().any(has_other)).then_some(Meaning::Field(role, fit, 0))
    }

    fn other_field(&self) -> Meaning {
        // `Part count` is a count, `Material name` a material, and `Sheet price` a price.
        let strength = |(role, sense): &(Role, Sense)| match role {
            Role::Name | Role::Units => 3,
            Role::MaterialType => 2,
            Role::Section => 1,
            _ => usize::from(sense.is_tentative),
        };
        let name = NAMES.into_iter().position(|term| self.has(term));
        let main = self.fields().min_by_key(strength);
        let is_alone = self.senses.len() == 1 && self.number.is_none();
        let Some((role, sense)) = main.filter(|main| main.0 != Role::Name) else {
            return match name {
                Some(tier) if self.has_only(|term| NAMES.contains(&term)) => {
                    let fit = if is_alone { Fit::Plain } else { Fit::Qualified };
                    Meaning::Field(Role::Name, fit, tier << 16 | self.senses[0].place)
                }
                None if self.has_unknown_word || self.unit().is_some() => Meaning::Unknown,
                _ => Meaning::Harmless,
            };
        };
        let is_known = self.has_only(|term| match term {
            Term::Field(field) => (self.fields())
                .all(|other| other.0 != field || field == role || strength(&other) > 0),
            Term::Total => role == Role::Quantity,
            _ => NAMES.contains(&term),
        });
        let is_material = role == Role::Material;
        let (role, fit) = if !is_known {
            (role, Fit::Loose)
        } else if sense.is_tentative {
            (role, Fit::Tentative)
        } else if is_material && self.names(Role::MaterialType) {
            (Role::MaterialType, Fit::Plain)
        } else if is_material && name == Some(0) {
            (role, Fit::Preferred)
        } else if is_alone {
            (role, Fit::Plain)
        } else {
            (role, Fit::Qualified)
        };
        let order = name.unwrap_or(0) << 16 | sense.place;
        Meaning::Field(role, fit, if role == Role::Material { order } else { 0 })
    }
}

fn is_of_headers(term: Term) -> bool {
    use Term::*;
    let is_of_cells = matches!(
        term,
        Yes | No
            | Any
            | Blank
            | Uncertain
            | AsJob
            | SheetGoods
            | OtherGoods
            | BarGoods
            | Shape
            | Undefined
            | Substance
            | Stock
    );
    // These are for `identity` alone, so that they change the reading of no other title.
    !is_of_cells && !matches!(term, Group | Note)
}

/// The id, group or note that a title names, and its word's place in the table of words.
pub(super) fn identity(text: &str, language: Language) -> Option<(Role, usize)> {
    let words = language.words(text);
    let kinds = [
        (Term::Note, Role::Note),
        (Term::Group, Role::Group),
        (Term::Id, Role::Id),
    ];
    kinds.into_iter().find_map(|(term, role)| {
        let sense = (words.iter().flat_map(Word::senses)).find(|sense| sense.term == term)?;
        // `Cabinet ID` and `Order name` are groups, but `Part name` is no id.
        let is_passed = |word: &Word| match role {
            Role::Id => word
                .among(&[term, Term::Filler, Term::Part, Term::Stock])
                .is_some(),
            _ => word
                .among(&[term, Term::Filler])
                .or(word.among(&NAMES))
                .is_some(),
        };
        words.iter().all(is_passed).then_some((role, sense.place))
    })
}
