//! The copies that are still to cut, under the keys that their parts already have.

use std::collections::{BTreeMap, HashSet};

use super::pairing::{blank, pair};
use crate::error::{Annotate, Code, Diagnostic, Error, Result};
use crate::input::MaterialKey;
use crate::model::{Job, Part, Precision};
use crate::output::key;
use crate::wording::{counted, excerpt};

/// Takes one copy off the part that a key or an id names.
pub(super) fn spoil(text: &str, old: &Job, cut: &mut [u32]) -> Result<Diagnostic> {
    let located = |fault: Error| fault.about(text).in_setting("recut");
    let name = text.trim();
    let number = name.strip_prefix('#').unwrap_or(name).parse::<usize>().ok();
    let by_key = number
        .and_then(|number| number.checked_sub(1))
        .filter(|&index| index < cut.len());
    let has_id = |index: &usize| old.parts[*index].id.as_deref() == Some(name);
    let mut found: Vec<_> = (0..cut.len()).filter(has_id).chain(by_key).collect();
    if name.starts_with('#') && by_key.is_some() {
        found = Vec::from_iter(by_key);
    }
    found.sort_unstable();
    found.dedup();
    match found[..] {
        [] => {
            let fault = Error::new(Code::UnknownName, "is the key or id of no part");
            Err(located(fault).advise(format_args!("the plan's keys are 1 to {}", cut.len())))
        }
        [only] if cut[only] == 0 => {
            let fault = format!(
                "is {}, of which the done sheets have no copy left to cut again",
                title(only, &old.parts[only])
            );
            Err(located(Error::new(Code::Conflict, fault)))
        }
        [only] => {
            cut[only] -= 1;
            Ok(Diagnostic::new(
                Code::Note,
                format_args!("one copy of {} is spoiled", title(only, &old.parts[only])),
            ))
        }
        [first, second, ..] => {
            let fault = format!(
                "could be {} or {}",
                title(first, &old.parts[first]),
                title(second, &old.parts[second])
            );
            Err(
                located(Error::new(Code::Ambiguous, fault)).advise(format_args!(
                    "give its key with the sign, as in '{}'",
                    key(first)
                )),
            )
        }
    }
}

/// Puts the job's parts in the order of the old job's, with the new ones last, and leaves of each
/// quantity what is still to cut. `cut` has the sound copies of each old part.
pub(super) fn reduce(job: &mut Job, old: &Job, mut cut: Vec<u32>) -> Vec<Diagnostic> {
    let unwanted = |part: &Part| Part {
        quantity: 0,
        min_quantity: 0,
        ..part.clone()
    };
    let (mut parts, mut places) = (Vec::from_iter(old.parts.iter().map(unwanted)), Vec::new());
    for (part, place) in job
        .parts
        .iter()
        .zip(pair(&old.parts, &job.parts, job.units))
    {
        places.push(place.unwrap_or(parts.len()));
        match place {
            Some(place) => parts[place] = part.clone(),
            None => parts.push(part.clone()),
        }
    }
    job.parts = parts;
    cut.resize(job.parts.len(), 0);
    for part in job.matches.iter_mut().flat_map(|set| &mut set.parts) {
        *part = places[*part];
    }

    let mut warnings = Vec::new();
    for (index, (before, count)) in old
        .parts
        .iter()
        .zip(&mut cut)
        .enumerate()
        .filter(|entry| *entry.1.1 > 0)
    {
        let texts = changes(count, (old, before), (job, &job.parts[index]));
        warnings.extend(
            texts
                .into_iter()
                .map(|text| format!("{}: {text}", title(index, before))),
        );
    }
    warnings.extend(keep_sets_whole(job, old, &mut cut));
    warnings.extend(keep_sequences(job, &places, &mut cut));
    for (part, &count) in job.parts.iter_mut().zip(&cut) {
        part.quantity = part.quantity.saturating_sub(count);
        part.min_quantity = part.min_quantity.saturating_sub(count);
    }
    job.done.copies = cut
        .into_iter()
        .enumerate()
        .filter(|entry| entry.1 > 0)
        .collect();
    warnings
        .into_iter()
        .map(|text| Diagnostic::new(Code::Assumed, text))
        .collect()
}

