//! Foils, struts and rudders as tapered panels (Martin 1967, section III).
//!
//! An evaluation wets the panels, meets the flow, finds the lift, and sums the loads. Each step is a
//! pass over all panels, because a processor overlaps short passes and would wait on one long chain
//! of divisions and roots.

mod build;
mod cavity;
mod downwash;
mod geometry;
mod group;
mod inflow;
mod joints;
mod lift;
mod links;
mod lookup;
mod panel;
mod parasite;
mod pivot;
mod reduction;
mod section;
mod side;
mod span;
mod standing;
mod structure;
mod surface;

pub(crate) use cavity::Wetting;
pub(crate) use standing::Standing;
pub(crate) use structure::{Strain, Structure};

use super::Pass;
use super::loads::Loads;
use super::motion::Motion;
use super::state::{Rates, State};
use super::waves::Waves;
use crate::GRAVITY;
use crate::number::{Real, TINY, Vec3, lanewise, shared};
use cavity::Cavities;
use downwash::{STRENGTHS, Wake, Wash};
use group::{Group, GroupReading};
use lift::SideSums;
use panel::{Loading, Panel, PanelReading};
use parasite::Parasite;
use pivot::Pivot;
use section::Section;
use side::Side;
use span::{Planform, Span, WingReading, gravity_stretch, side_edge_lift};
use std::f64::consts::FRAC_1_PI;
use std::ops::Range;
use surface::FreeSurface;

/// A level foil leaves the water over this share of its chord, not all at once.
const EMERGENCE: f64 = 0.1;
/// In metres. It keeps the square of one over a dry side's span in range.
const LEAST_WET_SPAN: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(crate) struct Foils<R> {
    pub foils: Vec<Foil<R>>,
    pub sides: Vec<Side<R>>,
    pub panels: Vec<Panel<R>>,
    pub columns: Vec<Column>,
    wings: usize,
    groups: Vec<Group<R>>,
    wakes: Vec<Wake<R>>,
    parasites: Vec<Parasite<R>>,
    density: R,
    added_mass: bool,
}

lanewise!(Foils: foils, sides, panels, columns, wings, groups, wakes, parasites, density, added_mass);

#[derive(Clone, Debug)]
pub(crate) struct Foil<R> {
    pub sides: Range<usize>,
    pub mean_chord: R,
    /// One over the mean chord.
    per_chord: R,
    pub standing: Standing<R>,
    /// At trim.
    pub dry: bool,
    pub strut: bool,
    pub section: Section<R>,
    planform: Option<Planform<R>>,
    surface: Option<FreeSurface<R>>,
    cavities: Cavities<R>,
    pivot: Option<Pivot<R>>,
}

lanewise!(Foil: sides, mean_chord, per_chord, standing, dry, strut, section, planform, surface, cavities, pivot);

/// Panels on one vertical, where the fast engine samples the flow together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub side: usize,
    pub panels: Range<usize>,
}

shared!(Column);

#[derive(Clone, Debug)]
pub(crate) struct FoilReadings<R> {
    pub panels: Vec<PanelReading<R>>,
    /// The least and greatest depth of each side.
    pub depths: Vec<[R; 2]>,
    /// The depths of each side's root and tip.
    ends: Vec<[R; 2]>,
    spans: Vec<Span<R>>,
    wings: Vec<WingReading<R>>,
    groups: Vec<GroupReading<R>>,
    wakes: Vec<[R; STRENGTHS]>,
    /// One while a wet panel is beyond the range of its table.
    pub beyond_table: R,
}

impl<R: Real> Foil<R> {
    /// Negative while it has broached.
    #[inline(always)]
    pub fn broach_depth(&self, readings: &FoilReadings<R>) -> R {
        self.standing.depth(&readings.depths[self.sides.clone()])
    }

    /// Finds how the span and the surface change the lift of one of its sides.
    #[inline(always)]
    fn shape(
        &self,
        side: &Side<R>,
        wing: &WingReading<R>,
        depths: [R; 2],
        speed: R,
        span: &mut Span<R>,
    ) {
        if let Some(planform) = &self.planform {
            let wetted = wing.area / (wing.span.squared() + TINY);
            let mut stubbiness = planform.stubbiness(wetted);
            // Pabst's (1930) correction of a plate's added mass for its aspect ratio.
            span.added_mass_factor = span.added_mass_factor / (stubbiness.squared() + 1.0).sqrt();
            if let Some(upright) = side.upright {
                let per_draught = R::one() / depths[1].at_least(R::of(LEAST_WET_SPAN));
                let piercing = (R::one() - depths[0] * per_draught).within_unit().squared();
                let slowness =
                    self.mean_chord.squared() * per_draught * GRAVITY / (speed.squared() + TINY);
                stubbiness =
                    stubbiness / R::one().towards(gravity_stretch(slowness), upright * piercing);
            }
            span.induced_drag = stubbiness * FRAC_1_PI;
            span.lift_factor = planform.lift_factor(self.section.slope, stubbiness);
            span.stall_delay = self.section.stall_delay(span.lift_factor);
            if let Some(upright) = side.free_foot {
                span.tip_lift = side_edge_lift(wetted) * upright;
            }
        }
        if let Some(surface) = &self.surface {
            span.surface = surface.effect(
                span.depth * self.per_chord,
                self.section.slope * span.lift_factor,
            );
            if side.free_foot.is_some() {
                span.tip_lift = span.tip_lift / span.surface.lift_ratio;
            }
        }
    }
}

