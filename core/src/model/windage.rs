//! Air loads on the hull and superstructure (Martin 1967, equation 43).

use super::assembly::Assembly;
use super::curve::Curves;
use super::loads::Loads;
use super::motion::Motion;
use crate::craft;
use crate::number::{Real, Vec3, angle_off_axis, lanewise};
use std::f64::consts::PI;

/// Of the standard atmosphere at sea level, kg/m³.
const AIR_DENSITY: f64 = 1.225;

#[derive(Clone, Debug)]
pub(crate) struct Windage<R> {
    position: Vec3<R>,
    /// In earth axes.
    wind: Vec3<R>,
    /// Force and moment per square of air speed, over the drift angle.
    loads: Curves<R>,
}

lanewise!(Windage: position, wind, loads);

impl Windage<f64> {
    pub(super) fn new(windage: &craft::Windage, assembly: &Assembly) -> Self {
        let force = 0.5 * AIR_DENSITY * windage.area;
        let moment = force * windage.length;
        let rows: Vec<_> = (windage.coefficients.iter())
            .map(|&[x, y, z, k, m, n]| {
                [
                    x * force,
                    y * force,
                    z * force,
                    k * moment,
                    m * moment,
                    n * moment,
                ]
            })
            .collect();
        let wind = assembly.condition.wind.map_or(Vec3::zero(), |wind| {
            let (sine, cosine) = libm::sincos(wind.heading);
            Vec3::new(cosine, sine, 0.0) * wind.speed
        });
        Self {
            position: assembly.arm(windage.position),
            wind,
            loads: Curves::new(&windage.drift_angles, &rows),
        }
    }
}

impl<R: Real> Windage<R> {
    #[inline(always)]
    pub(super) fn load(&self, motion: &Motion<R>, loads: &mut Loads<R>) {
        let through_air =
            motion.velocity_of(self.position) - motion.rotation.transpose_times(self.wind);
        let square = through_air.x.squared() + through_air.y.squared();
        let off_axis = angle_off_axis(through_air.y.abs(), through_air.x, square.sqrt());
        let drift = R::select(
            through_air.x.below(R::zero()),
            R::of(PI) - off_axis,
            off_axis,
        );
        let [x, y, z, roll, pitch, yaw] = self.loads.at(drift);
        let sided =
            square.only(through_air.y.positive()) - square.only((-through_air.y).positive());
        loads.apply(Vec3::new(x * square, y * sided, z * square), self.position);
        loads.moment += Vec3::new(roll * sided, pitch * square, yaw * sided);
    }
}
