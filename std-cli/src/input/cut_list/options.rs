//! What the user says of a list.

use super::super::flag_length;
use super::super::number::Mark;

use super::mappings::Mappings;
use super::shared_names::SharedNames;
use crate::diagnostic::JobRow;
use crate::error::{Annotate, Error, Result};
use crate::model::{Allowances, Job, Part, Rule, Units};

/// How to read a list, where the file itself does not say.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(next_help_heading = "Cut lists"))]
#[non_exhaustive]
pub struct ListOptions {
    /// Say what a column holds, by its header or its number, as in quantity=Stk or length=3; FIELD= leaves it unread
    #[cfg_attr(feature = "cli", arg(long, value_name = "FIELD=HEADER"))]
    pub column: Vec<String>,
    /// The decimal mark, which decides what 1,200 and 1.200 mean
    #[cfg_attr(feature = "cli", arg(long, value_name = "MARK", value_parser = ["point", "comma"]))]
    pub decimal: Option<String>,
    /// The code page of a file that is not Unicode, such as windows-1250
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub encoding: Option<String>,
    /// The worksheet of parts [default: the first with a header]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub worksheet: Option<String>,
    /// The worksheet of stock, in the file of --stock
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub stock_worksheet: Option<String>,
    /// The sizes include the edge banding, so take its thickness off
    #[cfg_attr(feature = "cli", arg(long))]
    pub finished_sizes: bool,
    /// The thickness of each band that states none
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub band_thickness: Option<String>,
    /// Add this to both sizes of every part, to be milled off later
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "LENGTH", allow_negative_numbers = true)
    )]
    pub oversize: Option<String>,
}

/// The options that bear on a header, for one list.
#[derive(Default)]
pub(super) struct Wishes {
    pub mappings: Mappings,
    pub is_stock: bool,
    pub finished_sizes: bool,
    pub shared_names: SharedNames,
}

impl Wishes {
    pub fn may_have_bars(&self) -> bool {
        self.is_stock || self.shared_names.has_bars
    }
}

impl ListOptions {
    /// The decimal mark, if the user names one.
    pub(super) fn mark(&self) -> Result<Option<Mark>> {
        match self.decimal.as_deref() {
            None => Ok(None),
            Some("comma") => Ok(Some(Mark::Comma)),
            Some("point") => Ok(Some(Mark::Point)),
            Some(other) => Err(Error::input("must be `point` or `comma`")
                .about(other)
                .in_setting("decimal")),
        }
    }

    /// Applies `finished_sizes`, `band_thickness` and `oversize` to a job that came from elsewhere.
    /// [`CutList::read`](crate::CutList::read) has applied them to its own parts.
    ///
    /// # Errors
    ///
    /// If a band's thickness is needed and unknown, or leaves nothing of its part.
    pub fn resize(&self, job: &mut Job) -> Result<()> {
        self.resize_parts(&mut job.parts, job.units)
    }

    pub(crate) fn resize_parts(&self, parts: &mut [Part], units: Units) -> Result<()> {
        let allowances = self.allowances(units)?;
        for (index, part) in parts.iter_mut().enumerate() {
            (allowances.apply(part)).map_err(|fault| fault.in_row(JobRow::Part(index)))?;
        }
        Ok(())
    }

    /// One that is set, and has no meaning for a JSON job.
    pub(crate) fn setting_for_lists(&self) -> Option<&'static str> {
        let settings = [
            ("column", !self.column.is_empty()),
            ("decimal", self.decimal.is_some()),
            ("worksheet", self.worksheet.is_some()),
            ("stock-worksheet", self.stock_worksheet.is_some()),
        ];
        settings
            .into_iter()
            .find_map(|(name, is_set)| is_set.then_some(name))
    }

    pub(super) fn allowances(&self, units: Units) -> Result<Allowances> {
        let length = |flag, text: &Option<String>| {
            let read = |text| flag_length(flag, text, units, Rule::Offset);
            text.as_deref().map(read).transpose()
        };
        Ok(Allowances {
            finished_sizes: self.finished_sizes,
            oversize: length("--oversize", &self.oversize)?.unwrap_or_default(),
            band_thickness: length("--band-thickness", &self.band_thickness)?,
        })
    }

    pub(super) fn wishes(&self, is_stock: bool) -> Result<Wishes> {
        Ok(Wishes {
            mappings: Mappings::parse(&self.column)?,
            is_stock,
            finished_sizes: self.finished_sizes && !is_stock,
            shared_names: SharedNames::default(),
        })
    }
}
