//! What a column can hold.

use crate::model::{Edge, Named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Name,
    Id,
    Group,
    Note,
    Sequence,
    /// The place of a row in an indented bill of materials.
    Level,
    Length,
    Width,
    Height,
    Thickness,
    /// Two or three of the sizes above in one cell.
    Size,
    /// The length of the rows that are bars, where the sheets have other columns.
    BarLength,
    /// Of a bar, such as `2x4`.
    Section,
    Quantity,
    Material,
    MaterialType,
    Rotation,
    Grain,
    Match,
    /// The size along which the parts of a match follow each other.
    MatchAlong,
    Band(Edge),
    BandThickness,
    Oversize,
    Value,
    Minimum,
    Cost,
    /// Of one edge, or of all.
    Trim(Option<Edge>),
    Defects,
    /// One figure of the one defect that a row gives.
    Defect(Figure),
    /// Whether a row of stock is a roll, though it has a length.
    Roll,
    Enabled,
    Units,
}

/// A defect's corner, or a size of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Figure {
    X,
    Y,
    Length,
    Width,
    Height,
}

impl Figure {
    pub const ALL: [Self; 5] = [Self::X, Self::Y, Self::Length, Self::Width, Self::Height];
}

impl Named for Role {
    const NAMES: &[(Self, &str)] = &[
        (Self::Name, "name"),
        (Self::Id, "id"),
        (Self::Group, "group"),
        (Self::Note, "note"),
        (Self::Length, "length"),
        (Self::Width, "width"),
        (Self::Height, "height"),
        (Self::Thickness, "thickness"),
        (Self::Size, "size"),
        (Self::Quantity, "quantity"),
        (Self::Material, "material"),
        (Self::MaterialType, "type"),
        (Self::Rotation, "rotation"),
        (Self::Grain, "grain"),
        (Self::Match, "match"),
        (Self::MatchAlong, "match-along"),
        (Self::Band(Edge::Bottom), "band-bottom"),
        (Self::Band(Edge::Top), "band-top"),
        (Self::Band(Edge::Left), "band-left"),
        (Self::Band(Edge::Right), "band-right"),
        (Self::BandThickness, "band-thickness"),
        (Self::Oversize, "oversize"),
        (Self::Value, "value"),
        (Self::Minimum, "minimum"),
        (Self::Cost, "cost"),
        (Self::Trim(None), "trim"),
        (Self::Trim(Some(Edge::Left)), "trim-left"),
        (Self::Trim(Some(Edge::Right)), "trim-right"),
        (Self::Trim(Some(Edge::Bottom)), "trim-bottom"),
        (Self::Trim(Some(Edge::Top)), "trim-top"),
        (Self::Defects, "defects"),
        (Self::Roll, "roll"),
        (Self::Enabled, "enabled"),
        (Self::Units, "units"),
        (Self::Level, "level"),
        (Self::Section, "section"),
        (Self::BarLength, "bar-length"),
        (Self::Sequence, "sequence"),
        (Self::Defect(Figure::X), "defect-x"),
        (Self::Defect(Figure::Y), "defect-y"),
        (Self::Defect(Figure::Length), "defect-length"),
        (Self::Defect(Figure::Width), "defect-width"),
        (Self::Defect(Figure::Height), "defect-height"),
    ];
}

impl Role {
    /// Whether it can be a size along x or y.
    pub fn is_side(self) -> bool {
        matches!(self, Self::Length | Self::Width | Self::Height)
    }

    pub fn is_dimension(self) -> bool {
        self.is_side() || self == Self::Thickness
    }

    /// Whether it holds the user's own text beside the name, which changes no layout.
    pub fn is_identity(self) -> bool {
        matches!(self, Self::Id | Self::Group | Self::Note)
    }

    pub fn applies(self, is_stock: bool) -> bool {
        match self {
            Self::Cost | Self::Trim(_) | Self::Defects | Self::Defect(_) | Self::Roll => is_stock,
            Self::Rotation | Self::Grain | Self::Match | Self::Value | Self::Minimum => !is_stock,
            Self::MatchAlong | Self::Band(_) | Self::BandThickness | Self::Oversize => !is_stock,
            Self::Group | Self::Note | Self::Level | Self::Sequence => !is_stock,
            _ => true,
        }
    }
}
