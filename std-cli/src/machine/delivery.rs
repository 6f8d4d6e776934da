//! Jobs and plans as a controller can take them.
//!
//! A plan that is past the controller's limits goes a sheet at a time.

use std::collections::HashMap;

use offcut_core::link::{Excerpt, Info};
use offcut_core::{Algorithm, Defect, Job, Part, Placement, Preference, Settings, Stock};

use super::{Session, copies};
use crate::error::{Annotate, Error, Result};
use crate::grid::Grid;
use crate::model::Plan;
use crate::output::{RenderOptions, Toolpaths, scale_of};
use crate::settings::ToolSettings;

/// Refuses each rule that the controller's search cannot honour.
pub(crate) fn job_to_solve<'g>(grid: &'g Grid) -> Result<Job<'g>> {
    let (job, source) = (grid.search_job(), grid.source);
    let rules = [
        (
            !job.trims.is_empty(),
            "trims that differ by edge or by stock (`trims`)",
        ),
        (job.first_cut.is_some(), "a first cut (`first_cut`)"),
        (!source.matches.is_empty(), "matched grain (`matches`)"),
        (
            source.has_priced_rolls(),
            "rolls of different widths or prices (`cost`)",
        ),
        (
            job.prefer != Preference::default(),
            "a preference (`prefer`)",
        ),
    ];
    let names: Vec<_> = (rules.iter().filter(|rule| rule.0))
        .map(|rule| rule.1.to_owned())
        .chain(source.cut_rules().map(|rule| format!("the rule `{rule}`")))
        .collect();
    if !names.is_empty() {
        return Err(Error::input(format_args!(
            "the controller cannot plan with {}; plan with `offcut solve`, and `send` the plan",
            names.join(", or ")
        )));
    }
    // The link would drop any other rule before the controller could refuse it.
    let mut settings = Settings::new(Algorithm::Auto);
    (settings.set("profile", "controller")).map_err(Error::other)?;
    settings.check_rules(&job).map_err(Error::input)?;
    Ok(job)
}

/// Sends a checked plan, or its first sheet. Nothing is sent unless every sheet fits the table.
///
/// It gives a warning if the plan went whole, and no copy of it could be kept.
pub(crate) fn send_plan(session: &mut Session, plan: &Plan) -> Result<Option<Error>> {
    let (info, has_excerpts) = (session.info()?, session.detail()?.1.is_some());
    let (toolpaths, text) = (toolpaths(plan)?, plan.to_json());
    let defects = true_defects(&toolpaths.grid);
    let job = job_to_cut(&toolpaths.grid, &defects);
    let sheets = plan.sheets.len() as u32;
    let mut excerpt = Excerpt {
        checksum: copies::checksum(&text),
        sheets,
        first_sheet: 0,
        sheets_sent: sheets,
        is_continuation: false,
    };
    let Err(limit) = check_limits(&job, &info) else {
        session.send_job(&job, scale_of(&toolpaths.grid)?)?;
        session.send_plan(
            &toolpaths.placements.concat(),
            has_excerpts.then_some(excerpt),
        )?;
        return Ok(copies::keep_plan(session, &text).err());
    };
    if !has_excerpts {
        return Err(Error::input(format_args!(
            "{limit}, and {}",
            Session::lacks("a way to take a sheet at a time")
        )));
    } else if sheets == 0 {
        return Err(Error::input("the plan has no sheet to cut"));
    }
    let beam = ToolSettings::default().setup()?;
    for (index, layout) in toolpaths.placements.iter().enumerate() {
        // The defects wait for `cut`, which knows the tool's width.
        toolpaths.visit_avoiding(&[], index, beam, |program| {
            check_limits(&Sheet::new(&job, layout, &info).job(&job), &info)?;
            program.check_table(info.table).map_err(Error::input)
        })?;
    }
    copies::keep_plan(session, &text)?;
    excerpt.sheets_sent = 1;
    send_sheet(session, &toolpaths, &info, excerpt, &defects).map(|()| None)
}

/// With the remnants that are listed by default.
pub(super) fn toolpaths(plan: &Plan) -> Result<Toolpaths<'_>> {
    let options = RenderOptions::default().rendering(plan.job.units)?;
    Toolpaths::of(plan, options.least_remnant)
}

