//! Follows a sheet's listed cuts, and holds each piece to the rules for the cuts.

use offcut_core::cutting::{Cut, Direction};
use offcut_core::{Cutting, Job, Length, Placement, Rectangle, Recuts, StripLimits};

use crate::error::{Error, Result};
use crate::grid::{Edges, Grid};

/// The low and the high edge along x, and along y.
type Extent = [[Length; 2]; 2];

/// A piece, with all that lies in it.
struct Piece {
    extent: Extent,
    /// The next that may cut it.
    stage: u32,
    /// Each with its index into the sheet's placements.
    parts: Vec<(usize, Extent)>,
    cuts: Vec<Cut>,
}

struct Sheet<'a> {
    grid: &'a Grid<'a>,
    job: Job<'a>,
    layout: &'a [Placement],
    /// Those that no cut may cross, without the job's margin, which is for parts.
    defects: Vec<Extent>,
    /// The axis along which the pieces of stage 1 follow each other.
    first_axis: usize,
}

/// The indexes of a valid layout's placements, as they come off. The cuts can be anything, but this
/// does not show that they can be made in their order.
pub(crate) fn order_of_parts(
    grid: &Grid,
    layout: &[Placement],
    cuts: &[Cut],
) -> Result<Vec<usize>> {
    let (job, row) = (grid.job(), usize::from(layout[0].stock));
    let cuts: Vec<_> = cuts.iter().copied().filter(|cut| cut.stage > 0).collect();
    let implied = |cut: &Cut| (axis_of(cut.direction) + cut.stage as usize % 2 + 1) % 2;
    let defects = grid.as_defects(row, &grid.source.stock[row].defects);
    let sheet = Sheet {
        grid,
        job,
        layout,
        defects: (defects.filter(|_| !job.cut_through_defects))
            .map(|defect| extent_of(defect.area))
            .collect(),
        first_axis: (job.first_cut.map(axis_of).or(cuts.first().map(implied))).unwrap_or(0),
    };
    if let Some(cut) = cuts.iter().find(|cut| implied(cut) != sheet.first_axis) {
        let (position, stage) = (grid.length.times(cut.position), cut.stage);
        let fault = format!("the cut at {position} does not run the way of its stage, {stage}");
        return Err(Error::invalid_plan(fault));
    }
    let outlines = layout.iter().map(|copy| extent_of(copy.outline(&job)));
    let mut waiting = vec![Piece {
        extent: extent_of(Edges::of(grid, row).usable()),
        stage: 1,
        parts: outlines.enumerate().collect(),
        cuts,
    }];
    let mut order = Vec::new();
    while let Some(mut piece) = waiting.pop() {
        if piece.stage as usize > job.strips.len() {
            let Some(next) = piece.cuts.iter().map(|cut| cut.stage).min() else {
                order.extend(sheet.finish(&piece)?);
                continue;
            };
            piece.stage = next;
        }
        waiting.extend(sheet.divide(&piece)?.into_iter().rev());
    }
    Ok(order)
}

