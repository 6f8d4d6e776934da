//! Lengths, numbers and keys as a shop reads them.

use rust_decimal::prelude::ToPrimitive;

use crate::model::{Decimal, Edge, Named, Precision, Trims, Units};

/// For drawing only: nothing that is cut depends on it.
pub(super) fn float(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}

/// A length of banding or of cuts with its unit: feet for a job in inches, and else metres. It is
/// rounded up to a tenth.
pub(super) fn long_length(value: Decimal, units: Units) -> String {
    format!("{} {}", units.long_length(value), units.long_unit().1)
}

/// `15 off left and right; 10 off bottom`, with the edges of one length together.
pub(super) fn by_edge(lengths: &[(Edge, Decimal)], precision: Precision) -> String {
    let group = |(index, &(_, value)): (usize, &(Edge, Decimal))| {
        let is_same = |other: &&(Edge, Decimal)| other.1 == value;
        let edges = lengths.iter().filter(is_same).map(|other| other.0);
        let is_first = !lengths[..index].iter().any(|other| other.1 == value);
        is_first.then(|| format!("{} off {}", precision.length(value), edge_names(edges)))
    };
    let groups: Vec<_> = lengths.iter().enumerate().filter_map(group).collect();
    groups.join("; ")
}

/// `left, right and top`
pub(super) fn edge_names(edges: impl Iterator<Item = Edge>) -> String {
    let names: Vec<_> = edges.map(Edge::name).collect();
    match &names[..] {
        [_, _, _, _] => "all edges".into(),
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// `10`, or `15 off left; 10 off bottom` where the edges differ.
pub(super) fn trims(trims: Trims, precision: Precision) -> String {
    if trims.each() == [trims.left; 4] {
        return precision.length(trims.left);
    }
    let edges = Edge::ALL.into_iter().zip(trims.each());
    let edges: Vec<_> = edges.filter(|(_, trim)| !trim.is_zero()).collect();
    by_edge(&edges, precision)
}

/// What every page calls a part, from its index.
pub(crate) fn key(part: usize) -> String {
    format!("#{}", part + 1)
}

/// `3rd`, from a number that counts from 1.
pub(super) fn ordinal(number: usize) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

/// `1–3, 7`, from rising numbers.
pub(super) fn ranges(numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    };
    let runs = numbers.chunk_by(|first, second| first + 1 == *second);
    runs.map(range).collect::<Vec<_>>().join(", ")
}

/// `A` to `Z`, then `AA`, from 0. `I` and `O` look like digits, and `R` is for remnants.
pub(super) fn letters(index: usize) -> String {
    const ALPHABET: &[u8] = b"ABCDEFGHJKLMNPQSTUVWXYZ";
    let last = char::from(ALPHABET[index % ALPHABET.len()]);
    match index / ALPHABET.len() {
        0 => last.into(),
        before => format!("{}{last}", letters(before - 1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lengths_are_never_short() {
        assert_eq!(long_length(11_601.into(), Units::Millimetres), "11.7 m");
        assert_eq!(long_length(300.into(), Units::Centimetres), "3 m");
        assert_eq!(long_length(121.into(), Units::Inches), "10.1 ft");
    }

    #[test]
    fn letters_go_on_past_the_alphabet() {
        assert_eq!([0, 8, 22, 23, 46].map(letters), ["A", "J", "Z", "AA", "BA"]);
    }
}
