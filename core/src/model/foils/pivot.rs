//! Constant-lift foils, pivoted under a constant torque (Imlay 1954).

use super::panel::PanelReading;
use super::section::{Coefficients, Section};
use crate::craft;
use crate::number::{Real, TINY, lanewise};

/// The centre of lift stays at least this many chords behind the pivot.
const LEAST_ARM: f64 = 0.01;

#[derive(Clone, Debug)]
pub(super) struct Pivot<R> {
    arm: R,
    centre_shift: R,
    shift_depth: R,
    /// The torque over the lift coefficient of the foil's setting: speed² times arm, at trim.
    torque: R,
}

lanewise!(Pivot: arm, centre_shift, shift_depth, torque);

impl Pivot<f64> {
    /// For a foil that is trimmed at this speed and `depth` in chords.
    pub fn new(pivot: &craft::Pivot, speed: f64, depth: f64) -> Self {
        let mut built = Self {
            arm: pivot.arm,
            centre_shift: pivot.centre_shift,
            shift_depth: pivot.shift_depth,
            torque: 0.0,
        };
        built.torque = speed * speed * built.arm_at(depth);
        built
    }
}

impl<R: Real> Pivot<R> {
    /// Chords from the pivot to the centre of lift.
    #[inline(always)]
    fn arm_at(&self, depth: R) -> R {
        let nearness = (-depth / self.shift_depth).exponential();
        self.centre_shift
            .times_plus(nearness, self.arm)
            .at_least(R::of(LEAST_ARM))
    }

    /// The foil turns until its lift balances the torque, whatever the flow's angle.
    #[inline(always)]
    pub fn coefficients(
        &self,
        section: &Section<R>,
        lift_factor: R,
        depth: R,
        reading: &mut PanelReading<R>,
    ) -> Coefficients<R> {
        let setting = reading.setting;
        let slope = section.slope * lift_factor;
        let camber = section.cl0 * lift_factor;
        let arm = self.arm_at(depth);
        let speed = reading.inflow.speed + TINY;
        let set = slope.times_plus(setting.angle + setting.flap_angle, camber);
        // Pitching cambers the foil. That lift acts a quarter chord further aft, so the foil sheds
        // more than it gains (Imlay's equations 6 to 9).
        let shed = slope * reading.inflow.pitching * reading.chord * 0.125 / speed;
        let balanced = (set * self.torque / speed.squared() - shed) / arm;
        reading.angle =
            ((balanced - camber) / (slope + TINY)).within(section.attached[0], section.attached[1]);
        reading.lift = slope.times_plus(reading.angle, camber);
        reading.wetted_lift = reading.lift;
        Coefficients {
            lift: reading.lift,
            drag: section.cd0 + setting.flap_drag,
            moment: R::zero(),
            beyond_table: None,
        }
    }
}
