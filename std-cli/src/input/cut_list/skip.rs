//! Why a row of a list gives no part or stock.

use super::super::table::Row;
use crate::model::{Named, SkippedRow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Skip {
    AboveHeader,
    TableAbove,
    Header,
    UnderHeader,
    Heading,
    Comment,
    Assembly,
    ZeroSizes,
    Total,
    NoSizes,
    Merged,
    OtherGoods,
    OtherType,
    Disabled,
    NoCopies,
    OtherTable,
}

impl Named for Skip {
    const NAMES: &[(Self, &str)] = &[
        (Self::AboveHeader, "above the header"),
        (Self::TableAbove, "above the header, though it has numbers"),
        (Self::Header, "the header again"),
        (Self::UnderHeader, "more of the header"),
        (Self::Heading, "a heading"),
        (Self::Comment, "commented out"),
        (Self::Assembly, "an assembly of the rows under it"),
        (Self::ZeroSizes, "sizes of 0"),
        (Self::Total, "a total"),
        (Self::NoSizes, "no sizes"),
        (Self::Merged, "merged with the row above"),
        (Self::OtherGoods, "not sheet goods"),
        (Self::OtherType, "not of the type `Sheet Goods`"),
        (Self::Disabled, "not enabled"),
        (Self::NoCopies, "a quantity of 0"),
        (Self::OtherTable, "in another table"),
    ];
}

impl Skip {
    pub fn of(self, row: Row) -> (Self, SkippedRow) {
        let (line, reason, cells) = (row.line, self.name().into(), row.excerpt());
        (
            self,
            SkippedRow {
                line,
                reason,
                cells,
            },
        )
    }
}
