//! A small vortex lattice over foils that lie abreast, under the surface of high speed.

use super::vortex::{horseshoe, reflected};
use crate::number::Vec3;
use crate::number::dense::Matrix;
use nalgebra::{Dyn, LU};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// Junctions converge slowly along the chord: one vortex overstates a T's side force by 10%, and
/// three by 3%.
const CHORDWISE: usize = 3;
/// A row of n vortices finds 1 − 1/n² of the shift of the centre of lift.
const LEAD_EXTRAPOLATION: f64 = 1.0 / (1.0 - 1.0 / (CHORDWISE * CHORDWISE) as f64);
/// On a whole plate. Cosine spacing gets the lift within 1% with so few.
const STRIPS: f64 = 6.0;
const LEAST_STRIPS: f64 = 3.0;
/// A piece narrower than this many chords is left out.
const SLIVER: f64 = 1e-3;
/// Far enough aft, in chords, for the wake to be all that is felt.
const FAR_AFT: f64 = 1e5;

/// One straight, tapered side of a foil.
#[derive(Clone, Debug)]
pub(crate) struct Plate {
    /// Of the quarter-chord line: the root, then the tip.
    pub ends: [Vec3<f64>; 2],
    pub chord: [f64; 2],
    /// 1 if a vortex from root to tip lifts the way that the plate counts as positive, else −1.
    pub sense: f64,
    /// Of its section, per radian; positive.
    pub slope: f64,
    /// Plates that are joined share it.
    pub body: usize,
    /// Where other plates meet it, as shares of the way from root to tip.
    pub junctions: Vec<f64>,
}

impl Plate {
    pub fn point(&self, share: f64) -> Vec3<f64> {
        (self.ends[1] - self.ends[0]).times_plus(share, self.ends[0])
    }

    pub fn chord_at(&self, share: f64) -> f64 {
        self.chord[0] + (self.chord[1] - self.chord[0]) * share
    }

    /// Across the flow.
    pub fn span(&self) -> f64 {
        let along = self.ends[1] - self.ends[0];
        (along.y * along.y + along.z * along.z).sqrt()
    }

    /// The y and z of the direction of positive lift.
    pub fn normal(&self) -> [f64; 2] {
        let along = (self.ends[1] - self.ends[0]) * (self.sense / self.span());
        [along.z, -along.y]
    }

    /// As shares of the way from root to tip.
    pub fn wet_part(&self) -> Option<[f64; 2]> {
        let part = match self.ends.map(|end| end.z) {
            [root, tip] if root <= 0.0 && tip <= 0.0 => return None,
            [root, tip] if tip < 0.0 => [0.0, root / (root - tip)],
            [root, tip] if root < 0.0 => [root / (root - tip), 1.0],
            _ => [0.0, 1.0],
        };
        (part[1] - part[0] > self.sliver()).then_some(part)
    }

    /// The same plate, this much deeper.
    pub fn lowered(&self, by: f64) -> Self {
        Self {
            ends: self.ends.map(|end| end + Vec3::new(0.0, 0.0, by)),
            ..self.clone()
        }
    }

    fn sliver(&self) -> f64 {
        (SLIVER * self.chord_at(0.5) / self.span()).min(SLIVER)
    }
}

/// A row of vortices from the leading to the trailing edge.
#[derive(Clone, Debug)]
pub(crate) struct Strip {
    pub plate: usize,
    /// As shares of the way from root to tip.
    edges: [f64; 2],
    /// Where the flow must follow the plate.
    pub share: f64,
    /// The same place, from −1 to 1 over the plate's wet part.
    pub station: f64,
    pub width: f64,
}

/// The part of a plate between two junctions or ends.
pub(super) struct Piece {
    pub plate: usize,
    pub ends: [f64; 2],
    pub strips: Range<usize>,
}

impl Piece {
    /// The share of the plate at this many strips from the piece's start.
    pub fn share(&self, strips: f64) -> f64 {
        let spaced = (1.0 - libm::cos(PI * strips / self.strips.len() as f64)) / 2.0;
        self.ends[0] + (self.ends[1] - self.ends[0]) * spaced
    }
}

/// What one strip carries, per unit of its span and of dynamic pressure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    /// Lift coefficient times chord.
    pub lift: f64,
    /// That lift times the chords by which it acts ahead of the quarter chord.
    pub lead: f64,
}

