//! What a shop does to the edges of sheets and parts: trims and banding.

use super::{Axis, Band, Decimal, Edge, Job, Named, Part, Stock, Trims};
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Code, Error, Result};

impl Job {
    /// The trims that hold for a row of stock. Its own win over the job's, and a trim for one edge
    /// over a trim for all.
    pub fn trims_of(&self, stock: &Stock) -> Trims {
        let [left, right, bottom, top] = Edge::ALL.map(|edge| {
            let own = stock.trims.get(&edge).or(stock.trim.as_ref());
            match stock.is_bar && edge.axis() == Axis::Y {
                true => Decimal::ZERO,
                false => *own.or(self.trims.get(&edge)).unwrap_or(&self.trim),
            }
        });
        Trims {
            left,
            right,
            bottom,
            top,
        }
    }

    /// Refuses trims that leave nothing of a row that has its own, or of any row. A rack may well
    /// hold a remnant that is narrower than the job's trims.
    pub(super) fn check_trims(&self) -> Result<()> {
        let fault = |stock: &Stock| {
            let Trims {
                left,
                right,
                bottom,
                top,
            } = self.trims_of(stock);
            let width = if stock.is_bar { "length" } else { "width" };
            let height = stock.height.filter(|_| !stock.is_bar);
            let sides = [
                (width, Some(stock.width), ("left", left), ("right", right)),
                ("height", height, ("bottom", bottom), ("top", top)),
            ];
            sides.into_iter().find_map(|(side, size, (first, low), (second, high))| {
                let size = size.filter(|&size| low + high >= size)?;
                Some(format!("trims of {low} ({first}) and {high} ({second}) leave nothing of its {side} of {size}"))
            })
        };
        let is_hopeless =
            !self.trims.is_empty() && self.stock.iter().all(|stock| fault(stock).is_some());
        for (index, stock) in self.stock.iter().enumerate() {
            let has_own = stock.trim.is_some() || !stock.trims.is_empty();
            if let Some(fault) = fault(stock).filter(|_| has_own || is_hopeless) {
                return Err(Error::new(Code::Conflict, fault).in_row(JobRow::Stock(index)));
            }
        }
        Ok(())
    }
}

impl Part {
    /// The width and height once the oversize is milled off and the bands are on. A band of
    /// unknown thickness adds nothing.
    pub fn finished_size(&self) -> [Decimal; 2] {
        if self.is_bar {
            return [self.width - self.oversize, Decimal::ZERO];
        }
        [Axis::X, Axis::Y].map(|axis| self.size(axis) - self.oversize + self.banding_on(axis))
    }

    /// Each band, with the finished length of its edge.
    pub(crate) fn band_lengths(&self) -> impl Iterator<Item = (&Band, Decimal)> {
        let [width, height] = self.finished_size();
        (self.banding.iter()).map(move |(edge, band)| match edge.axis() {
            Axis::X => (band, height),
            Axis::Y => (band, width),
        })
    }

    /// What the bands add along an axis.
    fn banding_on(&self, axis: Axis) -> Decimal {
        let bands = self.banding.iter().filter(|(edge, _)| edge.axis() == axis);
        bands.filter_map(|(_, band)| band.thickness).sum()
    }

    /// Refuses bands, and an oversize, that leave nothing of the part.
    pub(super) fn check_edges(&self) -> Result<()> {
        let sides: &[_] = match self.is_bar {
            true => &[(Axis::X, "length")],
            false => &[(Axis::X, "width"), (Axis::Y, "height")],
        };
        for &(axis, side) in sides {
            let (size, bands, oversize) = (self.size(axis), self.banding_on(axis), self.oversize);
            if bands >= size {
                let fault = format!(
                    "a thickness of {bands} in all is too much for the part's {side} of {size}"
                );
                return Err(Error::new(Code::Conflict, fault).in_field("banding"));
            }
            if oversize >= size {
                let fault = format!("leaves nothing of the part's {side} of {size}");
                return Err(Error::new(Code::Conflict, fault)
                    .about_literal(oversize)
                    .in_field("oversize"));
            }
        }
        Ok(())
    }
}

/// What leads from the sizes that a user gives to those that are cut.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Allowances {
    /// Whether the sizes include the banding.
    pub finished_sizes: bool,
    /// Added to both sizes, to be milled off later.
    pub oversize: Decimal,
    /// For each band that states none.
    pub band_thickness: Option<Decimal>,
}

impl Allowances {
    pub fn apply(&self, part: &mut Part) -> Result<()> {
        for (edge, band) in &mut part.banding {
            band.thickness = band.thickness.or(self.band_thickness);
            if self.finished_sizes && band.thickness.is_none() {
                let fault = format!(
                    "finished sizes need the thickness of the band on the {} edge",
                    edge.name()
                );
                return Err(Error::new(Code::Missing, fault)
                    .in_field("banding")
                    .suggest("band-thickness", "give --band-thickness LENGTH"));
            }
        }
        part.check_edges()?;
        if self.finished_sizes {
            part.width -= part.banding_on(Axis::X);
            part.height -= part.banding_on(Axis::Y);
        }
        let height = (!part.is_bar).then_some(&mut part.height);
        for length in height
            .into_iter()
            .chain([&mut part.width, &mut part.oversize])
        {
            *length += self.oversize;
        }
        Ok(())
    }
}
