//! The sides of a craft's foils, how they join into wings, and how they are cut into panels.

use crate::craft::{self, Xyz};
use crate::model::assembly::{Assembly, mirrored};
use crate::number::Vec3;

/// Ends this many chords apart, across the flow, count as touching.
pub(super) const TOUCHING: f64 = 0.25;
/// Two different foils continue each other if they bend by less than about 50°.
const LEAST_COSINE_OF_BEND: f64 = 0.64;

/// A foil as described, or its mirror image.
pub(super) struct Outline<'a> {
    pub foil: &'a craft::Foil,
    pub foil_index: usize,
    /// Root and tip, from the craft's origin.
    pub ends: [Xyz; 2],
    /// Of the root and tip at trim.
    pub depths: [f64; 2],
    /// The y and z of the direction of positive lift.
    pub normal: [f64; 2],
    pub wing: usize,
    /// The edges of its panels, as ascending shares of the way from root to tip.
    pub cuts: Vec<f64>,
}

impl<'a> Outline<'a> {
    /// Every side of every foil, with the number of wings that they form.
    pub fn all(assembly: &Assembly<'a>) -> (Vec<Self>, usize) {
        let mut sides = Vec::new();
        for (foil_index, foil) in assembly.craft.foils.iter().enumerate() {
            let [y, z] = lift_direction(foil);
            let described = ([foil.root, foil.tip], [y, z]);
            let image = foil.mirror.then(|| (described.0.map(mirrored), [-y, z]));
            for (ends, normal) in [Some(described), image].into_iter().flatten() {
                let depths = ends.map(|end| assembly.pose.depth_of(assembly.arm(end)));
                sides.push(Self {
                    foil,
                    foil_index,
                    ends,
                    depths,
                    normal,
                    wing: 0,
                    cuts: cuts(foil_index, assembly.craft),
                });
            }
        }
        let wings = connected(sides.len(), |a, b| sides[a].continues(&sides[b]));
        for (wing, members) in wings.iter().enumerate() {
            members.iter().for_each(|&side| sides[side].wing = wing);
        }
        (sides, wings.len())
    }

    /// The point a `share` of the way from root to tip.
    pub fn point(&self, share: f64) -> Xyz {
        let [root, tip] = self.ends;
        [0, 1, 2].map(|axis| root[axis] * (1.0 - share) + tip[axis] * share)
    }

    pub fn chord(&self, share: f64) -> f64 {
        self.foil.chord[0] * (1.0 - share) + self.foil.chord[1] * share
    }

    pub fn depth(&self, share: f64) -> f64 {
        self.depths[0] * (1.0 - share) + self.depths[1] * share
    }

    /// Across the flow.
    pub fn span(&self) -> f64 {
        across(self.ends[0], self.ends[1]).length()
    }

    /// Of the line that lies this share of the chord behind the leading edge.
    pub fn cos_sweep_at(&self, share: f64) -> f64 {
        let x = |end: usize| self.ends[end][0] - (share - 0.25) * self.foil.chord[end];
        self.span() / libm::hypot(self.span(), x(1) - x(0))
    }

    pub fn is_strut(&self) -> bool {
        self.foil.is_strut()
    }

    pub fn is_upright(&self) -> bool {
        self.ends[0][..2] == self.ends[1][..2]
    }

    /// The part that is wet at trim, as shares of the way from root to tip; all of a dry side.
    pub fn wet_part(&self) -> [f64; 2] {
        match self.depths {
            [root, tip] if root > 0.0 && tip < 0.0 => [0.0, root / (root - tip)],
            [root, tip] if root < 0.0 && tip > 0.0 => [root / (root - tip), 1.0],
            _ => [0.0, 1.0],
        }
    }

    pub fn has_fence(&self, share: f64) -> bool {
        self.foil
            .fences
            .iter()
            .any(|fence| (fence - share).abs() < 1e-8)
    }

    /// Whether its deeper end stands on another wing, which then acts as an end plate.
    pub fn stands_on(&self, other: &Self) -> bool {
        let end = self.ends[usize::from(self.depths[1] > self.depths[0])];
        let line = across(other.ends[0], other.ends[1]);
        let share = (across(other.ends[0], end).dot(line) / line.dot(line)).clamp(0.0, 1.0);
        self.is_strut() && !other.is_strut() && self.touches(end, other.point(share))
    }

    fn touches(&self, own: Xyz, other: Xyz) -> bool {
        let chord = self.foil.chord[0].max(self.foil.chord[1]);
        across(own, other).length() <= TOUCHING * chord && (own[0] - other[0]).abs() <= chord
    }

    fn continues(&self, other: &Self) -> bool {
        [(0, 0), (0, 1), (1, 0), (1, 1)]
            .into_iter()
            .any(|(own, theirs)| {
                let inwards = across(self.ends[1 - own], self.ends[own]);
                let onwards = across(other.ends[theirs], other.ends[1 - theirs]);
                let smooth =
                    inwards.dot(onwards) > LEAST_COSINE_OF_BEND * self.span() * other.span();
                let halves = self.foil_index == other.foil_index && !self.is_strut();
                (smooth || halves) && self.touches(self.ends[own], other.ends[theirs])
            })
    }
}

/// From one point to another, seen from astern.
fn across(from: Xyz, to: Xyz) -> Vec3<f64> {
    Vec3::new(0.0, to[1] - from[1], to[2] - from[2])
}

/// Upwards, or to starboard on a vertical foil.
fn lift_direction(foil: &craft::Foil) -> [f64; 2] {
    let span = across(foil.root, foil.tip);
    let forwards = span.y > 0.0 || (span.y == 0.0 && span.z > 0.0);
    let scale = if forwards { 1.0 } else { -1.0 } / span.length();
    [span.z * scale, -span.y * scale]
}

/// Fences and the ends of control surfaces cut panels too.
fn cuts(foil_index: usize, craft: &craft::Craft) -> Vec<f64> {
    let foil = &craft.foils[foil_index];
    let count = foil.panels.max(1);
    let mut cuts: Vec<f64> = (0..=count).map(|edge| edge as f64 / count as f64).collect();
    cuts.extend(&foil.fences);
    let own = craft
        .surfaces
        .iter()
        .filter(|surface| surface.foil == foil_index);
    cuts.extend(own.flat_map(|surface| surface.span));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier < 1e-9);
    cuts
}

/// The sets of `count` things that `linked` connects, each in ascending order.
pub(super) fn connected(count: usize, linked: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let (mut sets, mut left) = (Vec::new(), Vec::from_iter(0..count));
    while !left.is_empty() {
        let (mut set, mut next) = (vec![left.remove(0)], 0);
        while let Some(&member) = set.get(next) {
            set.extend(left.extract_if(.., |other| linked(member, *other)));
            next += 1;
        }
        set.sort_unstable();
        sets.push(set);
    }
    sets
}

/// The part of a wing that is wet at trim, or all of a dry one.
pub(super) struct WetWing {
    /// Along the wing.
    pub span: f64,
    pub area: f64,
    /// Mean over the area.
    pub depth: f64,
}

impl WetWing {
    pub fn new(wing: usize, sides: &[Outline]) -> Self {
        let (mut span, mut area, mut moment) = (0.0, 0.0, 0.0);
        for side in sides.iter().filter(|side| side.wing == wing) {
            let [from, to] = side.wet_part();
            let (middle, wet) = ((from + to) / 2.0, side.span() * (to - from));
            span += wet;
            area += wet * side.chord(middle);
            moment += wet * side.chord(middle) * side.depth(middle).max(0.0);
        }
        Self {
            span,
            area,
            depth: moment / area,
        }
    }
}
