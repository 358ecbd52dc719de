//! The shape of a hull: stations gathered along each keel, with fair lines through them.

use crate::craft::Station;
use crate::number::{Real, Vec3};

/// Along one keel. Twice as many change Fridsma's responses by 2% or less.
const STRIPS: usize = 24;
/// Up to this many stations are each the edge of a strip. More are sampled evenly.
pub(super) const FEW_STATIONS: usize = STRIPS / 2 + 1;

/// A cross-section at any place along a keel, in the craft's own axes.
#[derive(Clone, Copy, Debug)]
pub(in crate::model) struct Frame {
    pub keel: Vec3<f64>,
    pub half_beam: f64,
    pub dead_rise: f64,
    /// The length of hull that the stations here stand for, over the length that they cover.
    pub weight: f64,
}

impl Frame {
    pub fn chine_height(&self) -> f64 {
        self.half_beam * libm::tan(self.dead_rise)
    }
}

/// One keel, from bow to stern.
pub(in crate::model) struct Line {
    pub stations: Vec<Frame>,
    /// The x of the bow and the stern. Beyond its end stations the hull goes on unchanged.
    pub ends: [f64; 2],
}

impl Line {
    pub(super) fn all(stations: &[Station]) -> Vec<Self> {
        let mut sorted = stations.to_vec();
        sorted.sort_by(|a, b| b.keel[0].total_cmp(&a.keel[0]));
        let mut keels: Vec<Vec<Station>> = Vec::new();
        for station in sorted {
            let follows = |keel: &&mut Vec<Station>| {
                keel.last().is_some_and(|last| {
                    last.keel[0] > station.keel[0] && last.shares_keel_with(&station)
                })
            };
            match keels.iter_mut().find(follows) {
                Some(keel) => keel.push(station),
                None => keels.push(vec![station]),
            }
        }
        keels.iter().map(|keel| Self::through(keel)).collect()
    }

    /// An end station that stands for more than half the way to its neighbour overhangs.
    fn through(stations: &[Station]) -> Self {
        let last = stations.len() - 1;
        let covered = |index: usize| {
            (stations[index.saturating_sub(1)].keel[0] - stations[last.min(index + 1)].keel[0])
                / 2.0
        };
        let overhang = |index: usize| {
            let spare = stations[index].length - covered(index);
            let overhangs = [0, last].contains(&index) && spare > 1e-6 * stations[index].length;
            spare.only(overhangs) / if last == 0 { 2.0 } else { 1.0 }
        };
        let frames = stations.iter().enumerate().map(|(index, station)| Frame {
            keel: station.keel.into(),
            half_beam: station.beam / 2.0,
            dead_rise: station.dead_rise,
            weight: if overhang(index) > 0.0 {
                1.0
            } else {
                station.length / covered(index)
            },
        });
        Self {
            stations: frames.collect(),
            ends: [
                stations[0].keel[0] + overhang(0),
                stations[last].keel[0] - overhang(last),
            ],
        }
    }

    pub fn stern(&self) -> Frame {
        self.at(self.ends[1])
    }

    pub fn length(&self) -> f64 {
        self.ends[0] - self.ends[1]
    }

    pub fn half_beam(&self) -> f64 {
        (self.stations.iter().map(|frame| frame.half_beam)).fold(0.0, f64::max)
    }

    /// The x of each station.
    pub fn places(&self) -> Vec<f64> {
        self.stations.iter().map(|frame| frame.keel.x).collect()
    }

    /// The same with the ends.
    pub fn corners(&self) -> Vec<f64> {
        let mut corners = [&self.ends[..1], &self.places(), &self.ends[1..]].concat();
        corners.dedup();
        corners
    }

    /// The x of this many places, from bow to stern.
    pub fn evenly(&self, count: usize) -> Vec<f64> {
        let place = |index| self.ends[0].towards(self.ends[1], index as f64 / (count - 1) as f64);
        (0..count).map(place).collect()
    }

    /// The x of the strips' edges.
    pub fn edges(&self) -> Vec<f64> {
        if self.stations.len() > FEW_STATIONS {
            return self.evenly(STRIPS + 1);
        }
        let mut edges = vec![self.ends[0]];
        for bay in self.corners().windows(2) {
            let strips = ((bay[0] - bay[1]) / self.length() * STRIPS as f64 - 1e-6)
                .ceil()
                .max(1.0);
            edges.extend(
                (1..=strips as usize).map(|index| bay[0].towards(bay[1], index as f64 / strips)),
            );
        }
        edges
    }

    pub fn at(&self, x: f64) -> Frame {
        let places = self.places();
        let fair = |value: fn(&Frame) -> f64| {
            faired(&places, &Vec::from_iter(self.stations.iter().map(value)), x)
        };
        Frame {
            keel: Vec3::new(x, fair(|frame| frame.keel.y), fair(|frame| frame.keel.z)),
            half_beam: fair(|frame| frame.half_beam),
            dead_rise: fair(|frame| frame.dead_rise),
            weight: fair(|frame| frame.weight),
        }
    }
}

/// The last of the descending `places` but one that is not astern of `x`, and the share of the way
/// from it to the next.
pub(super) fn locate(places: &[f64], x: f64) -> (usize, f64) {
    let ahead = places.partition_point(|&place| place >= x);
    let index = ahead.min(places.len() - 1).saturating_sub(1);
    let share =
        (places.get(index + 1)).map_or(0.0, |next| (places[index] - x) / (places[index] - next));
    (index, share.within_unit())
}

/// Steffen's (1990) cubic, which never overshoots and keeps straight lines straight. The first and
/// last bays are parabolas.
fn faired(places: &[f64], values: &[f64], x: f64) -> f64 {
    let (bay, share) = locate(places, x);
    let last = places.len() - 1;
    if last < 2 {
        return values[0].towards(values[last], share);
    }
    let width = |bay: usize| places[bay] - places[bay + 1];
    let chord = |bay: usize| (values[bay + 1] - values[bay]) / width(bay);
    let inner = |index: usize| {
        let [fore, aft] = [index - 1, index];
        let parabola = chord(fore).towards(chord(aft), width(fore) / (width(fore) + width(aft)));
        let steepest = 2.0 * chord(fore).abs().min(chord(aft).abs());
        parabola
            .within(-steepest, steepest)
            .only(chord(fore) * chord(aft) > 0.0)
    };
    let slope = |index: usize| match index {
        0 => 2.0 * chord(0) - inner(1),
        _ if index == last => 2.0 * chord(bay) - inner(bay),
        _ => inner(index),
    };
    let bulge = (slope(bay) - chord(bay)).towards(chord(bay) - slope(bay + 1), share);
    values[bay].towards(values[bay + 1], share) + width(bay) * share * (1.0 - share) * bulge
}
