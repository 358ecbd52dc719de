//! Prismatic planing surfaces that may leave and re-enter the water. Each is a small hull.

use super::assembly::{Assembly, mirrored};
use super::hull::Gauging;
use super::hull::body::Body;
use super::hull::lines::{Frame, Line};
use super::loads::Loads;
use super::motion::Motion;
use super::waves::Waves;
use crate::craft::{PlaningSurface, Xyz};
use crate::number::{Mask, Real, Vec3, lanewise};

/// Of its length: the least that an upright surface reaches forwards.
const LEAST_REACH: f64 = 0.01;

#[derive(Clone, Debug)]
pub(crate) struct Planer<R> {
    pub stern: Vec3<R>,
    body: Body<R>,
}

lanewise!(Planer: stern, body);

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
        let along = Vec3::new(cosine.max(LEAST_REACH), 0.0, -sine);
        let frames = [surface.length, 0.0].map(|ahead| Frame {
            keel: along.times_plus(ahead, stern.into()),
            half_beam: surface.beam / 2.0,
            dead_rise: surface.dead_rise,
            weight: 1.0,
        });
        let line = Line {
            stations: frames.to_vec(),
            ends: frames.map(|frame| frame.keel.x),
        };
        Self {
            stern: assembly.arm(stern),
            body: Body::new(&line, Gauging::Planing, None, assembly),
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
        let wet = self.body.clearance(motion, elevations).below(R::zero());
        match wet.any() {
            true => {
                let (borne, own) = self.body.load(wet, motion, elevations, waves);
                loads.add_scaled(&own, R::one());
                borne.lift
            }
            false => R::zero(),
        }
    }
}
