//! Parts and stock in other units.

use super::{Decimal, Done, Part, Stock, Units};

impl Part {
    pub(crate) fn convert(&mut self, from: Units, to: Units) {
        let Self {
            width,
            height,
            thickness,
            banding,
            oversize,
            name: _,
            id: _,
            group: _,
            note: _,
            sequence: _,
            quantity: _,
            min_quantity: _,
            value: _,
            rotation: _,
            material: _,
            is_bar: _,
        } = self;
        let bands = banding.values_mut().flat_map(|band| &mut band.thickness);
        for length in [width, height, oversize]
            .into_iter()
            .chain(thickness)
            .chain(bands)
        {
            *length = from.convert(*length, to);
        }
    }
}

impl Stock {
    /// The cost of a roll becomes that of a yard, or of a metre.
    pub(crate) fn convert(&mut self, from: Units, to: Units, is_roll: bool) {
        let Self {
            width,
            height,
            thickness,
            cost,
            defects,
            trim,
            trims,
            name: _,
            id: _,
            rack: _,
            is_bar,
            quantity: _,
            material: _,
        } = self;
        let defects = (defects.iter_mut())
            .flat_map(|area| [&mut area.x, &mut area.y, &mut area.width, &mut area.height]);
        let lengths = [width]
            .into_iter()
            .chain(height)
            .chain(thickness)
            .chain(trim);
        for length in lengths.chain(trims.values_mut()).chain(defects) {
            *length = from.convert(*length, to);
        }
        let [old, new] = [from, to].map(|units| units.priced_length() * units.millimetres());
        if is_roll && !*is_bar && old != new {
            *cost = cost.map(|cost: Decimal| (cost * new / old).round_dp(6));
        }
    }
}

impl Done {
    pub(crate) fn convert(&mut self, from: Units, to: Units, is_of_rolls: bool) {
        for sheet in &mut self.sheets {
            let rows = sheet.remnants.iter_mut().chain([&mut sheet.stock]);
            rows.for_each(|row| row.convert(from, to, is_of_rolls));
        }
    }
}
