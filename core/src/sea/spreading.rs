//! How a sea's energy is spread over direction.

use super::histogram::{Histogram, bin_of, even_edges};
use super::measured::{Directions, MeasuredSpreading};
use crate::GRAVITY;
use libm::{cos, exp, pow, sin};
use num_complex::Complex64;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::{Arc, LazyLock};

/// Bins across a lobe given by a formula.
const LOBE_BINS: usize = 96;
/// Bins around the circle for a buoy's spreading, whose peaks can be sharp.
const CIRCLE_BINS: usize = 360;

/// The distribution of wave directions about a system's heading.
#[derive(Clone, Debug, PartialEq)]
pub enum Spreading {
    /// Long-crested.
    None,
    /// cos²θ within a quarter turn either way (Martin 1967, equation 59).
    Cos2,
    /// cos²ˢ(θ/2) around the whole circle.
    Cos2s {
        s: f64,
    },
    /// Narrow for long waves and broad for short ones (Martin 1967, equation 61).
    Martin {
        wind_speed: f64,
    },
    Measured(Arc<MeasuredSpreading>),
}

/// A spreading made ready for sampling: histograms of unit mass over the angle from the heading.
#[derive(Clone, Debug)]
pub(super) enum Fans {
    Line,
    Fixed(Histogram),
    /// Equation 61 is a mixture of its two limits.
    Martin {
        wind_speed: f64,
        narrow: Histogram,
        broad: Histogram,
    },
    Measured {
        edges: Vec<f64>,
        fans: Vec<Histogram>,
    },
}

impl Fans {
    pub fn new(spreading: &Spreading) -> Self {
        match spreading {
            Spreading::None => Self::Line,
            Spreading::Cos2 => Self::Fixed(half_circle(1.0, 0.0)),
            Spreading::Cos2s { s } => Self::Fixed(cos_2s(0.0, *s)),
            Spreading::Martin { wind_speed } => Self::Martin {
                wind_speed: *wind_speed,
                narrow: half_circle(0.50 + 0.82, 0.32),
                broad: half_circle(0.50, 0.0),
            },
            Spreading::Measured(measured) => Self::Measured {
                edges: measured.edges.clone(),
                fans: (measured.directions.iter())
                    .map(|directions| rebuild(directions, measured.mean_bearing()))
                    .collect(),
            },
        }
    }

    pub fn is_symmetric(&self) -> bool {
        !matches!(self, Self::Measured { .. })
    }

    /// The fans mixed at this frequency, each with its share; `None` is a single direction.
    pub fn at(&self, frequency: f64) -> [(f64, Option<&Histogram>); 2] {
        let only = |fan| [(1.0, fan), (0.0, None)];
        match self {
            Self::Line => only(None),
            Self::Fixed(fan) => only(Some(fan)),
            Self::Martin {
                wind_speed,
                narrow,
                broad,
            } => {
                let ratio = frequency * wind_speed / GRAVITY;
                let share = exp(-0.5 * (ratio * ratio) * (ratio * ratio));
                [(share, Some(narrow)), (1.0 - share, Some(broad))]
            }
            Self::Measured { edges, fans } => {
                let end = if frequency < edges[0] {
                    0
                } else {
                    fans.len() - 1
                };
                only(Some(&fans[bin_of(edges, frequency).unwrap_or(end)]))
            }
        }
    }
}

/// 1 + `second` cos 2θ + `fourth` cos 4θ, within a quarter turn either way.
fn half_circle(second: f64, fourth: f64) -> Histogram {
    let density = |angle: f64| 1.0 + second * cos(2.0 * angle) + fourth * cos(4.0 * angle);
    Histogram::sampled(even_edges(-FRAC_PI_2, FRAC_PI_2, LOBE_BINS), density).scaled_to(1.0)
}

fn cos_2s(centre: f64, s: f64) -> Histogram {
    // Narrower than a twentieth of a degree is as good as long-crested.
    let s = s.min(3e6);
    // A narrow lobe is a Gaussian of variance 2/s, and is followed to five deviations.
    let reach = (5.0 * (2.0 / s).sqrt()).min(PI);
    let edges = even_edges(centre - reach, centre + reach, LOBE_BINS);
    Histogram::sampled(edges, |angle| pow(cos(0.5 * (angle - centre)), 2.0 * s)).scaled_to(1.0)
}

/// The distribution at one frequency, over the angle from the bearing `origin`.
fn rebuild(directions: &Directions, origin: f64) -> Histogram {
    match *directions {
        Directions::Lobe { mean, r1 } => cos_2s(mean - origin, r1 / (1.0 - r1)),
        Directions::Buoy {
            mean,
            r1,
            principal,
            r2,
        } => {
            let turn = 2.0 * (principal - mean);
            maximum_entropy(mean - origin, r1, Complex64::new(cos(turn), sin(turn)) * r2)
        }
        Directions::Sectors {
            ref edges,
            ref weights,
        } => {
            let edges = edges.iter().map(|edge| edge - origin).collect();
            Histogram::new(edges, |sector, _, _| weights[sector].into()).scaled_to(1.0)
        }
    }
}

/// Lygre and Krogstad's (1986) estimate from circular moments about the mean direction, `centre`.
///
/// It has those moments and, unlike their Fourier series, is never negative.
fn maximum_entropy(centre: f64, first: f64, second: Complex64) -> Histogram {
    static BACKWARD_TURNS: LazyLock<Vec<Complex64>> = LazyLock::new(|| {
        (even_edges(-PI, PI, CIRCLE_BINS).windows(2))
            .map(|bin| 0.5 * (bin[0] + bin[1]))
            .map(|angle| Complex64::new(cos(angle), -sin(angle)))
            .collect()
    });
    // Rounded or noisy moments may belong to no distribution; they are drawn in until they do.
    // The limits also leave at most one peak narrower than a bin.
    let first = first.min(0.995);
    let unexplained = 1.0 - first * first;
    let phi2 = (second - first * first) / unexplained;
    let phi2 = phi2 * (0.95 / phi2.norm_sqr().sqrt()).min(1.0);
    let phi1 = (1.0 - phi2) * first;
    let scale = unexplained * (1.0 - phi2.norm_sqr()) / CIRCLE_BINS as f64;
    let mut masses: Vec<f64> = (BACKWARD_TURNS.iter())
        .map(|turn| scale / (1.0 - turn * (phi1 + phi2 * turn)).norm_sqr())
        .collect();
    // The exact total is 1. What the samples miss of it lies in a peak narrower than a bin.
    let missed = 1.0 - masses.iter().sum::<f64>();
    if let Some(peak) = masses.iter_mut().max_by(|a, b| a.total_cmp(b)) {
        *peak = (*peak + missed).max(0.0);
    }
    let edges = even_edges(centre - PI, centre - PI + TAU, CIRCLE_BINS);
    Histogram::new(edges, |bin, _, _| masses[bin]).scaled_to(1.0)
}
