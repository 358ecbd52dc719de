//! The loads that the water puts into foils, struts and servos. docs/loads.md gives the method.
//!
//! They do not move the craft, so they are found once in each step, from what its first evaluation
//! read. Each force and bending moment is a fixed weighted sum of the panels' loads.

mod frame;
mod hinge;
mod skeleton;

use super::lift::SideSums;
use super::panel::PanelReading;
use super::{FoilReadings, Foils};
use crate::Condition;
use crate::model::assembly::Assembly;
use crate::model::mix::Mix;
use crate::model::motion::Motion;
use crate::model::{Loads, Model, Pose, Readings};
use crate::number::dense::Matrix;
use crate::number::{Real, Vec3, lanewise};
use frame::Frame;
use hinge::Hinge;
use skeleton::Skeleton;

/// A smaller weight is rounding, or a coupling too weak to be worth its time.
const LEAST_WEIGHT: f64 = 1e-6;

#[derive(Clone, Debug, Default)]
pub(crate) struct Structure<R> {
    /// Along x, y and z, for each piece of a foil.
    forces: Vec<[Mix<R>; 3]>,
    /// About x, at each section that may be the most loaded.
    bendings: Vec<Mix<R>>,
    hinges: Vec<Vec<Hinge<R>>>,
    /// For each of those, the place of its load among [`loads`](crate::metric::loads).
    owners: [Vec<usize>; 3],
}

lanewise!(Structure: forces, bendings, hinges, owners);

/// The loads in a [`Structure`] at one instant.
#[derive(Clone, Debug)]
pub(crate) struct Strain<R> {
    wrenches: Vec<R>,
    /// Those that can fatigue it, with their signs.
    pub signals: Vec<R>,
    /// Of each of [`loads`](crate::metric::loads): its largest size in any piece or section, or a
    /// hinge moment with its sign.
    pub loads: Vec<R>,
}

lanewise!(Strain: wrenches, signals, loads);

impl Structure<f64> {
    pub fn new(condition: &Condition, model: &Model<f64>, pose: Pose) -> Self {
        let (craft, foils) = (&condition.craft, &model.foils);
        let skeleton = Skeleton::new(&Assembly::new(condition, pose));
        let pieces = skeleton.pieces();
        let foil_of = |beam: usize| skeleton.sides[skeleton.beams[beam].side].foil_index;
        let mut built = Self {
            forces: Vec::new(),
            bendings: Vec::new(),
            hinges: (craft.surfaces.iter().zip(&model.servos))
                .map(|(surface, servo)| Hinge::all(surface, servo, foils))
                .collect(),
            owners: Default::default(),
        };
        built.owners[2].extend((0..craft.surfaces.len()).map(|at| 2 * craft.foils.len() + at));
        for body in &skeleton.bodies {
            let frame = Frame::new(&skeleton, body);
            let mix = |weights: Matrix| -> Mix<f64> {
                let source = |column: usize| {
                    let (side, place) = frame.panels[column / 6];
                    6 * (foils.sides[side].panels.start + place) + column % 6
                };
                let terms = weights.iter().enumerate();
                (terms.filter(|(_, weight)| weight.is_nan() || weight.abs() > LEAST_WEIGHT))
                    .map(|(column, &weight)| (source(column), weight))
                    .collect()
            };
            for (beams, supports) in pieces.iter().filter(|piece| body.contains(&piece.0[0])) {
                let ends = supports.iter().flat_map(|&node| skeleton.ends_at(node));
                let passed = (ends.filter(|(beam, _)| beams.contains(beam)))
                    .map(|(beam, end)| frame.passed_on(beam, end))
                    .fold(Matrix::zeros(6, 6 * frame.panels.len()), |sum, one| {
                        sum + one
                    });
                (built.forces).push([0, 1, 2].map(|axis| mix(passed.rows(axis, 1).into_owned())));
                built.owners[0].push(2 * foil_of(beams[0]));
            }
            for &beam in frame.beams {
                for share in sections(&skeleton, beam) {
                    let (all, at) = (
                        frame.section(beam, share),
                        skeleton.point(skeleton.beams[beam].side, share),
                    );
                    built.bendings.push(mix(
                        all.rows(3, 1) - all.rows(2, 1) * at.y + all.rows(1, 1) * at.z
                    ));
                    built.owners[1].push(2 * foil_of(beam) + 1);
                }
            }
        }
        built
    }

