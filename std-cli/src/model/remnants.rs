//! A remnant as stock for the next job.

use super::{Decimal, Edge, Job, Objective, Region, Sheet, Stock, Trims};

/// What the remnants of one sheet keep of it.
pub(crate) struct RemnantSource<'a> {
    sheet: &'a Sheet,
    job: &'a Job,
    /// Where the length that is used is cut off its roll.
    end_of_length: Option<Decimal>,
}

impl Sheet {
    /// One of its [`remnants`](Self::remnants) as a row of stock that is paid for. The row has the
    /// sheet's material and thickness, the trim on each edge that is still raw, and the defects
    /// that lie in it.
    ///
    /// # Panics
    ///
    /// If the job lacks the sheet's stock or parts, which checking a plan rules out.
    pub fn remnant_as_stock(&self, job: &Job, remnant: Region) -> Stock {
        RemnantSource::new(job, self).as_stock(remnant)
    }
}

impl<'a> RemnantSource<'a> {
    pub fn new(job: &'a Job, sheet: &'a Sheet) -> Self {
        let end_of_length = (job.objective == Objective::Strip).then(|| sheet.length(job));
        Self {
            sheet,
            job,
            end_of_length,
        }
    }

    /// How far the sheet's trims reach into a piece.
    pub fn trims(&self, piece: Region) -> Trims {
        let stock = &self.job.stock[self.sheet.stock];
        let trims = self.job.trims_of(stock);
        let end = (self.end_of_length.filter(|&end| piece.y < end)).or(stock.height);
        let past_end = end.map_or(Decimal::ZERO, |end| {
            piece.y + piece.height - (end - trims.top)
        });
        let [left, right, bottom, top] = [
            trims.left - piece.x,
            piece.x + piece.width - (stock.width - trims.right),
            trims.bottom - piece.y,
            past_end,
        ]
        .map(|depth| depth.max(Decimal::ZERO).normalize());
        Trims {
            left,
            right,
            bottom,
            top,
        }
    }

    /// The width and height that the trims leave of a piece.
    pub fn usable_size(&self, piece: Region) -> [Decimal; 2] {
        let trims = self.trims(piece);
        [
            piece.width - trims.left - trims.right,
            piece.height - trims.bottom - trims.top,
        ]
    }

    /// What lies of each defect in a piece, from the piece's own corner.
    pub fn defects(&self, piece: Region) -> Vec<Region> {
        let part_in_piece = |defect: &Region| {
            let (x, y) = (defect.x.max(piece.x), defect.y.max(piece.y));
            let width = (defect.x + defect.width).min(piece.x + piece.width) - x;
            let height = (defect.y + defect.height).min(piece.y + piece.height) - y;
            let (x, y) = (x - piece.x, y - piece.y);
            (width.min(height) > Decimal::ZERO).then_some(Region {
                x,
                y,
                width,
                height,
            })
        };
        let defects = &self.job.stock[self.sheet.stock].defects;
        defects.iter().filter_map(part_in_piece).collect()
    }

    pub fn as_stock(&self, piece: Region) -> Stock {
        let trims = Edge::ALL.into_iter().zip(self.trims(piece).each());
        Stock {
            name: Some("remnant".into()),
            quantity: Some(1),
            cost: Some(Decimal::ZERO),
            material: self.sheet.material(self.job).map(String::from),
            thickness: self.sheet.thickness(self.job),
            defects: self.defects(piece),
            trim: Some(Decimal::ZERO),
            trims: trims.filter(|(_, trim)| !trim.is_zero()).collect(),
            is_bar: self.sheet.is_bar(self.job),
            ..Stock::sheet(piece.width, piece.height)
        }
    }
}
