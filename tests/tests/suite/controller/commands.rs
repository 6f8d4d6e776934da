//! The commands of `offcut machine`, as an operator gives them.

use std::io::Write;

use serde_json::json;
use serialport::{SerialPort, TTYPort};

use super::shop::Shop;
use super::*;

#[test]
fn an_operator_sets_up_and_cuts_two_sheets_naming_the_tool_once() {
    let (mut shop, tool) = (Shop::small(), "--depth 18 --skin 0.5 --tabs 10x3 --ramp 30");
    shop.rig.grbl().settings.extend([(22, 9.0), (23, 3.0)]);
    shop.folder
        .run(&format!("export plan.json -o first.nc {tool}"))
        .exits(0);
    shop.folder
        .run(&format!(
            "export plan.json -o second.nc {tool} --feed 2500 --plunge-feed 334"
        ))
        .exits(0);
    for command in [
        "send plan.json",
        "home",
        "jog -x 1in -y 40 -z -30",
        "zero",
        "jog --to -z 9",
    ] {
        shop.run(command).exits(0);
    }
    assert!(shop.run("frame").exits(0).out.contains("X12 Y12 Z9"));
    assert_eq!(shop.rig.grbl().origins[0], [25.4, 40.0, -30.0]);
    shop.program();
    for (flags, file) in [(tool, "first-1.nc"), ("--feed 2500", "second-2.nc")] {
        shop.run(&format!("cut {flags}"))
            .exits(0)
            .says(&["--depth 18", "--tabs 10x3"]);
        assert_eq!(
            shop.program(),
            format!("G21 G54 G90\n{}", shop.folder.program(file))
        );
    }
    shop.run("cut --sheet 1")
        .exits(0)
        .says(&["--depth 18", "--feed 2500"]);
    shop.run("cut --sheet 1 --power 5")
        .exits(2)
        .says(&["--power", "depth tool"]);
    shop.rig.grbl().settings.insert(32, 1.0);
    shop.run("cut --sheet 1").exits(1).says(&["laser mode"]);
}

#[test]
fn keys_hold_resume_and_abort_and_the_stop_says_how_to_go_on() {
    let mut shop = Shop::small();
    shop.run("send plan.json").exits(0);
    let (mut keyboard, terminal) = TTYPort::pair().unwrap();
    let (cut, mut command) = (
        shop.command("cut --depth 18 --passes 100"),
        std::process::Command::new("setsid"),
    );
    command
        .args(["--ctty", "--wait"])
        .arg(cut.get_program())
        .args(cut.get_args())
        .env("XDG_CACHE_HOME", shop.folder.path("cache"));
    command.stdin(std::fs::File::open(terminal.name().unwrap()).unwrap());
    // Each key waits for what the last has done.
    let mut keys = [(false, b' '), (true, b'r'), (false, 3)]
        .into_iter()
        .peekable();
    let run = shop.serve(&mut command, |rig| {
        let grbl = rig.grbl();
        if let Some((_, key)) = keys.next_if(|key| grbl.is_tool_on() && grbl.is_held() == key.0) {
            keyboard.write_all(&[key]).unwrap();
        }
    });
    run.exits(1)
        .says(&["Keys:", "aborted", "cut --from ", "last seen at X"]);
    assert!(keys.next().is_none() && shop.rig.grbl().is_at_rest());
    shop.run("unlock").exits(0);
    shop.run("zero").exits(0);
    shop.run("cut --from 7 --passes 1")
        .exits(2)
        .says(&["sheet 1 has 6"]);
    shop.program();
    shop.run("cut --from 6 --passes 1").exits(0);
    assert_eq!(shop.program().matches("G1 Z-18").count(), 1);
}

#[test]
fn a_plan_past_the_limits_goes_a_sheet_at_a_time() {
    let job = json!({"stock": [{"width": 1000, "height": 500}], "parts": [{"width": 499, "height": 249, "quantity": 2400}]});
    let mut shop = Shop::new(&job.to_string());
    shop.folder
        .run("export plan.json -o plan.nc --power 7")
        .exits(0);
    assert!(
        shop.run("send plan.json")
            .exits(0)
            .out
            .contains("sheet 1 of 600 is next")
    );
    for (flags, sheet) in [("--power 7", 1), ("", 2), ("--sheet 599", 599)] {
        shop.run(&format!("cut {flags}")).exits(0);
        assert_eq!(
            shop.program(),
            shop.folder.program(&format!("plan-{sheet}.nc"))
        );
    }
    let crowded = json!({"stock": [{"width": 1000, "height": 500}], "parts": [{"width": 9, "height": 9, "quantity": 501}]});
    shop.folder
        .write("job.json", crowded.to_string())
        .solve("job.json -o crowded.json")
        .exits(0);
    shop.run("send crowded.json")
        .exits(2)
        .says(&["sheet 1", "limit of 500"]);
    shop.run("frame --sheet 3").exits(0);
    assert!(shop.run("cut").exits(0).out.contains("last sheet is cut"));
    std::fs::remove_dir_all(shop.folder.path("cache")).unwrap();
    shop.run("cut --sheet 5")
        .exits(1)
        .says(&["`send` it again"]);
}

