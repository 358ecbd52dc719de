//! The drag of spray where a side cuts the surface, and of the corners where sides meet.
//!
//! Both are Hoerner's (1965) rules, on the square of the section's thickness.

use super::geometry::Outline;
use super::joints::{Frame, Joint};
use crate::model::assembly::Assembly;
use crate::model::loads::Loads;
use crate::model::motion::Motion;
use crate::number::{Real, TINY, Vec3, lanewise};

/// Nearer to level than about 10°, a side skims the surface instead of cutting it.
const LEAST_STEEPNESS: f64 = 0.17;

#[derive(Clone, Debug)]
pub(super) struct Parasite<R> {
    pub side: usize,
    /// The side's root, and from there to its tip.
    line: [Vec3<R>; 2],
    /// Of the way from root to tip; `None` follows the waterline.
    share: Option<R>,
    /// At the root, and its change to the tip.
    thickness: [R; 2],
    coefficient: R,
}

lanewise!(Parasite: side, line, share, thickness, coefficient);

impl Parasite<f64> {
    /// A tank's table of a whole foil already holds these drags.
    pub fn all(sides: &[Outline], frame: &Frame, assembly: &Assembly) -> Vec<Self> {
        let effects = assembly.craft.effects;
        let estimated = |side: usize| !sides[side].foil.section.is_measured();
        let line = |side: usize| {
            let [root, tip] = sides[side].ends.map(|end| assembly.arm(end));
            [root, tip - root]
        };
        let sprays = (0..sides.len())
            .filter(|&side| effects.free_surface && estimated(side))
            .filter(|&side| sides[side].normal[0].abs() > LEAST_STEEPNESS)
            .map(|side| {
                let foil = sides[side].foil;
                let [root, tip] = foil.chord.map(|chord| chord * foil.section.thickness);
                Self {
                    side,
                    line: line(side),
                    share: None,
                    thickness: [root, tip - root],
                    coefficient: foil.section.spray_drag,
                }
            });
        let junctions = (frame.joints.iter())
            .filter(|joint| {
                effects.finite_span && joint.corners > 0 && joint.sides.into_iter().all(estimated)
            })
            .map(|joint| {
                let (thickness, coefficient) = junction(joint, sides);
                Self {
                    side: joint.sides[0],
                    line: line(joint.sides[0]),
                    share: Some(joint.shares[0]),
                    thickness: [thickness, 0.0],
                    coefficient,
                }
            });
        sprays.chain(junctions).collect()
    }
}

/// The mean thickness of the two sections, and the drag coefficient on its square.
fn junction(joint: &Joint, sides: &[Outline]) -> (f64, f64) {
    let sections = joint.sides.map(|side| &sides[side].foil.section);
    let chords = [0, 1].map(|which| sides[joint.sides[which]].chord(joint.shares[which]));
    let thickness = (chords[0] * sections[0].thickness + chords[1] * sections[1].thickness) / 2.0;
    let ratio = (sections[0].thickness + sections[1].thickness) / 2.0;
    let stated = sections
        .iter()
        .filter_map(|section| section.junction_drag)
        .reduce(f64::max);
    let of_a_tee = stated.unwrap_or((17.0 * ratio * ratio - 0.05).max(0.0));
    (thickness, of_a_tee * joint.corners as f64 / 2.0)
}

impl<R: Real> Parasite<R> {
    /// With its side's root and tip at these depths. It fades over one thickness at the surface.
    #[inline(always)]
    pub fn load(&self, [root, tip]: [R; 2], density: R, motion: &Motion<R>, loads: &mut Loads<R>) {
        let (share, cover) = match self.share {
            Some(share) => (share, root.towards(tip, share)),
            None => (
                root.abs() / (root.abs() + tip.abs() + TINY),
                root.at_least(tip).at_most(-root.at_most(tip)),
            ),
        };
        let thickness = self.thickness[1].times_plus(share, self.thickness[0]);
        let area = self.coefficient * thickness * cover.within(R::zero(), thickness);
        let point = self.line[1].times_plus(share, self.line[0]);
        let velocity = motion.velocity_of(point);
        loads.apply(velocity * (velocity.x.abs() * density * area * -0.5), point);
    }
}
