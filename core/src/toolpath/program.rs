//! Turns a route into lines of G-code, a few at a time.

use core::fmt::{self, Display, Write};

use super::route::{Point, Route};
use super::{Scale, Tool, ToolpathError};
use crate::model::{Job, Placement};
use crate::support::{Arena, Word};

/// One line, without its line feed. It holds nothing but G-code words: no name and no comment.
pub type Line = heapless::String<40>;

const MOST_MILLIMETRES: u32 = 1_000_000;
const SPIN_UP_SECONDS: u32 = 3;

/// The lines of one sheet's program, in millimetres from the sheet's bottom left corner.
///
/// The tool runs half a kerf outside each part. An edge that two parts share is cut once, and one
/// on the sheet's border not at all.
pub struct Program<'m> {
    route: Route<'m>,
    tool: Tool,
    scale: Scale,
    queue: heapless::Deque<Line, 6>,
    here: Point,
    /// The other end of the stroke that is being cut, and the passes made along it.
    stroke: Option<(Point, u32)>,
    is_cutting: bool,
    has_ended: bool,
}

macro_rules! say {
    ($program:expr, $($words:tt)*) => {{
        let mut line = Line::new();
        let written = write!(line, $($words)*);
        let queued = $program.queue.push_back(line);
        assert!(written.is_ok() && queued.is_ok(), "the limits of a tool and a scale bound every line");
    }};
}

impl<'m> Program<'m> {
    /// The words of memory for a sheet of so many placements.
    pub fn memory_needed(placements: usize) -> usize {
        Arena::measure(|arena| _ = Route::new(placements, arena))
    }

    /// Plans the cuts.
    ///
    /// # Panics
    ///
    /// It may, unless `sheet` is one sheet's placements in a plan that passes [`verify`](crate::verify).
    pub fn new(
        job: &Job,
        sheet: &[Placement],
        tool: Tool,
        scale: Scale,
        memory: &'m mut [Word],
    ) -> Result<Self, ToolpathError> {
        let mut arena = Arena::new(memory);
        let mut route = Route::new(sheet.len(), &mut arena);
        let mut outlines = sheet.iter().map(|placement| placement.outline(job));
        if arena.is_overdrawn() {
            return Err(ToolpathError::Memory {
                needed: arena.asked(),
            });
        } else if !tool.is_valid() {
            return Err(ToolpathError::Tool);
        } else if scale.picometres == 0
            || !outlines
                .all(|part| scale.is_within(part.right.max(part.top) + job.kerf, MOST_MILLIMETRES))
        {
            return Err(ToolpathError::Scale);
        }
        route.trace(job, sheet);
        let queue = heapless::Deque::new();
        let mut program = Self {
            route,
            tool,
            scale,
            queue,
            here: [0; 2],
            stroke: None,
            is_cutting: false,
            has_ended: false,
        };
        program.begin();
        Ok(program)
    }

    fn begin(&mut self) {
        say!(self, "G17 G21 G90 G94");
        say!(self, "M5");
        if let Tool::Depth {
            spindle,
            safe_micrometres,
            ..
        } = self.tool
        {
            say!(self, "G0 Z{}", Fixed::thousandths(safe_micrometres));
            if spindle > 0 {
                say!(self, "M3 S{spindle}");
                say!(self, "G4 P{SPIN_UP_SECONDS}");
            }
        }
    }

    fn advance(&mut self) {
        if let Some((far, passes)) = self.stroke.take() {
            return self.pass(far, passes + 1);
        }
        let next = self.route.take_nearest(self.here);
        if self.is_cutting && next.is_none_or(|[start, _]| start != self.here) {
            self.is_cutting = false;
            match self.tool {
                Tool::Beam { .. } => say!(self, "M5"),
                Tool::Depth {
                    safe_micrometres, ..
                } => say!(self, "G0 Z{}", Fixed::thousandths(safe_micrometres)),
            }
        }
        let Some([start, far]) = next else {
            if !matches!(self.tool, Tool::Beam { .. }) {
                say!(self, "M5");
            }
            self.has_ended = true;
            return say!(self, "M2");
        };
        if !self.is_cutting {
            self.here = start;
            say!(self, "G0 {}", self.words(start));
        }
        self.pass(far, 1);
    }

    /// Passes go back and forth, so the tool is never lifted between them.
    fn pass(&mut self, far: Point, pass: u32) {
        match self.tool {
            Tool::Beam {
                power,
                feed,
                pierce_milliseconds,
            } => {
                if !self.is_cutting {
                    // In laser mode grbl fires only once G1 is in force.
                    say!(self, "G1 F{feed}");
                    say!(self, "M3 S{power}");
                    if pierce_milliseconds > 0 {
                        say!(self, "G4 P{}", Fixed::thousandths(pierce_milliseconds));
                    }
                }
                say!(self, "G1 {}", self.words(far));
            }
            Tool::Depth {
                feed,
                plunge_feed,
                depth_micrometres,
                passes,
                ..
            } => {
                if !self.is_cutting || passes > 1 {
                    let depth =
                        10 * i64::from(depth_micrometres) * i64::from(pass) / i64::from(passes);
                    say!(self, "G1 Z{} F{plunge_feed}", Fixed(-depth));
                }
                say!(self, "G1 {} F{feed}", self.words(far));
                self.stroke = (pass < passes).then_some((self.here, pass));
            }
        }
        (self.here, self.is_cutting) = (far, true);
    }

    fn words(&self, point: Point) -> impl Display + use<> {
        // Half grid units, to the nearest ten-thousandth of a millimetre.
        let [x, y] = point.map(|half| {
            Fixed((i64::from(half) * self.scale.picometres as i64 + 100_000).div_euclid(200_000))
        });
        fmt::from_fn(move |formatter| write!(formatter, "X{x} Y{y}"))
    }
}

impl Iterator for Program<'_> {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        if self.queue.is_empty() && !self.has_ended {
            self.advance();
        }
        self.queue.pop_front()
    }
}

/// A number in ten-thousandths.
struct Fixed(i64);

impl Fixed {
    fn thousandths(count: u32) -> Self {
        Self(10 * i64::from(count))
    }
}

impl Display for Fixed {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.unsigned_abs());
        let (mut fraction, mut digits) = (size % 10_000, 4);
        write!(formatter, "{sign}{}", size / 10_000)?;
        if fraction == 0 {
            return Ok(());
        }
        while fraction % 10 == 0 {
            (fraction, digits) = (fraction / 10, digits - 1);
        }
        write!(formatter, ".{fraction:0digits$}")
    }
}
