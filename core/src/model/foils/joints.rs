//! Where the sides of a craft's foils meet, and which of them lie abreast and so feel each other.

use super::geometry::{Outline, TOUCHING, connected};
use super::section::Section;
use crate::craft::Coefficients;
use crate::influence::Plate;
use crate::number::Vec3;
use std::f64::consts::TAU;

/// Sides within this many chords of each other, fore and aft, are solved together. Beyond it the
/// one behind only meets the wake of the other.
const ABREAST: f64 = 1.5;
/// Sides that meet at less than 135° make a corner.
const LEAST_COSINE_OF_CORNER: f64 = -0.7;
/// Of a side's span.
const ROUNDING: f64 = 1e-6;
/// Per radian. It lets a section that does not answer to its angle into the lattice.
const LEAST_SLOPE: f64 = 0.01;

/// The sides at trim, with the small gaps between them closed.
pub(super) struct Frame {
    /// One for each side.
    pub plates: Vec<Plate>,
    pub joints: Vec<Joint>,
    /// The sides of each group that lies abreast.
    pub groups: Vec<Vec<usize>>,
}

pub(super) struct Joint {
    pub sides: [usize; 2],
    /// Of the way from each one's root to its tip.
    pub shares: [f64; 2],
    pub corners: usize,
}

