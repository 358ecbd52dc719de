//! The downwash of a lifting line, one spanwise wavenumber at a time.
//!
//! A line with lift `L` gives, at a distance x behind it and a height H above or below it,
//!
//! ε = L / (8π² q) ∫₀^∞ F(m) g(m) dm,  g = ∫ k / (i l) · R · exp(i l x − k H) dl,
//!
//! where l and m are the wavenumbers along and across the stream, k² = l² + m², and F is the
//! transform of the spanwise loading. R is 1 for the line itself. For its image in the surface
//! R = (l² + νk) / (l² − νk), with ν = g / U², and H is the sum of the two depths.
//!
//! Bending the path of l onto rays at 45° splits g into the trailing vortices (the pole at
//! l = 0), the waves (the poles at l² = νk) and a local part that neither oscillates nor has poles.

use num_complex::Complex64;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, TAU};

/// Turns ∫ F g dm into downwash per unit of lift over dynamic pressure.
pub(super) const SCALE: f64 = 1.0 / (2.0 * TAU * TAU);

/// Spacing of the logarithm of l along a ray; the error is about exp(−π² / 2 / step).
const RAY_STEP: f64 = 0.6;

/// One term of g: the real part of `weight` · exp(−`decay` · H).
#[derive(Clone, Copy)]
pub(super) struct Mode {
    weight: Complex64,
    decay: Complex64,
}

impl Mode {
    fn real(weight: f64, decay: f64) -> Self {
        Self {
            weight: weight.into(),
            decay: decay.into(),
        }
    }

    pub fn at(self, height: f64) -> f64 {
        (self.weight * exp(-self.decay * height)).re
    }

    /// With which it fades.
    pub fn wavenumber(self) -> f64 {
        self.decay.re
    }

    /// The term at `first`, twice that, four times that and so on.
    pub fn at_doublings(self, first: f64) -> impl Iterator<Item = f64> {
        let square = |z: &Complex64| (z.norm_sqr() > 1e-30).then(|| z * z);
        std::iter::successors(Some(exp(-self.decay * first)), square)
            .map(move |factor| (self.weight * factor).re)
    }
}

/// Which flow is meant: the line's own, or its image's at this ν.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Direct,
    Image { nu: f64 },
}

impl Source {
    /// The trailing vortices, far behind. Their image is that in a rigid wall; at high speed the
    /// waves outweigh it twice over.
    pub fn trailing(self, across: f64) -> Mode {
        let sign = match self {
            Self::Direct => 1.0,
            Self::Image { .. } => -1.0,
        };
        Mode::real(sign * TAU * across, across)
    }

    /// The bound vortex, less the part of the wake that is missing ahead of it.
    pub fn local(self, across: f64, behind: f64) -> impl Iterator<Item = Mode> {
        let mut smallest = 2e-4 / behind;
        if let Self::Image { nu } = self {
            smallest = smallest.min(0.03 * (nu * wavenumber(across, nu)).sqrt());
        }
        let shrink = libm::exp(-RAY_STEP);
        let ray = std::iter::successors(Some(12.0 / behind), move |size| Some(size * shrink))
            .take_while(move |&size| size > smallest)
            .map(move |size| self.on_ray(size, across, behind));
        let origin = self.trailing(across);
        let origin = Mode::real(origin.weight.re * (-FRAC_PI_2 / TAU), across);
        ray.chain([origin])
    }

    fn on_ray(self, size: f64, across: f64, behind: f64) -> Mode {
        let along_squared = Complex64::new(0.0, size * size);
        let k = first_quadrant_root(along_squared + across * across);
        let reflection = match self {
            Self::Direct => 1.0.into(),
            Self::Image { nu } => (along_squared + k * nu) / (along_squared - k * nu),
        };
        let travel = exp(Complex64::new(-1.0, 1.0) * (size * behind * FRAC_1_SQRT_2));
        Mode {
            weight: k * reflection * travel * Complex64::new(0.0, -2.0 * RAY_STEP),
            decay: k,
        }
    }
}

/// The steady waves behind the line.
pub(super) fn waves(across: f64, behind: f64, nu: f64) -> Mode {
    let k = wavenumber(across, nu);
    let phase = (nu * k).sqrt() * behind;
    Mode::real(4.0 * TAU * k * k / (2.0 * k - nu) * libm::cos(phase), k)
}

/// The transform of elliptic loading, where `u` is the wavenumber times half the span.
pub(super) fn elliptic(u: f64) -> f64 {
    2.0 * libm::j1(u) / u
}

/// Of the wave that keeps pace with the foil and has this spanwise wavenumber.
fn wavenumber(across: f64, nu: f64) -> f64 {
    nu / 2.0 + (nu * nu / 4.0 + across * across).sqrt()
}

pub(super) fn exp(z: Complex64) -> Complex64 {
    let (sin, cos) = libm::sincos(z.im);
    Complex64::new(cos, sin) * libm::exp(z.re)
}

fn first_quadrant_root(z: Complex64) -> Complex64 {
    let real = ((z.norm_sqr().sqrt() + z.re) / 2.0).sqrt();
    Complex64::new(real, z.im / (2.0 * real))
}
