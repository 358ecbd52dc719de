//! Steady lift, drag and moment coefficients in deep water, wetted and unwetted.

use super::lookup::Lookup;
use super::span::Span;
use crate::craft::{self, LinearSection};
use crate::number::{Mask, Real, TINY, lanewise};

/// Unless the file says otherwise, a wing stalls at this angle of attack,
const USUAL_STALL: f64 = 14f64.to_radians();
/// or when its own downwash leaves the section this one, whichever is later,
const SECTION_STALL: f64 = 10f64.to_radians();
/// but at this one at the latest, as plates of aspect ratio one do.
const LATEST_STALL: f64 = 35f64.to_radians();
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
    pub(super) cm0: R,
    /// The least and greatest angle of attack of attached flow.
    pub attached: [R; 2],
    /// [`SECTION_STALL`], or zero where the file or a table says when it stalls.
    section_stall: R,
    pub(super) lookup: Option<Lookup>,
}

lanewise!(Section: slope, cl0, cd0, cm0, attached, section_stall, lookup);

/// How a panel meets the flow.
#[derive(Clone, Copy, Debug)]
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
    /// What the load on the rest of the group adds to the section's lift coefficient.
    pub shared: R,
}

impl<R: Real> Setting<R> {
    /// With no flap and no wake.
    #[inline(always)]
    pub fn at(angle: R) -> Self {
        let zero = R::zero();
        Self {
            angle,
            downwash: zero,
            flap: zero,
            flap_angle: zero,
            flap_camber: zero,
            flap_moment: zero,
            flap_drag: zero,
            shared: zero,
        }
    }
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
    /// Moves this `share` of the way to `other`. Lanes with no share keep their bits.
    #[inline(always)]
    pub fn blend(&mut self, other: Self, share: R) {
        let mask = share.positive();
        self.lift = R::select(mask, self.lift.towards(other.lift, share), self.lift);
        self.drag = R::select(mask, self.drag.towards(other.drag, share), self.drag);
        self.moment = R::select(mask, self.moment.towards(other.moment, share), self.moment);
        if let (Some(own), Some(other)) = (self.beyond_table, other.beyond_table) {
            self.beyond_table = Some((mask & other) | (!mask & own));
        }
    }
}

impl Section<f64> {
    pub(super) fn new(coefficients: &craft::Coefficients) -> Self {
        let lookup = match Lookup::of(coefficients) {
            Ok(lookup) => lookup,
            Err(linear) => return Self::linear(linear),
        };
        let mut section = Self::linear(lookup.tangent());
        let [least, greatest] = lookup.range();
        section.attached = [
            section.attached[0].min(least),
            section.attached[1].max(greatest),
        ];
        Self {
            lookup: Some(lookup),
            section_stall: 0.0,
            ..section
        }
    }

    fn linear(linear: &LinearSection) -> Self {
        let stall = linear.stall_angle.unwrap_or(USUAL_STALL);
        Self {
            slope: linear.lift_slope,
            cl0: linear.cl0,
            cd0: linear.cd0,
            cm0: linear.cm0,
            attached: [-stall, stall],
            section_stall: linear.stall_angle.map_or(SECTION_STALL, |_| 0.0),
            lookup: None,
        }
    }
}

impl<R: Real> Section<R> {
    /// See [`Span::stall_delay`].
    #[inline(always)]
    pub(super) fn stall_delay(&self, lift_factor: R) -> R {
        (self.section_stall / (lift_factor + TINY)).at_most(R::of(LATEST_STALL))
    }

    #[inline(always)]
    fn attached_part(&self, angle: R, span: &Span<R>) -> R {
        angle.within(
            self.attached[0].at_most(-span.stall_delay),
            self.attached[1].at_least(span.stall_delay),
        )
    }

    /// The lift coefficient of an endless wing on the straight part of its curve, which is what
    /// drives the load on the rest of the group.
    #[inline(always)]
    pub(super) fn straight_lift(&self, setting: &Setting<R>, span: &Span<R>) -> R {
        let Some(_) = self.lookup else {
            let angle = self.attached_part(setting.angle, span) + setting.flap_angle;
            return self.slope.times_plus(angle, self.cl0);
        };
        let seen = self.seen_angle(setting.angle, setting.flap_angle, span.lift_factor);
        let angle = self.attached_part(seen, span) + setting.flap_angle;
        self.slope.times_plus(angle, self.cl0) / (span.lift_factor + TINY)
    }

