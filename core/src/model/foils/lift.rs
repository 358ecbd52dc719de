//! A panel's coefficients, and the force that they give (Martin 1967, equations 27 to 42).

use super::Foil;
use super::cavity::Wetting;
use super::panel::{Panel, PanelReading};
use super::section::{Cavity, Coefficients, Section, Setting, tip_lift};
use super::side::Side;
use super::span::Span;
use crate::model::loads::Loads;
use crate::model::state::State;
use crate::number::{Mask, Real, TINY, Vec3};
use std::f64::consts::FRAC_PI_4;

/// Beyond this deflection the flow leaves a flap, which then adds lift at half the rate.
const FLAP_SEPARATION: f64 = 15f64.to_radians();
/// These bound the angle and the lift coefficient that others give a panel which is all but at rest.
const MOST_DOWNWASH: f64 = 1.0;
const MOST_SHARED_LIFT: f64 = 10.0;
/// Share of its lift slope that an unwetted wing loses; for the variation inside one panel.
const SLOPE_LOST_UNWETTED: f64 = 0.6;

impl<R: Real> Panel<R> {
    /// Reads the angles that the incidence, the controls and the wakes give. `wash` is as in
    /// [`Wash::gains`](super::downwash::Wash::gains).
    #[inline(always)]
    pub(super) fn set(
        &self,
        incidence: R,
        state: &State<R>,
        wash: [R; 2],
        reading: &mut PanelReading<R>,
    ) {
        let mut setting = Setting::at(incidence);
        for link in &self.links {
            let deflection = state.plain[link.deflection];
            let Some(flap) = &link.flap else {
                setting.angle = link.share.times_plus(deflection, setting.angle);
                continue;
            };
            let attached = deflection.within(R::of(-FLAP_SEPARATION), R::of(FLAP_SEPARATION));
            let working = link.share * (deflection + attached) * 0.5;
            setting.flap = link.share.times_plus(deflection, setting.flap);
            setting.flap_angle = flap.angle.times_plus(working, setting.flap_angle);
            setting.flap_camber = flap.camber.times_plus(working, setting.flap_camber);
            setting.flap_moment = flap.moment.times_plus(working, setting.flap_moment);
            setting.flap_drag = flap
                .drag
                .times_plus(deflection.squared(), setting.flap_drag);
        }
        setting.downwash = (wash[1].times_plus(reading.station[0], wash[0])
            * reading.inflow.per_speed)
            .within(R::of(-MOST_DOWNWASH), R::of(MOST_DOWNWASH));
        setting.angle -= setting.downwash;
        reading.setting = setting;
    }
}

impl<R: Real> PanelReading<R> {
    /// Turns its setting into the flow. Gives its part of its side's moments, in metres and not yet divided by the area.
    #[inline(always)]
    pub(super) fn aim(&mut self, section: &Section<R>, span: &Span<R>) -> [R; 3] {
        let (inflow, [station, spread]) = (&self.inflow, self.station);
        self.setting.angle += inflow.angle;
        let lift = section.straight_lift(&self.setting, span);
        let set = (-section.slope).times_plus(inflow.angle, lift);
        self.lift_shear = section.slope.times_plus(span.shear[1], span.shear[0] * set);
        let mean = lift * inflow.speed * self.area;
        let tilt = self.lift_shear * spread * self.area;
        let first = mean.times_plus(station, tilt);
        [
            mean,
            first,
            (first + tilt).times_plus(station, mean * spread),
        ]
    }

    /// Takes its part of its side's correction.
    #[inline(always)]
    pub(super) fn share(&mut self, [constant, slope, curvature]: [R; 3]) {
        let [station, spread] = self.station;
        let rising = curvature.times_plus(station, slope);
        let shared = rising.times_plus(station, curvature.times_plus(spread, constant));
        self.setting.shared = (shared * self.inflow.per_speed)
            .within(R::of(-MOST_SHARED_LIFT), R::of(MOST_SHARED_LIFT));
        self.lift_shear += curvature.times_plus(station, rising);
    }
}

impl<R: Real> Foil<R> {
    /// The coefficients that one of its panels would settle to.
    #[inline(always)]
    pub(super) fn steady(
        &self,
        side: &Side<R>,
        span: &Span<R>,
        wetting: &Wetting<R>,
        reading: &mut PanelReading<R>,
    ) -> Coefficients<R> {
        let depth = reading.depth * self.per_chord;
        if let Some(pivot) = &self.pivot {
            return pivot.coefficients(&self.section, span.lift_factor, depth, reading);
        }
        let (setting, ratio) = (&reading.setting, span.surface.lift_ratio);
        let (deep, separated) = self.section.wetted(setting, span, depth);
        let mut coefficients = Coefficients {
            lift: deep.lift * ratio,
            moment: deep.lift.times_plus(side.lead, deep.moment) * ratio,
            ..deep
        };
        reading.stalled = separated;
        reading.angle = setting.angle + setting.flap_angle;
        reading.wetted_lift = coefficients.lift;
        let unwetted = wetting.unwetted();
        if unwetted.positive().any() {
            // On an upright side the surface acts as a tip does. Over a level one it thins the
            // water above the back, which a cavity has taken away already.
            let as_a_tip = ratio.towards(R::one(), side.normal[1].squared());
            let by_slope = (deep.lift - tip_lift(setting, span)).abs();
            let gain = ((deep.lift.abs() + TINY) / (by_slope + TINY)).within(R::one(), R::of(4.0));
            let cavity = Cavity {
                number: wetting.cavity_number(reading),
                lift_factor: (span.lift_factor * side.efficiency * as_a_tip * gain)
                    .at_most(R::one()),
            };
            let wetted = Coefficients {
                lift: deep.lift * as_a_tip,
                ..deep
            };
            coefficients.blend(
                self.section.unwetted(setting, wetted, &cavity, depth),
                unwetted,
            );
        }
        let kept =
            (R::one() - separated) * unwetted.times_plus(R::of(-SLOPE_LOST_UNWETTED), R::one());
        reading.lift_shear *= span.lift_factor * ratio * kept;
        reading.lift = coefficients.lift;
        coefficients
    }
}

