//! Linear filters: sensor dynamics, signal shaping, lift lag and the wake's delay.

use super::state::{Rates, State};
use crate::craft::TransferFunction;
use crate::number::dense::Matrix;
use crate::number::{Real, lanewise};
use std::ops::Range;

/// The side of a filter that the model sees: an input to feed and an output to read.
#[derive(Clone, Debug)]
pub(crate) struct Filter<R> {
    pub index: usize,
    first_state: usize,
    weights: Vec<R>,
    pub feedthrough: R,
}

lanewise!(Filter: index, first_state, weights, feedthrough);

/// The side that the integrator sees: dx/dt = `matrix` x + (0, …, 0, `rate`) input.
#[derive(Clone, Debug)]
pub(crate) struct LinearSystem {
    pub name: String,
    /// Within [`Rates::inputs`].
    pub index: usize,
    /// Within [`State::filters`].
    pub states: Range<usize>,
    pub matrix: Matrix,
    pub rate: f64,
}

impl LinearSystem {
    /// Writes the rates of change of this filter's states.
    pub fn rates(&self, filters: &[f64], input: f64, rates: &mut [f64]) {
        let own = &filters[self.states.clone()];
        for (row, rate) in rates[self.states.clone()].iter_mut().enumerate() {
            let driven = if row + 1 == own.len() {
                self.rate * input
            } else {
                0.0
            };
            *rate = driven
                + self
                    .matrix
                    .row(row)
                    .iter()
                    .zip(own)
                    .map(|(a, x)| a * x)
                    .sum::<f64>();
        }
    }
}

impl Filter<f64> {
    /// The companion form, with time scaled so that all states are of the input's size. A stable
    /// filter then rests with its first state equal to its input and the others zero.
    pub(super) fn realise(
        name: String,
        function: &TransferFunction,
        index: usize,
        first_state: usize,
    ) -> (Self, LinearSystem) {
        let order = function.denominator.len() - 1;
        let coefficient = |polynomial: &[f64], power: usize| {
            polynomial.iter().rev().nth(power).unwrap_or(&0.0) / function.denominator[0]
        };
        let rate = (0..order)
            .map(|power| {
                (
                    coefficient(&function.denominator, power).abs(),
                    order - power,
                )
            })
            .find(|&(size, _)| size > 0.0)
            .map_or(1.0, |(size, poles)| libm::pow(size, 1.0 / poles as f64));
        let scaled = |polynomial: &[f64], power: usize| {
            coefficient(polynomial, power) / libm::pow(rate, (order - power) as f64)
        };
        let feedthrough = coefficient(&function.numerator, order);
        let weights = (0..order)
            .map(|power| {
                scaled(&function.numerator, power)
                    - feedthrough * scaled(&function.denominator, power)
            })
            .collect();
        let matrix = Matrix::from_fn(order, order, |row, column| match row + 1 {
            next if next == order => -rate * scaled(&function.denominator, column),
            next if next == column => rate,
            _ => 0.0,
        });
        let states = first_state..first_state + order;
        (
            Self {
                index,
                first_state,
                weights,
                feedthrough,
            },
            LinearSystem {
                name,
                index,
                states,
                matrix,
                rate,
            },
        )
    }
}

impl<R: Real> Filter<R> {
    #[inline(always)]
    pub fn feed(&self, input: R, rates: &mut Rates<R>) {
        rates.inputs[self.index] = input;
    }

    /// The part of the output that does not depend on the present input.
    #[inline(always)]
    pub fn remembered(&self, state: &State<R>) -> R {
        let mut sum = R::zero();
        for (weight, &value) in self.weights.iter().zip(&state.filters[self.first_state..]) {
            sum = weight.times_plus(value, sum);
        }
        sum
    }

    #[inline(always)]
    pub fn pass(&self, input: R, state: &State<R>, rates: &mut Rates<R>) -> R {
        self.feed(input, rates);
        self.feedthrough.times_plus(input, self.remembered(state))
    }
}
