//! Matrix arithmetic for set-up code whose results feed a run.
//!
//! nalgebra's large products pick their kernel, and so their rounding, from the processor. These
//! use plain loops, which round alike everywhere.

use nalgebra::DMatrix;

pub(crate) type Matrix = DMatrix<f64>;

pub(crate) fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let mut result = Matrix::zeros(left.nrows(), right.ncols());
    for column in 0..right.ncols() {
        for inner in (0..left.ncols()).filter(|&inner| right[(inner, column)] != 0.0) {
            let factor = right[(inner, column)];
            for row in 0..left.nrows() {
                result[(row, column)] += left[(row, inner)] * factor;
            }
        }
    }
    result
}

/// The matrix exponential, by scaling, Taylor's series and squaring.
pub(crate) fn exponential(matrix: &Matrix) -> Matrix {
    let size = matrix.nrows();
    let halvings = (libm::frexp(matrix.amax() * size as f64).1 + 1).clamp(0, 200);
    let small = matrix * libm::ldexp(1.0, -halvings);
    let mut term = Matrix::identity(size, size);
    let mut sum = term.clone();
    for order in 1..=14 {
        term = product(&term, &small) / f64::from(order);
        sum += &term;
    }
    (0..halvings).fold(sum, |power, _| product(&power, &power))
}

/// The size of the largest eigenvalue, from the growth between the 128th and 256th powers.
pub(crate) fn spectral_radius(matrix: &Matrix) -> f64 {
    let mut power = matrix.clone();
    // The power being squared is `power` times exp(`log_scale` × its exponent).
    let mut log_scale = 0.0;
    let mut estimates = [0.0; 2];
    for squarings in 0..=8 {
        let size = power.amax();
        if size == 0.0 {
            return 0.0;
        }
        log_scale += libm::ldexp(libm::log(size), -squarings);
        estimates = [estimates[1], log_scale];
        power /= size;
        power = product(&power, &power);
    }
    libm::exp(2.0 * estimates[1] - estimates[0])
}

/// The Jacobian of `function` at `at`, by central differences of this size.
pub(crate) fn jacobian(
    at: &[f64],
    step: f64,
    mut function: impl FnMut(&[f64]) -> Vec<f64>,
) -> Matrix {
    let mut moved = at.to_vec();
    let mut slopes = Vec::new();
    for (index, &value) in at.iter().enumerate() {
        moved[index] = value + step;
        let ahead = function(&moved);
        moved[index] = value - step;
        let behind = function(&moved);
        moved[index] = value;
        slopes.extend(
            ahead
                .iter()
                .zip(behind)
                .map(|(a, b)| (a - b) / (2.0 * step)),
        );
    }
    Matrix::from_vec(slopes.len() / at.len().max(1), at.len(), slopes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponential_of_a_rotation_generator_is_the_rotation() {
        let turned = exponential(&Matrix::from_row_slice(2, 2, &[0.0, -7.0, 7.0, 0.0]));
        assert!((turned[(0, 0)] - 7f64.cos()).abs() < 1e-12);
        assert!((turned[(1, 0)] - 7f64.sin()).abs() < 1e-12);
    }

    #[test]
    fn spectral_radius_of_a_badly_scaled_oscillator_is_its_frequency() {
        let oscillator = Matrix::from_row_slice(2, 2, &[0.0, 1e-4, -9e6, -12.0]);
        assert!((spectral_radius(&oscillator) / 30.0 - 1.0).abs() < 0.03);
    }
}
