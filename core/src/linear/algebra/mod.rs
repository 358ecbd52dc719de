//! Linear algebra that knows nothing of boats.

mod eigen;
mod graph;
mod polynomial;
mod resolvent;

pub(super) use eigen::{Participation, eigenvalues};
pub(super) use graph::Graph;
pub use polynomial::Routh;
pub(super) use polynomial::from_roots;
pub(super) use resolvent::{Resolvent, times};

use nalgebra::{DMatrix, DVector};

/// Rescales the states by powers of two until rows and columns are of like size, which keeps slow
/// roots accurate beside fast ones. Gives D⁻¹ A D and the diagonal of D.
fn balanced(matrix: &DMatrix<f64>) -> (DMatrix<f64>, DVector<f64>) {
    const MOST_SWEEPS: usize = 30;
    let mut matrix = matrix.clone();
    let mut scales = DVector::repeat(matrix.nrows(), 1.0);
    for _ in 0..MOST_SWEEPS {
        let mut settled = true;
        for i in 0..matrix.nrows() {
            let own = matrix[(i, i)].abs();
            let row = matrix.row(i).iter().map(|entry| entry.abs()).sum::<f64>() - own;
            let column = matrix
                .column(i)
                .iter()
                .map(|entry| entry.abs())
                .sum::<f64>()
                - own;
            let factor = libm::exp2((libm::log2(row / column) / 2.0).trunc());
            if factor.is_normal() && factor != 1.0 {
                matrix.row_mut(i).unscale_mut(factor);
                matrix.column_mut(i).scale_mut(factor);
                scales[i] *= factor;
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    (matrix, scales)
}
