//! Files in: their bytes, their text, and the cut lists in them.

mod cut_list;
mod delimited;
mod encoding;
mod length;
mod number;
mod source;
mod table;
mod workbook;

pub use cut_list::{CutList, ListOptions};
pub(crate) use encoding::decode;
pub(crate) use length::{flag_length, flag_size, length_between};
pub(crate) use number::flag_number;
pub(crate) use source::Source;
