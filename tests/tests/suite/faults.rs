//! Limits, and what goes wrong around a run.

use crate::command::{Folder, Run};

/// A search that would not end by itself for days.
const ENDLESS: &str = "solve kitchen.csv --sheet 2440x1220 --sheet 1x1 --trim 300 --time 900000";

#[test]
fn an_output_that_cannot_be_written_is_reported_before_the_search() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("folder.pdf")).unwrap();
    for (output, cause) in [
        ("missing/plan.pdf", "missing/plan.pdf"),
        ("folder.pdf", "directory"),
        ("./kitchen.csv", "overwrite an input"),
    ] {
        folder
            .run(&format!("{ENDLESS} -o {output}"))
            .exits(2)
            .says(&[cause]);
    }
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.csv"))
        .unwrap()
        .set_len(1 << 33)
        .unwrap();
    folder
        .solve("huge.csv --sheet 9x9")
        .exits(2)
        .says(&["huge.csv", "64 MB"]);
}

#[test]
fn a_search_that_needs_too_much_memory_is_refused() {
    let folder = Folder::new();
    folder.write("list.csv", "width,height,qty\n1,1,20000\n");
    let flags = "--sheet 999x999 --objective knapsack --algorithm mpga --param population=100000";
    folder
        .solve(&format!("list.csv {flags}"))
        .exits(2)
        .says(&["memory", "limit"]);
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn a_link_to_the_input_is_not_overwritten() {
        let folder = Folder::new();
        std::os::unix::fs::symlink(folder.path("wardrobe.json"), folder.path("plan.json")).unwrap();
        folder
            .solve("wardrobe.json -o plan.json")
            .exits(2)
            .says(&["overwrite an input"]);
    }

    #[test]
    fn an_interrupt_writes_the_best_plan_so_far() {
        signal_writes_the_best_plan_so_far("INT", 2);
    }

    #[test]
    fn so_does_a_request_to_terminate() {
        signal_writes_the_best_plan_so_far("TERM", 15);
    }

    fn signal_writes_the_best_plan_so_far(name: &str, number: u32) {
        let folder = Folder::new();
        let mut child = folder
            .command(&format!("{ENDLESS} -o plan.json"))
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let catches_interrupt = || {
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
            status
                .lines()
                .filter_map(|line| u64::from_str_radix(line.strip_prefix("SigCgt:\t")?, 16).ok())
                .any(|mask| mask >> (number - 1) & 1 == 1)
        };
        while !catches_interrupt() {
            std::thread::yield_now();
        }
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{name} {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        let said: Vec<_> = BufReader::new(child.stderr.take().unwrap())
            .lines()
            .map(Result::unwrap)
            .collect();
        assert_eq!(child.wait().unwrap().code(), Some(3), "{said:?}");
        assert!(said.iter().any(|line| line.contains("best plan so far")));
        assert!(folder.read("plan.json").contains("\"placements\""));
        folder.run("check plan.json").exits(3);
    }

    #[test]
    fn a_closed_pipe_gives_a_message() {
        let (folder, (reader, writer)) = (Folder::new(), std::io::pipe().unwrap());
        drop(reader);
        Run::from(
            folder
                .command("solve wardrobe.json --json --evaluations 1")
                .stdout(writer)
                .output()
                .unwrap(),
        )
        .exits(1)
        .says(&["standard output"]);
    }

    #[test]
    fn a_write_that_fails_leaves_the_old_file() {
        let folder = Folder::new();
        folder.write("plan.pdf", "old");
        let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" solve wardrobe.json --evaluations 1 -o plan.pdf";
        let mut shell = Command::new("sh");
        shell
            .args(["-c", script])
            .arg(folder.command("").get_program())
            .current_dir(folder.path(""));
        Run::from(shell.output().unwrap())
            .exits(1)
            .says(&["cannot write", "plan.pdf"]);
        assert_eq!(
            (
                folder.read("plan.pdf").as_str(),
                folder.path("").read_dir().unwrap().count()
            ),
            ("old", 3)
        );
    }
}
