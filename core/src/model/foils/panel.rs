//! The wet part of one panel, and the force on it (Martin 1967, equations 11 to 42).

use super::section::{Coefficients, Setting};
use super::{Foil, FoilReadings, Side};
use crate::model::Instant;
use crate::model::filter::Filter;
use crate::model::loads::Loads;
use crate::model::motion::Motion;
use crate::model::state::{Rates, State};
use crate::model::waves::Waves;
use crate::number::{Mask, Real, TINY, Vec3, angle_off_axis, lanewise};
use std::f64::consts::FRAC_PI_4;

/// Beyond this deflection the flow leaves a flap, which then adds lift at half the rate.
const FLAP_SEPARATION: f64 = 15.0 * std::f64::consts::PI / 180.0;

#[derive(Clone, Debug)]
pub(crate) struct Panel<R> {
    pub(super) index: usize,
    /// The end nearer the root.
    pub start: Vec3<R>,
    /// From there to the other end.
    pub along: Vec3<R>,
    pub(super) probes: [usize; 2],
    /// Across the flow.
    pub(super) span: R,
    /// At the start, and its change to the other end.
    pub(super) chord: [R; 2],
    /// How far the load leans away from the surface, as a share of the wet span.
    pub(super) lean: R,
    pub(super) links: Vec<Link<R>>,
    /// The wakes that reach it, and the angle of attack that each takes away.
    pub(super) wakes: Vec<usize>,
    pub(super) downwash: Vec<R>,
    pub lift_lag: Option<Filter<R>>,
    /// The next panel towards the surface, unless a fence is in between.
    pub(super) air_from: Option<usize>,
    /// Whether a fence bounds it towards the surface.
    pub(super) fenced: bool,
}

lanewise!(Panel: index, start, along, probes, span, chord, lean, links, wakes, downwash, lift_lag, air_from, fenced);

/// The effect of one servo on one panel.
#[derive(Clone, Debug)]
pub(super) struct Link<R> {
    /// The state that holds the deflection.
    pub deflection: usize,
    /// The share of the panel that it moves, with its direction.
    pub share: R,
    /// For a flap: the equivalent angle of attack, moment per deflection and drag per its square.
    pub flap: Option<[R; 3]>,
}

lanewise!(Link: deflection, share, flap);

/// What the panels of one side share at one instant.
pub(super) struct Span<'a, R> {
    pub foil: &'a Foil<R>,
    pub side: &'a Side<R>,
    pub per_chord: R,
    /// Of the water, fading as the side leaves it.
    pub density: R,
    pub lift_factor: R,
    /// Per square of the lift coefficient.
    pub induced_drag: R,
    pub added_mass_factor: Option<R>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PanelReading<R> {
    /// Wetted.
    pub area: R,
    /// Mean of the wet part.
    pub chord: R,
    /// Of force.
    pub centre: Vec3<R>,
    /// Of the centre, below the local surface.
    pub depth: R,
    /// Depth of the upper end; negative in the air.
    pub shallow_end: R,
    /// Through the water, across the span.
    pub speed: R,
    /// Of attack, with the equivalent of the flap.
    pub angle: R,
    /// Steady lift coefficient in wetted flow.
    pub wetted_lift: R,
    /// Steady lift coefficient in the present flow.
    pub lift: R,
    /// One or zero.
    pub stalled: R,
    /// Upward.
    pub force: R,
}

impl<R: Real> PanelReading<R> {
    pub(super) fn zero() -> Self {
        let zero = R::zero();
        Self {
            area: zero,
            chord: zero,
            centre: Vec3::zero(),
            depth: zero,
            shallow_end: zero,
            speed: zero,
            angle: zero,
            wetted_lift: zero,
            lift: zero,
            stalled: zero,
            force: zero,
        }
    }

    /// A point this far behind the centre of force.
    #[inline(always)]
    pub fn behind(&self, distance: R) -> Vec3<R> {
        Vec3::new(self.centre.x - distance, self.centre.y, self.centre.z)
    }
}

