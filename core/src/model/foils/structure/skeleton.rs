//! The foils as beams between joints, and where the hull holds them.

use crate::model::assembly::Assembly;
use crate::model::foils::geometry::{Outline, connected};
use crate::model::foils::joints::Frame;
use crate::number::Vec3;

/// Of a side's span.
const SAME_PLACE: f64 = 1e-5;
/// In metres.
const SAME_DEPTH: f64 = 1e-6;

pub(super) struct Skeleton<'a> {
    pub sides: Vec<Outline<'a>>,
    /// Each side's, from its root to its tip.
    pub beams: Vec<Beam>,
    /// For each node, whether the hull holds it.
    pub held: Vec<bool>,
    /// The beams of each set that is joined together.
    pub bodies: Vec<Vec<usize>>,
    cg: Vec3<f64>,
}

/// The part of a side between two joints or ends.
pub(super) struct Beam {
    pub side: usize,
    /// Of the way from the side's root to its tip.
    pub shares: [f64; 2],
    pub nodes: [usize; 2],
}

impl<'a> Skeleton<'a> {
    pub fn new(assembly: &Assembly<'a>) -> Self {
        let (sides, _) = Outline::all(assembly);
        let frame = Frame::new(&sides);
        let mut places: Vec<(usize, f64)> = Vec::new();
        for (side, plate) in frame.plates.iter().enumerate() {
            let inside = |share: &f64| (SAME_PLACE..1.0 - SAME_PLACE).contains(share);
            let mut shares: Vec<f64> = plate.junctions.iter().copied().filter(inside).collect();
            shares.extend([0.0, 1.0]);
            shares.sort_by(f64::total_cmp);
            shares.dedup_by(|later, earlier| *later - *earlier < SAME_PLACE);
            places.extend(shares.into_iter().map(|share| (side, share)));
        }
        let place_of = |side, share: f64| {
            let near =
                |place: &(usize, f64)| place.0 == side && (place.1 - share).abs() <= SAME_PLACE;
            places.iter().position(near)
        };
        let joints: Vec<[Option<usize>; 2]> = (frame.joints.iter())
            .map(|joint| [0, 1].map(|end| place_of(joint.sides[end], joint.shares[end])))
            .collect();
        let nodes = connected(places.len(), |a, b| {
            joints.contains(&[Some(a), Some(b)]) || joints.contains(&[Some(b), Some(a)])
        });
        let node_of = |place| {
            nodes
                .iter()
                .take_while(|node| !node.contains(&place))
                .count()
        };
        let beams: Vec<Beam> = (places.windows(2).enumerate())
            .filter(|(_, pair)| pair[0].0 == pair[1].0)
            .map(|(place, pair)| Beam {
                side: pair[0].0,
                shares: [pair[0].1, pair[1].1],
                nodes: [place, place + 1].map(node_of),
            })
            .collect();
        let mut skeleton = Self {
            bodies: connected(beams.len(), |a, b| beams[a].meets(&beams[b])),
            held: vec![false; nodes.len()],
            cg: assembly.craft.cg.into(),
            sides,
            beams,
        };
        let mounts = skeleton
            .bodies
            .iter()
            .flat_map(|body| skeleton.mounts(body));
        for node in mounts.collect::<Vec<_>>() {
            skeleton.held[node] = true;
        }
        skeleton
    }

    /// On the quarter-chord line, from the CG.
    pub fn point(&self, side: usize, share: f64) -> Vec3<f64> {
        Vec3::from(self.sides[side].point(share)) - self.cg
    }

    /// The beams that meet at a node, each with the end that is there.
    pub fn ends_at(&self, node: usize) -> impl Iterator<Item = (usize, usize)> {
        let ends = (0..self.beams.len()).flat_map(|beam| [(beam, 0), (beam, 1)]);
        ends.filter(move |&(beam, end)| self.beams[beam].nodes[end] == node)
    }

