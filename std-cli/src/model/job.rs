//! A job as the user means it.

use std::collections::BTreeMap;

use super::{
    Axis, Band, Decimal, Direction, Edge, Objective, Preference, Prices, Recuts, Remarks,
    StripLimits, Units,
};

/// The stage limit of a job that names its first cut and no limit.
const STAGES_WITH_FIRST_CUT: u32 = 3;
/// A stage limit that rules out nothing, as a sheet needs no more stages than it has parts.
pub(crate) const ANY_STAGES: u32 = crate::limits::MAX_COPIES;

/// A rectangle on a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    /// The left edge.
    pub x: Decimal,
    /// The bottom edge.
    pub y: Decimal,
    /// The size along x.
    pub width: Decimal,
    /// The size along y.
    pub height: Decimal,
}

/// A rectangle to cut, or a [length of bar](Self::bar), some number of times.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// What the user calls it.
    pub name: Option<String>,
    /// The user's own code for it, which its label has as a QR code.
    pub id: Option<String>,
    /// The cabinet or the order that it belongs to.
    pub group: Option<String>,
    /// Any other text for its label.
    pub note: Option<String>,
    /// Parts with the same text come off in the order listed, all copies of one before the next.
    pub sequence: Option<String>,
    /// The size along x. The grain runs along x on a sheet, and along y on a roll.
    pub width: Decimal,
    /// The size along y.
    pub height: Decimal,
    /// Copies to cut; in a knapsack, the most that may be cut.
    pub quantity: u32,
    /// Copies that a knapsack must hold.
    pub min_quantity: u32,
    /// The worth of one copy in a knapsack; its area if `None`.
    pub value: Option<Decimal>,
    /// Whether it may turn; the job's rule if `None`.
    pub rotation: Option<bool>,
    /// Parts share a sheet only if this is equal.
    pub material: Option<String>,
    /// Parts share a sheet only if this is equal too.
    pub thickness: Option<Decimal>,
    /// The band on each edge that gets one. The sizes above are without it.
    pub banding: BTreeMap<Edge, Band>,
    /// How much of each size is milled off later.
    pub oversize: Decimal,
    pub(crate) is_bar: bool,
}

/// A kind of sheet, roll or [bar](Self::bar).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stock {
    /// What the user calls it.
    pub name: Option<String>,
    /// What it is found by on the rack.
    pub id: Option<String>,
    /// The size along x.
    pub width: Decimal,
    /// The size along y; `None` for a roll.
    pub height: Option<Decimal>,
    /// How many are at hand. `None` is no limit for [`Objective::Bins`], and otherwise one.
    pub quantity: Option<u32>,
    /// The price of one sheet, or of a metre of roll (a yard, in inches); its area if `None`.
    pub cost: Option<Decimal>,
    /// The one material that it takes; any one if `None`.
    pub material: Option<String>,
    /// It takes no part that states another.
    pub thickness: Option<Decimal>,
    /// What no part may cover.
    pub defects: Vec<Region>,
    /// Its own margin on each edge, in place of the job's trims.
    pub trim: Option<Decimal>,
    /// Its own margin on single edges, in place of any other.
    pub trims: BTreeMap<Edge, Decimal>,
    /// The list of stock that it was read from. Its name is empty if the job had no other.
    pub(crate) rack: Option<String>,
    pub(crate) is_bar: bool,
}

/// What was cut by the earlier plans of a job.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Done {
    pub sheets: Vec<DoneSheet>,
    /// The sound copies of each part, by its index. Its quantity is what is still to cut.
    pub copies: BTreeMap<usize, u32>,
}

/// What cutting one sheet changes on the rack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DoneSheet {
    /// As its pages and labels have it.
    pub number: usize,
    /// The id of each of its remnants starts with this.
    pub id: String,
    /// The row that it was taken from.
    pub stock: Stock,
    pub remnants: Vec<Stock>,
}