impl Sheet<'_> {
    /// The pieces that one stage makes of it, from low to high.
    fn divide(&self, piece: &Piece) -> Result<Vec<Piece>> {
        let (stage, kerf) = (piece.stage, self.job.kerf);
        let axis = (self.first_axis + stage as usize % 2 + 1) % 2;
        let ([low, high], [from, to]) = (piece.extent[axis], piece.extent[1 - axis]);
        let divides = |cut: &&Cut| {
            cut.stage == stage
                && (cut.from <= from && to <= cut.to)
                && (low - kerf < cut.position && cut.position < high)
        };
        let mut positions = Vec::from_iter(piece.cuts.iter().filter(divides).map(|it| it.position));
        positions.sort_unstable();
        positions.dedup();
        self.check_recuts(piece, positions.len())?;
        (positions.iter()).try_for_each(|&position| self.check_defects(piece, axis, position))?;

        let starts = [low]
            .into_iter()
            .chain(positions.iter().map(|at| at + kerf));
        let ranges = starts.zip(positions.iter().copied().chain([high]));
        let child = |(start, end)| {
            let mut extent = piece.extent;
            extent[axis] = [start, end];
            Piece {
                extent,
                stage: stage.saturating_add(1),
                parts: Vec::new(),
                cuts: Vec::new(),
            }
        };
        let mut children = Vec::from_iter(ranges.filter(|(start, end)| start < end).map(child));
        let first_past = |children: &[Piece], level| {
            children.partition_point(|child| child.extent[axis][1] <= level)
        };
        for &(index, part) in &piece.parts {
            let ([start, end], place) = (part[axis], first_past(&children, part[axis][0]));
            let holds = |it: &&mut Piece| it.extent[axis][0] <= start && end <= it.extent[axis][1];
            let child = children.get_mut(place).filter(holds).ok_or_else(|| {
                let part = self.layout[index].part;
                self.fault(
                    piece,
                    format!("has a cut of stage {stage} through part {part}"),
                )
            })?;
            child.parts.push((index, part));
        }
        for &cut in piece.cuts.iter().filter(|cut| cut.stage > stage) {
            let is_parallel = axis_of(cut.direction) == axis;
            let place = first_past(&children, if is_parallel { cut.position } else { cut.from });
            if let Some(child) = children.get_mut(place) {
                child.cuts.push(cut);
            }
        }
        (children.iter()).try_for_each(|child| self.check_strip(child, stage, axis))?;
        Ok(children)
    }

    fn check_recuts(&self, piece: &Piece, cuts: usize) -> Result<()> {
        let last = match self.job.cutting {
            Cutting::Stages(last) if cuts > 0 && piece.stage > last => last,
            _ => return Ok(()),
        };
        let allowed = match self.job.recuts {
            Recuts::Trim if piece.parts.len() <= 1 => return Ok(()),
            Recuts::One if cuts == 1 && piece.stage - last == 1 => return Ok(()),
            Recuts::Trim => "that only where it holds one part",
            Recuts::One => "only a single cut, of the next stage",
            _ => "no such cut",
        };
        let text = format!("is cut after stage {last}, the last, and `recuts` allows {allowed}");
        Err(self.fault(piece, text))
    }

    fn check_defects(&self, piece: &Piece, axis: usize, position: Length) -> Result<()> {
        let mut blade = piece.extent;
        blade[axis] = [position, position + self.job.kerf];
        let is_crossed = |defect: &&Extent| {
            (blade.iter().zip(*defect)).all(|(own, other)| own[0] < other[1] && other[0] < own[1])
        };
        self.defects.iter().find(is_crossed).map_or(Ok(()), |defect| {
            let [position, x, y] =
                [position, defect[0][0], defect[1][0]].map(|at| self.grid.length.times(at));
            let text = format!(
                "is cut at {} {position}, through the defect at x {x}, y {y}, and `cut_through_defects` is false",
                ['x', 'y'][axis]
            );
            Err(self.fault(piece, text))
        })
    }

    fn check_strip(&self, piece: &Piece, stage: u32, axis: usize) -> Result<()> {
        let limits = self.job.strips.get(stage as usize - 1);
        let size = piece.extent[axis][1] - piece.extent[axis][0];
        let (end, limit) = match limits.filter(|_| !piece.parts.is_empty()) {
            Some(limits) if size < limits.min => ("least", limits.min),
            Some(&StripLimits { max: Some(max), .. }) if size > max => ("most", max),
            _ => return Ok(()),
        };
        let [size, limit] = [size, limit].map(|steps| self.grid.length.times(steps));
        let text = format!(
            "is {size} across the cuts of stage {stage}, and `strips` asks for at {end} {limit}"
        );
        Err(self.fault(piece, text))
    }

    /// The placement that an uncut piece is, unless it is waste.
    fn finish(&self, piece: &Piece) -> Result<Option<usize>> {
        let is_narrow = |[low, high]: &[Length; 2]| high - low < self.job.min_waste;
        let text = match piece.parts[..] {
            [(index, part)] if part == piece.extent => return Ok(Some(index)),
            [] if !piece.extent.iter().any(is_narrow) => return Ok(None),
            [] => {
                let least = self.grid.length.times(self.job.min_waste);
                format!("is waste, and is narrower than the `min_waste` of {least}")
            }
            [(index, _), ..] => format!(
                "is cut no further, so the cuts do not bring part {} to its size",
                self.layout[index].part
            ),
        };
        Err(self.fault(piece, text))
    }

    fn fault(&self, piece: &Piece, text: String) -> Error {
        let [[left, right], [bottom, top]] = piece.extent;
        let [x, y, width, height] =
            [left, bottom, right - left, top - bottom].map(|steps| self.grid.length.times(steps));
        Error::invalid_plan(format_args!(
            "the piece of {width} x {height} at x {x}, y {y} {text}"
        ))
    }
}

/// The axis along which a cut has its position.
fn axis_of(direction: Direction) -> usize {
    usize::from(direction == Direction::Horizontal)
}

fn extent_of(area: Rectangle) -> Extent {
    [[area.left, area.right], [area.bottom, area.top]]
}
