//! The kinds of value that a setting can have, each with its range.

use offcut_core::toolpath::Tool;

use crate::error::{Annotate, Code, Error, Result};
use crate::input::{Written, setting_length, setting_number, setting_size};
use crate::model::{ANY_STAGES, Decimal, Direction, Named, Rule, Units};

/// How a value is written in JSON and TOML.
pub(crate) enum Shape {
    Flag,
    Number,
    /// A number. In TOML it may be text with a unit.
    Length,
    Word,
    NumberOrWord,
}

pub(crate) trait Value: Sized {
    const SHAPE: Shape;

    /// `units` are those of a length that names none. The caller adds the text and its place to an
    /// error.
    fn parse(text: &str, units: Units) -> Result<Self>;

    fn text(&self, units: Units) -> String;
}

impl Value for bool {
    const SHAPE: Shape = Shape::Flag;

    fn parse(text: &str, _: Units) -> Result<Self> {
        text.parse().or(Ok(text == "yes"))
    }

    fn text(&self, _: Units) -> String {
        if *self { "yes" } else { "" }.into()
    }
}

/// A switch whose text tells off from unset, since `glass` changes its default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Switch(pub bool);

impl Value for Switch {
    const SHAPE: Shape = Shape::Flag;

    fn parse(text: &str, _: Units) -> Result<Self> {
        match text {
            "yes" | "true" => Ok(Self(true)),
            "no" | "false" => Ok(Self(false)),
            _ => Err(Error::input("must be yes or no")),
        }
    }

    fn text(&self, _: Units) -> String {
        if self.0 { "yes" } else { "no" }.into()
    }
}

/// One of a few words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Choice<T>(pub T);

impl<T: Named> Value for Choice<T> {
    const SHAPE: Shape = Shape::Word;

    fn parse(text: &str, _: Units) -> Result<Self> {
        T::choose(text).map(Self)
    }

    fn text(&self, _: Units) -> String {
        self.0.name().into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Whole<const LEAST: u32, const MOST: u32>(pub u32);

impl<const LEAST: u32, const MOST: u32> Value for Whole<LEAST, MOST> {
    const SHAPE: Shape = Shape::Number;

    fn parse(text: &str, _: Units) -> Result<Self> {
        let whole = text
            .parse()
            .ok()
            .filter(|whole| (LEAST..=MOST).contains(whole));
        let fault = || {
            Error::input(format_args!(
                "must be {LEAST} to {MOST}, and a whole number"
            ))
        };
        whole.map(Self).ok_or_else(fault)
    }

    fn text(&self, _: Units) -> String {
        self.0.to_string()
    }
}

/// Up to a minute, written in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Milliseconds(pub u32);

impl Value for Milliseconds {
    const SHAPE: Shape = Shape::Number;

    fn parse(text: &str, _: Units) -> Result<Self> {
        let seconds = setting_number(text)
            .ok()
            .filter(|seconds| (Decimal::ZERO..=60.into()).contains(seconds));
        let count =
            seconds.and_then(|seconds| (seconds * Decimal::ONE_THOUSAND).round().try_into().ok());
        count
            .map(Self)
            .ok_or_else(|| Error::input("must be 0 to 60 seconds"))
    }

    fn text(&self, _: Units) -> String {
        Decimal::new(self.0.into(), 3).normalize().to_string()
    }
}

/// A kerf or a trim. It keeps its own unit, so that it is converted just once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Margin(pub Decimal, pub Units);

impl Margin {
    pub fn in_units(self, units: Units) -> Decimal {
        self.1.convert(self.0, units)
    }
}

impl Value for Margin {
    const SHAPE: Shape = Shape::Length;

    fn parse(text: &str, units: Units) -> Result<Self> {
        let written = setting_length(text)?;
        Ok(Self(
            Rule::Offset.apply(written.amount)?,
            written.units.unwrap_or(units),
        ))
    }

    fn text(&self, units: Units) -> String {
        const MOST_DECIMALS: u32 = 6;
        match self.in_units(units).normalize() {
            length if length.scale() <= MOST_DECIMALS => length.to_string(),
            _ => format!("{}{}", self.0.normalize(), self.1.symbol()),
        }
    }
}

/// A length of a tool. It may be 0, which turns its setting off, only if `LEAST` is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Micrometres<const LEAST: u32>(pub u32);

impl<const LEAST: u32> Micrometres<LEAST> {
    fn of(written: Written, units: Units) -> Result<Self> {
        let millimetres = written
            .units
            .unwrap_or(units)
            .convert(written.amount, Units::Millimetres);
        let count = u32::try_from(millimetres.saturating_mul(Decimal::ONE_THOUSAND).round());
        let least = if millimetres.is_zero() { LEAST } else { 1 };
        let count = count
            .ok()
            .filter(|count| (least..=Tool::MOST).contains(count));
        count
            .map(Self)
            .ok_or_else(|| Error::input("must be 0.001 to 1000 mm"))
    }
}

impl<const LEAST: u32> Value for Micrometres<LEAST> {
    const SHAPE: Shape = Shape::Length;

    fn parse(text: &str, units: Units) -> Result<Self> {
        Self::of(setting_length(text)?, units)
    }

    fn text(&self, _: Units) -> String {
        format!("{}mm", Decimal::new(self.0.into(), 3).normalize())
    }
}

/// `LENGTH` or `LENGTHxHEIGHT`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tabs {
    pub length: Micrometres<0>,
    pub height: Option<Micrometres<1>>,
}

impl Value for Tabs {
    const SHAPE: Shape = Shape::Length;

