use std::collections::{BTreeMap, BTreeSet};
use std::string::{String, ToString};
use std::vec;
use std::vec::Vec;

use proptest::prelude::*;

use super::*;
use crate::testing::{any_job, seeded, solve};
use crate::*;

const BEAM: Tool = Tool::Beam {
    power: 900,
    feed: 1500,
    pierce_milliseconds: 250,
};

fn router(passes: u32) -> Tool {
    Tool::Depth {
        spindle: 18_000,
        feed: 2000,
        plunge_feed: 500,
        safe_micrometres: 5000,
        depth_micrometres: 18_500,
        passes,
    }
}

fn lines(
    job: &Job,
    sheet: &[Placement],
    tool: Tool,
    scale: Scale,
) -> Result<Vec<String>, ToolpathError> {
    let mut memory = vec![0; Program::memory_needed(sheet.len())];
    Ok(Program::new(job, sheet, tool, scale, &mut memory)?
        .map(|line| line.to_string())
        .collect())
}

/// A step of half a millimetre, by its lesser end and its axis.
type Step = ([i32; 2], usize);

/// Runs a program as a machine would, and gives the depths at which each step was cut.
fn replay(lines: &[String], is_beam: bool) -> BTreeMap<Step, Vec<f64>> {
    let (mut steps, mut at, mut is_on) = (BTreeMap::<Step, Vec<f64>>::new(), [0.0; 3], false);
    for line in lines {
        let mut to = at;
        for word in line.split(' ') {
            if let Some(axis) = "XYZ".find(&word[..1]) {
                to[axis] = word[1..].parse::<f64>().unwrap();
            }
            is_on = word == "M3" || is_on && word != "M5";
        }
        let [start, end] = [at, to].map(|point| [0, 1].map(|axis| (2.0 * point[axis]) as i32));
        if start != end && line.starts_with("G0") {
            assert!(
                if is_beam { !is_on } else { at[2] > 0.0 },
                "a rapid move cuts: {line}"
            );
        } else if start != end {
            let axis = usize::from(start[0] == end[0]);
            assert!(
                is_on && start[1 - axis] == end[1 - axis] && at[2] == to[2],
                "{line}"
            );
            for along in start[axis].min(end[axis])..start[axis].max(end[axis]) {
                let mut point = start;
                point[axis] = along;
                steps.entry((point, axis)).or_default().push(to[2]);
            }
        }
        at = to;
    }
    assert!(!is_on && lines.last().unwrap() == "M2");
    steps
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_part_comes_free_and_none_is_cut_into(owned in any_job(), passes in 0..4u32) {
        let job = owned.job();
        let mut settings = Settings::default();
        settings.effort = Effort::Evaluations(1);
        let tool = if passes == 0 { BEAM } else { router(passes) };
        for sheet in solve(&job, &settings).placements.chunk_by(|a, b| a.sheet == b.sheet) {
            let steps = replay(&lines(&job, sheet, tool, Scale::MILLIMETRE).unwrap(), passes == 0);
            for depths in steps.values() {
                prop_assert_eq!(depths.len(), passes.max(1) as usize);
                prop_assert_eq!(*depths.last().unwrap(), if passes == 0 { 0.0 } else { -18.5 });
            }
            let (stock, kerf) = (job.stock[usize::from(sheet[0].stock)], job.kerf);
            let mut wanted = BTreeSet::new();
            for part in sheet.iter().map(|placement| placement.outline(&job)) {
                let (low, high) = ([part.left, part.bottom], [part.right, part.top]);
                let border = [Some(stock.width), stock.height];
                let from = |axis: usize| if low[axis] == 0 { 0 } else { 2 * low[axis] - kerf };
                let to = |axis: usize| 2 * high[axis] + if Some(high[axis]) == border[axis] { 0 } else { kerf };
                for (axis, other) in [(0, 1), (1, 0)] {
                    let sides = [(from(other), low[other] > 0), (to(other), Some(high[other]) != border[other])];
                    for (across, _) in sides.into_iter().filter(|side| side.1) {
                        wanted.extend((from(axis)..to(axis)).map(|along| (if axis == 0 { [along, across] } else { [across, along] }, axis)));
                    }
                }
                for &(point, axis) in steps.keys() {
                    let enters = |along: usize| point[along] + i32::from(along == axis) > 2 * low[along] - kerf && point[along] < 2 * high[along] + kerf;
                    prop_assert!(!(enters(0) && enters(1)), "{point:?} enters {part:?}");
                }
            }
            prop_assert_eq!(steps.into_keys().collect::<BTreeSet<_>>(), wanted);
        }
    }
}

#[test]
fn a_grid_of_parts_is_cut_in_a_serpentine() {
    let (stock, parts) = ([Stock::sheet(40, 10)], [Part::new(10, 10, 4)]);
    let sheet = [20, 0, 30, 10].map(|x| Placement::new(0, x, 0, false));
    let inch = Scale {
        picometres: 25_400_000_000 / 32,
    };
    let lines = lines(
        &Job::new(Objective::Bins, &stock, &parts),
        &sheet,
        BEAM,
        inch,
    )
    .unwrap();
    let moves: Vec<_> = lines.iter().filter(|line| line.contains('X')).collect();
    assert_eq!(
        moves,
        [
            "G0 X7.9375 Y0",
            "G1 X7.9375 Y7.9375",
            "G0 X15.875 Y7.9375",
            "G1 X15.875 Y0",
            "G0 X23.8125 Y0",
            "G1 X23.8125 Y7.9375"
        ]
    );
}

#[test]
fn extremes_fit_a_line_and_anything_past_them_is_refused() {
    let (stock, parts) = ([Stock::roll(limits::MAX_LENGTH)], [Part::new(1, 1, 1)]);
    let (job, sheet) = (
        Job::new(Objective::Strip, &stock, &parts),
        [Placement::new(0, 499_999_990, 499_999_990, false)],
    );
    let most = Tool::MOST;
    let tool = Tool::Depth {
        spindle: most,
        feed: most,
        plunge_feed: most,
        safe_micrometres: most,
        depth_micrometres: most,
        passes: 3,
    };
    assert!(
        lines(
            &job,
            &sheet,
            tool,
            Scale {
                picometres: 1_999_999
            }
        )
        .is_ok()
    );
    assert_eq!(
        lines(&job, &sheet, tool, Scale::MILLIMETRE),
        Err(ToolpathError::Scale)
    );
    assert_eq!(
        lines(&job, &sheet, router(0), Scale { picometres: 1 }),
        Err(ToolpathError::Tool)
    );
}