/// Parts whose grain runs on from one to the next, such as the fronts of a chest of drawers.
///
/// One copy of each lies in order along the axis: unturned, one kerf apart, and flush on the lower
/// or left side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// Indexes into the job's parts, which have one quantity and one material.
    pub parts: Vec<usize>,
    /// The axis along which they follow each other.
    pub along: Axis,
}

/// What to cut, from what, and by which rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job {
    /// What the user calls it.
    pub name: Option<String>,
    /// What to optimise.
    pub objective: Objective,
    /// The unit of every length.
    pub units: Units,
    /// The least gap between two parts.
    pub kerf: Decimal,
    /// The unusable margin on each edge.
    pub trim: Decimal,
    /// The margin on single edges, in place of `trim`.
    pub trims: BTreeMap<Edge, Decimal>,
    /// The least gap between a part and a defect, which keeps a cutter out of the defect.
    pub defect_margin: Option<Decimal>,
    /// Whether parts may turn, unless they say otherwise.
    pub rotation: bool,
    /// Whether every cut must run from edge to edge. `stages` implies it, and so does each rule
    /// from `min_waste` to `pile`, and a part's `sequence`.
    pub guillotine: bool,
    /// The most rounds of parallel cuts.
    pub stages: Option<u32>,
    /// The way that stage 1 runs on every sheet. It implies 3 stages, unless `stages` is set.
    pub first_cut: Option<Direction>,
    /// No piece of waste is narrower than this, either way. The trim is not such a piece.
    pub min_waste: Decimal,
    /// The limits of stage 1, 2 and so on. A piece that a stage does not cut counts whole.
    pub strips: Vec<StripLimits>,
    /// Whether a cut may cross a defect. It may always run along one's edge.
    pub cut_through_defects: bool,
    /// What a piece may get after the last stage.
    pub recuts: Recuts,
    /// Whether each material's sheets are taken in the order listed. The last is then charged only
    /// up to the end of its last strip.
    pub pile: bool,
    /// Whether its cuts are scores in glass.
    pub(crate) is_glass: bool,
    /// What decides among plans of equal cost; [`Preference::Balance`] if `None`.
    pub prefer: Option<Preference>,
    /// What the parts are cut from.
    pub stock: Vec<Stock>,
    /// What to cut.
    pub parts: Vec<Part>,
    /// The parts that are cut in order from one piece.
    pub matches: Vec<Match>,
    /// What banding and cutting cost. They change no layout.
    pub prices: Prices,
    pub(crate) done: Done,
    /// What came up while it was read, for its plan to repeat.
    pub(crate) remarks: Remarks,
}

impl Part {
    /// A part without a name or a material, which turns if the job allows it.
    pub fn new(width: impl Into<Decimal>, height: impl Into<Decimal>, quantity: u32) -> Self {
        Self {
            name: None,
            id: None,
            group: None,
            note: None,
            sequence: None,
            width: width.into(),
            height: height.into(),
            quantity,
            min_quantity: 0,
            value: None,
            rotation: None,
            material: None,
            thickness: None,
            banding: BTreeMap::new(),
            oversize: Decimal::ZERO,
            is_bar: false,
        }
    }

    /// The worth of one copy in a knapsack.
    pub(crate) fn worth(&self) -> Decimal {
        self.value.unwrap_or_else(|| self.width * self.height)
    }
}

impl Stock {
    /// A sheet that takes any material and costs its area.
    pub fn sheet(width: impl Into<Decimal>, height: impl Into<Decimal>) -> Self {
        Self {
            height: Some(height.into()),
            ..Self::roll(width)
        }
    }

    /// A roll without end that takes any material.
    pub fn roll(width: impl Into<Decimal>) -> Self {
        Self {
            name: None,
            id: None,
            rack: None,
            is_bar: false,
            width: width.into(),
            height: None,
            quantity: None,
            cost: None,
            material: None,
            thickness: None,
            defects: Vec::new(),
            trim: None,
            trims: BTreeMap::new(),
        }
    }

