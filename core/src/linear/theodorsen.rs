//! Exact unsteady lift of a thin plate in harmonic motion (St. Anthony Falls 1962, Appendix A).
//!
//! Everything varies as exp(iωt), and a negative frequency gives the complex conjugate.

use num_complex::Complex64;

/// Theodorsen's function: circulatory lift over its quasi-steady value, at the reduced frequency
/// ω c / 2U.
pub(super) fn theodorsen(reduced_frequency: f64) -> Complex64 {
    let k = reduced_frequency.abs();
    if k < 1e-12 {
        return 1.0.into();
    }
    let first = Complex64::new(libm::j1(k), -libm::y1(k));
    let zeroth = Complex64::new(libm::j0(k), -libm::y0(k));
    let value = first / (first + Complex64::I * zeroth);
    Complex64::new(value.re, value.im * reduced_frequency.signum())
}

/// The uniform upwash that sheds the same circulation as a travelling one of unit size at mid chord.
///
/// `reduced_wavenumber` is half the chord times the wavenumber, positive if the phase moves aft.
pub(super) fn circulating_upwash(reduced_wavenumber: f64) -> Complex64 {
    Complex64::new(libm::j0(reduced_wavenumber), -libm::j1(reduced_wavenumber))
}

/// The uniform upwash that moves the same added mass.
pub(super) fn inertial_upwash(reduced_wavenumber: f64) -> f64 {
    match reduced_wavenumber.abs() {
        ..1e-8 => 1.0,
        k => 2.0 * libm::j1(k) / k,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The report's function E: all the lift in a gust, over the quasi-steady lift.
    fn gust(frequency: f64, wavenumber: f64) -> Complex64 {
        circulating_upwash(wavenumber) * theodorsen(frequency)
            + Complex64::I * frequency / 2.0 * inertial_upwash(wavenumber)
    }

    #[test]
    fn theodorsens_function_matches_its_table() {
        let table = [
            (0.0, 1.0, 0.0),
            (0.1, 0.8319, -0.1723),
            (0.5, 0.5979, -0.1507),
            (1.0, 0.5394, -0.1003),
            (1e4, 0.5, 0.0),
        ];
        for (k, real, imaginary) in table {
            let expected = Complex64::new(real, imaginary);
            assert!((theodorsen(k) - expected).norm() < 1e-4, "{k}");
            assert!((theodorsen(-k) - expected.conj()).norm() < 1e-4, "{k}");
        }
    }

    #[test]
    fn frozen_gust_gives_searss_function() {
        for k in [0.05, 0.5, 3.0] {
            let hankel = |j: f64, y: f64| Complex64::new(j, -y);
            let sum =
                hankel(libm::j0(k), libm::y0(k)) - Complex64::I * hankel(libm::j1(k), libm::y1(k));
            let sears = 2.0 / (std::f64::consts::PI * k * sum);
            assert!((gust(k, k) - sears).norm() < 1e-9, "{k}");
        }
    }

    #[test]
    fn long_gust_acts_like_heaving() {
        let heaving = theodorsen(0.3) + Complex64::I * 0.15;
        assert!((gust(0.3, 0.0) - heaving).norm() < 1e-12);
    }
}