#[test]
fn a_rule_that_the_controller_cannot_plan_with_is_refused_by_name_and_its_plan_is_still_cut() {
    let base = json!({"kerf": 4, "trim": 9, "stock": [{"width": 1000, "height": 500}], "parts": [{"width": 300, "height": 200}, {"width": 300, "height": 100}]});
    let mut shop = Shop::new(&base.to_string());
    for (field, value, name) in [
        ("trims", json!({"left": 40, "bottom": 2}), "`trims`"),
        ("first_cut", json!("vertical"), "`first_cut`"),
        (
            "matches",
            json!([{"parts": [0, 1], "along": "y"}]),
            "`matches`",
        ),
        ("prefer", json!("remnant"), "`prefer`"),
        (
            "stock",
            json!([{"width": 500, "cost": 2}, {"width": 900, "cost": 3}]),
            "prices",
        ),
    ] {
        let mut job = base.clone();
        job[field] = value;
        shop.folder.write("job.json", job.to_string());
        shop.run("solve job.json").exits(2).says(&[name]);
        shop.folder
            .solve("job.json -o plan.json -o plan.nc")
            .exits(0);
        shop.run("send plan.json").exits(0);
        shop.run("cut").exits(0);
        assert_eq!(shop.program(), shop.folder.program("plan.nc"), "{field}");
    }
}

#[test]
fn what_an_older_firmware_lacks_is_named_and_the_rest_works() {
    let mut shop = Shop::small();
    shop.known_commands = 0..15;
    assert!(shop.run("info").exits(0).out.contains("Lacks:"));
    shop.run("send plan.json").exits(0);
    for (command, words) in [
        ("home", "`home`"),
        ("frame", "`frame`"),
        ("cut --from 2", "--from"),
        ("cut --tabs 1", "--tabs"),
    ] {
        shop.run(command)
            .exits(1)
            .says(&["firmware is older", words]);
    }
    assert!(shop.rig.grbl().lines.is_empty());
    shop.run("cut --depth 3")
        .exits(0)
        .says(&["turning the beam off in a hold"]);
    shop.run("cut").exits(1).says(&["the last tool"]);
}

#[test]
fn hold_says_held_once_the_beam_is_off_and_warns_of_a_firmware_that_cannot_prove_it() {
    for (known_commands, warns) in [(0..u8::MAX, false), (0..19, true)] {
        let mut shop = Shop::small();
        shop.known_commands = known_commands;
        shop.run("send plan.json").exits(0);
        assert_eq!(shop.run("info").out.contains("Lacks:"), warns);
        let cut = shop.run("cut --no-wait --pierce 60");
        shop.rig.wait_for(Grbl::is_tool_on);
        let hold = shop.run("hold");
        assert!(hold.exits(0).out == "Held.\n" && !shop.rig.grbl().is_tool_on());
        for run in [cut, hold] {
            assert_eq!(run.errors.contains("proof that the beam is off"), warns);
        }
        shop.run("resume").exits(0);
        shop.rig.wait_for(Grbl::is_tool_on);
        shop.rig.grbl().strike(Trouble::PowerCut);
        shop.rig.settle();
        assert_eq!(shop.run("status").out.contains("lost its position"), !warns);
    }
}

#[test]
fn a_rule_for_the_cuts_is_refused_or_named_and_never_dropped_unsaid() {
    let mut job = json!({
        "min_waste": 30, "pile": true,
        "stock": [{"width": 1000, "height": 500}],
        "parts": [{"width": 310, "height": 220, "quantity": 2}],
    });
    let mut shop = Shop::new(&job.to_string());
    for command in ["send plan.json", "cut --power 7"] {
        shop.run(command)
            .exits(0)
            .says(&["not held to `min_waste`"]);
    }
    job["parts"][0]["sequence"] = json!("A");
    let mut shop = Shop::new(&job.to_string());
    shop.run("send plan.json").exits(2).says(&["`sequence`"]);
}
