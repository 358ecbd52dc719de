//! Tables that are straight between their knots, in a form that all lanes look up together.
//!
//! Each cell holds the coefficients of its own polynomial, so one row gives every column, and the
//! table is followed exactly however its knots are spaced.

use super::{MOST_LANES, Mask, Real};

/// Knots are put on an even grid if the least gap between them is at most so many of its steps,
const MOST_DIVISIONS: usize = 10;
/// and the whole table then has at most so many cells.
const MOST_CELLS: usize = 8192;
/// Other knots are counted, and passed over so many at a time.
const STRIDE: usize = 8;

/// Numbers that are the same in every lane, in both precisions.
#[derive(Debug)]
pub(crate) struct Rows {
    pub(super) double: Vec<f64>,
    pub(super) single: Vec<f32>,
}

#[derive(Debug)]
struct Axis {
    /// At least two.
    knots: Vec<f64>,
    /// One over their spacing, if that is even.
    per_step: Option<f64>,
}

impl Axis {
    fn new(knots: &[f64], most_cells: usize) -> Self {
        let (first, span) = (knots[0], knots[knots.len() - 1] - knots[0]);
        let gaps = knots.windows(2).map(|pair| pair[1] - pair[0]);
        let least = gaps.fold(f64::MAX, f64::min);
        let fits = |&cells: &f64| {
            let places = knots.iter().map(|knot| (knot - first) / span * cells);
            cells <= most_cells as f64
                && places.into_iter().all(|at| (at - at.round()).abs() < 1e-9)
        };
        let cells = (1..=MOST_DIVISIONS)
            .map(|divisions| (span / least * divisions as f64).round())
            .find(fits);
        Self {
            knots: cells.map_or(knots.to_vec(), |cells| {
                let knot = |at: usize| first + span * at as f64 / cells;
                (0..=cells as usize).map(knot).collect()
            }),
            per_step: cells.map(|cells| cells / span),
        }
    }

    /// With one beyond each end.
    fn cells(&self) -> usize {
        self.knots.len() + 1
    }

    /// Two places in a cell: its ends, or one end and a point beyond.
    fn ends(&self, cell: usize) -> [f64; 2] {
        match (cell.checked_sub(1), self.knots.get(cell)) {
            (Some(below), Some(&above)) => [self.knots[below], above],
            (Some(below), None) => [self.knots[below], self.knots[below] + 1.0],
            (None, _) => [self.knots[0] - 1.0, self.knots[0]],
        }
    }

    /// The number of knots below `value`.
    #[inline(always)]
    fn cell<R: Real>(&self, value: R) -> R {
        if let Some(per_step) = self.per_step {
            let place = value.times_plus(R::of(per_step), R::of(0.5 - self.knots[0] * per_step));
            return (place.within(R::zero(), R::of(self.knots.len() as f64))).nearest();
        }
        let mut count = R::zero();
        for knots in self.knots.chunks(STRIDE) {
            if !(!value.above(R::of(knots[knots.len() - 1]))).any() {
                count = count + knots.len() as f64;
            } else if value.above(R::of(knots[0])).any() {
                for &knot in knots {
                    count += R::flag(value.above(R::of(knot)));
                }
            }
        }
        count
    }
}

/// Three functions of up to three variables.
#[derive(Debug)]
pub(crate) struct Grid {
    /// Those with more than one knot, each with the place of its variable.
    axes: Vec<(usize, Axis)>,
    /// Cell by cell, for each product of the variables, its coefficient in each function.
    rows: Rows,
}

impl Grid {
    /// `values` must be straight along each axis between its ascending `knots`, and beyond them.
    /// The first axis has at least two.
    pub fn new(knots: [&[f64]; 3], values: impl Fn([f64; 3]) -> [f64; 3]) -> Self {
        let varying = (0..3).filter(|&variable| knots[variable].len() > 1);
        // The later axes are short, and filling their gaps would only multiply the cells.
        let most_cells = [
            MOST_CELLS / ((knots[1].len() + 1) * (knots[2].len() + 1)),
            0,
            0,
        ];
        let axis = |at: usize| (at, Axis::new(knots[at], most_cells[at]));
        let axes: Vec<(usize, Axis)> = varying.map(axis).collect();
        let mut double = Vec::new();
        for cell in 0..axes.iter().map(|(_, axis)| axis.cells()).product() {
            let mut rest = cell;
            let ends: Vec<[f64; 2]> = (axes.iter().map(|(_, axis)| {
                let own = rest % axis.cells();
                rest /= axis.cells();
                axis.ends(own)
            }))
            .collect();
            let at_corner = |corner: usize| {
                let mut point = [0.0; 3];
                for (bit, ((variable, _), ends)) in axes.iter().zip(&ends).enumerate() {
                    point[*variable] = ends[(corner >> bit) & 1];
                }
                values(point)
            };
            let mut terms: Vec<[f64; 3]> = (0..1 << axes.len()).map(at_corner).collect();
            for (bit, [from, to]) in ends.into_iter().enumerate() {
                for low in (0..terms.len()).filter(|corner| (corner >> bit) & 1 == 0) {
                    let (start, end) = (terms[low], terms[low + (1 << bit)]);
                    let slopes = [0, 1, 2].map(|at| (end[at] - start[at]) / (to - from));
                    terms[low] = [0, 1, 2].map(|at| start[at] - slopes[at] * from);
                    terms[low + (1 << bit)] = slopes;
                }
            }
            double.extend(terms.as_flattened());
        }
        // A whole vector is read from the start of any row.
        double.extend([0.0; MOST_LANES]);
        let single = double.iter().map(|&value| value as f32).collect();
        Self {
            axes,
            rows: Rows { double, single },
        }
    }