impl Frame {
    pub fn new(sides: &[Outline]) -> Self {
        let mut plates: Vec<Plate> = sides.iter().map(plate).collect();
        close_gaps(&mut plates);
        let pairs =
            (0..plates.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        let joints: Vec<Joint> = pairs
            .filter_map(|sides| Joint::of(sides, &plates))
            .collect();
        let joined = |a, b| {
            joints
                .iter()
                .any(|joint| joint.sides == [a, b] || joint.sides == [b, a])
        };
        for (body, members) in connected(plates.len(), joined).into_iter().enumerate() {
            members
                .into_iter()
                .for_each(|side| plates[side].body = body);
        }
        for joint in &joints {
            for (side, share) in joint.sides.into_iter().zip(joint.shares) {
                plates[side].junctions.push(share);
            }
        }
        let groups = connected(plates.len(), |a, b| {
            joined(a, b) || abreast(&plates[a], &plates[b])
        });
        Self {
            plates,
            joints,
            groups,
        }
    }

    /// Whether another side meets this one at a `share` of the way from its root to its tip.
    pub fn is_joined_at(&self, side: usize, share: f64) -> bool {
        let junctions = &self.plates[side].junctions;
        junctions.iter().any(|at| (at - share).abs() <= ROUNDING)
    }

    /// The plates of a group, this much deeper than at trim.
    pub fn lowered(&self, group: &[usize], by: f64) -> Vec<Plate> {
        group
            .iter()
            .map(|&side| self.plates[side].lowered(by))
            .collect()
    }
}

fn plate(side: &Outline) -> Plate {
    let slope = match &side.foil.section.coefficients {
        // A tank's slope already has the span in it.
        Coefficients::Measured(_) => TAU,
        other => Section::new(other).slope,
    };
    let along = Vec3::from(side.ends[1]) - side.ends[0].into();
    Plate {
        ends: [0, 1].map(|end| Vec3::new(side.ends[end][0], side.ends[end][1], side.depths[end])),
        chord: side.foil.chord,
        sense: (along.z * side.normal[0] - along.y * side.normal[1]).signum(),
        slope: slope.max(LEAST_SLOPE),
        body: 0,
        junctions: Vec::new(),
    }
}

/// From one point to another, seen from astern.
fn across(from: Vec3<f64>, to: Vec3<f64>) -> Vec3<f64> {
    Vec3::new(0.0, to.y - from.y, to.z - from.z)
}

fn longest_chord(plates: [&Plate; 2]) -> f64 {
    plates
        .iter()
        .flat_map(|plate| plate.chord)
        .fold(0.0, f64::max)
}

fn touch(plates: [&Plate; 2], points: [Vec3<f64>; 2]) -> bool {
    let chord = longest_chord(plates);
    let reach = TOUCHING * chord.min(plates[0].span()).min(plates[1].span());
    across(points[0], points[1]).length() <= reach && (points[0].x - points[1].x).abs() <= chord
}

/// The point of a plate that is nearest, seen from astern.
fn nearest(plate: &Plate, to: Vec3<f64>) -> Vec3<f64> {
    let line = across(plate.ends[0], plate.ends[1]);
    plate.point((across(plate.ends[0], to).dot(line) / line.dot(line)).clamp(0.0, 1.0))
}

/// Brings ends that touch to one place, and then onto any plate whose middle they touch.
fn close_gaps(plates: &mut [Plate]) {
    let end = |plates: &[Plate], index: usize| plates[index / 2].ends[index % 2];
    let knots = connected(2 * plates.len(), |a, b| {
        touch(
            [&plates[a / 2], &plates[b / 2]],
            [end(plates, a), end(plates, b)],
        )
    });
    let gather = |plates: &mut [Plate], knot: &[usize], place: Vec3<f64>| {
        for index in knot {
            let end = &mut plates[index / 2].ends[index % 2];
            (end.y, end.z) = (place.y, place.z);
        }
    };
    for knot in &knots {
        let sum = knot
            .iter()
            .fold(Vec3::zero(), |sum, &index| sum + end(plates, index));
        gather(plates, knot, sum * (1.0 / knot.len() as f64));
    }
    for knot in &knots {
        let (own, at) = (&plates[knot[0] / 2], end(plates, knot[0]));
        let others = (0..plates.len()).filter(|&side| knot.iter().all(|index| index / 2 != side));
        let foot = others
            .map(|side| (&plates[side], nearest(&plates[side], at)))
            .find_map(|(other, foot)| touch([own, other], [at, foot]).then_some(foot));
        if let Some(foot) = foot {
            gather(plates, knot, foot);
        }
    }
}

impl Joint {
    fn of(sides: [usize; 2], plates: &[Plate]) -> Option<Self> {
        let pair = sides.map(|side| &plates[side]);
        let lines = pair.map(|plate| across(plate.ends[0], plate.ends[1]));
        let apart = across(pair[0].ends[0], pair[1].ends[0]);
        let crossing = [1, 0].map(|other| apart.cross(lines[other]).x / lines[0].cross(lines[1]).x);
        let candidates = [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0], crossing];
        let shares = candidates.into_iter().find(|shares| {
            let points = [0, 1].map(|which| pair[which].point(shares[which]));
            shares
                .iter()
                .all(|share| (-ROUNDING..=1.0 + ROUNDING).contains(share))
                && across(points[0], points[1]).length() <= ROUNDING * pair[0].span()
                && touch(pair, points)
        })?;
        let [first, second] = [0, 1].map(|which| {
            let way = lines[which] * (1.0 / pair[which].span());
            let onwards = (shares[which] < 1.0 - ROUNDING).then_some(way);
            Vec::from_iter(
                onwards
                    .into_iter()
                    .chain((shares[which] > ROUNDING).then(|| way * -1.0)),
            )
        });
        let cosines = first
            .iter()
            .flat_map(|one| second.iter().map(|other| one.dot(*other)));
        Some(Self {
            sides,
            shares,
            corners: cosines
                .filter(|&cosine| cosine > LEAST_COSINE_OF_CORNER)
                .count(),
        })
    }
}

fn abreast(a: &Plate, b: &Plate) -> bool {
    let ahead = |a: &Plate, b: &Plate| a.ends[0].x.min(a.ends[1].x) - b.ends[0].x.max(b.ends[1].x);
    let near = |a: &Plate, b: &Plate| {
        let reach = a.span().max(b.span());
        a.ends
            .iter()
            .any(|&end| across(end, nearest(b, end)).length() < 2.0 * reach)
    };
    ahead(a, b).max(ahead(b, a)) < ABREAST * longest_chord([a, b]) && (near(a, b) || near(b, a))
}
