//! The user's word on which column holds what.

use super::role::Role;
use super::vocabulary::fold;
use crate::error::{Annotate, Error, Result};
use crate::model::Named;

/// The user's `--column` flags.
#[derive(Default)]
pub(super) struct Mappings {
    /// A role, and a title or a column's number.
    pub named: Vec<(Role, String)>,
    /// The roles that no column is to have.
    pub unread: Vec<Role>,
}

impl Mappings {
    pub fn parse(flags: &[String]) -> Result<Self> {
        let mut mappings = Self::default();
        for flag in flags {
            let located = |fault: Error| fault.about(flag).in_setting("column");
            let (role, title) = (flag.split_once('='))
                .ok_or_else(|| located(Error::input("must be FIELD=HEADER, as in quantity=Stk")))?;
            let role = Role::choose(&role.trim().to_lowercase()).map_err(located)?;
            match title.trim() {
                "" => mappings.unread.push(role),
                title => mappings.named.push((role, title.into())),
            }
        }
        Ok(mappings)
    }

    pub fn role_of(&self, index: usize, title: &str) -> Option<Role> {
        if self.named.is_empty() {
            return None;
        }
        let title = fold(title);
        let matches = |wanted: &String| fold(wanted) == title || wanted.parse() == Ok(index + 1);
        let mapping = self.named.iter().find(|mapping| matches(&mapping.1));
        mapping.map(|mapping| mapping.0)
    }

    /// The roles that are given by number, with their columns.
    pub fn numbered(&self) -> impl Iterator<Item = (usize, Role)> {
        let numbered = |(role, title): &(Role, String)| {
            Some((title.parse::<usize>().ok()?.checked_sub(1)?, *role))
        };
        self.named.iter().filter_map(numbered)
    }
}

/// The flag that gives a column this role. It holds for the stock too, whose columns have other
/// numbers, so it names the title where that needs no quotes.
pub(super) fn flag(role: Role, index: usize, title: &str) -> String {
    match title
        .chars()
        .all(|it| it.is_alphabetic() || it == ' ' || it == '_')
    {
        true => format!("--column {}={}", role.name(), title.replace(' ', "-")),
        false => format!("--column {}={}", role.name(), index + 1),
    }
}
