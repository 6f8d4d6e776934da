//! A plan as the page shows it.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::error::{Error, Result};
use crate::input::MaterialKey;
use crate::model::{Decimal, Named, Objective, Part, Plan, Sheet, Unplaced};
use crate::output::{self, Rendering, key, label_sheets, layouts_of_checked};
use crate::wording::{counted, excerpt};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Overview {
    id: String,
    /// Of two plans of one job, the better has the lesser number where these first differ.
    rank: [f64; 3],
    /// In JSON, to tell whether the page's job is still this one.
    job: String,
    status: &'static str,
    facts: Vec<(&'static str, String)>,
    purchases: Vec<String>,
    bands: Vec<String>,
    cutting: Vec<String>,
    groups: Vec<String>,
    /// The copies of each part that earlier plans have cut, if there were any such plans.
    cut_before: Option<BTreeMap<usize, u32>>,
    label_sheets: Vec<&'static str>,
    missing: Vec<Missing>,
    parts: Vec<Caption>,
    layouts: Vec<Layout>,
    remnants: usize,
    warnings: Vec<String>,
    /// Those of its sheets, for the tool's depths.
    materials: Vec<Material>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Material {
    name: Option<String>,
    #[serde(rename = "hasThickness")]
    has_thickness: bool,
}

#[derive(Serialize)]
struct Missing {
    part: usize,
    what: String,
    reason: String,
    /// A knapsack is complete without some copies.
    #[serde(rename = "isRequired")]
    is_required: bool,
}

#[derive(Serialize)]
struct Caption {
    key: String,
    title: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Layout {
    heading: String,
    parts: BTreeSet<usize>,
    has_cuts: bool,
    sheets: Vec<SheetToCut>,
}

#[derive(Serialize)]
struct SheetToCut {
    /// As its page and its labels have it.
    number: usize,
    /// `Sheet 3`, `Roll 3` or `Bar 3`.
    title: String,
    /// Of each part.
    copies: BTreeMap<usize, u32>,
}

/// What takes time is left until a layout is in view.
#[derive(Default, Serialize)]
pub(super) struct Drawing {
    svg: String,
    subheading: String,
    #[serde(rename = "otherNames")]
    other_names: Vec<String>,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    /// For the fence.
    size: Option<String>,
    sentence: String,
}

pub(super) fn overview(plan: &Plan, options: &Rendering) -> Result<Overview> {
    let (job, figures) = (&plan.job, output::Overview::of(plan, options.precision));
    let name = |index: usize| {
        let name = job.parts[index].name.as_deref();
        name.map_or_else(|| format!("part {}", key(index)), excerpt)
    };
    let missing = |entry: &Unplaced| Missing {
        part: entry.part,
        what: format!("{} of {}", entry.quantity, name(entry.part)),
        reason: entry.reason.clone(),
        is_required: plan.lacks(entry),
    };
    let caption = |(index, part): (usize, &Part)| Caption {
        key: key(index),
        title: format!(
            "{}, {}",
            name(index),
            options.precision.size(part.width, part.height)
        ),
    };
    let layout = |layout: &output::Layout| Layout {
        heading: layout.heading(),
        parts: (layout
            .namings
            .iter()
            .flat_map(|naming| naming.copies.keys()))
        .map(|copy| copy.part)
        .collect(),
        has_cuts: !layout.sheet().cuts.is_empty(),
        sheets: (layout.sheets.iter().map(|&index| sheet_to_cut(plan, index))).collect(),
    };
    let purchases = figures.purchases.iter();
    let bands = figures.bands.iter().filter(|band| band.edges > 0);
    let material = |sheet: &Sheet| Material {
        name: MaterialKey::describe(sheet.material(job), sheet.thickness(job), job.units),
        has_thickness: sheet.thickness(job).is_some(),
    };
    let layouts = layouts_of_checked(plan, options)?;
    let groups = figures.groups.iter().map(|group| {
        let cost = group.cost.as_ref().map(|cost| format!(", {cost}"));
        let parts = counted(group.parts, "part", "parts");
        format!("{}: {parts}{}", group.name, cost.unwrap_or_default())
    });
    Ok(Overview {
        id: plan.id(),
        rank: rank(plan),
        cutting: (figures.cutting.iter())
            .map(|[amount, price, cost]| format!("{amount}, at {price}: {cost}"))
            .collect(),
        groups: groups.collect(),
        cut_before: (!job.done.sheets.is_empty()).then(|| job.done.copies.clone()),
        label_sheets: label_sheets().into(),
        warnings: plan.warnings.clone(),
        materials: BTreeSet::from_iter(plan.sheets.iter().map(material))
            .into_iter()
            .collect(),
        job: job.to_json(),
        status: plan.status.name(),
        purchases: purchases
            .map(|stock| format!("{} of {}", stock.count, stock.describe()))
            .collect(),
        bands: bands.map(|band| band.describe()).collect(),
        facts: figures.facts,
        missing: plan.unplaced.iter().map(missing).collect(),
        parts: job.parts.iter().enumerate().map(caption).collect(),
        layouts: layouts.iter().map(layout).collect(),
        remnants: layouts
            .iter()
            .map(|layout| layout.remnants.len() * layout.sheets.len())
            .sum(),
    })
}

/// The copies that it lacks, its value, and then its search: at one value, a longer search has had
/// more time for the sawing.
fn rank(plan: &Plan) -> [f64; 3] {
    let lacking = plan.unplaced.iter().filter(|entry| plan.lacks(entry));
    let value = f64::try_from(plan.value).unwrap_or_default();
    let is_most_sought = plan.job.objective == Objective::Knapsack;
    [
        lacking.map(|entry| f64::from(entry.quantity)).sum(),
        if is_most_sought { -value } else { value },
        -(plan.search.evaluations as f64),
    ]
}

fn sheet_to_cut(plan: &Plan, index: usize) -> SheetToCut {
    let (job, sheet, mut copies) = (&plan.job, &plan.sheets[index], BTreeMap::new());
    for placement in &sheet.placements {
        *copies.entry(placement.part).or_default() += 1;
    }
    let noun = match job.objective {
        _ if sheet.is_bar(job) => "Bar",
        Objective::Strip => "Roll",
        _ => "Sheet",
    };
    let number = job.sheet_number(index);
    SheetToCut {
        number,
        title: format!("{noun} {number}"),
        copies,
    }
}

pub(super) fn draw_layout(
    plan: &Plan,
    options: &Rendering,
    index: usize,
    [width, height]: [u16; 2],
) -> Result<Drawing> {
    let layouts = layouts_of_checked(plan, options)?;
    let layout = (layouts.get(index)).ok_or_else(|| Error::other("the plan has no such layout"))?;
    Ok(Drawing {
        svg: layout.svg(width, height),
        subheading: layout.subheading(),
        other_names: layout.other_names(),
        steps: Vec::new(),
    })
}

/// With its own parts' names, which another sheet of its layout may not share. It is never turned,
/// since the steps name its edges as it lies.
pub(super) fn draw_sheet(
    plan: &Plan,
    options: &Rendering,
    number: usize,
    frame: [u16; 2],
) -> Result<Drawing> {
    let sheet = (number.checked_sub(plan.job.sheet_number(0)))
        .and_then(|index| plan.sheets.get(index))
        .ok_or_else(|| Error::other("the plan has no such sheet"))?;
    let alone = Plan {
        sheets: vec![sheet.clone()],
        ..plan.clone()
    };
    let (layout, units) = (&layouts_of_checked(&alone, options)?[0], plan.job.units);
    let step = |step: &output::Step| Step {
        size: (step.setting)
            .map(|size| format!("{} {}", options.precision.length(size), units.symbol())),
        sentence: step.to_string(),
    };
    let [width, height] = frame_that_turns_nothing(sheet.size(&plan.job), frame);
    Ok(Drawing {
        svg: layout.svg(width, height),
        steps: layout.steps().iter().map(step).collect(),
        ..Drawing::default()
    })
}

/// A drawing is turned only if its frame is long in the way in which its sheet is short.
fn frame_that_turns_nothing(sheet: [Decimal; 2], [width, height]: [u16; 2]) -> [u16; 2] {
    match sheet[0] >= sheet[1] {
        true => [width, height.min(width)],
        false => [width.min(height), height],
    }
}
