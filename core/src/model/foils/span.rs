//! The effects of a wing's finite, changing span.

use super::Foil;
use crate::number::{Real, TINY, lanewise};
use std::f64::consts::FRAC_1_PI;

/// A level foil leaves the water over this share of its chord, not all at once.
const EMERGENCE: f64 = 0.1;

/// What the finite span needs, beyond the wetted geometry.
#[derive(Clone, Debug)]
pub(super) struct Planform<R> {
    pub cos_sweep: R,
    /// 1 / aspect ratio is `fixed` plus `wetted` times that of the wetted geometry.
    pub fixed: R,
    pub wetted: R,
}

lanewise!(Planform: cos_sweep, fixed, wetted);

#[derive(Clone, Copy, Debug)]
pub(super) struct WingReading<R> {
    pub span: R,
    pub area: R,
    /// Upward lift over dynamic pressure.
    pub lift_area: R,
}

impl<R: Real> WingReading<R> {
    #[inline(always)]
    pub fn dry() -> Self {
        Self {
            span: R::zero(),
            area: R::zero(),
            lift_area: R::zero(),
        }
    }
}

/// What the panels of one side share at one instant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span<R> {
    /// Of the water, per loaded area; it fades as the side leaves the water.
    pub density: R,
    /// Share of its section's lift that the wing keeps.
    pub lift_factor: R,
    /// Per square of the lift coefficient.
    pub induced_drag: R,
    /// Share of an endless plate's added mass.
    pub added_mass_factor: R,
}

impl<R: Real> Span<R> {
    #[inline(always)]
    pub fn endless(density: R, added_mass: bool) -> Self {
        Self {
            density,
            lift_factor: R::one(),
            induced_drag: R::zero(),
            added_mass_factor: R::of(f64::from(added_mass)),
        }
    }

    /// Of a side of this foil and wing, whose deepest point is at this depth.
    #[inline(always)]
    pub fn of(mut self, foil: &Foil<R>, wing: &WingReading<R>, deepest: R) -> Self {
        self.density *= (deepest * foil.per_chord * (1.0 / EMERGENCE)).within_unit();
        if let Some(planform) = &foil.planform {
            let stubbiness = planform
                .wetted
                .times_plus(wing.area / (wing.span.squared() + TINY), planform.fixed);
            self.induced_drag = stubbiness * FRAC_1_PI;
            self.lift_factor = planform.cos_sweep
                * helmbold(foil.section.slope * planform.cos_sweep * self.induced_drag);
            // Pabst's (1930) correction of a plate's added mass for its aspect ratio.
            self.added_mass_factor = self.added_mass_factor / (stubbiness.squared() + 1.0).sqrt();
        }
        self
    }
}

/// Share of its section's lift that a wing keeps, for `downwash` = lift slope / (π aspect ratio).
/// Helmbold's (1942) formula holds from the lifting line down to the slender wing.
#[inline(always)]
pub(super) fn helmbold<R: Real>(downwash: R) -> R {
    R::one() / (downwash.times_plus(downwash, R::one()).sqrt() + downwash)
}
