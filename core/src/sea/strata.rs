//! A sea cut into frequency strata, from which each run draws one component apiece.

use super::histogram::{Histogram, even_edges};
use super::spreading::Fans;
use super::statistics::{Moments, Statistics};
use super::{Amplitudes, Component, Irregular, Sea, wavenumber};
use crate::random::Draws;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::Rng;
use std::f64::consts::TAU;

/// The golden ratio's fraction of 2⁶⁴. Its multiples fill the range evenly, however few are taken.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// A wave rides on those with less than this share of its frequency, four times as long or more.
const CARRYING: f64 = 0.5;

/// A sea made ready for its runs.
///
/// Strata are as dense as the square root of the spectrum: most lie near the peak, and the tail,
/// which drives accelerations, is still resolved. A run draws each frequency from the spectrum
/// inside its stratum, so the sea never repeats and the mean over runs is the spectrum itself.
#[derive(Clone, Debug)]
pub struct Strata {
    waves: Waves,
    water_depth: Option<f64>,
    /// The components of every run, in place of those that it would draw.
    pub(crate) pinned: Option<Vec<Component>>,
}

#[derive(Clone, Debug)]
enum Waves {
    Calm,
    Regular(Component),
    Random(Random),
}

#[derive(Clone, Debug)]
struct Random {
    /// All systems together.
    spectrum: Histogram,
    /// The variance below each boundary between strata, from zero to the total.
    boundaries: Vec<f64>,
    systems: Vec<System>,
    amplitudes: Amplitudes,
}

#[derive(Clone, Debug)]
struct System {
    spectrum: Histogram,
    fans: Fans,
    heading: f64,
    /// −1 where the fan is drawn back to front, so that mirrored headings meet mirrored seas.
    handedness: f64,
}

/// A small range of frequency and direction, with the variance in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    pub variance: f64,
    pub frequency: f64,
    pub heading: f64,
}

impl Strata {
    pub(super) fn new(sea: &Sea, reach: f64, water_depth: Option<f64>) -> Self {
        let waves = match *sea {
            Sea::Calm => Waves::Calm,
            Sea::Regular {
                height,
                frequency,
                heading,
            } => Waves::Regular(Component {
                amplitude: 0.5 * height,
                frequency,
                wavenumber: wavenumber(frequency, water_depth),
                heading: signed(heading),
                phase: 0.0,
                riding: 0.0,
            }),
            Sea::Irregular(ref sea) => Random::new(sea, reach).map_or(Waves::Calm, Waves::Random),
        };
        Self {
            waves,
            water_depth,
            pinned: None,
        }
    }

