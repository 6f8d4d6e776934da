//! Every sheet at true scale, side by side, as the SVG and the DXF show it.

use super::font;
use super::measure::{float, size};
use super::options::LeastRemnant;
use super::overview::describe_stock;
use crate::model::{Decimal, Plan, Region, Units};
use crate::wording::one_line;

pub(super) const LAYERS: [&str; 5] = ["sheet", "parts", "remnants", "defects", "text"];
const LINE_SPACING: f64 = 1.3;

pub(super) struct Scene {
    pub units: Units,
    /// The outlines of each layer but the last.
    pub outlines: [Vec<Region>; 4],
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
    pub fn of(plan: &Plan, keep: LeastRemnant) -> Self {
        let job = &plan.job;
        let mut scene = Self {
            units: job.units,
            outlines: Default::default(),
            texts: Vec::new(),
            extent: [Decimal::ZERO; 2],
        };
        for (number, sheet) in (1..).zip(&plan.sheets) {
            let [width, height] = sheet.size(job);
            let margin = (width / Decimal::from(20)).round_sf(1).unwrap_or(width);
            let left = if number == 1 {
                Decimal::ZERO
            } else {
                scene.extent[0] + margin
            };
            let moved = |area: Region| Region {
                x: area.x + left,
                ..area
            };
            let largest = float(width.min(height)) / 30.0;
            scene.outlines[0].push(Region {
                x: left,
                y: Decimal::ZERO,
                width,
                height,
            });
            let title = format!("Sheet {number}: {}", describe_stock(job, sheet));
            scene.write(
                Region {
                    x: left,
                    y: height,
                    width,
                    height: margin,
                },
                &[title],
                largest,
            );
            for placement in &sheet.placements {
                let (part, area) = (&job.parts[placement.part], moved(placement.outline(job)));
                let name = part
                    .name
                    .as_deref()
                    .map(one_line)
                    .filter(|name| !name.is_empty());
                let name = name.unwrap_or_else(|| format!("#{}", placement.part + 1));
                scene.outlines[1].push(area);
                scene.write(
                    area,
                    &[name, size(part.width, part.height, job.units)],
                    largest,
                );
            }
            for &piece in keep.among(&sheet.remnants) {
                scene.outlines[2].push(moved(piece));
                scene.write(
                    moved(piece),
                    &["remnant".into(), size(piece.width, piece.height, job.units)],
                    largest,
                );
            }
            let defects = job.stock[sheet.stock]
                .defects
                .iter()
                .filter(|defect| defect.y < height);
            scene.outlines[3].extend(defects.copied().map(moved));
            scene.extent = [left + width, scene.extent[1].max(height + margin)];
        }
        scene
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
