//! What a plan comes to: its figures, and what to buy.

use std::collections::BTreeMap;

use super::grouping::alike;
use super::marks::{Marks, band_key};
use super::measure::{float, long_length, ranges, trims};
use crate::input::MaterialKey;
use crate::model::{
    Decimal, Direction, Job, Objective, Part, Plan, Precision, Sheet, Status, Stock, Units,
    UsedShare,
};
use crate::totals::{BandTotal, Totals, sheet_cost, utilisation};
use crate::wording::{counted, one_line};

pub(crate) struct Overview {
    /// Each with its label.
    pub facts: Vec<(&'static str, String)>,
    pub purchases: Vec<Purchase>,
    pub bands: Vec<Banding>,
    /// What cutting is charged by: its amount, its price and its cost.
    pub cutting: Vec<[String; 3]>,
    pub groups: Vec<GroupShare>,
}

/// The sheets of one row of stock that hold one material, or its rolls of one length.
pub(crate) struct Purchase {
    pub count: usize,
    /// Its size, material and name, and its trims if it has its own.
    pub stock: String,
    /// Where the job says: of one sheet, or of a metre or a yard of roll.
    pub price: Option<String>,
    /// Of them all.
    pub cost: Option<Decimal>,
}

/// What the cut parts need of one band.
pub(crate) struct Banding {
    pub key: String,
    /// Its name and thickness.
    pub band: String,
    pub edges: usize,
    /// With its unit.
    pub length: String,
    /// Of a metre or a foot.
    pub price: Option<String>,
    pub cost: Option<String>,
}

pub(crate) struct GroupShare {
    pub name: String,
    pub parts: usize,
    pub cost: Option<String>,
}

impl Purchase {
    fn new(
        job: &Job,
        sheet: &Sheet,
        count: usize,
        used: Option<UsedShare>,
        precision: Precision,
    ) -> Self {
        let share = used.map(|used| {
            let axis = if used.direction == Direction::Vertical {
                'x'
            } else {
                'y'
            };
            format!(", charged up to {axis} {}", precision.length(used.end))
        });
        let price = job.stock[sheet.stock].cost;
        let measure = match (job.objective, job.units) {
            (Objective::Strip, Units::Inches) => " a yard",
            (Objective::Strip, _) => " a metre",
            _ => "",
        };
        Self {
            count,
            stock: describe_stock(job, sheet, precision) + &share.unwrap_or_default(),
            price: price.map(|price| money(job, price) + measure),
            cost: sheet_cost(job, sheet, used).map(|each| each * Decimal::from(count)),
        }
    }

    pub fn describe(&self) -> String {
        match &self.price {
            Some(price) => format!("{}, at {price}", self.stock),
            None => self.stock.clone(),
        }
    }
}

impl Banding {
    pub fn describe(&self) -> String {
        let edges = counted(self.edges, "edge", "edges");
        let price = self.price.as_ref().map(|price| format!(", at {price}"));
        format!(
            "{} for {edges}: {}{}",
            self.length,
            self.band,
            price.unwrap_or_default()
        )
    }
}

impl Overview {
    pub fn of(plan: &Plan, precision: Precision) -> Self {
        let (job, purchases) = (&plan.job, purchases(plan, precision));
        let totals = Totals::of(plan);
        let copies = counted(job.copies(), "part", "parts");
        let [sheets, utilisation] = stock_used(plan);
        let mut facts = vec![
            ("Plan", format!("{} of {copies} on {sheets}", totals.parts)),
            ("Status", status(plan)),
            ("Utilisation", utilisation),
        ];
        if !plan.skipped.is_empty() {
            let rows = counted(
                plan.skipped.len(),
                "row of the list is",
                "rows of the list are",
            );
            facts.insert(1, ("Skipped", format!("{rows} not in the plan")));
        }
        facts.splice(1..1, done(job).map(|done| ("Done", done)));
        facts.extend(objective(plan, cost(job, &purchases, &totals), precision));
        let cuts = plan.cut_totals();
        if cuts.count > 0 {
            let layouts = counted(alike(plan).len(), "layout", "layouts");
            facts.push((
                "Sawing",
                format!("{}, in {layouts}", cuts.describe(job.units)),
            ));
        }
        let groups = totals.groups.iter().map(|group| GroupShare {
            name: group.name.map_or("(no group)".into(), one_line),
            parts: group.parts,
            cost: group.cost.map(|cost| money(job, cost)),
        });
        Self {
            facts,
            purchases,
            bands: bands(job, &totals),
            cutting: cutting(job, &totals),
            groups: groups.collect(),
        }
    }

