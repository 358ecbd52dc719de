//! Propellers and water jets: the most that they can give, and where it acts.

use super::assembly::Assembly;
use super::curve::Curves;
use super::loads::Loads;
use super::motion::Motion;
use super::over_speed::over_speed;
use crate::Fault;
use crate::craft::{self, Falloff};
use crate::number::{Real, TINY, Vec3, lanewise};

/// They share the thrust in proportion to their limits.
#[derive(Clone, Debug)]
pub(crate) struct Thrusters<R> {
    units: Vec<Thruster<R>>,
}

lanewise!(Thrusters: units);

#[derive(Clone, Debug)]
struct Thruster<R> {
    /// Force and moment per unit of thrust.
    wrench: [Vec3<R>; 2],
    max_thrust: R,
    power: Option<R>,
    curve: Option<Curves<R>>,
    intake: Option<Intake<R>>,
    /// Zero once it is lost. The governor does not know, and still gives it its share.
    running: R,
}

lanewise!(Thruster: wrench, max_thrust, power, curve, intake, running);

#[derive(Clone, Debug)]
struct Intake<R> {
    centre: Vec3<R>,
    probe: usize,
    per_diameter: R,
}

lanewise!(Intake: centre, probe, per_diameter);

impl Thrusters<f64> {
    pub(super) fn new(described: &[craft::Thruster], assembly: &mut Assembly) -> Self {
        let is_plain = |one: &craft::Thruster| one.falloff.is_none() && one.intake.is_none();
        let mut failure = assembly.condition.failure.iter();
        let one_fails = failure.any(|failure| matches!(failure.fault, Fault::Lost { .. }));
        let units = match described.iter().all(is_plain) && !one_fails {
            true => vec![Thruster::as_one(described, assembly)],
            false => (described.iter().map(|one| Thruster::new(one, assembly))).collect(),
        };
        Self { units }
    }
}

impl Thruster<f64> {
    fn new(described: &craft::Thruster, assembly: &mut Assembly) -> Self {
        let mut thruster = Self::as_one(std::slice::from_ref(described), assembly);
        match &described.falloff {
            Some(Falloff::Power(power)) => thruster.power = Some(*power),
            Some(Falloff::Curve(curve)) => thruster.curve = Some(over_speed(curve)),
            None => {}
        }
        thruster.intake = described.intake.map(|intake| Intake {
            centre: assembly.arm(intake.centre),
            probe: assembly.probe(intake.centre),
            per_diameter: 1.0 / intake.diameter,
        });
        thruster
    }

    /// Thrusters whose shares never change act as one.
    fn as_one(described: &[craft::Thruster], assembly: &Assembly) -> Self {
        let max_thrust: f64 = described.iter().map(|one| one.max_thrust).sum();
        let mut sum = Loads::zero();
        for thruster in described {
            let (sine, cosine) = libm::sincos(thruster.inclination);
            sum.apply(
                Vec3::new(cosine, 0.0, -sine) * (thruster.max_thrust / max_thrust),
                assembly.arm(thruster.position),
            );
        }
        Self {
            wrench: [sum.force, sum.moment],
            max_thrust,
            power: None,
            curve: None,
            intake: None,
            running: 1.0,
        }
    }
}

impl<R: Real> Thruster<R> {
    #[inline(always)]
    fn limit(&self, motion: &Motion<R>) -> R {
        let mut limit = self.max_thrust;
        if let Some(power) = self.power {
            limit = limit.at_most(power / (motion.speed() + TINY));
        }
        if let Some(curve) = &self.curve {
            limit = limit.at_most(curve.at::<1>(motion.speed())[0]);
        }
        limit
    }

    /// The share of its intake's disc that is under water, near enough.
    #[inline(always)]
    fn immersed(&self, motion: &Motion<R>, elevations: &[R]) -> R {
        let Some(intake) = &self.intake else {
            return R::one();
        };
        let depth = motion.depth_of(intake.centre, elevations[intake.probe]);
        (depth * intake.per_diameter + 0.5).smoothstep()
    }
}

impl<R: Real> Thrusters<R> {
    pub fn set_running(&mut self, unit: usize, lane: usize, running: bool) {
        self.units[unit].running.set_lane(lane, f64::from(running));
    }

    /// At this speed, with every intake under water.
    #[inline(always)]
    pub fn limit(&self, motion: &Motion<R>) -> R {
        let mut sum = R::zero();
        for unit in &self.units {
            sum += unit.limit(motion);
        }
        sum
    }

    /// Applies what is left of `thrust` where intakes are out of the water, and returns that.
    #[inline(always)]
    pub fn load(&self, thrust: R, motion: &Motion<R>, elevations: &[R], loads: &mut Loads<R>) -> R {
        let (limit, mut delivered) = (self.limit(motion), R::zero());
        for unit in &self.units {
            let mut own = thrust * unit.immersed(motion, elevations) * unit.running;
            if self.units.len() > 1 {
                own *= unit.limit(motion) / (limit + TINY);
            }
            loads.force += unit.wrench[0] * own;
            loads.moment += unit.wrench[1] * own;
            delivered += own;
        }
        delivered
    }
}
