//! Lift loss and added drag of a foil near the surface, at finite Froude number and span.
//!
//! The foil is an elliptically loaded vortex on its quarter chord. The downwash of its image at
//! the three-quarter chord costs lift, and that at the vortex itself is drag. Lengths are in chords.

use super::least_squares::fit;
use super::spectrum::{Mode, SCALE, Source, elliptic, waves};
use crate::GRAVITY;
use std::array::from_fn;
use std::f64::consts::{PI, SQRT_2};

/// The surface's effect on one foil at one speed, as a function of its depth d in chords.
///
/// With t = 1 / (1 + d), a the foil's lift slope in deep water, and polynomials lowest power first:
///
/// deep lift / lift = 1 + (1 + a · `image`) / (1 + 16 d²) + a · t · `lift`(t)
///
/// added drag coefficient = CL² · t · `drag`(t)
///
/// All zero is the classic two-dimensional foil at high speed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SurfaceFit {
    pub image: f64,
    pub lift: [f64; 6],
    pub drag: [f64; 6],
}

/// One vortex cannot stand for a chord longer than a third of the wave it makes, so a slower foil
/// is taken to run at this Froude number.
const LEAST_FROUDE: f64 = 0.7;
/// The same for a stubby foil, whose short diverging waves matter: its Froude number times the
/// root of its aspect ratio.
const LEAST_STUBBY_FROUDE: f64 = 1.2;
const GREATEST_FROUDE: f64 = 1e4;
const LEAST_ASPECT_RATIO: f64 = 0.25;

/// The theory is evaluated at zero depth, and from `SHALLOWEST` down in steps of √2.
const SAMPLES: usize = 23;
const SHALLOWEST: f64 = 1.0 / 16.0;
type Samples = [f64; SAMPLES];

/// From the vortex to the three-quarter chord.
const CONTROL_POINT: f64 = 0.5;

/// Fits the theory for a foil of this chord and span; a foil without a span is two-dimensional.
pub(crate) fn surface_fit(chord: f64, span: Option<f64>, speed: f64) -> SurfaceFit {
    let aspect_ratio = span.map(|span| (span / chord).max(LEAST_ASPECT_RATIO));
    let froude = (speed / (GRAVITY * chord).sqrt()).clamp(LEAST_FROUDE, GREATEST_FROUDE);
    let froude = aspect_ratio.map_or(froude, |a| froude.max(LEAST_STUBBY_FROUDE / a.sqrt()));
    let theory = Theory::new(aspect_ratio, 1.0 / (froude * froude));
    let depths: Samples = from_fn(depth);
    let classic = depths.map(|d| 1.0 / (1.0 + 16.0 * d * d));
    // Errors count relative to the lift, and most at the depths where foils fly.
    let weights: Samples = from_fn(|i| {
        let flown = (0.3..6.0).contains(&depths[i]);
        (if flown { 3.0 } else { 1.0 }) / (theory.own + theory.lift[i])
    });
    let weighted = |values: Samples| -> Samples { from_fn(|i| values[i] * weights[i]) };
    let power = |n: usize| depths.map(|d| (0..=n).fold(1.0, |power, _| power / (1.0 + d)));
    let [image, lift @ ..] = fit::<7, SAMPLES>(
        from_fn(|n| weighted(n.checked_sub(1).map_or(classic, power))),
        weighted(from_fn(|i| theory.lift[i] - theory.own * classic[i])),
    );
    let drag = fit(from_fn(|n| weighted(power(n))), weighted(theory.drag));
    SurfaceFit { image, lift, drag }
}

fn depth(sample: usize) -> f64 {
    (0..sample).fold(0.0, |depth, _| (depth * SQRT_2).max(SHALLOWEST))
}

/// Downwash per unit lift coefficient.
#[derive(Default)]
struct Theory {
    /// Of the foil at its own control point: the reciprocal of its lift slope in deep water.
    own: f64,
    /// Of the image at the control point.
    lift: Samples,
    /// Of the image at the vortex.
    drag: Samples,
}

impl Theory {
    fn new(aspect_ratio: Option<f64>, nu: f64) -> Self {
        let mut theory = Self::default();
        match aspect_ratio {
            None => theory.add(0.0, PI * SCALE, nu),
            Some(aspect_ratio) => {
                const STEP: f64 = 0.4;
                for node in -15..15 {
                    let u = libm::exp(f64::from(node) * STEP);
                    let share = 2.0 * u * STEP * loading_squared(u);
                    theory.add(2.0 * u / aspect_ratio, share * SCALE, nu);
                }
            }
        }
        theory
    }

    fn add(&mut self, across: f64, weight: f64, nu: f64) {
        let image = Source::Image { nu };
        let own = Source::Direct.local(across, CONTROL_POINT);
        let own = own.chain([Source::Direct.trailing(across)]);
        self.own += weight * own.map(|mode| mode.at(0.0)).sum::<f64>();
        let wake = |behind| [image.trailing(across), waves(across, behind, nu)];
        let at_control_point = image.local(across, CONTROL_POINT);
        for mode in at_control_point.chain(wake(CONTROL_POINT)) {
            accumulate(&mut self.lift, mode, weight);
        }
        // At the vortex the local flow vanishes, and the wake has half its final strength.
        for mode in wake(0.0) {
            accumulate(&mut self.drag, mode, weight / 2.0);
        }
    }
}