    /// With no load, for a craft that has so many.
    pub fn at_ease(&self, panels: usize, loads: usize) -> Strain<f64> {
        Strain {
            wrenches: vec![0.0; 6 * panels],
            signals: vec![0.0; self.signal_owners().count()],
            loads: vec![0.0; loads],
        }
    }

    /// The load that each of [`Strain::signals`] belongs to.
    pub fn signal_owners(&self) -> impl Iterator<Item = usize> {
        let [forces, bendings, hinges] = &self.owners;
        let sideways_and_upward = forces.iter().flat_map(|owner| [owner; 2]);
        sideways_and_upward.chain(bendings).chain(hinges).copied()
    }
}

/// The shares of its side at which a beam may bend most: each end that is not free, and its middle
/// if it is a wing between two supports.
fn sections(skeleton: &Skeleton, beam: usize) -> Vec<f64> {
    let (own, foil) = (&skeleton.beams[beam], |beam: usize| {
        skeleton.sides[skeleton.beams[beam].side].foil_index
    });
    let is_support = |node: usize| skeleton.held[node] || skeleton.ends_at(node).count() > 2;
    let is_new = |end: &usize| {
        let mut others = skeleton
            .ends_at(own.nodes[*end])
            .filter(|other| other.0 != beam);
        // Where a foil only goes on, the two beams bend alike.
        is_support(own.nodes[*end])
            || others.any(|(other, _)| other > beam || foil(other) != foil(beam))
    };
    let spans = own.nodes.into_iter().all(is_support) && !skeleton.sides[own.side].is_strut();
    let middle = spans.then_some((own.shares[0] + own.shares[1]) / 2.0);
    ((0..2)
        .filter(is_new)
        .map(|end| own.shares[end])
        .chain(middle))
    .collect()
}

impl<R: Real> Structure<R> {
    #[inline(always)]
    pub fn strain(
        &self,
        foils: &Foils<R>,
        motion: &Motion<R>,
        readings: &Readings<R>,
        strain: &mut Strain<R>,
    ) {
        let acceleration = &readings.acceleration;
        let accelerations = [acceleration.linear(motion), acceleration.angular];
        foils.wrenches(&readings.foils, accelerations, &mut strain.wrenches);
        let Strain {
            wrenches,
            signals,
            loads,
        } = strain;
        loads.fill(R::zero());
        let mut next = 0;
        for ([x, y, z], &owner) in self.forces.iter().zip(&self.owners[0]) {
            let force = Vec3::new(x.sum(wrenches), y.sum(wrenches), z.sum(wrenches));
            loads[owner] = force.length().at_least(loads[owner]);
            (signals[next], signals[next + 1]) = (force.y, force.z);
            next += 2;
        }
        for (bending, &owner) in self.bendings.iter().zip(&self.owners[1]) {
            signals[next] = bending.sum(wrenches);
            loads[owner] = signals[next].abs().at_least(loads[owner]);
            next += 1;
        }
        for (hinges, &owner) in self.hinges.iter().zip(&self.owners[2]) {
            for hinge in hinges {
                loads[owner] += hinge.moment(foils, &readings.foils, wrenches);
            }
            signals[next] = loads[owner];
            next += 1;
        }
    }
}

impl<R: Real> Foils<R> {
    /// Each panel's force and its moment about the panel's middle, with all of its added mass.
    #[inline(always)]
    fn wrenches(
        &self,
        readings: &FoilReadings<R>,
        [linear, angular]: [Vec3<R>; 2],
        wrenches: &mut [R],
    ) {
        let panels = self.panels.iter().zip(&readings.panels);
        for ((panel, reading), wrench) in panels.zip(wrenches.chunks_exact_mut(6)) {
            let (side, middle) = (
                &self.sides[panel.side],
                panel.along.times_plus(R::of(0.5), panel.start),
            );
            let from_middle = PanelReading {
                centre: reading.centre - middle,
                ..*reading
            };
            let (mut sums, mut loads) = (SideSums::zero(), Loads::zero());
            let span = &readings.spans[panel.side];
            from_middle.apply(side, span, &mut sums, &mut loads);
            loads.moment += sums.couple(side);
            let normal = Vec3::new(R::zero(), side.normal[0], side.normal[1]);
            let acceleration = normal.dot(linear + angular.cross(reading.mid_chord()));
            let taken = normal * -(reading.added_mass(span) * acceleration);
            loads.apply(taken, from_middle.mid_chord());
            wrench[..3].copy_from_slice(&loads.force.to_array());
            wrench[3..].copy_from_slice(&loads.moment.to_array());
        }
    }
}
