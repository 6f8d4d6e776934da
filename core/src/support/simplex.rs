//! The revised simplex method for a covering program: the least cost with each constraint at or
//! above its demand. Columns are the caller's. Rounding errors can spoil only the quality of a
//! plan.

use super::Arena;

/// Less than this counts as zero, where costs are near 1.
pub(crate) const TOLERANCE: f64 = 1e-7;
/// Names in the basis: of a constraint's surplus, and of demand that is met at the penalty.
pub(crate) const SURPLUS: u32 = u32::MAX;
const ARTIFICIAL: u32 = u32::MAX - 1;
/// Demands are moved by slightly uneven amounts, which keeps degenerate pivots from cycling.
const PERTURBATION: f64 = 1e-6;
const UNEVENNESS: f64 = 0.37;
/// An amount below this comes of the perturbation.
const LEAST_AMOUNT: f64 = 1e-4;

pub(crate) struct Simplex<'m> {
    constraints: usize,
    /// The inverse of the basis, a column after another.
    inverse: &'m mut [f64],
    /// The caller's name for each column of the basis, and how much of it is used.
    basis: &'m mut [u32],
    amounts: &'m mut [f64],
    /// What a unit of each constraint's demand costs.
    pub duals: &'m mut [f64],
    direction: &'m mut [f64],
    pub cost: f64,
}

impl<'m> Simplex<'m> {
    pub fn new(constraints: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            constraints: 0,
            inverse: arena.take(constraints * constraints),
            basis: arena.take(constraints),
            amounts: arena.take(constraints),
            duals: arena.take(constraints),
            direction: arena.take(constraints),
            cost: 0.0,
        }
    }

    /// Starts with every demand above 0 met at a `penalty` for each unit.
    pub fn reset(&mut self, demands: impl Iterator<Item = f64> + Clone, penalty: f64) {
        (self.constraints, self.cost) = (demands.clone().count(), 0.0);
        self.inverse[..self.constraints * self.constraints].fill(0.0);
        for (constraint, demand) in demands.enumerate() {
            let (name, sign, dual) = if demand > 0.0 {
                (ARTIFICIAL, 1.0, penalty)
            } else {
                (SURPLUS, -1.0, 0.0)
            };
            self.inverse[constraint * self.constraints + constraint] = sign;

            self.amounts[constraint] =
                demand.abs() - sign * PERTURBATION / (1.0 + UNEVENNESS * constraint as f64);
            (self.basis[constraint], self.duals[constraint]) = (name, dual);
            self.cost += dual * self.amounts[constraint];
        }
    }

    pub fn constraints(&self) -> usize {
        self.constraints
    }

    /// The caller's columns in the solution, with their amounts.
    pub fn basic_columns(&self) -> impl Iterator<Item = (usize, f64)> {
        let basis = self.basis.iter().zip(&*self.amounts).take(self.constraints);
        basis
            .filter(|&(&name, &amount)| name < ARTIFICIAL && amount > LEAST_AMOUNT)
            .map(|(&name, &amount)| (name as usize, amount))
    }

    /// Whether some demand is still met at the penalty.
    pub fn is_short(&self) -> bool {
        let mut basis = self.basis.iter().zip(&*self.amounts).take(self.constraints);
        basis.any(|(&name, &amount)| name == ARTIFICIAL && amount > LEAST_AMOUNT)
    }

    /// Brings in a column that `saves` something for each unit. Returns whether it could.
    pub fn enter(
        &mut self,
        name: u32,
        column: impl Iterator<Item = (usize, f64)>,
        saves: f64,
    ) -> bool {
        let (constraints, direction) = (self.constraints, &mut self.direction[..self.constraints]);
        direction.fill(0.0);
        for (constraint, entry) in column {
            let inverse = &self.inverse[constraint * constraints..][..constraints];
            (direction.iter_mut().zip(inverse)).for_each(|(sum, factor)| *sum += entry * factor);
        }
        let limits = (0..constraints).filter(|&constraint| direction[constraint] > TOLERANCE);
        let limits = limits.map(|constraint| {
            (
                self.amounts[constraint].max(0.0) / direction[constraint],
                constraint,
            )
        });
        let Some((amount, leaving)) = limits.min_by(|one, other| one.0.total_cmp(&other.0)) else {
            return false;
        };
        let pivot = direction[leaving];
        for (inverse, dual) in self
            .inverse
            .chunks_exact_mut(constraints)
            .zip(&mut self.duals[..constraints])
        {
            let factor = inverse[leaving] / pivot;
            if factor != 0.0 {
                (inverse.iter_mut().zip(&*direction))
                    .for_each(|(entry, step)| *entry -= factor * step);
                inverse[leaving] = factor;
                *dual -= saves * factor;
            }
        }
        (self.amounts.iter_mut().zip(&*direction)).for_each(|(old, step)| *old -= amount * step);
        (self.basis[leaving], self.amounts[leaving]) = (name, amount);
        self.cost -= saves * amount;
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_pairs_cover_three_rows_by_halves() {
        let mut memory = [0; 64];
        let mut simplex = Simplex::new(3, &mut Arena::new(&mut memory));
        simplex.reset([1.0; 3].into_iter(), 10.0);
        for _ in 0..5 {
            for (name, constraints) in (0..).zip([[0, 1], [1, 2], [0, 2]]) {
                let saves = constraints
                    .iter()
                    .map(|&constraint| simplex.duals[constraint])
                    .sum::<f64>()
                    - 1.0;
                if saves > TOLERANCE {
                    assert!(simplex.enter(
                        name,
                        constraints.into_iter().map(|constraint| (constraint, 1.0)),
                        saves
                    ));
                }
            }
        }
        assert!((simplex.cost - 1.5).abs() < 1e-4);
        assert_eq!(
            simplex
                .basic_columns()
                .filter(|(_, amount)| (amount - 0.5).abs() < 1e-4)
                .count(),
            3
        );
    }
}
