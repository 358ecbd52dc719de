//! One keel in the water: its strips, and the forces that depend on its whole wetted shape.

use super::FAR;
use super::along::{Edge, Running, Slice, Sums};
use super::lines::Line;
use super::section::{Section, chine_drop};
use super::strip::{Immersed, Strip};
use super::surface::{Gauging, Knots, Place, Water};
use crate::GRAVITY;
use crate::model::assembly::Assembly;
use crate::model::loads::Loads;
use crate::model::motion::Motion;
use crate::model::waves::Waves;
use crate::number::{Mask, Real, TINY, Vec3, lanewise};

/// On the transom's draught: where it runs dry. Doctors measured from about 2.5 upwards.
const DRY_TRANSOM_FROUDE: f64 = 2.75;
/// Beyond this cosine of the heel, columns of water at right angles to the bottom say little.
const LEAST_UPRIGHT: f64 = 0.2;
/// Of water at 15 °C, m²/s.
const VISCOSITY: f64 = 1.19e-6;
/// A Reynolds number, and the ITTC 1957 line's friction there. A power of -3/16 follows that line
/// within 3% from 10⁶ until it falls to that of a full-size hull with its roughness.
const FRICTION_LINE: [f64; 2] = [3e6, 0.003_742];
const FULL_SIZE_FRICTION: f64 = 0.0025;
const LEAST_REYNOLDS: f64 = 1e5;
/// A depth at which nothing is wet, m.
const DRY: f64 = -1e4;

#[derive(Clone, Debug)]
pub(in crate::model) struct Body<R> {
    knots: Knots<R>,
    /// The points that touch the water first.
    corners: Vec<Corner<R>>,
    /// From the bow. Each strip lies between two.
    edges: Vec<Place<R>>,
    strips: Vec<Strip<R>>,
    transom: Section<R>,
    friction: Option<R>,
    /// One over the square of the speed at a Froude number of one: on the length, and on the beam.
    per_froude: [R; 2],
}

lanewise!(Body: knots, corners, edges, strips, transom, friction, per_froude);

#[derive(Clone, Debug)]
struct Corner<R> {
    place: Place<R>,
    half_beam: R,
    chine_height: R,
}

lanewise!(Corner: place, half_beam, chine_height);

/// What the water does for one or more bodies.
#[derive(Clone, Copy)]
pub(in crate::model) struct Borne<R> {
    /// Upwards, in all.
    pub lift: R,
    pub buoyancy: R,
    /// The buoyancy times the distance of its keel to starboard.
    pub buoyancy_abeam: R,
    /// Against the heading, without the push of a sloping surface.
    pub drag: R,
    pub entry_speed: R,
}

impl<R: Real> Borne<R> {
    #[inline(always)]
    pub fn nothing() -> Self {
        let zero = R::zero();
        Self {
            lift: zero,
            buoyancy: zero,
            buoyancy_abeam: zero,
            drag: zero,
            entry_speed: zero,
        }
    }

    #[inline(always)]
    pub fn include(&mut self, other: Self) {
        self.lift += other.lift;
        self.buoyancy += other.buoyancy;
        self.buoyancy_abeam += other.buoyancy_abeam;
        self.drag += other.drag;
        self.entry_speed = self.entry_speed.at_least(other.entry_speed);
    }
}

impl Body<f64> {
    pub fn new(
        line: &Line,
        gauging: Gauging,
        friction: Option<f64>,
        assembly: &mut Assembly,
    ) -> Self {
        let knots = Knots::new(line, gauging, assembly);
        let (places, edges) = (gauging.places(line), line.edges());
        let place = |keel| Place::new(keel, &places, assembly);
        // Where the sea is known between the stations, a crest may touch there.
        let mut corners = [line.corners(), places.clone()].concat();
        corners.sort_by(f64::total_cmp);
        corners.dedup_by(|a, b| *a - *b < 1e-9 * line.length());
        let corners = corners.into_iter().map(|x| line.at(x)).map(|frame| Corner {
            place: place(frame.keel),
            half_beam: frame.half_beam,
            chine_height: frame.chine_height(),
        });
        let (cg, density) = (assembly.craft.cg.into(), assembly.condition.water.density);
        let strips =
            (edges.windows(2)).map(|pair| Strip::new(line, [pair[0], pair[1]], cg, density));
        Self {
            knots,
            corners: corners.collect(),
            edges: edges.iter().map(|&x| place(line.at(x).keel)).collect(),
            strips: strips.collect(),
            transom: Section::new(&line.stern(), &line.stern(), density),
            friction,
            per_froude: [line.length(), 2.0 * line.half_beam()].map(|size| 1.0 / (GRAVITY * size)),
        }
    }

