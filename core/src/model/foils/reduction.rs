//! Reduces a group's lattice to the matrices that the time step uses.
//!
//! They hold only what the lattice adds to each side's own factors for aspect ratio and depth.
//! Those factors follow the waves, the speed and a broach, and the matrices then change little.

use super::group::{Coupling, IMMERSIONS, TERMS};
use super::joints::Frame;
use super::span::Planform;
use super::surface::FreeSurface;
use crate::influence::{Lattice, Plate, Strip};
use nalgebra::{Matrix3, Vector3};
use std::array::from_fn;
use std::f64::consts::PI;

/// A group that is barely wet at trim is worked out about this draught, in chords.
const LEAST_DRAUGHT: f64 = 0.5;
/// No side lifts this many times its section. It takes foils that lie on top of each other.
const IMPOSSIBLE_RESPONSE: f64 = 50.0;
const DRAG_FACTORS: [f64; 2] = [0.2, 3.0];

/// Where a side's lift slope comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slope {
    Computed,
    /// The file gives its aspect ratio or a tank's table, which hold when all of the wing meets one
    /// flow. The lattice only says how it answers to any other.
    Stated,
    /// It pivots, so no flow changes its lift.
    None,
}

/// What the reduction needs to know of a side, besides its plate.
pub(super) struct Member {
    pub slope: Slope,
    pub foil: usize,
    pub wing: usize,
    pub strut: bool,
    pub mean_chord: f64,
    pub planform: Option<Planform<f64>>,
    /// At high speed, as in the lattice.
    pub surface: Option<FreeSurface<f64>>,
}

/// What the lattice says of one side at trim, when its whole wing meets one flow.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    /// Its lift over that which its own factors give.
    pub efficiency: f64,
    /// Chords by which its lift acts ahead of the quarter chord.
    pub lead: f64,
    /// The same when the other half of the craft meets the opposite flow, as in a roll.
    pub opposed_lead: f64,
}

/// `None` if the lattice has no solution, which leaves each side with its own factors.
pub(super) fn reduce(
    frame: &Frame,
    group: &[usize],
    members: &[Member],
    under_surface: bool,
) -> Option<(Coupling<f64>, Vec<Option<Traits>>)> {
    let ends = group.iter().flat_map(|&side| frame.plates[side].ends);
    let trimmed = ends.map(|end| end.z).fold(f64::MIN, f64::max);
    let chords = members.iter().map(|member| member.mean_chord);
    let reference = trimmed.max(LEAST_DRAUGHT * chords.fold(f64::MAX, f64::min));
    let [shallow, middle, deep] = IMMERSIONS.map(|immersion| {
        let draught = reference * (1.0 + immersion) / (1.0 - immersion);
        let lattice = Lattice::new(frame.lowered(group, draught - trimmed), under_surface);
        Reduced::new(&lattice, members)
    });
    let all = [shallow?, middle?, deep?];
    let blocks = (0..group.len() * group.len()).map(|block| {
        let entry =
            |term, moment| parabola(all.each_ref().map(|one| one.blocks[block][(term, moment)]));
        let matrices: [[[f64; TERMS]; TERMS]; 3] =
            from_fn(|power| from_fn(|term| from_fn(|moment| entry(term, moment)[power])));
        matrices.into_iter().flatten().flatten()
    });
    let drag = |member: &Member| match member.slope {
        Slope::Computed => parabola(all.each_ref().map(|one| one.drag_factor)),
        _ => [1.0, 0.0, 0.0],
    };
    let coupling = Coupling {
        draughts: [trimmed, reference],
        wings: members.iter().map(|member| member.wing).collect(),
        blocks: blocks.flatten().collect(),
        drags: members.iter().map(drag).collect(),
    };
    let traits = members.iter().enumerate().map(|(side, member)| {
        let dry = Traits {
            efficiency: 1.0,
            lead: 0.0,
            opposed_lead: 0.0,
        };
        (member.slope == Slope::Computed).then(|| all[1].traits[side].unwrap_or(dry))
    });
    Some((coupling, traits.collect()))
}

/// Through these values at the [`IMMERSIONS`], lowest power first.
fn parabola([shallow, middle, deep]: [f64; 3]) -> [f64; 3] {
    let step = IMMERSIONS[2];
    [
        middle,
        (deep - shallow) / (2.0 * step),
        (deep + shallow - 2.0 * middle) / (2.0 * step * step),
    ]
}

