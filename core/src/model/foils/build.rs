//! Builds the panels of a craft's foils.

use super::cavity::Cavities;
use super::downwash::{self, wakes_reaching};
use super::geometry::{Outline, WetWing};
use super::panel::{Flap, Link, Panel};
use super::pivot::Pivot;
use super::section::Section;
use super::span::Planform;
use super::surface::FreeSurface;
use super::{Column, Foil, Foils, Side};
use crate::craft::{self, Coefficients, ControlSurface, SurfaceKind, TransferFunction};
use crate::influence::surface_fit;
use crate::model::assembly::Assembly;
use crate::model::servo::Servo;
use std::f64::consts::PI;

/// A strut that stands on a foil acts this much longer; a whole wall would double it.
const END_PLATE_FACTOR: f64 = 1.5;
/// The load on a surface-piercing foil rises with depth, so that its centre lies 0.6 of the way down
/// the wet part (Martin 1967, equation 25) however many panels it has.
const LEAN: f64 = 12.0 * (0.6 - 0.5);

/// What building one foil needs to know of the others.
struct Neighbours<'a> {
    sides: &'a [Outline<'a>],
    wings: &'a [WetWing],
    servos: &'a [Servo<f64>],
}

impl Foils<f64> {
    pub(in crate::model) fn new(servos: &[Servo<f64>], assembly: &mut Assembly) -> Self {
        let (sides, count) = Outline::all(assembly);
        let wings: Vec<_> = (0..count).map(|wing| WetWing::new(wing, &sides)).collect();
        let neighbours = Neighbours {
            sides: &sides,
            wings: &wings,
            servos,
        };
        let mut built = Self {
            foils: Vec::new(),
            sides: Vec::new(),
            panels: Vec::new(),
            columns: Vec::new(),
            wings: count,
            wakes: Vec::new(),
            density: assembly.condition.water.density,
            added_mass: assembly.craft.effects.added_mass,
        };
        for own in sides.chunk_by(|a, b| a.foil_index == b.foil_index) {
            built
                .foils
                .push(Foil::new(own, built.sides.len(), &neighbours, assembly));
            let wakes = wakes_reaching(&own[0], &wings, &mut built.wakes, assembly);
            for side in own {
                built.add_side(side, &wakes, &neighbours, assembly);
            }
        }
        built
    }

    fn add_side(
        &mut self,
        side: &Outline,
        wakes: &[usize],
        neighbours: &Neighbours,
        assembly: &mut Assembly,
    ) {
        let effects = assembly.craft.effects;
        let cuts = side.cuts();
        let panels = self.panels.len()..self.panels.len() + cuts.len() - 1;
        let root_is_upper = side.depths[0] < side.depths[1];
        let lags = effects.unsteady_lift && side.foil.pivot.is_none();
        for (index, cut) in panels.clone().zip(cuts.windows(2)) {
            let cut = [cut[0], cut[1]];
            let ends = cut.map(|share| side.point(share));
            let chords = cut.map(|share| side.chord(share));
            let fenced = side.has_fence(cut[usize::from(!root_is_upper)]);
            let above = if root_is_upper {
                index.checked_sub(1)
            } else {
                Some(index + 1)
            };
            let lag = lift_lag(
                (chords[0] + chords[1]) / 2.0,
                &neighbours.wings[side.wing],
                assembly,
            );
            let source = |&wake: &usize| &neighbours.wings[self.wakes[wake].source];
            self.panels.push(Panel {
                index,
                side: self.sides.len(),
                start: assembly.arm(ends[0]),
                along: assembly.arm(ends[1]) - assembly.arm(ends[0]),
                probes: ends.map(|end| assembly.probe(end)),
                span: side.span() * (cut[1] - cut[0]),
                chord: [chords[0], chords[1] - chords[0]],
                links: (assembly.craft.surfaces.iter().zip(neighbours.servos))
                    .filter_map(|(surface, servo)| link(surface, servo, side, cut))
                    .collect(),
                wakes: wakes.to_vec(),
                downwash: wakes
                    .iter()
                    .map(source)
                    .map(|wing| downwash::gain(wing, side, cut, assembly))
                    .collect(),
                lift_lag: lags.then(|| assembly.filter(format!("{} lift", side.foil.name), &lag)),
                air_from: above.filter(|above| panels.contains(above) && !fenced),
                fenced,
            });
        }
        let column = |panels| Column {
            side: self.sides.len(),
            panels,
        };
        match side.is_upright() {
            true => self.columns.push(column(panels.clone())),
            false => self
                .columns
                .extend(panels.clone().map(|panel| column(panel..panel + 1))),
        }
        self.sides.push(Side {
            panels,
            foil: side.foil_index,
            wing: side.wing,
            normal: side.normal,
            incidence: side.foil.incidence,
            lean: if self.foils[side.foil_index].submerged {
                0.0
            } else {
                LEAN
            },
            control_point: if lags { side.chord(0.5) / 2.0 } else { 0.0 },
        });
    }
}