    /// Where the hull holds a body: as stated; else at the tops of its struts or, failing those,
    /// of its foils that leave the water; else at the tops of its struts under water; else at the
    /// roots of its first foil.
    fn mounts(&self, body: &[usize]) -> Vec<usize> {
        let side = |beam: usize| &self.sides[self.beams[beam].side];
        let depth = |beam: usize, end: usize| side(beam).depth(self.beams[beam].shares[end]);
        let is_end = |beam: usize, end: usize| self.beams[beam].shares[end] == end as f64;
        let is_top = |beam: usize, end: usize| {
            let rise = |(beam, end): (usize, usize)| depth(beam, end) - depth(beam, 1 - end);
            let mut others = self.ends_at(self.beams[beam].nodes[end]);
            rise((beam, end)) < -SAME_DEPTH && others.all(|other| rise(other) < SAME_DEPTH)
        };
        let is_dry_top = |beam, end| is_top(beam, end) && depth(beam, end) <= SAME_DEPTH;
        let rules: [&dyn Fn(usize, usize) -> bool; 5] = [
            &|beam, end| side(beam).foil.attached[end] && is_end(beam, end),
            &|beam, end| side(beam).is_strut() && is_dry_top(beam, end),
            &is_dry_top,
            &|beam, end| side(beam).is_strut() && is_top(beam, end),
            &|beam, end| {
                side(beam).foil_index == side(body[0]).foil_index && end == 0 && is_end(beam, end)
            },
        ];
        let chosen = rules.map(|rule| {
            let ends = body.iter().flat_map(|&beam| [(beam, 0), (beam, 1)]);
            let ends = ends.filter(|&(beam, end)| rule(beam, end));
            Vec::from_iter(ends.map(|(beam, end)| self.beams[beam].nodes[end]))
        });
        (chosen.into_iter().find(|nodes| !nodes.is_empty())).unwrap_or_default()
    }

    /// The beams of each foil that are joined to each other, and the nodes through which they pass
    /// their load on towards the hull. A mirrored foil is two such pieces unless its halves meet.
    pub fn pieces(&self) -> Vec<(Vec<usize>, Vec<usize>)> {
        let side = |beam: usize| &self.sides[self.beams[beam].side];
        let pieces = connected(self.beams.len(), |a, b| {
            side(a).foil_index == side(b).foil_index && self.beams[a].meets(&self.beams[b])
        });
        let nodes = |piece: usize| {
            pieces[piece]
                .iter()
                .flat_map(|&beam| self.beams[beam].nodes)
        };
        // The pieces between each one and the hull, and then between each node and the hull.
        let mut of_pieces = vec![usize::MAX; pieces.len()];
        let mut of_nodes: Vec<usize> = (self
            .held
            .iter()
            .map(|&held| if held { 0 } else { usize::MAX }))
        .collect();
        for count in 0..pieces.len() {
            for (piece, between) in of_pieces.iter_mut().enumerate() {
                if *between == usize::MAX && nodes(piece).any(|node| of_nodes[node] == count) {
                    *between = count;
                    nodes(piece).for_each(|node| of_nodes[node] = of_nodes[node].min(count + 1));
                }
            }
        }
        // Of two that are as near the hull, a strut carries a foil.
        let rank = |piece: usize| (of_pieces[piece], !side(pieces[piece][0]).is_strut());
        let supports = |piece: usize| {
            let carries =
                |node, other| rank(other) < rank(piece) && nodes(other).any(|at| at == node);
            let mut own: Vec<usize> = nodes(piece)
                .filter(|&node| {
                    self.held[node] || (0..pieces.len()).any(|other| carries(node, other))
                })
                .collect();
            own.sort_unstable();
            own.dedup();
            own
        };
        ((0..pieces.len()).map(|piece| (pieces[piece].clone(), supports(piece)))).collect()
    }
}

impl Beam {
    fn meets(&self, other: &Self) -> bool {
        self.nodes.iter().any(|node| other.nodes.contains(node))
    }
}
