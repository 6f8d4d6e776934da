//! What a plan takes and what that costs.

mod shares;

use std::collections::{BTreeMap, HashMap};
use std::slice;

use rust_decimal::RoundingStrategy;
use rust_decimal::prelude::ToPrimitive;

use crate::input::MaterialKey;
use crate::model::{Band, CutTotals, Decimal, Job, Objective, Plan, Sheet, UsedShare};

pub(crate) use shares::Group;

/// The quote of a plan. Each `cost` is `None` where a price is missing.
pub(crate) struct Totals<'a> {
    pub parts: usize,
    /// By the index into the job's stock.
    pub stock: BTreeMap<usize, StockTotal>,
    /// Each different band, in the job's order.
    pub banding: Vec<BandTotal<'a>>,
    pub cutting: Cutting,
    /// Empty unless a part has a group.
    pub groups: Vec<Group<'a>>,
    pub cost: Option<Decimal>,
}

pub(crate) struct StockTotal {
    pub count: usize,
    pub cost: Option<Decimal>,
}

pub(crate) struct BandTotal<'a> {
    pub band: &'a Band,
    pub edges: usize,
    /// Of the finished edges, in the job's units.
    pub length: Decimal,
    pub price: Option<Decimal>,
    pub cost: Option<Decimal>,
}

/// A shop need not charge for cutting, so no price is missing if it states none.
pub(crate) struct Cutting {
    pub cuts: CutTotals,
    pub cost_by_count: Option<Decimal>,
    pub cost_by_length: Option<Decimal>,
}

impl<'a> Totals<'a> {
    /// The plan must name only parts and stock that its job has.
    pub fn of(plan: &'a Plan) -> Self {
        let (job, mut stock) = (&plan.job, BTreeMap::new());
        let sheets = plan.sheets.iter().zip(job.used_shares(&plan.sheets));
        let sheet_costs = Vec::from_iter(sheets.map(|(sheet, used)| sheet_cost(job, sheet, used)));
        for (sheet, &cost) in plan.sheets.iter().zip(&sheet_costs) {
            let total = stock.entry(sheet.stock).or_insert(StockTotal {
                count: 0,
                cost: Some(Decimal::ZERO),
            });
            total.count += 1;
            total.cost = sum([total.cost, cost]);
        }
        let (banding, cutting) = (banding(plan), Cutting::of(plan));
        let costs = (stock.values().map(|total| total.cost))
            .chain(
                banding
                    .iter()
                    .filter(|band| band.edges > 0)
                    .map(|band| band.cost),
            )
            .chain([Some(cutting.cost().unwrap_or_default())]);
        let cost = sum(costs);
        let finishing = shares::Finishing {
            bands: banding
                .iter()
                .map(|total| (total.band, total.length, total.cost))
                .collect(),
            cutting: cutting.cost(),
        };
        Self {
            parts: plan.sheets.iter().map(|sheet| sheet.placements.len()).sum(),
            groups: shares::groups(plan, &sheet_costs, &finishing, cost),
            stock,
            banding,
            cutting,
            cost,
        }
    }
}

impl Cutting {
    fn of(plan: &Plan) -> Self {
        let (job, mut cuts) = (&plan.job, plan.cut_totals());
        // With free cuts, the tool goes once round each part of a sheet.
        if !job.guillotine {
            for placement in plan
                .sheets_without_bars()
                .flat_map(|sheet| &sheet.placements)
            {
                let part = &job.parts[placement.part];
                cuts.count += 1;
                cuts.length += Decimal::TWO * (part.width + part.height);
            }
        }
        let length = job.units.long_length(cuts.length);
        Self {
            cuts,
            cost_by_count: (job.prices.cut).map(|price| charge(cuts.count.into(), price)),
            cost_by_length: (job.prices.cut_length).map(|price| charge(length, price)),
        }
    }

    pub fn cost(&self) -> Option<Decimal> {
        let costs = self.cost_by_count.into_iter().chain(self.cost_by_length);
        costs.reduce(Decimal::saturating_add)
    }
}