/// The wet part of one side.
struct WetSide {
    span: f64,
    area: f64,
    /// Of its centroid.
    depth: f64,
    /// From a parabola along it to that parabola's moments over its area.
    moments: Matrix3<f64>,
    /// And back.
    terms: Matrix3<f64>,
}

impl WetSide {
    fn of(plate: &Plate) -> Option<Self> {
        let [from, to] = plate.wet_part()?;
        let (middle, span) = ((from + to) / 2.0, (to - from) * plate.span());
        let taper = plate.chord_at(to) / plate.chord_at(middle) - 1.0;
        let moments = Matrix3::from_fn(|row, column| match row + column {
            power if power % 2 == 0 => 1.0 / (power + 1) as f64,
            power => taper / (power + 2) as f64,
        });
        Some(Self {
            span,
            area: span * plate.chord_at(middle),
            depth: plate.point(middle + taper * (to - from) / 6.0).z,
            terms: moments.try_inverse()?,
            moments,
        })
    }
}

/// A side's own factors, as the time step finds them.
struct Factors {
    lift: f64,
    /// Per square of the lift coefficient.
    induced_drag: f64,
    surface_drag: f64,
}

/// A group at one immersion.
struct Reduced {
    blocks: Vec<Matrix3<f64>>,
    drag_factor: f64,
    traits: Vec<Option<Traits>>,
}

struct Reduction<'a> {
    lattice: &'a Lattice,
    members: &'a [Member],
    wet: Vec<Option<WetSide>>,
    /// To each side, from each side: the parabola of lift for each term of the section lift.
    responses: Vec<Vec<Matrix3<f64>>>,
    /// The same for the constant term: the mean lift times its lead.
    leads: Vec<Vec<f64>>,
}

impl Reduced {
    fn new(lattice: &Lattice, members: &[Member]) -> Option<Self> {
        let reduction = Reduction::new(lattice, members);
        let mut entries = reduction.responses.iter().flatten().flatten();
        if !entries.all(|entry| entry.abs() < IMPOSSIBLE_RESPONSE) {
            return None;
        }
        let (rows, traits): (Vec<_>, _) =
            (0..members.len()).map(|side| reduction.row(side)).unzip();
        Some(Self {
            blocks: rows.concat(),
            drag_factor: reduction.drag_factor(),
            traits,
        })
    }
}

impl<'a> Reduction<'a> {
    fn new(lattice: &'a Lattice, members: &'a [Member]) -> Self {
        let count = members.len();
        let mut reduction = Self {
            lattice,
            members,
            wet: lattice.plates.iter().map(WetSide::of).collect(),
            responses: vec![vec![Matrix3::zeros(); count]; count],
            leads: vec![vec![0.0; count]; count],
        };
        for (from, term) in (0..count).flat_map(|from| (0..TERMS).map(move |term| (from, term))) {
            let angle = |strip: &Strip| match strip.plate == from {
                true => powers(strip.station)[term] / lattice.plates[from].slope,
                false => 0.0,
            };
            for (strip, load) in lattice.strips.iter().zip(lattice.loads(angle)) {
                let Some(wet) = &reduction.wet[strip.plate] else {
                    continue;
                };
                let share = strip.width / wet.area;
                let mut response = reduction.responses[strip.plate][from].column_mut(term);
                response += wet.terms * powers(strip.station) * (load.lift * share);
                if term == 0 {
                    reduction.leads[strip.plate][from] += load.lead * share;
                }
            }
        }
        reduction
    }

    fn wet_sides(&self) -> impl Iterator<Item = (usize, &WetSide)> {
        (self.wet.iter().enumerate()).filter_map(|(side, wet)| Some((side, wet.as_ref()?)))
    }

    fn factors(&self, side: usize, wet: &WetSide) -> Factors {
        let (member, slope) = (&self.members[side], self.lattice.plates[side].slope);
        let wing = self
            .wet_sides()
            .filter(|&(other, _)| self.members[other].wing == member.wing);
        let (span, area) = wing.fold((0.0, 0.0), |sum, (_, wet)| {
            (sum.0 + wet.span, sum.1 + wet.area)
        });
        let (kept, stubbiness) = member.planform.as_ref().map_or((1.0, 0.0), |planform| {
            let stubbiness = planform.stubbiness(area / (span * span));
            (planform.lift_factor(slope, stubbiness), stubbiness)
        });
        let surface = (member.surface.as_ref())
            .map(|surface| surface.effect(wet.depth / member.mean_chord, slope * kept));
        Factors {
            lift: kept * surface.map_or(1.0, |effect| effect.lift_ratio),
            induced_drag: stubbiness / PI,
            surface_drag: surface.map_or(0.0, |effect| effect.drag),
        }
    }