impl<R: Real> Foils<R> {
    pub(super) fn readings(&self) -> FoilReadings<R> {
        let depths = vec![[R::zero(); 2]; self.sides.len()];
        FoilReadings {
            panels: vec![PanelReading::zero(); self.panels.len()],
            spans: vec![Span::endless(self.added_mass); self.sides.len()],
            wings: vec![WingReading::dry(); self.wings],
            groups: self
                .groups
                .iter()
                .map(|group| group.sound(&depths))
                .collect(),
            wakes: vec![[R::zero(); STRENGTHS]; self.wakes.len()],
            beyond_table: R::zero(),
            ends: depths.clone(),
            depths,
        }
    }

    #[inline(always)]
    pub fn panels_of(&self, foil: &Foil<R>) -> Range<usize> {
        self.sides[foil.sides.start].panels.start..self.sides[foil.sides.end - 1].panels.end
    }

    /// Finds the wet part of every panel.
    #[inline(always)]
    pub(super) fn wet(&self, motion: &Motion<R>, elevations: &[R], readings: &mut FoilReadings<R>) {
        for (panel, reading) in self.panels.iter().zip(&mut readings.panels) {
            panel.sound(motion, elevations, reading);
        }
        readings.wings.fill(WingReading::dry());
        for (index, side) in self.sides.iter().enumerate() {
            let panels = &self.panels[side.panels.clone()];
            let own = &mut readings.panels[side.panels.clone()];
            let (mut depths, mut wet_span) = ([own[0].ends[0]; 2], R::zero());
            for (panel, reading) in panels.iter().zip(own.iter()) {
                depths = [
                    depths[0].at_most(reading.ends[1]),
                    depths[1].at_least(reading.ends[1]),
                ];
                wet_span = panel.span.times_plus(reading.wet, wet_span);
            }
            readings.ends[index] = [own[0].ends[0], own[own.len() - 1].ends[1]];
            let loading = Loading::new(side.lean, depths);
            let [mut area, mut loaded_area, mut moment] = [R::zero(); 3];
            let mut from = wet_span * -0.5;
            for (panel, reading) in panels.iter().zip(own) {
                panel.weigh(loading, from, reading);
                reading.still_depth = motion.depth_of(reading.centre, R::zero());
                from = panel.span.times_plus(reading.wet, from);
                area += reading.area;
                loaded_area += reading.loaded_area;
                moment = reading.loaded_area.times_plus(reading.depth, moment);
            }
            let wing = &mut readings.wings[side.wing];
            (wing.span, wing.area) = (wing.span + wet_span, wing.area + area);
            readings.depths[index] = depths;

            let (span, per_load) = (&mut readings.spans[index], R::one() / (loaded_area + TINY));
            let covered =
                (depths[1] * self.foils[side.foil].per_chord * (1.0 / EMERGENCE)).within_unit();
            // The loading moves the force along the side, and must not change its size.
            span.density = self.density * covered * area * per_load;
            span.per_area = covered / (area + TINY);
            span.per_half_span = R::of(2.0) / (wet_span + LEAST_WET_SPAN);
            span.depth = moment * per_load;
            span.added_mass_factor = R::of(f64::from(self.added_mass));
        }
        for (group, reading) in self.groups.iter().zip(&mut readings.groups) {
            *reading = group.sound(&readings.ends);
        }
    }

    /// Finds how the span and the surface change the lift of every side.
    #[inline(always)]
    pub(super) fn shape(&self, motion: &Motion<R>, readings: &mut FoilReadings<R>) {
        let sides = self.sides.iter().zip(&readings.depths);
        for ((side, &depths), span) in sides.zip(&mut readings.spans) {
            let wing = &readings.wings[side.wing];
            self.foils[side.foil].shape(side, wing, depths, motion.velocity.x, span);
        }
    }

    /// The added mass, and the drag of spray and junctions.
    #[inline(always)]
    pub(super) fn slow_loads(&self, motion: &Motion<R>, readings: &FoilReadings<R>) -> Loads<R> {
        let mut loads = Loads::zero();
        for (side, span) in self.sides.iter().zip(&readings.spans) {
            for reading in &readings.panels[side.panels.clone()] {
                loads.add_mass(reading.added_mass(span), reading.mid_chord(), side.normal);
            }
        }
        for parasite in &self.parasites {
            let ends = readings.ends[parasite.side];
            parasite.load(ends, self.density, motion, &mut loads);
        }
        loads
    }

