//! Which regular waves `rao` tries.

use foilborne_core::linear::{Wave, craft_length};
use foilborne_core::sea::{Sea, wave_frequency};
use foilborne_core::{Condition, Engine, Flight};
use std::f64::consts::TAU;

const DEFAULT_FREQUENCIES: usize = 25;
/// Of those, one in this many is flown in the time domain too.
const FLOWN_EVERY: usize = 3;
/// In calm water, the longest and shortest wave in craft lengths.
const DEFAULT_LENGTHS: [f64; 2] = [20.0, 0.5];
/// The default wave is this share of the deepest foil's depth, but never steeper than 1 in 30.
const DEFAULT_HEIGHT: f64 = 0.25;
const STEEPEST_DEFAULT: f64 = 1.0 / 30.0;

#[derive(Clone, Debug, Default)]
pub struct RaoOptions {
    /// In place of the study's regular waves, or of an even spread over its seas' band.
    pub spacing: Option<Spacing>,
    /// In degrees, in place of the study's.
    pub headings: Option<Vec<f64>>,
    /// Crest to trough, for the time domain.
    pub height: Option<f64>,
    /// Leaves out the time domain.
    pub linear_only: bool,
    pub engine: Engine,
}

/// Regular waves, by one of their measures in SI units.
#[derive(Clone, Debug)]
pub enum Spacing {
    Periods(Vec<f64>),
    Lengths(Vec<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Planned {
    pub wave: Wave,
    /// `None` if it is not flown in the time domain.
    pub height: Option<f64>,
}

impl RaoOptions {
    /// The waves for a flight that meets these seas, at these headings in degrees.
    pub(super) fn plan(&self, flight: &Flight, seas: &[Sea], headings: &[f64]) -> Vec<Planned> {
        let condition = flight.condition();
        let (mut heights, mut frequencies) = (Vec::new(), Vec::new());
        for sea in seas {
            if let Sea::Regular {
                height, frequency, ..
            } = *sea
            {
                push_new(&mut heights, Some(height));
                push_new(&mut frequencies, frequency);
            }
        }
        if self.height.is_some() || heights.is_empty() {
            heights = vec![self.height];
        }
        let (frequencies, stride) = match &self.spacing {
            Some(Spacing::Periods(periods)) => {
                (periods.iter().map(|period| TAU / period).collect(), 1)
            }
            Some(Spacing::Lengths(lengths)) => (
                lengths
                    .iter()
                    .map(|&length| of_length(length, condition))
                    .collect(),
                1,
            ),
            None if frequencies.is_empty() => (spread(condition, seas), FLOWN_EVERY),
            None => (frequencies, 1),
        };

        let mut planned = Vec::new();
        for heading in self.headings.as_deref().unwrap_or(headings) {
            for (index, &frequency) in frequencies.iter().enumerate() {
                for height in &heights {
                    let wave = Wave {
                        frequency,
                        heading: heading.to_radians(),
                    };
                    let height = height.unwrap_or_else(|| default_height(flight, wave));
                    let flown = !self.linear_only && index % stride == 0 && height > 0.0;
                    planned.push(Planned {
                        wave,
                        height: flown.then_some(height),
                    });
                }
            }
        }
        planned
    }
}

pub(super) fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn of_length(length: f64, condition: &Condition) -> f64 {
    wave_frequency(TAU / length, condition.water.depth)
}

/// In equal ratios over the band of all the seas.
fn spread(condition: &Condition, seas: &[Sea]) -> Vec<f64> {
    let bands = seas.iter().filter_map(|sea| sea.discretise(None).band());
    let [low, high] = bands
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        .unwrap_or_else(|| {
            DEFAULT_LENGTHS
                .map(|lengths| of_length(lengths * craft_length(&condition.craft), condition))
        });
    let low = low.max(high / 30.0);
    let frequency =
        |index| low * (high / low).powf(index as f64 / (DEFAULT_FREQUENCIES - 1) as f64);
    (0..DEFAULT_FREQUENCIES).map(frequency).collect()
}

fn default_height(flight: &Flight, wave: Wave) -> f64 {
    let draught = flight
        .trim()
        .foils
        .iter()
        .map(|foil| foil.depth)
        .fold(0.0, f64::max);
    (DEFAULT_HEIGHT * draught).min(STEEPEST_DEFAULT * TAU / wave.wavenumber(flight.condition()))
}