/// The square of the loading's transform, passing into its running mean where it oscillates
/// faster than the nodes can follow.
fn loading_squared(u: f64) -> f64 {
    let exact = elliptic(u) * elliptic(u);
    let mean = 4.0 / (PI * u * u * u);
    let blend = ((u - 2.5) / 3.0).clamp(0.0, 1.0);
    exact + blend * (mean - exact)
}

fn accumulate(samples: &mut Samples, mode: Mode, weight: f64) {
    samples[0] += weight * mode.at(0.0);
    for first in [1, 2] {
        let every_other = samples[first..].iter_mut().step_by(2);
        for (sample, value) in every_other.zip(mode.at_doublings(2.0 * depth(first))) {
            *sample += weight * value;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::TAU;

    fn at_froude(aspect_ratio: Option<f64>, froude: f64) -> SurfaceFit {
        surface_fit(1.0, aspect_ratio, froude * GRAVITY.sqrt())
    }

    fn series(coefficients: [f64; 6], depth: f64) -> f64 {
        let terms = coefficients.iter().rev();
        terms.fold(0.0, |sum, c| (sum + c) / (1.0 + depth))
    }

    fn lift_ratio(fit: &SurfaceFit, slope: f64, depth: f64) -> f64 {
        let image = (1.0 + slope * fit.image) / (1.0 + 16.0 * depth * depth);
        1.0 / (1.0 + image + slope * series(fit.lift, depth))
    }

    fn helmbold(aspect_ratio: f64) -> f64 {
        TAU * aspect_ratio / (2.0 + (aspect_ratio * aspect_ratio + 4.0).sqrt())
    }

    #[test]
    fn fast_plate_keeps_the_classic_share_of_its_lift() {
        let fit = at_froude(None, 1000.0);
        for depth in [0.0, 0.25, 1.0, 4.0] {
            let classic = (1.0 + 16.0 * depth * depth) / (2.0 + 16.0 * depth * depth);
            assert!((lift_ratio(&fit, TAU, depth) - classic).abs() < 1e-3);
        }
    }

    #[test]
    fn plate_one_chord_down_at_froude_3_3_keeps_three_quarters() {
        let ratio = lift_ratio(&at_froude(None, 3.3), TAU, 1.0);
        assert!((ratio - 0.75).abs() < 0.01, "{ratio}");
    }

    #[test]
    fn plate_has_the_wave_drag_of_a_submerged_vortex() {
        for froude in [1.0, 2.0, 3.3, 6.0] {
            let (fit, nu) = (at_froude(None, froude), 1.0 / (froude * froude));
            for depth in [0.5, 1.0, 3.0] {
                let exact = nu / 2.0 * libm::exp(-2.0 * nu * depth);
                assert!((series(fit.drag, depth) - exact).abs() < 0.02 * nu / 2.0);
            }
        }
    }

    #[test]
    fn fast_wing_has_the_induced_drag_of_prandtls_biplane() {
        let fit = at_froude(Some(6.0), 1000.0);
        // Prandtl's interference factor against gap over span.
        for (gap, factor) in [(0.0, 1.0), (0.1, 0.655), (0.2, 0.485), (0.4, 0.29)] {
            let found = series(fit.drag, gap * 6.0 / 2.0) * PI * 6.0;
            assert!((found - factor).abs() < 0.015, "{gap}: {found}");
        }
    }

    #[test]
    fn fast_wing_at_the_surface_keeps_half_its_lift() {
        for aspect_ratio in [2.0, 6.0, 20.0] {
            let fit = at_froude(Some(aspect_ratio), 1000.0);
            let ratio = lift_ratio(&fit, helmbold(aspect_ratio), 0.0);
            assert!((ratio - 0.5).abs() < 0.01, "{aspect_ratio}: {ratio}");
        }
    }

    #[test]
    fn deep_lift_slope_is_helmbolds() {
        for aspect_ratio in [0.5, 2.0, 6.0, 40.0] {
            let slope = 1.0 / Theory::new(Some(aspect_ratio), 0.1).own;
            assert!((slope / helmbold(aspect_ratio) - 1.0).abs() < 0.1);
        }
    }

    #[test]
    fn every_foil_stays_sane_at_every_depth() {
        for aspect_ratio in [0.05, 0.25, 0.5, 1.0, 2.0, 3.0, 10.0, 40.0, 1000.0] {
            for froude in [0.0, 0.5, 1.0, 2.0, 5.0, 20.0, 100.0] {
                let fit = at_froude(Some(aspect_ratio), froude);
                for step in 0..200 {
                    let depth = libm::expm1(f64::from(step) / 25.0);
                    let ratio = lift_ratio(&fit, helmbold(aspect_ratio), depth);
                    let drag = series(fit.drag, depth) + 1.0 / (PI * aspect_ratio);
                    let case = format!("A {aspect_ratio}, F {froude}, d {depth}: {ratio} {drag}");
                    assert!((0.1..1.3).contains(&ratio) && drag > -2e-3, "{case}");
                    assert!(depth < 500.0 || (ratio - 1.0).abs() < 2e-3, "{case}");
                }
            }
        }
    }
}
