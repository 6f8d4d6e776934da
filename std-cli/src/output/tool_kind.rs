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
