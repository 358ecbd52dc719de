//! Prismatic planing surfaces that may leave and re-enter the water.
//!
//! Lift is Shuford's (1958), on the wetted area and at the angle of the local flow.

use super::assembly::{Assembly, mirrored};
use super::hull::CROSS_FLOW_DRAG;
use super::loads::Loads;
use super::motion::Motion;
use super::waves::Waves;
use crate::GRAVITY;
use crate::craft::{PlaningSurface, Xyz};
use crate::number::{Real, TINY, Vec3, lanewise};
use std::f64::consts::{FRAC_PI_2, PI};

/// Turbulent skin friction at a Reynolds number of a few million.
const FRICTION: f64 = 0.0035;
/// Of the mean wetted length, ahead of the stern.
const CENTRE_OF_PRESSURE: f64 = 0.75;
/// Over the forward speed. It bounds the force of a flat slam, which air would cushion.
const FASTEST_SPRAY_ROOT: f64 = 3.0;
/// The spray root comes to rest over this last share of the keel.
const BOW_SHARE: f64 = 0.1;

#[derive(Clone, Debug)]
pub(crate) struct Planer<R> {
    pub stern: Vec3<R>,
    /// Along the keel, forwards.
    along: Vec3<R>,
    /// At the stern and at the bow.
    probes: [usize; 2],
    length: R,
    beam: R,
    /// The keel's immersion at which the spray root reaches the chine (Wagner 1932).
    chine_depth: R,
    /// Sine and cosine.
    dead_rise: [R; 2],
    density: R,
}

lanewise!(Planer: stern, along, probes, length, beam, chine_depth, dead_rise, density);

impl Planer<f64> {
    /// One for each surface, followed by its mirror image if it has one.
    pub(super) fn all(assembly: &mut Assembly) -> Vec<Self> {
        let mut planers = Vec::new();
        for surface in &assembly.craft.planing {
            planers.push(Self::new(surface, surface.stern, assembly));
            if surface.mirror {
                planers.push(Self::new(surface, mirrored(surface.stern), assembly));
            }
        }
        planers
    }

    fn new(surface: &PlaningSurface, stern: Xyz, assembly: &mut Assembly) -> Self {
        let (sine, cosine) = libm::sincos(surface.incidence);
        let along = Vec3::new(cosine, 0.0, -sine);
        let bow = along.times_plus(surface.length, stern.into());
        Self {
            stern: assembly.arm(stern),
            along,
            probes: [assembly.rise_probe(stern), assembly.probe(bow.to_array())],
            length: surface.length,
            beam: surface.beam,
            chine_depth: surface.beam * libm::tan(surface.dead_rise) / PI,
            dead_rise: libm::sincos(surface.dead_rise).into(),
            density: assembly.condition.water.density,
        }
    }
}

impl<R: Real> Planer<R> {
    /// Applies the surface's force, and returns its upward part.
    #[inline(always)]
    pub(super) fn load(
        &self,
        motion: &Motion<R>,
        elevations: &[R],
        waves: &impl Waves<R>,
        loads: &mut Loads<R>,
    ) -> R {
        let bow = self.along.times_plus(self.length, self.stern);
        let depth = motion
            .depth_of(self.stern, elevations[self.probes[0]])
            .at_least(R::zero());
        let fall = depth - motion.depth_of(bow, elevations[self.probes[1]]);
        let keel_length = self.length * depth / fall.at_least(depth + TINY);
        // A triangle until the chines are wet, and then a triangle ahead of a rectangle.
        let spread = (depth / (self.chine_depth + TINY)).at_most(R::one());
        let pointed = (self.chine_depth / (depth + TINY)).at_most(R::one());
        let width = self.beam * spread;
        let mean_length = keel_length * (R::one() - pointed * 0.5);
        let area = width * mean_length;

        let centre = self
            .along
            .times_plus(mean_length * CENTRE_OF_PRESSURE, self.stern);
        let rise = waves.rise(self.probes[0], motion, self.stern);
        let velocity = motion.down().times_plus(rise, motion.velocity_of(centre));
        let normal = Vec3::new(-self.along.z, R::zero(), self.along.x);
        let forward = velocity.dot(self.along).at_least(R::zero());
        let entry = velocity.dot(normal).at_least(R::zero());

        // Water is met at the spray root, which runs ahead of a sinking surface and falls back on a
        // rising one (von Kármán 1929). That doubles the damping of a steady formula.
        let spray_root = (entry * self.length / fall.at_least(R::of(TINY)))
            .at_most(forward * FASTEST_SPRAY_ROOT);
        let bow_clear = ((self.length - keel_length) / (self.length * BOW_SHARE)).within_unit();
        let onset = forward.towards(spray_root, bow_clear);

        let [sin_dead_rise, cos_dead_rise] = self.dead_rise;
        // A / (1 + A), for the wetted area's aspect ratio A.
        let span_factor = width / (width + mean_length + TINY);
        let circulation = span_factor * (R::one() - sin_dead_rise) * onset * entry * FRAC_PI_2;
        let cross_flow = cos_dead_rise * entry.squared() * CROSS_FLOW_DRAG;
        // The hydrostatic pressure at half the stern's depth, halved again for the dry transom.
        let hydrostatic = depth * (GRAVITY / 2.0);
        let scale = self.density * area * -0.5;
        let friction = velocity * (velocity.length() * FRICTION / cos_dead_rise);
        let force = normal.times_plus(circulation + cross_flow + hydrostatic, friction) * scale;
        loads.apply(force, centre);
        -motion.down().dot(force)
    }
}
