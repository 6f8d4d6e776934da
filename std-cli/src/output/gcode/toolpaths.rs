//! The path on each sheet of a plan.

use offcut_core::toolpath::{Program, Scale, Setup, ToolpathError};
use offcut_core::{Defect, Job, Placement};

use super::super::layout::remnants_to_keep;
use super::super::options::LeastRemnant;
use super::cut_rules::check_job;
use crate::error::{Annotate, Code, Error, Result};
use crate::grid::Grid;
use crate::model::{Decimal, Plan};

/// The true length of the grid's unit.
pub(crate) fn scale_of(grid: &Grid) -> Result<Scale> {
    let picometres = grid.length.size()
        * grid.source.units.millimetres()
        * Decimal::from(Scale::MILLIMETRE.picometres);
    let whole = u64::try_from(picometres)
        .ok()
        .filter(|_| picometres.is_integer());
    (whole.map(|picometres| Scale { picometres })).ok_or_else(|| {
        Error::new(
            Code::PastLimit,
            "the job's sizes are too fine or too large for a machine",
        )
    })
}

/// A checked plan, ready to give its programs.
pub(crate) struct Toolpaths<'a> {
    plan: &'a Plan,
    pub grid: Grid<'a>,
    /// Of each sheet.
    pub placements: Vec<Vec<Placement>>,
    keep: LeastRemnant,
}

impl<'a> Toolpaths<'a> {
    pub fn of(plan: &'a Plan, keep: LeastRemnant) -> Result<Self> {
        check_job(&plan.job)?;
        let grid = plan.grid()?;
        let placements = plan.placements_on(&grid)?;
        let placements = placements
            .chunk_by(|first, second| first.sheet == second.sheet)
            .map(Vec::from)
            .collect();
        Ok(Self {
            plan,
            grid,
            placements,
            keep,
        })
    }

    /// What the tool must stay out of on a sheet, as defects of its stock. A path cannot reach a
    /// remnant, but a lead-in can.
    pub fn keep_out(&self, index: usize, setup: &Setup) -> Vec<Defect> {
        let sheet = &self.plan.sheets[index];
        let mut areas = self.plan.job.stock[sheet.stock].defects.clone();
        if setup.lead_in_micrometres > 0 {
            let (_, remnants) =
                remnants_to_keep(&self.grid, sheet, &self.placements[index], self.keep);
            areas.extend(remnants);
        }
        self.grid.as_defects(sheet.stock, &areas).collect()
    }

    /// Visits one sheet's program.
    pub fn visit<T>(
        &self,
        index: usize,
        setup: Setup,
        visit: impl FnOnce(Program) -> Result<T>,
    ) -> Result<T> {
        self.visit_avoiding(&self.keep_out(index, &setup), index, setup, visit)
    }

    /// As [`Self::visit`], with only these areas to stay out of.
    pub fn visit_avoiding<T>(
        &self,
        areas: &[Defect],
        index: usize,
        setup: Setup,
        visit: impl FnOnce(Program) -> Result<T>,
    ) -> Result<T> {
        let (mut job, sheet) = (self.grid.job(), &self.placements[index]);
        job.defects = areas;
        let mut memory = vec![0; setup.memory_needed(sheet.len())];
        let visited =
            match Program::borrowing(&job, sheet, setup, scale_of(&self.grid)?, &mut memory) {
                Ok(program) => visit(program),
                Err(ToolpathError::Scale) => Err(self.past_reach(&job, sheet)),
                Err(error) => Err(refusal(error)),
            };
        visited.map_err(|error| {
            error.within(format_args!("sheet {}", self.plan.job.sheet_number(index)))
        })
    }

    fn past_reach(&self, job: &Job, sheet: &[Placement]) -> Error {
        let outlines = sheet.iter().map(|placement| placement.outline(job));
        let reach = outlines
            .map(|part| part.right.max(part.top) + job.kerf)
            .max();
        let millimetres =
            self.grid.length.times(reach.unwrap_or(0)) * self.grid.source.units.millimetres();
        let [reach, limit] = [millimetres, Scale::REACH_MILLIMETRES.into()]
            .map(|length| (length / Decimal::ONE_THOUSAND).normalize());
        Error::past_limit(
            format_args!("its cuts reach {reach} m from the origin,"),
            format_args!("{limit} m"),
        )
    }
}

pub(super) fn refusal(error: ToolpathError) -> Error {
    let fault = Error::new(Code::Toolpath, error);
    match error {
        ToolpathError::Width { .. } => {
            fault.suggest("kerf", "plan with a --kerf of at least the tool's width")
        }
        ToolpathError::Defect { .. } => fault.suggest(
            "defect-margin",
            "plan again with the tool's width as --defect-margin",
        ),
        _ => fault,
    }
}
