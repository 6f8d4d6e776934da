//! Reads a shop's settings: the rules and stock of a job, and a tool.

use super::from_toml::Translation;
use super::node::Node;
use super::read_job::{self, stock_rows};
use super::source::Fields;
use crate::error::Result;
use crate::input::ListOptions;
use crate::model::{Prices, Rule, Stock, Units};
use crate::settings::{RuleSettings, ToolSettings};

/// What a shop states once for all its jobs: its units, rules, sheets and tool.
///
/// ```
/// use offcut::ShopSettings;
///
/// let shop = ShopSettings::from_toml("kerf = 3\nstock = [{width = 2440, height = 1220}]")?;
/// let job = shop.read_job(b"Length,Width,Qty\n720,560,4\n")?;
/// assert_eq!((job.kerf, job.stock.len()), (3.into(), 1));
/// # Ok::<(), offcut::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ShopSettings {
    /// The unit of its own lengths and of the shop's cut lists, if it states one.
    pub(crate) units: Option<Units>,
    /// Whether it is from a file that states no units.
    pub(crate) lacks_units: bool,
    pub(crate) rules: RuleSettings,
    pub(crate) tool: ToolSettings,
    stock: Vec<Stock>,
    prices: Prices,
    /// Its banding and oversize, which are for lists alone: a job's sizes are those that are cut.
    list: ListOptions,
}

impl ShopSettings {
    /// Reads the file that the command's `--settings` takes.
    ///
    /// # Errors
    ///
    /// If anything in it is wrong. The error names the line, the field and the value.
    pub fn from_toml(text: &str) -> Result<Self> {
        let toml = Translation::of(text)?;
        let root = Node::of_toml(&toml)?;
        let units = root.field("units")?.optional(Node::choice)?;
        let root = root.in_units(units.unwrap_or_default());
        let (
            [
                stock,
                tool,
                finished_sizes,
                band_thickness,
                oversize,
                prices,
                _,
            ],
            rules,
        ) = root.fields_and(
            [
                "stock",
                "tool",
                "finished_sizes",
                "band_thickness",
                "oversize",
                "prices",
                "units",
            ],
            RuleSettings::NAMES,
        )?;
        let as_flag = |node: &Node| {
            Ok(format!(
                "{}{}",
                node.length(Rule::Offset)?,
                node.units.symbol()
            ))
        };
        let rules = RuleSettings::read(&Fields(rules))?;
        rules.check(&[]).map_err(|fault| root.locate(fault))?;
        Ok(Self {
            units,
            lacks_units: units.is_none(),
            rules,
            stock: stock_rows(stock)?,
            prices: prices.stated(read_job::prices)?.unwrap_or_default(),
            tool: tool.stated(self::tool)?.unwrap_or_default(),
            list: ListOptions {
                finished_sizes: finished_sizes.stated(Node::flag)?.unwrap_or_default(),
                band_thickness: band_thickness.stated(as_flag)?,
                oversize: oversize.stated(as_flag)?,
                ..ListOptions::default()
            },
        })
    }

    /// The sheets and rolls that the shop can buy.
    pub(crate) fn stock_in(&self, units: Units) -> Vec<Stock> {
        let mut stock = self.stock.clone();
        for row in &mut stock {
            row.convert(self.units.unwrap_or_default(), units, row.height.is_none());
        }
        stock
    }

    /// The shop's prices, with a job's own on top.
    pub(crate) fn prices_under(&self, own: Prices, units: Units) -> Prices {
        let mut shop = self.prices.clone();
        shop.convert(self.units.unwrap_or_default(), units);
        shop.bands.extend(own.bands);
        Prices {
            currency: own.currency.or(shop.currency),
            cut: own.cut.or(shop.cut),
            cut_length: own.cut_length.or(shop.cut_length),
            bands: shop.bands,
        }
    }

    /// How the shop reads a cut list, with `flags` on top.
    pub(crate) fn list_options(&self, flags: &ListOptions) -> ListOptions {
        let (flags, shop) = (flags.clone(), self.list.clone());
        ListOptions {
            finished_sizes: flags.finished_sizes || shop.finished_sizes,
            band_thickness: flags.band_thickness.or(shop.band_thickness),
            oversize: flags.oversize.or(shop.oversize),
            ..flags
        }
    }
}

fn tool(node: &Node) -> Result<ToolSettings> {
    let ([], fields) = node.fields_and([], ToolSettings::NAMES)?;
    let mut tool = ToolSettings::read(&Fields(fields))?;
    // A shop lists all its materials, and a job has only some.
    tool.depths
        .values_mut()
        .for_each(|depth| depth.may_be_unused = true);
    node.field("kind")?.required(Node::text)?;
    tool.check().map_err(|fault| node.locate(fault))?;
    Ok(tool)
}
