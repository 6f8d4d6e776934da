//! What a tool asks of a job, before it is planned.

use offcut_core::toolpath::{Coordinate, ToolpathError};

use super::cut_rules::check_job;
use super::toolpaths::refusal;
use super::{Depths, Material};
use crate::error::{Code, Diagnostic, Result};
use crate::model::{Decimal, Job, Objective, Precision, Units};
use crate::settings::ToolSettings;

/// Refuses before the search a tool that no plan for this job could take.
pub(crate) fn check_tool(job: &Job, tool: &ToolSettings) -> Result<()> {
    check_job(job)?;
    tool.check_complete()?;
    let kerf = job.units.micrometres(job.kerf);
    if tool.tool_width.is_some_and(|width| width.0 > kerf) {
        let kerf = Coordinate::micrometres(kerf);
        return Err(refusal(ToolpathError::Width { kerf }));
    }
    // Otherwise only the plan shows which materials and thicknesses its sheets have.
    let parts = job.parts.iter().filter(|part| part.quantity > 0);
    let stock_decides = job.stock.iter().any(|stock| stock.thickness.is_some())
        && parts.clone().any(|part| part.thickness.is_none());
    if job.objective != Objective::Knapsack && !stock_decides {
        let materials = parts.map(|part| Material {
            name: part.material.as_deref(),
            thickness: part.thickness,
        });
        Depths {
            tool,
            units: job.units,
        }
        .check(&materials.collect())?;
    }
    Ok(())
}

/// Keeps the parts a tool's width from each defect, unless the job has a margin. It gives a note
/// if it does so.
pub(crate) fn make_room_for_tool(job: &mut Job, tool: &ToolSettings) -> Option<Diagnostic> {
    let has_defects = job.stock.iter().any(|stock| !stock.defects.is_empty());
    if !has_defects || job.defect_margin.is_some() || job.kerf.is_zero() {
        return None;
    }
    // Up to a step that keeps the job's grid coarse.
    let step = match job.units {
        Units::Inches => Decimal::ONE / Decimal::from(64),
        metric => Decimal::new(5, 2) / metric.millimetres(),
    };
    let width = tool
        .tool_width
        .map(|width| Units::Millimetres.convert(Decimal::new(width.0.into(), 3), job.units));
    let margin = width.map_or(job.kerf, |width| {
        ((width / step).ceil() * step).min(job.kerf)
    });
    job.defect_margin = Some(margin.normalize());
    let text = format!(
        "parts lie {} from defects, so that the tool stays out of those",
        Precision::usual(job.units).with_unit(margin)
    );
    Some(Diagnostic::new(Code::Note, text))
}
