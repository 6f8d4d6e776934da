//! The controller's logic, on a simulated board.

use offcut_core::link::{Activity, Answer, Command, Fault};
use offcut_core::{Job, Objective, Part, Placement, Stock};
use offcut_tests::dice::Dice;
use offcut_tests::grbl::Trouble;
use offcut_tests::rig::{CUT, Rig, TWO_SHEETS, heading, solve};

fn planned() -> Rig {
    let mut rig = Rig::default();
    assert_eq!(rig.solve(&TWO_SHEETS).plan.map(|plan| plan.sheets), Some(2));
    rig
}

#[track_caller]
fn assert_refused(answer: Answer, words: &str) {
    assert!(
        matches!(&answer, Answer::Invalid(reason) | Answer::Refused(reason) if reason.contains(words)),
        "{answer:?}"
    );
}

#[test]
fn each_sheet_waits_for_its_own_command_and_is_done_only_when_the_machine_is_idle() {
    let mut rig = planned();
    for sheet in 1..=2 {
        let before = rig.grbl().lines.len();
        rig.wait(5000);
        assert_eq!(rig.grbl().lines.len(), before);
        rig.order(CUT);
        while rig.grbl().lines[before..]
            .last()
            .is_none_or(|line| line != "M2")
        {
            rig.wait(1);
        }
        assert!(rig.grbl().moves_left > 0);
        let report = rig.settle();
        assert_eq!(
            (report.sheet, report.stop, rig.grbl().moves_left),
            (sheet, None, 0)
        );
    }
    assert_refused(rig.ask(CUT), "no sheet 3");
}

#[test]
fn each_fault_stops_the_stream_and_names_the_line() {
    let mut rig = planned();
    for (trouble, fault) in [
        (Trouble::Error, Fault::Error(20)),
        (Trouble::Reset, Fault::Reset),
        (Trouble::Silence, Fault::Silence),
        (Trouble::LostLine, Fault::Silence),
        (Trouble::Alarm, Fault::Alarm(1)),
    ] {
        rig.grbl().lines.clear();
        rig.grbl().trouble = Some((6, trouble));
        rig.order(CUT);
        let report = rig.settle();
        let (stop, grbl) = (report.stop.unwrap(), rig.grbl());
        assert_eq!(
            (stop.fault, report.line, report.sheet, stop.text.as_str()),
            (fault, 6, 0, grbl.lines[5].as_str())
        );
        assert_eq!(
            (grbl.lines.len(), grbl.is_tool_on, grbl.moves_left),
            (6, false, 0)
        );
    }
    rig.order(CUT);
    assert_eq!(
        rig.settle().stop.map(|stop| stop.fault),
        Some(Fault::Locked)
    );
    rig.grbl().is_locked = false;
    rig.order(CUT);
    assert_eq!(rig.settle().sheet, 1);
}

#[test]
fn hold_resume_and_abort_act_before_they_are_answered() {
    let mut rig = planned();
    rig.order(CUT);
    rig.wait(6);
    rig.order(Command::Hold);
    let lines = rig.grbl().lines.len();
    assert!(rig.grbl().is_held);
    rig.wait(20_000);
    assert_eq!(
        (rig.status().activity, rig.grbl().lines.len()),
        (Activity::Held, lines)
    );
    assert_refused(rig.ask(Command::Begin(heading(&TWO_SHEETS))), "cutting");
    rig.order(Command::Resume);
    rig.wait(3);
    assert!(rig.grbl().lines.len() > lines && rig.grbl().moves_left > 0);
    rig.order(Command::Abort);
    assert!(!rig.grbl().is_tool_on && rig.grbl().moves_left == 0);
    assert_eq!(
        rig.status().stop.map(|stop| stop.fault),
        Some(Fault::Aborted)
    );
}

#[test]
fn a_restart_stops_the_machine_and_resumes_nothing() {
    let mut rig = planned();
    rig.order(CUT);
    rig.wait(6);
    let lines = rig.grbl().lines.len();
    assert!(rig.grbl().is_tool_on);
    rig.restart();
    rig.wait(5000);
    for frame in rig.frames.clone() {
        rig.send(&frame);
    }
    assert_eq!(rig.settle().plan, None);
    let grbl = rig.grbl();
    assert_eq!(
        (grbl.lines.len(), grbl.is_tool_on, grbl.moves_left),
        (lines, false, 0)
    );
}

#[test]
fn no_damaged_or_repeated_frame_acts() {
    let (mut rig, mut dice) = (planned(), Dice::new(1));
    rig.order(Command::Abort);
    rig.order(CUT);
    let frames = rig.frames.clone();
    assert_eq!(rig.send(frames.last().unwrap())[0].answer, Answer::Done);
    for _ in 0..3000 {
        let mut frame = frames[dice.below(frames.len())].clone();
        (0..dice.below(3)).for_each(|_| dice.damage(&mut frame, &["\0"]));
        rig.send(&frame);
    }
    let report = rig.settle();
    assert_eq!(
        (report.sheet, report.stop, rig.grbl().lines.len()),
        (1, None, report.line as usize)
    );
}

#[test]
fn a_plan_from_the_host_is_verified_and_then_cannot_change() {
    let mut rig = Rig::default();
    let placements = |x| {
        Command::Placements(
            [
                Placement::new(0, 0, 0, false),
                Placement::new(0, x, 0, false),
            ]
            .into(),
        )
    };
    rig.load(&TWO_SHEETS);
    rig.order(placements(309));
    assert_refused(rig.ask(Command::Adopt), "overlap");
    assert_refused(rig.ask(CUT), "no plan");
    rig.load(&TWO_SHEETS);
    rig.order(placements(310));
    rig.order(Command::Adopt);
    assert_refused(rig.ask(placements(1)), "no job is being received");
    rig.order(CUT);
    assert_eq!(rig.settle().sheet, 1);
}

#[test]
fn what_is_past_a_limit_is_refused_by_name() {
    let (mut rig, stock) = (Rig::default(), [Stock::sheet(2000, 1001)]);
    let parts = [[Part::new(9, 9, 501)], [Part::new(9, 9, 101)]];
    let [too_many, too_many_for_mpga] = parts
        .each_ref()
        .map(|parts| Job::new(Objective::Knapsack, &stock, parts));
    assert_refused(
        rig.ask(Command::Begin(heading(&too_many))),
        "501 copies are past the controller's limit of 500",
    );
    rig.load(&too_many_for_mpga);
    assert_refused(rig.ask(solve("mpga", 1)), "limit of 100");
    assert_refused(rig.ask(solve("hea", 1)), "only `auto` and `mpga`");
    rig.solve(&too_many_for_mpga);
    assert_refused(rig.ask(CUT), "larger than the table");
    assert!(rig.grbl().lines.is_empty());
}

#[test]
fn a_search_can_be_finished_or_aborted() {
    let (stock, parts) = (
        [Stock::sheet(997, 499)],
        [Part::new(131, 97, 60), Part::new(73, 59, 60)],
    );
    for (command, keeps_plan) in [(Command::Finish, true), (Command::Abort, false)] {
        let mut rig = Rig::default();
        rig.load(&Job::new(Objective::Knapsack, &stock, &parts));
        rig.order(solve("auto", u64::MAX));
        assert_eq!(rig.status().activity, Activity::Solving);
        rig.order(command);
        assert_eq!(rig.settle().plan.is_some(), keeps_plan);
    }
}
