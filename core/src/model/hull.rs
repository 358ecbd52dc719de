//! Hull forces by strip theory: each station is a wedge that enters a fixed slice of water.
//!
//! The momentum given to that slice is the impact force, and in steady trim the planing lift
//! (von Kármán 1929; Wagner 1932; Zarnick 1978). These are estimates, not checked against tests.

use super::assembly::Assembly;
use super::loads::Loads;
use super::motion::Motion;
use super::waves::Waves;
use crate::GRAVITY;
use crate::craft;
use crate::number::{Mask, Real, Vec3, lanewise};
use std::f64::consts::{FRAC_PI_2, PI};

/// Of a flat bottom with its chines wet (Shuford 1958).
pub(super) const CROSS_FLOW_DRAG: f64 = 4.0 / 3.0;
/// Of the immersed side, moving sideways.
const SIDE_DRAG: f64 = 1.0;
/// A station meets a sloping surface bit by bit, so even a flat one takes this share of its length
/// to enter.
const LEAST_ENTRY_SLOPE: f64 = 0.05;
/// A hull that falls at this share of the forward speed takes at least `ENTRY_STEPS` to enter.
const ENTRY_SPEED: f64 = 0.15;
const ENTRY_STEPS: f64 = 4.0;
/// Stands for "far from the water", m.
const FAR: f64 = 1e9;

#[derive(Clone, Debug)]
pub(crate) struct Hull<R> {
    stations: Vec<Station<R>>,
    friction: R,
    /// Whether it does so at trim.
    pub carries: bool,
}

lanewise!(Hull: stations, friction, carries);

#[derive(Clone, Debug)]
struct Station<R> {
    keel: Vec3<R>,
    probe: usize,
    /// Out of the bottom, at right angles to the keel line.
    normal: Vec3<R>,
    half_beam: R,
    chine_height: R,
    cos_dead_rise: R,
    /// Water density times the station's length.
    line_density: R,
    /// Once the chines are wet.
    added_mass: R,
    /// The immersion over which the added mass builds up.
    entry_depth: R,
}

lanewise!(Station: keel, probe, normal, half_beam, chine_height, cos_dead_rise, line_density, added_mass, entry_depth);

#[derive(Clone, Copy, Debug)]
pub(crate) struct HullReading<R> {
    /// Of the station nearest the water; negative while the hull is wet.
    pub clearance: R,
    /// The fastest that a wet station is entering the water, at right angles to its keel.
    pub entry_speed: R,
}

impl<R: Real> HullReading<R> {
    #[inline(always)]
    pub fn clear() -> Self {
        Self {
            clearance: R::of(FAR),
            entry_speed: R::zero(),
        }
    }
}

impl Hull<f64> {
    pub(super) fn new(hull: &craft::Hull, assembly: &mut Assembly) -> Self {
        let stations = hull
            .stations
            .iter()
            .map(|station| Station::new(station, hull, assembly));
        Self {
            stations: stations.collect(),
            friction: hull.friction,
            carries: assembly.craft.is_hullborne(),
        }
    }

    pub fn keels(&self) -> impl Iterator<Item = Vec3<f64>> {
        self.stations.iter().map(|station| station.keel)
    }

    /// That resolves an impact at this forward speed.
    pub fn longest_step(&self, speed: f64) -> f64 {
        let depths = self.stations.iter().map(|station| station.entry_depth);
        depths.fold(FAR, f64::min) / (ENTRY_SPEED * speed * ENTRY_STEPS)
    }
}

impl Station<f64> {
    fn new(station: &craft::Station, hull: &craft::Hull, assembly: &mut Assembly) -> Self {
        let line_density = assembly.condition.water.density * station.length;
        let half_beam = station.beam / 2.0;
        let bluntness = 1.0 - station.dead_rise / PI;
        // A smooth step that starts as Wagner's wedge does, and ends at the whole section's mass.
        let spreading = FRAC_PI_2 / station.dead_rise - 1.0;
        let entry_depth = half_beam * (3.0 * bluntness).sqrt() / spreading;
        let normal = Vec3::new(keel_rise(station, hull), 0.0, 1.0);
        Self {
            keel: assembly.arm(station.keel),
            probe: assembly.rise_probe(station.keel),
            normal: normal * (1.0 / normal.length()),
            half_beam,
            chine_height: half_beam * libm::tan(station.dead_rise),
            cos_dead_rise: libm::cos(station.dead_rise),
            line_density,
            added_mass: line_density * FRAC_PI_2 * half_beam.squared() * bluntness,
            entry_depth: entry_depth.max(LEAST_ENTRY_SLOPE * station.length),
        }
    }
}

