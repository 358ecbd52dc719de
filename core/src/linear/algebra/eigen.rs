//! Roots of a system matrix, and the states that take part in each.

use super::{Resolvent, balanced};
use nalgebra::{DMatrix, DVector, Schur};
use num_complex::Complex64;

/// The eigenvalues, or `None` if the iteration does not converge.
pub fn eigenvalues(matrix: &DMatrix<f64>) -> Option<Vec<Complex64>> {
    const ATTEMPTS: usize = 8;
    let (mut matrix, _) = balanced(matrix);
    let n = matrix.nrows();
    for attempt in 0..ATTEMPTS {
        let tolerance = f64::EPSILON * f64::from(1 << (2 * attempt));
        if let Some(schur) = Schur::try_new(matrix.clone(), tolerance, 40 * n) {
            return Some(from_blocks(&schur.unpack().1));
        }
        // The iteration can cycle on a very regular matrix; a reflection breaks the pattern.
        let normal = generic_vector(n, attempt).normalize();
        let mirror = DMatrix::identity(n, n) - &normal * normal.transpose() * 2.0;
        matrix = &mirror * matrix * &mirror;
    }
    None
}

/// The eigenvalues of the blocks on the diagonal of a real Schur form.
fn from_blocks(schur: &DMatrix<f64>) -> Vec<Complex64> {
    let mut roots = Vec::new();
    while roots.len() < schur.nrows() {
        let (i, j) = (roots.len(), roots.len() + 1);
        if j == schur.nrows() || schur[(j, i)] == 0.0 {
            roots.push(schur[(i, i)].into());
        } else {
            let mean = (schur[(i, i)] + schur[(j, j)]) / 2.0;
            let square = (schur[(i, i)] - mean).powi(2) + schur[(i, j)] * schur[(j, i)];
            let offset = Complex64::from(square).sqrt();
            roots.extend([mean + offset, mean - offset]);
        }
    }
    roots
}

/// A fixed vector that is at right angles to nothing in particular.
fn generic_vector(n: usize, variant: usize) -> DVector<f64> {
    DVector::from_fn(n, |i, _| 1.5 + ((i * i + 3 * i + variant) as f64).sin())
}

/// Measures each state's part in a mode by the product of its entries in the left and right
/// eigenvectors, which does not depend on the states' units.
pub struct Participation {
    size: usize,
    sides: [Resolvent; 2],
}

impl Participation {
    pub fn new(matrix: &DMatrix<f64>) -> Self {
        Self {
            size: matrix.nrows(),
            sides: [Resolvent::new(matrix), Resolvent::new(&matrix.transpose())],
        }
    }

    /// One share for each state; they add up to 1.
    pub fn shares(&self, root: Complex64) -> DVector<f64> {
        let [right, left] = self.sides.each_ref().map(|side| {
            let start = generic_vector(self.size, 0).map(Complex64::from);
            let refine = |vector: DVector<Complex64>| side.solve(root, &vector).normalize();
            refine(refine(start)).map(Complex64::norm)
        });
        let products = right.component_mul(&left);
        // At a defective root the two eigenvectors may have no state in common.
        let shares = if products.sum() > 1e-12 {
            products
        } else {
            right
        };
        &shares / shares.sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cyclic_matrix_has_the_roots_of_unity() {
        for n in 1..12 {
            let cycle = DMatrix::from_fn(n, n, |i, j| f64::from(i == (j + 1) % n));
            let roots = eigenvalues(&cycle).unwrap();
            assert_eq!(roots.len(), n);
            assert!(roots.iter().all(|z| (z.powu(n as u32) - 1.0).norm() < 1e-9));
            assert!(n == 1 || roots.iter().sum::<Complex64>().norm() < 1e-9);
        }
    }

    #[test]
    fn weakly_coupled_states_keep_their_own_modes_in_any_units() {
        let matrix = DMatrix::from_row_slice(2, 2, &[-1.0, 1e4, 1e-6, -10.0]);
        let participation = Participation::new(&matrix);
        for root in eigenvalues(&matrix).unwrap() {
            let owner = usize::from(root.re < -5.0);
            assert!(participation.shares(root)[owner] > 0.99);
        }
    }
}
