//! Each group's share of a plan's cost.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::prelude::{FromPrimitive, ToPrimitive};

use crate::model::{Band, Decimal, Part, Plan};

pub(crate) struct Group<'a> {
    /// `None` for the parts that have no group.
    pub name: Option<&'a str>,
    pub parts: usize,
    pub cost: Option<Decimal>,
}

/// The costs beside the stock's.
pub(super) struct Finishing<'a> {
    /// Each with its length and its cost.
    pub bands: Vec<(&'a Band, Decimal, Option<Decimal>)>,
    pub cutting: Option<Decimal>,
}

/// Each material's stock is shared by area, or by length on bars, so that no group pays for having landed on the
/// emptiest sheet. Bands are shared by their length, and cutting by the parts' outlines.
pub(super) fn groups<'a>(
    plan: &'a Plan,
    sheet_costs: &[Option<Decimal>],
    finishing: &Finishing,
    total: Option<Decimal>,
) -> Vec<Group<'a>> {
    let parts = &plan.job.parts;
    if parts.iter().all(|part| part.group.is_none()) {
        return Vec::new();
    }
    let material = |part: &'a Part| (part.is_bar, &part.material, part.thickness);
    let area = Part::extent;
    let outline = |part: &Part| float(part.width + part.height);
    let (mut copies, mut outlines) = (BTreeMap::<_, usize>::new(), 0.0);
    let (mut costs, mut areas) = (HashMap::<_, f64>::new(), HashMap::<_, f64>::new());
    for (sheet, mut cost) in plan.sheets.iter().zip(sheet_costs.iter().copied()) {
        for placement in &sheet.placements {
            let part = &parts[placement.part];
            *copies.entry(placement.part).or_default() += 1;
            *costs.entry(material(part)).or_default() += cost.take().map_or(0.0, float);
            *areas.entry(material(part)).or_default() += area(part);
            outlines += outline(part);
        }
    }
    let band_rates: HashMap<_, _> = (finishing.bands.iter())
        .map(|&(band, length, cost)| (band, cost.map_or(0.0, float) / float(length)))
        .collect();

    let (mut groups, mut weights, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
    for (index, count) in copies {
        let part = &parts[index];
        let name = part.group.as_deref();
        let number = *numbers.entry(name).or_insert_with(|| {
            groups.push(Group {
                name,
                parts: 0,
                cost: None,
            });
            weights.push(0.0);
            groups.len() - 1
        });
        let bands = part
            .band_lengths()
            .map(|(band, length)| band_rates[band] * float(length));
        let each = costs[&material(part)] * area(part) / areas[&material(part)]
            + bands.sum::<f64>()
            + finishing.cutting.map_or(0.0, float) * outline(part) / outlines;
        groups[number].parts += count;
        weights[number] += each * count as f64;
    }
    if let Some(total) = total {
        for (group, share) in groups.iter_mut().zip(split(total, &weights)) {
            group.cost = Some(share);
        }
    }
    groups
}

/// Rounds the running sum and not each share, so that the shares add up to just the total.
fn split(total: Decimal, weights: &[f64]) -> Vec<Decimal> {
    let (all, decimals) = (
        weights.iter().sum::<f64>(),
        total.normalize().scale().max(2),
    );
    let (mut weight_so_far, mut given) = (0.0, Decimal::ZERO);
    let share = |(index, weight): (usize, &f64)| {
        weight_so_far += weight;
        let fraction = Decimal::from_f64(weight_so_far / all).filter(|_| index + 1 < weights.len());
        let sum = fraction.map_or(total, |fraction| {
            total
                .saturating_mul(fraction)
                .round_dp(decimals)
                .clamp(given, total)
        });
        sum - std::mem::replace(&mut given, sum)
    };
    weights.iter().enumerate().map(share).collect()
}

fn float(number: Decimal) -> f64 {
    number.to_f64().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn shares_add_up_and_are_within_a_hundredth(
            hundredths in 0..10_000_000_i64,
            weights in prop::collection::vec(0.001..1000.0_f64, 1..20),
        ) {
            let total = Decimal::new(hundredths, 2);
            let shares = split(total, &weights);
            prop_assert_eq!(shares.iter().sum::<Decimal>(), total);
            for (&share, weight) in shares.iter().zip(&weights) {
                let exact = float(total) * weight / weights.iter().sum::<f64>();
                prop_assert!(share >= Decimal::ZERO && (float(share) - exact).abs() < 0.0101);
            }
        }
    }
}
