//! A quick estimate of each line's strain, from the linear response to its sea and to the sensors' noise.
//!
//! It knows RMS values, peaks, hull hits, broaches and the servos' rates. It only finds the real runs
//! a good place to start, so a coarse grid of waves will do.

use super::limits::{Limit, Limits};
use super::loops::Rig;
use super::seaway::{Strain, soft_max};
use foilborne_core::craft::{Foil, Xyz};
use foilborne_core::linear::{Complex64, ControlLaw, Exposure, Wave, craft_length};
use foilborne_core::sea::{Sea, wave_frequency};
use foilborne_core::{Trimmed, column_of};
use foilborne_study::Bound;
use std::collections::BTreeMap;
use std::f64::consts::{SQRT_2, TAU};

const BINS_AN_OCTAVE: f64 = 4.0;
const BINS_A_TURN: f64 = 12.0;
const NOISE_OCTAVES: u32 = 9;
/// The shortest wave, in craft lengths.
const SHORTEST: f64 = 0.25;
/// Hull hits or broaches an hour, at which a crash is not far off whatever the criteria allow.
const RECKLESS: f64 = 600.0;

/// One rig in the seas of some lines.
pub(super) struct Spectral {
    waves: Vec<(Exposure, Vec<Complex64>)>,
    /// For each sea, the variance in each of the waves that it has.
    seas: Vec<Vec<(usize, f64)>>,
    /// From the CG: where the surface's motion past the craft is followed.
    points: Vec<Xyz>,
    gauges: Vec<Gauge>,
    duration: f64,
}

struct Gauge {
    /// Among the rig's outputs and then the points.
    signal: usize,
    rule: Rule,
    limit: f64,
    is_guard: bool,
}

enum Rule {
    Rms,
    Peak,
    /// Of the signal's rate of change.
    RateRms,
    /// The limit may be crossed this often, in 1/s.
    Crossings(f64),
}

impl Spectral {
    /// `saturation` is in per cent.
    pub fn new(rig: &Rig, seas: &[Sea], limits: &Limits, saturation: f64) -> Self {
        let mut spectral = Self {
            waves: Vec::new(),
            seas: Vec::new(),
            points: Vec::new(),
            gauges: Vec::new(),
            duration: limits.duration,
        };
        spectral.gauge_motions(rig, limits);
        if let Ok(trimmed) = Trimmed::new(rig.open.condition()) {
            spectral.gauge_servos(rig, &trimmed, saturation);
            spectral.gauge_surface(rig, &trimmed, limits);
        }
        spectral.add_waves(rig, seas);
        spectral.add_noise(rig);
        spectral
    }

    fn gauge_motions(&mut self, rig: &Rig, limits: &Limits) {
        for (signal, output) in rig.open.outputs().iter().enumerate() {
            for (kind, rule) in [("rms", Rule::Rms), ("peak", Rule::Peak)] {
                let name = format!("{}_{kind}_{}", output.name, output.unit);
                self.gauges.extend(stated(limits, &name).map(|limit| Gauge {
                    signal,
                    rule,
                    limit,
                    is_guard: false,
                }));
            }
        }
    }

    fn gauge_servos(&mut self, rig: &Rig, trimmed: &Trimmed, saturation: f64) {
        // Within a few per cent, the deviations that a normal signal is beyond for that share of the time.
        let deviations = 0.8 * (2.0 * libm::log(100.0 / saturation)).sqrt().max(0.5);
        let surfaces = &rig.open.condition().craft.surfaces;
        let first = rig.open.outputs().len() - surfaces.len();
        for (index, (surface, at)) in surfaces.iter().zip(&trimmed.trim().deflections).enumerate() {
            let room = (surface.travel[1] - at)
                .min(at - surface.travel[0])
                .max(1e-2);
            for (rule, limit) in [(Rule::RateRms, surface.rate_limit), (Rule::Rms, room)] {
                self.gauges.push(Gauge {
                    signal: first + index,
                    rule,
                    limit: limit.to_degrees() / deviations,
                    is_guard: true,
                });
            }
        }
    }

