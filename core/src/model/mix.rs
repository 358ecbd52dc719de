//! A weighted sum of numbered values.

use crate::number::{Real, Weight, Weights, lanewise};

#[derive(Clone, Debug)]
pub(super) struct Mix<R> {
    pub sources: Vec<usize>,
    pub gains: Weights<R>,
}

lanewise!(Mix: sources, gains);

impl FromIterator<(usize, f64)> for Mix<f64> {
    fn from_iter<I: IntoIterator<Item = (usize, f64)>>(terms: I) -> Self {
        let (sources, gains): (_, Vec<f64>) = terms.into_iter().unzip();
        Self {
            sources,
            gains: gains.into_iter().collect(),
        }
    }
}

impl<R: Real> Mix<R> {
    #[inline(always)]
    pub fn sum(&self, values: &[R]) -> R {
        match self.gains.common() {
            Some(gains) => self.sum_with(gains, values),
            None => self.sum_with::<R>(&self.gains, values),
        }
    }

    /// In two sums, so that each waits half as long for the term before.
    #[inline(always)]
    fn sum_with<W: Weight<R>>(&self, gains: &[W], values: &[R]) -> R {
        let ((sources, odd_source), (gains, odd_gain)) =
            (self.sources.as_chunks::<2>(), gains.as_chunks::<2>());
        let mut sums = [R::zero(); 2];
        if let ([source], [gain]) = (odd_source, odd_gain) {
            sums[0] = gain.spread() * values[*source];
        }
        for (sources, gains) in sources.iter().zip(gains) {
            sums[0] = gains[0].spread().times_plus(values[sources[0]], sums[0]);
            sums[1] = gains[1].spread().times_plus(values[sources[1]], sums[1]);
        }
        sums[0] + sums[1]
    }
}
