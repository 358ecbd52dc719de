//! The forces on one strip of hull.
//!
//! A strip passes through slices of water that stay where they are. Its lift, in a slam and in
//! steady planing alike, is the momentum that it gives them: D(m V)/Dt, with the whole derivative
//! taken along the hull (von Kármán 1929; Wagner 1932; Zarnick 1978).

use super::along::{Edge, Running, Slice, Sums};
use super::lines::{Frame, Line};
use super::section::{Immersion, Section, chine_drop};
use super::surface::Water;
use super::wetting::Wetting;
use crate::GRAVITY;
use crate::model::motion::Motion;
use crate::number::{Real, TINY, Vec3, lanewise};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2};

/// Of a flat bottom with its chines wet: going straight down (Kirchhoff 1869), and planing
/// (Shuford 1958).
const CROSS_FLOW_DRAG: [f64; 2] = [0.88, 4.0 / 3.0];
/// Of the immersed side, moving sideways.
const SIDE_DRAG: f64 = 1.0;
/// In beams: the length of bottom whose static pressure a dry transom takes away. Savitsky's (1964)
/// buoyant lift is that of a plate so much shorter, from two to four beams of wetted length.
const RELIEVED_LENGTH: f64 = 0.6;

#[derive(Clone, Debug)]
pub(super) struct Strip<R> {
    pub section: Section<R>,
    /// The middle of its keel.
    keel: Vec3<R>,
    /// Out of the bottom, at right angles to the keel line.
    pub normal: Vec3<R>,
    length: R,
    per_length: R,
    pub density: R,
    /// The share of its static pressure that a dry transom takes away.
    relief: R,
}

lanewise!(Strip: section, keel, normal, length, per_length, density, relief);

impl Strip<f64> {
    /// `cg` is where the craft's axes are moved to.
    pub fn new(line: &Line, edges: [f64; 2], cg: Vec3<f64>, density: f64) -> Self {
        let ([fore, aft], stern) = (edges.map(|x| line.at(x)), line.stern());
        let middle = Frame {
            keel: (fore.keel + aft.keel) * 0.5,
            ..line.at((edges[0] + edges[1]) / 2.0)
        };
        let along = fore.keel - aft.keel;
        let normal = Vec3::new(-along.z, 0.0, along.x);
        // The pressure recovers as the tanh of the distance from the transom (Garme 2005).
        let recovery = RELIEVED_LENGTH * 2.0 * stern.half_beam / LN_2;
        let density = density * middle.weight;
        Self {
            section: Section::new(&middle, &aft, density),
            keel: middle.keel - cg,
            normal: normal * (1.0 / normal.length()),
            length: along.x,
            per_length: 1.0 / along.x,
            density,
            relief: 1.0 - libm::tanh((middle.keel.x - stern.keel.x) / recovery),
        }
    }
}

/// A strip as it lies in the water. All its forces vanish with its depth.
pub(super) struct Immersed<'a, R> {
    strip: &'a Strip<R>,
    running: &'a Running<R>,
    motion: &'a Motion<R>,
    /// At its middle.
    water: Water<R>,
    /// Of the surface, upwards to the bow.
    slope: R,
    /// Of its lowest point, at the fore and aft edges.
    depths: [R; 2],
    still: Immersion<R>,
    /// The middle of the wet bottom, and its velocity through the water.
    contact: Vec3<R>,
    velocity: Vec3<R>,
    /// The share of its static pressure that it keeps.
    kept: R,
}

impl<'a, R: Real> Immersed<'a, R> {
    /// The depth of a strip's lowest point below that of its keel.
    #[inline(always)]
    pub fn chine_drop(
        strip: &Strip<R>,
        [fore, aft]: [&Edge<R>; 2],
        running: &Running<R>,
        motion: &Motion<R>,
    ) -> R {
        let tilt = (fore.water.slope + aft.water.slope) * 0.5 + motion.down().y;
        let section = &strip.section;
        chine_drop(
            section.half_beam,
            section.chine_height,
            tilt,
            running.upright,
        )
    }