    pub fn keels(&self) -> impl Iterator<Item = Vec3<f64>> {
        self.corners.iter().map(|corner| corner.place.keel)
    }

    pub fn widest_gap(&self) -> f64 {
        self.knots.widest_gap()
    }

    pub fn strip_count(&self) -> usize {
        self.strips.len()
    }

    /// At which the chines are wet: the mean that favours the strips that slam hardest.
    pub fn wetting_depth(&self) -> f64 {
        let sections = || self.strips.iter().map(|strip| &strip.section);
        let masses = sections().map(|section| section.added_mass(1.0));
        let slopes = sections().map(|section| section.added_mass(1.0) / section.wetting_depth);
        masses.sum::<f64>() / slopes.sum::<f64>()
    }
}

impl<R: Real> Body<R> {
    /// Of the point nearest the water; negative while the body is wet.
    #[inline(always)]
    pub fn clearance(&self, motion: &Motion<R>, elevations: &[R]) -> R {
        let (down, mut clearance) = (motion.down(), R::of(FAR));
        for corner in &self.corners {
            // Heeled beyond its dead rise, the hull touches with a chine first.
            let drop = chine_drop(corner.half_beam, corner.chine_height, down.y, down.z);
            let depth = motion.depth_of(
                corner.place.keel,
                self.knots.elevation(&corner.place, elevations),
            );
            clearance = clearance.at_most(-(depth + drop));
        }
        clearance
    }

    /// The water's forces where the body is `wet`, and exactly none elsewhere.
    #[inline(always)]
    pub fn load(
        &self,
        wet: R::Mask,
        motion: &Motion<R>,
        elevations: &[R],
        waves: &impl Waves<R>,
    ) -> (Borne<R>, Loads<R>) {
        let at_knots = self.knots.measure(motion, elevations, waves);
        let stern = self.edge(self.strips.len(), wet, motion, &at_knots);
        let running = self.running(&stern, motion);
        let (mut sums, mut slice) = (Sums::zero(), Slice::undisturbed());
        let mut fore = self.edge(0, wet, motion, &at_knots);
        for (index, strip) in self.strips.iter().enumerate() {
            let aft = self.edge(index + 1, wet, motion, &at_knots);
            let chine_drop = Immersed::chine_drop(strip, [&fore, &aft], &running, motion);
            if (fore.depth.at_least(aft.depth) + chine_drop)
                .above(R::of(-1e-3))
                .any()
            {
                Immersed::new(strip, [&fore, &aft], chine_drop, &running, motion)
                    .load(&mut slice, &mut sums);
            } else {
                slice = Slice::undisturbed();
            }
            fore = aft;
        }

        let (ahead, down) = (motion.ahead(), motion.down());
        let mut total = sums.other;
        total.add_scaled(&sums.dynamic, aspect_factor(&sums, &running));
        // Shuford measured the cross-flow on whole bottoms, so the transom only moves it forward.
        let (cross_flow, [relieved, whole]) = &sums.cross_flow;
        total.add_scaled(cross_flow, *whole / (*relieved + TINY));
        self.drag_transom(&stern, &sums, &running, motion, &mut total);
        self.rub(&sums, -total.force.dot(down), motion, &mut total);
        let borne = Borne {
            lift: -total.force.dot(down),
            buoyancy: sums.buoyancy[0],
            buoyancy_abeam: sums.buoyancy[0] * self.edges[self.strips.len()].keel.y,
            drag: sums.surfing - total.force.dot(ahead),
            entry_speed: sums.entry_speed,
        };
        (borne, total)
    }