    /// Finds the flow at every panel.
    #[inline(always)]
    pub(super) fn meet_flow(
        &self,
        waves: &impl Waves<R>,
        pass: Pass,
        motion: &Motion<R>,
        readings: &mut FoilReadings<R>,
    ) {
        for (side, span) in self.sides.iter().zip(&mut readings.spans) {
            span.shear = inflow::shear(side, motion);
        }
        for (panel, reading) in self.panels.iter().zip(&mut readings.panels) {
            let side = &self.sides[panel.side];
            let flow = waves.flow(
                panel.index,
                motion,
                reading.behind(side.control_point),
                reading.depths(),
            );
            reading.inflow.meet(&flow, reading.centre, side, motion);
            if pass == Pass::Whole {
                reading.inflow.drive(&flow, side, motion);
            }
        }
        for reading in &mut readings.panels {
            reading.inflow.resolve();
        }
    }

    /// Finds how every panel is set to the flow, and what the others of its group add to that.
    #[inline(always)]
    pub(super) fn aim(
        &self,
        state: &State<R>,
        wetting: &[Wetting<R>],
        pass: Pass,
        readings: &mut FoilReadings<R>,
    ) {
        for (wake, strengths) in self.wakes.iter().zip(&mut readings.wakes) {
            *strengths = wake.strengths(state);
        }
        for (side, span) in self.sides.iter().zip(&mut readings.spans) {
            let (foil, mut sums, mut unwetted) =
                (&self.foils[side.foil], [R::zero(); 3], R::zero());
            let wash = Wash::sum(&side.washes, &readings.wakes);
            span.shear[1] -= wash[1];
            for index in side.panels.clone() {
                let reading = &mut readings.panels[index];
                self.panels[index].set(side.incidence, state, wash, reading);
                if foil.pivot.is_none() {
                    let parts = reading.aim(&foil.section, span);
                    sums = [sums[0] + parts[0], sums[1] + parts[1], sums[2] + parts[2]];
                    unwetted = wetting[index].unwetted().times_plus(reading.area, unwetted);
                }
            }
            let first = span.per_area * span.per_half_span;
            span.moments = [
                sums[0] * span.per_area,
                sums[1] * first,
                sums[2] * first * span.per_half_span,
            ];
            span.unwetted = unwetted * span.per_area;
        }
        for (group, reading) in self.groups.iter().zip(&readings.groups) {
            group.couple(reading.sinkage, pass, &mut readings.spans);
        }
        for (panel, reading) in self.panels.iter().zip(&mut readings.panels) {
            reading.share(readings.spans[panel.side].correction);
        }
    }

    /// Finds every panel's coefficients, and feeds the lift lags.
    #[inline(always)]
    pub(super) fn lift(
        &self,
        state: &State<R>,
        wetting: &[Wetting<R>],
        rates: &mut Rates<R>,
        readings: &mut FoilReadings<R>,
    ) {
        readings.beyond_table = R::zero();
        for ((panel, reading), wetting) in self.panels.iter().zip(&mut readings.panels).zip(wetting)
        {
            let (side, span) = (&self.sides[panel.side], &readings.spans[panel.side]);
            let steady = self.foils[side.foil].steady(side, span, wetting, reading);
            if let Some(beyond) = steady.beyond_table {
                readings.beyond_table = R::select(
                    beyond & reading.area.positive(),
                    R::one(),
                    readings.beyond_table,
                );
            }
            let lift = match &panel.lift_lag {
                Some(lag) => lag.pass(steady.lift, state, rates),
                None => steady.lift,
            };
            let tilt = span.lift_drag().times_plus(lift, reading.setting.downwash);
            reading.acting = [lift, tilt.times_plus(lift, steady.drag), steady.moment];
        }
    }

    /// The force and moment of all panels. They feed the wakes.
    #[inline(always)]
    pub(super) fn loads(
        &self,
        motion: &Motion<R>,
        rates: &mut Rates<R>,
        readings: &mut FoilReadings<R>,
    ) -> [Vec3<R>; 2] {
        let mut loads = Loads::zero();
        let per_density = R::one() / self.density;
        for group in &mut readings.groups {
            group.shed = [R::zero(); 3];
        }
        for (side, span) in self.sides.iter().zip(&readings.spans) {
            let mut sums = SideSums::zero();
            for reading in &mut readings.panels[side.panels.clone()] {
                let force = reading.apply(side, span, &mut sums, &mut loads);
                reading.force = -motion.down().dot(force);
            }
            loads.moment += sums.couple(side);
            sums.shed(side, per_density, &mut readings.groups[side.group].shed);
        }
        for wake in &self.wakes {
            wake.feed(&readings.groups, rates);
        }
        [loads.force, loads.moment]
    }
}
