//! A step in words.

use std::fmt;

use offcut_core::Objective;

use super::super::Layout;
use super::super::font::isolated;
use super::super::measure::{by_edge, key, letters, ordinal};
use super::pass::{Action, Pass, region, remnant};
use super::pieces::{Name, Piece};
use super::step::{Step, Words};
use crate::model::{Decimal, Direction, Edge, Named};
use crate::wording::one_line;

/// A longer name would make the step's row wrap, and the key says as much.
const LONGEST_NAME: usize = 24;

/// What the glass trade calls the cuts of stage 1, 2 and so on.
const SCORES: [&str; 5] = ["X score", "Y score", "Z score", "W score", "V score"];

impl Words {
    /// `before` is the setting of the step before. `is_off` marks the ranks of the parts that are free.
    pub(super) fn of(
        layout: &Layout,
        passes: &[Pass],
        pieces: usize,
        before: Option<Decimal>,
        is_off: &mut [bool],
    ) -> Self {
        let (first, precision) = (&passes[0], layout.precision);
        let is_roll = layout.job.objective == Objective::Strip;
        let area = region(layout, first.division.piece.area);
        let (piece, size) = match first.action {
            Action::PartOff => ("roll".into(), String::new()),
            _ => (
                called(layout, first.division.piece),
                precision.size(area.width, area.height),
            ),
        };
        Self {
            piece,
            pieces,
            size,
            fence: first.turned_edge(),
            action: match first.action {
                Action::PartOff => "cut off",
                Action::Trim => "trim",
                Action::Cut(Direction::Horizontal) if is_roll => "cut across",
                Action::Cut(Direction::Vertical) if is_roll => "cut along",
                Action::Cut(Direction::Horizontal) => "rip",
                Action::Cut(Direction::Vertical) => "crosscut",
                Action::Score(stage) => SCORES.get(stage as usize - 1).unwrap_or(&"score"),
            },
            is_score: matches!(first.action, Action::Score(_)),
            early: early(layout, passes, is_off),
            setting: first
                .setting
                .map(|value| precision.length(value))
                .unwrap_or_default(),
            is_new_setting: first.setting != before,
            times: passes.len() / pieces,
            gives: gives(layout, passes),
        }
    }
}

/// A cut frees both its sides, so the upper one may be a part while the lower still holds others.
fn early(layout: &Layout, passes: &[Pass], is_off: &mut [bool]) -> String {
    let freed = passes.iter().flat_map(Pass::parts);
    let freed = Vec::from_iter(freed.filter_map(|index| Some((index, *layout.ranks.get(index)?))));
    freed.iter().for_each(|&(_, rank)| is_off[rank] = true);
    let waiting = freed
        .iter()
        .filter(|&&(_, rank)| is_off[..rank].contains(&false));
    let sentence = |&(index, rank): &(usize, usize)| {
        format!(
            "Keep {} aside until the {} is off.",
            layout.key_of(index),
            ordinal(rank)
        )
    };
    Vec::from_iter(waiting.map(sentence)).join(" ")
}

fn called(layout: &Layout, piece: Piece) -> String {
    let name = match piece.name {
        Name::Sheet if layout.job.objective == Objective::Strip => "length".into(),
        Name::Sheet => "sheet".into(),
        Name::Lettered(index) => letters(index),
        Name::Rough(part) => format!("rough {}", key(part)),
        Name::Part(placement) => layout.key_of(placement),
        Name::Waste => "waste".into(),
    };
    if piece.is_rest {
        format!("rest of {name}")
    } else {
        name
    }
}

/// Counts what a cut gives, by name. That leaves out the rest of its piece, and waste that falls
/// off beyond the blade.
pub(super) fn add_results(layout: &Layout, pass: &Pass, results: &mut Vec<(String, usize)>) {
    let mut add = |name: String| {
        // With defects, pieces of one size differ, so they stay in the order in which they come off.
        let first = if layout.has_defects() {
            results.len().saturating_sub(1)
        } else {
            0
        };
        match results[first..].iter_mut().find(|result| result.0 == name) {
            Some(result) => result.1 += 1,
            None => results.push((name, 1)),
        }
    };
    for (index, side) in pass.division.sides.iter().enumerate() {
        match side {
            Some(side) if side.name == Name::Waste => match remnant(layout, side) {
                Some(index) => add(format!("R{}", index + 1)),
                None if index == 0 && pass.action != Action::Trim => add("waste".into()),
                None => {}
            },
            Some(side) if side.is_rest && index > 0 => {}
            Some(side) if pass.action == Action::Trim && side.name == Name::Sheet => {}
            Some(side) => add(called(layout, *side)),
            None => {}
        }
    }
}

