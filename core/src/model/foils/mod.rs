//! Foils, struts and rudders as tapered panels (Martin 1967, section III).

mod build;
mod cavity;
mod downwash;
mod geometry;
mod inflow;
mod lift;
mod lookup;
mod panel;
mod pivot;
mod section;
mod span;
mod surface;

pub(crate) use cavity::Wetting;

use super::Instant;
use super::loads::Loads;
use super::motion::Motion;
use super::state::Rates;
use super::waves::Waves;
use crate::number::{Real, TINY, lanewise, shared};
use cavity::Cavities;
use downwash::Wake;
use panel::{Loading, Panel, PanelReading};
use pivot::Pivot;
use section::Section;
use span::{Planform, Span, WingReading};
use std::ops::Range;
use surface::FreeSurface;

#[derive(Clone, Debug)]
pub(crate) struct Foils<R> {
    pub foils: Vec<Foil<R>>,
    pub sides: Vec<Side<R>>,
    pub panels: Vec<Panel<R>>,
    pub columns: Vec<Column>,
    wings: usize,
    wakes: Vec<Wake<R>>,
    density: R,
    added_mass: bool,
}

lanewise!(Foils: foils, sides, panels, columns, wings, wakes, density, added_mass);

#[derive(Clone, Debug)]
pub(crate) struct Foil<R> {
    pub sides: Range<usize>,
    pub mean_chord: R,
    /// One over the mean chord.
    per_chord: R,
    /// At trim.
    pub submerged: bool,
    /// At trim.
    pub dry: bool,
    pub strut: bool,
    pub section: Section<R>,
    planform: Option<Planform<R>>,
    surface: Option<FreeSurface<R>>,
    cavities: Cavities<R>,
    pivot: Option<Pivot<R>>,
}

lanewise!(Foil: sides, mean_chord, per_chord, submerged, dry, strut, section, planform, surface, cavities, pivot);

/// Panels on one vertical, where the fast engine samples the flow together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub side: usize,
    pub panels: Range<usize>,
}

shared!(Column);

/// A foil as described, or its mirror image.
#[derive(Clone, Debug)]
pub(crate) struct Side<R> {
    pub panels: Range<usize>,
    foil: usize,
    /// Sides that continue each other form one wing, with one aspect ratio and one wake.
    wing: usize,
    /// The y and z of the direction of positive lift.
    pub normal: [R; 2],
    pub incidence: R,
    /// See [`Loading::new`].
    lean: R,
    /// How far behind the quarter chord the flow is taken: half a chord with unsteady lift.
    pub control_point: R,
}

lanewise!(Side: panels, foil, wing, normal, incidence, lean, control_point);

#[derive(Clone, Debug)]
pub(crate) struct FoilReadings<R> {
    pub panels: Vec<PanelReading<R>>,
    /// The least and greatest depth of each side.
    pub depths: Vec<[R; 2]>,
    loadings: Vec<Loading<R>>,
    spans: Vec<Span<R>>,
    wings: Vec<WingReading<R>>,
    /// Lift over dynamic pressure of each wake's source, when the water now at its target passed.
    wakes: Vec<R>,
    /// One while a wet panel is beyond the range of its table.
    pub beyond_table: R,
}

impl<R: Real> Foils<R> {
    pub(super) fn readings(&self) -> FoilReadings<R> {
        FoilReadings {
            panels: vec![PanelReading::zero(); self.panels.len()],
            depths: vec![[R::zero(); 2]; self.sides.len()],
            loadings: vec![Loading::new(R::zero(), [R::zero(); 2]); self.sides.len()],
            spans: vec![Span::endless(self.density, self.added_mass); self.sides.len()],
            wings: vec![WingReading::dry(); self.wings],
            wakes: vec![R::zero(); self.wakes.len()],
            beyond_table: R::zero(),
        }
    }

    #[inline(always)]
    pub fn panels_of(&self, foil: &Foil<R>) -> Range<usize> {
        self.sides[foil.sides.start].panels.start..self.sides[foil.sides.end - 1].panels.end
    }

