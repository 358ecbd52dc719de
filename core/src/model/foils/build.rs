//! Builds the panels of a craft's foils.

use super::cavity::Cavities;
use super::downwash::{self, Wash};
use super::geometry::{Outline, WetWing};
use super::group::Group;
use super::joints::Frame;
use super::links::link;
use super::panel::Panel;
use super::parasite::Parasite;
use super::pivot::Pivot;
use super::reduction::{Member, Slope, Traits, reduce};
use super::section::Section;
use super::side::Side;
use super::span::Planform;
use super::standing::Standing;
use super::surface::FreeSurface;
use super::{Column, Foil, Foils};
use crate::craft::{self, Coefficients, Effects, TransferFunction};
use crate::influence::surface_fit;
use crate::model::assembly::Assembly;
use crate::model::servo::Servo;
use crate::number::Vec3;

/// A strut that stands on a foil acts about this much longer. The lattice corrects the figure.
const END_PLATE_FACTOR: f64 = 1.5;
/// Where no lattice shapes it, the load on a surface-piercing foil rises with depth, so that its
/// centre lies 0.6 of the way down the wet part (Martin 1967, equation 25) however many panels it has.
const LEAN: f64 = 12.0 * (0.6 - 0.5);

/// What building one side needs to know of the others.
struct Neighbours<'a> {
    sides: &'a [Outline<'a>],
    wings: &'a [WetWing],
    frame: &'a Frame,
    servos: &'a [Servo<f64>],
}

impl Foils<f64> {
    pub(in crate::model) fn new(servos: &[Servo<f64>], assembly: &mut Assembly) -> Self {
        let (sides, count) = Outline::all(assembly);
        let wings: Vec<_> = (0..count).map(|wing| WetWing::new(wing, &sides)).collect();
        let frame = Frame::new(&sides);
        let neighbours = Neighbours {
            sides: &sides,
            wings: &wings,
            frame: &frame,
            servos,
        };
        let (wakes, washes) = downwash::wakes(&sides, &frame, assembly);
        let mut built = Self {
            foils: Vec::new(),
            sides: Vec::new(),
            panels: Vec::new(),
            columns: Vec::new(),
            wings: count,
            groups: Vec::new(),
            wakes,
            parasites: Parasite::all(&sides, &frame, assembly),
            density: assembly.condition.water.density,
            added_mass: assembly.craft.effects.added_mass,
        };
        let mut first_side = 0;
        for own in sides.chunk_by(|a, b| a.foil_index == b.foil_index) {
            built
                .foils
                .push(Foil::new(own, first_side, &neighbours, assembly));
            first_side += own.len();
        }
        let traits = built.add_groups(&neighbours, assembly.craft.effects);
        for (traits, washes) in traits.into_iter().zip(washes) {
            built.add_side(traits, washes, &neighbours, assembly);
        }
        built
    }

    /// Returns what the lattice says of each side whose slope it gives.
    fn add_groups(&mut self, neighbours: &Neighbours, effects: Effects) -> Vec<Option<Traits>> {
        let mut traits = vec![None; neighbours.sides.len()];
        for group in &neighbours.frame.groups {
            let outlines = || group.iter().map(|&side| &neighbours.sides[side]);
            let member = |side: &Outline| Member {
                slope: slope(side.foil),
                foil: side.foil_index,
                wing: side.wing,
                strut: side.is_strut(),
                mean_chord: side.chord(0.5),
                planform: self.foils[side.foil_index].planform.clone(),
                surface: free_surface(side, &neighbours.wings[side.wing], effects, f64::INFINITY),
            };
            let reduced = (effects.finite_span).then(|| {
                let members: Vec<Member> = outlines().map(member).collect();
                reduce(neighbours.frame, group, &members, effects.free_surface)
            });
            let (coupling, own) = reduced.flatten().unzip();
            for (&side, own) in group.iter().zip(own.unwrap_or_default()) {
                traits[side] = own;
            }
            let middles = outlines().map(|side| side.depth(0.5));
            self.groups.push(Group {
                sides: group.clone(),
                trimmed_depth: middles.sum::<f64>() / group.len() as f64,
                coupling,
            });
        }
        traits
    }

