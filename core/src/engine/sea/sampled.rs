//! The fast engine's sea: tiers of samples along the craft's path, interpolated to each stage.

use super::kernel::Jet;
use super::tier::{Sites, Tier};
use super::{Moment, MovingSea};
use crate::flight::{Flight, Program};
use crate::model::Readings;
use crate::model::motion::Motion;
use crate::model::state::State;
use crate::model::waves::{Depths, Flow, Waves};
use crate::number::{Pack, Real, Vec3, lanewise};
use crate::sea::Component;

pub(in crate::engine) struct SampledSea<R> {
    tiers: Vec<Tier<R>>,
    sites: Sites<R>,
    now: Present<R>,
}

/// The sea at the time of the present stage.
struct Present<R> {
    /// For each tier: the weights of the samples at the start and end of its interval.
    weights: Vec<[Jet<R>; 2]>,
    /// One for each probe.
    elevations: Vec<R>,
    /// For each panel: the velocity and its rate, along x, y and upwards.
    flows: Vec<[[R; 3]; 2]>,
}

lanewise!(Present: weights, elevations, flows);

impl Present<f64> {
    fn calm(flight: &Flight, tiers: usize) -> Self {
        let model = &flight.steady.model;
        Self {
            weights: vec![[[0.0; 3]; 2]; tiers],
            elevations: vec![0.0; model.probes.len()],
            flows: vec![[[0.0; 3]; 2]; model.foils.panels.len()],
        }
    }
}

fn tiers_of(flight: &Flight, components: &[Component]) -> Vec<Tier<f64>> {
    let tiers = flight.program.sampling.tiers().into_iter();
    tiers
        .map(|(range, steps)| Tier::new(flight, components, range, steps))
        .collect()
}

/// Quintic Hermite interpolation at `x` from 0 to 1: the weights of the value and its two
/// derivatives at the start, and the rates of change of those weights.
fn hermite(x: f64) -> [[f64; 3]; 2] {
    let y = 1.0 - x;
    [
        [
            y * y * y * (1.0 + 3.0 * x + 6.0 * x * x),
            y * y * y * x * (1.0 + 3.0 * x),
            y * y * y * x * x / 2.0,
        ],
        [
            -30.0 * x * x * y * y,
            y * y * (1.0 + 2.0 * x - 15.0 * x * x),
            y * y * x * (1.0 - 2.5 * x),
        ],
    ]
}

/// The weights of both ends for a value, and for its rate per interval.
#[inline(always)]
fn weights<R: Real>(x: f64, scales: [R; 2]) -> [[Jet<R>; 2]; 2] {
    let (start, end) = (hermite(x), hermite(1.0 - x));
    let mut all = [[[R::zero(); 3]; 2]; 2];
    for order in 0..2 {
        for derivative in 0..3 {
            // Seen from the end, time runs backwards.
            let sign = if (order + derivative) % 2 == 0 {
                1.0
            } else {
                -1.0
            };
            all[order][0][derivative] = scales[order] * start[order][derivative];
            all[order][1][derivative] = scales[order] * (sign * end[order][derivative]);
        }
    }
    all
}

#[inline(always)]
fn blend<R: Real>(weights: &[Jet<R>; 2], start: &Jet<R>, end: &Jet<R>) -> R {
    let mut sum = weights[0][0] * start[0];
    sum = weights[0][1].times_plus(start[1], sum);
    sum = weights[0][2].times_plus(start[2], sum);
    for (weight, &value) in weights[1].iter().zip(end) {
        sum = weight.times_plus(value, sum);
    }
    sum
}

impl<R: Real> MovingSea<R> for SampledSea<R> {
    fn new(pattern: &Flight) -> Self {
        let tiers = tiers_of(pattern, &pattern.strata.realise(0, 0));
        Self {
            sites: Sites::new(&pattern.steady.model),
            now: Pack::<R>::splat(&Present::calm(pattern, tiers.len())),
            tiers: Pack::<R>::splat(&tiers),
        }
    }

    fn start(&mut self, lane: usize, flight: &Flight, components: &[Component]) {
        Pack::<R>::write(&tiers_of(flight, components), &mut self.tiers, lane);
        Pack::<R>::write(
            &Present::calm(flight, self.tiers.len()),
            &mut self.now,
            lane,
        );
    }

    #[inline(always)]
    fn recentre(&mut self, shift: [R; 2]) {
        for tier in &mut self.tiers {
            tier.sampled_at = [tier.sampled_at[0] - shift[0], tier.sampled_at[1] - shift[1]];
        }
    }