/// Sends a sheet of the plan that the controller holds, with the areas that its tool must stay out
/// of. It does nothing if the controller has all that already.
pub(super) fn load_sheet(
    session: &mut Session,
    toolpaths: &Toolpaths,
    held: Excerpt,
    sheet: u32,
    (keep_out, has_lead_ins): (&[Defect], bool),
) -> Result<()> {
    let info = session.info()?;
    let most = info.rows[2] as usize;
    if has_lead_ins && keep_out.len() > most {
        let areas = format_args!(
            "sheet {}: {} defects and remnants are",
            sheet + 1,
            keep_out.len()
        );
        return Err(
            Error::past_limit(areas, format_args!("{most} on the controller"))
                .suggest("lead-in", "cut this sheet with --lead-in 0"),
        );
    }
    let row = usize::from(toolpaths.placements[sheet as usize][0].stock);
    let defects = toolpaths.grid.source.stock[row].defects.len();
    if held.has(sheet) && keep_out.len() == defects {
        return Ok(());
    }
    let excerpt = Excerpt {
        first_sheet: sheet,
        sheets_sent: 1,
        is_continuation: true,
        ..held
    };
    send_sheet(session, toolpaths, &info, excerpt, keep_out)
}

fn send_sheet(
    session: &mut Session,
    toolpaths: &Toolpaths,
    info: &Info,
    excerpt: Excerpt,
    keep_out: &[Defect],
) -> Result<()> {
    let job = job_to_cut(&toolpaths.grid, keep_out);
    let layout = &toolpaths.placements[excerpt.first_sheet as usize];
    let sheet = Sheet::new(&job, layout, info);
    session.send_job(&sheet.job(&job), scale_of(&toolpaths.grid)?)?;
    session.send_plan(&sheet.placements, Some(excerpt))
}

/// The job without the rules that only a saw or a search needs. The path does not depend on them,
/// and a plan that keeps them also keeps what is left.
fn job_to_cut<'g>(grid: &'g Grid, defects: &'g [Defect]) -> Job<'g> {
    let whole = grid.job();
    let trims = (0..whole.stock.len()).map(|row| whole.trims_of(row));
    let edges = trims.flat_map(|trims| [trims.left, trims.right, trims.bottom, trims.top]);
    let mut job = Job::new(whole.objective, whole.stock, whole.parts);
    (job.kerf, job.trim, job.defects) = (whole.kerf, edges.min().unwrap_or(0), defects);
    job
}

/// The grid's own defects include their margin, which the tool may enter.
fn true_defects(grid: &Grid) -> Vec<Defect> {
    let rows = grid.source.stock.iter().enumerate();
    rows.flat_map(|(stock, row)| grid.as_defects(stock, &row.defects))
        .collect()
}

fn check_limits(job: &Job, info: &Info) -> Result<()> {
    let [stock, parts, defects] = info.rows;
    let counts = [
        (job.copies(), info.copies[0], "copies"),
        (job.parts.len(), parts, "part types"),
        (job.stock.len(), stock, "rows of stock"),
        (job.defects.len(), defects, "defects"),
    ];
    match counts
        .into_iter()
        .find(|&(count, limit, _)| count > limit as usize)
    {
        Some((count, limit, what)) => Err(Error::input(format_args!(
            "{count} {what} are past the controller's limit of {limit}"
        ))),
        None => Ok(()),
    }
}

/// One sheet as a job and a plan of its own, with a part for each size as it lies.
struct Sheet {
    stock: [Stock; 1],
    parts: Vec<Part>,
    defects: Vec<Defect>,
    placements: Vec<Placement>,
}

impl Sheet {
    fn new(job: &Job, layout: &[Placement], info: &Info) -> Self {
        let (row, mut parts, mut rows) = (layout[0].stock, Vec::new(), HashMap::new());
        let place = |placement: &Placement| {
            let outline = placement.outline(job);
            let part = *rows
                .entry((outline.width(), outline.height()))
                .or_insert_with(|| {
                    parts.push(Part::new(outline.width(), outline.height(), 0));
                    parts.len() - 1
                });
            parts[part].quantity += 1;
            Placement::new(part as u32, placement.x, placement.y, false)
        };
        let placements = layout.iter().map(place).collect();
        let mut stock = job.stock[usize::from(row)];
        stock.material = None;
        // The path is checked here against all defects, so those past the limit may be left out.
        let defects = job
            .defects
            .iter()
            .filter(|defect| defect.stock == row)
            .take(info.rows[2] as usize);
        Self {
            stock: [stock],
            parts,
            defects: defects
                .map(|&defect| Defect { stock: 0, ..defect })
                .collect(),
            placements,
        }
    }

    fn job(&self, whole: &Job) -> Job<'_> {
        let mut job = Job::new(whole.objective, &self.stock, &self.parts);
        (job.kerf, job.trim, job.defects) = (whole.kerf, whole.trim, &self.defects);
        job
    }
}
