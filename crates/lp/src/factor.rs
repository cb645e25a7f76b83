//! The inverse of the basis: an LU factorisation and product-form updates.

use std::rc::Rc;

use wide::f64x4;

use super::elimination::Triangles;
use super::matrix::Sparse;

const NEGLIGIBLE: f64 = 1e-14;
const MOST_UPDATES: usize = 100;

/// The factors in both orientations, so that every solve can skip zeros.
#[derive(Debug, Default)]
struct Factors {
    triangles: Triangles,
    lower_by_row: Sparse,
    upper_by_column: Sparse,
}

#[derive(Clone, Debug, Default)]
pub struct Factor {
    factors: Rc<Factors>,
    /// The position that each update replaced.
    replaced: Vec<usize>,
    /// The entering column of each update, dense: on set partitioning they mostly are.
    etas: Vec<f64>,
}

impl Factor {
    /// Factorises a basis, or names pairs of a dependent column and a row left without a pivot.
    pub fn of(basis: &Sparse) -> Result<Self, Vec<(usize, usize)>> {
        let (triangles, size) = (Triangles::of(basis), basis.len());
        if triangles.pivots.len() < size {
            let (mut columns, mut rows) = (vec![true; size], vec![true; size]);
            for pivot in &triangles.pivots {
                (columns[pivot.column], rows[pivot.row]) = (false, false);
            }
            return Err((0..size).filter(|&c| columns[c]).zip((0..size).filter(|&r| rows[r])).collect());
        }
        let factors = Factors {
            lower_by_row: triangles.lower.transposed(size),
            upper_by_column: triangles.upper.transposed(size),
            triangles,
        };
        Ok(Self { factors: Rc::new(factors), ..Self::default() })
    }

    pub fn build_work(&self) -> usize {
        self.factors.triangles.work
    }

    pub fn solve_work(&self) -> usize {
        let Triangles { pivots, lower, upper, .. } = &self.factors.triangles;
        8 * pivots.len() + (lower.entries() + upper.entries()) * 2 / 3 + self.etas.len() / 6
    }

    pub fn is_fresh(&self) -> bool {
        self.replaced.is_empty()
    }

    /// Whether the updates have by now cost as much as factorising again.
    pub fn needs_refactorization(&self) -> bool {
        let updates = self.replaced.len();
        updates >= MOST_UPDATES || (updates > 20 && updates * self.etas.len() / 4 > self.build_work())
    }

    /// Replaces the basis column at `position` by the one for which `solve` gave `column`.
    pub fn update(&mut self, position: usize, column: &[f64]) {
        self.replaced.push(position);
        self.etas.extend_from_slice(column);
    }

    /// Solves `B x = rhs`.
    pub fn solve(&self, mut rhs: Vec<f64>) -> Vec<f64> {
        let Factors { triangles, upper_by_column, .. } = &*self.factors;
        let mut by_pivot = vec![0.0; rhs.len()];
        for (k, pivot) in triangles.pivots.iter().enumerate() {
            let value = rhs[pivot.row];
            if value.abs() > NEGLIGIBLE {
                by_pivot[k] = value;
                triangles.lower.add_to(k, -value, &mut rhs);
            }
        }
        let mut x = rhs;
        for (k, pivot) in triangles.pivots.iter().enumerate().rev() {
            x[pivot.column] = 0.0;
            if by_pivot[k].abs() > NEGLIGIBLE {
                x[pivot.column] = by_pivot[k] / pivot.value;
                upper_by_column.add_to(pivot.column, -x[pivot.column], &mut by_pivot);
            }
        }
        for (&position, eta) in self.replaced.iter().zip(self.etas.chunks_exact(x.len().max(1))) {
            if x[position].abs() > NEGLIGIBLE {
                let step = x[position] / eta[position];
                x.iter_mut().zip(eta).for_each(|(value, entry)| *value -= step * entry);
                x[position] = step;
            }
        }
        x
    }

    /// Solves `Bᵀ y = rhs`.
    pub fn solve_transposed(&self, mut rhs: Vec<f64>) -> Vec<f64> {
        let Factors { triangles, lower_by_row, .. } = &*self.factors;
        let etas = self.etas.chunks_exact(rhs.len().max(1));
        for (&position, eta) in self.replaced.iter().zip(etas).rev() {
            let own = std::mem::take(&mut rhs[position]);
            rhs[position] = (own - dot(eta, &rhs)) / eta[position];
        }
        let mut by_pivot = vec![0.0; rhs.len()];
        for (k, pivot) in triangles.pivots.iter().enumerate() {
            if rhs[pivot.column].abs() > NEGLIGIBLE {
                by_pivot[k] = rhs[pivot.column] / pivot.value;
                triangles.upper.add_to(k, -by_pivot[k], &mut rhs);
            }
        }
        let mut y = rhs;
        for (k, pivot) in triangles.pivots.iter().enumerate().rev() {
            y[pivot.row] = 0.0;
            if by_pivot[k].abs() > NEGLIGIBLE {
                y[pivot.row] = by_pivot[k];
                lower_by_row.add_to(pivot.row, -y[pivot.row], &mut by_pivot);
            }
        }
        y
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let blocks = a_blocks.iter().zip(b_blocks);
    let sums = blocks.fold(f64x4::splat(0.0), |sum, (&a, &b)| sum + f64x4::from_array(a) * f64x4::from_array(b));
    sums.to_array().iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
