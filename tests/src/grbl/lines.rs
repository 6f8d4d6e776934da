//! How the stand-in reads and runs lines.

use super::{Grbl, MOVE_MILLISECONDS, Move, PLANNER, Trouble, text};

const CODES: [&str; 17] = [
    "G0", "G1", "G4", "G10", "G17", "G21", "G54", "G90", "G91", "G92.1", "G94", "M2", "M3", "M4",
    "M5", "M8", "M9",
];
const HOMING_MILLISECONDS: u32 = 5000;

impl Grbl {
    pub(super) fn take(&mut self, line: String) {
        assert!(
            line.is_empty() || self.state.input.is_empty(),
            "`{line}` was sent before the last line was answered"
        );
        if !line.is_empty() && !line.starts_with('$') {
            self.lines.push(line.clone());
            match self
                .trouble
                .take_if(|trouble| trouble.0 == self.lines.len())
            {
                None => {}
                Some((_, Trouble::Error)) => self.state.has_failed = true,
                Some((_, Trouble::LostAnswer)) => self.state.loses_answer = true,
                Some((_, Trouble::LostLine)) => return,
                Some((_, trouble)) => return self.strike(trouble),
            }
        }
        self.state.input.push_back(line);
        self.run();
    }

    /// Goes on with the lines that have arrived, as far as the planner and the clock allow.
    pub(super) fn run(&mut self) {
        while let Some(line) = self.state.input.front().cloned()
            && self.state.hold.is_none()
            && self.state.waiting == 0
        {
            if !self.state.is_begun {
                let waits_for_moves = line.starts_with('M') || line.starts_with("G4");
                if self.moves_left() >= if waits_for_moves { 1 } else { PLANNER } {
                    return;
                }
                self.state.is_begun = true;
                match self.begin(&line) {
                    Ok(()) => continue,
                    Err(code) => self.say(&format!("error:{code}")),
                }
                self.state.has_failed = true;
            } else if !std::mem::take(&mut self.state.loses_answer) {
                self.say(if self.lines.len().is_multiple_of(7) {
                    "[MSG:ok]\r\nok"
                } else {
                    "ok"
                });
            }
            self.state.input.pop_front();
            (self.state.is_begun, self.state.is_homing) = (false, false);
        }
    }

    fn begin(&mut self, line: &str) -> Result<(), u16> {
        match line {
            "" => {}
            "$$" => {
                let delays = [63, 394, 539]
                    .into_iter()
                    .take(if self.hides_delays { 1 } else { 3 });
                for key in [13, 20, 21, 22, 27, 32, 130, 131, 132]
                    .into_iter()
                    .chain(delays)
                {
                    self.say(&format!("${key}={}", self.setting(key)));
                }
            }
            "$#" => {
                let [first, second] = self.origins.map(text);
                self.say(&format!(
                    "[G54:{first}]\r\n[G55:{second}]\r\n[G92:0.000,0.000,0.000]\r\n[TLO:0.000]"
                ));
            }
            "$X" => self.is_locked = false,
            "$H" if !self.is_set(22) => return Err(5),
            "$H" => {
                (self.is_locked, self.position) = (false, [0.0; 3]);
                (self.state.waiting, self.state.is_homing) = (HOMING_MILLISECONDS, true);
            }
            _ if self.is_locked => return Err(9),
            _ if self.state.has_failed => return Err(20),
            _ => return self.interpret(line),
        }
        Ok(())
    }

    fn interpret(&mut self, line: &str) -> Result<(), u16> {
        let (is_jog, words) = (line.starts_with("$J="), line.trim_start_matches("$J="));
        let here = self
            .state
            .planner
            .back()
            .map_or(self.position, |last| last.to);
        let (mut to, has) = (here, |code| words.split(' ').any(|word| word == code));
        for word in words.split(' ') {
            let (letter, number) = word.split_at(1);
            let number: f64 = number
                .parse()
                .unwrap_or_else(|_| panic!("`{word}` in `{line}`"));
            assert!(!"GM".contains(letter) || CODES.contains(&word), "{word}");
            match ("XYZ".find(letter), word) {
                (Some(axis), _) if has("G10") => self.origins[0][axis] = here[axis] - number,
                (Some(axis), _) if has("G91") => to[axis] += number,
                (Some(axis), _) => to[axis] = self.origins[self.origin][axis] + number,
                (_, "G0" | "G1") => self.state.is_feeding = word == "G1",
                (_, "G54") => self.origin = 0,
                (_, "M3" | "M4") => self.switch_tool(true),
                (_, "M5") => self.switch_tool(false),
                (_, "M2") => {
                    self.switch_tool(false);
                    self.origin = 0;
                }
                _ if letter == "P" && has("G4") => self.state.waiting = (1000.0 * number) as u32,
                _ => self.state.has_feed |= letter == "F" && !is_jog,
            }
        }
        assert!(
            self.state.has_feed || !has("G1"),
            "`{line}` has no feed rate"
        );
        // It homes to the least X and Y, and to the top.
        let is_within = |axis: usize| {
            (0.0..=self.setting(130 + axis as u16)).contains(&(to[axis] * [1.0, 1.0, -1.0][axis]))
        };
        match (self.is_set(20) && !(0..3).all(is_within), is_jog) {
            _ if to == here => {}
            (true, true) => return Err(15),
            (true, false) => self.raise_limit_alarm(2),
            _ => self.state.planner.push_back(Move {
                to,
                left: MOVE_MILLISECONDS,
                is_feed: has("G1"),
                is_jog,
                line: self.lines.len(),
            }),
        }
        Ok(())
    }

    fn switch_tool(&mut self, is_on: bool) {
        if std::mem::replace(&mut self.state.is_tool_programmed, is_on) != is_on {
            self.state.waiting = (1000.0 * self.setting(if is_on { 394 } else { 539 })) as u32;
        }
    }
}
