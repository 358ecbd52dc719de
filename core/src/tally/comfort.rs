//! The ISO 2631-1 weightings of vertical acceleration: Wk for comfort and Wf for motion sickness.

use super::moments::Sum;
use crate::number::{Real, lanewise};
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// (`mix`[0] ω² + `mix`[1] ω s + `mix`[2] s²) / (s² + ω s / `quality` + ω²), with ω in Hz.
struct Section {
    hertz: f64,
    quality: f64,
    mix: [f64; 3],
}

/// Band limits, the transition from acceleration to velocity, and the upward step.
const fn weighting(
    band: [f64; 2],
    zero: f64,
    transition: [f64; 2],
    from: [f64; 2],
    to: [f64; 2],
) -> [Section; 4] {
    let ratio = from[0] / to[0];
    [
        Section {
            hertz: band[0],
            quality: FRAC_1_SQRT_2,
            mix: [0.0, 0.0, 1.0],
        },
        Section {
            hertz: band[1],
            quality: FRAC_1_SQRT_2,
            mix: [1.0, 0.0, 0.0],
        },
        Section {
            hertz: transition[0],
            quality: transition[1],
            mix: [1.0, transition[0] / zero, 0.0],
        },
        Section {
            hertz: to[0],
            quality: to[1],
            mix: [ratio * ratio, ratio / from[1], 1.0],
        },
    ]
}

const WK: [Section; 4] = weighting([0.4, 100.0], 12.5, [12.5, 0.63], [2.37, 0.91], [3.35, 0.91]);
const WF: [Section; 4] = weighting(
    [0.08, 0.63],
    f64::INFINITY,
    [0.25, 0.86],
    [0.0625, 0.8],
    [0.1, 0.8],
);

/// The square of Wk at this frequency in rad/s.
pub(crate) fn comfort_gain_squared(frequency: f64) -> f64 {
    let of_section = |Section {
                          hertz,
                          quality,
                          mix,
                      }: &Section| {
        let ratio = frequency / (2.0 * PI * hertz);
        let square = ratio * ratio;
        ((mix[0] - mix[2] * square).squared() + (mix[1] * ratio).squared())
            / ((1.0 - square).squared() + (ratio / quality).squared())
    };
    WK.iter().map(of_section).product()
}

/// Per cent of unadapted adults who vomit, per unit of dose.
const INCIDENCE_PER_DOSE: f64 = 1.0 / 3.0;

/// For each section of Wk and Wf at one step length: the gain of its two trapezoidal integrators,
/// and the factor that closes the loop around them. This form stays precise at any step.
#[derive(Clone, Debug)]
pub(super) struct Weightings<R> {
    gains: [[[R; 2]; 4]; 2],
}

lanewise!(Weightings: gains);

impl Weightings<f64> {
    pub fn new(step: f64) -> Self {
        let gains = |section: Section| {
            let gain = PI * section.hertz * step;
            [gain, 1.0 / (1.0 + gain * (gain + 1.0 / section.quality))]
        };
        Self {
            gains: [WK.map(gains), WF.map(gains)],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Comfort<R> {
    integrators: [[[R; 2]; 4]; 2],
    squares: [Sum<R>; 2],
}

lanewise!(Comfort: integrators, squares);

impl<R: Real> Comfort<R> {
    #[inline(always)]
    pub fn add(&mut self, weightings: &Weightings<R>, acceleration: R, counted: R::Mask) {
        for (which, sections) in [WK, WF].iter().enumerate() {
            let mut signal = acceleration;
            for (index, section) in sections.iter().enumerate() {
                signal = section.pass(
                    signal,
                    weightings.gains[which][index],
                    &mut self.integrators[which][index],
                );
            }
            self.squares[which].add(signal.squared(), counted);
        }
    }

    /// The Wk-weighted RMS, the motion-sickness dose, and the incidence in per cent.
    pub fn values(&self, lane: usize, steps: f64, exposure: f64) -> [f64; 3] {
        let [comfort, sickness] = self
            .squares
            .each_ref()
            .map(|sum| (sum.total(lane).max(0.0) / steps).sqrt());
        let dose = sickness * exposure.sqrt();
        [comfort, dose, (dose * INCIDENCE_PER_DOSE).min(100.0)]
    }
}

impl Section {
    #[inline(always)]
    fn pass<R: Real>(&self, input: R, [gain, closing]: [R; 2], held: &mut [R; 2]) -> R {
        let high = (-(gain + 1.0 / self.quality)).times_plus(held[0], input - held[1]) * closing;
        let band = gain.times_plus(high, held[0]);
        let low = gain.times_plus(band, held[1]);
        *held = [gain.times_plus(high, band), gain.times_plus(band, low)];
        low.times_plus(
            R::of(self.mix[0]),
            band.times_plus(R::of(self.mix[1]), high * self.mix[2]),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Pack;
    use crate::number::single::Single;

    /// The gains of Wk and Wf in single precision.
    fn gains(hertz: f64, step: f64) -> [f64; 2] {
        type R = Single<f32>;
        let weightings = Pack::<R>::splat(&Weightings::new(step));
        let mut comfort = Pack::<R>::splat(&Comfort::default());
        let steps = (200.0 / step) as usize;
        for index in 0..2 * steps {
            let wave = 2f64.sqrt() * (2.0 * PI * hertz * step * index as f64).sin();
            comfort.add(&weightings, R::of(wave), index >= steps);
        }
        let [weighted, dose, _] = comfort.values(0, steps as f64, 200.0);
        [weighted, dose / 200f64.sqrt()]
    }

    #[test]
    fn weightings_have_the_gains_of_the_standard() {
        let table = [
            (0, 0.5, 0.418),
            (0, 1.0, 0.482),
            (0, 4.0, 0.967),
            (1, 0.1, 0.695),
            (1, 0.16, 1.006),
            (1, 0.5, 0.224),
        ];
        for (step, tolerance) in [(0.001, 0.003), (0.025, 0.02)] {
            for (which, hertz, published) in table {
                let gain = gains(hertz, step)[which];
                let in_theory = comfort_gain_squared(2.0 * PI * hertz).sqrt();
                assert!(
                    which == 1 || (in_theory / published - 1.0).abs() < 0.003,
                    "{in_theory}"
                );
                assert!(
                    (gain / published - 1.0).abs() < tolerance,
                    "{gain} at {hertz} Hz, step {step}"
                );
            }
        }
    }
}