    #[inline(always)]
    fn edge(
        &self,
        index: usize,
        wet: R::Mask,
        motion: &Motion<R>,
        at_knots: &[Water<R>],
    ) -> Edge<R> {
        let place = &self.edges[index];
        let water = place.water(at_knots);
        let depth = R::select(
            wet,
            motion.depth_of(place.keel, water.elevation),
            R::of(DRY),
        );
        Edge { depth, water }
    }

    #[inline(always)]
    fn running(&self, stern: &Edge<R>, motion: &Motion<R>) -> Running<R> {
        let (velocity, spin) = (motion.velocity, motion.spin);
        let speed = velocity.x.at_least(R::zero());
        let drying = stern.depth.at_least(R::of(1e-9)) * (GRAVITY * DRY_TRANSOM_FROUDE.powi(2));
        let turning = spin.cross(velocity);
        Running {
            speed,
            from_ahead: speed.squared() / (velocity.dot(velocity) + TINY)
                * (speed.squared() * self.per_froude[1]).at_most(R::one()),
            upright: motion.down().z.at_least(R::of(LEAST_UPRIGHT)),
            dry_transom: (speed.squared() / drying).at_most(R::one()),
            planing: (speed.squared() * self.per_froude[0]).at_most(R::one()),
            per_splashing: self.per_froude[1],
            passing: [
                -(spin.z * velocity.x) - turning.y,
                spin.y * velocity.x - turning.z,
            ],
        }
    }

    /// Buoyancy takes the transom to be pressed on. The water that has left it no longer pushes.
    #[inline(always)]
    fn drag_transom(
        &self,
        stern: &Edge<R>,
        sums: &Sums<R>,
        running: &Running<R>,
        motion: &Motion<R>,
        loads: &mut Loads<R>,
    ) {
        let last = &self.strips[self.strips.len() - 1];
        let face = self
            .transom
            .immersion(stern.depth, motion.down().y, running.upright);
        // The pressure that was relieved on the bottom does not hold the hull back either.
        let kept = sums.buoyancy[0] / (sums.buoyancy[1] + TINY);
        let lost = face.below_surface * last.density * running.dry_transom * kept * GRAVITY;
        let centre = Vec3::new(
            R::zero(),
            face.middle,
            stern.depth.at_least(R::zero()) * -0.5,
        );
        loads.apply(
            motion.ahead() * -lost,
            self.edges[self.strips.len()].keel + centre,
        );
    }

    /// Skin friction. The sides are wet as far as it is buoyancy that gives the `lift`.
    #[inline(always)]
    fn rub(&self, sums: &Sums<R>, lift: R, motion: &Motion<R>, loads: &mut Loads<R>) {
        let last = &self.strips[self.strips.len() - 1];
        let displacing = sums.buoyancy[1] / (lift.at_least(sums.buoyancy[1]) + TINY);
        let area = sums.areas[1].times_plus(displacing, sums.areas[0]);
        let centre = sums.area_moment * (R::one() / (sums.areas[0] + TINY));
        let velocity = motion.velocity_of(centre);
        let sliding = last.normal.times_plus(-velocity.dot(last.normal), velocity);
        let speed = sliding.length();
        let friction = match self.friction {
            Some(stated) => stated,
            None => friction_at(speed * sums.plan / (sums.width + TINY) * (1.0 / VISCOSITY)),
        };
        loads.apply(
            sliding * (last.density * area * friction * speed * -0.5),
            centre,
        );
    }
}

/// Strips take the wetted bottom to be slender. Helmbold's (1942) formula gives the lift of one that
/// is not, as far as the flow comes from ahead.
#[inline(always)]
fn aspect_factor<R: Real>(sums: &Sums<R>, running: &Running<R>) -> R {
    let half_aspect = sums.width.squared() / (sums.plan + TINY) * running.from_ahead * 0.5;
    R::of(2.0) / ((half_aspect.squared() + 1.0).sqrt() + 1.0)
}

#[inline(always)]
fn friction_at<R: Real>(reynolds: R) -> R {
    let eighth = (R::of(FRICTION_LINE[0]) / reynolds.at_least(R::of(LEAST_REYNOLDS)))
        .sqrt()
        .sqrt()
        .sqrt();
    (eighth * eighth.sqrt() * FRICTION_LINE[1]).at_least(R::of(FULL_SIZE_FRICTION))
}