    /// Each layout's sheets and cuts, where the plan has cuts.
    #[cfg(feature = "cli")]
    pub fn layouts(plan: &Plan, precision: Precision) -> Vec<String> {
        let job = &plan.job;
        let line = |(number, sheets): (usize, Vec<usize>)| {
            let [one, many] = nouns_of(job, &plan.sheets[sheets[0]]);
            let numbers = Vec::from_iter(sheets.iter().map(|&index| job.sheet_number(index)));
            let each = if sheets.len() > 1 { "each " } else { "" };
            let cuts = match &plan.sheets[sheets[0]] {
                sheet if job.guillotine || sheet.is_bar(job) => {
                    sheet.cut_totals().describe(job.units)
                }
                _ => "free cuts".into(),
            };
            let stock = name_stock(job, &plan.sheets[sheets[0]], precision);
            format!(
                "{number}: {}, {each}with {cuts}; {stock}; {}",
                counted(sheets.len(), one, many),
                name_alike(job, &plan.sheets[sheets[0]], &numbers)
            )
        };
        let layouts = (plan.cut_totals().count > 0).then(|| alike(plan));
        (1..).zip(layouts.unwrap_or_default()).map(line).collect()
    }
}

/// `2 sheets and 3 bars`, and how much of each is parts.
fn stock_used(plan: &Plan) -> [String; 2] {
    let job = &plan.job;
    let share = |sheets: &[Sheet]| {
        let shares = job.used_shares(sheets);
        let is_in_part = shares.iter().any(Option::is_some);
        let end = if is_in_part {
            " up to the last strip"
        } else {
            ""
        };
        format!("{:.1}%{end}", 100.0 * utilisation(job, sheets, &shares))
    };
    let bars = Vec::from_iter(
        plan.sheets
            .iter()
            .filter(|sheet| sheet.is_bar(job))
            .cloned(),
    );
    match (plan.sheets.len() - bars.len(), bars.len()) {
        (sheets @ 1.., 1..) => [
            format!(
                "{} and {}",
                counted(sheets, "sheet", "sheets"),
                counted(bars.len(), "bar", "bars")
            ),
            format!(
                "{} of the sheets, {} of the bars",
                share(&plan.sheets),
                share(&bars)
            ),
        ],
        _ => {
            let [one, many] = plan
                .sheets
                .first()
                .map_or(stock_nouns(job), |sheet| nouns_of(job, sheet));
            [counted(plan.sheets.len(), one, many), share(&plan.sheets)]
        }
    }
}

fn purchases(plan: &Plan, precision: Precision) -> Vec<Purchase> {
    let (job, mut groups) = (&plan.job, BTreeMap::new());
    for (sheet, used) in plan.sheets.iter().zip(job.used_shares(&plan.sheets)) {
        let kind = (material(job, sheet), sheet.stock, sheet.used_size(job));
        groups
            .entry((kind, used.is_some()))
            .or_insert((sheet, 0, used))
            .1 += 1;
    }
    let purchase = |(sheet, count, used)| Purchase::new(job, sheet, count, used, precision);
    let mut purchases = Vec::from_iter(groups.into_values().map(purchase));
    // A pile has a row for each sheet, and they may differ only in their defects.
    purchases.dedup_by(|next, kept| {
        let is_same = job.pile && (&next.stock, &next.price) == (&kept.stock, &kept.price);
        if is_same {
            kept.count += next.count;
            kept.cost = kept
                .cost
                .zip(next.cost)
                .map(|(own, more)| own.saturating_add(more));
        }
        is_same
    });
    purchases
}

fn bands(job: &Job, totals: &Totals) -> Vec<Banding> {
    let marks = Marks::of(job);
    let banding = |(band, total): (usize, &BandTotal)| Banding {
        key: band_key(band),
        band: marks.describe_band(band),
        edges: total.edges,
        length: long_length(total.length, job.units),
        price: total.price.map(|price| price_by_length(job, price)),
        cost: total.cost.map(|cost| money(job, cost)),
    };
    totals.banding.iter().enumerate().map(banding).collect()
}

fn cutting(job: &Job, totals: &Totals) -> Vec<[String; 3]> {
    let (cutting, prices) = (&totals.cutting, &job.prices);
    let by_count = prices.cut.zip(cutting.cost_by_count).map(|(price, cost)| {
        [
            counted(cutting.cuts.count, "cut", "cuts"),
            money(job, price) + " each",
            money(job, cost),
        ]
    });
    let by_length = prices
        .cut_length
        .zip(cutting.cost_by_length)
        .map(|(price, cost)| {
            [
                long_length(cutting.cuts.length, job.units),
                price_by_length(job, price),
                money(job, cost),
            ]
        });
    by_count.into_iter().chain(by_length).collect()
}

/// The sum of all that has a price, and what has none.
fn cost(job: &Job, purchases: &[Purchase], totals: &Totals) -> Option<String> {
    let bands = || totals.banding.iter().filter(|band| band.edges > 0);
    let costs = (purchases.iter().map(|purchase| purchase.cost))
        .chain(bands().map(|band| band.cost))
        .chain([totals.cutting.cost()]);
    let sum = costs.flatten().reduce(Decimal::saturating_add)?;
    let unpriced = [
        (purchases.iter().any(|purchase| purchase.cost.is_none())).then_some(stock_nouns(job)[1]),
        bands().any(|band| band.cost.is_none()).then_some("bands"),
    ];
    Some(match &Vec::from_iter(unpriced.into_iter().flatten())[..] {
        [] => money(job, sum),
        nouns => format!(
            "{}, and the {} that have no price",
            money(job, sum),
            nouns.join(" and ")
        ),
    })
}

/// `12 parts, on sheets 1–2`, for a plan that goes on from another.
fn done(job: &Job) -> Option<String> {
    let numbers: Vec<_> = job.done.sheets.iter().map(|sheet| sheet.number).collect();
    let copies = job
        .done
        .copies
        .values()
        .map(|&copies| copies as usize)
        .sum();
    (!numbers.is_empty()).then(|| {
        format!(
            "{} on {}, before this plan",
            counted(copies, "good part", "good parts"),
            name_sheets(job, &numbers)
        )
    })
}

fn objective(
    plan: &Plan,
    cost: Option<String>,
    precision: Precision,
) -> Vec<(&'static str, String)> {
    let (job, units) = (&plan.job, plan.job.units);
    let cost = cost.map(|cost| ("Cost", cost));
    match job.objective {
        Objective::Knapsack => vec![("Value", plan.value.to_string())],
        Objective::Bins => cost.into_iter().collect(),
        Objective::Strip => {
            let total = plan.sheets.iter().map(|sheet| sheet.length(job)).sum();
            let total = (
                "Length",
                format!("{} {}", precision.length(total), units.symbol()),
            );
            std::iter::once(total).chain(cost).collect()
        }
    }
}

fn status(plan: &Plan) -> String {
    match plan.status {
        Status::Optimal => "optimal: no plan can do better".into(),
        Status::Incomplete => "INCOMPLETE: some parts are not cut".into(),
        Status::Feasible => {
            let gap = float((plan.value - plan.bound).abs()) / float(plan.value.max(plan.bound));
            format!(
                "feasible, with a gap of {:.2}% to the proven bound",
                (gap * 1e4).ceil() / 100.0
            )
        }
    }
}

/// `$54.00` or `54.00 EUR`: a currency's sign stands in front, and its name behind.
pub(super) fn money(job: &Job, amount: Decimal) -> String {
    let amount = match amount.normalize() {
        amount if amount.scale() < 2 => format!("{amount:.2}"),
        amount => amount.to_string(),
    };
    match job.prices.currency.as_deref().map(one_line) {
        Some(name) if name.ends_with(char::is_alphanumeric) => format!("{amount} {name}"),
        sign => sign.unwrap_or_default() + &amount,
    }
}

fn price_by_length(job: &Job, price: Decimal) -> String {
    money(job, price)
        + if job.units == Units::Inches {
            " a foot"
        } else {
            " a metre"
        }
}

/// `sheets 1–3, 7`, from rising numbers.
pub(crate) fn name_sheets(job: &Job, numbers: &[usize]) -> String {
    format!(
        "{} {}",
        stock_nouns(job)[usize::from(numbers.len() > 1)],
        ranges(numbers)
    )
}

/// The same, for sheets that are all like this one.
pub(super) fn name_alike(job: &Job, sheet: &Sheet, numbers: &[usize]) -> String {
    let noun = nouns_of(job, sheet)[usize::from(numbers.len() > 1)];
    format!("{noun} {}", ranges(numbers))
}

/// For one, and for several, of any that the job may cut.
fn stock_nouns(job: &Job) -> [&'static str; 2] {
    match job.objective {
        Objective::Strip => ["roll", "rolls"],
        _ if !job.has_bar_parts() => ["sheet", "sheets"],
        _ if job.parts.iter().all(Part::is_bar) => ["bar", "bars"],
        _ => ["sheet or bar", "sheets or bars"],
    }
}

/// For one, and for several.
pub(super) fn nouns_of(job: &Job, sheet: &Sheet) -> [&'static str; 2] {
    match job.objective {
        _ if sheet.is_bar(job) => ["bar", "bars"],
        Objective::Strip => ["roll", "rolls"],
        _ => ["sheet", "sheets"],
    }
}

/// With its thickness.
pub(super) fn material(job: &Job, sheet: &Sheet) -> Option<String> {
    MaterialKey::describe(sheet.material(job), sheet.thickness(job), job.units)
}

/// Its size, its material and the name and id of its row.
pub(super) fn name_stock(job: &Job, sheet: &Sheet, precision: Precision) -> String {
    let [width, height] = sheet.used_size(job);
    let size = format!("{} {}", precision.size(width, height), job.units.symbol());
    let Stock { name, id, .. } = &job.stock[sheet.stock];
    let words = [
        Some(size),
        material(job, sheet),
        name.clone().filter(|_| name != id),
        id.clone(),
    ];
    let words: Vec<_> = words.iter().flatten().map(|text| one_line(text)).collect();
    words.join(", ")
}

/// `trim 10 off top`, if its row has trims of its own.
pub(super) fn own_trims(job: &Job, sheet: &Sheet, precision: Precision) -> Option<String> {
    let stock = &job.stock[sheet.stock];
    (stock.trim.is_some() || !stock.trims.is_empty())
        .then(|| format!("trim {}", trims(job.trims_of(stock), precision)))
}

pub(super) fn describe_stock(job: &Job, sheet: &Sheet, precision: Precision) -> String {
    let trims = own_trims(job, sheet, precision).map(|trims| format!(", {trims}"));
    name_stock(job, sheet, precision) + &trims.unwrap_or_default()
}
