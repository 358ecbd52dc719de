//! The hull, from rest to full speed, by strip theory. docs/hull.md gives the method.
//!
//! `lines` cuts the stations into strips, `section` and `strip` give the forces on one, and `body`
//! sums them along a keel. `resistance` adds what belongs to the hull as a whole.

mod along;
pub(super) mod body;
pub(super) mod lines;
mod michell;
mod resistance;
mod section;
mod strip;
mod surface;
mod wetting;

use super::assembly::Assembly;
use super::loads::Loads;
use super::motion::Motion;
use super::rigid_body::Acceleration;
use super::waves::Waves;
use crate::number::{Mask, Real, Vec3, lanewise};
use crate::{GRAVITY, craft};
use body::{Body, Borne};
use lines::Line;
use resistance::Resistance;
pub(super) use surface::Gauging;

/// A hull that falls at this share of the forward speed takes at least `ENTRY_STEPS` to wet its
/// chines.
const ENTRY_SPEED: f64 = 0.15;
const ENTRY_STEPS: f64 = 3.0;
/// Stands for "far from the water", m.
const FAR: f64 = 1e9;

#[derive(Clone, Debug)]
pub(crate) struct Hull<R> {
    /// One for each keel.
    bodies: Vec<Body<R>>,
    resistance: Resistance<R>,
    /// Whether it does so at trim.
    pub carries: bool,
}

lanewise!(Hull: bodies, resistance, carries);

#[derive(Clone, Copy, Debug)]
pub(crate) struct HullReading<R> {
    /// Of the station nearest the water; negative while the hull is wet.
    pub clearance: R,
    /// The fastest that a wet strip is entering the water, at right angles to its keel.
    pub entry_speed: R,
    /// On all its keels. It is out of date while the hull is dry.
    loads: Loads<R>,
}

impl<R: Real> HullReading<R> {
    #[inline(always)]
    pub fn clear() -> Self {
        Self {
            clearance: R::of(FAR),
            entry_speed: R::zero(),
            loads: Loads::zero(),
        }
    }

    /// The size of the water's force at right angles to the craft's x axis.
    #[inline(always)]
    pub fn force(&self, motion: &Motion<R>, acceleration: &Acceleration<R>) -> R {
        let wet = self.clearance.below(R::zero());
        if !wet.any() {
            return R::zero();
        }
        let [force, _] = (self.loads).net(acceleration.linear(motion), acceleration.angular);
        (force.y.squared() + force.z.squared()).sqrt().only(wet)
    }
}

impl Hull<f64> {
    pub(super) fn new(hull: &craft::Hull, assembly: &mut Assembly) -> Self {
        let lines = Line::all(&hull.stations);
        let gauging = match assembly.condition.is_afloat() {
            true => Gauging::Afloat,
            false => Gauging::Stations,
        };
        let body = |line| Body::new(line, gauging, hull.friction, assembly);
        Self {
            bodies: lines.iter().map(body).collect(),
            resistance: Resistance::new(hull, &lines, assembly),
            carries: assembly.craft.is_hullborne(),
        }
    }

    pub fn keels(&self) -> impl Iterator<Item = Vec3<f64>> {
        self.bodies.iter().flat_map(Body::keels)
    }

    pub fn strip_count(&self) -> usize {
        self.bodies.iter().map(Body::strip_count).sum()
    }

    /// About the longest that a crest may take between two places where the sea is measured.
    pub fn crest_time(&self, speed: f64) -> f64 {
        let gap = self.bodies.iter().map(Body::widest_gap).fold(0.0, f64::max);
        gap / (speed + (GRAVITY * gap).sqrt())
    }

    /// That resolves an impact at this forward speed, in a sea of this significant height. With no
    /// foils to hold it, a hull can leave a crest and fall that far.
    pub fn longest_step(&self, speed: f64, hs: f64) -> f64 {
        let fall = (2.0 * GRAVITY * hs).sqrt().only(self.carries);
        let depths = self.bodies.iter().map(Body::wetting_depth);
        depths.fold(FAR, f64::min) / ((ENTRY_SPEED * speed).max(fall) * ENTRY_STEPS)
    }
}

impl<R: Real> Hull<R> {
    #[inline(always)]
    pub(super) fn load(
        &self,
        motion: &Motion<R>,
        elevations: &[R],
        waves: &impl Waves<R>,
        loads: &mut Loads<R>,
        reading: &mut HullReading<R>,
    ) {
        let (mut clearance, mut borne) = (R::of(FAR), Borne::nothing());
        for body in &self.bodies {
            let own = body.clearance(motion, elevations);
            let wet = own.below(R::zero());
            if wet.any() {
                if !clearance.below(R::zero()).any() {
                    reading.loads = Loads::zero();
                }
                let (share, own_loads) = body.load(wet, motion, elevations, waves);
                borne.include(share);
                loads.add_scaled(&own_loads, R::one());
                reading.loads.add_scaled(&own_loads, R::one());
            }
            clearance = clearance.at_most(own);
        }
        if clearance.below(R::zero()).any() {
            self.resistance.load(&borne, motion, loads);
        }
        (reading.clearance, reading.entry_speed) = (clearance, borne.entry_speed);
    }
}
