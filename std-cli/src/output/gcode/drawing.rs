//! Each program's path as SVG, in millimetres, one sheet below another.

use offcut_core::toolpath::{Action, Program};

use super::estimate::{Estimate, millimetres, moves};
use super::{Toolpaths, setups};
use crate::error::Result;
use crate::model::{Decimal, Plan};
use crate::output::Rendering;
use crate::output::measure::float;
use crate::wording::put;

const LEGEND: &str =
    "Solid: cut through. Dashed: rapid. Dot: the tool enters. Number: the cut for --from.";

pub(in crate::output) fn drawing(plan: &Plan, options: &Rendering) -> Result<String> {
    let true_size = |length: Decimal| float(length * plan.job.units.millimetres());
    let sizes: Vec<_> = (plan.sheets.iter())
        .map(|sheet| sheet.size(&plan.job).map(true_size))
        .collect();
    let widest = sizes.iter().map(|size| size[0]).fold(1.0, f64::max);
    // The height of a line of text, and the measure of all margins and pens.
    let line = widest / 60.0;
    let (mut body, mut top) = (String::new(), 2.0 * line);
    put!(body, "<text y=\"{line:.3}\">{LEGEND}</text>\n");
    let toolpaths = Toolpaths::of(plan, options.least_remnant)?;
    let mut draw = |index: usize, program: Program| {
        let ([width, height], estimate) = (sizes[index], Estimate::of(program.clone()));
        put!(
            body,
            "<text y=\"{:.3}\">Sheet {}: {estimate}</text>\n",
            top + line,
            plan.job.sheet_number(index)
        );
        top += height + 2.0 * line;
        put!(body, "<g transform=\"translate(0 {top:.3})\">\n");
        let mut rectangle = |[x, y, width, height]: [f64; 4], fill| {
            put!(
                body,
                "<rect x=\"{x}\" y=\"{}\" width=\"{width}\" height=\"{height}\" fill=\"{fill}\"/>\n",
                -y - height
            );
        };
        rectangle([0.0, 0.0, width, height], "#e4e4e4");
        for placement in &plan.sheets[index].placements {
            let part = placement.outline(&plan.job);
            rectangle(
                [part.x, part.y, part.width, part.height].map(true_size),
                "#f3e6cc",
            );
        }
        for defect in &plan.job.stock[plan.sheets[index].stock].defects {
            rectangle(
                [defect.x, defect.y, defect.width, defect.height].map(true_size),
                "#707070",
            );
        }
        body += &path(program, line);
        body += "</g>\n";
        top += line;
        Ok(())
    };
    for (index, setup) in setups(plan, &options.tool)?.0.into_iter().enumerate() {
        toolpaths.visit(index, setup, |program| draw(index, program))?;
    }
    let width = widest + 2.0 * line;
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.3}mm\" height=\"{top:.3}mm\" viewBox=\"{:.3} 0 {width:.3} {top:.3}\" \
         font-family=\"DejaVu Sans, Arial, sans-serif\" font-size=\"{line:.3}\">\n{body}</svg>\n",
        -line
    ))
}

fn path(program: Program, line: f64) -> String {
    let bottom = program.extent().unwrap_or_default()[0][2];
    let (mut cuts, mut rapids, mut entries) = (String::new(), String::new(), String::new());
    // The rectangle round each cut's last round of strokes, whose middle takes its number.
    let mut areas = vec![None::<[[f64; 2]; 2]>; program.cuts() as usize];
    let mut has_entered = false;
    for (from, block) in moves(program) {
        let ends = [from, block.position].map(|[x, y, _]| [millimetres(x), millimetres(-y)]);
        let [[x, y], [to_x, to_y]] = ends;
        let is_feed = matches!(block.action, Action::Feed(_));
        if is_feed && !has_entered {
            put!(entries, "M{x} {y}h0");
        }
        has_entered = is_feed || has_entered && block.action != Action::Rapid;
        if block.action == Action::Rapid && ends[0] != ends[1] {
            put!(rapids, "M{x} {y}L{to_x} {to_y}");
        } else if is_feed && [from[2], block.position[2]] == [bottom; 2] {
            put!(cuts, "M{x} {y}L{to_x} {to_y}");
            let [low, high] = areas[block.cut as usize].get_or_insert([ends[0]; 2]);
            for (end, axis) in ends.into_iter().flat_map(|end| [(end, 0), (end, 1)]) {
                (low[axis], high[axis]) = (low[axis].min(end[axis]), high[axis].max(end[axis]));
            }
        }
    }
    let mut out = String::new();
    let dashes = format!("stroke-dasharray=\"{:.3}\"", line / 3.0);
    for (name, moves, colour, pen, style) in [
        ("cuts", cuts, "#000", 0.06, ""),
        ("rapids", rapids, "#d02020", 0.1, dashes.as_str()),
        (
            "entries",
            entries,
            "#0050b0",
            0.4,
            "stroke-linecap=\"round\"",
        ),
    ] {
        put!(
            out,
            "<path class=\"{name}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{:.3}\" {style} d=\"{moves}\"/>\n",
            pen * line
        );
    }
    for (number, area) in (1..).zip(areas) {
        let Some([low, high]) = area else { continue };
        let [x, y] = [0, 1].map(|axis| low[axis].midpoint(high[axis]));
        put!(
            out,
            "<text x=\"{x:.3}\" y=\"{:.3}\" text-anchor=\"middle\">{number}</text>\n",
            y + line / 3.0
        );
    }
    out
}
