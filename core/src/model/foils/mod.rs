//! Foils, struts and rudders as tapered panels (Martin 1967, section III).

mod build;
mod cavity;
mod downwash;
mod geometry;
mod lookup;
mod panel;
mod pivot;
mod section;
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
use panel::{Panel, PanelReading, Span};
use pivot::Pivot;
use section::Section;
use std::f64::consts::FRAC_1_PI;
use std::ops::Range;
use surface::FreeSurface;

/// A level foil leaves the water over this share of its chord, not all at once.
const EMERGENCE: f64 = 0.1;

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

lanewise!(Foil: sides, mean_chord, submerged, dry, strut, section, planform, surface, cavities, pivot);

/// Panels on one vertical, where the fast engine samples the flow together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub side: usize,
    pub panels: Range<usize>,
}

shared!(Column);

/// What the finite span needs, beyond the wetted geometry.
#[derive(Clone, Debug)]
struct Planform<R> {
    cos_sweep: R,
    /// 1 / aspect ratio is `fixed` plus `wetted` times that of the wetted geometry.
    fixed: R,
    wetted: R,
}

lanewise!(Planform: cos_sweep, fixed, wetted);

/// A foil as described, or its mirror image.
#[derive(Clone, Debug)]
pub(crate) struct Side<R> {
    pub panels: Range<usize>,
    /// Sides that continue each other form one wing, with one aspect ratio and one wake.
    wing: usize,
    /// The y and z of the direction of positive lift.
    pub normal: [R; 2],
    pub incidence: R,
    /// How far behind the quarter chord the flow is taken: half a chord with unsteady lift.
    pub control_point: R,
}

lanewise!(Side: panels, wing, normal, incidence, control_point);

#[derive(Clone, Debug)]
pub(crate) struct FoilReadings<R> {
    pub panels: Vec<PanelReading<R>>,
    /// The least and greatest depth of each side.
    pub depths: Vec<[R; 2]>,
    wings: Vec<WingReading<R>>,
    /// Lift over dynamic pressure of each wake's source, when the water now at its target passed.
    wakes: Vec<R>,
    /// One while a wet panel is beyond the range of its table.
    pub beyond_table: R,
}

#[derive(Clone, Copy, Debug)]
struct WingReading<R> {
    span: R,
    area: R,
    /// Upward lift over dynamic pressure.
    lift_area: R,
}

impl<R: Real> WingReading<R> {
    #[inline(always)]
    fn dry() -> Self {
        Self {
            span: R::zero(),
            area: R::zero(),
            lift_area: R::zero(),
        }
    }
}

impl<R: Real> Foils<R> {
    pub(super) fn readings(&self) -> FoilReadings<R> {
        FoilReadings {
            panels: vec![PanelReading::zero(); self.panels.len()],
            depths: vec![[R::zero(); 2]; self.sides.len()],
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
    #[inline(always)]
    pub(super) fn wet(&self, motion: &Motion<R>, elevations: &[R], readings: &mut FoilReadings<R>) {
        readings.wings.fill(WingReading::dry());
        for (side, depths) in self.sides.iter().zip(&mut readings.depths) {
            let wing = &mut readings.wings[side.wing];
            *depths = [R::of(f32::MAX.into()), R::of(f32::MIN.into())];
            for index in side.panels.clone() {
                let reading = &mut readings.panels[index];
                let (span, deep_end) = self.panels[index].wet(motion, elevations, reading);
                wing.span += span;
                wing.area += reading.area;
                *depths = [
                    depths[0].at_most(reading.shallow_end),
                    depths[1].at_least(deep_end),
                ];
            }
        }
    }

    /// Applies the force on every panel.
    #[inline(always)]
    pub(super) fn load<W: Waves<R>>(
        &self,
        now: &Instant<R, W>,
        motion: &Motion<R>,
        rates: &mut Rates<R>,
        readings: &mut FoilReadings<R>,
        loads: &mut Loads<R>,
    ) {
        for (wake, strength) in self.wakes.iter().zip(&mut readings.wakes) {
            *strength = wake.delay.remembered(now.state);
        }
        readings.beyond_table = R::zero();
        for foil in &self.foils {
            for index in foil.sides.clone() {
                let side = &self.sides[index];
                let span = self.span(
                    foil,
                    side,
                    &readings.wings[side.wing],
                    readings.depths[index][1],
                );
                for panel in side.panels.clone() {
                    let lift = self.panels[panel].load(&span, now, motion, rates, readings, loads);
                    readings.wings[side.wing].lift_area += lift;
                }
            }
        }
        for wake in &self.wakes {
            wake.delay
                .feed(readings.wings[wake.source].lift_area, rates);
        }
    }

    /// What the panels of one side share.
    #[inline(always)]
    fn span<'a>(
        &self,
        foil: &'a Foil<R>,
        side: &'a Side<R>,
        wing: &WingReading<R>,
        deepest: R,
    ) -> Span<'a, R> {
        let per_chord = R::one() / foil.mean_chord;
        let mut span = Span {
            foil,
            side,
            per_chord,
            density: self.density * (deepest * per_chord * (1.0 / EMERGENCE)).within_unit(),
            lift_factor: R::one(),
            induced_drag: R::zero(),
            added_mass_factor: None,
        };
        let mut stubbiness = R::zero();
        if let Some(planform) = &foil.planform {
            stubbiness = planform
                .wetted
                .times_plus(wing.area / (wing.span.squared() + TINY), planform.fixed);
            span.induced_drag = stubbiness * FRAC_1_PI;
            span.lift_factor = planform.cos_sweep
                * helmbold(foil.section.slope * planform.cos_sweep * span.induced_drag);
        }
        if self.added_mass {
            // Pabst's (1930) correction of a plate's added mass for its aspect ratio.
            span.added_mass_factor = Some(R::one() / (stubbiness.squared() + 1.0).sqrt());
        }
        span
    }
}

/// Share of its section's lift that a wing keeps, for `downwash` = lift slope / (π aspect ratio).
/// Helmbold's (1942) formula holds from the lifting line down to the slender wing.
#[inline(always)]
fn helmbold<R: Real>(downwash: R) -> R {
    R::one() / (downwash.times_plus(downwash, R::one()).sqrt() + downwash)
}