impl<R: Real> Span<R> {
    /// Per square of the lift coefficient.
    #[inline(always)]
    pub fn lift_drag(&self) -> R {
        (self.induced_drag + self.surface.drag).at_least(R::zero())
    }
}

/// What the panels of one side add up to, besides their forces.
pub(super) struct SideSums<R> {
    /// The moments along the span of the forward and the normal force inside each panel.
    inside: [R; 2],
    /// Of density, area, speed and lift coefficient; its rolling moment; and half its moment inside
    /// each panel.
    circulation: R,
    rolling: R,
    shear: R,
}

impl<R: Real> SideSums<R> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self {
            inside: [R::zero(); 2],
            circulation: R::zero(),
            rolling: R::zero(),
            shear: R::zero(),
        }
    }

    /// Martin's pure couple in equation 41, which matters where panels are few.
    #[inline(always)]
    pub fn couple(&self, side: &Side<R>) -> Vec3<R> {
        let ([ahead, normal], [y, z]) = (self.inside, side.normal);
        side.outward.cross(Vec3::new(ahead, normal * y, normal * z))
    }

    /// Adds to [`GroupReading::shed`](super::group::GroupReading::shed).
    #[inline(always)]
    pub fn shed(&self, side: &Side<R>, per_density: R, shed: &mut [R; 3]) {
        let [y, z] = side.normal;
        let twisting = side.outward.y.times_plus(z, -(side.outward.z * y)) * 2.0;
        let sums = [
            self.circulation * y,
            self.circulation * z,
            twisting.times_plus(self.shear, self.rolling),
        ];
        for (total, sum) in shed.iter_mut().zip(sums) {
            *total = sum.times_plus(per_density, *total);
        }
    }
}

impl<R: Real> PanelReading<R> {
    #[inline(always)]
    pub(super) fn added_mass(&self, span: &Span<R>) -> R {
        span.density * self.loaded_area * self.chord * span.added_mass_factor * FRAC_PI_4
    }

    /// Where the added mass acts.
    #[inline(always)]
    pub(super) fn mid_chord(&self) -> Vec3<R> {
        self.behind(self.chord * 0.25)
    }

    /// Applies lift, drag, moment and what drives the added mass, and returns their force.
    #[inline(always)]
    pub(super) fn apply(
        &self,
        side: &Side<R>,
        span: &Span<R>,
        sums: &mut SideSums<R>,
        loads: &mut Loads<R>,
    ) -> Vec3<R> {
        let ([lift, drag, moment], [normal_y, normal_z], inflow) =
            (self.acting, side.normal, &self.inflow);
        let water = span.density * self.loaded_area;
        let mass_flow = water * inflow.speed * 0.5;
        let (lift_flow, drag_flow) = (lift * mass_flow, -(drag * mass_flow));

        // The part that follows the body's own acceleration is solved with it.
        let added_mass = self.added_mass(span);
        let (inertial, to_mid_chord) = (added_mass * inflow.driving, self.chord * 0.25);

        let push = lift_flow.times_plus(inflow.forward, inertial);
        let pull = lift_flow * inflow.sinking;
        let lifting = Vec3::new(
            pull,
            pull.times_plus(side.sweep[0], push * normal_y),
            pull.times_plus(side.sweep[1], push * normal_z),
        );
        let mut force = inflow.velocity.times_plus(drag_flow, lifting);
        let (inside, circulation) = (water * self.station[1] * 0.5, lift * inflow.speed);
        force.x -= inside * span.lift_drag() * self.lift_shear.squared();
        loads.apply(force, self.centre);

        let sinking = (-self.setting.downwash).times_plus(inflow.speed, inflow.sinking);
        let tilt = (span.lift_drag() * -2.0).times_plus(circulation, sinking);
        sums.inside[0] = inside.times_plus(
            self.lift_shear
                .times_plus(tilt, circulation * span.shear[1]),
            sums.inside[0],
        );
        sums.inside[1] = inside.times_plus(
            self.lift_shear
                .times_plus(inflow.forward, circulation * span.shear[0]),
            sums.inside[1],
        );
        let arm = self
            .centre
            .y
            .times_plus(normal_z, -(self.centre.z * normal_y));
        sums.circulation = water.times_plus(circulation, sums.circulation);
        sums.rolling = (water * arm).times_plus(circulation, sums.rolling);
        sums.shear = inside.times_plus(self.lift_shear, sums.shear);

        // Pitching curves the flow over the chord, which resists it (Theodorsen 1935).
        let curving = added_mass * inflow.forward * inflow.pitching * side.control_point * 0.5;
        let torque = (-inertial)
            .times_plus(to_mid_chord, moment * mass_flow * inflow.speed * self.chord)
            - curving;
        loads.moment.y = (-torque).times_plus(normal_z, loads.moment.y);
        loads.moment.z = torque.times_plus(normal_y, loads.moment.z);
        force
    }
}