    #[inline(always)]
    pub fn new(
        strip: &'a Strip<R>,
        [fore, aft]: [&Edge<R>; 2],
        chine_drop: R,
        running: &'a Running<R>,
        motion: &'a Motion<R>,
    ) -> Self {
        let (down, water) = (motion.down(), fore.water.towards(&aft.water, R::of(0.5)));
        let depth = (fore.depth + aft.depth) * 0.5;
        let still = strip
            .section
            .immersion(depth, down.y + water.slope, running.upright);
        let contact = strip.keel + Vec3::new(R::zero(), still.middle, R::zero());
        Self {
            strip,
            running,
            motion,
            water,
            slope: (fore.water.elevation - aft.water.elevation) * strip.per_length,
            depths: [fore.depth + chine_drop, aft.depth + chine_drop],
            still,
            contact,
            velocity: down.times_plus(water.rise, motion.velocity_of(contact)),
            kept: R::one() - running.dry_transom * strip.relief,
        }
    }

    /// Takes the slice from the strip ahead, and leaves it for the next.
    #[inline(always)]
    pub fn load(&self, slice: &mut Slice<R>, sums: &mut Sums<R>) {
        self.float(sums);
        self.lift(slice, sums);
        self.resist_sway(slice, sums);
    }

    /// The pressure of the undisturbed water, whose gradient is at right angles to its surface.
    #[inline(always)]
    fn float(&self, sums: &mut Sums<R>) {
        let (strip, still) = (self.strip, &self.still);
        let gravity = (self.water.acceleration + GRAVITY).at_least(R::zero());
        let whole = strip.density * strip.length * gravity;
        let weight = whole * self.kept;
        let push =
            (self.motion.down() + Vec3::new(self.slope, self.water.slope, R::zero())) * -weight;
        sums.other.apply(push * still.area, strip.keel);
        sums.other.moment += Vec3::new(R::zero(), still.abeam, -still.above_keel).cross(push);
        sums.buoyancy[0] += weight * still.area;
        sums.buoyancy[1] += whole * still.area;
        sums.surfing -= weight * still.area * self.slope;
        sums.areas[1] += still.sides * strip.length;
    }

    #[inline(always)]
    fn lift(&self, slice: &mut Slice<R>, sums: &mut Sums<R>) {
        let (strip, section, running) = (self.strip, &self.strip.section, self.running);
        let wetting = Wetting::new(section, self.depths);
        let (forward, speed) = (running.speed, self.velocity.dot(strip.normal));
        let per_depth = wetting.mass_slope * section.entered(R::one());

        // Mass is taken up as the strip sinks and as the section changes. Water that is left behind
        // keeps its momentum, so none is given back.
        let sinking = speed * per_depth * strip.length;
        let growth = forward
            .times_plus(wetting.masses[0] - slice.mass, sinking)
            .at_least(R::zero());
        // Where the keel bends the slice is slowed, but the flow leaves a bottom that rises aft.
        let bend = (forward * (strip.normal.x - slice.keel_rise))
            .at_least(-slice.speed.at_least(R::zero()));
        let turned = forward * slice.mass.at_most(wetting.masses[0]) * bend;
        let splashing = (self.velocity.dot(self.velocity) * running.per_splashing).within_unit();
        let floating = section.floating_mass * (self.still.width * 0.5).squared();
        let mass = floating.towards(wetting.mean_mass, splashing) * strip.length;
        let push = speed.times_plus(growth, turned)
            + mass * (running.passing[1] + self.water.acceleration);
        // The pressure acts on the bottom, about half-way up to the wetted edge.
        let bottom = self.contact
            - Vec3::new(
                R::zero(),
                R::zero(),
                section.chine_height * wetting.spread * 0.5,
            );
        sums.dynamic.apply(strip.normal * -push, bottom);
        let entering = speed.at_least(R::zero());
        sums.dynamic.moment.y +=
            entering.squared() * wetting.mass_moment * section.entered(strip.length.squared());
        sums.dynamic
            .add_mass(mass, self.contact, [R::zero(), R::one()]);

        let drag = R::of(CROSS_FLOW_DRAG[0]).towards(R::of(CROSS_FLOW_DRAG[1]), running.from_ahead);
        let line = strip.density * strip.length;
        let whole =
            section.half_beam * section.cos_dead_rise * wetting.separated * entering * drag * line;
        let (cross_flow, radiation) = (whole * self.kept, self.radiation() * line);
        let (loads, sizes) = &mut sums.cross_flow;
        loads.apply(strip.normal * -(cross_flow * speed), bottom);
        *sizes = [
            cross_flow.times_plus(speed, sizes[0]),
            whole.times_plus(speed, sizes[1]),
        ];
        sums.other
            .apply(strip.normal * -(radiation * speed), bottom);
        // A plate's added mass has this square of a radius of gyration.
        let width = section.half_beam * wetting.spread * 2.0;
        let gyration = self.still.width.towards(width, splashing).squared() * (1.0 / 32.0);
        sums.dynamic.added_mass[2][2] += mass * gyration;
        sums.other.moment.x -= (growth + cross_flow + radiation) * gyration * self.motion.spin.x;

        let plan = width * strip.length;
        let area = plan / section.cos_dead_rise;
        sums.areas[0] += area;
        sums.area_moment = bottom.times_plus(area, sums.area_moment);
        (sums.plan, sums.width) = (sums.plan + plan, sums.width.at_least(width));
        sums.entry_speed = sums.entry_speed.at_least(entering.only(wetting.enters));
        (slice.mass, slice.speed, slice.keel_rise) = (wetting.masses[1], speed, strip.normal.x);
    }

