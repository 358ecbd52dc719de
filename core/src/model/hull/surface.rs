//! The sea along a keel: measured at a few knots, and straight between them.

use super::lines::{FEW_STATIONS, Line, locate};
use crate::model::assembly::Assembly;
use crate::model::motion::Motion;
use crate::model::waves::{Gauge, Waves};
use crate::number::{Real, Vec3, lanewise};

/// Of the half beam. The mean of two probes so far to each side is nearly that over the whole beam.
const GAUSS_POINT: f64 = 0.577;
/// Of a planing surface, which is short beside the waves that matter.
const PLANING_KNOTS: usize = 2;

/// How closely the sea is measured. Each probe costs time, wet or dry.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::model) enum Gauging {
    /// Height and rise at the stations, which is what a brief hit depends on.
    Stations,
    /// The water's acceleration too, at the ends.
    Planing,
    /// The water's acceleration and the slope abeam too, all along.
    Afloat,
}

#[derive(Clone, Debug)]
pub(super) struct Knots<R> {
    knots: Vec<Knot<R>>,
    /// One over the distance between the probes of a pair.
    per_width: R,
    with_acceleration: bool,
}

lanewise!(Knots: knots, per_width, with_acceleration);

#[derive(Clone, Debug)]
struct Knot<R> {
    /// On the keel, or to port of it if there is one to `starboard`.
    probe: Sounding<R>,
    starboard: Option<Sounding<R>>,
}

lanewise!(Knot: probe, starboard);

#[derive(Clone, Debug)]
struct Sounding<R> {
    index: usize,
    point: Vec3<R>,
}

lanewise!(Sounding: index, point);

/// A point of the keel, and where it lies among the knots.
#[derive(Clone, Debug)]
pub(super) struct Place<R> {
    pub keel: Vec3<R>,
    knots: [usize; 2],
    share: R,
}

lanewise!(Place: keel, knots, share);

/// At the surface, positive up.
#[derive(Clone, Copy)]
pub(super) struct Water<R> {
    pub elevation: R,
    pub rise: R,
    pub acceleration: R,
    /// Upwards to starboard.
    pub slope: R,
}

impl<R: Real> Water<R> {
    #[inline(always)]
    pub fn towards(&self, other: &Self, share: R) -> Self {
        Self {
            elevation: self.elevation.towards(other.elevation, share),
            rise: self.rise.towards(other.rise, share),
            acceleration: self.acceleration.towards(other.acceleration, share),
            slope: self.slope.towards(other.slope, share),
        }
    }
}

impl Gauging {
    /// The x of each knot.
    pub(super) fn places(self, line: &Line) -> Vec<f64> {
        match self {
            Self::Stations if line.stations.len() <= FEW_STATIONS => line.places(),
            Self::Planing => line.evenly(PLANING_KNOTS),
            _ => line.evenly(FEW_STATIONS),
        }
    }
}

impl Knots<f64> {
    pub fn new(line: &Line, gauging: Gauging, assembly: &mut Assembly) -> Self {
        let gauge = match gauging {
            Gauging::Stations => Gauge::Rise,
            _ => Gauge::Acceleration,
        };
        // The hulls of a catamaran feel the slope as the difference between them.
        let paired = gauging == Gauging::Afloat && line.stern().keel.y.abs() < line.half_beam();
        let abeam = if paired {
            GAUSS_POINT * line.half_beam()
        } else {
            0.0
        };
        let mut sounding = |x: f64, side: f64| {
            let point = (line.at(x).keel + Vec3::new(0.0, side * abeam, 0.0)).to_array();
            Sounding {
                index: assembly.gauge(point, gauge),
                point: assembly.arm(point),
            }
        };
        let knot = |x| Knot {
            probe: sounding(x, -1.0),
            starboard: paired.then(|| sounding(x, 1.0)),
        };
        Self {
            knots: gauging.places(line).into_iter().map(knot).collect(),
            per_width: 0.5 / (GAUSS_POINT * line.half_beam()),
            with_acceleration: gauge == Gauge::Acceleration,
        }
    }

    /// Between neighbours.
    pub fn widest_gap(&self) -> f64 {
        let gaps = self
            .knots
            .windows(2)
            .map(|pair| pair[0].probe.point.x - pair[1].probe.point.x);
        gaps.fold(0.0, f64::max)
    }
}

impl Place<f64> {
    /// `knots` are those of [`Gauging::places`].
    pub fn new(keel: Vec3<f64>, knots: &[f64], assembly: &Assembly) -> Self {
        let (index, share) = locate(knots, keel.x);
        Self {
            keel: assembly.arm(keel.to_array()),
            knots: [index, (index + 1).min(knots.len() - 1)],
            share,
        }
    }
}

impl<R: Real> Place<R> {
    #[inline(always)]
    pub fn water(&self, at_knots: &[Water<R>]) -> Water<R> {
        at_knots[self.knots[0]].towards(&at_knots[self.knots[1]], self.share)
    }
}

impl<R: Real> Knot<R> {
    #[inline(always)]
    fn elevation(&self, elevations: &[R]) -> R {
        match &self.starboard {
            Some(starboard) => (elevations[self.probe.index] + elevations[starboard.index]) * 0.5,
            None => elevations[self.probe.index],
        }
    }
}

impl<R: Real> Knots<R> {
    #[inline(always)]
    pub fn elevation(&self, place: &Place<R>, elevations: &[R]) -> R {
        let [fore, aft] = place.knots;
        (self.knots[fore].elevation(elevations))
            .towards(self.knots[aft].elevation(elevations), place.share)
    }

    #[inline(always)]
    pub fn measure(
        &self,
        motion: &Motion<R>,
        elevations: &[R],
        waves: &impl Waves<R>,
    ) -> [Water<R>; FEW_STATIONS] {
        let zero = R::zero();
        let mut all = [Water {
            elevation: zero,
            rise: zero,
            acceleration: zero,
            slope: zero,
        }; FEW_STATIONS];
        for (water, knot) in all.iter_mut().zip(&self.knots) {
            *water = self.sound(&knot.probe, motion, elevations, waves);
            if let Some(starboard) = &knot.starboard {
                let other = self.sound(starboard, motion, elevations, waves);
                *water = Water {
                    slope: (other.elevation - water.elevation) * self.per_width,
                    ..water.towards(&other, R::of(0.5))
                };
            }
        }
        all
    }

    #[inline(always)]
    fn sound(
        &self,
        at: &Sounding<R>,
        motion: &Motion<R>,
        elevations: &[R],
        waves: &impl Waves<R>,
    ) -> Water<R> {
        Water {
            elevation: elevations[at.index],
            rise: waves.rise(at.index, motion, at.point),
            acceleration: match self.with_acceleration {
                true => waves.rise_rate(at.index, motion, at.point),
                false => R::zero(),
            },
            slope: R::zero(),
        }
    }
}