    /// The number of components in every run: none in calm water or a spectrum of no height.
    pub fn len(&self) -> usize {
        match &self.waves {
            Waves::Calm => 0,
            Waves::Regular(_) => 1,
            Waves::Random(sea) => sea.boundaries.len() - 1,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// An upper bound, for every run, on the frequency of this component.
    pub fn frequency_bound(&self, component: usize) -> f64 {
        match &self.waves {
            Waves::Calm => 0.0,
            Waves::Regular(wave) => wave.frequency,
            Waves::Random(sea) => sea.spectrum.quantile(sea.boundaries[component + 1]),
        }
    }

    /// The lowest and highest frequency that any run can have.
    pub fn band(&self) -> Option<[f64; 2]> {
        match &self.waves {
            Waves::Calm => None,
            Waves::Regular(wave) => Some([wave.frequency; 2]),
            Waves::Random(sea) => {
                Some([0.0, sea.spectrum.total()].map(|below| sea.spectrum.quantile(below)))
            }
        }
    }

    /// Height and periods of the sea as it is simulated, which has no tail beyond its band.
    pub fn statistics(&self) -> Option<Statistics> {
        match &self.waves {
            Waves::Calm => None,
            Waves::Regular(wave) => {
                let variance = 0.5 * wave.amplitude * wave.amplitude;
                Some(Moments::line(wave.frequency).statistics(variance, TAU / wave.frequency))
            }
            Waves::Random(sea) => Some(sea.statistics()),
        }
    }

    /// One run's components, ascending in frequency.
    ///
    /// The random numbers depend on `seed`, `run` and the component's index alone. A regular wave
    /// starts on its crest in run 0, and later runs spread its phase evenly.
    pub fn realise(&self, seed: u64, run: u64) -> Vec<Component> {
        if let Some(pinned) = &self.pinned {
            return pinned.clone();
        }
        match &self.waves {
            Waves::Calm => Vec::new(),
            Waves::Regular(wave) => vec![Component {
                phase: TAU * fraction(run.wrapping_mul(GOLDEN)),
                ..*wave
            }],
            Waves::Random(sea) => sea.realise(Draws::Sea.stream(seed, run), self.water_depth),
        }
    }

    /// The part of a random sea between two frequencies, at their geometric mean.
    pub(crate) fn patches_between(&self, [low, high]: [f64; 2], directions: usize) -> Vec<Patch> {
        let Waves::Random(sea) = &self.waves else {
            return Vec::new();
        };
        let variance = sea.spectrum.mass_below(high) - sea.spectrum.mass_below(low);
        sea.fan_out(variance, (low * high).sqrt(), directions)
    }

    pub(super) fn patches(&self, directions: usize) -> Vec<Patch> {
        match &self.waves {
            Waves::Calm => Vec::new(),
            Waves::Regular(wave) => vec![Patch {
                variance: 0.5 * wave.amplitude * wave.amplitude,
                frequency: wave.frequency,
                heading: wave.heading,
            }],
            Waves::Random(sea) => sea.patches(directions.max(1)),
        }
    }
}

impl Random {
    /// `None` if there is nothing to draw.
    fn new(sea: &Irregular, reach: f64) -> Option<Self> {
        let systems = systems(sea, reach);
        if systems.is_empty() || sea.components == 0 {
            return None;
        }
        let spectrum = sum_of(&systems);
        let emphasis = Histogram::new(spectrum.edges().to_vec(), |bin, low, high| {
            spectrum.bin_density(bin).sqrt() * (high - low)
        });
        let mut boundaries = even_edges(0.0, emphasis.total(), sea.components);
        for boundary in &mut boundaries {
            *boundary = spectrum.mass_below(emphasis.quantile(*boundary));
        }
        boundaries[sea.components] = spectrum.total();
        Some(Self {
            spectrum,
            boundaries,
            systems,
            amplitudes: sea.amplitudes,
        })
    }

    fn realise(&self, mut random: ChaCha8Rng, water_depth: Option<f64>) -> Vec<Component> {
        let mut direction = random.next_u64();
        let component = |stratum: &[f64]| {
            let [phase, place, size] = [(); 3].map(|()| fraction(random.next_u64()));
            direction = direction.wrapping_add(GOLDEN);
            let variance = stratum[1] - stratum[0];
            let below = (stratum[0] + place * variance).min(stratum[1]);
            let frequency = self.spectrum.quantile(below);
            let variance = match self.amplitudes {
                Amplitudes::Fixed => variance,
                Amplitudes::Rayleigh => -variance * libm::log(1.0 - size),
            };
            Component {
                amplitude: (2.0 * variance).sqrt(),
                frequency,
                wavenumber: wavenumber(frequency, water_depth),
                heading: self.heading(frequency, fraction(direction)),
                phase: TAU * phase,
                riding: self.spectrum.mass_below(CARRYING * frequency) / self.spectrum.total(),
            }
        };
        self.boundaries.windows(2).map(component).collect()
    }

    /// Each system's share of the density at this frequency.
    fn shares(&self, frequency: f64) -> impl Iterator<Item = (f64, &System)> {
        let alone = self.systems.len() == 1;
        let density = move |system: &System| match alone {
            true => 1.0,
            // Never zero, so that the shares still add up on the very edge of the band.
            false => system.spectrum.density(frequency) + 1e-300,
        };
        let total: f64 = self.systems.iter().map(density).sum();
        (self.systems.iter()).map(move |system| (density(system) / total, system))
    }

    /// Turns a uniform number into a direction, by the distribution at this frequency.
    fn heading(&self, frequency: f64, uniform: f64) -> f64 {
        let (system, uniform) = choose(self.shares(frequency), uniform);
        let (fan, uniform) = choose(system.fans.at(frequency).into_iter(), uniform);
        system.heading + system.handedness * fan.map_or(0.0, |fan| fan.quantile(uniform))
    }

    fn patches(&self, directions: usize) -> Vec<Patch> {
        let of_stratum = |stratum: &[f64]| {
            let frequency = self.spectrum.quantile(0.5 * (stratum[0] + stratum[1]));
            self.fan_out(stratum[1] - stratum[0], frequency, directions)
        };
        self.boundaries.windows(2).flat_map(of_stratum).collect()
    }

    /// Shares out the variance at one frequency among the systems and their directions.
    fn fan_out(&self, variance: f64, frequency: f64, directions: usize) -> Vec<Patch> {
        let mut patches = Vec::new();
        for (system_share, system) in self.shares(frequency) {
            for (fan_share, fan) in system.fans.at(frequency) {
                let share = system_share * fan_share;
                if share < 1e-15 {
                    continue;
                }
                let sectors = sectors(fan, directions).into_iter();
                patches.extend(sectors.map(|(weight, angle)| Patch {
                    variance: variance * share * weight,
                    frequency,
                    heading: system.heading + system.handedness * angle,
                }));
            }
        }
        patches
    }

    fn statistics(&self) -> Statistics {
        let bins = (self.spectrum.edges().windows(2).enumerate()).map(|(bin, edges)| {
            let density = self.spectrum.bin_density(bin);
            (density, 0.5 * (edges[0] + edges[1]), edges[1] - edges[0])
        });
        let peak = bins.clone().max_by(|a, b| a.0.total_cmp(&b.0));
        let tp = peak.map_or(0.0, |(_, frequency, _)| TAU / frequency);
        let lines = bins.map(|(density, middle, width)| (density * width, Moments::line(middle)));
        Moments::mean(lines).statistics(self.spectrum.total(), tp)
    }
}

/// The systems that have energy in the band, each scaled to its whole variance.
fn systems(sea: &Irregular, reach: f64) -> Vec<System> {
    let mut headings = sea.systems.iter().map(|system| signed(system.heading));
    let off_centre = headings.find(|&heading| heading != 0.0 && heading != 0.5 * TAU);
    let side = off_centre.map_or(1.0, f64::signum);
    let prepared = sea.systems.iter().filter_map(|system| {
        let variance = system.spectrum.variance();
        let spectrum = system.spectrum.histogram(sea.frequency_range, reach);
        (variance.is_normal() && spectrum.total().is_normal()).then(|| {
            let fans = Fans::new(&system.spreading);
            let heading = signed(system.heading);
            System {
                spectrum: spectrum.scaled_to(variance),
                handedness: if fans.is_symmetric() { side } else { 1.0 },
                fans,
                // Head seas mirror onto −π.
                heading: if heading == 0.5 * TAU {
                    side * heading
                } else {
                    heading
                },
            }
        })
    });
    prepared.collect()
}

fn sum_of(systems: &[System]) -> Histogram {
    if let [only] = systems {
        return only.spectrum.clone();
    }
    let spectra = || systems.iter().map(|system| &system.spectrum);
    let mut edges: Vec<f64> = spectra().flat_map(Histogram::edges).copied().collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    Histogram::sampled(edges, |at| spectra().map(|one| one.density(at)).sum())
}

/// Picks an option by its share, and gives back what is left of the uniform number's randomness.
fn choose<T>(options: impl Iterator<Item = (f64, T)>, mut uniform: f64) -> (T, f64) {
    let mut chosen = None;
    for (share, option) in options.filter(|(share, _)| *share > 0.0) {
        chosen = Some((option, uniform / share));
        if uniform < share {
            break;
        }
        uniform -= share;
    }
    chosen.expect("the shares add up to one")
}

/// The weight and middle angle of each of `count` equal sectors that holds energy.
fn sectors(fan: Option<&Histogram>, count: usize) -> Vec<(f64, f64)> {
    let Some(fan) = fan else {
        return vec![(1.0, 0.0)];
    };
    (even_edges(fan.quantile(0.0), fan.quantile(1.0), count).windows(2))
        .map(|sector| {
            let weight = fan.mass_below(sector[1]) - fan.mass_below(sector[0]);
            (weight, 0.5 * (sector[0] + sector[1]))
        })
        .filter(|(weight, _)| *weight > 0.0)
        .collect()
}

/// The heading within (−π, π], rounded to a nanodegree so that h and 360° − h are exact opposites.
fn signed(heading: f64) -> f64 {
    const TURN: f64 = 360e9;
    let steps = libm::round(heading.to_degrees() * 1e9).rem_euclid(TURN);
    let steps = if steps > 0.5 * TURN {
        steps - TURN
    } else {
        steps
    };
    (steps / 1e9).to_radians()
}

/// The top 53 bits as a number in [0, 1).
fn fraction(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1u64 << 53) as f64
}
