//! Sides that lie abreast, and how the load on each of them changes that on the others.
//!
//! The section lift along each side is reduced to three moments over its wet part. A matrix turns
//! those of all sides into a parabola on each, which corrects what strip theory gives there. So the
//! cost does not grow with the panels, and one panel a side has the right force and moment.

use super::span::Span;
use crate::model::Pass;
use crate::number::{Real, Weight, Weights, lanewise};

/// A constant, a slope and a curvature along the span.
pub(super) const TERMS: usize = 3;
/// The matrix is worked out at these immersions, (draught − its value at trim) / their sum, and is a
/// parabola through them. Any wider apart, they would misstate the stiffness in heave.
pub(super) const IMMERSIONS: [f64; 3] = [-0.25, 0.0, 0.25];
/// Beyond this it is held, and only the wetted aspect ratio and the surface's image go on changing.
const FURTHEST_IMMERSION: f64 = 0.55;
/// An unwetted side carries about half its load, and disturbs other wings that much less.
const LOST_WHEN_UNWETTED: f64 = 0.5;

#[derive(Clone, Debug)]
pub(super) struct Group<R> {
    pub sides: Vec<usize>,
    /// The mean depth of its sides' ends, at trim.
    pub trimmed_depth: R,
    pub coupling: Option<Coupling<R>>,
}

lanewise!(Group: sides, trimmed_depth, coupling);

#[derive(Clone, Debug)]
pub(super) struct Coupling<R> {
    /// The depth of its deepest point at trim, and that at which the immersion is zero.
    pub draughts: [R; 2],
    /// The wing of each side.
    pub wings: Vec<usize>,
    /// For each side, from each side: by the power of the immersion, the term and the moment.
    pub blocks: Weights<R>,
    /// For each side: its induced drag over that of an elliptic wing, by the same powers.
    pub drags: Vec<[R; 3]>,
}

lanewise!(Coupling: draughts, wings, blocks, drags);

#[derive(Clone, Copy, Debug)]
pub(super) struct GroupReading<R> {
    /// How much deeper it is than at trim.
    pub sinkage: R,
    /// The force to starboard, the force downwards and the rolling moment that its lift gives, over
    /// half the density times the speed.
    pub shed: [R; 3],
}

impl<R: Real> Group<R> {
    /// From the depths of every side's root and tip.
    #[inline(always)]
    pub fn sound(&self, ends: &[[R; 2]]) -> GroupReading<R> {
        let mut sum = R::zero();
        for &side in &self.sides {
            sum += ends[side][0] + ends[side][1];
        }
        GroupReading {
            sinkage: sum * (0.5 / self.sides.len() as f64) - self.trimmed_depth,
            shed: [R::zero(); 3],
        }
    }

    /// Gives each side its correction, from the moments of all.
    #[inline(always)]
    pub fn couple(&self, sinkage: R, pass: Pass, spans: &mut [Span<R>]) {
        let Some(coupling) = &self.coupling else {
            return;
        };
        let [trimmed, reference] = coupling.draughts;
        let draught = (trimmed + sinkage).at_least(R::zero());
        let immersion = ((draught - reference) / (draught + reference))
            .within(R::of(-FURTHEST_IMMERSION), R::of(FURTHEST_IMMERSION));
        for (to, &side) in self.sides.iter().enumerate() {
            let sums = match pass {
                Pass::Again => self.sums::<1>(coupling, to, spans)[0],
                Pass::Whole => {
                    let [at_trim, first, second] = self.sums::<3>(coupling, to, spans);
                    let span = &mut spans[side];
                    for (term, sum) in span.by_immersion.iter_mut().enumerate() {
                        *sum = second[term].times_plus(immersion, first[term]) * immersion;
                    }
                    span.induced_drag *= immersion.polynomial(&coupling.drags[to]);
                    at_trim
                }
            };
            let span = &mut spans[side];
            span.correction = [
                sums[0] + span.by_immersion[0],
                (sums[1] + span.by_immersion[1]) * span.per_half_span,
                (sums[2] + span.by_immersion[2]) * span.per_half_span.squared(),
            ];
        }
    }

    /// One side's terms, for the lowest powers of the immersion.
    #[inline(always)]
    fn sums<const POWERS: usize>(
        &self,
        coupling: &Coupling<R>,
        to: usize,
        spans: &[Span<R>],
    ) -> [[R; TERMS]; POWERS] {
        match coupling.blocks.common() {
            Some(blocks) => self.sums_with(blocks, &coupling.wings, to, spans),
            None => self.sums_with::<R, POWERS>(&coupling.blocks, &coupling.wings, to, spans),
        }
    }

    #[inline(always)]
    fn sums_with<W: Weight<R>, const POWERS: usize>(
        &self,
        blocks: &[W],
        wings: &[usize],
        to: usize,
        spans: &[Span<R>],
    ) -> [[R; TERMS]; POWERS] {
        let mut sums = [[R::zero(); TERMS]; POWERS];
        let matrices = blocks.as_chunks::<TERMS>().0.as_chunks::<TERMS>().0;
        let row = &matrices.as_chunks::<3>().0[to * self.sides.len()..];
        for (from, (&other, block)) in self.sides.iter().zip(row).enumerate() {
            let mut moments = spans[other].moments;
            if wings[from] != wings[to] {
                let kept = (spans[other].unwetted).times_plus(R::of(-LOST_WHEN_UNWETTED), R::one());
                moments = [moments[0] * kept, moments[1] * kept, moments[2] * kept];
            }
            for (sums, matrix) in sums.iter_mut().zip(block) {
                for (sum, weights) in sums.iter_mut().zip(matrix) {
                    for (weight, &moment) in weights.iter().zip(&moments) {
                        *sum = weight.spread().times_plus(moment, *sum);
                    }
                }
            }
        }
        sums
    }
}
