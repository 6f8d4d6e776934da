//! What parts carry besides their size: banded edges, and a place in a match.

use std::collections::HashMap;

use super::measure::letters;
use crate::model::{Axis, Band, Decimal, Edge, Job, Objective, Part, Precision, Region};
use crate::wording::one_line;

pub(super) struct Marks<'a> {
    job: &'a Job,
    /// The different bands, in the job's order.
    pub bands: Vec<&'a Band>,
    band_numbers: HashMap<&'a Band, usize>,
    matched: HashMap<usize, Matched>,
}

/// A part's place in a match. Its numbers count from 1.
#[derive(Clone, Copy)]
pub(super) struct Matched {
    pub number: usize,
    pub place: usize,
    pub parts: usize,
    pub along: Axis,
}

impl<'a> Marks<'a> {
    pub fn of(job: &'a Job) -> Self {
        let (mut bands, mut band_numbers, mut matched) =
            <(Vec<_>, HashMap<_, _>, HashMap<_, _>)>::default();
        for band in job.parts.iter().flat_map(|part| part.banding.values()) {
            band_numbers.entry(band).or_insert_with(|| {
                bands.push(band);
                bands.len() - 1
            });
        }
        for (number, set) in (1..).zip(&job.matches) {
            let (parts, along) = (set.parts.len(), set.along);
            for (place, &part) in (1..).zip(&set.parts) {
                matched.insert(
                    part,
                    Matched {
                        number,
                        place,
                        parts,
                        along,
                    },
                );
            }
        }
        Self {
            job,
            bands,
            band_numbers,
            matched,
        }
    }

    /// A part's banded edges as it lies, each with its index into `bands`.
    pub fn edges(&self, part: usize, is_turned: bool) -> impl Iterator<Item = (Edge, usize)> {
        let banding = self.job.parts[part].banding.iter();
        banding.map(move |(&edge, band)| {
            (
                if is_turned { edge.turned() } else { edge },
                self.band_numbers[band],
            )
        })
    }

    /// The same, band by band.
    pub fn edges_by_band(&self, part: usize, is_turned: bool) -> Vec<(usize, Vec<Edge>)> {
        let mut edges: Vec<_> = self.edges(part, is_turned).collect();
        edges.sort_unstable_by_key(|&(edge, band)| (band, edge));
        let groups = edges.chunk_by(|first, second| first.1 == second.1);
        groups
            .map(|same| (same[0].1, same.iter().map(|&(edge, _)| edge).collect()))
            .collect()
    }

    /// `ABS (2 mm)`
    pub fn describe_band(&self, band: usize) -> String {
        let (band, units) = (self.bands[band], self.job.units);
        let name = band
            .name
            .as_deref()
            .map(one_line)
            .filter(|name| !name.is_empty());
        let name = name.unwrap_or("band".into());
        match band.thickness {
            Some(thickness) => format!("{name} ({})", Precision::usual(units).with_unit(thickness)),
            None => name,
        }
    }

    pub fn matched(&self, part: usize) -> Option<Matched> {
        self.matched.get(&part).copied()
    }
}

impl Matched {
    /// `match 1: 2 of 3`
    pub fn describe(self) -> String {
        format!("match {}: {} of {}", self.number, self.place, self.parts)
    }
}

/// What drawings and labels call a band.
pub(super) fn band_key(band: usize) -> String {
    letters(band).to_lowercase()
}

/// One edge of a rectangle, as a rectangle without thickness.
pub(super) fn edge_of(area: Region, edge: Edge) -> Region {
    let Region {
        x,
        y,
        width,
        height,
    } = area;
    let none = Decimal::ZERO;
    match edge {
        Edge::Left => Region {
            width: none,
            ..area
        },
        Edge::Right => Region {
            x: x + width,
            width: none,
            ..area
        },
        Edge::Bottom => Region {
            height: none,
            ..area
        },
        Edge::Top => Region {
            y: y + height,
            height: none,
            ..area
        },
    }
}

/// Where bands or an oversize lead to one.
pub(super) fn finished_size(part: &Part, precision: Precision) -> Option<String> {
    let [width, height] = part.finished_size();
    let has_thickness = part.banding.values().any(|band| band.thickness.is_some());
    (has_thickness || !part.oversize.is_zero()).then(|| precision.size(width, height))
}

/// The arrow after a size, which shows that the grain runs along x, or along y on a roll.
pub(super) fn grain_arrow(job: &Job) -> &'static str {
    if job.objective == Objective::Strip {
        " ↕"
    } else {
        " ↔"
    }
}

/// What tells a part from others of its name: its id, unless that is its name, its group and
/// its sequence.
pub(super) fn identity(part: &Part) -> Vec<String> {
    let id = part
        .id
        .as_ref()
        .filter(|&id| Some(id) != part.name.as_ref());
    let texts = id.into_iter().chain(&part.group).map(|text| one_line(text));
    let sequence = (part.sequence.as_ref()).map(|text| format!("sequence {}", one_line(text)));
    texts
        .chain(sequence)
        .filter(|text| !text.is_empty())
        .collect()
}
