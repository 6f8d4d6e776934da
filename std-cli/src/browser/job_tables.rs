//! A job's parts and stock, written as the lists that would give them.

use super::table::{Row, Table};
use crate::model::{Band, Decimal, Edge, Job, Named, Part, Stock, Units};

enum Content {
    Text(Option<String>),
    Number(Option<Decimal>),
}
use Content::{Number, Text};

/// Each field with its content.
type Cells = Vec<(String, Content)>;

/// The fields that get a column even if no row has them.
const USUAL: [&str; 7] = [
    "name", "length", "width", "quantity", "material", "grain", "cost",
];

/// `is_on_roll` shows each part's size along y as its length.
pub(super) fn parts(job: &Job, is_on_roll: bool) -> Table {
    let mut labels = vec![None; job.parts.len()];
    for (number, set) in (1_usize..).zip(&job.matches) {
        for &part in &set.parts {
            if let Some(label) = labels.get_mut(part) {
                *label = Some(format!("set {number}"));
            }
        }
    }
    let cells = |(part, label): (&Part, _)| {
        let mut part = part.clone();
        // The reader turns it once more.
        (0..3).filter(|_| is_on_roll).for_each(|_| part.turn());
        // A list's reader adds the oversize.
        let side =
            |side, is_of_bar| Number((part.is_bar == is_of_bar).then(|| side - part.oversize));
        let unless_zero = |number: Decimal| Number((!number.is_zero()).then_some(number));
        let yes_if = |holds: bool| Text(holds.then(|| "yes".into()));
        let plain = [
            ("name", Text(part.name.clone())),
            ("length", side(part.width, false)),
            ("width", side(part.height, false)),
            ("bar-length", side(part.width, true)),
            ("quantity", Number(Some(part.quantity.into()))),
            ("material", Text(part.material.clone())),
            ("thickness", Number(part.thickness)),
            ("grain", yes_if(part.rotation == Some(false))),
            ("rotation", yes_if(part.rotation == Some(true))),
            ("match", Text(label)),
            ("oversize", unless_zero(part.oversize)),
            ("value", Number(part.value)),
            ("minimum", unless_zero(part.min_quantity.into())),
            ("id", Text(part.id.clone())),
            ("group", Text(part.group.clone())),
            ("sequence", Text(part.sequence.clone())),
            ("note", Text(part.note.clone())),
        ];
        with_edges(plain, "band", |edge| {
            Text(part.banding.get(&edge).map(|band| band_text(band, job)))
        })
    };
    table(job.parts.iter().zip(labels).map(cells).collect())
}

pub(super) fn stock(job: &Job, is_of_rolls: bool) -> Table {
    let cells = |stock: &Stock| {
        let (length, width) = match stock.height {
            Some(height) if !is_of_rolls => (Some(stock.width), height),
            length => (length, stock.width),
        };
        let plain = [
            ("name", Text(stock.name.clone())),
            ("length", Number(length.filter(|_| !stock.is_bar))),
            ("width", Number((!stock.is_bar).then_some(width))),
            ("bar-length", Number(stock.is_bar.then_some(stock.width))),
            ("quantity", Number(stock.quantity.map(Decimal::from))),
            ("material", Text(stock.material.clone())),
            ("thickness", Number(stock.thickness)),
            ("cost", Number(stock.cost)),
            ("trim", Number(stock.trim)),
            ("id", Text(stock.id.clone())),
            (
                "roll",
                Text((is_of_rolls && length.is_some()).then(|| "yes".into())),
            ),
        ];
        with_edges(plain, "trim", |edge| {
            Number(stock.trims.get(&edge).copied())
        })
    };
    let mut table = table(job.stock.iter().map(cells).collect());
    if let Some(&Some(column)) = table
        .choices
        .get("cost")
        .filter(|_| table.choices.contains_key("roll"))
    {
        let unit = if job.units == Units::Inches {
            "yd"
        } else {
            "m"
        };
        table.head[0].cells[column] = format!("cost per {unit}");
    }
    table
}

fn with_edges<const N: usize>(
    plain: [(&str, Content); N],
    prefix: &str,
    on_edge: impl Fn(Edge) -> Content,
) -> Cells {
    let edges = Edge::ALL.map(|edge| (format!("{prefix}-{}", edge.name()), on_edge(edge)));
    let plain = plain.map(|(field, content)| (field.into(), content));
    plain.into_iter().chain(edges).collect()
}

fn band_text(band: &Band, job: &Job) -> String {
    let thickness = (band.thickness).map(|thickness| format!("{thickness} {}", job.units.symbol()));
    match (band.name.clone(), thickness) {
        (Some(name), Some(thickness)) => format!("{name} {thickness}"),
        (name, thickness) => name.or(thickness).unwrap_or("yes".into()),
    }
}

fn table(rows: Vec<Cells>) -> Table {
    let fields = rows.first().into_iter().flatten().map(|cell| &cell.0);
    let is_used = |&(column, field): &(usize, &String)| {
        let is_filled = |row: &Cells| !matches!(row[column].1, Text(None) | Number(None));
        USUAL.contains(&&**field) || rows.iter().any(is_filled)
    };
    let (columns, fields): (Vec<_>, Vec<_>) = fields.enumerate().filter(is_used).unzip();
    let row = |(index, cells): (usize, &Cells)| {
        let mut row = Row {
            origin: Some(index),
            ..Row::default()
        };
        for (place, &column) in columns.iter().enumerate() {
            row.cells.push(match &cells[column].1 {
                Text(text) => text.clone().unwrap_or_default(),
                Number(None) => String::new(),
                Number(Some(number)) => {
                    row.numbers.push(place);
                    number.normalize().to_string()
                }
            });
        }
        row
    };
    Table {
        head: vec![Row {
            cells: fields.iter().copied().cloned().collect(),
            ..Row::default()
        }],
        rows: rows.iter().enumerate().map(row).collect(),
        choices: fields.into_iter().cloned().zip((0..).map(Some)).collect(),
        ..Table::default()
    }
}