pub(crate) struct Lattice {
    pub plates: Vec<Plate>,
    pub strips: Vec<Strip>,
    pub(super) pieces: Vec<Piece>,
    under_surface: bool,
    influence: LU<f64, Dyn, Dyn>,
}

impl Lattice {
    /// Of the wet parts of these plates. Without `under_surface` they have no image.
    pub fn new(plates: Vec<Plate>, under_surface: bool) -> Self {
        let (pieces, strips) = divide(&plates);
        let mut lattice = Self {
            plates,
            strips,
            pieces,
            under_surface,
            influence: Matrix::zeros(0, 0).lu(),
        };
        lattice.influence = lattice.influence_matrix().lu();
        lattice
    }

    /// The angle of attack that each control point loses to each vortex.
    fn influence_matrix(&self) -> Matrix {
        let size = CHORDWISE * self.strips.len();
        let rows =
            || (self.strips.iter()).flat_map(|strip| (0..CHORDWISE).map(move |row| (strip, row)));
        let controls: Vec<_> = rows()
            .map(|(strip, row)| self.control(strip, behind(row, 0.75)))
            .collect();
        let mut entries = Vec::with_capacity(size * size);
        for (strip, row) in rows() {
            let vortex = self.vortex(strip, behind(row, 0.25));
            entries.extend(controls.iter().map(|at| self.downwash(&vortex, at)));
        }
        let mut matrix = Matrix::from_vec(size, size, entries);
        for (index, strip) in self.strips.iter().enumerate() {
            // A section that lifts less than a thin plate acts as one that loses angle as it lifts.
            let plate = &self.plates[strip.plate];
            let lost = (1.0 / plate.slope - 1.0 / TAU) * 2.0 / plate.chord_at(strip.share);
            let first = CHORDWISE * index;
            let mut own = matrix.view_mut((first, first), (CHORDWISE, CHORDWISE));
            own.add_scalar_mut(lost);
        }
        matrix
    }

    fn vortex(&self, strip: &Strip, chords_aft: f64) -> Vortex {
        let plate = &self.plates[strip.plate];
        Vortex {
            ends: strip.edges.map(|edge| aft_of(plate, edge, chords_aft)),
            sense: plate.sense,
            body: plate.body,
        }
    }

    fn control(&self, strip: &Strip, chords_aft: f64) -> Control {
        let plate = &self.plates[strip.plate];
        Control {
            point: aft_of(plate, strip.share, chords_aft),
            normal: plate.normal(),
            body: plate.body,
            width: strip.width,
        }
    }

    fn downwash(&self, vortex: &Vortex, at: &Control) -> f64 {
        // Only on one body do the legs pass between the control points.
        let core = at.width * if vortex.body == at.body { 1e-6 } else { 0.5 };
        let against = |ends| {
            let [y, z] = horseshoe(ends, at.point, core);
            -vortex.sense * (y * at.normal[0] + z * at.normal[1])
        };
        match self.under_surface {
            true => against(vortex.ends) + against(vortex.ends.map(reflected)),
            false => against(vortex.ends),
        }
    }

    /// The load on each strip when it meets the flow at this angle. It is NaN where plates lie on
    /// top of each other.
    pub fn loads(&self, angle: impl Fn(&Strip) -> f64) -> Vec<Load> {
        let angles = self
            .strips
            .iter()
            .flat_map(|strip| [angle(strip); CHORDWISE]);
        let mut circulations = Matrix::from_iterator(CHORDWISE * self.strips.len(), 1, angles);
        if !self.strips.is_empty() && !self.influence.solve_mut(&mut circulations) {
            circulations.fill(f64::NAN);
        }
        let load = |rows: &[f64]| Load {
            lift: 2.0 * rows.iter().sum::<f64>(),
            lead: (rows.iter().enumerate())
                .map(|(row, circulation)| {
                    -2.0 * LEAD_EXTRAPOLATION * circulation * behind(row, 0.25)
                })
                .sum(),
        };
        circulations
            .as_slice()
            .chunks(CHORDWISE)
            .map(load)
            .collect()
    }

    /// Over dynamic pressure, from the wake far aft (Trefftz).
    pub fn induced_drag(&self, loads: &[Load]) -> f64 {
        let loaded = || self.strips.iter().zip(loads);
        let on = |(strip, load): (&Strip, &Load)| {
            let mut at = self.control(strip, 0.0);
            at.point.x -= FAR_AFT * self.plates[strip.plate].chord_at(0.5);
            let far: f64 = loaded()
                .map(|(other, load)| load.lift / 2.0 * self.downwash(&self.vortex(other, 0.0), &at))
                .sum();
            load.lift * strip.width * far / 2.0
        };
        loaded().map(on).sum()
    }
}

