//! A beam never stands burning, whoever starts or ends a hold.

use offcut_tests::grbl::{CYCLE_START, FEED_HOLD, Grbl, MOVE_MILLISECONDS};

use super::*;

/// The time between two status reports of a moving machine, and a little more.
const NOTICE_MILLISECONDS: u32 = 110;

fn is_cutting(grbl: &Grbl) -> bool {
    grbl.is_tool_on() && grbl.moves_left() > 0
}

#[test]
fn a_hold_at_any_moment_turns_the_beam_off_and_loses_no_cut() {
    let machines: [&[_]; 3] = [&[], &[(32, 1.0)], &[(32, 1.0), (63, 2.0)]];
    for (index, settings) in machines.into_iter().enumerate() {
        let mut rig = machine(settings);
        rig.order(cut(LASER));
        assert_done(&mut rig);
        let program = std::mem::take(&mut rig.grbl().lines);
        // Through the first rapid move, the piercing, a cut and the next rapid move.
        for (turn, moment) in (index as u64..1100).step_by(23).enumerate() {
            rig.order(cut(LASER));
            rig.wait(moment);
            match turn % 2 {
                0 => rig.order(Command::Hold),
                _ => rig.grbl().receive(FEED_HOLD),
            }
            rig.wait(300);
            let moved = rig.grbl().moved;
            rig.wait(1200);
            assert_eq!(rig.status().activity, Activity::Held);
            assert!(!rig.grbl().is_tool_on() && rig.grbl().moved == moved);
            match turn / 2 % 2 {
                0 => rig.order(Command::Resume),
                _ => rig.grbl().receive(CYCLE_START),
            }
            assert_done(&mut rig);
            assert_eq!(std::mem::take(&mut rig.grbl().lines), program);
        }
        let grbl = rig.grbl();
        assert!(
            grbl.longest_burn <= NOTICE_MILLISECONDS,
            "{}",
            grbl.longest_burn
        );
        assert_eq!(grbl.fed_without_power, 0);
    }
}

#[test]
fn no_m3_waits_behind_a_rapid_move() {
    let mut rig = planned();
    rig.order(CUT);
    while rig.status().activity != Activity::Idle {
        let grbl = rig.grbl();
        assert!(grbl.moves_left() == 0 || !grbl.lines.last().unwrap().starts_with("M3"));
    }
    assert!(rig.grbl().longest_burn <= 2);
}

#[test]
fn a_resume_while_it_slows_down_takes_effect_once_it_stands() {
    let mut rig = planned();
    rig.order(CUT);
    rig.wait_for(is_cutting);
    rig.order(Command::Hold);
    assert!(rig.grbl().is_held());
    rig.order(Command::Resume);
    assert!(rig.grbl().is_held());
    assert_done(&mut rig);
}

#[test]
fn a_resume_does_not_end_a_later_hold() {
    let mut rig = planned();
    rig.order(CUT);
    rig.wait_for(is_cutting);
    rig.order(Command::Resume);
    rig.wait(u64::from(3 * MOVE_MILLISECONDS));
    rig.grbl().receive(FEED_HOLD);
    rig.wait(5000);
    assert!(rig.grbl().is_held());
    assert_refused(rig.ask(Command::Begin(heading(&TWO_SHEETS))), "cutting");
}

#[test]
fn a_beam_that_is_on_against_the_settings_is_found_and_one_that_stays_on_ends_the_cut() {
    let mut rig = machine(&[(32, 1.0)]);
    rig.order(CUT);
    // grblHAL lists a new `$32` before it acts on it.
    rig.grbl().settings.clear();
    rig.wait_for(is_cutting);
    rig.order(Command::Hold);
    rig.wait(3000);
    assert!(!rig.grbl().is_tool_on() && rig.grbl().longest_burn < 600);
    rig.order(Command::Resume);
    rig.wait_for(is_cutting);
    rig.grbl().ignores_tool_stop = true;
    rig.order(Command::Hold);
    rig.wait(3000);
    assert!(rig.grbl().is_at_rest());
    let Answer::Detail(report, _) = rig.ask(Command::Detail) else {
        panic!("no detail");
    };
    assert_eq!(report.stop.unwrap().fault, Fault::BeamStayedOn);
    assert_eq!(
        rig.status().stop.unwrap().fault,
        Fault::Aborted,
        "as an older host can read it"
    );
}

#[test]
fn a_spindle_keeps_turning_in_a_hold() {
    let mut rig = planned();
    rig.order(cut(ROUTER));
    rig.wait_for(is_cutting);
    rig.order(Command::Hold);
    rig.wait(30_000);
    assert!(rig.grbl().is_tool_on() && rig.grbl().is_held());
    rig.order(Command::Resume);
    assert_done(&mut rig);
}