    #[inline(never)]
    fn look_ahead(
        &mut self,
        step: usize,
        program: &Program<R>,
        state: &State<R>,
        motion: &Motion<R>,
        readings: &Readings<R>,
    ) {
        for tier in self
            .tiers
            .iter_mut()
            .filter(|tier| step.is_multiple_of(tier.steps))
        {
            R::compiled(
                #[inline(always)]
                || tier.sample(&program.model, state, motion, readings, &mut self.sites),
            );
        }
    }

    #[inline(never)]
    fn move_to(&mut self, moment: &Moment<R>, readings: &Readings<R>) {
        R::compiled(
            #[inline(always)]
            || self.now.interpolate(&self.tiers, moment, readings),
        );
    }
}

impl<R: Real> Present<R> {
    /// The flow fades to the depths of the latest `readings`, which are up to a step old.
    #[inline(always)]
    fn interpolate(&mut self, tiers: &[Tier<R>], moment: &Moment<R>, readings: &Readings<R>) {
        self.flows.fill([[R::zero(); 3]; 2]);
        self.elevations.fill(R::zero());
        for (index, tier) in tiers.iter().enumerate() {
            let share = ((moment.step % tier.steps) as f64 + moment.part) / tier.steps as f64;
            let [value, rate] = weights(share, [moment.ramp, moment.ramp * tier.frequency]);
            self.weights[index] = value;
            let [start, end] = &tier.samples;
            for ((elevation, start), end) in self
                .elevations
                .iter_mut()
                .zip(&start.elevations)
                .zip(&end.elevations)
            {
                *elevation += blend(&value, start, end);
            }
            let panels = self.flows.iter_mut().zip(&readings.foils.panels);
            for ((sums, panel), (start, end)) in panels.zip(start.flows.iter().zip(&end.flows)) {
                let [horizontal, vertical] = tier.decay.at(panel.depths());
                for (axis, share) in [horizontal, horizontal, vertical].into_iter().enumerate() {
                    for (sum, weights) in sums.iter_mut().zip([&value, &rate]) {
                        sum[axis] =
                            share.times_plus(blend(weights, &start[axis], &end[axis]), sum[axis]);
                    }
                }
            }
        }
    }
}

impl<R: Real> SampledSea<R> {
    /// The water's upward velocity or acceleration, worked out only for a hull that is wet.
    #[inline(always)]
    fn upward(&self, probe: usize, order: usize) -> R {
        let mut sum = R::zero();
        for (tier, weights) in self.tiers.iter().zip(&self.now.weights) {
            let [start, end] = &tier.samples;
            sum += blend(
                weights,
                &start.rises[order][probe],
                &end.rises[order][probe],
            );
        }
        sum
    }
}

impl<R: Real> Waves<R> for SampledSea<R> {
    #[inline(always)]
    fn elevation(&self, probe: usize, _: &Motion<R>, _: Vec3<R>) -> R {
        self.now.elevations[probe]
    }

    #[inline(always)]
    fn rise(&self, probe: usize, _: &Motion<R>, _: Vec3<R>) -> R {
        self.upward(probe, 0)
    }

    #[inline(always)]
    fn rise_rate(&self, probe: usize, _: &Motion<R>, _: Vec3<R>) -> R {
        self.upward(probe, 1)
    }

    #[inline(always)]
    fn flow(&self, panel: usize, _: &Motion<R>, _: Vec3<R>, _: Depths<R>) -> Flow<R> {
        let [[x, y, up], [x_rate, y_rate, up_rate]] = self.now.flows[panel];
        Flow {
            velocity: Vec3::new(x, y, -up),
            acceleration: Vec3::new(x_rate, y_rate, -up_rate),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::sea::kernel::jet_factors;

    #[test]
    fn interpolation_follows_a_wave_as_closely_as_the_sampling_assumes() {
        for (phase, allowed) in [
            (0.8, 1e-5),
            (2.0, 3e-4),
            (3.8, 0.012),
            (4.4, 0.023),
            (5.0, 0.04),
        ] {
            let factors = jet_factors(-phase);
            for start in (0..16).map(|at| f64::from(at) * 0.4) {
                let [first, last] = [start, start + phase].map(|at: f64| {
                    [
                        factors[0] * at.cos(),
                        factors[1] * at.sin(),
                        factors[2] * at.cos(),
                    ]
                });
                for share in (0..=20).map(|at| f64::from(at) / 20.0) {
                    let found = blend(&weights(share, [1.0; 2])[0], &first, &last);
                    let error = (found - (start + share * phase).cos()).abs();
                    assert!(error < allowed, "{error} at {phase} rad");
                }
            }
        }
    }
}
