//! MPGA's fast decoder against the plain one, and its two threads against one.

#[path = "../../core/src/methods/mpga/plain.rs"]
mod plain;

use offcut::{Algorithm, Objective, Options};
use offcut_benches::jobs::{Dice, scattered};
use offcut_benches::{fastest, whole::WholeJob};
use offcut_core::Simd;
use offcut_core::probes::Decoding;

/// Parts with a little more area than the sheet.
fn puzzle(parts: usize) -> offcut::Job {
    let mut job = scattered(
        Objective::Knapsack,
        parts,
        (3200.0 / (parts as f64).sqrt()) as u32,
    );
    (job.kerf, job.rotation) = (0.into(), false);
    job
}

fn decoders(parts: usize) {
    let (whole, mut memory, mut dice) =
        (WholeJob::of(&puzzle(parts)), vec![0; 1 << 16], Dice::new(1));
    let (mut decoding, count) = (Decoding::new(&whole.job(), &mut memory), 40_000 / parts);
    let chromosomes: Vec<_> = (0..count * decoding.words()).map(|_| dice.bits()).collect();
    let (items, values): (Vec<_>, Vec<_>) = decoding
        .pieces()
        .map(|(size, copies, may_turn, value)| {
            (
                plain::Item {
                    size,
                    copies,
                    may_turn,
                },
                value,
            )
        })
        .unzip();
    let gene = |(item, key, is_turned, is_left_bottom)| plain::Gene {
        item,
        key,
        is_turned,
        is_left_bottom,
    };
    let genes: Vec<Vec<_>> = chromosomes
        .chunks(decoding.words())
        .map(|chromosome| decoding.genes(chromosome).map(gene).collect())
        .collect();
    let placed = || {
        genes
            .iter()
            .flat_map(|genes| plain::decode([2440, 1220], &[], &items, genes, true).0)
    };
    let (plain_time, value) = fastest(15, || placed().map(|placed| values[placed.0]).sum::<i64>());
    let [portable, wide] = [Simd::default(), Simd::detect()].map(|simd| {
        let (time, same) = fastest(15, || decoding.decode(simd, &chromosomes));
        assert_eq!(same, value);
        plain_time / time
    });
    println!(
        "{parts} parts: plain {:.0} decodes/s; portable {portable:.2}x; SIMD {wide:.2}x",
        count as f64 / plain_time
    );
}

fn threads(parts: usize, generations: &str) {
    let (job, mut options) = (puzzle(parts), Options::new(Algorithm::Mpga));
    options.settings.set("generations", generations).unwrap();
    let [(one, plan), (two, same)] = [1, 2].map(|threads| {
        options.settings.threads = threads;
        fastest(3, || offcut::solve(&job, &options).unwrap())
    });
    assert_eq!(plan, same);
    println!(
        "{parts} parts: two threads {:.2}x one, with the same plan",
        one / two
    );
}

fn main() {
    decoders(50);
    decoders(200);
    threads(50, "100");
    threads(200, "8");
}
