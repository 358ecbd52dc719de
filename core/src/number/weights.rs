//! Long lists of constants, which are read from a single copy while all lanes have the same.
//!
//! A step waits mostly on the second-level cache, and the lanes mostly fly one craft at one speed.
//! Either way of reading gives the same bits.

use super::{Pack, Real, Shape};
use std::ops::Deref;

#[derive(Clone, Debug)]
pub(crate) struct Weights<R> {
    lanes: Vec<R>,
    common: Option<Vec<f32>>,
}

/// An item of either form of [`Weights`].
pub(crate) trait Weight<R>: Copy {
    fn spread(self) -> R;
}

impl<R: Real> Weight<R> for R {
    #[inline(always)]
    fn spread(self) -> R {
        self
    }
}

impl<R: Real> Weight<R> for f32 {
    #[inline(always)]
    fn spread(self) -> R {
        R::of(self.into())
    }
}

impl<R> Weights<R> {
    #[inline(always)]
    pub fn common(&self) -> Option<&[f32]> {
        self.common.as_deref()
    }
}

impl<R> Deref for Weights<R> {
    type Target = [R];

    #[inline(always)]
    fn deref(&self) -> &[R] {
        &self.lanes
    }
}

impl FromIterator<f64> for Weights<f64> {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self {
            lanes: values.into_iter().collect(),
            common: None,
        }
    }
}

impl Shape for Weights<f64> {
    fn same_shape(&self, other: &Self) -> bool {
        self.len() == other.len()
    }
}

impl<R: Real> Pack<R> for Weights<f64> {
    type Packed = Weights<R>;

    fn splat(&self) -> Weights<R> {
        Weights {
            lanes: Pack::<R>::splat(&self.lanes),
            common: None,
        }
    }

    fn write(&self, packed: &mut Weights<R>, lane: usize) {
        Pack::<R>::write(&self.lanes, &mut packed.lanes, lane);
        let is_common = |weight: &R| {
            (1..R::LANES).all(|lane| weight.lane(lane).to_bits() == weight.lane(0).to_bits())
        };
        // One lane has nothing to share, and may be of double precision.
        packed.common = (R::LANES > 1 && packed.iter().all(is_common))
            .then(|| self.iter().map(|&weight| weight as f32).collect());
    }
}
