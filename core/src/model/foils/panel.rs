//! One panel, and its wet part (Martin 1967, equations 19 to 26).

use super::inflow::Inflow;
use super::section::Setting;
use crate::model::filter::Filter;
use crate::model::motion::Motion;
use crate::model::waves::Depths;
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
    pub lift_lag: Option<Filter<R>>,
    /// The next panel towards the surface, unless a fence is in between.
    pub(super) air_from: Option<usize>,
    /// Whether a fence bounds it towards the surface.
    pub(super) fenced: bool,
}

lanewise!(Panel: index, side, start, along, probes, span, chord, links, lift_lag, air_from, fenced);

/// The effect of one servo on one panel.
#[derive(Clone, Debug)]
pub(super) struct Link<R> {
    /// The state that holds the deflection.
    pub deflection: usize,
    /// The share of the panel that it moves, with its direction.
    pub share: R,
    pub flap: Option<Flap<R>>,
}

lanewise!(Link: deflection, share, flap);

/// Per unit of deflection; see [`Setting`].
#[derive(Clone, Debug)]
pub(super) struct Flap<R> {
    pub angle: R,
    pub camber: R,
    pub moment: R,
    /// Per square of the deflection.
    pub drag: R,
}

lanewise!(Flap: angle, camber, moment, drag);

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
    /// Of the centre, below still water.
    pub(super) still_depth: R,
    /// Of the wet part's centroid along the side, as in [`Span`](super::span::Span), and the mean
    /// square of the distance from it.
    pub(super) station: [R; 2],
    /// Depths of the start and the other end; negative in the air.
    pub(super) ends: [R; 2],
    /// Share of the span.
    pub(super) wet: R,
    pub(super) inflow: Inflow<R>,
    pub(super) setting: Setting<R>,
    /// The change per metre along the span of the speed times the lift coefficient.
    pub(super) lift_shear: R,
    /// Of attack, with the equivalent of the flap.
    pub angle: R,
    /// Steady lift coefficient in wetted flow.
    pub wetted_lift: R,
    /// Steady lift coefficient in the present flow.
    pub lift: R,
    /// The lift coefficient with its lag, the whole drag coefficient, and the moment coefficient.
    pub(super) acting: [R; 3],
    /// From zero in attached flow to one.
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
            still_depth: zero,
            station: [zero; 2],
            ends: [zero; 2],
            wet: zero,
            inflow: Inflow::zero(),
            setting: Setting::at(zero),
            lift_shear: zero,
            angle: zero,
            wetted_lift: zero,
            lift: zero,
            acting: [zero; 3],
            stalled: zero,
            force: zero,
        }
    }

    #[inline(always)]
    pub(super) fn shallow_end(&self) -> R {
        self.ends[0].at_most(self.ends[1])
    }

    #[inline(always)]
    pub fn depths(&self) -> Depths<R> {
        Depths {
            below_surface: self.depth,
            below_still_water: self.still_depth,
        }
    }

    /// A point this far behind the centre of force.
    #[inline(always)]
    pub fn behind(&self, distance: R) -> Vec3<R> {
        Vec3::new(self.centre.x - distance, self.centre.y, self.centre.z)
    }
}

/// How the load on one side varies with depth: `at_surface` + `per_depth` × depth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Loading<R> {
    at_surface: R,
    per_depth: R,
}

impl<R: Real> Loading<R> {
    /// For a side with this least and greatest depth. It is one at the mean depth of the wet part,
    /// and rises by `lean` from the surface to the deep end.
    #[inline(always)]
    pub fn new(lean: R, [least, greatest]: [R; 2]) -> Self {
        Self {
            at_surface: lean.times_plus(R::of(-0.5), R::one()),
            per_depth: lean / (least.at_least(R::zero()) + greatest.at_least(R::zero()) + TINY),
        }
    }
}

impl<R: Real> Panel<R> {
    /// Reads the depths of the ends, and the share of the span that is wet.
    #[inline(always)]
    pub(super) fn sound(
        &self,
        motion: &Motion<R>,
        elevations: &[R],
        reading: &mut PanelReading<R>,
    ) {
        let [at_start, at_end] = [elevations[self.probes[0]], elevations[self.probes[1]]];
        let start = motion.depth_of(self.start, at_start);
        let end = start + (motion.down().dot(self.along) + (at_end - at_start));
        reading.ends = [start, end];
        reading.wet = (start.at_least(R::zero()) + end.at_least(R::zero()))
            / (start.abs() + end.abs() + TINY);
    }

    /// Reads the area of the wet part, which starts at the station `from`, and its centre of force.
    #[inline(always)]
    pub(super) fn weigh(&self, loading: Loading<R>, from: R, reading: &mut PanelReading<R>) {
        let ([start, end], wet) = (reading.ends, reading.wet);
        let (wet_start, wet_end) = (start.at_least(R::zero()), end.at_least(R::zero()));
        let middle = R::select(
            end.above(start),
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
        let twelfth = R::of(1.0 / 12.0) / (chord * load);
        let tapering = taper * load * twelfth;
        let centre = wet.times_plus((lean * chord).times_plus(twelfth, tapering), middle);
        let width = self.span * wet;

        reading.station = [
            width.times_plus(tapering + 0.5, from),
            width.squared() * (R::of(1.0 / 12.0) - tapering.squared()),
        ];
        reading.area = width * chord;
        reading.loaded_area = reading.area * load;
        reading.chord = chord;
        reading.centre = self.along.times_plus(centre, self.start);
        reading.depth = start.towards(end, centre).at_least(R::zero());
    }
}
