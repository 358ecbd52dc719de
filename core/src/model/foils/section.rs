//! Steady lift, drag and moment coefficients in deep water, wetted and unwetted.

use super::lookup::Lookup;
use super::span::helmbold;
use crate::craft::{self, LinearSection};
use crate::number::{Mask, Real, lanewise};

/// The flow takes this further angle to separate fully.
const STALL_WIDTH: f64 = 10.0 * std::f64::consts::PI / 180.0;
/// Of a plate square to the flow, between 1.2 for a stubby one and 2 for an endless one.
const PLATE_DRAG: f64 = 1.5;
/// A plate with a cavity over its back has a lift slope of π/2 instead of 2π (Tulin 1953).
const CAVITY_SLOPE_SHARE: f64 = 0.25;

#[derive(Clone, Debug)]
pub(crate) struct Section<R> {
    pub slope: R,
    pub cl0: R,
    pub(super) cd0: R,
    cm0: R,
    /// The least and greatest angle of attack of attached flow.
    pub attached: [R; 2],
    pub(super) lookup: Option<Lookup>,
}

lanewise!(Section: slope, cl0, cd0, cm0, attached, lookup);

/// How a panel meets the flow.
#[derive(Clone, Copy)]
pub(super) struct Setting<R> {
    /// Of attack.
    pub angle: R,
    /// What the wakes have taken from that angle. It also tilts the lift back.
    pub downwash: R,
    pub flap: R,
    /// The angle of attack that would lift as much as the flap.
    pub flap_angle: R,
    /// The part of that angle whose lift is camber.
    pub flap_camber: R,
    /// Per unit of lift slope.
    pub flap_moment: R,
    pub flap_drag: R,
}

#[derive(Clone, Copy)]
pub(super) struct Coefficients<R: Real> {
    pub lift: R,
    /// Without induced and wave drag.
    pub drag: R,
    pub moment: R,
    pub beyond_table: Option<R::Mask>,
}

impl<R: Real> Coefficients<R> {
    #[inline(always)]
    pub fn replace(&mut self, mask: R::Mask, other: Self) {
        self.lift = R::select(mask, other.lift, self.lift);
        self.drag = R::select(mask, other.drag, self.drag);
        self.moment = R::select(mask, other.moment, self.moment);
        if let (Some(own), Some(other)) = (self.beyond_table, other.beyond_table) {
            self.beyond_table = Some((mask & other) | (!mask & own));
        }
    }
}

impl Section<f64> {
    pub(super) fn new(coefficients: &craft::Coefficients) -> Self {
        let lookup = match coefficients {
            craft::Coefficients::Linear(linear) => return Self::linear(linear),
            craft::Coefficients::Polar(polar) => Lookup::Polar(polar.clone()),
            craft::Coefficients::Measured(measured) => Lookup::Measured(measured.clone()),
        };
        let mut section = Self::linear(&lookup.tangent());
        let [least, greatest] = lookup.range();
        section.attached = [
            section.attached[0].min(least),
            section.attached[1].max(greatest),
        ];
        Self {
            lookup: Some(lookup),
            ..section
        }
    }

    fn linear(linear: &LinearSection) -> Self {
        Self {
            slope: linear.lift_slope,
            cl0: linear.cl0,
            cd0: linear.cd0,
            cm0: linear.cm0,
            attached: [-linear.stall_angle, linear.stall_angle],
            lookup: None,
        }
    }
}

impl<R: Real> Section<R> {
    /// For a wing that keeps `lift_factor` of its section's lift, at `depth` chords; and whether it
    /// has stalled.
    #[inline(always)]
    pub(super) fn wetted(
        &self,
        setting: &Setting<R>,
        lift_factor: R,
        depth: R,
    ) -> (Coefficients<R>, R::Mask) {
        let seen = self.seen_angle(setting.angle, setting.flap_angle, lift_factor);
        let angle = seen.within(self.attached[0], self.attached[1]);
        let mut coefficients = match &self.lookup {
            None => Coefficients {
                lift: self.slope.times_plus(angle + setting.flap_angle, self.cl0) * lift_factor,
                drag: self.cd0 + setting.flap_drag,
                moment: self.slope.times_plus(setting.flap_moment, self.cm0),
                beyond_table: None,
            },
            Some(lookup) => lookup.wetted(&Setting { angle, ..*setting }, self.slope, depth),
        };
        let beyond_stall = (seen - angle).abs();
        let stalled = beyond_stall.positive();
        if stalled.any() {
            let separated = (beyond_stall * (1.0 / STALL_WIDTH)).smoothstep();
            let (sine, cosine) = setting.angle.sine_cosine();
            let plate = Coefficients {
                lift: coefficients
                    .lift
                    .towards(sine * cosine * PLATE_DRAG, separated),
                drag: (sine.squared() * PLATE_DRAG).times_plus(separated, coefficients.drag),
                moment: coefficients.moment,
                beyond_table: self.lookup.as_ref().and(Some(stalled)),
            };
            coefficients.replace(stalled, plate);
        }
        (coefficients, stalled)
    }

    /// A polar is read at the angle that is left after the wing's own downwash.
    #[inline(always)]
    fn seen_angle(&self, angle: R, flap_angle: R, lift_factor: R) -> R {
        match self.lookup {
            Some(_) => (-(self.cl0 / self.slope + flap_angle)).towards(angle, lift_factor),
            None => angle,
        }
    }

    /// With air or vapour over the back, from a table or else from the `wetted` coefficients.
    #[inline(always)]
    pub(super) fn unwetted(
        &self,
        setting: &Setting<R>,
        wetted: Coefficients<R>,
        induced_drag: R,
        depth: R,
    ) -> Coefficients<R> {
        if let Some(lookup) = &self.lookup
            && let Some(measured) = lookup.cavitated(setting, self.slope, depth)
        {
            return measured;
        }
        let downwash = self.slope * induced_drag;
        let lift = wetted.lift * helmbold(downwash * CAVITY_SLOPE_SHARE) / helmbold(downwash)
            * CAVITY_SLOPE_SHARE;
        // With no suction at the nose, the force stands square to the face.
        let drag = wetted.drag + (lift * (setting.angle + setting.flap_angle)).abs();
        Coefficients {
            lift,
            drag,
            moment: wetted.moment * CAVITY_SLOPE_SHARE,
            ..wetted
        }
    }
}
