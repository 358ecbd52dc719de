//! The innermost loop of the fast engine: a band of components, summed at one point.

use crate::number::{Real, lanewise};
use std::f64::consts::TAU;

// Least-squares fits over one turn, in powers of turns²; the RMS errors are 0.02% and 0.09%.
const SINE: [f64; 4] = [6.279_730_6, -41.136_258, 78.327_088, -57.116_089];
const COSINE: [f64; 4] = [0.998_987_13, -19.591_108, 61.597_275, -61.089_585];

/// Quintics through a wave's true value and derivatives fall short of it between the samples. Each
/// of the three is therefore raised by θ⁴ times a polynomial in θ², where θ is the phase between
/// samples. These are least-squares fits of the quintics to the wave, up to `GREATEST_PHASE`.
const RAISES: [[f64; 3]; 3] = [
    [-7.436e-6, -2.414e-7, 9.663e-8],
    [-9.106e-7, 2.184e-5, -7.214e-7],
    [-9.677e-4, 1.05e-4, -1.874e-6],
];
const GREATEST_PHASE: f64 = 5.4;

/// A value and its first two time derivatives, with the sampling interval as the unit of time.
pub(super) type Jet<R> = [R; 3];

/// One component. Phases are in turns, which wrap exactly.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wave<R> {
    /// Turns per metre along the earth's x and y.
    pub wavenumber: [R; 2],
    /// At the CG, at the latest sample.
    pub phase: R,
    /// The phase gained between samples in steady flight.
    pub advance: R,
    pub amplitude: R,
    /// The water's upward acceleration over the elevation.
    pub curvature: R,
    /// Of the orbital velocity at the surface: along x, along y, and upwards.
    pub orbit: [R; 3],
}

lanewise!(Wave: wavenumber, phase, advance, amplitude, curvature, orbit);

/// A component at one sample, with the factors that all points share.
#[derive(Clone, Copy)]
pub(super) struct Term<R> {
    wavenumber: [R; 2],
    phase: R,
    curvature: R,
    /// For the elevation and each orbital velocity: the amplitude times its [`jet_factors`].
    weights: [Jet<R>; 4],
}

impl<R: Real> Term<R> {
    /// The phase at this offset from the CG, within half a turn of zero.
    #[inline(always)]
    fn turns_at(&self, x: R, y: R) -> R {
        let phase = self.wavenumber[0].times_plus(x, self.wavenumber[1].times_plus(y, self.phase));
        phase - phase.nearest()
    }

    #[inline(always)]
    pub fn zero() -> Self {
        Self {
            wavenumber: [R::zero(); 2],
            phase: R::zero(),
            curvature: R::zero(),
            weights: [[R::zero(); 3]; 4],
        }
    }
}

impl<R: Real> Wave<R> {
    /// Moves on to the next sample. Beyond steady flight, the CG has `moved` since the last one and
    /// now covers `drift` in an interval.
    #[inline(always)]
    pub fn next(&mut self, moved: [R; 2], drift: [R; 2]) -> Term<R> {
        let [along, across] = self.wavenumber;
        let phase =
            self.phase + along.times_plus(moved[0], across.times_plus(moved[1], self.advance));
        self.phase = phase - phase.nearest();
        let rate = along.times_plus(drift[0], across.times_plus(drift[1], self.advance)) * -TAU;
        let factors = jet_factors(rate);
        let mut weights = [[R::zero(); 3]; 4];
        for (jet, size) in
            weights
                .iter_mut()
                .zip([self.amplitude, self.orbit[0], self.orbit[1], self.orbit[2]])
        {
            *jet = [size * factors[0], size * factors[1], size * factors[2]];
        }
        Term {
            wavenumber: self.wavenumber,
            phase: self.phase,
            curvature: self.curvature,
            weights,
        }
    }
}

/// About 1, `rate` and minus its square.
#[inline(always)]
pub(super) fn jet_factors<R: Real>(rate: R) -> Jet<R> {
    let square = rate.squared();
    let fitted = square.at_most(R::of(GREATEST_PHASE * GREATEST_PHASE));
    let mut factors = [R::one(), rate, -square];
    for (factor, raise) in factors.iter_mut().zip(RAISES) {
        *factor *= (fitted.polynomial(&R::constants(raise))).times_plus(fitted.squared(), R::one());
    }
    factors
}

/// Adds the band's elevation, horizontal and upward surface velocity at this offset from the CG to
/// the four `sums`, as far as each is asked for.
#[inline(always)]
pub(super) fn add_band<
    R: Real,
    const ELEVATION: bool,
    const HORIZONTAL: bool,
    const UPWARD: bool,
>(
    band: &[[Term<R>; 2]],
    [x, y]: [R; 2],
    mut sums: [Jet<R>; 4],
) -> [Jet<R>; 4] {
    for pair in band {
        let (sines, cosines) = sines_and_cosines(pair, x, y);
        for which in 0..2 {
            let (weights, sine, cosine) = (&pair[which].weights, sines[which], cosines[which]);
            if ELEVATION {
                add(&mut sums[0], &weights[0], cosine, sine);
            }
            if HORIZONTAL {
                add(&mut sums[1], &weights[1], cosine, sine);
                add(&mut sums[2], &weights[2], cosine, sine);
            }
            if UPWARD {
                add(&mut sums[3], &weights[3], sine, -cosine);
            }
        }
    }
    sums
}

/// The same for the elevation, and the upward velocity and acceleration at the surface.
#[inline(always)]
pub(super) fn add_surface<R: Real>(
    band: &[[Term<R>; 2]],
    [x, y]: [R; 2],
    mut sums: [Jet<R>; 3],
) -> [Jet<R>; 3] {
    for pair in band {
        let (sines, cosines) = sines_and_cosines(pair, x, y);
        for which in 0..2 {
            let (term, sine, cosine) = (&pair[which], sines[which], cosines[which]);
            add(&mut sums[0], &term.weights[0], cosine, sine);
            add(&mut sums[1], &term.weights[3], sine, -cosine);
            add(
                &mut sums[2],
                &term.weights[0],
                cosine * term.curvature,
                sine * term.curvature,
            );
        }
    }
    sums
}

/// Two terms at a time hide the latency of each one's chain of products.
#[inline(always)]
fn sines_and_cosines<R: Real>(pair: &[Term<R>; 2], x: R, y: R) -> ([R; 2], [R; 2]) {
    let turns = [pair[0].turns_at(x, y), pair[1].turns_at(x, y)];
    let squares = [turns[0].squared(), turns[1].squared()];
    let (mut sines, mut cosines) = ([R::of(SINE[3]); 2], [R::of(COSINE[3]); 2]);
    for power in (0..3).rev() {
        for which in 0..2 {
            sines[which] = sines[which].times_plus(squares[which], R::of(SINE[power]));
            cosines[which] = cosines[which].times_plus(squares[which], R::of(COSINE[power]));
        }
    }
    ([sines[0] * turns[0], sines[1] * turns[1]], cosines)
}

/// `lagging` is the wave a quarter of a turn earlier.
#[inline(always)]
fn add<R: Real>(sum: &mut Jet<R>, weights: &Jet<R>, wave: R, lagging: R) {
    *sum = [
        weights[0].times_plus(wave, sum[0]),
        weights[1].times_plus(lagging, sum[1]),
        weights[2].times_plus(wave, sum[2]),
    ];
}
