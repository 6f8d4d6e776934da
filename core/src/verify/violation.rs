//! The rules that a plan can break.

use crate::model::JobError;

/// A broken rule. Sheets, parts and stock are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "each message says what its variant and fields mean"
)]
pub enum Violation {
    #[error(transparent)]
    Job(#[from] JobError),
    #[error("checking the plan needs {needed} words of memory")]
    Memory { needed: usize },
    #[error("sheet {sheet} is out of order, follows an empty sheet or names two rows of stock")]
    SheetOrder { sheet: u32 },
    #[error("sheet {sheet} names stock that the job does not have")]
    NoSuchStock { sheet: u32 },
    #[error("sheet {sheet} names a part that the job does not have")]
    NoSuchPart { sheet: u32 },
    #[error("more sheets of stock {stock} are used than are at hand")]
    StockOverdrawn { stock: u16 },
    #[error("part {part} is cut more often than it was ordered")]
    TooManyCopies { part: u32 },
    #[error("part {part} is turned on sheet {sheet}, but must keep its grain")]
    Grain { sheet: u32, part: u32 },
    #[error("part {part} is not of the material of sheet {sheet}")]
    Material { sheet: u32, part: u32 },
    #[error("part {part} is outside the usable area of sheet {sheet}")]
    Outside { sheet: u32, part: u32 },
    #[error("part {part} covers a defect on sheet {sheet}")]
    Defect { sheet: u32, part: u32 },
    #[error("parts {first} and {second} overlap or are less than a kerf apart on sheet {sheet}")]
    Overlap { sheet: u32, first: u32, second: u32 },
    #[error("sheet {sheet} cannot be cut with guillotine cuts, from edge to edge")]
    NotGuillotine { sheet: u32 },
    #[error("sheet {sheet} needs {needed} stages of cuts, and the limit is {limit}")]
    Stages { sheet: u32, needed: u32, limit: u32 },
    #[error(
        "sheet {sheet} needs {needed} stages of cuts when they count from the job's first cut, and the limit is {limit}"
    )]
    FirstCut { sheet: u32, needed: u32, limit: u32 },
}
