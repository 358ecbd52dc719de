//! Distribution functions on `libm`. Those of the statistics crates follow the platform's library.

use libm::{erfc, exp, lgamma, log, log1p};

/// Where a rising function reaches `target`.
fn solve(rising: impl Fn(f64) -> f64, target: f64, (mut low, mut high): (f64, f64)) -> f64 {
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        match rising(middle) < target {
            true => low = middle,
            false => high = middle,
        }
    }
    0.5 * (low + high)
}

/// The regularised incomplete beta function (Abramowitz and Stegun 26.5.8).
pub(super) fn beta_cdf(x: f64, a: f64, b: f64) -> f64 {
    if x <= 0.0 || x >= 1.0 {
        return x.clamp(0.0, 1.0);
    }
    let front = exp(a * log(x) + b * log1p(-x) + lgamma(a + b) - lgamma(a) - lgamma(b));
    // The fraction converges quickly only on the near side of the mean.
    match x < (a + 1.0) / (a + b + 2.0) {
        true => front / (a * beta_fraction(x, a, b)),
        false => 1.0 - front / (b * beta_fraction(1.0 - x, b, a)),
    }
}

/// 1 + d₁/(1 + d₂/(1 + …)), by Lentz's method.
fn beta_fraction(x: f64, a: f64, b: f64) -> f64 {
    let off_zero = |value: f64| if value.abs() < 1e-300 { 1e-300 } else { value };
    let (mut fraction, mut upper, mut lower) = (1.0, 1.0, 0.0);
    for index in 1..100_000_u32 {
        let (m, k) = (f64::from(index / 2), f64::from(index));
        let numerator = match index % 2 {
            1 => -(a + m) * (a + b + m),
            _ => m * (b - m),
        };
        let term = numerator * x / ((a + k - 1.0) * (a + k));
        upper = off_zero(1.0 + term / upper);
        lower = 1.0 / off_zero(1.0 + term * lower);
        fraction *= upper * lower;
        if index > 2 && (upper * lower - 1.0).abs() < 1e-14 {
            break;
        }
    }
    fraction
}

pub(super) fn beta_quantile(probability: f64, a: f64, b: f64) -> f64 {
    solve(|x| beta_cdf(x, a, b), probability, (0.0, 1.0))
}

/// The value that a standard normal variable exceeds with probability `tail`.
pub(super) fn normal_beyond(tail: f64) -> f64 {
    solve(
        |z| -0.5 * erfc(z / std::f64::consts::SQRT_2),
        -tail,
        (0.0, 10.0),
    )
}

/// The value that Student's t exceeds with probability `tail`.
pub(super) fn student_beyond(tail: f64, freedom: f64) -> f64 {
    let share = beta_quantile(1.0 - 2.0 * tail, 0.5, 0.5 * freedom);
    (freedom * share / (1.0 - share)).sqrt()
}

/// The quantile of a gamma distribution of unit scale, from the series of its incomplete function
/// (Abramowitz and Stegun 6.5.29). `probability` is within 10⁻⁹ of neither 0 nor 1.
pub(super) fn exact_gamma_quantile(probability: f64, shape: f64) -> f64 {
    let cdf = |x: f64| {
        let (mut term, mut sum, mut divisor) = (1.0, 1.0, shape);
        while term > 1e-15 * sum {
            divisor += 1.0;
            term *= x / divisor;
            sum += term;
        }
        sum * exp(shape * log(x) - x - lgamma(shape + 1.0))
    };
    let reach = 7.0 * shape.sqrt() + 25.0;
    solve(cdf, probability, ((shape - reach).max(0.0), shape + reach))
}

/// The quantile of a gamma distribution that answers to the normal `deviate` (Wilson and
/// Hilferty 1931). For shapes near 1 the lower one errs low.
pub(super) fn gamma_quantile(mean: f64, variance: f64, deviate: f64) -> f64 {
    let spread = variance / (9.0 * mean * mean);
    let root = (1.0 - spread + deviate * spread.sqrt()).max(0.0);
    mean * root * root * root
}

#[cfg(test)]
mod tests {
    use super::*;
    use statrs::distribution::{Beta, ContinuousCDF, Gamma};

    #[test]
    fn student_and_normal_quantiles_match_the_tables() {
        let table = [
            (0.025, 1.0, 12.706),
            (0.025, 15.0, 2.131),
            (0.001, 7.0, 4.785),
        ];
        for (tail, freedom, expected) in table.into_iter().chain([(0.025, 1e7, 1.960)]) {
            assert!((student_beyond(tail, freedom) - expected).abs() < 6e-4);
        }
        assert!((normal_beyond(0.025) - 1.959_964).abs() < 1e-6);
    }

    #[test]
    fn the_incomplete_beta_function_matches_statrs() {
        for (a, b) in [
            (0.5, 0.5),
            (1.0, 64.0),
            (3.0, 14.0),
            (500.0, 525.0),
            (40.0, 1.0),
        ] {
            for x in [0.001, 0.05, 0.3, 0.49, 0.8, 0.999] {
                let expected = Beta::new(a, b).unwrap().cdf(x);
                assert!((beta_cdf(x, a, b) - expected).abs() < 1e-9, "{x} {a} {b}");
            }
        }
    }

    #[test]
    fn exact_gamma_quantiles_match_statrs() {
        for shape in [0.3, 1.0, 2.5, 40.0, 1e5] {
            for probability in [1e-4, 0.025, 0.975, 0.99999] {
                let found = exact_gamma_quantile(probability, shape);
                let reached = Gamma::new(shape, 1.0).unwrap().cdf(found);
                assert!(
                    (reached - probability).abs() < 1e-6,
                    "{shape} {probability}"
                );
            }
        }
    }

    #[test]
    fn upper_gamma_quantiles_are_within_one_per_cent() {
        for shape in [1.0, 2.0, 10.0, 300.0] {
            let expected = Gamma::new(shape, 1.0).unwrap().inverse_cdf(0.975);
            assert!((gamma_quantile(shape, shape, 1.96) / expected - 1.0).abs() < 0.01);
        }
    }
}