impl<R: Real> Panel<R> {
    /// Reads the wetted area and its centre; returns the wetted span and the deeper end's depth.
    #[inline(always)]
    pub(super) fn wet(
        &self,
        motion: &Motion<R>,
        elevations: &[R],
        reading: &mut PanelReading<R>,
    ) -> (R, R) {
        let start = motion.depth_of(self.start, elevations[self.probes[0]]);
        let descent = motion.down().dot(self.along)
            + (elevations[self.probes[1]] - elevations[self.probes[0]]);
        let end = start + descent;
        let (wet_start, wet_end) = (start.at_least(R::zero()), end.at_least(R::zero()));
        let wet_sum = wet_start + wet_end + TINY;
        let wet = (wet_start + wet_end) / (start.abs() + end.abs() + TINY);
        let middle = R::select(
            descent.positive(),
            wet.times_plus(R::of(-0.5), R::one()),
            wet * 0.5,
        );
        let chord = self.chord[1].times_plus(middle, self.chord[0]) + TINY;
        // The centroid of the wet trapezium, moved away from the surface: 0.6 of the way down a
        // strut (Martin's equation 25), and not at all on a level or deep panel.
        let taper = wet * self.chord[1] * (1.0 / 12.0);
        let lean = self.lean * (wet_end - wet_start);
        let centre = wet.times_plus(
            taper.times_plus(wet_sum, lean * chord) / (chord * wet_sum),
            middle,
        );

        let span = self.span * wet;
        reading.area = span * chord;
        reading.chord = chord;
        reading.centre = self.along.times_plus(centre, self.start);
        reading.depth = descent.times_plus(centre, start).at_least(R::zero());
        reading.shallow_end = start.at_most(end);
        (span, start.at_least(end))
    }

    /// Applies the force, and returns the upward lift over the dynamic pressure.
    #[inline(always)]
    pub(super) fn load<W: Waves<R>>(
        &self,
        span: &Span<R>,
        now: &Instant<R, W>,
        motion: &Motion<R>,
        rates: &mut Rates<R>,
        readings: &mut FoilReadings<R>,
        loads: &mut Loads<R>,
    ) -> R {
        let mut setting = self.setting(span.side.incidence, now.state);
        for (&wake, &gain) in self.wakes.iter().zip(&self.downwash) {
            setting.angle = (-gain).times_plus(readings.wakes[wake], setting.angle);
        }
        let reading = &mut readings.panels[self.index];
        let [normal_y, normal_z] = span.side.normal;
        let flow = now.waves.flow(
            self.index,
            motion,
            reading.behind(span.side.control_point),
            reading.depth,
        );
        let through_water = motion.velocity - motion.rotation.transpose_times(flow.velocity);
        let velocity = through_water + motion.spin.cross(reading.centre);
        // About the span, raising the leading edge.
        let pitching = motion
            .spin
            .z
            .times_plus(normal_y, -(motion.spin.y * normal_z));
        let sinking =
            pitching.times_plus(span.side.control_point, -across(velocity, span.side.normal));
        reading.speed = velocity.x.times_plus(velocity.x, sinking.squared()).sqrt();

        let Coefficients {
            mut lift,
            drag,
            moment,
            beyond_table,
        } = match &span.foil.pivot {
            Some(pivot) => pivot.coefficients(span, &setting, pitching, reading),
            None => {
                setting.angle += angle_off_axis(sinking, velocity.x, reading.speed);
                span.steady(&setting, now.wetting[self.index].unwetted(), reading)
            }
        };
        if let Some(beyond) = beyond_table {
            readings.beyond_table = R::select(
                beyond & reading.area.positive(),
                R::one(),
                readings.beyond_table,
            );
        }
        if let Some(lag) = &self.lift_lag {
            lift = lag.pass(lift, now.state, rates);
        }
        let drag = span
            .lift_drag(reading.depth)
            .times_plus(lift.squared(), drag);

        let mass_flow = span.density * reading.area * reading.speed * 0.5;
        let (lift_flow, drag_flow) = (lift * mass_flow, -(drag * mass_flow));
        let mut push = lift_flow * velocity.x;
        let mut torque = moment * mass_flow * reading.speed * reading.chord;
        if let Some(factor) = span.added_mass_factor {
            // The part that follows the body's own acceleration is solved with it.
            let mass = span.density * reading.area * reading.chord * factor * FRAC_PI_4;
            let driving = motion.spin.cross(through_water)
                + motion.rotation.transpose_times(flow.acceleration);
            let inertial = mass * across(driving, span.side.normal);
            let to_mid_chord = reading.chord * 0.25;
            push += inertial;
            torque = (-inertial).times_plus(to_mid_chord, torque);
            loads.add_mass(mass, reading.behind(to_mid_chord), span.side.normal);
        }
        let force = velocity.times_plus(
            drag_flow,
            Vec3::new(lift_flow * sinking, push * normal_y, push * normal_z),
        );
        loads.apply(force, reading.centre);
        loads.moment.y = (-torque).times_plus(normal_z, loads.moment.y);
        loads.moment.z = torque.times_plus(normal_y, loads.moment.z);
        reading.force = -motion.down().dot(force);
        -(lift * reading.area * normal_z)
    }