    /// The damping by the waves that heave makes, over density and length. It is that of a floating
    /// half circle at its natural frequency (Ursell 1949), and falls for a deeper section.
    #[inline(always)]
    fn radiation(&self) -> R {
        let (width, area) = (self.still.width, self.still.area);
        let draught = (self.depths[0] + self.depths[1]).at_least(R::zero()) * 0.5;
        let shallowness = width / (width + draught + draught + TINY);
        let damping = width * (width * GRAVITY).sqrt() * shallowness * 0.5;
        (damping * (R::one() - self.running.planing)).only(area.positive())
    }

    /// The same momentum balance sideways, for a plate as deep as the keel.
    #[inline(always)]
    fn resist_sway(&self, slice: &mut Slice<R>, sums: &mut Sums<R>) {
        let (strip, running) = (self.strip, self.running);
        let draught = ((self.depths[0] + self.depths[1]) * 0.5).at_least(R::zero());
        // The surface acts as a wall at low speed, and yields at high speed.
        let plate = R::of(FRAC_PI_2).towards(R::of(FRAC_2_PI), running.planing) * strip.density;
        let aft_mass = plate * self.depths[1].at_least(R::zero()).squared();
        let growth = (running.speed * (aft_mass - slice.sideways_mass)).at_least(R::zero());
        slice.sideways_mass = aft_mass;
        let mass = plate * draught.squared() * strip.length;
        let centre = self.contact - Vec3::new(R::zero(), R::zero(), draught * 0.5);
        let accelerating = running.passing[0] + self.water.slope * GRAVITY;
        sums.other.apply(
            Vec3::new(R::zero(), -(mass * accelerating), R::zero()),
            centre,
        );
        sums.other.add_mass(mass, centre, [R::one(), R::zero()]);

        // Pressure on one half of the bottom lifts it too, as if the force acted higher.
        let half_width = self.still.width * 0.5;
        let raised = (half_width.squared() / (draught + draught + TINY)).at_most(half_width);
        let sideways = self
            .motion
            .spin
            .x
            .times_plus(draught * 0.5 + raised, self.velocity.y);
        let drag = strip.density * strip.length * draught * sideways.abs() * (0.5 * SIDE_DRAG);
        let force = Vec3::new(R::zero(), -(growth + drag) * sideways, R::zero());
        sums.other
            .apply(force, centre - Vec3::new(R::zero(), R::zero(), raised));
    }
}
