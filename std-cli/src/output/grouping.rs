//! Finds the sheets that are cut alike, though their parts may have other names.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::model::{Job, Part, Placement, Plan, Sheet};

/// The indexes of each layout's sheets.
pub(super) fn alike(plan: &Plan) -> Vec<Vec<usize>> {
    let has_cut_rules = plan.job.has_cut_rules();
    let (twins, mut groups, mut known) =
        (first_twins(&plan.job), Vec::<Vec<_>>::new(), HashMap::new());
    for (index, sheet) in plan.sheets.iter().enumerate() {
        // Rules for the cuts hold only with each sheet's own cuts, and with the sheets in order.
        if has_cut_rules && !sheet.is_bar(&plan.job) {
            match groups
                .last_mut()
                .filter(|_| plan.sheets[index - 1] == *sheet)
            {
                Some(run) => run.push(index),
                None => groups.push(vec![index]),
            }
            continue;
        }
        let mut placements = by_place(sheet);
        placements
            .iter_mut()
            .for_each(|placement| placement.part = twins[placement.part]);
        let remnants: Vec<_> = (sheet.remnants.iter())
            .map(|area| [area.x, area.y, area.width, area.height])
            .collect();
        let group = *known
            .entry((sheet.stock, placements, remnants))
            .or_insert_with(|| {
                groups.push(Vec::new());
                groups.len() - 1
            });
        groups[group].push(index);
    }
    groups
}

fn by_place(sheet: &Sheet) -> Vec<Placement> {
    let mut placements = sheet.placements.clone();
    placements.sort_unstable_by_key(|placement| (placement.x, placement.y));
    placements
}

/// For each part, the first that is cut and finished just as it is. A matched part has no other.
fn first_twins<'a>(job: &'a Job) -> Vec<usize> {
    let matched: HashSet<_> = job.matches.iter().flat_map(|set| &set.parts).collect();
    let mut firsts = HashMap::new();
    let twin = |(index, part): (usize, &'a Part)| {
        let Part {
            width,
            height,
            material,
            thickness,
            banding,
            oversize,
            ..
        } = part;
        let key = (
            width,
            height,
            material,
            thickness,
            banding,
            oversize,
            job.may_turn(part),
        );
        if matched.contains(&index) {
            index
        } else {
            *firsts.entry(key).or_insert(index)
        }
    };
    job.parts.iter().enumerate().map(twin).collect()
}

/// The parts on some sheets of a layout.
#[derive(Clone)]
pub(crate) struct Naming {
    /// The indexes into the plan's sheets.
    pub sheets: Vec<usize>,
    /// On each sheet, how many copies of a part lie where the drawing shows which.
    pub copies: BTreeMap<PartInPlace, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PartInPlace {
    pub part: usize,
    pub drawn_as: usize,
}

/// One for each different set of parts on these sheets, which are alike. The first is drawn.
pub(super) fn namings(plan: &Plan, sheets: &[usize]) -> Vec<Naming> {
    let drawn = by_place(&plan.sheets[sheets[0]]);
    let (mut namings, mut known) = (Vec::<Naming>::new(), HashMap::new());
    for &sheet in sheets {
        let mut copies = BTreeMap::new();
        for (own, drawn) in by_place(&plan.sheets[sheet]).iter().zip(&drawn) {
            *copies
                .entry(PartInPlace {
                    part: own.part,
                    drawn_as: drawn.part,
                })
                .or_default() += 1;
        }
        let index = *known.entry(copies).or_insert_with_key(|copies| {
            namings.push(Naming {
                sheets: Vec::new(),
                copies: copies.clone(),
            });
            namings.len() - 1
        });
        namings[index].sheets.push(sheet);
    }
    namings
}
