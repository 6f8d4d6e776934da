use std::vec;
use std::vec::Vec;

use bytemuck::Zeroable;
use proptest::prelude::*;

use super::admission::Merit;
use super::contents::Contents;
use super::copies::NONE;
use super::history::{History, Link, ROOT};
use super::instance::Instance;
use super::shortlist::{Candidate, Shortlist};
use super::{Staged, tree_nodes};
use crate::cutting::{Cut, Direction, breakdown_memory, verify_cuts, verify_cuts_memory};
use crate::search::{Incumbent, Problem, Search};
use crate::support::{Arena, Random};
use crate::testing::{Backwards, any_job, seeded};
use crate::*;

const STRIPS: [StripLimits; 2] = [
    StripLimits {
        min: 100,
        max: Some(3500),
    },
    StripLimits {
        min: 100,
        max: None,
    },
];

fn glass<'a>(stock: &'a [Stock], parts: &'a [Part]) -> Job<'a> {
    Job {
        first_cut: Some(Direction::Vertical),
        min_waste: 20,
        strips: &STRIPS,
        cut_through_defects: false,
        recuts: Recuts::One,
        pile: true,
        ..Job::new(Objective::Bins, stock, parts).with(Cutting::Stages(3))
    }
}

fn panes(count: usize) -> Vec<Part> {
    let mut random = Random::new(1, 0);
    let mut side = |least: usize, step: usize| (least + step * random.below(40)) as Length;
    (0..count)
        .map(|_| Part::new(side(400, 43), side(250, 21), 1))
        .collect()
}

fn work(percent: &str) -> Settings {
    let mut settings = Settings::default();
    settings.set("work", percent).unwrap();
    settings
}

#[derive(Debug, PartialEq)]
struct Solved {
    placements: Vec<Placement>,
    cuts: Vec<Cut>,
    status: Status,
    value: Value,
}

/// The verifier checks the parts and that the cuts free them. The library's tests hold the cuts to
/// each rule.
fn checked(job: &Job, plan: Plan) -> Solved {
    let mut memory = vec![0; verify_memory(job, plan.placements.len())];
    let summary = verify(job, plan.placements, &mut memory).unwrap();
    assert_eq!(summary.complete, plan.status != Status::Incomplete);
    assert!(!plan.bound_refuted);
    let mut cuts = Vec::new();
    for sheet in plan
        .placements
        .chunk_by(|one, next| one.sheet == next.sheet)
    {
        let mut memory = vec![0; 4 * breakdown_memory(job, sheet.len())];
        let own = plan
            .break_down(job, sheet[0].sheet, &mut memory)
            .unwrap()
            .cuts;
        verify_cuts(
            job,
            sheet,
            own,
            &mut vec![0; verify_cuts_memory(sheet.len(), own.len())],
        )
        .unwrap();
        cuts.extend(own);
    }
    Solved {
        placements: plan.placements.to_vec(),
        cuts,
        status: plan.status,
        value: plan.value,
    }
}

fn solve_with(job: &Job, settings: &Settings, words: usize, workers: &dyn Workers) -> Solved {
    let mut memory = vec![Word::MAX; words];
    let mut solver = Solver::new(job, settings, &mut memory).unwrap();
    while solver.step(workers).is_running() {}
    checked(job, solver.plan())
}

fn solve(job: &Job) -> Solved {
    solve_with(job, &work("1"), 1 << 17, &OneThread)
}

#[test]
fn a_pile_is_charged_to_the_end_of_its_last_strip() {
    let (stock, parts) = ([Stock::sheet(6000, 3210)], [Part::new(3210, 1000, 7)]);
    let plan = solve(&glass(&stock, &parts));
    assert_eq!((plan.value, plan.status), (7000 * 3210, Status::Optimal));
}

