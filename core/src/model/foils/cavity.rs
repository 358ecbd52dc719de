//! Whether each panel is wetted, ventilated or cavitated: it changes between steps.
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
/// Chords travelled while air covers a panel or leaves it. Aguiar Ferreira and others (2026) timed
/// 3.5 to 7 for the former.
const AIR_TRAVEL: f64 = 5.0;
/// The same for vapour. A sheet cavity grows and is shed in about three of its lengths (Le, Franc
/// and Michel 1993).
const VAPOUR_TRAVEL: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wetting<R> {
    /// One while separated flow draws air down from the surface, and else zero.
    drawn: R,
    /// One while it carries air from a broach, and else zero.
    carried: R,
    /// One or zero.
    pub cavitated: R,
    /// The shares of it that air and vapour have covered so far.
    air: R,
    vapour: R,
}

lanewise!(Wetting: drawn, carried, cavitated, air, vapour);

impl Wetting<f64> {
    pub const WETTED: Self = Self {
        drawn: 0.0,
        carried: 0.0,
        cavitated: 0.0,
        air: 0.0,
        vapour: 0.0,
    };
}

impl<R: Real> Wetting<R> {
    /// One while air reaches it, and else zero.
    #[inline(always)]
    pub fn ventilated(&self) -> R {
        self.drawn.at_least(self.carried)
    }

    /// The share of it that air or vapour covers.
    #[inline(always)]
    pub fn unwetted(&self) -> R {
        self.air.at_least(self.vapour)
    }

    /// See [`Cavity::number`](super::section::Cavity::number). That of vapour is taken as zero, which
    /// errs towards less lift.
    #[inline(always)]
    pub(super) fn cavity_number(&self, reading: &PanelReading<R>) -> R {
        air_number(reading).only(self.air.positive())
    }
}

/// The cavitation number of a cavity that is open to the air.
#[inline(always)]
fn air_number<R: Real>(reading: &PanelReading<R>) -> R {
    reading.depth * (2.0 * GRAVITY) / (reading.inflow.speed.squared() + TINY)
}

/// When air is drawn down a foil, and when it is washed out.
#[derive(Clone, Debug)]
struct Ventilation<R> {
    onset: R,
    /// The angle of attack above which the air stays at any speed.
    washout: R,
    /// Whether it also stays while the suction holds the water off the whole chord.
    by_suction: bool,
}

lanewise!(Ventilation: onset, washout, by_suction);

impl Ventilation<f64> {
    fn new(section: &craft::Section) -> Self {
        let third_of_onset = section.ventilation_angle.map(|onset| onset / 3.0);
        Self {
            onset: section
                .ventilation_angle
                .unwrap_or(craft::Section::USUAL_VENTILATION_ANGLE),
            washout: section
                .rewetting_angle
                .or(third_of_onset)
                .unwrap_or(f64::from(f32::MAX)),
            by_suction: section.rewetting_angle.is_none(),
        }
    }
}

impl<R: Real> Ventilation<R> {
    #[inline(always)]
    fn can_stay(&self, reading: &PanelReading<R>) -> R::Mask {
        let steep = reading.angle.abs().above(self.washout);
        match self.by_suction {
            true => {
                steep | (reading.wetted_lift.abs() * SUCTION_PER_LIFT).above(air_number(reading))
            }
            false => steep,
        }
    }
}

/// The limits of wetted flow for one foil.
#[derive(Clone, Debug)]
pub(super) struct Cavities<R> {
    ventilation: Option<Ventilation<R>>,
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
                .then(|| Ventilation::new(section)),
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
        let ideal_lift = section
            .slope
            .times_plus(reading.setting.flap_camber, section.cl0);
        let over_the_back = ideal_lift
            .abs()
            .times_plus(R::of(0.25), self.cavities.overspeed)
            .squared()
            - 1.0;
        let at_the_nose = (reading.wetted_lift - ideal_lift).abs() * SUCTION_PER_LIFT;
        (number, over_the_back.at_least(at_the_nose))
    }

    /// After a `step` of time, with the foil this far from a broach.
    #[inline(always)]
    fn next_wetting(
        &self,
        panel: &Panel<R>,
        reading: &PanelReading<R>,
        all: &[Wetting<R>],
        broach_depth: R,
        step: R,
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
        let chords = reading.inflow.speed * step * self.per_chord;
        let travel = chords * (1.0 / VAPOUR_TRAVEL);
        let grown = (wetting.cavitated).within(wetting.vapour - travel, wetting.vapour + travel);
        wetting.vapour = grown.only(wet);
        let Some(ventilation) = &self.cavities.ventilation else {
            return wetting;
        };
        let exposed = !reading.shallow_end().positive();
        wetting.carried = latch(
            wetting.carried,
            exposed & !broach_depth.positive(),
            (reading.shallow_end().at_least(broach_depth)).above(self.mean_chord * AIR_CARRY_DEPTH),
        );
        // Air needs a way down, and separated flow or a vapour cavity to travel in.
        let fed = match panel.air_from {
            Some(above) => all[above].drawn,
            None => R::zero(),
        }
        .positive();
        let separated = reading.angle.abs().above(ventilation.onset) | wetting.cavitated.positive();
        let holds = wet & ventilation.can_stay(reading) & (exposed | fed);
        wetting.drawn = latch(wetting.drawn, holds & (separated | fed), !holds);
        let travel = chords * (1.0 / AIR_TRAVEL);
        let spread = wetting
            .drawn
            .within(wetting.air - travel, wetting.air + travel);
        wetting.air = spread.only(wet).at_least(wetting.carried);
        wetting
    }
}

impl<R: Real> Foils<R> {
    /// Moves every panel on by a `step` of time, from the latest evaluation.
    #[inline(always)]
    pub fn update_wetting(&self, readings: &FoilReadings<R>, step: R, wetting: &mut [Wetting<R>]) {
        for foil in &self.foils {
            let depth = foil.broach_depth(readings);
            for index in self.panels_of(foil) {
                let (panel, reading) = (&self.panels[index], &readings.panels[index]);
                wetting[index] = foil.next_wetting(panel, reading, wetting, depth, step);
            }
        }
    }
}
