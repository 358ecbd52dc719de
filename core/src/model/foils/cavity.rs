//! Whether each panel is wetted, ventilated or cavitated: latches that change between steps.
//!
//! The limit lines are Martin's (1967, equations 31 to 34). The other rules are estimates.

use super::panel::{Panel, PanelReading};
use super::{Foil, FoilReadings, Foils};
use crate::craft::{self, LimitLines};
use crate::model::curve::Curves;
use crate::number::{Real, TINY, lanewise, latch};
use crate::{Condition, GRAVITY};
use std::f64::consts::PI;

/// Pa.
const ATMOSPHERE: f64 = 101_325.0;
/// A cavity from the nose reaches the trailing edge, and the lift breaks, at a cavitation number
/// of about eight times the angle from the ideal one (Acosta 1955); the angle is lift / 2π.
const SUCTION_PER_LIFT: f64 = 8.0 / (2.0 * PI);
/// Peak overspeed of a thin section per unit of thickness ratio.
const OVERSPEED_PER_THICKNESS: f64 = 1.15;
/// A cavity collapses when the suction falls to this share of the cavitation number.
const COLLAPSE: f64 = 0.9;
/// A foil that has broached keeps its air until it is this many chords under.
const AIR_CARRY_DEPTH: f64 = 0.5;

/// One or zero each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wetting<R> {
    pub ventilated: R,
    pub cavitated: R,
}

lanewise!(Wetting: ventilated, cavitated);

impl Wetting<f64> {
    pub const WETTED: Self = Self {
        ventilated: 0.0,
        cavitated: 0.0,
    };
}

impl<R: Real> Wetting<R> {
    #[inline(always)]
    pub fn unwetted(&self) -> R::Mask {
        (self.ventilated + self.cavitated).positive()
    }
}

/// The limits of wetted flow for one foil.
#[derive(Clone, Debug)]
pub(super) struct Cavities<R> {
    /// The angles of attack that start and end ventilation.
    ventilation: Option<[R; 2]>,
    cavitation: bool,
    lines: Option<Lines<R>>,
    /// Pressure at the surface above that of vapour, over the density.
    head: R,
    /// Peak speed over the section at no lift, over the speed of the stream.
    overspeed: R,
}

lanewise!(Cavities: ventilation, cavitation, lines, head, overspeed);

/// Positive unwetting, positive rewetting, negative unwetting and negative rewetting.
#[derive(Clone, Debug)]
struct Lines<R> {
    intercepts: Curves<R>,
    per_depth: [R; 4],
    per_angle: R,
}

lanewise!(Lines: intercepts, per_depth, per_angle);

impl Cavities<f64> {
    pub fn new(section: &craft::Section, condition: &Condition) -> Self {
        let effects = condition.craft.effects;
        let lines = section
            .limits
            .as_ref()
            .filter(|_| effects.cavitation || effects.ventilation);
        Self {
            ventilation: (effects.ventilation && lines.is_none())
                .then_some([section.ventilation_angle, section.rewetting_angle]),
            cavitation: effects.cavitation,
            lines: lines.map(Lines::new),
            head: (ATMOSPHERE - condition.water.vapour_pressure) / condition.water.density,
            overspeed: 1.0 + OVERSPEED_PER_THICKNESS * section.thickness,
        }
    }
}

impl Lines<f64> {
    fn new(limits: &LimitLines) -> Self {
        let lines = [
            &limits.positive_unwet,
            &limits.positive_rewet,
            &limits.negative_unwet,
            &limits.negative_rewet,
        ];
        let rows: Vec<_> = (0..limits.speeds.len())
            .map(|speed| lines.map(|line| line.intercepts[speed]))
            .collect();
        Self {
            intercepts: Curves::new(&limits.speeds, &rows),
            per_depth: lines.map(|line| line.per_depth),
            per_angle: limits.per_angle,
        }
    }
}

impl<R: Real> Lines<R> {
    #[inline(always)]
    fn unwetted(&self, before: R, fenced: bool, reading: &PanelReading<R>) -> R {
        let mut limits: [R; 4] = self.intercepts.at(reading.inflow.speed);
        for (limit, &per_depth) in limits.iter_mut().zip(&self.per_depth) {
            *limit += per_depth * reading.depth + self.per_angle * reading.angle;
        }
        let unwets = reading.wetted_lift.above(limits[0]) | reading.wetted_lift.below(limits[2]);
        let mut rewets = reading.lift.below(limits[1]) & reading.lift.above(limits[3]);
        if fenced {
            rewets = rewets | reading.shallow_end().positive();
        }
        latch(before, unwets, rewets)
    }
}

impl<R: Real> Foil<R> {
    /// The cavitation number, and the suction coefficient that breaks the lift on reaching it.
    #[inline(always)]
    pub fn cavitation(&self, reading: &PanelReading<R>) -> (R, R) {
        let head = reading.depth.times_plus(R::of(GRAVITY), self.cavities.head);
        let number = (head + head) / (reading.inflow.speed.squared() + TINY);
        let section = &self.section;
        if let Some(lookup) = &section.lookup
            && let Some(suction) =
                lookup.suction((reading.wetted_lift - section.cl0) / section.slope)
        {
            return (number, suction);
        }
        let ideal_lift = section.cl0 + reading.flap_camber;
        let over_the_back = ideal_lift
            .abs()
            .times_plus(R::of(0.25), self.cavities.overspeed)
            .squared()
            - 1.0;
        let at_the_nose = (reading.wetted_lift - ideal_lift).abs() * SUCTION_PER_LIFT;
        (number, over_the_back.at_least(at_the_nose))
    }

    #[inline(always)]
    fn next_wetting(
        &self,
        panel: &Panel<R>,
        reading: &PanelReading<R>,
        all: &[Wetting<R>],
    ) -> Wetting<R> {
        let mut wetting = all[panel.index];
        if let Some(lines) = &self.cavities.lines {
            wetting.cavitated = lines.unwetted(wetting.cavitated, panel.fenced, reading);
        } else if self.cavities.cavitation {
            let (number, suction) = self.cavitation(reading);
            wetting.cavitated = latch(
                wetting.cavitated,
                suction.above(number),
                suction.below(number * COLLAPSE),
            );
        }
        let wet = reading.area.positive();
        wetting.cavitated = wetting.cavitated.only(wet);
        let Some([onset, washout]) = self.cavities.ventilation else {
            return wetting;
        };
        let exposed = !reading.shallow_end().positive();
        wetting.ventilated = if self.submerged {
            latch(
                wetting.ventilated,
                exposed,
                reading
                    .shallow_end()
                    .above(self.mean_chord * AIR_CARRY_DEPTH),
            )
        } else {
            // Air needs a way down, and separated flow or a vapour cavity to travel in.
            let fed = match panel.air_from {
                Some(above) => all[above].ventilated,
                None => R::zero(),
            }
            .positive();
            let loaded = reading.angle.abs().above(washout);
            let separated = reading.angle.abs().above(onset) | wetting.cavitated.positive();
            let holds = wet & loaded & (exposed | fed);
            latch(wetting.ventilated, holds & (separated | fed), !holds)
        };
        wetting
    }
}

impl<R: Real> Foils<R> {
    /// Moves every panel's latches on, from the latest evaluation.
    #[inline(always)]
    pub fn update_wetting(&self, readings: &FoilReadings<R>, wetting: &mut [Wetting<R>]) {
        for foil in &self.foils {
            for index in self.panels_of(foil) {
                wetting[index] =
                    foil.next_wetting(&self.panels[index], &readings.panels[index], wetting);
            }
        }
    }
}
