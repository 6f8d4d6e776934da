//! Lists of parts and of stock, as spreadsheets and other programs export them.
//!
//! `open` turns a file into cells, and `sections` finds the headers among them. `title` reads each
//! column's title by the words in `vocabulary`, `header` chooses the columns, and `inference` adds
//! those that only their cells explain. `list` then goes through the rows, `unread` warns of what it
//! left out, and `reader` gathers the parts and stock. `model_axes`, `marked_stock` and `scale` ask
//! whether the sizes are likely, and `refusal` adds help to an error.

mod assemblies;
mod band_sets;
mod banding;
mod bar_materials;
mod bar_row;
mod candidates;
mod column;
mod column_guess;
mod conversion;
mod defect_rows;
mod defect_table;
mod defects;
mod grain;
mod guesses;
mod habits;
mod header;
mod header_row;
mod headings;
mod inference;
mod job;
mod levels;
mod likeness;
mod list;
mod mappings;
mod marked_stock;
mod matches;
mod materials;
mod measures;
mod model_axes;
mod open;
mod options;
mod part_row;
mod rack;
mod reader;
mod record;
mod refusal;
mod report;
mod role;
mod scale;
mod sections;
mod series;
mod shared_names;
mod sizes;
mod skip;
mod skipping;
mod stock_names;
mod stock_row;
mod title;
mod units_seen;
mod unread;
mod vocabulary;

pub(crate) use conversion::cells_in_other_units;
pub(crate) use open::{columns_of, field_names, open_tables};
pub use options::ListOptions;
pub(crate) use rack::Rack;
pub use reader::CutList;
