//! Lift loss and wave drag near the free surface, from a fit made once for each condition.

use crate::influence::SurfaceFit;
use crate::number::{Real, lanewise};

#[derive(Clone, Debug)]
pub(super) struct FreeSurface<R> {
    /// Finite Froude number and span. A strut has only the two-dimensional image.
    waves: Option<Fit<R>>,
}

lanewise!(FreeSurface: waves);

#[derive(Clone, Debug)]
struct Fit<R> {
    image: R,
    lift: [R; 6],
    drag: [R; 6],
}

lanewise!(Fit: image, lift, drag);

impl FreeSurface<f64> {
    pub const HIGH_SPEED: Self = Self { waves: None };

    /// Only the level part of a foil makes these waves; `share` is cos² of its dihedral.
    pub fn new(fit: SurfaceFit, share: f64) -> Self {
        let scaled = |polynomial: [f64; 6]| polynomial.map(|coefficient| coefficient * share);
        Self {
            waves: Some(Fit {
                image: fit.image * share,
                lift: scaled(fit.lift),
                drag: scaled(fit.drag),
            }),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SurfaceEffect<R> {
    /// Share of its deep-water lift that the foil keeps.
    pub lift_ratio: R,
    /// Added, per square of the lift coefficient.
    pub drag: R,
}

impl<R: Real> FreeSurface<R> {
    /// On a foil of this lift slope at `depth` chords.
    #[inline(always)]
    pub fn effect(&self, depth: R, slope: R) -> SurfaceEffect<R> {
        let distance = depth.squared().times_plus(R::of(16.0), R::one());
        let Some(fit) = &self.waves else {
            return SurfaceEffect {
                lift_ratio: distance / (distance + 1.0),
                drag: R::zero(),
            };
        };
        let nearness = R::one() / (depth + 1.0);
        let waves = (nearness * nearness.polynomial(&fit.lift)).times_plus(distance, fit.image);
        SurfaceEffect {
            lift_ratio: distance / slope.times_plus(waves, distance + 1.0),
            drag: nearness * nearness.polynomial(&fit.drag),
        }
    }
}
