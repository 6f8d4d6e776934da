//! A program for each sheet.

#[cfg(feature = "cli")]
mod before_search;
mod cut_rules;
mod depth;
mod drawing;
mod estimate;
mod findings;
mod titles;
mod toolpaths;

use std::collections::BTreeSet;

use offcut_core::toolpath::Setup;

use super::{RenderOptions, Rendering};
use crate::error::{Diagnostic, Result};
use crate::model::{Job, Plan, Sheet};
use crate::settings::ToolSettings;

#[cfg(feature = "cli")]
pub(crate) use before_search::{check_tool, make_room_for_tool};
pub(crate) use cut_rules::rules_not_followed;
pub(crate) use depth::{Depths, Material};
pub(super) use drawing::drawing;
pub(crate) use findings::Findings;
use titles::Titles;
pub(crate) use toolpaths::Toolpaths;
#[cfg(feature = "cli")]
pub(crate) use toolpaths::scale_of;

/// The G-code of a plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Programs {
    /// One for each sheet.
    pub files: Vec<ProgramFile>,
    /// What the operator should know before the tool is on.
    pub warnings: Vec<Diagnostic>,
}

/// The G-code of one sheet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProgramFile {
    /// For the end of its file's name: the sheet's number, and its material and tool if it has a
    /// material, as in `2-Birch-18-mm-router-6mm`.
    pub name: String,
    /// Its lines.
    pub text: String,
    /// Its length of cuts and its time, in words.
    pub estimate: String,
}

impl Plan {
    /// As [`Self::render`] with [`Format::GCode`](crate::Format::GCode), but with each program's
    /// name and the warnings.
    ///
    /// # Errors
    ///
    /// If the plan fails its [check](Plan::check), or the tool would cut what it must not.
    pub fn programs(&self, options: &RenderOptions) -> Result<Programs> {
        self.check()?;
        programs(self, &options.rendering(self.job.units)?)
    }
}

impl<'a> Material<'a> {
    pub fn of(job: &'a Job, sheet: &Sheet) -> Self {
        Self {
            name: sheet.material(job),
            thickness: sheet.thickness(job),
        }
    }
}

/// The tool for each sheet, and the doubts about its depth.
fn setups(plan: &Plan, tool: &ToolSettings) -> Result<(Vec<Setup>, Vec<Diagnostic>)> {
    let depths = Depths {
        tool,
        units: plan.job.units,
    };
    let materials = plan
        .sheets
        .iter()
        .map(|sheet| Material::of(&plan.job, sheet));
    let warnings = depths.check(&BTreeSet::from_iter(materials.clone()))?;
    let setups = materials.map(|material| depths.setup(material));
    Ok((setups.collect::<Result<_>>()?, warnings))
}

pub(crate) fn programs(plan: &Plan, options: &Rendering) -> Result<Programs> {
    // No one should fill in a tool for a job that is then refused.
    cut_rules::check_job(&plan.job)?;
    let (setups, mut warnings) = setups(plan, &options.tool)?;
    let toolpaths = Toolpaths::of(plan, options.least_remnant)?;
    warnings.extend(rules_not_followed(&plan.job));
    let (mut files, mut findings) = (Vec::new(), Findings::default());
    for (sheet, &setup) in setups.iter().enumerate() {
        files.push(toolpaths.visit(sheet, setup, |program| {
            let (titles, estimate) = (Titles { plan, sheet, setup }, findings.add(&program));
            let mut text = titles.header();
            program.for_each(|line| text.extend([&*line, "\n"]));
            Ok(ProgramFile {
                name: titles.name(),
                text,
                estimate: estimate.to_string(),
            })
        })?);
    }
    if let Some(setup) = setups.first() {
        warnings.extend(findings.warnings(setup, !plan.job.kerf.is_zero()));
    }
    Ok(Programs { files, warnings })
}