    #[inline(always)]
    fn setting(&self, incidence: R, state: &State<R>) -> Setting<R> {
        let zero = R::zero();
        let mut setting = Setting {
            angle: incidence,
            flap: zero,
            flap_angle: zero,
            flap_moment: zero,
            flap_drag: zero,
        };
        for link in &self.links {
            let deflection = state.plain[link.deflection];
            let Some([angle, moment, drag]) = link.flap else {
                setting.angle = link.share.times_plus(deflection, setting.angle);
                continue;
            };
            let attached = deflection.within(R::of(-FLAP_SEPARATION), R::of(FLAP_SEPARATION));
            let working = link.share * (deflection + attached) * 0.5;
            setting.flap = link.share.times_plus(deflection, setting.flap);
            setting.flap_angle = angle.times_plus(working, setting.flap_angle);
            setting.flap_moment = moment.times_plus(working, setting.flap_moment);
            setting.flap_drag = drag.times_plus(deflection.squared(), setting.flap_drag);
        }
        setting
    }
}

impl<R: Real> Span<'_, R> {
    /// The coefficients that the panel would settle to.
    #[inline(always)]
    fn steady(
        &self,
        setting: &Setting<R>,
        unwetted: R::Mask,
        reading: &mut PanelReading<R>,
    ) -> Coefficients<R> {
        let section = &self.foil.section;
        let depth = reading.depth * self.per_chord;
        let (mut coefficients, stalled) = section.wetted(setting, self.lift_factor, depth);
        reading.stalled = R::flag(stalled);
        let deep_lift = coefficients.lift;
        if let Some(surface) = &self.foil.surface {
            let ratio = surface.lift_ratio(depth, section.slope * self.lift_factor);
            coefficients.lift *= ratio;
            coefficients.moment *= ratio;
        }
        reading.angle = setting.angle + setting.flap_angle;
        reading.wetted_lift = coefficients.lift;
        if unwetted.any() {
            let cavity = section.unwetted(
                setting,
                Coefficients {
                    lift: deep_lift,
                    ..coefficients
                },
                self.induced_drag,
                depth,
            );
            coefficients.replace(unwetted, cavity);
        }
        reading.lift = coefficients.lift;
        coefficients
    }

    /// Induced and wave drag per square of the lift coefficient.
    #[inline(always)]
    fn lift_drag(&self, depth: R) -> R {
        match &self.foil.surface {
            Some(surface) => {
                (self.induced_drag + surface.drag(depth * self.per_chord)).at_least(R::zero())
            }
            None => self.induced_drag,
        }
    }
}

/// A vector's component along a panel's normal.
#[inline(always)]
fn across<R: Real>(vector: Vec3<R>, [y, z]: [R; 2]) -> R {
    vector.y.times_plus(y, vector.z * z)
}
