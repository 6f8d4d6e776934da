//! What the controller keeps of a plan while others arrive.

use offcut_core::link::capacity::{COPIES, DEFECTS, PARTS, STOCK};
use offcut_core::link::{CHUNK, Excerpt};
use offcut_core::{Defect, Rectangle};

use super::*;

fn send(rig: &mut Rig, job: &Job, plan: &[Placement], adopt: Command) -> Answer {
    rig.load(job);
    for rows in plan.chunks(CHUNK) {
        rig.order(Command::Placements(rows.try_into().unwrap()));
    }
    rig.ask(adopt)
}

#[test]
fn no_refused_job_erases_the_held_plan() {
    // The held job is as large as any.
    let (stock, mut parts) = (
        [Stock::sheet(1990, 990); STOCK],
        [Part::new(31, 37, 3); PARTS],
    );
    parts[..3 * PARTS - COPIES].fill(Part::new(41, 29, 2));
    let defects = [Defect {
        stock: 0,
        area: Rectangle::new(5, 5, 9, 9),
    }; DEFECTS];
    let mut held = Job::new(Objective::Bins, &stock, &parts);
    held.defects = &defects;
    let mut rig = Rig::default();
    rig.load(&held);
    rig.order(solve("auto", 1));
    rig.settle();
    let mut setup = LASER;
    setup.tab_length_micrometres = 1000;
    let start = |rig: &mut Rig| {
        rig.order(cut(setup));
        rig.wait_for(|grbl| grbl.lines.len() >= 60);
        rig.order(Command::Abort);
        rig.settle();
        rig.grbl().is_locked = false;
        std::mem::take(&mut rig.grbl().lines)
    };
    let program = start(&mut rig);
    let before = (rig.status(), rig.detail());

    let (wide, long, many) = (
        [Stock::sheet(3000, 500)],
        [Part::new(2500, 9, 1)],
        [Part::new(9, 9, 501)],
    );
    assert_refused(
        rig.ask(Command::Begin(heading(&Job::new(
            Objective::Bins,
            &wide,
            &many,
        )))),
        "limit",
    );
    let plan = [Placement::new(0, 0, 0, false); COPIES];
    assert_refused(
        send(&mut rig, &held, &plan, Command::Adopt),
        "covers a defect",
    );
    let too_long = Job::new(Objective::Bins, &wide, &long);
    assert_refused(
        send(&mut rig, &too_long, &plan[..1], Command::Adopt),
        "larger than the table",
    );
    assert_refused(rig.ask(solve("hea", 1)), "only");
    assert_refused(rig.ask(solve("mpga", 1)), "cannot honour");
    assert_eq!((rig.status(), rig.detail()), before);
    assert_eq!(start(&mut rig), program);
}

#[test]
fn the_tool_is_kept_for_as_long_as_the_plan_is_the_same() {
    let (mut rig, plan) = (Rig::default(), [Placement::new(0, 0, 0, false)]);
    let excerpt = |checksum, first_sheet, is_continuation| {
        Command::AdoptExcerpt(Excerpt {
            checksum,
            sheets: 900,
            first_sheet,
            sheets_sent: 1,
            is_continuation,
        })
    };
    let next = Command::CutWith {
        setup: ROUTER,
        sheet: None,
        first_cut: 0,
    };
    assert_eq!(
        send(&mut rig, &TWO_SHEETS, &plan, excerpt(7, 0, false)),
        Answer::Done
    );
    rig.order(next.clone());
    assert_done(&mut rig);
    assert_refused(rig.ask(next.clone()), "sheet 2 is not on the controller");
    send(&mut rig, &TWO_SHEETS, &plan, excerpt(7, 1, true));
    assert_refused(rig.ask(CUT), "last cut with the depth tool");
    rig.order(next);
    assert_eq!(rig.settle().sheet, 2);
    for (checksum, setup) in [(7, Some(ROUTER)), (8, None)] {
        send(&mut rig, &TWO_SHEETS, &plan, excerpt(checksum, 0, false));
        assert_eq!((rig.status().sheet, rig.detail().setup), (0, setup));
    }
    assert_refused(
        send(&mut rig, &TWO_SHEETS, &plan, excerpt(8, 900, true)),
        "announced",
    );
}
