//! One part of the spectrum, sampled ahead of the craft at its own rate.

use super::kernel::{Jet, Term, Wave, add_band, add_surface};
use crate::Flight;
use crate::model::motion::Motion;
use crate::model::state::{RATE, SURGE, SWAY, State, YAW};
use crate::model::waves::{Decay, Gauge};
use crate::model::{Model, Readings};
use crate::number::{Real, Vec3, lanewise};
use crate::sea::Component;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::Range;

/// Neighbouring components form a band, whose orbital motion fades with depth as one. There are at
/// least this many bands, where there are components enough.
const LEAST_BANDS: usize = 8;
/// A band's terms must stay in the first-level cache.
const WIDEST_BAND: usize = 16;
/// In intervals: from the middle of the last one to where an acceleration moves the next sample most.
const FORESIGHT: f64 = 5.0 / 6.0;

#[derive(Clone, Debug)]
pub(super) struct Tier<R> {
    /// Between samples.
    pub steps: usize,
    /// One over the time between samples.
    pub frequency: R,
    band_width: usize,
    waves: Vec<Wave<R>>,
    bands: Vec<Decay<R>>,
    /// Of the tier as a whole. It carries a sample from the depth that a panel had when the sample
    /// was taken to the depth that it has when the sample is used.
    pub decay: Decay<R>,
    /// The surge and sway at which the phases stand.
    pub sampled_at: [R; 2],
    /// What the craft's velocity beyond steady flight covered in an interval, at the latest sample.
    drift: [R; 2],
    /// The share of one interval's acceleration that goes on through the next.
    persistence: R,
    /// At the start and the end of the present interval.
    pub samples: [Sample<R>; 2],
}

lanewise!(Tier: steps, frequency, band_width, waves, bands, decay, sampled_at, drift, persistence, samples);

#[derive(Clone, Debug)]
pub(super) struct Sample<R> {
    /// One for each probe.
    pub elevations: Vec<Jet<R>>,
    /// The water's upward velocity at each probe, and its acceleration.
    pub rises: [Vec<Jet<R>>; 2],
    /// For each panel: along x, along y and upwards, over the tier's own decay.
    pub flows: Vec<[Jet<R>; 3]>,
}

lanewise!(Sample: elevations, rises, flows);

impl Tier<f64> {
    /// Of this part of a run's `sea`.
    pub fn new(flight: &Flight, sea: &[Component], part: Range<usize>, steps: usize) -> Self {
        let components = &sea[part];
        let (condition, model) = (&flight.condition, &flight.steady.model);
        let interval = steps as f64 * flight.step();
        let decay = |band: &[Component]| {
            Decay::new(
                typical(band, |one| one.wavenumber),
                typical(band, |one| one.riding),
                condition.water.depth,
            )
        };
        let advance = |component: &Component| {
            let met = component.wavenumber * libm::cos(component.heading) * condition.speed;
            (met - component.frequency) * interval
        };
        let lasting = |one: &Component| libm::cos((FORESIGHT * advance(one).abs()).min(FRAC_PI_2));
        let wave = |component: &Component| {
            let (sine, cosine) = libm::sincos(component.heading);
            let upward = component.amplitude * component.frequency;
            let horizontal = upward * Decay::of(component, condition.water.depth).flattening();
            Wave {
                wavenumber: [cosine, sine].map(|part| part * component.wavenumber / TAU),
                phase: component.phase / TAU,
                advance: advance(component) / TAU,
                amplitude: component.amplitude,
                curvature: -component.frequency.squared(),
                orbit: [horizontal * cosine, horizontal * sine, upward],
            }
        };
        let band_width = (components.len() / LEAST_BANDS).clamp(1, WIDEST_BAND);
        let at_probes = vec![[0.0; 3]; model.probes.len()];
        let calm = Sample {
            elevations: at_probes.clone(),
            rises: [at_probes.clone(), at_probes],
            flows: vec![[[0.0; 3]; 3]; model.foils.panels.len()],
        };
        Self {
            steps,
            frequency: 1.0 / interval,
            band_width,
            waves: components.iter().map(wave).collect(),
            bands: components.chunks(band_width).map(decay).collect(),
            decay: decay(components),
            sampled_at: [0.0; 2],
            drift: [SURGE, SWAY].map(|axis| flight.program.start.plain[RATE + axis] * interval),
            persistence: typical(sea, lasting),
            samples: [calm.clone(), calm],
        }
    }
}

/// The mean, weighted by the variance of the orbital velocity.
fn typical(band: &[Component], value: impl Fn(&Component) -> f64) -> f64 {
    let weight =
        |component: &Component| (component.amplitude * component.frequency).squared() + 1e-100;
    band.iter()
        .map(|component| weight(component) * value(component))
        .sum::<f64>()
        / band.iter().map(weight).sum::<f64>()
}

/// Where the samples are taken; working storage that the tiers share.
pub(super) struct Sites<R> {
    /// From the CG, along the earth's x and y.
    probes: Vec<[R; 2]>,
    columns: Vec<[R; 2]>,
    /// For each panel: one over the tier's horizontal and vertical decay at its depth.
    growth: Vec<[R; 2]>,
    terms: [Term<R>; WIDEST_BAND],
}

