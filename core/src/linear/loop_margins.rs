//! Gain, phase and delay margins at each surface's command, with the other loops closed.

use super::law::ControlLaw;
use super::open_loop::{OpenLoop, Transfer};
use super::variables::craft_length;
use num_complex::Complex64;
use std::f64::consts::{LN_10, PI, TAU};

/// The lowest frequency, in craft lengths a second, and the highest, in the fastest servo's bandwidths.
const BAND: [f64; 2] = [1e-3, 30.0];
/// Of the first samples, between which a rough margin is interpolated.
const SAMPLES_A_DECADE: f64 = 12.0;
/// A mode with less damping could hide between them, and gets samples of its own.
const SHARP: f64 = 0.2;
/// An exact margin has samples so close that no loop gain changes by more than this share.
const FINE_CHANGE: f64 = 0.05;
const MOST_HALVINGS: u32 = 8;
/// In dB. A gain margin beyond it is none, and may be only rounding.
const BOUNDLESS: f64 = 60.0;

/// A margin, and the frequency in rad/s at which the loop would oscillate once it is used up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margin {
    pub size: f64,
    pub frequency: f64,
}

/// The least change of each kind to one command that makes a stable craft unstable. `None` where
/// no such change does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LoopMargins {
    /// In dB, both positive.
    pub gain_up: Option<Margin>,
    pub gain_down: Option<Margin>,
    /// In radians, of lag or of lead.
    pub phase: Option<Margin>,
    /// In seconds.
    pub delay: Option<Margin>,
}

/// The loop gains of every surface over frequency.
#[derive(Clone, Debug)]
pub struct LoopShapes(Vec<Sample>);

/// A frequency, and each surface's loop gain there.
type Sample = (f64, Vec<Complex64>);

impl OpenLoop {
    /// Samples over the frequencies at which a loop can matter, and round the sharp ones of `roots`.
    pub fn sweep(&self, roots: &[Complex64]) -> Vec<Transfer> {
        let (craft, speed) = (&self.condition().craft, self.condition().speed);
        let pace = speed / craft_length(craft);
        let servos = craft.surfaces.iter().map(|surface| 1.0 / surface.lag);
        let (low, high) = (BAND[0] * pace, BAND[1] * servos.fold(10.0 * pace, f64::max));
        let steps = (libm::log10(high / low) * SAMPLES_A_DECADE).ceil() as u32;
        let even = (0..=steps).map(|step| low * libm::exp10(f64::from(step) / SAMPLES_A_DECADE));
        let sharp = roots.iter().filter(|root| root.re.abs() < SHARP * root.im);
        let around = sharp.flat_map(|root| {
            let width = root.re.abs().max(1e-4 * root.im);
            [-2.0, -0.5, 0.5, 2.0].map(|widths| root.im + widths * width)
        });
        let mut frequencies: Vec<f64> = even.chain(around.filter(|&at| at > low)).collect();
        frequencies.sort_by(f64::total_cmp);
        frequencies.dedup();
        let transfers = frequencies.into_iter().map(|at| self.transfer(at));
        transfers.collect()
    }
}

impl LoopShapes {
    /// At the frequencies of an [`OpenLoop::sweep`]. Margins are good to a few tenths of a dB.
    pub fn rough(sweep: &[Transfer], law: &ControlLaw) -> Self {
        let sample = |transfer: &Transfer| (transfer.frequency, transfer.loop_gains(law));
        Self(sweep.iter().map(sample).collect())
    }

    /// With samples added wherever a loop gain changes quickly.
    pub fn exact(open: &OpenLoop, law: &ControlLaw) -> Self {
        let Self(rough) = Self::rough(&open.sweep(&open.roots(law).unwrap_or_default()), law);
        let mut fine = rough[..1].to_vec();
        for next in &rough[1..] {
            let mut pending = vec![(next.clone(), 0)];
            while let Some((next, halvings)) = pending.pop() {
                let last = &fine[fine.len() - 1];
                if halvings == MOST_HALVINGS || are_close(last, &next) {
                    fine.push(next);
                    continue;
                }
                let middle = (last.0 * next.0).sqrt();
                let between = (middle, open.transfer(middle).loop_gains(law));
                pending.extend([next, between].map(|sample| (sample, halvings + 1)));
            }
        }
        Self(fine)
    }

    /// Frequencies in rad/s, with one surface's loop gain at each.
    pub fn of(&self, surface: usize) -> impl Iterator<Item = (f64, Complex64)> + Clone {
        (self.0.iter()).map(move |(frequency, gains)| (*frequency, gains[surface]))
    }