fn gives(layout: &Layout, passes: &[Pass]) -> String {
    let mut results = Vec::new();
    passes
        .iter()
        .for_each(|pass| add_results(layout, pass, &mut results));
    let placements = passes.iter().flat_map(Pass::parts);
    let mut parts = placements.map(|index| layout.sheet.placements[index].part);
    // Where parts differ, their keys stand alone.
    let only_part = parts
        .next()
        .filter(|&first| parts.all(|other| other == first));
    let describe = |(name, count): (String, usize)| {
        let part =
            only_part.filter(|&part| name.ends_with(&key(part)) && !name.starts_with("rough"));
        let title = part
            .and_then(|part| layout.job.parts[part].name.as_deref())
            .map(one_line);
        let title = title.filter(|title| (1..=LONGEST_NAME).contains(&title.chars().count()));
        let name = title.map_or(name.clone(), |title| format!("{name} {}", isolated(title)));
        if count == 1 {
            name
        } else {
            format!("{count} × {name}")
        }
    };
    let mut words: Vec<_> = results.into_iter().map(describe).collect();
    if passes[0].action == Action::Trim {
        let mut edges: Vec<_> = passes.iter().map(|pass| trimmed(layout, pass)).collect();
        edges.sort_unstable();
        words.insert(0, by_edge(&edges, layout.precision));
    }
    if words.is_empty() {
        "waste".into()
    } else {
        words.join(", ")
    }
}

/// The edge that a trim takes off, and how much with the kerf.
fn trimmed(layout: &Layout, pass: &Pass) -> (Edge, Decimal) {
    let whole = pass.division.piece.area;
    let kept = pass.division.sides[0].map_or(whole, |side| side.area);
    let (edge, steps) = match pass.cut.direction {
        Direction::Horizontal if kept.bottom > whole.bottom => {
            (Edge::Bottom, kept.bottom - whole.bottom)
        }
        Direction::Horizontal => (Edge::Top, whole.top - kept.top),
        Direction::Vertical if kept.left > whole.left => (Edge::Left, kept.left - whole.left),
        Direction::Vertical => (Edge::Right, whole.right - kept.right),
    };
    (edge, layout.shared.grid.length.times(steps))
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Words {
            piece,
            pieces,
            size,
            fence,
            action,
            setting,
            times,
            gives,
            is_score,
            early,
            ..
        } = &self.words;
        let with_article = |word| match word {
            "rest" | "sheet" | "length" | "roll" | "bar" => format!("the {word}"),
            _ => word.into(),
        };
        write!(
            out,
            "Take {}",
            piece
                .split(' ')
                .map(with_article)
                .collect::<Vec<_>>()
                .join(" ")
        )?;
        match pieces {
            _ if size.is_empty() => {}
            1 => write!(out, " ({size})")?,
            _ => write!(out, " ({pieces} pieces, {size})")?,
        }
        if let Some(edge) = fence.filter(|_| !is_score) {
            write!(out, ". Turn its {} edge to the fence", edge.name())?;
        }
        write!(out, ". {}{}", action[..1].to_uppercase(), &action[1..])?;
        if setting.is_empty() {
            return write!(out, " {gives}.");
        }
        write!(out, " at {setting}")?;
        if let Some(edge) = fence.filter(|_| *is_score) {
            write!(out, " from its {} edge", edge.name())?;
        }
        match (times, pieces) {
            (1, 1) => {}
            (1, _) => write!(out, ", once each")?,
            (_, 1) => write!(out, ", {times} times")?,
            _ => write!(out, ", {times} times each")?,
        }
        if fence.is_some() && !is_score {
            write!(out, ", and turn the pieces back")?;
        }
        let space = if early.is_empty() { "" } else { " " };
        write!(out, ". This gives {gives}.{space}{early}")
    }
}
