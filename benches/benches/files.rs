//! Reading a long list, and writing a large plan in each format.

use offcut::{CutList, Effort, Format, Objective, Options};
use offcut_benches::fastest;
use offcut_benches::jobs::{Dice, scattered};

fn main() {
    let mut dice = Dice::new(1);
    let row = |index| {
        format!(
            "part {index};{},5 mm;{} mm;18;{};birch;yes\n",
            dice.between(100, 2000),
            dice.between(100, 900),
            dice.between(1, 4)
        )
    };
    let text = String::from("name;length;width;thickness;qty;material;grain\n")
        + &(0..100_000).map(row).collect::<String>();
    let (seconds, list) = fastest(3, || {
        CutList::read(text.as_bytes(), None, &Default::default()).unwrap()
    });
    println!("reading {} rows: {seconds:.2} s", list.parts.len());

    for objective in [Objective::Bins, Objective::Strip] {
        let (mut job, mut options) = (scattered(objective, 10_000, 800), Options::default());
        (job.guillotine, options.settings.effort) = (true, Effort::Evaluations(1));
        let plan = offcut::solve(&job, &options).unwrap();
        print!("writing 10,000 parts, {objective:?}:");
        for format in [
            Format::Json,
            Format::Pdf,
            Format::Html,
            Format::Svg,
            Format::Dxf,
            Format::Placements,
            Format::GCode,
        ] {
            match fastest(3, || plan.render(format, &Default::default())) {
                (seconds, Ok(_)) => print!(" {format:?} {seconds:.2} s;"),
                (_, Err(error)) => print!(" {format:?}: {error};"),
            }
        }
        println!();
    }
}
