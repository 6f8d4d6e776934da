//! Follows a layout's printed steps blind: with no look at the drawing or at the material.

use offcut_tests::dice::Dice;

use super::Yield;
use super::paper::{Layout, Row, pair};
use super::piece::{MILLIMETRE, Piece, length};

pub struct Saw<'a> {
    pub kerf: i64,
    pub unit: i64,
    pub layout: &'a Layout,
}

impl Saw<'_> {
    pub fn cut(&self, sheet: Piece, dice: &mut Dice) -> Yield {
        let whole = self.layout.steps.first().map_or("#", |step| &step["Take"]);
        let mut pile = vec![(whole.to_owned(), sheet)];
        for step in &self.layout.steps {
            let (count, name) = counted(&step["Take"]);
            let size = step.get("Its size").filter(|size| !size.is_empty());
            let size = size.map(|size| pair(size, " × ", self.unit));
            let mut made = Vec::new();
            for _ in 0..count {
                // Any piece of that name and size must do.
                let suits = |&index: &usize| {
                    pile[index].0 == name
                        && size.is_none_or(|size| size == pile[index].1.area.size())
                };
                let choices: Vec<_> = (0..pile.len()).filter(suits).collect();
                assert!(!choices.is_empty(), "no such piece: {step:?}");
                let piece = pile.swap_remove(dice.pick(&choices)).1;
                match &*step["Cut"] {
                    "trim" => made.push((name.into(), self.trim(piece, &step["Gives"]))),
                    _ => made.extend(self.follow(step, count, name, piece)),
                }
            }
            pile.append(&mut made);
        }

        let mut result = Yield::default();
        for (name, piece) in pile {
            let description = piece.describe();
            let [left, right, bottom, top] = description.trims;
            let usable = [
                description.size[0] - left - right,
                description.size[1] - bottom - top,
            ];
            if name.starts_with('#') {
                result.parts.push(piece);
            } else if name.starts_with('R') {
                result.remnants.push(piece);
            } else if name != "rest of roll" || piece.area.size()[1] < super::ENDLESS / 2 {
                assert!(
                    name == "waste" || name.starts_with("rest of"),
                    "{name} is never cut"
                );
                assert!(
                    usable.iter().any(|&side| side < 100 * MILLIMETRE),
                    "{description:?} is not listed"
                );
            }
        }
        result
    }

    /// `20 off left and right; 15 off bottom`
    fn trim(&self, mut piece: Piece, amounts: &str) -> Piece {
        for (amount, edges) in amounts
            .split("; ")
            .filter_map(|text| text.split_once(" off "))
        {
            let off = |edge| {
                length(amount, self.unit) * i64::from(edges.contains(edge) || edges == "all edges")
            };
            piece.area.low = [
                piece.area.low[0] + off("left"),
                piece.area.low[1] + off("bottom"),
            ];
            piece.area.high = [
                piece.area.high[0] - off("right"),
                piece.area.high[1] - off("top"),
            ];
        }
        piece
    }

    /// Makes a step's cuts on one of its `count` pieces, and names what comes off in that order.
    fn follow(
        &self,
        step: &Row,
        count: usize,
        name: &str,
        mut rest: Piece,
    ) -> Vec<(String, Piece)> {
        let axis =
            usize::from(!["crosscut", "cut along", "X score", "Z score"].contains(&&*step["Cut"]));
        let turn = step
            .get("Turn")
            .or(step.get("From"))
            .map_or("", |edge| edge);
        assert!(
            [
                "",
                ["right to fence, then back", "top to fence, then back"][axis],
                ["right edge", "top edge"][axis],
            ]
            .contains(&turn)
        );
        let times = step["Times"]
            .trim_start_matches('×')
            .trim_end_matches(" each")
            .parse()
            .unwrap();
        let setting = step.get("Set").unwrap_or_else(|| &step["At"]);
        let (setting, mut pieces) = (length(setting, self.unit), Vec::new());
        for _ in 0..times {
            assert!(setting < rest.area.size()[axis], "nothing to cut: {step:?}");
            let mut measured = rest.clone();
            if turn.is_empty() {
                measured.area.high[axis] = rest.area.low[axis] + setting;
                rest.area.low[axis] += setting + self.kerf;
            } else {
                measured.area.low[axis] = rest.area.high[axis] - setting;
                rest.area.high[axis] -= setting + self.kerf;
            }
            pieces.push(measured);
        }
        pieces.push(rest);

        let mut names = self.results(&step["Gives"], count);
        assert!(
            !names.iter().any(|own| own == name),
            "it gives what it takes: {step:?}"
        );
        assert!((times..=times + 1).contains(&names.len()), "{step:?}");
        names.push(format!("rest of {}", name.trim_start_matches("rest of ")));
        let named: Vec<_> = names.into_iter().zip(pieces).collect();
        for (name, piece) in &named {
            let [x, y] = piece.area.size();
            let listed = self.layout.remnants.get(name).map(|area| area.size());
            assert!(
                listed.is_none_or(|size| size == [x, y]),
                "{name} is not as listed: {step:?}"
            );
            let listed = self.layout.parts.get(name);
            assert!(
                listed.is_none_or(|size| [[x, y], [y, x]].contains(size)),
                "{name} is not as listed: {step:?}"
            );
        }
        named
    }

    /// What each of `count` pieces gives. Remnants of one size count as one.
    fn results(&self, gives: &str, count: usize) -> Vec<String> {
        let mut results: Vec<(&str, usize)> = Vec::new();
        let gives = gives.split(". Keep ").next().unwrap();
        for (copies, text) in gives.split(", ").map(counted) {
            // A part may have its place in front of its key, as in `3rd #7`.
            let has_place = text.starts_with(char::is_numeric);
            let text = if has_place {
                text.split_once(' ').unwrap().1
            } else {
                text
            };
            let name = if text.starts_with('#') {
                text.split(' ').next().unwrap()
            } else {
                text
            };
            let size = |name| self.layout.remnants.get(name).map(|area| area.size());
            let is_alike =
                |other| other == name || size(name).is_some() && size(other) == size(name);
            let same = (results.iter()).position(|other| count > 1 && is_alike(other.0));
            match same {
                Some(index) => results[index].1 += copies,
                None => results.push((name, copies)),
            }
        }
        (results.into_iter())
            .flat_map(|(name, copies)| vec![name.to_owned(); copies / count])
            .collect()
    }
}

/// `2 × A`, or `A`.
fn counted(text: &str) -> (usize, &str) {
    text.split_once(" × ")
        .map_or((1, text), |(count, name)| (count.parse().unwrap(), name))
}
