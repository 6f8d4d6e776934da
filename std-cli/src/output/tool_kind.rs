//! The kinds of tool, and their options from numbers instead of text.

use super::ToolOptions;
use super::options::choice;
use crate::error::Result;
use crate::model::{Decimal, Named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ToolKind {
    Beam,
    Depth,
}

impl Named for ToolKind {
    const NAMES: &[(Self, &str)] = &[(Self::Beam, "beam"), (Self::Depth, "depth")];
}

impl ToolOptions {
    /// A laser or a plasma torch.
    pub fn beam() -> Self {
        Self {
            tool: Some(ToolKind::Beam.name().into()),
            ..Self::default()
        }
    }

    /// A router or a knife that cuts to this depth, in the job's units.
    pub fn depth(depth: Decimal) -> Self {
        Self {
            tool: Some(ToolKind::Depth.name().into()),
            depth: Some(depth.to_string()),
            ..Self::default()
        }
    }

    /// With rapid moves at this height above the sheet, in the job's units.
    #[must_use]
    pub fn with_safe_height(mut self, height: Decimal) -> Self {
        self.safe_height = Some(height.to_string());
        self
    }

    /// With bridges that hold every part, in the job's units. A beam's have the sheet's height.
    #[must_use]
    pub fn with_tabs(mut self, length: Decimal, height: Decimal) -> Self {
        self.tabs = Some(format!("{length}x{height}"));
        self
    }

    /// With this much left until the whole sheet is cut down to it, in the job's units.
    #[must_use]
    pub fn with_skin(mut self, thickness: Decimal) -> Self {
        self.skin = Some(thickness.to_string());
        self
    }

    /// With the tool going down along a slope of this length, in the job's units.
    #[must_use]
    pub fn with_ramp(mut self, length: Decimal) -> Self {
        self.ramp = Some(length.to_string());
        self
    }

    /// With the beam piercing this far from the cut, in the job's units.
    #[must_use]
    pub fn with_lead_in(mut self, length: Decimal) -> Self {
        self.lead_in = Some(length.to_string());
        self
    }

    /// The kind that these options name or imply, if they do.
    pub(crate) fn named_kind(&self) -> Option<ToolKind> {
        self.tool
            .as_ref()
            .or(self.depth.as_ref())
            .and(self.kind().ok())
    }

    pub(super) fn kind(&self) -> Result<ToolKind> {
        match &self.tool {
            Some(name) => choice("tool", name),
            None if self.depth.is_some() => Ok(ToolKind::Depth),
            None => Ok(ToolKind::Beam),
        }
    }
}
