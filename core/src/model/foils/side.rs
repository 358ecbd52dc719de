//! A foil as described, or its mirror image.

use super::downwash::Wash;
use crate::number::{Vec3, lanewise};
use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct Side<R> {
    pub panels: Range<usize>,
    pub(super) foil: usize,
    /// Sides that continue each other form one wing, with one aspect ratio.
    pub(super) wing: usize,
    pub(super) group: usize,
    /// The y and z of the direction of positive lift.
    pub normal: [R; 2],
    /// Along the quarter-chord line towards the tip, for each metre across the flow.
    pub(super) outward: Vec3<R>,
    /// The y and z of the way that line runs aft, times the tangent of its sweep.
    pub(super) sweep: [R; 2],
    pub incidence: R,
    pub(super) washes: Vec<Wash<R>>,
    /// See [`Loading::new`](super::panel::Loading::new).
    pub(super) lean: R,
    /// How far behind the quarter chord the flow is taken: half a chord with unsteady lift.
    pub control_point: R,
    /// Chords by which the lift acts ahead of the quarter chord, as it does on a stubby wing.
    pub(super) lead: R,
    /// Its lift at trim over that which its own factors give.
    pub(super) efficiency: R,
    /// The share of it that is upright, if gravity lengthens it where it cuts the surface.
    pub(super) upright: Option<R>,
    /// The same, if its deeper end is free and so sheds a vortex along its chord.
    pub(super) free_foot: Option<R>,
}

lanewise!(Side: panels, foil, wing, group, normal, outward, sweep, incidence, washes, lean, control_point, lead, efficiency, upright, free_foot);
