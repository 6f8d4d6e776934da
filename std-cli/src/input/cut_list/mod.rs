//! Lists of parts and of stock, as spreadsheets and other programs export them.
//!
//! `open` turns a file into cells, and `sections` finds the headers among them. `title` reads each
//! column's title by the words in `vocabulary`, and `header` chooses the columns. `list` then goes
//! through the rows, `unread` warns of what it left out, and `reader` gathers the parts and stock.

mod banding;
mod conversion;
mod defects;
mod grain;
mod header;
mod header_row;
mod job;
mod likeness;
mod list;
mod mappings;
mod matches;
mod materials;
mod measures;
mod open;
mod options;
mod part_row;
mod rack;
mod reader;
mod record;
mod role;
mod sections;
mod sizes;
mod skip;
mod stock_row;
mod title;
mod unread;
mod vocabulary;

pub(crate) use conversion::cells_in_other_units;
pub(crate) use open::{columns_of, field_names, open_tables};
pub use options::ListOptions;
pub(crate) use rack::Rack;
pub use reader::CutList;