    /// At each station's keel, and at the ends of each foil that decide its broach.
    fn gauge_surface(&mut self, rig: &Rig, trimmed: &Trimmed, limits: &Limits) {
        let (craft, trim) = (&rig.open.condition().craft, trimmed.trim());
        let depth = |[x, _, z]: Xyz| z - x * trim.pitch - trim.height;
        let mut watch = |at: Xyz, gap: f64, names: &[&str]| {
            let named = |name: &&str| stated(limits, &column_of(name, "per_hour"));
            let allowed = names.iter().filter_map(named).reduce(f64::min);
            if gap > 0.0 {
                self.gauges.push(Gauge {
                    signal: rig.open.outputs().len() + self.points.len(),
                    rule: Rule::Crossings(allowed.unwrap_or(RECKLESS).max(0.1) / 3600.0),
                    limit: gap,
                    is_guard: allowed.is_none(),
                });
                (self.points).push([0, 1, 2].map(|axis| at[axis] - craft.cg[axis]));
            }
        };
        for station in craft.hull.iter().flat_map(|hull| &hull.stations) {
            watch(station.keel, -depth(station.keel), &["hull_hits"]);
        }
        for foil in craft.foils.iter().filter(|foil| !Foil::is_strut(foil)) {
            let own = column_of(&foil.name, "broaches");
            let mirrored = foil
                .mirror
                .then_some([foil.tip[0], -foil.tip[1], foil.tip[2]]);
            for end in [foil.root, foil.tip].into_iter().chain(mirrored) {
                let is_submerged = depth(foil.root).min(depth(foil.tip)) > 0.0;
                if is_submerged || depth(end) >= depth(foil.root).max(depth(foil.tip)) {
                    watch(end, depth(end), &["broaches", &own]);
                }
            }
        }
    }

    /// Gathers the seas' variance in bins, each stood for by its mean wave.
    fn add_waves(&mut self, rig: &Rig, seas: &[Sea]) {
        let condition = rig.open.condition();
        let reach = wave_frequency(TAU / (SHORTEST * craft_length(&condition.craft)), None);
        let mut places: BTreeMap<[i32; 2], usize> = BTreeMap::new();
        let mut sums: Vec<[f64; 3]> = Vec::new();
        for sea in seas {
            let mut own: BTreeMap<usize, f64> = BTreeMap::new();
            for patch in sea
                .quadrature(reach, 64, 12)
                .iter()
                .filter(|patch| patch.variance > 0.0)
            {
                let turns = patch.heading / TAU;
                let sector = (turns * BINS_A_TURN).round();
                let octave = (libm::log2(patch.frequency) * BINS_AN_OCTAVE).floor();
                let bin = [octave, sector.rem_euclid(BINS_A_TURN)].map(|at| at as i32);
                let place = *places.entry(bin).or_insert(sums.len());
                sums.resize(places.len(), [0.0; 3]);
                let heading = turns + (f64::from(bin[1]) - sector) / BINS_A_TURN;
                for (sum, value) in sums[place].iter_mut().zip([1.0, patch.frequency, heading]) {
                    *sum += patch.variance * value;
                }
                *own.entry(place).or_default() += patch.variance;
            }
            self.seas.push(own.into_iter().collect());
        }
        for [variance, frequency, turns] in sums {
            let wave = Wave {
                frequency: frequency / variance,
                heading: TAU * turns / variance,
            };
            let (k, (sine, cosine)) = (wave.wavenumber(condition), libm::sincos(wave.heading));
            let elevation = |at: &Xyz| {
                let (im, re) = libm::sincos(-k * (at[0] * cosine + at[1] * sine));
                Complex64::new(re, im)
            };
            let elevations = self.points.iter().map(elevation).collect();
            self.waves.push((rig.open.exposure(wave), elevations));
        }
    }

