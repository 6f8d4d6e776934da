//! What the controller reads from the machine before a cut.

use super::*;

#[test]
fn a_tool_that_the_settings_do_not_suit_is_refused_before_any_line() {
    let mut dynamic = Setup::new(Tool::Beam {
        power: 1,
        feed: 1,
        pierce_milliseconds: 0,
    });
    dynamic.dynamic_power = true;
    for (settings, setup, words) in [
        ((32, 1.0), ROUTER, "$32=0"),
        ((32, 0.0), dynamic, "$32=1"),
        ((63, 1.0), LASER, "$63=3"),
    ] {
        let mut rig = machine(&[settings]);
        let before = rig.status();
        assert_refused(rig.ask(cut(setup)), words);
        assert_eq!((rig.status(), rig.detail().setup), (before, None));
        assert!(rig.grbl().lines.is_empty());
    }
}

#[test]
fn spindle_delays_are_waited_out_whether_or_not_they_are_listed() {
    for (setup, hides_delays) in [
        (ROUTER, false),
        (ROUTER, true),
        (LASER, false),
        (LASER, true),
    ] {
        let mut rig = machine(&[(394, 20.0), (539, 4.0)]);
        rig.grbl().hides_delays = hides_delays;
        rig.order(cut(setup));
        rig.wait(150_000);
        assert_done(&mut rig);
        assert_eq!(
            rig.detail().delay_milliseconds,
            if hides_delays { 0 } else { 20_000 }
        );
    }
}

#[test]
fn a_cut_is_at_the_g54_origin_whichever_was_selected() {
    let mut rig = planned();
    rig.grbl().origins = [[10.0, 20.0, 0.0], [210.0, 20.0, 0.0]];
    let ends = [1, 0].map(|origin| {
        rig.grbl().origin = origin;
        rig.order(cut(LASER));
        assert_done(&mut rig);
        rig.grbl().position
    });
    assert_eq!(ends[0], ends[1]);
}

#[test]
fn the_path_and_not_the_sheet_must_be_on_the_table() {
    let (mut rig, stock) = (Rig::default(), [Stock::sheet(2500, 1200)]);
    let parts = [[Part::new(1995, 500, 1)], [Part::new(1994, 500, 1)]];
    let [too_long, job] = parts.each_ref().map(|parts| {
        let mut job = Job::new(Objective::Bins, &stock, parts);
        (job.kerf, job.trim) = (6, 1);
        job
    });
    rig.solve(&too_long);
    assert_refused(
        rig.ask(CUT),
        "takes 2001 x 506 mm, and is larger than the table",
    );
    rig.solve(&job);
    assert_refused(rig.ask(CUT), "from X-2 to X1998, off the table");
    let limits = [
        (20, 1.0),
        (22, 1.0),
        (130, 2100.0),
        (131, 600.0),
        (132, 30.0),
    ];
    rig.grbl().settings.extend(limits);
    for (origin, words) in [
        ([0.0, 0.0, -8.0], "X-2"),
        ([2.0, 99.0, -8.0], "Y504"),
        ([2.0, 2.0, -13.0], "Z-18"),
    ] {
        rig.grbl().origins[0] = origin;
        assert_refused(rig.ask(cut(ROUTER)), words);
    }
    assert!(rig.grbl().lines.is_empty());
    rig.grbl().origins[0] = [2.0, 2.0, -12.0];
    rig.order(cut(ROUTER));
    assert_done(&mut rig);
}

#[test]
fn a_machine_that_says_nothing_is_reported_while_the_host_still_waits() {
    let mut rig = planned();
    rig.grbl().strike(Trouble::Silence);
    rig.order(CUT);
    let report = rig.status();
    assert_eq!(
        (report.line, report.stop.unwrap().fault),
        (0, Fault::Silence)
    );
}
