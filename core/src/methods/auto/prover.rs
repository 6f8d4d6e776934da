//! The member that can prove a plan best. One is enough, and it works in the first lane.

use super::assembly::Assembly;
use super::draft::Draft;
use super::exact::Exact;
use super::instance::{Capacity, Instance, Meter};
use crate::model::Value;
use crate::search::Problem;
use crate::support::Arena;

#[allow(clippy::large_enum_variant, reason = "there is no heap to box them in")]
pub(super) enum Prover<'m> {
    Assembly(Assembly<'m>),
    Exact(Exact<'m>),
}

impl<'m> Prover<'m> {
    /// `None` for several materials, whose turns would each need a search of their own.
    pub fn new(problem: &Problem, capacity: Capacity, arena: &mut Arena<'m>) -> Option<Self> {
        let parts = problem.job.parts;
        let is_of_one_material = parts.iter().all(|part| part.material == parts[0].material);
        arena.fence();
        is_of_one_material.then(|| match Assembly::sheet(problem) {
            Some(sheet) => Self::Assembly(Assembly::new(sheet, capacity.copies, arena)),
            None => Self::Exact(Exact::new(capacity, arena)),
        })
    }

    pub fn suits(&self, instance: &Instance, draft: &Draft) -> bool {
        match self {
            Self::Assembly(assembly) => assembly.suits(instance, draft),
            Self::Exact(exact) => exact.suits(instance, draft),
        }
    }

    pub fn advance(&mut self, instance: &Instance, draft: &mut Draft, meter: &mut Meter) {
        match self {
            Self::Assembly(assembly) => assembly.advance(instance, draft, meter),
            Self::Exact(exact) => exact.advance(instance, draft, meter),
        }
    }

    /// No plan costs less.
    pub fn proof(&self) -> Option<Value> {
        match self {
            Self::Assembly(assembly) => assembly.proof,
            Self::Exact(exact) => exact.proof,
        }
    }
}
