//! Sheets at true scale, side by side, as the SVG and the DXF show it.

use std::collections::BTreeMap;

use super::layout::sheet_by_sheet;
use super::marks::{Marks, Matched, edge_of, finished_size, identity};
use super::measure::{edge_names, float, key};
use super::{Layout, font};

use super::overview::describe_stock;
use super::totals::inside_trims;
use crate::model::{Decimal, Job, Placement, Plan, Precision, Region, Sheet, Units};
use crate::wording::one_line;

const LINE_SPACING: f64 = 1.3;

/// The layers of outlines, from the lowest. Text has one above them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    Sheet,
    Parts,
    Remnants,
    Defects,
    Trim,
    /// Single edges.
    Banding,
}

impl Layer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sheet => "sheet",
            Self::Parts => "parts",
            Self::Remnants => "remnants",
            Self::Defects => "defects",
            Self::Trim => "trim",
            Self::Banding => "banding",
        }
    }
}

pub(super) struct Scene {
    pub units: Units,
    /// The trim and the banding have a layer only where there is some.
    pub layers: BTreeMap<Layer, Vec<Region>>,
    pub texts: Vec<Text>,
    /// The size of the whole, from the first sheet's corner.
    pub extent: [Decimal; 2],
}

pub(super) struct Text {
    pub text: String,
    pub centre: [f64; 2],
    pub size: f64,
    /// Whether it reads upward.
    pub is_upright: bool,
}

impl Scene {
    fn empty(units: Units) -> Self {
        let layers = [Layer::Sheet, Layer::Parts, Layer::Remnants, Layer::Defects];
        Self {
            units,
            layers: layers.map(|layer| (layer, Vec::new())).into(),
            texts: Vec::new(),
            extent: [Decimal::ZERO; 2],
        }
    }

    pub fn of(plan: &Plan, layouts: &[Layout]) -> Self {
        let mut scene = Self::empty(plan.job.units);
        for (index, layout) in sheet_by_sheet(layouts) {
            let title = layout.title_of(index);
            scene.add_sheet(layout, &plan.sheets[index], Some(index), &title);
        }
        scene
    }

    /// With the names of its first sheet.
    pub fn of_layout(layout: &Layout) -> Self {
        let mut scene = Self::empty(layout.job.units);
        let title = format!(
            "Layout {}, for {}",
            layout.number,
            layout.name_sheets(&layout.sheets)
        );
        let only_sheet = (layout.sheets.len() == 1).then_some(layout.sheets[0]);
        scene.add_sheet(layout, layout.sheet, only_sheet, &title);
        scene
    }