    /// Finds the wet part of every panel.
    ///
    /// Here and below, each step is a pass over all panels, because a processor overlaps short passes and would
    /// wait on one long chain of divisions and roots.
    #[inline(always)]
    pub(super) fn wet(&self, motion: &Motion<R>, elevations: &[R], readings: &mut FoilReadings<R>) {
        for (panel, reading) in self.panels.iter().zip(&mut readings.panels) {
            panel.sound(motion, elevations, reading);
        }
        for ((side, depths), loading) in self
            .sides
            .iter()
            .zip(&mut readings.depths)
            .zip(&mut readings.loadings)
        {
            *depths = [readings.panels[side.panels.start].ends[0]; 2];
            for reading in &readings.panels[side.panels.clone()] {
                *depths = [
                    depths[0].at_most(reading.ends[1]),
                    depths[1].at_least(reading.ends[1]),
                ];
            }
            *loading = Loading::new(side.lean, *depths);
        }
        for (panel, reading) in self.panels.iter().zip(&mut readings.panels) {
            panel.weigh(readings.loadings[panel.side], reading);
        }
        readings.wings.fill(WingReading::dry());
        for (side, span) in self.sides.iter().zip(&mut readings.spans) {
            let wing = &mut readings.wings[side.wing];
            let (mut area, mut loaded_area) = (R::zero(), R::zero());
            for index in side.panels.clone() {
                let reading = &readings.panels[index];
                wing.span = self.panels[index].span.times_plus(reading.wet, wing.span);
                area += reading.area;
                loaded_area += reading.loaded_area;
            }
            wing.area += area;
            // The loading moves the force along the side, and must not change its size.
            *span = Span::endless(self.density * area / (loaded_area + TINY), self.added_mass);
        }
    }

    /// Finds the flow at every panel, and how its span and the surface will change its lift.
    #[inline(always)]
    pub(super) fn meet_flow(
        &self,
        waves: &impl Waves<R>,
        motion: &Motion<R>,
        readings: &mut FoilReadings<R>,
    ) {
        for ((side, span), depths) in self
            .sides
            .iter()
            .zip(&mut readings.spans)
            .zip(&readings.depths)
        {
            *span = span.of(
                &self.foils[side.foil],
                &readings.wings[side.wing],
                depths[1],
            );
        }
        for (panel, reading) in self.panels.iter().zip(&mut readings.panels) {
            let side = &self.sides[panel.side];
            let flow = waves.flow(
                panel.index,
                motion,
                reading.behind(side.control_point),
                reading.depth,
            );
            reading.inflow.meet(&flow, reading.centre, side, motion);
        }
        for reading in &mut readings.panels {
            reading.inflow.resolve();
        }
        for (side, span) in self.sides.iter().zip(&readings.spans) {
            let foil = &self.foils[side.foil];
            let Some(surface) = &foil.surface else {
                continue;
            };
            for reading in &mut readings.panels[side.panels.clone()] {
                reading.surface = surface.effect(
                    reading.depth * foil.per_chord,
                    foil.section.slope * span.lift_factor,
                );
            }
        }
    }

    /// Finds every panel's coefficients, and feeds the lift lags and wakes.
    #[inline(always)]
    pub(super) fn lift<W>(
        &self,
        now: &Instant<R, W>,
        rates: &mut Rates<R>,
        readings: &mut FoilReadings<R>,
    ) {
        for (wake, strength) in self.wakes.iter().zip(&mut readings.wakes) {
            *strength = wake.delay.remembered(now.state);
        }
        readings.beyond_table = R::zero();
        for ((panel, reading), wetting) in self
            .panels
            .iter()
            .zip(&mut readings.panels)
            .zip(now.wetting)
        {
            let (side, span) = (&self.sides[panel.side], &readings.spans[panel.side]);
            let setting = panel.setting(side.incidence, now.state, &readings.wakes);
            let steady = self.foils[side.foil].steady(span, setting, wetting.unwetted(), reading);
            if let Some(beyond) = steady.beyond_table {
                readings.beyond_table = R::select(
                    beyond & reading.area.positive(),
                    R::one(),
                    readings.beyond_table,
                );
            }
            let lift = match &panel.lift_lag {
                Some(lag) => lag.pass(steady.lift, now.state, rates),
                None => steady.lift,
            };
            let lift_drag = (span.induced_drag + reading.surface.drag).at_least(R::zero());
            reading.acting = [
                lift,
                lift_drag
                    .times_plus(lift, setting.downwash)
                    .times_plus(lift, steady.drag),
                steady.moment,
            ];
            readings.wings[side.wing].lift_area -= lift * reading.area * side.normal[1];
        }
        for wake in &self.wakes {
            wake.delay
                .feed(readings.wings[wake.source].lift_area, rates);
        }
    }

    /// The sum of the loads on all panels.
    #[inline(always)]
    pub(super) fn loads(&self, motion: &Motion<R>, readings: &mut FoilReadings<R>) -> Loads<R> {
        let mut loads = Loads::zero();
        for (panel, reading) in self.panels.iter().zip(&mut readings.panels) {
            let force = reading.apply(
                &self.sides[panel.side],
                &readings.spans[panel.side],
                &mut loads,
            );
            reading.force = -motion.down().dot(force);
        }
        loads
    }
}
