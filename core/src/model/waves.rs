//! What the model asks of the sea.

use super::motion::Motion;
use crate::number::{Real, Vec3, lanewise, shared};
use crate::sea::Component;

/// A vertical of the craft on which the surface is measured.
#[derive(Clone, Debug)]
pub(crate) struct Probe<R> {
    pub position: Vec3<R>,
    pub gauge: Gauge,
}

lanewise!(Probe: position, gauge);

/// What a probe measures. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gauge {
    Elevation,
    Rise,
    Acceleration,
}

shared!(Gauge);

/// Orbital motion, in earth axes with z down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow<R> {
    pub velocity: Vec3<R>,
    /// The rate of change that the moving craft meets, which is what a foil's added mass feels.
    pub acceleration: Vec3<R>,
}

impl<R: Real> Flow<R> {
    #[inline(always)]
    pub fn still() -> Self {
        Self {
            velocity: Vec3::zero(),
            acceleration: Vec3::zero(),
        }
    }
}

/// Of one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depths<R> {
    pub below_surface: R,
    pub below_still_water: R,
}

/// The sea at one instant. Points are in craft axes, from the CG.
pub(crate) trait Waves<R: Real> {
    /// Positive up.
    fn elevation(&self, probe: usize, motion: &Motion<R>, point: Vec3<R>) -> R;
    /// Upward velocity of the water at the surface.
    fn rise(&self, probe: usize, motion: &Motion<R>, point: Vec3<R>) -> R;
    /// Upward acceleration of that water, which stays behind as the craft moves on.
    fn rise_rate(&self, probe: usize, motion: &Motion<R>, point: Vec3<R>) -> R;
    fn flow(&self, panel: usize, motion: &Motion<R>, point: Vec3<R>, depths: Depths<R>) -> Flow<R>;
}

pub(crate) struct StillWater;

impl Waves<f64> for StillWater {
    fn elevation(&self, _: usize, _: &Motion<f64>, _: Vec3<f64>) -> f64 {
        0.0
    }

    fn rise(&self, _: usize, _: &Motion<f64>, _: Vec3<f64>) -> f64 {
        0.0
    }

    fn rise_rate(&self, _: usize, _: &Motion<f64>, _: Vec3<f64>) -> f64 {
        0.0
    }

    fn flow(&self, _: usize, _: &Motion<f64>, _: Vec3<f64>, _: Depths<f64>) -> Flow<f64> {
        Flow::still()
    }
}

/// Wavenumber times amplitude of the steepest wave that can stand (Michell 1893).
const STEEPEST: f64 = 0.44;

/// How the orbital motion of one wavenumber fades with depth.
///
/// It fades from the surface that the wave rides on, which much longer waves raise and lower and
/// its own crests do not. So a regular wave has the flow of Stokes's second order, with no second
/// harmonic in deep water. Above that surface it grows no further than in the steepest crest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decay<R> {
    wavenumber: R,
    /// The share of the elevation that the wave rides on.
    riding: R,
    least_depth: R,
    /// In water of finite depth: that depth, and exp(-2 k depth).
    bed: Option<[R; 2]>,
}

lanewise!(Decay: wavenumber, riding, least_depth, bed);

impl Decay<f64> {
    pub fn new(wavenumber: f64, riding: f64, water_depth: Option<f64>) -> Self {
        Self {
            wavenumber,
            riding,
            least_depth: -(STEEPEST / wavenumber).min(water_depth.unwrap_or(f64::MAX)),
            bed: water_depth.map(|depth| [depth, libm::exp(-2.0 * wavenumber * depth)]),
        }
    }

    pub fn of(component: &Component, water_depth: Option<f64>) -> Self {
        Self::new(component.wavenumber, component.riding, water_depth)
    }

    /// Horizontal over vertical orbital speed at the surface: coth(k depth).
    pub fn flattening(&self) -> f64 {
        self.bed
            .map_or(1.0, |[_, echo]| (1.0 + echo) / (1.0 - echo))
    }
}

impl<R: Real> Decay<R> {
    /// Horizontal and vertical orbital speed at these depths, each over its value at the surface.
    #[inline(always)]
    pub fn at(&self, depths: Depths<R>) -> [R; 2] {
        let depth = (depths.below_still_water)
            .towards(depths.below_surface, self.riding)
            .at_least(self.least_depth);
        let Some([bed, echo]) = self.bed else {
            return [(-self.wavenumber * depth).exponential(); 2];
        };
        let depth = depth.at_most(bed * 0.99);
        let direct = (-self.wavenumber * depth).exponential();
        let reflected = (self.wavenumber * (depth - bed - bed)).exponential();
        [
            (direct + reflected) / (echo + 1.0),
            (direct - reflected) / (R::one() - echo),
        ]
    }
}