    /// The section lift of a side in a flow of unit angle from port, or else from below.
    fn section_lift(&self, side: usize, sideways: bool) -> f64 {
        let plate = &self.lattice.plates[side];
        let [y, z] = plate.normal();
        plate.slope * if sideways { y } else { -z }
    }

    /// The section lift of every side when only this one's wing and foil meet their usual flow,
    /// over its own.
    fn usual_flow(&self, side: usize) -> Vec<f64> {
        let own = &self.members[side];
        let lift = |(other, member): (usize, &Member)| {
            let alike =
                member.strut == own.strut && (member.wing == own.wing || member.foil == own.foil);
            f64::from(alike) * self.section_lift(other, own.strut)
                / self.section_lift(side, own.strut)
        };
        self.members.iter().enumerate().map(lift).collect()
    }

    /// The parabola of lift on a side, for these even section lifts on all sides.
    fn response(&self, side: usize, lifts: &[f64]) -> Vector3<f64> {
        let parts = self.responses[side].iter().zip(lifts);
        parts
            .map(|(response, &lift)| response.column(0) * lift)
            .sum()
    }

    /// From the moments on each side to the correction on this one.
    fn row(&self, side: usize) -> (Vec<Matrix3<f64>>, Option<Traits>) {
        let mut row = vec![Matrix3::zeros(); self.members.len()];
        let slope = self.members[side].slope;
        let Some(wet) = self.wet[side].as_ref().filter(|_| slope != Slope::None) else {
            return (row, None);
        };
        let usual = self.usual_flow(side);
        let response = self.response(side, &usual);
        let mean = (wet.moments * response)[0];
        let kept = match slope {
            Slope::Computed => self.factors(side, wet).lift,
            _ => mean,
        };
        // For a stated slope, this takes the usual flow's load back to an even one.
        let evening = Vector3::x() - response / mean;
        let weight: f64 = self
            .wet_sides()
            .map(|(from, wet)| wet.area * usual[from] * usual[from])
            .sum();
        for (from, source) in self.wet_sides() {
            if self.members[from].slope != Slope::None {
                let own = Matrix3::identity() * f64::from(from == side);
                row[from] = (self.responses[side][from] / kept - own) * source.terms;
            }
            if slope == Slope::Stated {
                let mut from_mean = row[from].column_mut(0);
                from_mean += evening * (source.area * usual[from] / weight);
            }
        }
        let lead = |lifts: &[f64]| {
            let leads = self.leads[side]
                .iter()
                .zip(lifts)
                .map(|(lead, lift)| lead * lift);
            leads.sum::<f64>() / (wet.moments * self.response(side, lifts))[0]
        };
        let to_port = |side: usize| self.lattice.plates[side].point(0.5).y < 0.0;
        let opposed =
            usual
                .iter()
                .enumerate()
                .map(|(other, &lift)| match to_port(other) == to_port(side) {
                    true => lift,
                    false => -lift,
                });
        let traits = Traits {
            efficiency: mean / kept,
            lead: lead(&usual),
            opposed_lead: lead(&Vec::from_iter(opposed)),
        };
        (row, Some(traits))
    }

    /// Makes the sides' induced drag add up to the lattice's when the group lifts, or, if it is all
    /// struts, when it slips.
    fn drag_factor(&self) -> f64 {
        let sideways = self.wet_sides().all(|(side, _)| self.members[side].strut);
        let lifts: Vec<f64> = (0..self.members.len())
            .map(|side| self.section_lift(side, sideways))
            .collect();
        let loads = (self.lattice)
            .loads(|strip| lifts[strip.plate] / self.lattice.plates[strip.plate].slope);
        let (mut drag, mut elliptic) = (self.lattice.induced_drag(&loads), 0.0);
        for (side, wet) in self.wet_sides() {
            let (lift, factors) = (self.response(side, &lifts), self.factors(side, wet));
            let squared = wet.area * lift.dot(&(wet.moments * lift));
            drag -= factors.surface_drag * squared;
            elliptic += factors.induced_drag * squared;
        }
        match elliptic > 0.0 {
            true => (drag / elliptic).clamp(DRAG_FACTORS[0], DRAG_FACTORS[1]),
            false => 1.0,
        }
    }
}

fn powers(station: f64) -> Vector3<f64> {
    Vector3::new(1.0, station, station * station)
}
