//! A plan as the page shows it.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::error::Result;
use crate::input::MaterialKey;
use crate::model::{Named, Part, Plan, Sheet, Unplaced};
use crate::output::{self, Rendering, key, layouts_of_checked};
use crate::wording::excerpt;

#[derive(Serialize)]
pub(super) struct Overview {
    /// In JSON, to tell whether the page's job is still this one.
    job: String,
    status: &'static str,
    facts: Vec<(&'static str, String)>,
    purchases: Vec<String>,
    bands: Vec<String>,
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

pub(super) fn overview(plan: &Plan, options: Rendering) -> Result<Overview> {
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
    };
    let purchases = figures.purchases.iter();
    let bands = figures.bands.iter().filter(|band| band.edges > 0);
    let material = |sheet: &Sheet| Material {
        name: MaterialKey::describe(sheet.material(job), sheet.thickness(job), job.units),
        has_thickness: sheet.thickness(job).is_some(),
    };
    let layouts = layouts_of_checked(plan, &options)?;
    Ok(Overview {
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

pub(super) fn draw(
    plan: &Plan,
    options: Rendering,
    index: usize,
    [width, height]: [u16; 2],
) -> Result<Drawing> {
    let (layouts, units) = (layouts_of_checked(plan, &options)?, plan.job.units);
    // A better plan, with fewer layouts, may have come since the page asked.
    let Some(layout) = layouts.get(index) else {
        return Ok(Drawing::default());
    };
    let step = |step: &output::Step| Step {
        size: (step.setting)
            .map(|size| format!("{} {}", options.precision.length(size), units.symbol())),
        sentence: step.to_string(),
    };
    Ok(Drawing {
        svg: layout.svg(width, height),
        subheading: layout.subheading(),
        other_names: layout.other_names(),
        steps: layout.steps().iter().map(step).collect(),
    })
}