#[test]
fn a_free_remnant_on_the_pile_lowers_the_bound_by_its_own_area_only() {
    let remnant = Stock {
        quantity: Some(1),
        ..Stock::sheet(2000, 3210).priced(0)
    };
    let (stock, parts) = (
        [remnant, Stock::sheet(6000, 3210).priced(600)],
        [Part::new(3210, 1000, 7)],
    );
    let plan = solve(&glass(&stock, &parts));
    assert_eq!((plan.value, plan.status), (500, Status::Optimal));
}

#[test]
fn a_strip_grows_so_as_to_leave_no_sliver() {
    let (stock, parts) = (
        [Stock::sheet(6000, 3210)],
        [Part::grained(1000, 1605, 1), Part::grained(990, 1605, 1)],
    );
    let mut job = glass(&stock, &parts);
    assert_eq!(solve(&job).value, 1020 * 3210);
    job.min_waste = 10;
    assert_eq!(solve(&job).value, 1000 * 3210);
    // The blade takes all of so narrow a gap.
    let stock = [Stock::sheet(6000, 3220)];
    (job.stock, job.min_waste, job.kerf) = (&stock, 20, 10);
    assert_eq!(solve(&job).value, 1000 * 3220);
}

#[test]
fn a_cut_moves_past_a_defect() {
    let (stock, parts) = ([Stock::sheet(6000, 3210)], [Part::grained(1000, 3000, 1)]);
    let defects = [Defect {
        stock: 0,
        area: Rectangle::new(995, 3100, 30, 5),
    }];
    let mut job = glass(&stock, &parts);
    job.defects = &defects;
    assert_eq!(solve(&job).value, 1025 * 3210);
    job.cut_through_defects = true;
    assert_eq!(solve(&job).value, 1000 * 3210);
}

#[test]
fn one_recut_parts_two_parts() {
    let stock = [Stock::sheet(1000, 1000)];
    let parts = [
        Part::grained(400, 1000, 1),
        Part::grained(600, 300, 1),
        Part::grained(600, 700, 1),
    ];
    let rows = [StripLimits {
        min: 1000,
        max: None,
    }];
    let mut job = Job {
        strips: &rows,
        ..glass(&stock, &parts)
    };
    assert_eq!(solve(&job).value, 1000 * 1000);
    job.recuts = Recuts::Trim;
    assert_eq!(solve(&job).value, 2 * 1000 * 1000);
}

#[test]
fn a_sequence_is_kept_across_materials_and_past_a_part_that_fits_nowhere() {
    let stock = [Stock::sheet(1000, 1000)];
    let part = Part::new(300, 300, 1);
    let parts = [part, part.made_of(1), Part::new(2000, 300, 1), part];
    let plan = solve(&Job {
        sequences: &[Some(7); 4],
        ..glass(&stock, &parts)
    });
    let order: Vec<_> = plan
        .placements
        .iter()
        .map(|it| (it.sheet, it.part))
        .collect();
    assert_eq!(
        (order, plan.status),
        (vec![(0, 0), (1, 1), (2, 3)], Status::Incomplete)
    );
}

#[test]
fn free_remnants_are_used_and_the_last_sheet_is_the_cheapest_that_will_do() {
    let remnant = Stock {
        quantity: Some(2),
        ..Stock::sheet(1000, 500).priced(0)
    };
    let stock = [
        Stock::sheet(2000, 1000).priced(100),
        Stock::sheet(1000, 1000).priced(60),
        remnant,
    ];
    let parts = [Part::new(500, 500, 40)];
    assert_eq!(
        solve(&Job {
            pile: false,
            ..glass(&stock, &parts)
        })
        .value,
        460
    );
}

#[test]
fn the_plan_depends_on_neither_threads_nor_vectors_nor_the_order_of_free_parts() {
    let (stock, mut parts) = ([Stock::sheet(6000, 3210)], panes(30));
    let (mut settings, words) = (work("4"), 1 << 20);
    let plan = solve_with(&glass(&stock, &parts), &settings, words, &OneThread);
    (settings.threads, settings.simd) = (5, Simd::detect());
    assert_eq!(
        solve_with(&glass(&stock, &parts), &settings, words, &Backwards),
        plan
    );
    parts.reverse();
    assert_eq!(
        solve_with(&glass(&stock, &parts), &settings, words, &OneThread).cuts,
        plan.cuts
    );
}

