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

impl<R: Real> FreeSurface<R> {
    /// Share of its deep-water lift that a foil of this lift slope keeps at `depth` chords.
    #[inline(always)]
    pub fn lift_ratio(&self, depth: R, slope: R) -> R {
        let distance = depth.squared().times_plus(R::of(16.0), R::one());
        let Some(fit) = &self.waves else {
            return distance / (distance + 1.0);
        };
        let nearness = nearness(depth);
        let waves = (nearness * nearness.polynomial(&fit.lift)).times_plus(distance, fit.image);
        distance / slope.times_plus(waves, distance + 1.0)
    }

    /// Added drag per square of the lift coefficient.
    #[inline(always)]
    pub fn drag(&self, depth: R) -> R {
        match &self.waves {
            Some(fit) => nearness(depth) * nearness(depth).polynomial(&fit.drag),
            None => R::zero(),
        }
    }
}

#[inline(always)]
fn nearness<R: Real>(depth: R) -> R {
    R::one() / (depth + 1.0)
}
