//! The revised simplex method for a covering program: the least cost with each row at or above its
//! demand. Columns are the caller's. Rounding errors can spoil only the quality of a plan.

use crate::support::Arena;

pub(super) const TOLERANCE: f64 = 1e-7;
/// In the basis, a column of the program's own.
pub(super) const OWN: u32 = u32::MAX;

pub(super) struct Simplex<'m> {
    rows: usize,
    /// The inverse of the basis, a column after another.
    inverse: &'m mut [f64],
    /// The caller's name for each column of the basis, and how much of it is used.
    basis: &'m mut [u32],
    amounts: &'m mut [f64],
    /// What a unit of each row's demand costs.
    pub prices: &'m mut [f64],
    direction: &'m mut [f64],
    pub cost: f64,
}

impl<'m> Simplex<'m> {
    pub fn new(rows: usize, arena: &mut Arena<'m>) -> Self {
        Self {
            rows: 0,
            inverse: arena.take(rows * rows),
            basis: arena.take(rows),
            amounts: arena.take(rows),
            prices: arena.take(rows),
            direction: arena.take(rows),
            cost: 0.0,
        }
    }

    /// Starts with every demand above 0 met at a `penalty` for each unit.
    pub fn reset(&mut self, demands: impl Iterator<Item = f64> + Clone, penalty: f64) {
        (self.rows, self.cost) = (demands.clone().count(), 0.0);
        self.inverse[..self.rows * self.rows].fill(0.0);
        for (row, demand) in demands.enumerate() {
            let (sign, price) = if demand > 0.0 {
                (1.0, penalty)
            } else {
                (-1.0, 0.0)
            };
            self.inverse[row * self.rows + row] = sign;
            // Slightly uneven demands keep the method from going round in circles.
            self.amounts[row] = demand.abs() - sign * 1e-6 / (1.0 + 0.37 * row as f64);
            (self.basis[row], self.prices[row]) = (OWN, price);
            self.cost += price * self.amounts[row];
        }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The caller's columns in the solution, with their amounts.
    pub fn solution(&self) -> impl Iterator<Item = (usize, f64)> {
        let basis = self.basis.iter().zip(&*self.amounts).take(self.rows);
        basis
            .filter(|&(&name, &amount)| name != OWN && amount > 1e-4)
            .map(|(&name, &amount)| (name as usize, amount))
    }

    /// Brings in a column that `saves` something for each unit. Returns whether it could.
    pub fn enter(
        &mut self,
        name: u32,
        column: impl Iterator<Item = (usize, f64)>,
        saves: f64,
    ) -> bool {
        let (rows, direction) = (self.rows, &mut self.direction[..self.rows]);
        direction.fill(0.0);
        for (row, entry) in column {
            let inverse = &self.inverse[row * rows..][..rows];
            (direction.iter_mut().zip(inverse)).for_each(|(sum, factor)| *sum += entry * factor);
        }
        let limits = (0..rows).filter(|&row| direction[row] > TOLERANCE);
        let limits = limits.map(|row| (self.amounts[row].max(0.0) / direction[row], row));
        let Some((amount, leaving)) = limits.min_by(|one, other| one.0.total_cmp(&other.0)) else {
            return false;
        };
        let pivot = direction[leaving];
        for (inverse, price) in self
            .inverse
            .chunks_exact_mut(rows)
            .zip(&mut self.prices[..rows])
        {
            let factor = inverse[leaving] / pivot;
            if factor != 0.0 {
                (inverse.iter_mut().zip(&*direction))
                    .for_each(|(entry, step)| *entry -= factor * step);
                inverse[leaving] = factor;
                *price -= saves * factor;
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
            for (name, rows) in (0..).zip([[0, 1], [1, 2], [0, 2]]) {
                let saves = rows.iter().map(|&row| simplex.prices[row]).sum::<f64>() - 1.0;
                if saves > TOLERANCE {
                    assert!(simplex.enter(name, rows.into_iter().map(|row| (row, 1.0)), saves));
                }
            }
        }
        assert!((simplex.cost - 1.5).abs() < 1e-4);
        assert_eq!(
            simplex
                .solution()
                .filter(|(_, amount)| (amount - 0.5).abs() < 1e-4)
                .count(),
            3
        );
    }
}
