//! The flags that shape output files.

use super::Font;
use super::label_grid::LabelGrid;
use crate::error::{Annotate, Result};
use crate::input::{flag_length, flag_size};
use crate::json::ShopSettings;
use crate::model::{Decimal, Named, Precision, Rule, Units};
use crate::settings::{ToolOptions, ToolSettings};

/// How to write a plan. Lengths are text as on the command line, in the job's units by default.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[non_exhaustive]
pub struct RenderOptions {
    /// The least remnant worth keeping, either way round [default: 100x100mm]
    #[cfg_attr(feature = "cli", arg(long, value_name = "WxH"))]
    pub min_remnant: Option<String>,
    /// The step to which sizes are shown, such as 1/32 or 0.1; one that is rounded is marked ~
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH"))]
    pub precision: Option<String>,
    /// Add a label for each part and remnant to the PDF and the HTML
    #[cfg_attr(feature = "cli", arg(long))]
    pub labels: bool,
    /// A sheet of labels such as avery-l7160, or the size for a label printer [default: avery-5160 on letter paper, else avery-l7159]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|WxH"))]
    pub label_size: Option<String>,
    /// The PDF's paper [default: letter for a job in inches, else a4]
    #[cfg_attr(feature = "cli", arg(long, value_parser = ["a4", "letter"]))]
    pub paper: Option<String>,
    /// A .ttf, .otf or .ttc for names that the PDF's own font lacks; may be repeated
    #[cfg_attr(feature = "cli", arg(long = "font", value_name = "FILE", value_parser = font_file()))]
    pub fonts: Vec<Font>,
    /// The tool that G-code is written for.
    #[cfg_attr(feature = "cli", command(flatten))]
    pub tool: ToolOptions,
    #[cfg_attr(feature = "cli", arg(skip))]
    shop_tool: ToolSettings,
}

/// [`RenderOptions`] once they are read, which is what the writers take.
#[derive(Clone)]
pub(crate) struct Rendering {
    pub least_remnant: LeastRemnant,
    pub precision: Precision,
    pub labels: bool,
    pub label_grid: LabelGrid,
    pub paper: Paper,
    pub fonts: Vec<Font>,
    pub tool: ToolSettings,
}

#[cfg(feature = "cli")]
fn font_file() -> impl clap::builder::TypedValueParser<Value = Font> {
    use clap::builder::TypedValueParser as _;
    clap::builder::PathBufValueParser::new().try_map(|path| {
        crate::input::Source::read(&path, crate::limits::MAX_FONT_BYTES)
            .and_then(|file| Font::new(file.bytes))
    })
}

/// A size of paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    A4,
    /// 8.5 by 11 inches.
    Letter,
}

impl Named for Paper {
    const NAMES: &[(Self, &str)] = &[(Self::A4, "a4"), (Self::Letter, "letter")];
}

/// The least size of a remnant that is shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeastRemnant {
    short: Decimal,
    long: Decimal,
}

impl RenderOptions {
    /// With this paper for the PDF.
    #[must_use]
    pub fn with_paper(mut self, paper: Paper) -> Self {
        self.paper = Some(paper.name().into());
        self
    }

    /// With the least remnant worth keeping, in the job's units and either way round.
    #[must_use]
    pub fn with_min_remnant(mut self, width: Decimal, height: Decimal) -> Self {
        self.min_remnant = Some(format!("{width}x{height}"));
        self
    }

    /// With this tool for G-code.
    #[must_use]
    pub fn with_tool(self, tool: ToolOptions) -> Self {
        Self { tool, ..self }
    }

    /// With the shop's tool for whatever [`Self::tool`] leaves unsaid.
    #[must_use]
    pub fn with_settings(mut self, shop: &ShopSettings) -> Self {
        self.shop_tool = shop.tool.clone();
        self
    }

    pub(crate) fn rendering(&self, units: Units) -> Result<Rendering> {
        let paper = match &self.paper {
            Some(name) => {
                Paper::choose(name).map_err(|fault| fault.about(name).in_setting("paper"))?
            }
            None if units == Units::Inches => Paper::Letter,
            None => Paper::A4,
        };
        let usual_labels = if paper == Paper::Letter {
            "avery-5160"
        } else {
            "avery-l7159"
        };
        let step = |text| flag_length("--precision", text, units, Rule::Side);
        Ok(Rendering {
            precision: Precision {
                units,
                step: self.precision.as_deref().map(step).transpose()?,
            },
            least_remnant: self.least_remnant(units)?,
            labels: self.labels,
            label_grid: LabelGrid::named(
                self.label_size.as_deref().unwrap_or(usual_labels),
                units,
            )?,
            paper,
            fonts: self.fonts.clone(),
            tool: self.tool.settings(units)?.over(self.shop_tool.clone()),
        })
    }

    fn least_remnant(&self, units: Units) -> Result<LeastRemnant> {
        let text = self.min_remnant.as_deref().unwrap_or("100x100mm");
        let [first, second] = if text.contains(['x', 'X', '×', '*']) {
            flag_size("--min-remnant", text, units, Rule::Offset)?
        } else {
            [flag_length("--min-remnant", text, units, Rule::Offset)?; 2]
        };
        Ok(LeastRemnant {
            short: first.min(second),
            long: first.max(second),
        })
    }
}

impl Rendering {
    /// For a plan in other units than those that the options were read in.
    pub fn for_plan_in(mut self, units: Units) -> Self {
        let convert = |length| self.precision.units.convert(length, units);
        let LeastRemnant { short, long } = self.least_remnant;
        self.least_remnant = LeastRemnant {
            short: convert(short),
            long: convert(long),
        };
        self.precision = Precision {
            units,
            step: self.precision.step.map(convert),
        };
        self
    }
}

impl LeastRemnant {
    /// Whether a piece of this size is large enough.
    pub fn allows(self, [width, height]: [Decimal; 2]) -> bool {
        width.min(height) >= self.short && width.max(height) >= self.long
    }
}
