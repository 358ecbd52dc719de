//! The characteristic polynomial, and Routh's test of it.

use num_complex::Complex64;

/// The monic polynomial with these roots, highest power first. Complex roots come in pairs.
///
/// `None` if a coefficient is beyond the range of a double.
pub fn from_roots(roots: &[Complex64]) -> Option<Vec<f64>> {
    let mut product = vec![1.0];
    for root in roots.iter().filter(|root| root.im >= 0.0) {
        let factor: &[f64] = match root.im > 0.0 {
            true => &[1.0, -2.0 * root.re, root.norm_sqr()],
            false => &[1.0, -root.re],
        };
        let mut next = vec![0.0; product.len() + factor.len() - 1];
        for (i, a) in product.iter().enumerate() {
            for (j, b) in factor.iter().enumerate() {
                next[i + j] += a * b;
            }
        }
        product = next;
    }
    product.iter().all(|c| c.is_finite()).then_some(product)
}

/// The Routh-Hurwitz test of a polynomial with no roots on the imaginary axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Routh {
    /// Of Routh's array; the running products after the first are Hurwitz's determinants.
    pub first_column: Vec<f64>,
    /// In that column: the number of roots with a positive real part.
    pub sign_changes: usize,
}

impl Routh {
    pub(in crate::linear) fn new(polynomial: &[f64]) -> Self {
        let row =
            |start| -> Vec<f64> { polynomial.iter().skip(start).step_by(2).copied().collect() };
        let (mut upper, mut lower) = (row(0), row(1));
        let mut first_column = vec![polynomial[0]];
        while let Some(first) = lower.first_mut() {
            // Routh's rule for a zero pivot: carry on with a small one.
            if *first == 0.0 {
                *first = 1e-12 * upper[0];
            }
            first_column.push(lower[0]);
            let ratio = upper[0] / lower[0];
            let next = (1..upper.len()).map(|i| upper[i] - ratio * lower.get(i).unwrap_or(&0.0));
            let next = next.collect();
            upper = std::mem::replace(&mut lower, next);
        }
        let changes = first_column.windows(2);
        Self {
            sign_changes: changes
                .filter(|pair| (pair[0] > 0.0) != (pair[1] > 0.0))
                .count(),
            first_column,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pair(re: f64, im: f64) -> [Complex64; 2] {
        [Complex64::new(re, im), Complex64::new(re, -im)]
    }

    #[test]
    fn roots_multiply_out() {
        let roots = [&pair(-1.0, 2.0)[..], &[3.0.into()]].concat();
        assert_eq!(from_roots(&roots).unwrap(), [1.0, -1.0, -1.0, -15.0]);
        assert_eq!(from_roots(&[]).unwrap(), [1.0]);
        assert_eq!(from_roots(&[Complex64::from(-1e3); 200]), None);
    }

    #[test]
    fn hurwitz_determinants_are_those_of_hugli_and_kaplan() {
        let routh = Routh::new(&[1.0, 5.4545, 6.9506, 0.7287, 0.0201]);
        let determinant = |n: usize| routh.first_column[1..=n].iter().product::<f64>();
        assert!((determinant(2) - 37.1833).abs() < 1e-3);
        assert!((determinant(3) - 26.4977).abs() < 1e-3);
        assert_eq!(routh.sign_changes, 0);
        let divergent = Routh::new(&[1.0, 4.2538, 3.7112, 0.4169, -0.0133]);
        assert_eq!(divergent.sign_changes, 1);
    }

    #[test]
    fn zero_pivot_does_not_hide_a_growing_pair() {
        assert_eq!(Routh::new(&[1.0, 1.0, 2.0, 2.0, 3.0]).sign_changes, 2);
    }

    #[test]
    fn one_slow_growing_pair_is_found_among_sixty_roots() {
        for (growth, expected) in [(1e-3, 2), (-1e-3, 0)] {
            let mut roots: Vec<Complex64> =
                (0..40).map(|i| (-20.0 - f64::from(i)).into()).collect();
            roots.extend((1..10).flat_map(|i| pair(-4.0 * f64::from(i), 9.0 * f64::from(i))));
            roots.extend(pair(growth, 0.3));
            let routh = Routh::new(&from_roots(&roots).unwrap());
            assert_eq!(routh.sign_changes, expected);
        }
    }
}