impl<R: Real> Sites<R> {
    pub fn new(model: &Model<f64>) -> Self {
        let pairs = |count| vec![[R::zero(); 2]; count];
        Self {
            probes: pairs(model.probes.len()),
            columns: pairs(model.foils.columns.len()),
            growth: pairs(model.foils.panels.len()),
            terms: [Term::zero(); WIDEST_BAND],
        }
    }

    /// Places the sites on a craft that will have turned by `turn`.
    #[inline(always)]
    fn place(&mut self, model: &Model<R>, motion: &Motion<R>, readings: &Readings<R>, turn: R) {
        let (sine, cosine) = turn.sine_cosine();
        let [x, y, _] = motion.rotation.rows;
        let axes = [
            x.times_plus(cosine, y * -sine),
            x.times_plus(sine, y * cosine),
        ];
        for (site, probe) in self.probes.iter_mut().zip(&model.probes) {
            *site = offset(&axes, probe.position);
        }
        for (site, column) in self.columns.iter_mut().zip(&model.foils.columns) {
            let panel = column.panels.start + column.panels.len() / 2;
            *site = offset(
                &axes,
                readings.foils.panels[panel].behind(model.foils.sides[column.side].control_point),
            );
        }
    }
}

#[inline(always)]
fn offset<R: Real>(axes: &[Vec3<R>; 2], point: Vec3<R>) -> [R; 2] {
    [axes[0].dot(point), axes[1].dot(point)]
}

impl<R: Real> Tier<R> {
    /// Starts a new interval, and samples the sea at its end: where the craft's present velocity,
    /// its rate of turn and its mean acceleration over the last interval will have carried each site.
    /// Without the acceleration, a craft that sways with a beam sea would always meet it too high.
    #[inline(always)]
    pub fn sample(
        &mut self,
        model: &Model<R>,
        state: &State<R>,
        motion: &Motion<R>,
        readings: &Readings<R>,
        sites: &mut Sites<R>,
    ) {
        let (plain, interval) = (&state.plain, R::one() / self.frequency);
        let [mut ahead, mut drift] = [[R::zero(); 2]; 2];
        for axis in [SURGE, SWAY] {
            let present = plain[RATE + axis] * interval;
            let gain =
                (present - std::mem::replace(&mut self.drift[axis], present)) * self.persistence;
            ahead[axis] = gain.times_plus(R::of(0.5), plain[axis] + present);
            drift[axis] = present + gain;
        }
        let moved = [ahead[0] - self.sampled_at[0], ahead[1] - self.sampled_at[1]];
        self.sampled_at = ahead;
        sites.place(model, motion, readings, plain[RATE + YAW] * interval);
        for (growth, panel) in sites.growth.iter_mut().zip(&readings.foils.panels) {
            let [horizontal, vertical] = self.decay.at(panel.depths());
            *growth = [R::one() / horizontal, R::one() / vertical];
        }

        self.samples.swap(0, 1);
        let sample = &mut self.samples[1];
        let calm = [R::zero(); 3];
        sample.elevations.fill(calm);
        sample.rises[0].fill(calm);
        sample.rises[1].fill(calm);
        sample.flows.fill([calm; 3]);
        for (waves, decay) in self.waves.chunks_mut(self.band_width).zip(&self.bands) {
            for (term, wave) in sites.terms.iter_mut().zip(waves.iter_mut()) {
                *term = wave.next(moved, drift);
            }
            let padded = waves.len().next_multiple_of(2);
            sites.terms[waves.len()..padded].fill(Term::zero());
            let (band, _) = sites.terms[..padded].as_chunks();
            for (index, (probe, &site)) in model.probes.iter().zip(&sites.probes).enumerate() {
                let [rises, accelerations] = &mut sample.rises;
                let sums = [sample.elevations[index], calm, calm, rises[index]];
                match probe.gauge {
                    Gauge::Elevation => {
                        sample.elevations[index] =
                            add_band::<R, true, false, false>(band, site, sums)[0];
                    }
                    Gauge::Rise => {
                        [sample.elevations[index], _, _, rises[index]] =
                            add_band::<R, true, false, true>(band, site, sums);
                    }
                    Gauge::Acceleration => {
                        let sums = [sums[0], sums[3], accelerations[index]];
                        [sample.elevations[index], rises[index], accelerations[index]] =
                            add_surface(band, site, sums);
                    }
                }
            }
            for (column, &site) in model.foils.columns.iter().zip(&sites.columns) {
                let [_, at_surface @ ..] = add_band::<R, false, true, true>(band, site, [calm; 4]);
                sample.add_flows(&column.panels, &at_surface, decay, readings, &sites.growth);
            }
        }
    }
}

impl<R: Real> Sample<R> {
    /// Adds one band's flow to the panels of a column, each at its own depth.
    #[inline(always)]
    fn add_flows(
        &mut self,
        panels: &Range<usize>,
        at_surface: &[Jet<R>; 3],
        decay: &Decay<R>,
        readings: &Readings<R>,
        growth: &[[R; 2]],
    ) {
        for panel in panels.clone() {
            let [horizontal, vertical] = decay.at(readings.foils.panels[panel].depths());
            let horizontal = horizontal * growth[panel][0];
            let shares = [horizontal, horizontal, vertical * growth[panel][1]];
            for ((sums, jet), share) in self.flows[panel].iter_mut().zip(at_surface).zip(shares) {
                for (sum, &value) in sums.iter_mut().zip(jet) {
                    *sum = share.times_plus(value, *sum);
                }
            }
        }
    }
}