    /// Whether its form, material and thickness allow the part.
    pub(crate) fn takes(&self, part: &Part) -> bool {
        let thicknesses = self.thickness.zip(part.thickness);
        self.is_bar == part.is_bar
            && (self.material.is_none() || self.material == part.material)
            && thicknesses.is_none_or(|(own, wanted)| own == wanted)
    }

    /// What one sheet adds to the cost of a plan.
    pub(crate) fn price(&self) -> Decimal {
        self.cost.unwrap_or_else(|| match self.is_bar {
            true => self.width,
            false => self.width * self.height.unwrap_or_default(),
        })
    }
}

impl Job {
    /// A job in millimetres with free cuts, no kerf and no trim. Its objective is
    /// [`Objective::Strip`] if the first stock is a roll, and otherwise [`Objective::Bins`].
    pub fn new(stock: Vec<Stock>, parts: Vec<Part>) -> Self {
        Self {
            name: None,
            objective: Self::usual_objective(&stock),
            units: Units::default(),
            kerf: Decimal::ZERO,
            trim: Decimal::ZERO,
            rotation: true,
            guillotine: false,
            trims: BTreeMap::new(),
            stages: None,
            first_cut: None,
            min_waste: Decimal::ZERO,
            strips: Vec::new(),
            cut_through_defects: true,
            recuts: Recuts::Trim,
            pile: false,
            is_glass: false,
            prefer: None,
            stock,
            parts,
            matches: Vec::new(),
            prices: Prices::default(),
            done: Done::default(),
            defect_margin: None,
            remarks: Remarks::default(),
        }
    }

    /// The most stages, whether stated or implied.
    pub(crate) fn stage_limit(&self) -> Option<u32> {
        (self.stages).or(self.first_cut.map(|_| STAGES_WITH_FIRST_CUT))
    }

    /// States the rules that follow from others.
    pub(crate) fn state_implied_rules(&mut self) {
        self.stages = self.stage_limit();
        self.guillotine = self.is_guillotine();
    }

    /// Whether every cut runs from edge to edge, be that stated or implied.
    pub(crate) fn is_guillotine(&self) -> bool {
        self.guillotine || self.stage_limit().is_some() || self.has_cut_rules()
    }

    pub(crate) fn usual_objective(stock: &[Stock]) -> Objective {
        match stock.first() {
            Some(Stock { height: None, .. }) => Objective::Strip,
            _ => Objective::Bins,
        }
    }

    /// The defects of a row of stock, each with the margin around it.
    pub(crate) fn defects_with_margin(&self, stock: &Stock) -> impl Iterator<Item = Region> {
        let margin = self.defect_margin.unwrap_or_default();
        stock.defects.iter().map(move |defect| {
            let [x, y] = [defect.x, defect.y].map(|side| (side - margin).max(Decimal::ZERO));
            Region {
                x,
                y,
                width: defect.x + defect.width + margin - x,
                height: defect.y + defect.height + margin - y,
            }
        })
    }

    /// The copies of all parts together.
    pub(crate) fn copies(&self) -> usize {
        let add = |sum: usize, part: &Part| sum.saturating_add(part.quantity as usize);
        self.parts.iter().fold(0, add)
    }

    /// What pages, labels and programs call the plan's sheet of this index. The numbers go on
    /// from those of the sheets that are done.
    pub(crate) fn sheet_number(&self, index: usize) -> usize {
        self.done.sheets.last().map_or(0, |sheet| sheet.number) + index + 1
    }

    /// How many of a row of stock there are, unless cutting one leaves as many.
    pub(crate) fn count_of(&self, stock: &Stock) -> Option<u32> {
        let usual = (self.objective != Objective::Bins).then_some(1);
        stock.height.and(stock.quantity.or(usual))
    }

    /// Whether a part of this job may turn by 90°.
    pub fn may_turn(&self, part: &Part) -> bool {
        !part.is_bar && part.rotation.unwrap_or(self.rotation)
    }
}
