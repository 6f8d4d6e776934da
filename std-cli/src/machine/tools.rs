//! The tool for the sheet that is to be cut, from the settings that were given and the last ones.

use std::collections::BTreeSet;

use offcut_core::link::{Detail, Excerpt};
use offcut_core::toolpath::{Setup, Tool};

use super::copies::{self, Tools};
use super::{Session, delivery};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::model::Plan;
use crate::output::{Depths, Findings, Material, rules_not_followed};
use crate::settings::ToolSettings;

/// The sheet and the tool that were asked for.
pub(crate) struct Choice {
    /// From 0.
    pub sheet: Option<u32>,
    pub tool: ToolSettings,
}

/// A sheet that is on the controller, and its tool.
pub(crate) struct Prepared {
    pub setup: Setup,
    /// If not, the controller alone knows whether the last tool had a width of its own.
    pub is_width_known: bool,
    pub warnings: Vec<Diagnostic>,
    /// `None` without a copy of the plan. The path has then not been looked at here.
    tools: Option<Tools>,
}

impl Choice {
    /// `next` is the sheet that the controller would cut.
    pub fn prepare(&self, session: &mut Session, next: u32, detail: &Detail) -> Result<Prepared> {
        let sheet = self.sheet.unwrap_or(next);
        match (detail.excerpt, copies::plan(session, detail.excerpt)) {
            (Some(held), Ok(plan)) if sheet < held.sheets => {
                self.prepare_from_copy(session, &plan, held, sheet, detail.setup)
            }
            (Some(held), Err(missing)) if sheet < held.sheets && !held.has(sheet) => Err(
                Error::other(format_args!("{missing}, and give --sheet {}", sheet + 1)),
            ),
            (_, Err(missing)) => self.prepare_without_copy(detail.setup, missing),
            // The controller says that there is no such sheet.
            (_, Ok(_)) => Ok(Prepared::unchecked(ToolSettings::default().setup()?, true)),
        }
    }

    fn prepare_without_copy(&self, last: Option<Setup>, missing: Error) -> Result<Prepared> {
        if self.tool.needs_materials() {
            return Err(missing.within("the sheet's material and thickness are not known"));
        }
        let is_width_known = self.tool.named_kind().is_some() || self.tool.tool_width.is_some();
        let mut prepared = Prepared::unchecked(self.tool.setup_after(last)?, is_width_known);
        if matches!(prepared.setup.tool, Tool::Depth { .. }) {
            let text = "with no copy of the plan here, the depth is not held against the sheet's thickness";
            prepared
                .warnings
                .push(Diagnostic::new(Code::Toolpath, text));
        }
        Ok(prepared)
    }

    fn prepare_from_copy(
        &self,
        session: &mut Session,
        plan: &Plan,
        held: Excerpt,
        sheet: u32,
        last: Option<Setup>,
    ) -> Result<Prepared> {
        let index = sheet as usize;
        let materials: Vec<_> = (plan.sheets.iter())
            .map(|sheet| Material::of(&plan.job, sheet))
            .collect();
        let depths = Depths {
            tool: &self.tool,
            units: plan.job.units,
        };
        let last = last.filter(|_| self.tool.named_kind().is_none());
        let earlier = last.and_then(|last| copies::tools(session, held, last));
        let is_width_known = last.is_none() || earlier.is_some() || self.tool.tool_width.is_some();
        let (sheets, mut warnings) = match (last, earlier) {
            (None, _) => self.new_tools(&depths, &materials, index)?,
            (_, Some(earlier)) => (changed_tools(&depths, &materials, earlier)?, Vec::new()),
            // Another program chose that tool, so its depth is good only if one serves all sheets.
            (Some(last), None) => {
                let is_beam = matches!(last.tool, Tool::Beam { .. });
                let is_same = |other: &Material| other.thickness == materials[0].thickness;
                let setup = depths.setup_after(last, materials[index])?;
                let serves = is_beam || materials.iter().all(is_same);
                let setup = Some(setup).filter(|_| serves);
                (vec![setup; materials.len()], Vec::new())
            }
        };
        let setup = sheets[index].ok_or_else(|| other_thickness(sheet))?;
        if last.is_some() {
            warnings.extend(depths.check_setup(&setup, materials[index])?);
        }
        let (toolpaths, mut findings) = (delivery::toolpaths(plan)?, Findings::default());
        let keep_out = toolpaths.keep_out(index, &setup);
        toolpaths.visit_avoiding(
            &keep_out,
            index,
            setup,
            |program| Ok(findings.add(&program)),
        )?;
        warnings.extend(rules_not_followed(&plan.job));
        warnings.extend(findings.warnings(&setup, !plan.job.kerf.is_zero()));

        let has_lead_ins = setup.lead_in_micrometres > 0;
        delivery::load_sheet(session, &toolpaths, held, sheet, (&keep_out, has_lead_ins))?;
        let tools = Tools {
            checksum: held.checksum,
            last: setup,
            width_micrometres: setup.tool_width_micrometres,
            sheets,
        };
        Ok(Prepared {
            setup,
            is_width_known,
            warnings,
            tools: Some(tools),
        })
    }

    /// One depth that is given with a sheet's number is for the sheets of that thickness alone.
    fn new_tools(
        &self,
        depths: &Depths,
        materials: &[Material],
        index: usize,
    ) -> Result<(Vec<Option<Setup>>, Vec<Diagnostic>)> {
        let is_for_one = self.sheet.is_some() && self.tool.depth.is_some();
        let serves = |material: &Material| {
            !is_for_one
                || !self.tool.depths.is_empty()
                || material.thickness == materials[index].thickness
        };
        let warnings = depths.check(&BTreeSet::from_iter(
            materials.iter().copied().filter(serves),
        ))?;
        let setup = |material: &Material| serves(material).then(|| depths.setup(*material));
        let sheets = materials.iter().map(|material| setup(material).transpose());
        Ok((sheets.collect::<Result<_>>()?, warnings))
    }
}

fn changed_tools(
    depths: &Depths,
    materials: &[Material],
    earlier: Tools,
) -> Result<Vec<Option<Setup>>> {
    let change = |mut setup: Setup, material| {
        setup.tool_width_micrometres = earlier.width_micrometres;
        depths.setup_after(setup, material)
    };
    (earlier.sheets.iter().zip(materials))
        .map(|(setup, &material)| setup.map(|setup| change(setup, material)).transpose())
        .collect()
}

fn other_thickness(sheet: u32) -> Error {
    let fault = format!(
        "the last depth may be for another thickness than that of sheet {}",
        sheet + 1
    );
    Error::new(Code::Toolpath, fault)
        .suggest("overcut", "give the tool again, with --overcut LENGTH")
}

impl Prepared {
    fn unchecked(setup: Setup, is_width_known: bool) -> Self {
        Self {
            setup,
            is_width_known,
            warnings: Vec::new(),
            tools: None,
        }
    }

    pub fn is_path_checked(&self) -> bool {
        self.tools.is_some()
    }

    /// For the next command, once the controller has taken this tool.
    pub fn remember(&self, session: &Session) -> Result<()> {
        (self.tools.iter()).try_for_each(|tools| copies::keep_tools(session, tools))
    }
}
