//! How a frame of beams carries the loads on its panels.
//!
//! Where there is one way to the hull, statics gives the answer. Where there are more, the frame
//! takes the one of least strain energy (Menabrea's theorem), as solid sections of one material
//! with rigid joints would.

use super::skeleton::{Beam, Skeleton};
use crate::number::Vec3;
use crate::number::dense::{Matrix, product};

/// Of a beam, in which its strain energy is summed.
const SLICES: usize = 24;
/// Of a NACA four-digit section: its area over c t, its second moments over c t³ and c³ t, and its
/// torsion constant over c t³.
const SECTION: [f64; 4] = [0.685, 0.0394, 0.0377, 0.157];
/// Over Young's modulus.
const SHEAR_MODULUS: f64 = 0.385;
/// Of the chord. A section of no thickness would carry nothing.
const LEAST_THICKNESS: f64 = 0.01;

/// Its six rows are a force and its moment about the CG. Its columns go by sixes, for the force on
/// each of a body's panels and the moment about that panel's middle.
pub(super) type Wrenches = Matrix;

/// One body of a skeleton.
pub(super) struct Frame<'a> {
    skeleton: &'a Skeleton<'a>,
    pub beams: &'a [usize],
    /// The side of each of the body's panels, and its place in that side.
    pub panels: Vec<(usize, usize)>,
    /// For each of `beams`, what the node at its outer end does to it.
    outer: Matrix,
}

impl<'a> Frame<'a> {
    pub fn new(skeleton: &'a Skeleton<'a>, beams: &'a [usize]) -> Self {
        let mut sides: Vec<usize> = beams
            .iter()
            .map(|&beam| skeleton.beams[beam].side)
            .collect();
        sides.dedup();
        let panels =
            |side: usize| (1..skeleton.sides[side].cuts.len()).map(move |at| (side, at - 1));
        let mut frame = Self {
            skeleton,
            beams,
            panels: sides.into_iter().flat_map(panels).collect(),
            outer: Matrix::zeros(0, 0),
        };
        frame.outer = frame.solve();
        frame
    }

    /// What the outer part of a beam does to the inner, at this share of its side.
    pub fn section(&self, beam: usize, share: f64) -> Wrenches {
        let place = self.beams.partition_point(|&other| other < beam);
        self.load(&self.skeleton.beams[beam], share) + self.outer.rows(6 * place, 6)
    }

    /// What a beam does to the node at one of its ends.
    pub fn passed_on(&self, beam: usize, end: usize) -> Wrenches {
        let sign = if end == 0 { 1.0 } else { -1.0 };
        self.section(beam, self.skeleton.beams[beam].shares[end]) * sign
    }

    /// Least energy, with a Lagrange multiplier for the balance of each node that is not held.
    fn solve(&self) -> Matrix {
        let skeleton = self.skeleton;
        let beams = || self.beams.iter().map(|&beam| &skeleton.beams[beam]);
        let mut free: Vec<usize> = beams().flat_map(|beam| beam.nodes).collect();
        free.retain(|&node| !skeleton.held[node]);
        free.sort_unstable();
        free.dedup();
        let (unknowns, columns) = (6 * self.beams.len(), 6 * self.panels.len());
        let size = unknowns + 6 * free.len();
        let (mut system, mut known) = (Matrix::zeros(size, size), Matrix::zeros(size, columns));
        if self.beams.len() > free.len() {
            let energies: Vec<[Matrix; 2]> = beams().map(|beam| self.energy(beam)).collect();
            let scale = (energies.iter().map(|[own, _]| own.amax())).fold(0.0, f64::max);
            for (place, [own, of_loads]) in energies.into_iter().enumerate() {
                (system.view_mut((6 * place, 6 * place), (6, 6))).copy_from(&(own / scale));
                known.rows_mut(6 * place, 6).copy_from(&(of_loads / -scale));
            }
        }
        for (place, beam) in beams().enumerate() {
            for (end, sign) in [(0, 1.0), (1, -1.0)] {
                let Ok(node) = free.binary_search(&beam.nodes[end]) else {
                    continue;
                };
                let row = unknowns + 6 * node;
                for part in 0..6 {
                    system[(row + part, 6 * place + part)] += sign;
                    system[(6 * place + part, row + part)] += sign;
                }
                let mut balance = known.rows_mut(row, 6);
                balance -= self.load(beam, beam.shares[end]);
            }
        }
        let solved = system.lu().solve(&known);
        solved.map_or(Matrix::from_element(unknowns, columns, f64::NAN), |all| {
            all.rows(0, unknowns).into_owned()
        })
    }

