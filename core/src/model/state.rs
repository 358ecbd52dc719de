//! The continuous state of a run, and its rates of change.

use crate::number::{Real, lanewise};

// The first twelve plain states. Translations are of the CG in earth axes, z down, and are measured
// from steady flight at trim; rotations are Euler angles.
pub(crate) const SURGE: usize = 0;
pub(crate) const SWAY: usize = 1;
pub(crate) const HEAVE: usize = 2;
pub(crate) const ROLL: usize = 3;
pub(crate) const PITCH: usize = 4;
pub(crate) const YAW: usize = 5;
/// Added to a freedom's index, it gives the index of that freedom's rate.
pub(crate) const RATE: usize = 6;

#[derive(Clone, Debug)]
pub(crate) struct State<R> {
    /// The body, servos and integrators.
    pub plain: Vec<R>,
    /// The states of linear filters, which are stepped exactly and so never limit the step.
    pub filters: Vec<R>,
}

lanewise!(State: plain, filters);

#[derive(Clone, Debug)]
pub(crate) struct Rates<R> {
    pub plain: Vec<R>,
    /// The input of each linear filter.
    pub inputs: Vec<R>,
}

impl<R: Real> Rates<R> {
    pub fn zero(plain: usize, filters: usize) -> Self {
        Self {
            plain: vec![R::zero(); plain],
            inputs: vec![R::zero(); filters],
        }
    }

    #[inline(always)]
    pub fn all(&self) -> impl Iterator<Item = &R> {
        self.plain.iter().chain(&self.inputs)
    }

    #[inline(always)]
    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut R> {
        self.plain.iter_mut().chain(&mut self.inputs)
    }
}