    /// Out of line, so that its code exists once.
    #[inline(never)]
    pub fn at<R: Real>(&self, point: &[R; 3]) -> [R; 3] {
        R::compiled(
            #[inline(always)]
            || self.look_up(point),
        )
    }

    #[inline(always)]
    fn look_up<R: Real>(&self, point: &[R; 3]) -> [R; 3] {
        let mut cell = R::zero();
        for (variable, axis) in self.axes.iter().rev() {
            cell = cell.times_plus(R::of(axis.cells() as f64), axis.cell(point[*variable]));
        }
        let width = 3 << self.axes.len();
        let along = |axis: usize| point[self.axes[axis].0];
        if self.axes.len() == 1 {
            return line(&R::gather::<6>(&self.rows, cell, width, 0), along(0));
        }
        let mut planes = [R::zero(); 6];
        for (half, plane) in planes.chunks_exact_mut(3).enumerate().take(width / 12) {
            let terms = R::gather::<12>(&self.rows, cell, width, 12 * half);
            let ([a, b, c], [d, e, f]) = (line(&terms, along(0)), line(&terms[6..], along(0)));
            plane.copy_from_slice(&line(&[a, b, c, d, e, f], along(1)));
        }
        match self.axes.len() {
            2 => [planes[0], planes[1], planes[2]],
            _ => line(&planes, along(2)),
        }
    }
}

/// From three values at zero and three slopes.
#[inline(always)]
fn line<R: Real>(terms: &[R], at: R) -> [R; 3] {
    [
        terms[3].times_plus(at, terms[0]),
        terms[4].times_plus(at, terms[1]),
        terms[5].times_plus(at, terms[2]),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::vector::{InstructionSet, Vectorised};

    const EVEN_WITH_GAPS: &[f64] = &[-0.3, -0.1, 0.0, 0.05, 0.1, 0.25, 0.4];
    const UNEVEN: &[f64] = &[
        -0.3137, -0.25, -0.2, -0.1, -0.05, 0.0, 0.03, 0.0713, 0.1, 0.2501, 0.4,
    ];

    /// Kinked at a knot of each axis.
    fn kinked([x, y, z]: [f64; 3]) -> [f64; 3] {
        [
            x.abs() + y * z,
            (x - 0.1).abs() * (y - 1.0).abs(),
            x * y * (z - 2.0).abs() + 1.0,
        ]
    }

    struct Follows<'a>([&'a [f64]; 3], f64);

    impl Vectorised for Follows<'_> {
        fn run<R: Real>(self) {
            let grid = Grid::new(self.0, kinked);
            for first in (0..400).step_by(R::LANES) {
                let mut point = [R::zero(); 3];
                for (lane, variable) in (0..R::LANES).flat_map(|lane| [0, 1, 2].map(|v| (lane, v)))
                {
                    let share = (((first + lane) * (variable + 3)) as f64).sin();
                    let varies = f64::from(self.0[variable].len() > 1);
                    point[variable].set_lane(lane, varies * share * [0.6, 3.0, 5.0][variable]);
                }
                let found = grid.at(&point);
                for lane in 0..R::LANES {
                    let exact = kinked(point.map(|value| value.lane(lane)));
                    for (found, exact) in found.iter().zip(exact) {
                        assert!((found.lane(lane) - exact).abs() < self.1, "{:?}", self.0);
                    }
                }
            }
        }
    }

    #[test]
    fn every_instruction_set_follows_a_table_of_any_spacing_and_goes_on_beyond_it() {
        assert!(Axis::new(EVEN_WITH_GAPS, MOST_CELLS).per_step.is_some());
        assert!(Axis::new(UNEVEN, MOST_CELLS).per_step.is_none());
        let (none, y, z): (&[f64], &[f64], &[f64]) = (&[0.0], &[-1.0, 1.0, 2.0], &[0.5, 2.0]);
        for x in [EVEN_WITH_GAPS, UNEVEN] {
            for knots in [[x, none, none], [x, y, none], [x, none, z], [x, y, z]] {
                Follows(knots, 1e-12).run::<f64>();
                for set in InstructionSet::available() {
                    set.run(Follows(knots, 5e-6));
                }
            }
        }
    }
}