/// What the user must know of the copies that are cut. Those of no use leave `count`.
fn changes(
    count: &mut u32,
    (old, before): (&Job, &Part),
    (job, now): (&Job, &Part),
) -> Vec<String> {
    let copies = |count: u32| counted(count as usize, "copy is", "copies are");
    let [was, is] = [before, now].map(|part| blank(part, job.units));
    if was != is {
        let what = if was.0 == is.0 { "material" } else { "size" };
        let [was, is] = [before, now].map(|part| describe_blank(part, job));
        let copies = copies(std::mem::take(count));
        return vec![format!(
            "has changed {what} from {was} to {is}; {copies} already cut, and cannot be used"
        )];
    }
    let mut texts = Vec::new();
    if *count > now.quantity {
        texts.push(format!(
            "{} already cut and no longer wanted",
            copies(*count - now.quantity)
        ));
    }
    if old.may_turn(before) && !job.may_turn(now) && now.quantity > 0 {
        texts.push(format!(
            "now has a grain, and {} already cut without regard to it",
            copies(*count)
        ));
    }
    let on_label = |part: &Part| {
        (
            part.name.clone(),
            part.id.clone(),
            part.group.clone(),
            part.sequence.clone(),
            part.banding.clone(),
            part.oversize,
        )
    };
    if on_label(before) != on_label(now) {
        let now = Vec::from_iter(
            [&now.name, &now.id, &now.group]
                .into_iter()
                .flatten()
                .map(|text| excerpt(text)),
        );
        texts.push(format!(
            "is taken to be the row `{}`, whose names or edges differ; {} already cut, with the old label",
            now.join(", "),
            copies(*count)
        ));
    }
    texts
}

/// A sequence's order is that of its keys, so its parts that are still to cut trade keys where the
/// list now has them in another order. `places` has the index of each of the list's rows.
fn keep_sequences(job: &mut Job, places: &[usize], cut: &mut [u32]) -> Vec<String> {
    let (parts, counts) = (job.parts.clone(), cut.to_vec());
    let mut sequences = BTreeMap::<_, Vec<_>>::new();
    for &place in places
        .iter()
        .filter(|&&place| parts[place].quantity > counts[place])
    {
        if let Some(sequence) = &parts[place].sequence {
            sequences.entry(sequence).or_default().push(place);
        }
    }
    let mut warnings = Vec::new();
    for listed in sequences.into_values() {
        let mut rising = listed.clone();
        rising.sort_unstable();
        for (from, to) in listed
            .into_iter()
            .zip(rising)
            .filter(|(from, to)| from != to)
        {
            (job.parts[to], cut[to]) = (parts[from].clone(), counts[from]);
            warnings.push(format!(
                "{}: has the key {} from now on, for its place in its sequence",
                title(from, &parts[from]),
                key(to)
            ));
        }
    }
    warnings
}

/// The grain runs on only within one piece, so a set that lacks a part is cut again whole.
fn keep_sets_whole(job: &Job, old: &Job, cut: &mut [u32]) -> Vec<String> {
    let (mut warnings, old_sets) = (
        Vec::new(),
        HashSet::<_>::from_iter(old.matches.iter().map(|set| &set.parts)),
    );
    for set in &job.matches {
        let whole = set.parts.iter().map(|&part| cut[part]).min().unwrap_or(0);
        let whole = if old_sets.contains(&set.parts) {
            whole
        } else {
            0
        };
        for &part in &set.parts {
            if let lost @ 1.. = std::mem::replace(&mut cut[part], whole) - whole {
                warnings.push(format!(
                    "{}: {} already cut and cannot be used, since its whole match must come from one piece",
                    title(part, &job.parts[part]),
                    counted(lost as usize, "copy is", "copies are"),
                ));
            }
        }
    }
    warnings
}

/// `#3 Shelf (B1-S, Base 1)`
fn title(index: usize, part: &Part) -> String {
    let id = part.id.iter().filter(|_| part.id != part.name);
    let others = Vec::from_iter(id.chain(&part.group).map(|text| excerpt(text)));
    let others = (!others.is_empty()).then(|| format!("({})", others.join(", ")));
    let words = [Some(key(index)), part.name.as_deref().map(excerpt), others];
    Vec::from_iter(words.into_iter().flatten()).join(" ")
}

fn describe_blank(part: &Part, job: &Job) -> String {
    let size = Precision::usual(job.units).size(part.width, part.height);
    let material = MaterialKey::describe(part.material.as_deref(), part.thickness, job.units);
    let material = material.map(|name| format!(" ({})", excerpt(&name)));
    format!(
        "{size} {}{}",
        job.units.symbol(),
        material.unwrap_or_default()
    )
}
