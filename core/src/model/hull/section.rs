//! A V section with upright sides: the water that it moves, and the water that it displaces.

use super::lines::Frame;
use crate::number::{Real, TINY, lanewise};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI};

/// A flatter bottom enters as one of this dead rise does, because air cushions it.
const LEAST_DEAD_RISE: f64 = 2.0 * PI / 180.0;
/// The force on a wedge falls from Wagner's at first contact to 0.82 of it at the chine, which is
/// the factor of Mayo (1945). This is the share of Wagner's added mass that is then lacking.
const EASING: f64 = (1.0 - 0.82) * 2.0 / 3.0;

/// Masses are for each metre of length.
#[derive(Clone, Debug)]
pub(super) struct Section<R> {
    pub half_beam: R,
    pub chine_height: R,
    pub cos_dead_rise: R,
    /// The keel's immersion when the water that piles up reaches the chine.
    pub wetting_depth: R,
    per_wetting_depth: R,
    /// Wagner's (1932), at that depth.
    wedge_mass: R,
    /// What the section gains after it, and how fast.
    further_mass: R,
    further_rate: R,
    /// Over the square of the half-width at a still waterline.
    pub floating_mass: R,
}

lanewise!(Section: half_beam, chine_height, cos_dead_rise, wetting_depth, per_wetting_depth, wedge_mass, further_mass, further_rate, floating_mass);

impl Section<f64> {
    /// Of a strip with this `middle`. It leaves the water with the added mass of its `aft` edge.
    pub fn new(middle: &Frame, aft: &Frame, density: f64) -> Self {
        let angle = aft.dead_rise.max(LEAST_DEAD_RISE);
        // Pierson's (1950) rise of the water: π/2 on a flat bottom, and none on an upright one.
        let pile_up = FRAC_PI_2 - angle * (1.0 - FRAC_2_PI);
        let wetting_depth = aft.half_beam * libm::tan(angle) / pile_up;
        let wedge_mass =
            density * FRAC_PI_2 * (wetting_depth * (FRAC_PI_2 / angle - 1.0)).squared();
        let floating_mass = density * FRAC_PI_2 * (1.0 - angle / PI);
        let further_mass = floating_mass * aft.half_beam.squared() - wedge_mass * (1.0 - EASING);
        Self {
            half_beam: middle.half_beam,
            chine_height: middle.chine_height(),
            cos_dead_rise: libm::cos(angle),
            wetting_depth,
            per_wetting_depth: 1.0 / wetting_depth,
            wedge_mass,
            further_mass,
            // The force is continuous at the chine.
            further_rate: wedge_mass * (2.0 - 3.0 * EASING) / (2.0 * further_mass),
            floating_mass,
        }
    }
}

/// How far a chine lies below the keel, when the hull is heeled beyond its dead rise.
#[inline(always)]
pub(super) fn chine_drop<R: Real>(half_beam: R, chine_height: R, tilt: R, upright: R) -> R {
    (half_beam * tilt.abs() - chine_height * upright).at_least(R::zero())
}

/// The part of a section that is under a straight waterline.
#[derive(Clone, Copy)]
pub(super) struct Immersion<R> {
    pub area: R,
    /// First moments of the area: to starboard, above the keel, and below the surface.
    pub abeam: R,
    pub above_keel: R,
    pub below_surface: R,
    /// Of the wet bottom, seen from below, and how far to starboard its middle is.
    pub width: R,
    pub middle: R,
    /// The wet height of both sides together.
    pub sides: R,
}

impl<R: Real> Section<R> {
    /// The keel's immersion over the wetting depth.
    #[inline(always)]
    pub fn entered(&self, depth: R) -> R {
        depth * self.per_wetting_depth
    }

    /// Of a section that is moving into the water, or planing.
    #[inline(always)]
    pub fn added_mass(&self, entered: R) -> R {
        let wedge = entered.within_unit();
        let beyond = (entered - 1.0).at_least(R::zero()) * self.further_rate + 1.0;
        let gained = R::one() - R::one() / beyond.squared();
        self.further_mass.times_plus(gained, self.wedge_part(wedge))
    }

    /// The part of that which is gained while the chines are dry.
    #[inline(always)]
    pub fn wedge_part(&self, within_unit: R) -> R {
        self.wedge_mass * within_unit.squared() * (within_unit * -EASING + 1.0)
    }

    /// The slope of the added mass against the entered share, as the chines are wetted.
    #[inline(always)]
    pub fn steepest_gain(&self) -> R {
        self.wedge_mass * (2.0 - 3.0 * EASING)
    }

    /// The keel is `depth` under water. Depth grows by `tilt` for each metre to starboard, and by
    /// `upright` for each metre towards the keel.
    #[inline(always)]
    pub fn immersion(&self, depth: R, tilt: R, upright: R) -> Immersion<R> {
        let per_upright = R::one() / upright;
        let (at_keel, lean) = (depth * per_upright, self.half_beam * tilt * per_upright);
        let at_chines = at_keel - self.chine_height;
        let [starboard, port] = [
            Half::new(at_keel, at_chines + lean),
            Half::new(at_keel, at_chines - lean),
        ];
        let (breadth, wet) = (self.half_beam, starboard.wet + port.wet);
        let columns = (starboard.columns + port.columns) * breadth;
        Immersion {
            area: (starboard.area + port.area) * breadth,
            abeam: (starboard.outboard - port.outboard) * breadth.squared(),
            above_keel: ((starboard.outboard + port.outboard) * breadth)
                .times_plus(self.chine_height, columns),
            below_surface: columns * upright,
            width: wet * breadth,
            middle: (starboard.wet_outboard - port.wet_outboard) * breadth / (wet + TINY),
            sides: starboard.side + port.side,
        }
    }
}

/// The columns of water over one half of the bottom, with the half beam as the unit of width.
struct Half<R> {
    wet: R,
    /// First moment of the wet width about the keel.
    wet_outboard: R,
    area: R,
    /// First moments of the area: about the keel, and about the foot of each column.
    outboard: R,
    columns: R,
    side: R,
}

impl<R: Real> Half<R> {
    #[inline(always)]
    fn new(at_keel: R, at_chine: R) -> Self {
        let (inner, outer) = (at_keel.at_least(R::zero()), at_chine.at_least(R::zero()));
        let wet = (inner + outer) / (at_keel.abs() + at_chine.abs() + TINY);
        let start = (R::one() - wet).only(at_keel.below(R::zero()));
        let area = wet * (inner + outer) * 0.5;
        Self {
            wet,
            wet_outboard: wet * (start + wet * 0.5),
            area,
            outboard: start.times_plus(area, wet.squared() * (inner + outer + outer) * (1.0 / 6.0)),
            columns: wet * inner.times_plus(inner + outer, outer.squared()) * (1.0 / 6.0),
            side: outer,
        }
    }
}