    /// On this side at `depth` chords, before the surface's effect; and how far it has stalled,
    /// from 0 to 1.
    #[inline(always)]
    pub(super) fn wetted(
        &self,
        setting: &Setting<R>,
        span: &Span<R>,
        depth: R,
    ) -> (Coefficients<R>, R) {
        let seen = match self.lookup {
            None => setting.angle,
            Some(_) => {
                let angle = setting.angle + setting.shared / self.slope;
                self.seen_angle(angle, setting.flap_angle, span.lift_factor)
            }
        };
        let angle = self.attached_part(seen, span);
        let mut coefficients = match &self.lookup {
            None => Coefficients {
                lift: self
                    .slope
                    .times_plus(angle + setting.flap_angle, self.cl0 + setting.shared)
                    * span.lift_factor,
                drag: self.cd0 + setting.flap_drag,
                moment: self.slope.times_plus(setting.flap_moment, self.cm0),
                beyond_table: None,
            },
            Some(lookup) => lookup.wetted(&Setting { angle, ..*setting }, self.slope, depth),
        };
        coefficients.lift += tip_lift(setting, span);
        let separated = ((seen - angle).abs() * (1.0 / STALL_WIDTH)).smoothstep();
        if separated.positive().any() {
            let (sine, cosine) = setting.angle.sine_cosine();
            let plate = Coefficients {
                lift: sine * cosine * PLATE_DRAG,
                drag: sine
                    .squared()
                    .times_plus(R::of(PLATE_DRAG), coefficients.drag),
                moment: coefficients.moment,
                beyond_table: self.lookup.as_ref().and(Some(separated.positive())),
            };
            coefficients.blend(plate, separated);
        }
        (coefficients, separated)
    }

    /// A polar is read at the angle that is left after the wing's own downwash.
    #[inline(always)]
    fn seen_angle(&self, angle: R, flap_angle: R, lift_factor: R) -> R {
        (-(self.cl0 / self.slope + flap_angle)).towards(angle, lift_factor)
    }

    /// With air or vapour over the back, from a table or else from the `wetted` coefficients.
    #[inline(always)]
    pub(super) fn unwetted(
        &self,
        setting: &Setting<R>,
        wetted: Coefficients<R>,
        cavity: &Cavity<R>,
        depth: R,
    ) -> Coefficients<R> {
        if let Some(lookup) = &self.lookup {
            let angle = setting.angle + setting.shared / self.slope;
            if let Some(measured) =
                lookup.cavitated(&Setting { angle, ..*setting }, self.slope, depth)
            {
                return measured;
            }
        }
        let share = cavity.share_of(wetted.lift);
        let lift = wetted.lift * share;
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

/// Of the vortex at a side's free foot.
#[inline(always)]
pub(super) fn tip_lift<R: Real>(setting: &Setting<R>, span: &Span<R>) -> R {
    let angle =
        (setting.angle + setting.flap_angle).within(R::of(-LATEST_STALL), R::of(LATEST_STALL));
    span.tip_lift * angle * angle.abs()
}

/// A cavity over the back of a wing.
pub(super) struct Cavity<R> {
    /// The pressure of the water around it less its own, over the dynamic pressure.
    pub number: R,
    /// Share of its section's lift that the wing keeps when wetted.
    pub lift_factor: R,
}

impl<R: Real> Cavity<R> {
    /// Share of this wetted lift coefficient that is left.
    ///
    /// The section lifts √((¼ slope × angle)² + number²), which is within 3% of Tulin's (1953) plate
    /// for a cavity of two chords or more. The wing's own downwash takes from that angle in
    /// proportion to the lift. A cavity too short to cover the chord costs no lift.
    #[inline(always)]
    fn share_of(&self, wetted: R) -> R {
        let suction = (self.number / (wetted.abs() + TINY))
            .at_most(R::one())
            .squared();
        let face = R::of(CAVITY_SLOPE_SHARE) / self.lift_factor.at_least(R::of(1e-4));
        let downwash = face - CAVITY_SLOPE_SHARE;
        let root = (R::one() - downwash.squared()).times_plus(suction, face.squared());
        let share = face.times_plus(face, suction)
            / face.times_plus(downwash, root.at_least(R::zero()).sqrt());
        share.at_most(R::one())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::{PI, TAU};

    #[test]
    fn endless_plate_with_a_long_cavity_has_tulins_lift() {
        let angle = 0.1;
        for length in [2f64, 4.0, 20.0, 1e4] {
            let cavity = Cavity {
                number: 2.0 * angle / (length - 1.0).sqrt(),
                lift_factor: 1.0,
            };
            let tulin = PI * angle * length * ((length / (length - 1.0)).sqrt() - 1.0);
            let found = TAU * angle * cavity.share_of(TAU * angle);
            assert!(
                (found / tulin - 1.0).abs() < 0.03,
                "{length}: {found} {tulin}"
            );
        }
    }
}
