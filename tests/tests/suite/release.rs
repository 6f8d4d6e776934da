//! What the release took, every later one takes. The files in `tests/data/release` only grow.

use std::fmt::Debug;

use offcut_core::link::{self, Receiver, Reply, Request};
use offcut_tests::repository;

use crate::command::Folder;

/// Each line's first word, and the rest of it.
fn pinned(name: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(repository("tests/data/release").join(name)).unwrap();
    let split = |line: &str| {
        let (first, rest) = line.split_once(' ').unwrap();
        (first.into(), rest.into())
    };
    assert!(!text.is_empty());
    text.lines().map(split).collect()
}

/// Between them, the lines use every command, flag, algorithm and parameter.
#[test]
fn its_command_lines_end_with_the_same_status() {
    let folder = Folder::new();
    folder.write("parts.csv", "Name,Length,Width,Qty\nside,30,20,2\n");
    folder.write("stock.csv", "Length,Width\n80,40\n");
    for (status, arguments) in pinned("commands.txt") {
        let run = folder.run(&arguments);
        assert_eq!(
            run.status,
            status.parse().ok(),
            "{arguments}\n{}",
            run.errors
        );
    }
}

/// Each line is a frame in hexadecimal, and the message that it holds.
fn frames_hold<T: Debug>(
    name: &str,
    push: impl Fn(&mut Receiver, u8) -> Option<Result<T, link::FrameError>>,
    encode: impl Fn(&T) -> link::Frame,
) {
    for (digits, meaning) in pinned(name) {
        let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
        let frame: Vec<u8> = (0..digits.len()).step_by(2).map(byte).collect();
        let mut receiver = Receiver::default();
        let message = frame.iter().find_map(|&byte| push(&mut receiver, byte));
        let message = message.unwrap().expect(&meaning);
        assert_eq!(format!("{message:?}"), meaning);
        assert_eq!(encode(&message)[..], frame, "{meaning}");
    }
}

#[test]
fn its_frames_mean_the_same() {
    frames_hold::<Request>("requests.txt", Receiver::push, link::encode);
    frames_hold::<Reply>("replies.txt", Receiver::push, link::encode);
}
