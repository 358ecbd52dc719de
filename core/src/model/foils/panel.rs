//! One panel, and its wet part (Martin 1967, equations 19 to 26).

use super::inflow::Inflow;
use super::surface::SurfaceEffect;
use crate::model::filter::Filter;
use crate::model::motion::Motion;
use crate::number::{Real, TINY, Vec3, lanewise};

#[derive(Clone, Debug)]
pub(crate) struct Panel<R> {
    pub(super) index: usize,
    pub(super) side: usize,
    /// The end nearer the root.
    pub start: Vec3<R>,
    /// From there to the other end.
    pub along: Vec3<R>,
    pub(super) probes: [usize; 2],
    /// Across the flow.
    pub(super) span: R,
    /// At the start, and its change to the other end.
    pub(super) chord: [R; 2],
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

lanewise!(Panel: index, side, start, along, probes, span, chord, links, wakes, downwash, lift_lag, air_from, fenced);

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

#[derive(Clone, Copy, Debug)]
pub(crate) struct PanelReading<R> {
    /// Wetted.
    pub area: R,
    /// That area, weighted by its share of the load on its side.
    pub(super) loaded_area: R,
    /// Mean of the wet part.
    pub chord: R,
    /// Of force.
    pub centre: Vec3<R>,
    /// Of the centre, below the local surface.
    pub depth: R,
    /// Depth of the upper end; negative in the air.
    pub shallow_end: R,
    pub(super) inflow: Inflow<R>,
    pub(super) surface: SurfaceEffect<R>,
    /// Of attack, with the equivalent of the flap.
    pub angle: R,
    /// Steady lift coefficient in wetted flow.
    pub wetted_lift: R,
    /// Steady lift coefficient in the present flow.
    pub lift: R,
    /// The lift coefficient with its lag, the whole drag coefficient, and the moment coefficient.
    pub(super) acting: [R; 3],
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
            loaded_area: zero,
            chord: zero,
            centre: Vec3::zero(),
            depth: zero,
            shallow_end: zero,
            inflow: Inflow::zero(),
            surface: SurfaceEffect {
                lift_ratio: R::one(),
                drag: zero,
            },
            angle: zero,
            wetted_lift: zero,
            lift: zero,
            acting: [zero; 3],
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

/// How the load on one side varies with depth: `at_surface` + `per_depth` × depth.
#[derive(Clone, Copy)]
pub(super) struct Loading<R> {
    at_surface: R,
    per_depth: R,
}

impl<R: Real> Loading<R> {
    /// For a side with these first and last panels. It is one at the mean depth of the wet part,
    /// and rises by `lean` from the surface to the deep end.
    #[inline(always)]
    pub fn new(
        lean: R,
        [first, last]: [&Panel<R>; 2],
        motion: &Motion<R>,
        elevations: &[R],
    ) -> Self {
        let root = motion.depth_of(first.start, elevations[first.probes[0]]);
        let tip = motion.depth_of(last.start + last.along, elevations[last.probes[1]]);
        Self {
            at_surface: lean.times_plus(R::of(-0.5), R::one()),
            per_depth: lean / (root.at_least(R::zero()) + tip.at_least(R::zero()) + TINY),
        }
    }
}

impl<R: Real> Panel<R> {
    /// Reads the wetted area and its centre; returns the wetted span and the deeper end's depth.
    #[inline(always)]
    pub(super) fn wet(
        &self,
        loading: Loading<R>,
        motion: &Motion<R>,
        elevations: &[R],
        reading: &mut PanelReading<R>,
    ) -> (R, R) {
        let start = motion.depth_of(self.start, elevations[self.probes[0]]);
        let descent = motion.down().dot(self.along)
            + (elevations[self.probes[1]] - elevations[self.probes[0]]);
        let end = start + descent;
        let (wet_start, wet_end) = (start.at_least(R::zero()), end.at_least(R::zero()));
        let wet = (wet_start + wet_end) / (start.abs() + end.abs() + TINY);
        let middle = R::select(
            descent.positive(),
            wet.times_plus(R::of(-0.5), R::one()),
            wet * 0.5,
        );
        let chord = self.chord[1].times_plus(middle, self.chord[0]) + TINY;
        let load = loading
            .per_depth
            .times_plus((wet_start + wet_end) * 0.5, loading.at_surface);
        // Taper and loading each move the centre by a twelfth of their relative change.
        let (taper, lean) = (
            wet * self.chord[1],
            loading.per_depth * (wet_end - wet_start),
        );
        let shift = taper.times_plus(load, lean * chord) / (chord * load);
        let centre = (wet * (1.0 / 12.0)).times_plus(shift, middle);

        let span = self.span * wet;
        reading.area = span * chord;
        reading.loaded_area = reading.area * load;
        reading.chord = chord;
        reading.centre = self.along.times_plus(centre, self.start);
        reading.depth = descent.times_plus(centre, start).at_least(R::zero());
        reading.shallow_end = start.at_most(end);
        (span, start.at_least(end))
    }
}