    /// A sheet goes to the right of the others, and a bar above them. `index` is that of the one sheet that the drawing stands for.
    fn add_sheet(&mut self, layout: &Layout, sheet: &Sheet, index: Option<usize>, title: &str) {
        let (job, marks, precision) = (layout.job, &layout.shared.marks, layout.precision);
        let [width, height] = sheet.size(job);
        let margin = (width / Decimal::from(20)).round_sf(1).unwrap_or(width);
        // A bar has no height, so it is drawn with one that has room for text.
        let (left, bottom, height, added_height) = match self.extent {
            [_, top] if layout.is_bar() => (Decimal::ZERO, top, margin, margin),
            [right, _] if right.is_zero() => (right, Decimal::ZERO, height, Decimal::ZERO),
            [right, _] => (right + margin, Decimal::ZERO, height, Decimal::ZERO),
        };
        let moved = |area: Region| Region {
            x: area.x + left,
            y: area.y + bottom,
            height: area.height + added_height,
            ..area
        };
        let largest = float(width.min(height)) / if layout.is_bar() { 4.0 } else { 30.0 };
        let whole = Region {
            x: left,
            y: bottom,
            width,
            height,
        };
        self.add(Layer::Sheet, whole);
        let mut titles = vec![format!(
            "{title}: {}",
            describe_stock(job, sheet, precision)
        )];
        if index.is_none() {
            titles.extend(layout.other_names().iter().map(|line| one_line(line)));
        }
        self.write(
            Region {
                y: bottom + height,
                height: margin,
                ..whole
            },
            &titles,
            largest,
        );
        for (copy, placement) in sheet.placements.iter().enumerate() {
            let area = moved(placement.outline(job));
            self.add(Layer::Parts, area);
            for (edge, _) in marks.edges(placement.part, placement.rotated) {
                self.add(Layer::Banding, edge_of(area, edge));
            }
            let mut lines = part_lines(job, marks, placement, precision);
            if !layout.ranks.is_empty() {
                lines[0] = layout.key_of(copy);
            }
            self.write(area, &lines, largest);
        }
        for (remnant, &piece) in layout.remnants.iter().enumerate() {
            self.add(Layer::Remnants, moved(piece));
            let mut lines = vec!["remnant".into(), precision.size(piece.width, piece.height)];
            lines.extend(index.map(|sheet| layout.remnant_id(sheet, remnant)));
            self.write(moved(piece), &lines, largest);
        }
        for &defect in job.stock[sheet.stock]
            .defects
            .iter()
            .filter(|defect| defect.y < height)
        {
            self.add(Layer::Defects, moved(defect));
        }
        if let Some(area) = inside_trims(job, sheet) {
            self.add(Layer::Trim, moved(area));
        }
        self.extent = [
            self.extent[0].max(left + width),
            self.extent[1].max(bottom + height + margin),
        ];
    }

    fn add(&mut self, layer: Layer, area: Region) {
        self.layers.entry(layer).or_default().push(area);
    }

    /// Centres lines in an area, as large as fits.
    fn write(&mut self, area: Region, lines: &[String], largest: f64) {
        let lines: Vec<_> = lines
            .iter()
            .flat_map(|line| font::wrap(line, 80.0, 1))
            .collect();
        let [x, y, width, height] = [area.x, area.y, area.width, area.height].map(float);
        let (long, tall) = (
            lines
                .iter()
                .map(|line| font::width(line))
                .fold(1.0, f64::max),
            LINE_SPACING * lines.len() as f64,
        );
        let fit = |along: f64, across: f64| (0.9 * (along / long).min(across / tall)).min(largest);
        let is_upright = fit(height, width) > 1.2 * fit(width, height);
        let size = if is_upright {
            fit(height, width)
        } else {
            fit(width, height)
        };
        for (index, text) in lines.into_iter().enumerate() {
            let shift = size * (tall / 2.0 - LINE_SPACING * (index as f64 + 0.5));
            let [right, up] = if is_upright {
                [-shift, 0.0]
            } else {
                [0.0, shift]
            };
            self.texts.push(Text {
                text,
                centre: [x + width / 2.0 + right, y + height / 2.0 + up],
                size,
                is_upright,
            });
        }
    }
}

/// Its key, the user's texts, its size, its place in a match, and its bands as it lies.
fn part_lines(
    job: &Job,
    marks: &Marks,
    placement: &Placement,
    precision: Precision,
) -> Vec<String> {
    let (index, part) = (placement.part, &job.parts[placement.part]);
    let mut lines = vec![key(index)];
    lines.extend(part.name.as_deref().map(one_line));
    lines.extend(identity(part));
    lines.push(precision.size(part.width, part.height));
    lines.extend(finished_size(part, precision).map(|size| format!("finished {size}")));
    lines.extend(marks.matched(index).map(Matched::describe));
    for (band, edges) in marks.edges_by_band(index, placement.rotated) {
        lines.push(format!(
            "{}: {}",
            edge_names(edges.into_iter()),
            marks.describe_band(band)
        ));
    }
    lines.extend(part.note.as_deref().map(one_line));
    lines.retain(|line| !line.is_empty());
    lines
}