/// How steeply the keel rises towards the bow, between the station's neighbours on the same hull.
fn keel_rise(station: &craft::Station, hull: &craft::Hull) -> f64 {
    let [x, y, _] = station.keel;
    let neighbour = |direction: f64| {
        let distance = |keel: &craft::Xyz| (keel[0] - x) * direction;
        (hull.stations.iter().map(|other| other.keel))
            .filter(|keel| (keel[1] - y).abs() < station.beam / 4.0 && distance(keel) > 0.0)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(station.keel)
    };
    let (fore, aft) = (neighbour(1.0), neighbour(-1.0));
    if fore[0] > aft[0] {
        (aft[2] - fore[2]) / (fore[0] - aft[0])
    } else {
        0.0
    }
}

impl<R: Real> Hull<R> {
    #[inline(always)]
    pub(super) fn load(
        &self,
        motion: &Motion<R>,
        elevations: &[R],
        waves: &impl Waves<R>,
        loads: &mut Loads<R>,
    ) -> HullReading<R> {
        let mut reading = HullReading::<R>::clear();
        let down = motion.down();
        for station in &self.stations {
            // Heeled beyond its dead rise, the hull touches with a chine first.
            let chine_drop = (station.half_beam * down.y.abs() - station.chine_height * down.z)
                .at_least(R::zero());
            let immersion = motion.depth_of(station.keel, elevations[station.probe]) + chine_drop;
            reading.clearance = reading.clearance.at_most(-immersion);
            if immersion.positive().any() {
                let outboard = (chine_drop * 10.0).at_most(station.half_beam);
                let contact = station.keel
                    + Vec3::new(
                        R::zero(),
                        R::select(down.y.positive(), outboard, -outboard),
                        R::zero(),
                    );
                let rise = waves.rise(station.probe, motion, station.keel);
                let wet = Immersed {
                    station,
                    contact,
                    depth: immersion.at_least(R::zero()),
                    velocity: down.times_plus(rise, motion.velocity_of(contact)),
                };
                reading.entry_speed = reading.entry_speed.at_least(wet.impact(motion, loads));
                wet.buoyancy_and_drag(down, self.friction, loads);
            }
        }
        reading
    }
}

/// A station in the water. All its forces vanish with its depth.
struct Immersed<'a, R> {
    station: &'a Station<R>,
    contact: Vec3<R>,
    depth: R,
    /// Through the water.
    velocity: Vec3<R>,
}

impl<R: Real> Immersed<'_, R> {
    /// Applies d(m V)/dt and the cross-flow drag, and returns the speed of entry.
    #[inline(always)]
    fn impact(&self, motion: &Motion<R>, loads: &mut Loads<R>) -> R {
        let station = self.station;
        let entered = (self.depth / station.entry_depth).within_unit();
        let wetted = entered.smoothstep();
        let mass = station.added_mass * wetted;
        let mass_per_depth =
            station.added_mass / station.entry_depth * entered * (R::one() - entered) * 6.0;
        let cross_flow = station.line_density
            * station.half_beam
            * station.cos_dead_rise
            * wetted
            * CROSS_FLOW_DRAG;
        // Water that is left behind keeps its momentum, so a rising hull feels no impact.
        let speed = self.velocity.dot(station.normal).at_least(R::zero());
        // The slice also sees the bottom accelerate as a pitching hull passes through it.
        let passing = motion.spin.y * motion.velocity.x - motion.spin.cross(motion.velocity).z;
        let push = (mass_per_depth + cross_flow) * speed.squared() + mass * passing;
        loads.apply(station.normal * -push, self.contact);
        loads.add_mass(mass, self.contact, [R::zero(), R::one()]);
        speed.only(self.depth.positive() & entered.below(R::one()))
    }

    #[inline(always)]
    fn buoyancy_and_drag(&self, down: Vec3<R>, friction: R, loads: &mut Loads<R>) {
        let station = self.station;
        let in_wedge = self.depth.at_most(station.chine_height);
        let above_chine = self.depth - in_wedge;
        let half_width = station.half_beam * in_wedge / station.chine_height;
        let (wedge, sides) = (half_width * in_wedge, half_width * above_chine * 2.0);
        let weight = down * (station.line_density * -GRAVITY);
        loads.apply(weight * (wedge + sides), self.contact);
        // Buoyancy acts through the metacentre; this is its height above the keel times the area.
        let metacentre = (wedge * in_wedge + half_width.squared() * half_width) * (2.0 / 3.0)
            + sides * (in_wedge + above_chine * 0.5);
        loads.moment.x += weight.y * metacentre;

        let half_girth = half_width / station.cos_dead_rise + above_chine;
        let Vec3 {
            x: ahead,
            y: sideways,
            ..
        } = self.velocity;
        let drag = Vec3::new(
            friction * half_girth * ahead * ahead.abs(),
            self.depth * sideways * sideways.abs() * (0.5 * SIDE_DRAG),
            R::zero(),
        );
        loads.apply(drag * -station.line_density, self.contact);
    }
}