    fn parse(text: &str, units: Units) -> Result<Self> {
        if let Ok(length) = setting_length(text) {
            let length = Micrometres::of(length, units)?;
            return Ok(Self {
                length,
                height: None,
            });
        }
        let [length, height] = setting_size(text)?.map(|side| Micrometres::<1>::of(side, units));
        Ok(Self {
            length: Micrometres(length?.0),
            height: Some(height?),
        })
    }

    fn text(&self, units: Units) -> String {
        let height = self.height.map(|height| format!("x{}", height.text(units)));
        self.length.text(units) + &height.unwrap_or_default()
    }
}

/// How far below the top of the sheet the last pass goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Depth {
    pub micrometres: u32,
    /// For that of a material: whether it is no fault if the plan has no such sheet.
    pub may_be_unused: bool,
}

impl Depth {
    /// Hardly a sheet is thicker.
    pub const THICKEST_SHEET_MICROMETRES: u32 = 100_000;

    pub fn new(micrometres: u32) -> Self {
        Self {
            micrometres,
            may_be_unused: false,
        }
    }
}

impl Value for Depth {
    const SHAPE: Shape = Shape::Length;

    /// A bare 18 in a job in inches is more likely a slip than 457 mm.
    fn parse(text: &str, units: Units) -> Result<Self> {
        let written = setting_length(text)?;
        let depth = Micrometres::<1>::of(written, units)?;
        if depth.0 > Self::THICKEST_SHEET_MICROMETRES
            && written.units.is_none()
            && units != Units::Millimetres
        {
            let fault = format!(
                "is {} here, which is deeper than any usual sheet",
                depth.text(units)
            );
            let hint = format!(
                "write its unit, as in {0}mm or {0}{1}",
                written.amount,
                units.symbol()
            );
            return Err(Error::new(Code::Ambiguous, fault).advise(hint));
        }
        Ok(Self::new(depth.0))
    }

    fn text(&self, units: Units) -> String {
        Micrometres::<1>(self.micrometres).text(units)
    }
}

/// The most stages, or `None` for `any`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stages(pub Option<u32>);

impl Value for Stages {
    const SHAPE: Shape = Shape::NumberOrWord;

    fn parse(text: &str, _: Units) -> Result<Self> {
        if text == "any" {
            return Ok(Self(None));
        }
        let number =
            setting_number(text).map_err(|_| Error::input("must be a number, or `any`"))?;
        Rule::Stages.count(number).map(|most| Self(Some(most)))
    }

    fn text(&self, _: Units) -> String {
        let most = self.0.filter(|&most| most != ANY_STAGES);
        most.map_or("any".into(), |most| most.to_string())
    }
}

/// The way that stage 1 runs, or `None` for `either`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FirstCut(pub Option<Direction>);

impl Named for FirstCut {
    const NAMES: &[(Self, &str)] = &[
        (Self(Some(Direction::Horizontal)), "horizontal"),
        (Self(Some(Direction::Vertical)), "vertical"),
        (Self(None), "either"),
    ];
    const ALIASES: &[(Self, &str)] = &[
        (Self(Some(Direction::Horizontal)), "rip"),
        (Self(Some(Direction::Vertical)), "cross"),
    ];
}