#[test]
fn it_runs_in_any_memory_that_holds_a_beam_of_one() {
    let (stock, parts) = ([Stock::sheet(6000, 3210)], panes(60));
    let (job, settings) = (glass(&stock, &parts), work("1"));
    let Err(SolveError::Memory { needed }) = Solver::new(&job, &settings, &mut [0; 100]) else {
        panic!("100 words are too few");
    };
    for words in [needed, needed + 500, needed + 20_000] {
        assert_eq!(
            solve_with(&job, &settings, words, &OneThread).status,
            Status::Feasible
        );
    }
}

#[test]
fn a_run_that_is_cut_short_still_gives_its_plan() {
    let (stock, parts) = ([Stock::sheet(6000, 3210)], panes(100));
    let (job, mut memory) = (glass(&stock, &parts), vec![0; 1 << 20]);
    let (problem, arena) = (Problem { job }, &mut Arena::new(&mut memory));
    let mut best = Incumbent::with_trees(problem, tree_nodes(&job), arena);
    let options = Settings::default().options();
    let mut search: Staged = Staged::new(problem, &options, Simd::default(), 1 << 19, arena);
    assert!(search.step(&OneThread, &mut best).is_running());
    let first = best.plan().value;
    // Each of a layer's phases is cut short in turn.
    for advances in 0..12 {
        search.start_run(300);
        while search.beam.placed < 90 {
            search
                .beam
                .advance(&search.instance, usize::MAX, &OneThread);
        }
        for _ in 0..advances {
            search.beam.advance(&search.instance, 4000, &OneThread);
        }
        search.best = Merit::WORST;
        search.finish(&mut best);
        assert_eq!(search.best.shortfall, 0);
    }
    assert!(checked(&job, best.plan()).value < first);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_job_with_cut_rules_gets_a_plan_that_can_be_cut(
        own in any_job(),
        min_waste in 0..5,
        strips in prop::collection::vec((0..8, prop::option::of(20..50)), 0..5),
        recuts in prop::sample::select(&[Recuts::Trim, Recuts::One, Recuts::None][..]),
        (pile, cut_through_defects) in any::<(bool, bool)>(),
        sequences in prop::collection::vec(prop::option::of(0..2_u32), 16),
    ) {
        prop_assume!(own.objective != Objective::Strip && own.cutting != Cutting::Free);
        let strips: Vec<_> = strips.into_iter().map(|(min, max)| StripLimits { min, max }).collect();
        let sequences = &sequences[..own.parts.len()];
        let job = Job { min_waste, strips: &strips, recuts, pile, cut_through_defects, sequences, ..own.job() };
        prop_assume!(job.has_cut_rules());
        let plan = solve(&job);
        for sequence in [Some(0), Some(1)] {
            let parts = plan.placements.iter().map(|it| it.part);
            prop_assert!(parts.filter(|&part| sequences[part as usize] == sequence).is_sorted());
        }
    }

    #[test]
    fn the_contents_are_every_ready_way_and_every_two_of_one_width(
        sizes in prop::collection::vec((1..5, 1..5, 1..3_u32, any::<bool>()), 1..12),
        view in 0..2_u16,
    ) {
        let part = |(width, height, count, rotation)| Part { rotation, ..Part::new(100 * width, 100 * height, count) };
        let (stock, parts) = ([Stock::sheet(600, 600)], Vec::from_iter(sizes.into_iter().map(part)));
        let job = glass(&stock, &parts);
        let mut memory = vec![0; 1 << 12];
        let arena = &mut Arena::new(&mut memory);
        let mut instance = Instance::new(Problem { job }, Simd::default(), arena);
        let mut contents = Contents::new(job.copies(), arena);
        instance.compile();
        let (copies, mut ready) = (&instance.copies, [0]);
        copies.mark_first(&mut ready);
        loop {
            let Some(first) = copies.ready(0, &ready).next() else {
                break;
            };
            let ways = |copy: u16| [2 * copy, 2 * copy + 1].into_iter().filter(|&it| copies.ways[usize::from(it)].suits(view));
            let singles: Vec<_> = copies.ready(0, &ready).flat_map(|it| ways(it as u16)).collect();
            let mut expected: Vec<_> = singles.iter().map(|&way| [way, NONE]).collect();
            for &lower in &singles {
                let next = copies.all[usize::from(lower / 2)].next;
                let on_top = singles.iter().copied().filter(|upper| upper / 2 < lower / 2);
                let size = |way: u16| copies.ways[usize::from(way)].size;
                let fits = |&upper: &u16| size(upper).width == size(lower).width && size(upper).height + size(lower).height <= 600;
                let uppers = on_top.chain((next != NONE).then(|| ways(next)).into_iter().flatten());
                expected.extend(uppers.filter(fits).map(|upper| [lower, upper]));
            }
            contents.list(&instance.entries, instance.credits.of_copies, copies.ready(0, &ready), view, 600.0);
            let fits = |&index: &usize| contents.lanes(index)[1][0] <= 600.0;
            let mut listed: Vec<_> = (0..contents.length).filter(fits).map(|it| contents.ways[it]).collect();
            listed.sort_unstable();
            expected.sort_unstable();
            prop_assert_eq!(listed, expected);
            copies.take(first, &mut ready);
        }
    }

    #[test]
    fn a_shortlist_keeps_what_sorting_would(ranks in prop::collection::btree_set(-500..500, 0..100), keep in 1..20_usize, seed: u64) {
        let (mut memory, mut random) = (vec![Word::MAX; 1 << 10], Random::new(seed, 0));
        let mut list = Shortlist::new(20, &mut Arena::new(&mut memory));
        list.reset(keep);
        let mut offers: Vec<_> = ranks.iter().map(|&rank| (random.bits(), rank)).collect();
        offers.sort_unstable();
        for (_, rank) in offers {
            if (rank as f32) < list.threshold {
                list.offer(rank as f32, rank as u32, Candidate::zeroed());
            }
        }
        list.trim();
        let mut kept: Vec<_> = list.entries().map(|(bits, index)| (bits, list.hashes[index] as i32)).collect();
        kept.sort_unstable();
        prop_assert!(kept.iter().map(|it| &it.1).eq(ranks.iter().take(keep)));
        prop_assert_eq!(list.has_dropped(), ranks.len() > keep);
    }

    #[test]
    fn compacting_the_history_keeps_just_the_paths_in_use(
        steps_back in prop::collection::vec(1..90_u32, 1..300),
        needed in prop::collection::vec(any::<prop::sample::Index>(), 0..9),
    ) {
        let mut memory = vec![Word::MAX; 1 << 11];
        let mut history = History::new(300, &mut Arena::new(&mut memory));
        for (index, back) in (0_u32..).zip(&steps_back) {
            let parent = index.checked_sub(*back).unwrap_or(ROOT);
            history.links[index as usize] = Link { parent, slot_end: index as Length, ..Link::zeroed() };
        }
        history.length = steps_back.len();
        let needed: Vec<_> = needed.iter().map(|it| it.index(history.length) as u32).collect();
        let path = |history: &History, link| Vec::from_iter(history.path(link).map(|it| it.slot_end));
        let before: Vec<_> = needed.iter().map(|&link| path(&history, link)).collect();
        history.compact(needed.iter().copied());
        let after: Vec<_> = needed.iter().map(|&link| path(&history, history.renumber(link))).collect();
        prop_assert_eq!(history.length, std::collections::BTreeSet::from_iter(before.concat()).len());
        prop_assert_eq!(after, before);
    }
}
