//! Files in: their bytes, their text, and the cut lists in them.

mod cut_list;
mod delimited;
mod editing;
mod encoding;
#[cfg(feature = "cli")]
mod file;
mod hidden_rows;
mod length;
mod markdown;
mod material_name;
mod number;
mod section;
mod source;
mod table;
mod workbook;

pub use cut_list::{CutList, ListOptions};

pub(crate) use cut_list::{Rack, cells_in_other_units, columns_of, field_names, open_tables};
pub(crate) use encoding::decode;
pub(crate) use length::{Written, flag_length, flag_size, setting_length, setting_size};
pub(crate) use material_name::MaterialKey;
pub(crate) use number::setting_number;
pub(crate) use source::{Source, short_name};
pub(crate) use table::{Cell, Row, Table};
