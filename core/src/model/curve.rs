//! Piecewise-linear functions, written as sums of ramps so that no lane needs its own look-up.

use crate::number::{Mask, Real, lanewise};

/// Several functions of one variable, held level beyond their ends.
#[derive(Clone, Debug)]
pub(super) struct Curves<R> {
    first: Vec<R>,
    segments: Vec<Segment<R>>,
}

lanewise!(Curves: first, segments);

#[derive(Clone, Debug)]
struct Segment<R> {
    from: R,
    width: R,
    slopes: Vec<R>,
}

lanewise!(Segment: from, width, slopes);

impl Curves<f64> {
    /// One row of values for each of the ascending `knots`.
    pub fn new<const N: usize>(knots: &[f64], rows: &[[f64; N]]) -> Self {
        let segments = knots.windows(2).zip(rows.windows(2)).map(|(knots, rows)| {
            let width = knots[1] - knots[0];
            let slopes = rows[0]
                .iter()
                .zip(rows[1])
                .map(|(a, b)| (b - a) / width)
                .collect();
            Segment {
                from: knots[0],
                width,
                slopes,
            }
        });
        Self {
            first: rows.first().unwrap_or(&[0.0; N]).to_vec(),
            segments: segments.collect(),
        }
    }
}

impl<R: Real> Curves<R> {
    #[inline(always)]
    pub fn at<const N: usize>(&self, argument: R) -> [R; N] {
        let mut values = [R::zero(); N];
        values.copy_from_slice(&self.first);
        for segment in &self.segments {
            if !argument.above(segment.from).any() {
                break;
            }
            let along = (argument - segment.from).within(R::zero(), segment.width);
            for (value, slope) in values.iter_mut().zip(&segment.slopes[..N]) {
                *value = slope.times_plus(along, *value);
            }
        }
        values
    }
}