struct Vortex {
    ends: [Vec3<f64>; 2],
    sense: f64,
    body: usize,
}

struct Control {
    point: Vec3<f64>,
    normal: [f64; 2],
    body: usize,
    width: f64,
}

/// Chords from the quarter-chord line aft to this `part` of one row.
fn behind(row: usize, part: f64) -> f64 {
    (row as f64 + part) / CHORDWISE as f64 - 0.25
}

fn aft_of(plate: &Plate, share: f64, chords: f64) -> Vec3<f64> {
    plate.point(share) - Vec3::new(chords * plate.chord_at(share), 0.0, 0.0)
}

fn divide(plates: &[Plate]) -> (Vec<Piece>, Vec<Strip>) {
    let (mut pieces, mut strips) = (Vec::new(), Vec::new());
    for (index, plate) in plates.iter().enumerate() {
        let Some([from, to]) = plate.wet_part() else {
            continue;
        };
        let inside = |share: &f64| (from + plate.sliver()..to - plate.sliver()).contains(share);
        let mut cuts: Vec<f64> = plate.junctions.iter().copied().filter(inside).collect();
        cuts.extend([from, to]);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| *later - *earlier < plate.sliver());
        for ends in cuts.windows(2) {
            let wanted = STRIPS * ((ends[1] - ends[0]) / (to - from)).sqrt();
            let count = wanted.round().max(LEAST_STRIPS) as usize;
            let piece = Piece {
                plate: index,
                ends: [ends[0], ends[1]],
                strips: strips.len()..strips.len() + count,
            };
            strips.extend((0..count).map(|strip| {
                let [start, share, end] =
                    [0.0, 0.5, 1.0].map(|part| piece.share(strip as f64 + part));
                Strip {
                    plate: index,
                    edges: [start, end],
                    share,
                    station: 2.0 * (share - from) / (to - from) - 1.0,
                    width: (end - start) * plate.span(),
                }
            }));
            pieces.push(piece);
        }
    }
    (pieces, strips)
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Of unit chord, at x = 0, between these y and depths.
    pub fn plate(root: [f64; 2], tip: [f64; 2]) -> Plate {
        Plate {
            ends: [root, tip].map(|[y, z]| Vec3::new(0.0, y, z)),
            chord: [1.0; 2],
            sense: 1.0,
            slope: TAU,
            body: 0,
            junctions: Vec::new(),
        }
    }

    /// The lift and induced drag at one radian, over dynamic pressure and area.
    fn coefficients(plate: Plate, under_surface: bool) -> [f64; 2] {
        let lattice = Lattice::new(vec![plate], under_surface);
        let loads = lattice.loads(|_| 1.0);
        let area: f64 = lattice.strips.iter().map(|strip| strip.width).sum();
        let lifts = lattice.strips.iter().zip(&loads);
        let lift: f64 = lifts.map(|(strip, load)| load.lift * strip.width).sum();
        [lift / area, lattice.induced_drag(&loads) / area]
    }

    #[test]
    fn slender_wing_has_the_lift_and_drag_of_jones() {
        let [lift, drag] = coefficients(plate([0.0, 9.0], [0.05, 9.0]), false);
        assert!((lift / (PI / 2.0 * 0.05) - 1.0).abs() < 0.01, "{lift}");
        assert!((drag / lift - 0.5).abs() < 0.005, "{drag}");
    }

    #[test]
    fn slender_strut_has_the_added_mass_of_a_plate_at_high_frequency() {
        // That mass is 2ρh²/π, so the slope is 4/π of the aspect ratio.
        let [lift, _] = coefficients(plate([0.0, -1.0], [0.0, 0.05]), true);
        assert!((lift / (4.0 / PI * 0.05) - 1.0).abs() < 0.02, "{lift}");
    }

    #[test]
    fn endless_wing_keeps_the_slope_of_its_section() {
        let long = Plate {
            slope: 4.5,
            ..plate([0.0, 9.0], [1e4, 9.0])
        };
        let [lift, _] = coefficients(long, false);
        assert!((lift / 4.5 - 1.0).abs() < 0.005, "{lift}");
    }
}