    fn add_side(
        &mut self,
        traits: Option<Traits>,
        washes: Vec<Wash<f64>>,
        neighbours: &Neighbours,
        assembly: &mut Assembly,
    ) {
        let (own, effects) = (self.sides.len(), assembly.craft.effects);
        let side = &neighbours.sides[own];
        let panels = self.panels.len()..self.panels.len() + side.cuts.len() - 1;
        let root_is_upper = side.depths[0] < side.depths[1];
        let lags = effects.unsteady_lift && side.foil.pivot.is_none();
        for (index, cut) in panels.clone().zip(side.cuts.windows(2)) {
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
            self.panels.push(Panel {
                index,
                side: own,
                start: assembly.arm(ends[0]),
                along: assembly.arm(ends[1]) - assembly.arm(ends[0]),
                probes: ends.map(|end| assembly.probe(end)),
                span: side.span() * (cut[1] - cut[0]),
                chord: [chords[0], chords[1] - chords[0]],
                links: (assembly.craft.surfaces.iter().zip(neighbours.servos))
                    .filter_map(|(surface, servo)| link(surface, servo, side, cut, traits))
                    .collect(),
                lift_lag: lags.then(|| assembly.filter(format!("{} lift", side.foil.name), &lag)),
                air_from: above.filter(|above| panels.contains(above) && !fenced),
                fenced,
            });
        }
        let column = |panels| Column { side: own, panels };
        match side.is_upright() {
            true => self.columns.push(column(panels.clone())),
            false => (self.columns).extend(panels.clone().map(|panel| column(panel..panel + 1))),
        }
        let outward = (Vec3::from(side.ends[1]) - side.ends[0].into()) * (1.0 / side.span());
        let upright =
            Some(side.normal[0] * side.normal[0]).filter(|&share| share > 0.0 && traits.is_some());
        let piercing = 1.0 - self.foils[side.foil_index].standing.submergence;
        self.sides.push(Side {
            panels,
            foil: side.foil_index,
            wing: side.wing,
            group: (self.groups.iter())
                .take_while(|group| !group.sides.contains(&own))
                .count(),
            normal: side.normal,
            outward,
            sweep: [-outward.x * outward.y, -outward.x * outward.z],
            incidence: side.foil.incidence,
            washes,
            lean: traits.map_or(LEAN * piercing, |_| 0.0),
            control_point: if lags { side.chord(0.5) / 2.0 } else { 0.0 },
            lead: traits.map_or(0.0, |traits| traits.lead),
            efficiency: traits.map_or(1.0, |traits| traits.efficiency),
            upright: upright.filter(|_| effects.free_surface),
            free_foot: upright
                .filter(|_| !neighbours.frame.is_joined_at(own, f64::from(root_is_upper))),
        });
    }
}

fn slope(foil: &craft::Foil) -> Slope {
    match (foil.pivot, foil.aspect_ratio) {
        (Some(_), _) => Slope::None,
        (None, None) if !foil.section.is_measured() => Slope::Computed,
        _ => Slope::Stated,
    }
}

/// Tank data already holds the surface's effect if it has several depths.
fn free_surface(
    side: &Outline,
    wing: &WetWing,
    effects: Effects,
    speed: f64,
) -> Option<FreeSurface<f64>> {
    let in_table = match &side.foil.section.coefficients {
        Coefficients::Measured(measured) => measured.wetted.depth.len() > 1,
        _ => false,
    };
    (effects.free_surface && !in_table).then(|| {
        if side.is_strut() {
            return FreeSurface::HIGH_SPEED;
        }
        let chord = side.chord(0.5);
        let span = (side.foil.aspect_ratio).map_or(wing.span, |ratio| ratio * chord);
        let fit = surface_fit(chord, effects.finite_span.then_some(span), speed);
        FreeSurface::new(fit, side.normal[1] * side.normal[1])
    })
}

impl Foil<f64> {
    fn new(
        own: &[Outline],
        first_side: usize,
        neighbours: &Neighbours,
        assembly: &Assembly,
    ) -> Self {
        let (side, condition, effects) = (&own[0], assembly.condition, assembly.craft.effects);
        let (foil, wing) = (side.foil, &neighbours.wings[side.wing]);
        let mean_chord = side.chord(0.5);
        let ends = || own.iter().flat_map(|side| side.depths);
        let depths = [
            ends().fold(f64::MAX, f64::min),
            ends().fold(f64::MIN, f64::max),
        ];
        Self {
            sides: first_side..first_side + own.len(),
            mean_chord,
            per_chord: 1.0 / mean_chord,
            standing: Standing::new(depths, mean_chord, foil.pierces),
            dry: depths[1] <= 0.0,
            strut: side.is_strut(),
            section: Section::new(&foil.section.coefficients),
            planform: (effects.finite_span && !foil.section.is_measured())
                .then(|| Planform::new(side, neighbours.sides)),
            surface: free_surface(side, wing, effects, condition.speed),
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
            cos_sweep: side.cos_sweep_at(0.25),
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