    /// The slope of a beam's strain energy with the wrench at its outer end: per unit of that
    /// wrench, and per unit of the panels' loads.
    fn energy(&self, beam: &Beam) -> [Matrix; 2] {
        let (side, [from, to]) = (&self.skeleton.sides[beam.side], beam.shares);
        let line = self.skeleton.point(beam.side, to) - self.skeleton.point(beam.side, from);
        let (along, length) = (line * (1.0 / line.length()), line.length() / SLICES as f64);
        let normal = Vec3::new(0.0, side.normal[0], side.normal[1]);
        let mut sums = [Matrix::zeros(6, 6), Matrix::zeros(6, 6 * self.panels.len())];
        for slice in 0..SLICES {
            let share = from + (to - from) * (slice as f64 + 0.5) / SLICES as f64;
            let (point, c) = (self.skeleton.point(beam.side, share), side.chord(share));
            let t = c * side.foil.section.thickness.max(LEAST_THICKNESS);
            let about = |axis: Vec3<f64>| [point.cross(axis), axis];
            let strains = [
                ([along, Vec3::zero()], SECTION[0] * c * t),
                (about(along.cross(normal)), SECTION[1] * c * t * t * t),
                (about(normal), SECTION[2] * c * c * c * t),
                (about(along), SHEAR_MODULUS * SECTION[3] * c * t * t * t),
            ];
            let strain = Matrix::from_fn(4, 6, |row, column| {
                let (picks, stiffness) = strains[row];
                picks[column / 3].to_array()[column % 3] * (length / stiffness).sqrt()
            });
            let compliance = product(&strain.transpose(), &strain);
            sums[1] += product(&compliance, &self.load(beam, share));
            sums[0] += compliance;
        }
        sums
    }

    /// The load on a beam outside this share of its side. A panel's force is spread evenly along
    /// it, and its moment as a force that changes steadily, or as an even twist.
    fn load(&self, beam: &Beam, share: f64) -> Wrenches {
        let mut load = Matrix::zeros(6, 6 * self.panels.len());
        let own = self.panels.iter().enumerate();
        for (panel, &(side, place)) in own.filter(|(_, panel)| panel.0 == beam.side) {
            let cuts = &self.skeleton.sides[side].cuts[place..];
            let [a, b] = [share, beam.shares[1]]
                .map(|at| ((at - cuts[0]) / (cuts[1] - cuts[0])).clamp(0.0, 1.0) - 0.5);
            let [start, end] = [0, 1].map(|end| self.skeleton.point(side, cuts[end]));
            let (line, middle) = (end - start, (start + end) * 0.5);
            let [first, second, third] = [b - a, b * b - a * a, b * b * b - a * a * a];
            for part in 0..6usize {
                let unit =
                    |at: usize| Vec3::from([0, 1, 2].map(|axis| f64::from(at + axis == part)));
                let (force, moment) = (unit(0), unit(3));
                let slope = moment.cross(line) * (1.0 / line.dot(line));
                let twist = line * (line.dot(moment) / line.dot(line));
                let sum = force * first + slope * (6.0 * second);
                let turning = line.cross(force * (second / 2.0) + slope * (4.0 * third))
                    + twist * first
                    + middle.cross(sum);
                let wrench = [sum.to_array(), turning.to_array()].concat();
                load.column_mut(6 * panel + part).copy_from_slice(&wrench);
            }
        }
        load
    }
}
