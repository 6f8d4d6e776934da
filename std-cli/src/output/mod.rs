//! Files out: a verified plan as a drawing, a table or a program.

mod cam;
mod csv;
mod dxf;
mod font;
mod format;
mod gcode;
mod grouping;
mod headings;
mod html;
mod ids;
mod label_grid;
mod layout;
mod marks;
mod markup;
mod measure;
mod options;
mod overview;
mod pdf;
mod rack_rows;
mod report;
mod steps;
mod svg;

mod totals;

pub use font::Font;
pub use format::Format;

pub(crate) use gcode::programs;
#[cfg(feature = "cli")]
pub(crate) use gcode::{
    Depths, Findings, Material, Toolpaths, check_tool, make_room_for_tool, rules_not_followed,
    scale_of,
};
pub use gcode::{ProgramFile, Programs};
#[cfg(feature = "cli")]
pub(crate) use ids::plan_of;
pub(crate) use ids::{sheet_id, sheet_of};
pub(crate) use label_grid::label_sheets;
pub use layout::Layout;
pub(crate) use layout::{layouts_of_checked, sheet_by_sheet};
pub(crate) use measure::key;
pub(crate) use options::Rendering;
pub use options::{Paper, RenderOptions};
pub(crate) use overview::{Overview, name_sheets};
pub(crate) use rack_rows::{RackCell, empty_rack, rack_cells};
pub use steps::Step;

use crate::error::Result;
use crate::model::Plan;

impl Plan {
    /// The bytes of each file that shows the plan: one for each sheet in [`Format::GCode`], one
    /// for each layout in [`Format::LayoutDxf`], and otherwise one. The same plan always gives the
    /// same bytes, except that a PDF may draw names with [installed fonts](Plan::undrawable_names).
    ///
    /// # Errors
    ///
    /// If the plan fails its [check](Plan::check), or an option makes no sense.
    pub fn render(&self, format: Format, options: &RenderOptions) -> Result<Vec<Vec<u8>>> {
        self.check()?;
        render_checked(self, format, &options.rendering(self.job.units)?)
    }
}

pub(crate) fn render_checked(
    plan: &Plan,
    format: Format,
    options: &Rendering,
) -> Result<Vec<Vec<u8>>> {
    let layouts = || layouts_of_checked(plan, options);
    Ok(vec![match format {
        Format::GCode => {
            let files = gcode::programs(plan, options)?.files;
            return Ok(files
                .into_iter()
                .map(|file| file.text.into_bytes())
                .collect());
        }
        Format::Toolpath => gcode::drawing(plan, options)?.into_bytes(),
        Format::Json => plan.to_json().into_bytes(),
        Format::Pdf => pdf::document(plan, &layouts()?, options)?,
        Format::Labels => pdf::label_file(plan, &layouts()?, options)?,
        Format::LayoutDxf => {
            let drawing = |layout| dxf::drawing(&cam::Scene::of_layout(layout));
            return Ok(layouts()?.iter().map(drawing).collect());
        }
        Format::Html => html::page(plan, &layouts()?, options).into_bytes(),
        Format::Svg => svg::drawing(&cam::Scene::of(plan, &layouts()?)).into_bytes(),
        Format::Dxf => dxf::drawing(&cam::Scene::of(plan, &layouts()?)),
        Format::Placements => csv::placements(plan, &layouts()?),
        Format::Remnants => rack_rows::remnants(&plan.job, &layouts()?),
    }])
}
