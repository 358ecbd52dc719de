//! Thrust, and the governor that holds the speed.

use super::Instant;
use super::assembly::Assembly;
use super::filter::Filter;
use super::loads::Loads;
use super::motion::Motion;
use super::state::{Rates, SURGE};
use super::thrusters::Thrusters;
use crate::craft::{self, TransferFunction};
use crate::number::{Real, Vec3, lanewise};
use crate::{GRAVITY, Manoeuvre};

#[derive(Clone, Debug)]
pub(crate) struct Propulsion<R> {
    /// As asked of the thrusters. They give less if an intake is not under water.
    pub trimmed_thrust: R,
    /// Without them, the thrust is level and through the CG.
    pub thrusters: Option<Thrusters<R>>,
    governor: Option<Governor<R>>,
}

lanewise!(Propulsion: trimmed_thrust, thrusters, governor);

#[derive(Clone, Debug)]
struct Governor<R> {
    speed: R,
    /// Thrust per unit of speed error.
    gain: R,
    integral_rate: R,
    /// The most thrust of a craft without thrusters.
    assumed_limit: R,
    integral: usize,
    lag: Filter<R>,
}

lanewise!(Governor: speed, gain, integral_rate, assumed_limit, integral, lag);

impl Propulsion<f64> {
    /// The filter that lags the thrust, if it is governed.
    pub fn filter(&self) -> Option<usize> {
        self.governor.as_ref().map(|governor| governor.lag.index)
    }

    /// In this motion: the most that can be asked of the thrusters, and the share of it that they
    /// deliver. `None` without thrusters.
    pub fn capacity(&self, motion: &Motion<f64>, elevations: &[f64]) -> Option<[f64; 2]> {
        let thrusters = self.thrusters.as_ref()?;
        let delivered = thrusters.load(1.0, motion, elevations, &mut Loads::zero());
        Some([thrusters.limit(motion), delivered])
    }

    pub(super) fn new(assembly: &mut Assembly) -> Self {
        let condition = assembly.condition;
        let described = (assembly.craft.propulsion.as_ref())
            .filter(|plant| plant.thrusters.iter().any(|one| one.max_thrust > 0.0));
        // The trimmed thrust would not carry a craft over its hump, so a take-off is always governed.
        let usual = craft::Propulsion::new(Vec::new());
        let governed = described
            .filter(|plant| plant.speed_gain > 0.0)
            .or(condition.manoeuvre.is_take_off().then_some(&usual))
            .filter(|_| condition.free.0[SURGE]);
        Self {
            trimmed_thrust: 0.0,
            thrusters: described.map(|plant| Thrusters::new(&plant.thrusters, assembly)),
            governor: governed.map(|plant| Governor::new(plant, assembly)),
        }
    }
}

impl Governor<f64> {
    fn new(plant: &craft::Propulsion, assembly: &mut Assembly) -> Self {
        Self {
            speed: assembly.condition.speed,
            gain: plant.speed_gain * assembly.craft.mass,
            integral_rate: 1.0 / plant.integral_time,
            assumed_limit: Manoeuvre::ASSUMED_THRUST * assembly.craft.mass * GRAVITY,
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
        elevations: &[R],
        rates: &mut Rates<R>,
        loads: &mut Loads<R>,
    ) -> R {
        let (trimmed, throttle) = (self.trimmed_thrust, now.set_points.throttle);
        let mut thrust = trimmed * throttle;
        if let Some(governor) = &self.governor {
            let limit = match &self.thrusters {
                Some(thrusters) => thrusters.limit(motion),
                None => governor.assumed_limit.at_least(trimmed),
            };
            let error = governor.speed + now.set_points.speed - motion.speed();
            let demand = governor
                .gain
                .times_plus(error + now.state.plain[governor.integral], trimmed);
            let granted = demand.within(R::zero(), limit) * throttle;
            let winding_up = ((demand - granted) * error).positive();
            rates.plain[governor.integral] = (error * governor.integral_rate).only(!winding_up);
            thrust = trimmed + governor.lag.pass(granted - trimmed, now.state, rates);
        }
        if let Some(thrusters) = &self.thrusters {
            return thrusters.load(thrust, motion, elevations, loads);
        }
        let ahead = Vec3::new(motion.yaw.1, motion.yaw.0, R::zero());
        loads.force += motion.rotation.transpose_times(ahead) * thrust;
        thrust
    }
}
