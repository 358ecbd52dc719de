//! Thrust, shaft power and the energy that a mile takes.

use super::moments::Moments;
use crate::model::motion::Motion;
use crate::model::state::SURGE;
use crate::model::{Model, Readings};
use crate::number::{Real, lanewise};

/// Of one joule a metre.
const KILOWATT_HOURS_A_MILE: f64 = 1852.0 / 3.6e6;

/// Of the thrusters, with the pull of the carriage if that holds the speed.
#[inline(always)]
pub(crate) fn thrust<R: Real>(model: &Model<R>, readings: &Readings<R>) -> R {
    match model.body.free[SURGE] {
        true => readings.thrust,
        false => readings.thrust - readings.acceleration.imbalance[SURGE],
    }
}

/// Before the thrusters' losses. Holding a craft back gives none of it back.
#[inline(always)]
pub(crate) fn thrust_power<R: Real>(thrust: R, motion: &Motion<R>) -> R {
    thrust.at_least(R::zero()) * motion.speed()
}

#[derive(Clone, Debug)]
pub(super) struct Power<R> {
    thrust: Moments<R>,
    power: Moments<R>,
}

lanewise!(Power: thrust, power);

impl Power<f64> {
    pub const EMPTY: Self = Self {
        thrust: Moments::EMPTY,
        power: Moments::EMPTY,
    };
}

impl<R: Real> Power<R> {
    #[inline(always)]
    pub fn add(&mut self, thrust: R, motion: &Motion<R>, counted: R::Mask) {
        self.thrust.add(thrust, counted);
        self.power.add(thrust_power(thrust, motion), counted);
    }

    /// The mean and peak thrust, the same of the shaft power, and the energy per nautical mile.
    pub fn values(&self, lane: usize, steps: f64, mean_speed: f64, efficiency: f64) -> [f64; 5] {
        let [thrust, power] =
            [&self.thrust, &self.power].map(|each| each.summary(lane, steps, 0.0));
        let [mean, peak] = [power.mean, power.peak].map(|power| power / efficiency);
        let energy = mean / mean_speed * KILOWATT_HOURS_A_MILE;
        [thrust.mean, thrust.peak, mean, peak, energy]
    }
}
