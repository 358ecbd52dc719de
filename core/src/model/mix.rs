//! A weighted sum of numbered values.

use crate::number::{Real, lanewise};

#[derive(Clone, Debug)]
pub(super) struct Mix<R> {
    pub sources: Vec<usize>,
    pub gains: Vec<R>,
}

lanewise!(Mix: sources, gains);

impl FromIterator<(usize, f64)> for Mix<f64> {
    fn from_iter<I: IntoIterator<Item = (usize, f64)>>(terms: I) -> Self {
        let (sources, gains) = terms.into_iter().unzip();
        Self { sources, gains }
    }
}

impl<R: Real> Mix<R> {
    #[inline(always)]
    pub fn sum(&self, values: &[R]) -> R {
        let mut sum = R::zero();
        for (&source, gain) in self.sources.iter().zip(&self.gains) {
            sum = gain.times_plus(values[source], sum);
        }
        sum
    }
}
