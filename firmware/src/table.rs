//! Whether a path stays on the table.

use offcut_core::link::Answer;
use offcut_core::toolpath::{Coordinate, Program};

use crate::desk::invalid;
use crate::grbl::Settings;

const ZERO: Coordinate = Coordinate(0);

/// Refuses a path that fits the table nowhere.
pub(crate) fn check_size(program: &Program, sheet: u32, table: [u32; 2]) -> Result<(), Answer> {
    (program.check_table(table))
        .map_err(|error| invalid(format_args!("sheet {}: {error}", sheet + 1)))
}

/// Refuses a path that leaves the machine's travel, from the origin as it is set.
///
/// No setting of grbl says on which side of its zero a machine moves, so either will do. With soft
/// limits, a path on the wrong one fails at its first move, before the tool is on.
pub(crate) fn check_place(
    program: &Program,
    settings: &Settings,
    table: [u32; 2],
) -> Result<(), Answer> {
    let Some(extent) = program.extent() else {
        return Ok(());
    };
    let has_limits = settings.has_soft_limits;
    let margin = if has_limits && settings.has_hard_limits {
        settings.pull_off
    } else {
        ZERO
    };
    for (axis, name) in ['X', 'Y', 'Z'].into_iter().enumerate() {
        let origin = settings.origin[axis];
        let travel = match table.get(axis) {
            None if program.safe_height().is_none() => continue,
            _ if has_limits => settings.travel[axis] - margin,
            // Without homing the zero is anywhere, but an origin that was never set is the corner.
            Some(&side) if settings.has_homing || origin == ZERO => Coordinate::millimetres(side),
            _ => continue,
        };
        let [low, high] = extent.map(|corner| corner[axis] + origin);
        let top = if settings.homes_to_zero {
            ZERO
        } else {
            -margin
        };
        if !(low >= ZERO && high <= travel || low >= -travel && high <= top) {
            let [from, to] = extent.map(|corner| corner[axis]);
            let limit = if has_limits {
                "past the machine's soft limits"
            } else {
                "off the table"
            };
            return Err(invalid(format_args!(
                "the path runs from {name}{from} to {name}{to}, {limit} with the origin at machine {name}{origin}; move the sheet and `zero` again"
            )));
        }
    }
    Ok(())
}
