//! A panel's coefficients, and the force that they give (Martin 1967, equations 27 to 42).

use super::panel::{Panel, PanelReading};
use super::section::{Coefficients, Setting};
use super::span::Span;
use super::{Foil, Side};
use crate::model::loads::Loads;
use crate::model::state::State;
use crate::number::{Mask, Real, Vec3};
use std::f64::consts::FRAC_PI_4;

/// Beyond this deflection the flow leaves a flap, which then adds lift at half the rate.
const FLAP_SEPARATION: f64 = 15.0 * std::f64::consts::PI / 180.0;

impl<R: Real> Panel<R> {
    /// The angles that the incidence, the controls and the wakes of these strengths give.
    #[inline(always)]
    pub(super) fn setting(&self, incidence: R, state: &State<R>, wakes: &[R]) -> Setting<R> {
        let zero = R::zero();
        let mut setting = Setting {
            angle: incidence,
            downwash: zero,
            flap: zero,
            flap_angle: zero,
            flap_camber: zero,
            flap_moment: zero,
            flap_drag: zero,
        };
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
        for (&wake, &gain) in self.wakes.iter().zip(&self.downwash) {
            setting.downwash = gain.times_plus(wakes[wake], setting.downwash);
        }
        setting.angle -= setting.downwash;
        setting
    }
}

impl<R: Real> Foil<R> {
    /// The coefficients that one of its panels would settle to.
    #[inline(always)]
    pub(super) fn steady(
        &self,
        span: &Span<R>,
        mut setting: Setting<R>,
        unwetted: R::Mask,
        reading: &mut PanelReading<R>,
    ) -> Coefficients<R> {
        let depth = reading.depth * self.per_chord;
        if let Some(pivot) = &self.pivot {
            return pivot.coefficients(&self.section, span.lift_factor, &setting, depth, reading);
        }
        setting.angle += reading.inflow.angle;
        let (deep, stalled) = self.section.wetted(&setting, span.lift_factor, depth);
        let ratio = reading.surface.lift_ratio;
        let mut coefficients = Coefficients {
            lift: deep.lift * ratio,
            moment: deep.moment * ratio,
            ..deep
        };
        reading.stalled = R::flag(stalled);
        reading.angle = setting.angle + setting.flap_angle;
        reading.flap_camber = self.section.slope * setting.flap_camber;
        reading.wetted_lift = coefficients.lift;
        if unwetted.any() {
            coefficients.replace(
                unwetted,
                self.section
                    .unwetted(&setting, deep, span.induced_drag, depth),
            );
        }
        reading.lift = coefficients.lift;
        coefficients
    }
}

impl<R: Real> PanelReading<R> {
    /// Applies lift, drag, moment and added mass, and returns their force.
    #[inline(always)]
    pub(super) fn apply(&self, side: &Side<R>, span: &Span<R>, loads: &mut Loads<R>) -> Vec3<R> {
        let ([lift, drag, moment], [normal_y, normal_z], inflow) =
            (self.acting, side.normal, &self.inflow);
        let water = span.density * self.loaded_area;
        let mass_flow = water * inflow.speed * 0.5;
        let (lift_flow, drag_flow) = (lift * mass_flow, -(drag * mass_flow));

        // The part that follows the body's own acceleration is solved with it.
        let added_mass = water * self.chord * span.added_mass_factor * FRAC_PI_4;
        let (inertial, to_mid_chord) = (added_mass * inflow.driving, self.chord * 0.25);
        loads.add_mass(added_mass, self.behind(to_mid_chord), side.normal);

        let push = lift_flow.times_plus(inflow.velocity.x, inertial);
        let force = inflow.velocity.times_plus(
            drag_flow,
            Vec3::new(lift_flow * inflow.sinking, push * normal_y, push * normal_z),
        );
        loads.apply(force, self.centre);
        let torque =
            (-inertial).times_plus(to_mid_chord, moment * mass_flow * inflow.speed * self.chord);
        loads.moment.y = (-torque).times_plus(normal_z, loads.moment.y);
        loads.moment.z = torque.times_plus(normal_y, loads.moment.z);
        force
    }
}