    /// They mean nothing for a craft that is unstable.
    pub fn margins(&self, surface: usize) -> LoopMargins {
        let mut margins = LoopMargins::default();
        let pairs = || self.of(surface).zip(self.of(surface).skip(1));
        // A loop that holds a divergence down is real, negative and level at the lowest frequencies.
        if let Some(((_, first), (_, second))) = pairs().next()
            && first.im.abs() < -0.1 * first.re
            && (second / first - 1.0).norm_sqr() < 1e-3
        {
            margins.add_phase_crossing(libm::log(-first.re), 0.0);
        }
        for ((low, from), (high, to)) in pairs() {
            let crosses_unity = (from.norm_sqr() < 1.0) != (to.norm_sqr() < 1.0);
            if !crosses_unity && (from.im < 0.0) == (to.im < 0.0) {
                continue;
            }
            // Between samples, the logarithm of −L is taken as linear in that of the frequency.
            let (start, change) = (logarithm(-from), logarithm(to / from));
            let at = |share: f64| (start + change * share, low * libm::pow(high / low, share));
            let share = -start.im / change.im;
            if (0.0..=1.0).contains(&share) {
                let (crossing, frequency) = at(share);
                margins.add_phase_crossing(crossing.re, frequency);
            }
            if crosses_unity {
                let (crossing, frequency) = at(-start.re / change.re);
                margins.add_gain_crossing(crossing.im.rem_euclid(TAU), frequency);
            }
        }
        margins
    }
}

fn logarithm(number: Complex64) -> Complex64 {
    let size = libm::log(number.norm_sqr()) / 2.0;
    Complex64::new(size, libm::atan2(number.im, number.re))
}

fn are_close(first: &Sample, second: &Sample) -> bool {
    let matters = libm::exp10(-BOUNDLESS / 10.0)..libm::exp10(BOUNDLESS / 10.0);
    first.1.iter().zip(&second.1).all(|(a, b)| {
        let size = a.norm_sqr().max(b.norm_sqr());
        !matters.contains(&size) || (a - b).norm_sqr() < FINE_CHANGE * FINE_CHANGE * size
    })
}

impl LoopMargins {
    /// The lesser of the two gain margins.
    pub fn gain(&self) -> Option<Margin> {
        let both = self.gain_up.into_iter().chain(self.gain_down);
        both.min_by(|a, b| a.size.total_cmp(&b.size))
    }

    /// Where the loop gain is real and negative, and has this natural logarithm of its size.
    fn add_phase_crossing(&mut self, log_size: f64, frequency: f64) {
        let decibels = 20.0 * log_size / LN_10;
        if decibels.abs() < BOUNDLESS {
            let sides = [&mut self.gain_up, &mut self.gain_down];
            keep_least(
                sides[usize::from(decibels > 0.0)],
                decibels.abs(),
                frequency,
            );
        }
    }

    /// Where the loop gain's size is 1, and this much more lag would make it −1.
    fn add_gain_crossing(&mut self, lag: f64, frequency: f64) {
        keep_least(&mut self.phase, PI - (lag - PI).abs(), frequency);
        keep_least(&mut self.delay, lag / frequency, frequency);
    }
}

fn keep_least(least: &mut Option<Margin>, size: f64, frequency: f64) {
    if size.is_finite() && least.is_none_or(|least| size < least.size) {
        *least = Some(Margin { size, frequency });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn margins(gain: impl Fn(Complex64) -> Complex64) -> LoopMargins {
        let frequencies = (-300..300).map(|step| 10f64.powf(f64::from(step) / 100.0));
        let samples = frequencies.map(|at| (at, vec![gain(Complex64::I * at)]));
        LoopShapes(samples.collect()).margins(0)
    }

    #[track_caller]
    fn assert_is(margin: Option<Margin>, size: f64, frequency: f64) {
        let found = margin.unwrap();
        assert!((found.size - size).abs() < 1e-3 * size, "{found:?}");
        assert!((found.frequency - frequency).abs() < 1e-3, "{found:?}");
    }

    #[test]
    fn three_equal_lags_have_their_closed_form_margins() {
        let found = margins(|s| 4.0 / (s + 1.0).powu(3));
        let crossover = (4f64.powf(2.0 / 3.0) - 1.0).sqrt();
        let phase = PI - 3.0 * crossover.atan();
        assert_is(found.gain_up, 20.0 * 2f64.log10(), 3f64.sqrt());
        assert_is(found.phase, phase, crossover);
        assert_is(found.delay, phase / crossover, crossover);
        assert_eq!(found.gain_down, None);
    }

    #[test]
    fn a_loop_round_a_divergence_has_a_least_gain() {
        let found = margins(|s| 2.0 / (s - 1.0));
        assert_is(found.gain_down, 20.0 * 2f64.log10(), 0.0);
        assert_is(found.phase, PI / 3.0, 3f64.sqrt());
        assert_eq!(found.gain_up, None);
    }

    #[test]
    fn a_loop_that_never_reaches_unity_has_no_phase_margin() {
        assert_eq!(margins(|s| 0.5 / (s + 1.0)), LoopMargins::default());
    }
}
