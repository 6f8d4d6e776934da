//! Drawings at true scale, for CAM programs.

use super::measure::{float, size};
use super::options::LeastRemnant;
use super::text::{Markup, one_line, put};
use crate::{Decimal, Plan, Region};

pub(super) fn svg(plan: &Plan, keep: LeastRemnant) -> String {
    let job = &plan.job;
    let (mut body, mut left, mut tallest) = (String::new(), Decimal::ZERO, Decimal::ZERO);
    for sheet in &plan.sheets {
        let stock = &job.stock[sheet.stock];
        let (width, height) = (stock.width, stock.height.unwrap_or(plan.value));
        let mut outline = |class: &str, area: Region, title: &str| {
            let Region {
                x,
                y,
                width,
                height,
            } = area;
            let (x, y, title) = (left + x, -y - height, Markup(title));
            put!(
                body,
                r#"<rect class="{class}" x="{x}" y="{y}" width="{width}" height="{height}"><title>{title}</title></rect>"#
            );
        };
        let (x, y) = (Decimal::ZERO, Decimal::ZERO);
        outline(
            "sheet",
            Region {
                x,
                y,
                width,
                height,
            },
            &size(width, height, job.units),
        );
        for placement in &sheet.placements {
            let name = job.parts[placement.part].name.as_deref();
            outline(
                "part",
                placement.outline(job),
                &one_line(name.unwrap_or_default()),
            );
        }
        keep.among(&sheet.remnants)
            .for_each(|&piece| outline("remnant", piece, "Remnant"));
        left += width * Decimal::new(11, 1);
        tallest = tallest.max(height);
    }
    let (scale, pen) = (job.units.millimetres(), float(tallest) / 500.0);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}mm" height="{}mm" viewBox="0 -{tallest} {left} {tallest}" fill="none" stroke="black" stroke-width="{pen}">{body}</svg>"#,
        left * scale,
        tallest * scale,
    )
}