/// Of one sheet, of the share of it that a pile uses, or of the length that is taken from a roll.
pub(crate) fn sheet_cost(job: &Job, sheet: &Sheet, used: Option<UsedShare>) -> Option<Decimal> {
    let price = job.stock[sheet.stock].cost?;
    let cost = match job.objective {
        Objective::Strip => job.roll_cost(slice::from_ref(sheet)),
        _ => used.map_or(price, |used| used.of(price)),
    };
    // A share of a yard or of a sheet has more decimals than any currency.
    Some(cost.round_dp(price.scale().max(2)))
}

fn banding(plan: &Plan) -> Vec<BandTotal<'_>> {
    let (job, mut totals, mut numbers) = (&plan.job, Vec::new(), HashMap::new());
    let prices: HashMap<_, _> = (job.prices.bands.iter())
        .map(|(name, &price)| (MaterialKey::new(Some(name), None, job.units), price))
        .collect();
    for band in job.parts.iter().flat_map(|part| part.banding.values()) {
        numbers.entry(band).or_insert_with(|| {
            let name = band.name.as_deref().unwrap_or("band");
            let exact = MaterialKey::new(Some(name), band.thickness, job.units);
            let of_any_thickness = MaterialKey {
                thickness: None,
                ..exact.clone()
            };
            totals.push(BandTotal {
                band,
                edges: 0,
                length: Decimal::ZERO,
                price: prices
                    .get(&exact)
                    .or(prices.get(&of_any_thickness))
                    .copied(),
                cost: None,
            });
            totals.len() - 1
        });
    }
    for placement in plan.sheets.iter().flat_map(|sheet| &sheet.placements) {
        for (band, length) in job.parts[placement.part].band_lengths() {
            let total = &mut totals[numbers[band]];
            total.edges += 1;
            total.length += length;
        }
    }
    for total in &mut totals {
        let length = job.units.long_length(total.length);
        total.cost = total.price.map(|price| charge(length, price));
    }
    totals
}

/// To a hundredth, with a half rounded up as on an invoice.
fn charge(amount: Decimal, price: Decimal) -> Decimal {
    (amount.saturating_mul(price)).round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero)
}

fn sum(costs: impl IntoIterator<Item = Option<Decimal>>) -> Option<Decimal> {
    (costs.into_iter()).try_fold(Decimal::ZERO, |sum, cost| Some(sum.saturating_add(cost?)))
}

impl Plan {
    /// The share of the sheets' area that is parts, from 0 to 1. Of a roll, only the length that
    /// is used counts, and a pile ends with its last strip. Bars count by their length, and only in a plan that has nothing else.
    ///
    /// # Panics
    ///
    /// If the plan names a part or stock that its job lacks, which checking it rules out.
    pub fn utilisation(&self) -> f64 {
        utilisation(&self.job, &self.sheets, &self.job.used_shares(&self.sheets))
    }
}

/// A sheet counts whole unless it has an entry in `shares`.
pub(crate) fn utilisation(job: &Job, sheets: &[Sheet], shares: &[Option<UsedShare>]) -> f64 {
    let are_bars = sheets.iter().all(|sheet| sheet.is_bar(job));
    let float = |length: Decimal| length.to_f64().unwrap_or_default();
    let add = |sum: f64, [width, height]: [Decimal; 2]| {
        sum + float(width) * if are_bars { 1.0 } else { float(height) }
    };
    let parts = (sheets.iter().flat_map(|sheet| &sheet.placements))
        .map(|placement| &job.parts[placement.part])
        .map(|part| [part.width, part.height]);
    let stock = sheets.iter().enumerate().map(|(index, sheet)| {
        let ([width, height], used) = (sheet.used_size(job), shares.get(index).copied().flatten());
        [used.map_or(width, |used| used.of(width)), height]
    });
    parts.fold(0.0, add) / stock.fold(0.0, add).max(f64::MIN_POSITIVE)
}
