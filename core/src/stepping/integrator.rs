//! Fourth-order exponential Runge-Kutta (Cox and Matthews 2002).
//!
//! On the plain states it is the classical Runge-Kutta method. Linear filters follow their exact
//! response, so a stiff sensor or lift lag does not shorten the step.

use crate::model::Layout;
use crate::model::filter::LinearSystem;
use crate::model::state::{Rates, State};
use crate::number::dense::{Matrix, exponential, product};
use crate::number::{Real, lanewise};

#[derive(Clone, Debug)]
pub(crate) struct Scheme<R> {
    pub step: R,
    /// One for each filter state.
    rows: Vec<Row<R>>,
}

lanewise!(Scheme: step, rows);

#[derive(Clone, Debug)]
struct Row<R> {
    input: usize,
    first_state: usize,
    /// What each of the filter's states adds to this one with no input, over half and a whole step.
    drift: Vec<[R; 2]>,
    /// Weight of the input in both middle stages.
    middle: R,
    /// Weights of the first and third inputs in the last stage.
    last: [R; 2],
    /// Weights of the first, each middle, and the last input in the result.
    result: [R; 3],
}

lanewise!(Row: input, first_state, drift, middle, last, result);

impl Scheme<f64> {
    pub fn new(layout: &Layout, step: f64) -> Self {
        Self {
            step,
            rows: layout
                .filters
                .iter()
                .flat_map(|filter| rows(filter, step))
                .collect(),
        }
    }
}

/// exp(A t), with t φ₁(A t) B, t φ₂(A t) B and t φ₃(A t) B as three further columns.
fn response(filter: &LinearSystem, time: f64) -> Matrix {
    let order = filter.states.len();
    let augmented = Matrix::from_fn(order + 3, order + 3, |row, column| match column {
        _ if row < order && column < order => filter.matrix[(row, column)] * time,
        _ if column != row + 1 => 0.0,
        _ if column == order => filter.rate * time,
        _ => 1.0,
    });
    exponential(&augmented).rows(0, order).into_owned()
}

fn rows(filter: &LinearSystem, step: f64) -> Vec<Row<f64>> {
    let order = filter.states.len();
    let [half, whole] = [step / 2.0, step].map(|time| response(filter, time));
    let carried = product(
        &half.columns(0, order).into_owned(),
        &half.columns(order, 1).into_owned(),
    );
    let row = |row: usize| {
        let [phi1, phi2, phi3] = [0, 1, 2].map(|column| whole[(row, order + column)]);
        let middle = half[(row, order)];
        let drift = |column: usize| {
            [&half, &whole].map(|matrix| matrix[(row, column)] - f64::from(row == column))
        };
        Row {
            input: filter.index,
            first_state: filter.states.start,
            drift: (0..order).map(drift).collect(),
            middle,
            last: [carried[row] - middle, 2.0 * middle],
            result: [
                phi1 - 3.0 * phi2 + 4.0 * phi3,
                2.0 * phi2 - 4.0 * phi3,
                4.0 * phi3 - phi2,
            ],
        }
    };
    (0..order).map(row).collect()
}

/// The working storage of one step.
pub(crate) struct Stages<R> {
    /// The state at which to evaluate next.
    pub trial: State<R>,
    pub rates: [Rates<R>; 4],
    /// The change of each filter state with no input, over half and a whole step.
    drift: Vec<[R; 2]>,
}

impl<R: Real> Stages<R> {
    pub fn new(state: &State<R>, filters: usize) -> Self {
        Self {
            trial: state.clone(),
            rates: std::array::from_fn(|_| Rates::zero(state.plain.len(), filters)),
            drift: vec![[R::zero(); 2]; state.filters.len()],
        }
    }

    /// Sets the trial state of stage 1, 2 or 3, from the rates of the stages before it.
    #[inline(always)]
    pub fn prepare(&mut self, stage: usize, scheme: &Scheme<R>, state: &State<R>) {
        if stage == 1 {
            for (drift, row) in self.drift.iter_mut().zip(&scheme.rows) {
                *drift = [R::zero(); 2];
                for (&[half, whole], &value) in
                    row.drift.iter().zip(&state.filters[row.first_state..])
                {
                    *drift = [
                        half.times_plus(value, drift[0]),
                        whole.times_plus(value, drift[1]),
                    ];
                }
            }
        }
        let (first, latest) = (&self.rates[0], &self.rates[stage - 1]);
        let time = if stage == 3 {
            scheme.step
        } else {
            scheme.step * 0.5
        };
        for ((trial, &value), &rate) in self
            .trial
            .plain
            .iter_mut()
            .zip(&state.plain)
            .zip(&latest.plain)
        {
            *trial = time.times_plus(rate, value);
        }
        let filters = self.trial.filters.iter_mut().zip(&state.filters);
        for ((trial, &value), (row, drift)) in filters.zip(scheme.rows.iter().zip(&self.drift)) {
            let input = latest.inputs[row.input];
            *trial = value
                + match stage {
                    3 => row.last[1].times_plus(
                        input,
                        row.last[0].times_plus(first.inputs[row.input], drift[1]),
                    ),
                    _ => row.middle.times_plus(input, drift[0]),
                };
        }
    }

    /// Moves the state on by one step, from the rates of all four stages.
    #[inline(always)]
    pub fn finish(&self, scheme: &Scheme<R>, state: &mut State<R>) {
        let [first, second, third, fourth] = &self.rates;
        let sixth = scheme.step * (1.0 / 6.0);
        for (index, value) in state.plain.iter_mut().enumerate() {
            let middle = second.plain[index] + third.plain[index];
            let sum = middle.times_plus(R::of(2.0), first.plain[index] + fourth.plain[index]);
            *value = sixth.times_plus(sum, *value);
        }
        for (value, (row, drift)) in state
            .filters
            .iter_mut()
            .zip(scheme.rows.iter().zip(&self.drift))
        {
            let input = row.input;
            let ends = row.result[2].times_plus(
                fourth.inputs[input],
                row.result[0].times_plus(first.inputs[input], drift[1]),
            );
            *value += row.result[1].times_plus(second.inputs[input] + third.inputs[input], ends);
        }
    }
}