    /// A sensor's noise is white up to half its sample rate, and is taken as more waves in every sea.
    fn add_noise(&mut self, rig: &Rig) {
        for (index, sensor) in rig
            .open
            .condition()
            .craft
            .autopilot
            .sensors
            .iter()
            .enumerate()
        {
            let Some(sampling) = sensor.sampling.filter(|own| own.noise > 0.0) else {
                continue;
            };
            let highest = TAU / 2.0 / sampling.interval;
            for octave in 0..NOISE_OCTAVES {
                let share = libm::exp2(-f64::from(octave + 1));
                let exposure = rig
                    .open
                    .transfer(SQRT_2 * share * highest)
                    .with_error_on(index);
                let variance = share * sampling.noise * sampling.noise;
                (self.seas.iter_mut()).for_each(|sea| sea.push((self.waves.len(), variance)));
                self.waves
                    .push((exposure, vec![Complex64::ZERO; self.points.len()]));
            }
        }
    }

    /// One for each sea. The law must be stable.
    pub fn strains(&self, law: &ControlLaw) -> Vec<Strain> {
        let squares: Vec<Vec<[f64; 2]>> = self
            .waves
            .iter()
            .map(|wave| self.squares(wave, law))
            .collect();
        let in_sea = |sea: &Vec<(usize, f64)>| {
            let mut variances = vec![[0.0; 2]; self.gauges.len()];
            for &(wave, variance) in sea {
                for (sum, square) in variances.iter_mut().zip(&squares[wave]) {
                    *sum = [sum[0] + variance * square[0], sum[1] + variance * square[1]];
                }
            }
            let worst = |of_guards: bool| {
                let each = self.gauges.iter().zip(&variances);
                let own = each.filter(|(gauge, _)| gauge.is_guard == of_guards);
                soft_max(own.map(|(gauge, &variances)| gauge.share(variances, self.duration)))
            };
            Strain {
                limits: worst(false),
                guards: worst(true),
                lost: 0.0,
            }
        };
        self.seas.iter().map(in_sea).collect()
    }

    /// For each gauge, the squares of its signal and of that signal's rate in a wave of unit amplitude.
    fn squares(
        &self,
        (exposure, elevations): &(Exposure, Vec<Complex64>),
        law: &ControlLaw,
    ) -> Vec<[f64; 2]> {
        let Some(mut signals) = exposure.response(law) else {
            return vec![[1e12; 2]; self.gauges.len()];
        };
        let (heave, degree) = (signals[0], 1f64.to_radians());
        let (roll, pitch) = (signals[1] * degree, signals[2] * degree);
        let points = self.points.iter().zip(elevations);
        signals.extend(points.map(|(at, wave)| wave - (heave + pitch * at[0] - roll * at[1])));
        let squares = self
            .gauges
            .iter()
            .map(|gauge| signals[gauge.signal].norm_sqr());
        let rate = exposure.frequency() * exposure.frequency();
        squares.map(|square| [square, square * rate]).collect()
    }

    /// Estimated CPU seconds for [`Self::strains`].
    pub fn cost(&self) -> f64 {
        self.waves.len() as f64 * (1.5e-6 + 1e-9 * (self.seas.len() * self.gauges.len()) as f64)
    }
}

/// The study's upper limit on a quantity.
fn stated(limits: &Limits, name: &str) -> Option<f64> {
    let is_it = |own: &&Limit| own.criterion.name == name && own.criterion.bound == Bound::AtMost;
    let limit = limits.all.iter().find(is_it);
    limit.map(|own| own.criterion.limit.max(1e-9))
}

impl Gauge {
    /// It grows in proportion to the waves. Peaks and crossings follow from Rice's rate.
    fn share(&self, [variance, of_rate]: [f64; 2], duration: f64) -> f64 {
        let cycles = (of_rate / variance.max(f64::MIN_POSITIVE)).sqrt() / TAU;
        let highest_of = |count: f64| (2.0 * variance * libm::log(count.max(1.5))).sqrt();
        let size = match self.rule {
            Rule::Rms => variance.sqrt(),
            Rule::RateRms => of_rate.sqrt(),
            Rule::Peak => highest_of(2.0 * cycles * duration),
            Rule::Crossings(allowed) => highest_of(cycles / allowed),
        };
        size / self.limit
    }
}