impl Foil<f64> {
    fn new(
        own: &[Outline],
        first_side: usize,
        neighbours: &Neighbours,
        assembly: &Assembly,
    ) -> Self {
        let (side, condition) = (&own[0], assembly.condition);
        let (foil, wing) = (side.foil, &neighbours.wings[side.wing]);
        let mean_chord = side.chord(0.5);
        // Tank data already holds the span's effect, and the surface's if it has several depths.
        let (with_span, with_surface) = match &foil.section.coefficients {
            Coefficients::Measured(measured) => (true, measured.wetted.depth.len() > 1),
            _ => (false, false),
        };
        let effects = assembly.craft.effects;
        let surface = (effects.free_surface && !with_surface).then(|| {
            if side.is_strut() {
                return FreeSurface::HIGH_SPEED;
            }
            let span = foil
                .aspect_ratio
                .map_or(wing.span, |ratio| ratio * mean_chord);
            let fit = surface_fit(
                mean_chord,
                effects.finite_span.then_some(span),
                condition.speed,
            );
            FreeSurface::new(fit, side.normal[1] * side.normal[1])
        });
        let depths = || own.iter().flat_map(|side| side.depths);
        Self {
            sides: first_side..first_side + own.len(),
            mean_chord,
            per_chord: 1.0 / mean_chord,
            submerged: depths().all(|depth| depth > 0.0),
            dry: depths().all(|depth| depth <= 0.0),
            strut: side.is_strut(),
            section: Section::new(&foil.section.coefficients),
            planform: (effects.finite_span && !with_span)
                .then(|| Planform::new(side, neighbours.sides)),
            surface,
            cavities: Cavities::new(&foil.section, condition),
            pivot: (foil.pivot.as_ref())
                .map(|pivot| Pivot::new(pivot, condition.speed, wing.depth / mean_chord)),
        }
    }
}

impl Planform<f64> {
    fn new(side: &Outline, sides: &[Outline]) -> Self {
        let mut own_wing = sides.iter().filter(|part| part.wing == side.wing);
        let plated = own_wing.any(|part| sides.iter().any(|other| part.stands_on(other)));
        let (fixed, wetted) = match side.foil.aspect_ratio {
            Some(ratio) => (1.0 / ratio, 0.0),
            None if plated => (0.0, 1.0 / END_PLATE_FACTOR),
            None => (0.0, 1.0),
        };
        Self {
            cos_sweep: side.cos_sweep(),
            fixed,
            wetted,
        }
    }
}

/// Lift starts short of its steady value and makes up the rest exponentially with the distance run.
///
/// The shortfall and its decay per half-chord follow R. T. Jones (1940): 0.283 and 0.540 at aspect
/// ratio 3, 0.361 and 0.381 at 6. For an endless wing, a half and 0.2 fit Wagner's function.
fn lift_lag(chord: f64, wing: &WetWing, assembly: &Assembly) -> TransferFunction {
    let stubbiness = if assembly.craft.effects.finite_span {
        wing.area / (wing.span * wing.span)
    } else {
        0.0
    };
    let shortfall = 0.5 / (1.0 + 2.3 * stubbiness);
    let decay = 0.2 + 1.04 * stubbiness;
    let time = chord / (2.0 * decay * assembly.condition.speed);
    TransferFunction {
        numerator: vec![(1.0 - shortfall) * time, 1.0],
        denominator: vec![time, 1.0],
    }
}

/// How a control surface acts on the panel between two cuts, if it does.
fn link(
    surface: &ControlSurface,
    servo: &Servo<f64>,
    side: &Outline,
    cut: [f64; 2],
) -> Option<Link<f64>> {
    let overlap = (surface.span[1].min(cut[1]) - surface.span[0].max(cut[0])) / (cut[1] - cut[0]);
    let to_port = side.point((cut[0] + cut[1]) / 2.0)[1] < 0.0;
    let direction = match (surface.side, to_port) {
        (craft::Side::Port, false) | (craft::Side::Starboard, true) => return None,
        (craft::Side::Opposed, false) => -1.0,
        _ => 1.0,
    };
    // Rudders on both sides push the same way, although their incidences mirror each other.
    let facing = if side.is_strut() {
        side.normal[0].signum()
    } else {
        1.0
    };
    let flap = match surface.kind {
        SurfaceKind::Incidence => None,
        SurfaceKind::Flap {
            chord_fraction,
            effectiveness,
        } => {
            // Glauert's thin-aerofoil flap, and McCormick's (1979) drag of a plain one.
            let hinge = libm::acos(2.0 * chord_fraction - 1.0);
            let (sine, cosine) = libm::sincos(hinge);
            let ideal = 1.0 - (hinge - sine) / PI;
            let angle = effectiveness.unwrap_or(ideal);
            Some(Flap {
                angle,
                camber: sine / PI * angle / ideal,
                moment: -sine * (1.0 - cosine) / (4.0 * PI) * angle / ideal,
                drag: 1.7 * libm::pow(chord_fraction, 1.38) * overlap,
            })
        }
    };
    (surface.foil == side.foil_index && overlap > 1e-9).then_some(Link {
        deflection: servo.deflection,
        share: overlap * direction * facing,
        flap,
    })
}
