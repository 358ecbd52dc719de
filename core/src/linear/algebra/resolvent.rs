//! Solves (sI − A) x = b for many values of s.

use super::balanced;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

/// A in Hessenberg form, so that each solution costs n² operations instead of n³.
pub struct Resolvent {
    /// Transposed, so that its rows are contiguous.
    hessenberg: DMatrix<f64>,
    into_basis: DMatrix<f64>,
    out_of_basis: DMatrix<f64>,
}

impl Resolvent {
    pub fn new(matrix: &DMatrix<f64>) -> Self {
        let (matrix, scales) = balanced(matrix);
        let n = matrix.nrows();
        let (basis, hessenberg) = match n {
            0 => (matrix.clone(), matrix),
            _ => matrix.hessenberg().unpack(),
        };
        Self {
            hessenberg: hessenberg.transpose(),
            into_basis: DMatrix::from_fn(n, n, |i, j| basis[(j, i)] / scales[j]),
            out_of_basis: DMatrix::from_fn(n, n, |i, j| basis[(i, j)] * scales[i]),
        }
    }

    /// At a root of A the solution is huge and points along that root's eigenvector.
    pub fn solve(&self, s: Complex64, forcing: &DVector<Complex64>) -> DVector<Complex64> {
        let n = forcing.len();
        let mut x = times(&self.into_basis, forcing);
        let mut entries: Vec<Complex64> = self
            .hessenberg
            .as_slice()
            .iter()
            .map(|&entry| Complex64::from(-entry))
            .collect();
        let mut rows: Vec<&mut [Complex64]> = entries.chunks_mut(n.max(1)).collect();
        for (i, row) in rows.iter_mut().enumerate() {
            row[i] += s;
        }
        for i in 0..n {
            if i + 1 < n && rows[i + 1][i].l1_norm() > rows[i][i].l1_norm() {
                rows.swap(i, i + 1);
                x.swap_rows(i, i + 1);
            }
            if rows[i][i].l1_norm() < TINY {
                rows[i][i] = TINY.into();
            }
            if let [pivot, next, ..] = &mut rows[i..] {
                let factor = next[i] / pivot[i];
                for (entry, above) in next[i..].iter_mut().zip(&pivot[i..]) {
                    *entry -= factor * above;
                }
                let above = x[i];
                x[i + 1] -= factor * above;
            }
        }
        for (i, row) in rows.iter().enumerate().rev() {
            let known: Complex64 = row[i + 1..]
                .iter()
                .zip(&x.as_slice()[i + 1..])
                .map(|(a, b)| a * b)
                .sum();
            x[i] = (x[i] - known) / row[i];
        }
        times(&self.out_of_basis, &x)
    }
}

/// Stands in for a pivot of zero, in 1/s.
const TINY: f64 = 1e-18;

/// A real matrix times a complex vector.
pub fn times(matrix: &DMatrix<f64>, vector: &DVector<Complex64>) -> DVector<Complex64> {
    let mut sum = vec![Complex64::ZERO; matrix.nrows()];
    let columns = matrix.as_slice().chunks(matrix.nrows().max(1));
    for (column, &factor) in columns.zip(vector.as_slice()) {
        for (sum, &entry) in sum.iter_mut().zip(column) {
            *sum += factor * entry;
        }
    }
    sum.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solution_satisfies_a_badly_scaled_system() {
        let scale = |i: usize| 10f64.powi(i as i32);
        let matrix = DMatrix::from_fn(6, 6, |i, j| {
            ((3 * i + 7 * j * j) as f64).sin() * scale(i) / scale(j)
        });
        let forcing = DVector::from_fn(6, |i, _| Complex64::new(scale(i), 1.0));
        let s = Complex64::new(0.0, 0.7);
        let x = Resolvent::new(&matrix).solve(s, &forcing);
        let residual = &x * s - times(&matrix, &x) - forcing;
        assert!((0..6).all(|i| residual[i].norm() < 1e-10 * scale(i)));
    }
}
