//! What the panels of one side share: the effects of its finite, changing span and of its depth.

use super::group::TERMS;
use super::surface::SurfaceEffect;
use crate::number::{Real, lanewise};
use std::f64::consts::{FRAC_1_PI, PI};

/// What the finite span needs, beyond the wetted geometry.
#[derive(Clone, Debug)]
pub(super) struct Planform<R> {
    pub cos_sweep: R,
    /// 1 / aspect ratio is `fixed` plus `wetted` times that of the wetted geometry.
    pub fixed: R,
    pub wetted: R,
}

lanewise!(Planform: cos_sweep, fixed, wetted);

impl<R: Real> Planform<R> {
    /// One over the effective aspect ratio, from the same of the wetted geometry.
    #[inline(always)]
    pub fn stubbiness(&self, wetted: R) -> R {
        self.wetted.times_plus(wetted, self.fixed)
    }

    /// Share of its section's lift that the wing keeps. Helmbold's (1942) formula holds from the
    /// lifting line down to the slender wing.
    #[inline(always)]
    pub fn lift_factor(&self, slope: R, stubbiness: R) -> R {
        let downwash = slope * self.cos_sweep * stubbiness * FRAC_1_PI;
        self.cos_sweep / (downwash.times_plus(downwash, R::one()).sqrt() + downwash)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct WingReading<R> {
    pub span: R,
    pub area: R,
}

impl<R: Real> WingReading<R> {
    #[inline(always)]
    pub fn dry() -> Self {
        Self {
            span: R::zero(),
            area: R::zero(),
        }
    }
}

/// One side at one instant. Places along it are in metres from the middle of its wet part, towards
/// the tip.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span<R> {
    /// Of the water, per loaded area; it fades as the side leaves the water.
    pub density: R,
    /// One over the wetted area.
    pub per_area: R,
    /// One over half the wet span.
    pub per_half_span: R,
    /// Of the centre of force.
    pub depth: R,
    /// Share of its section's lift that the wing keeps.
    pub lift_factor: R,
    /// Per square of the lift coefficient.
    pub induced_drag: R,
    /// Share of an endless plate's added mass.
    pub added_mass_factor: R,
    /// The angle up to which a stubby wing stays attached, whatever its section.
    pub stall_delay: R,
    /// The lift of the vortex at a free foot, per square of the angle, before the surface's ratio.
    pub tip_lift: R,
    pub surface: SurfaceEffect<R>,
    /// The change per metre of the speed through the water, and of the sinking through it and the
    /// wakes.
    pub shear: [R; 2],
    /// Of speed times section lift over the wetted area, with the half span as the unit.
    pub moments: [R; TERMS],
    /// Share of the wetted area.
    pub unwetted: R,
    /// The parabola that the group adds to speed times section lift.
    pub correction: [R; TERMS],
    /// What the change of draught since trim adds to that, with the half span as the unit.
    pub by_immersion: [R; TERMS],
}

impl<R: Real> Span<R> {
    /// Of an endless, deep wing.
    pub fn endless(added_mass: bool) -> Self {
        let zero = R::zero();
        Self {
            density: zero,
            per_area: zero,
            per_half_span: zero,
            depth: zero,
            lift_factor: R::one(),
            induced_drag: zero,
            added_mass_factor: R::of(f64::from(added_mass)),
            stall_delay: zero,
            tip_lift: zero,
            surface: SurfaceEffect {
                lift_ratio: R::one(),
                drag: zero,
            },
            shear: [zero; 2],
            moments: [zero; TERMS],
            unwetted: zero,
            correction: [zero; TERMS],
            by_immersion: [zero; TERMS],
        }
    }
}

/// The lift of the vortex along one side edge, per square of the angle: half of what Lamar's (1974)
/// suction analogy gives a rectangular wing, 2π / (aspect ratio + 2).
#[inline(always)]
pub(super) fn side_edge_lift<R: Real>(stubbiness: R) -> R {
    stubbiness * PI / stubbiness.times_plus(R::of(2.0), R::one())
}

/// How much longer a surface-piercing strut acts than it does at high speed, where `slowness` is
/// g c² / (U² h) for a chord c and a draught h.
///
/// In slender-body theory the strut is a plate that starts to sway, and has moved for a time c / U
/// at the trailing edge. This is a fit to that plate's momentum, from Ursell's (1948) wave damping.
/// It runs from the surface of constant pressure to the rigid wall, which is π²/4 as strong.
#[inline(always)]
pub(super) fn gravity_stretch<R: Real>(slowness: R) -> R {
    const WALL: f64 = PI * PI / 4.0 - 1.0;
    let slowness = slowness.at_most(R::of(1e3));
    let rise = slowness.polynomial(&R::constants([0.0, 0.947, 0.0, WALL * 0.00258]));
    rise / slowness.polynomial(&R::constants([1.0, 0.243, 0.0, 0.00258])) + 1.0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// I₁ + L₁, I₁ and K₁, from their integrals.
    fn bessel(x: f64) -> [f64; 3] {
        let integral = |end: f64, of: &dyn Fn(f64) -> f64| {
            (0..400)
                .map(|step| of((f64::from(step) + 0.5) * end / 400.0) * end / 400.0)
                .sum::<f64>()
        };
        let rising = |t: f64| x / PI * (x * t.cos()).exp() * t.sin().powi(2);
        [
            2.0 * integral(PI / 2.0, &rising),
            integral(PI, &rising),
            integral(16.0, &|t| (-x * t.cosh()).exp() * t.cosh()),
        ]
    }

    #[test]
    fn strut_stretches_as_ursells_plate_gathers_momentum() {
        let step = 0.02;
        let damping = |frequency: f64| {
            let wavenumber = frequency * frequency;
            let [sum, i, k] = bessel(wavenumber.min(40.0));
            frequency * (PI * sum / wavenumber).powi(2) / ((PI * i).powi(2) + k * k)
        };
        let table: Vec<_> = (0..1500)
            .map(|node| (f64::from(node) + 0.5) * step)
            .map(|at| (at, damping(at)))
            .collect();
        for time in [0.25, 0.5, 1.0, 1.5, 2.0, 3.0] {
            let memory = |&(at, damping): &(f64, f64)| {
                damping * (1.0 - (at * time).cos()) / (at * at) * step
            };
            let theory = 1.0 + table.iter().map(memory).sum::<f64>();
            let fitted = gravity_stretch(time * time);
            assert!(
                (fitted / theory - 1.0).abs() < 0.03,
                "{time}: {fitted} {theory}"
            );
        }
    }
}
