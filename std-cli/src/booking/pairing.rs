//! Tells which rows of a changed list are the parts of the earlier one.

use std::collections::{HashMap, VecDeque};

use crate::input::MaterialKey;
use crate::model::{Decimal, Part, Units};

/// What a copy must have to be of any use as this part.
pub(super) fn blank(part: &Part, units: Units) -> ([Decimal; 2], MaterialKey) {
    (
        [part.width, part.height],
        MaterialKey::new(part.material.as_deref(), part.thickness, units),
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Trait {
    Id,
    Name,
    Group,
    Sequence,
    Blank,
}

/// What two rows must agree in, from the surest sign to the least sure.
const ROUNDS: [&[Trait]; 11] = {
    use Trait::*;
    [
        &[Id, Name, Group, Sequence, Blank],
        &[Id, Name, Group, Blank],
        &[Id, Group, Blank],
        &[Id, Name, Group],
        &[Name, Group, Sequence, Blank],
        &[Name, Group, Blank],
        &[Id, Blank],
        &[Id],
        &[Name, Group],
        &[Name, Blank],
        &[Group, Blank],
    ]
};

/// For each new part, the index of the old one that it is. Rows with different ids never pair,
/// and equal rows pair in their order.
pub(super) fn pair(old: &[Part], new: &[Part], units: Units) -> Vec<Option<usize>> {
    let (mut pairs, mut is_paired) = (vec![None; new.len()], vec![false; old.len()]);
    for traits in ROUNDS {
        // Having no id or no name in common says nothing of a part whose size has changed too.
        let key = |part: &Part| {
            let text =
                |wanted, text: &Option<String>| text.clone().filter(|_| traits.contains(&wanted));
            let (id, name) = (text(Trait::Id, &part.id), text(Trait::Name, &part.name));
            let blank = traits.contains(&Trait::Blank).then(|| blank(part, units));
            let says_enough = match traits.contains(&Trait::Id) {
                true => id.is_some(),
                false => name.is_some() || blank.is_some(),
            };
            let others = [
                text(Trait::Group, &part.group),
                text(Trait::Sequence, &part.sequence),
            ];
            says_enough.then_some((id, name, others, blank))
        };
        // By key, and by whether the row has an id.
        let mut waiting = HashMap::<_, [VecDeque<usize>; 2]>::new();
        for (index, part) in old.iter().enumerate().filter(|part| !is_paired[part.0]) {
            if let Some(key) = key(part) {
                waiting.entry(key).or_default()[usize::from(part.id.is_some())].push_back(index);
            }
        }
        for (part, pair) in new.iter().zip(&mut pairs).filter(|entry| entry.1.is_none()) {
            if let Some([without_id, with_id]) = key(part).and_then(|key| waiting.get_mut(&key)) {
                let ids_allow = traits.contains(&Trait::Id) || part.id.is_none();
                *pair = without_id
                    .pop_front()
                    .or_else(|| with_id.pop_front_if(|_| ids_allow));
                pair.iter().for_each(|&index| is_paired[index] = true);
            }
        }
    }
    pairs
}
