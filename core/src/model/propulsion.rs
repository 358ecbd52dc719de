//! Thrust, and the governor that holds the speed.

use super::Instant;
use super::assembly::Assembly;
use super::filter::Filter;
use super::loads::Loads;
use super::motion::Motion;
use super::state::{Rates, SURGE};
use crate::craft::{self, TransferFunction};
use crate::number::{Real, Vec3, lanewise};

#[derive(Clone, Debug)]
pub(crate) struct Propulsion<R> {
    pub trimmed_thrust: R,
    /// Force and moment per unit of thrust. Without thrusters, it is level and through the CG.
    thrusters: Option<[Vec3<R>; 2]>,
    governor: Option<Governor<R>>,
}

lanewise!(Propulsion: trimmed_thrust, thrusters, governor);

#[derive(Clone, Debug)]
struct Governor<R> {
    speed: R,
    /// Thrust per unit of speed error.
    gain: R,
    integral_rate: R,
    max_thrust: R,
    integral: usize,
    lag: Filter<R>,
}

lanewise!(Governor: speed, gain, integral_rate, max_thrust, integral, lag);

impl craft::Propulsion {
    pub(crate) fn max_thrust(&self) -> f64 {
        self.thrusters
            .iter()
            .map(|thruster| thruster.max_thrust)
            .sum()
    }
}

impl Propulsion<f64> {
    /// The filter that lags the thrust, if it is governed.
    pub fn filter(&self) -> Option<usize> {
        self.governor.as_ref().map(|governor| governor.lag.index)
    }

    pub(super) fn new(assembly: &mut Assembly) -> Self {
        let described = assembly
            .craft
            .propulsion
            .as_ref()
            .filter(|plant| plant.max_thrust() > 0.0);
        let governed =
            described.filter(|plant| plant.speed_gain > 0.0 && assembly.condition.free.0[SURGE]);
        Self {
            trimmed_thrust: 0.0,
            thrusters: described.map(|plant| unit_wrench(plant, assembly)),
            governor: governed.map(|plant| Governor::new(plant, assembly)),
        }
    }
}

/// Thrusters share the thrust in proportion to their limits.
fn unit_wrench(plant: &craft::Propulsion, assembly: &Assembly) -> [Vec3<f64>; 2] {
    let mut sum = Loads::zero();
    for thruster in &plant.thrusters {
        let (sine, cosine) = libm::sincos(thruster.inclination);
        let share = thruster.max_thrust / plant.max_thrust();
        sum.apply(
            Vec3::new(cosine, 0.0, -sine) * share,
            assembly.arm(thruster.position),
        );
    }
    [sum.force, sum.moment]
}

impl Governor<f64> {
    fn new(plant: &craft::Propulsion, assembly: &mut Assembly) -> Self {
        Self {
            speed: assembly.condition.speed,
            gain: plant.speed_gain * assembly.craft.mass,
            integral_rate: 1.0 / plant.integral_time,
            max_thrust: plant.max_thrust(),
            integral: assembly.state("speed integral".into()),
            lag: assembly.filter("thrust".into(), &TransferFunction::lag(plant.lag)),
        }
    }
}

impl<R: Real> Propulsion<R> {
    /// Applies the thrust, and returns it.
    #[inline(always)]
    pub(super) fn load<W>(
        &self,
        now: &Instant<R, W>,
        motion: &Motion<R>,
        rates: &mut Rates<R>,
        loads: &mut Loads<R>,
    ) -> R {
        let mut thrust = self.trimmed_thrust;
        if let Some(governor) = &self.governor {
            let error = governor.speed + now.set_points.speed - motion.speed();
            let demand = governor
                .gain
                .times_plus(error + now.state.plain[governor.integral], thrust);
            let granted = demand.within(R::zero(), governor.max_thrust);
            let winding_up = ((demand - granted) * error).positive();
            rates.plain[governor.integral] = (error * governor.integral_rate).only(!winding_up);
            thrust += governor.lag.pass(granted - thrust, now.state, rates);
        }
        match self.thrusters {
            Some([force, moment]) => {
                loads.force += force * thrust;
                loads.moment += moment * thrust;
            }
            None => {
                let ahead = Vec3::new(motion.yaw.1, motion.yaw.0, R::zero());
                loads.force += motion.rotation.transpose_times(ahead) * thrust;
            }
        }
        thrust
    }
}
