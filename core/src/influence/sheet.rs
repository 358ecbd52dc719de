//! The vortex sheet that a group of foils sheds, seen from astern.

use super::lattice::{Lattice, Plate, Strip};
use std::array::from_fn;

/// The place of the vertical force among a sheet's sums.
pub(super) const LIFT: usize = 1;
/// The lattice's strips are split, so that a foil in the sheet's own plane meets a smooth flow.
const ELEMENTS_PER_STRIP: usize = 4;
/// A motion whose load differs by less than this from those of the others adds no shape of its own.
const LEAST_NOVELTY: f64 = 2e-3;

/// A short line across the flow, between two pairs of y and depth. Running to starboard it lifts
/// upwards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Element {
    pub ends: [[f64; 2]; 2],
    pub x: f64,
}

impl Element {
    /// Between two shares of the way from a plate's root to its tip.
    fn of(plate: &Plate, shares: [f64; 2]) -> Self {
        let [from, to] = shares.map(|share| plate.point(share));
        let ends = if plate.sense > 0.0 {
            [from, to]
        } else {
            [to, from]
        };
        Self {
            ends: ends.map(|end| [end.y, end.z]),
            x: (from.x + to.x) / 2.0,
        }
    }

    pub(super) fn along(&self) -> [f64; 2] {
        from_fn(|axis| self.ends[1][axis] - self.ends[0][axis])
    }

    pub(super) fn length(&self) -> f64 {
        let [y, z] = self.along();
        (y * y + z * z).sqrt()
    }
}

/// A part of one of a lattice's strips.
pub(super) struct Part {
    pub element: Element,
    pub plate: usize,
    /// Of the way from the plate's root to its tip.
    pub share: f64,
    /// The first of the two nearest strips, and how far the part lies towards the second.
    strip: usize,
    past: f64,
}

impl Part {
    pub fn all(lattice: &Lattice) -> Vec<Self> {
        let mut parts = Vec::new();
        for piece in &lattice.pieces {
            let count = piece.strips.len();
            parts.extend((0..ELEMENTS_PER_STRIP * count).map(|element| {
                let [start, middle, end] =
                    [0.0, 0.5, 1.0].map(|part| (element as f64 + part) / ELEMENTS_PER_STRIP as f64);
                let before = ((middle - 0.5).max(0.0) as usize).min(count - 2);
                Self {
                    element: Element::of(
                        &lattice.plates[piece.plate],
                        [start, end].map(|strips| piece.share(strips)),
                    ),
                    plate: piece.plate,
                    share: piece.share(middle),
                    strip: piece.strips.start + before,
                    past: middle - 0.5 - before as f64,
                }
            }));
        }
        parts
    }

    /// Interpolates between the strips in their cosine spacing, in which a tip's load is straight.
    pub fn between(&self, value: impl Fn(usize) -> f64) -> f64 {
        value(self.strip) * (1.0 - self.past) + value(self.strip + 1) * self.past
    }
}

/// Its shape follows three sums of the load that sheds it: the side force, the lift and the rolling
/// moment.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(super) elements: Vec<Element>,
    /// Of each element, over the speed, per unit of each sum over dynamic pressure.
    pub(super) circulations: Vec<[f64; 3]>,
}

impl Sheet {
    /// `levers` gives what a unit of a strip's lift adds to each sum.
    ///
    /// Each lever is also the angle of attack in a rigid motion. The load is taken to be the mix of
    /// those motions' loads that has the same sums.
    pub fn new(lattice: &Lattice, levers: impl Fn(&Strip) -> [f64; 3]) -> Self {
        let sums = |lifts: &[f64]| -> [f64; 3] {
            let loaded = || lattice.strips.iter().zip(lifts);
            from_fn(|sum| {
                loaded()
                    .map(|(strip, lift)| lift * strip.width * levers(strip)[sum])
                    .sum()
            })
        };
        let motions: [Vec<f64>; 3] = from_fn(|motion| {
            let loads = lattice.loads(|strip| levers(strip)[motion]);
            loads.iter().map(|load| load.lift).collect()
        });
        let forces = sums(&motions[0])[0] + sums(&motions[1])[1];
        let size = lattice.plates.iter().enumerate().map(|(plate, _)| {
            let own = lattice.strips.iter().filter(|strip| strip.plate == plate);
            own.map(|strip| strip.width).sum()
        });
        let size = size.fold(0.0, f64::max);

        // Gram and Schmidt's process, with the work of one motion against another's load.
        let mut shapes: Vec<([f64; 3], Vec<f64>)> = Vec::new();
        for (motion, mut lifts) in motions.into_iter().enumerate() {
            let mut mix: [f64; 3] = from_fn(|sum| f64::from(sum == motion));
            for (other_mix, other_lifts) in &shapes {
                let [shared, overlap] =
                    [dot(*other_mix, sums(&lifts)), dot(mix, sums(other_lifts))];
                (lifts.iter_mut().zip(other_lifts)).for_each(|(own, other)| *own -= shared * other);
                mix = from_fn(|sum| mix[sum] - overlap * other_mix[sum]);
            }
            let work = dot(mix, sums(&lifts));
            if work > LEAST_NOVELTY * forces * [1.0, 1.0, size * size][motion] {
                shapes.push((mix.map(|part| part / work), lifts));
            }
        }
        let circulation = |strip: usize, sum: usize| -> f64 {
            shapes
                .iter()
                .map(|(mix, lifts)| mix[sum] * lifts[strip] / 2.0)
                .sum()
        };
        let parts = Part::all(lattice);
        let of_part = |part: &Part| from_fn(|sum| part.between(|strip| circulation(strip, sum)));
        Self {
            elements: parts.iter().map(|part| part.element).collect(),
            circulations: parts.iter().map(of_part).collect(),
        }
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
