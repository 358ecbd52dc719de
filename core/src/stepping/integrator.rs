//! Two exponential integrators of the fourth order.
//!
//! On the plain states they are the classical methods of their names. Linear filters follow their
//! exact response, so a stiff sensor or lift lag does not shorten the step.

use crate::model::Layout;
use crate::model::filter::LinearSystem;
use crate::model::state::{Rates, State};
use crate::number::dense::{Matrix, exponential};
use crate::number::{Real, Weight, Weights, lanewise, shared};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// Four evaluations in a step (Cox and Matthews 2002).
    RungeKutta,
    /// Predicts the step's end from the latest three steps, evaluates it, and corrects it. That makes
    /// two evaluations at one time, but is stable only for shorter steps.
    Adams,
}

shared!(Method);

/// One move from the state at the start of a step.
struct Rule {
    /// Of the step.
    part: f64,
    /// For each of the [`Stages::rates`] that it uses: its place, and its weight as a sum of the
    /// [`RESPONSES`].
    terms: &'static [(usize, [f64; 5])],
}

/// What a plain state gains, over the step, from a rate of one for half the step, and from the
/// rates 1, s, s²/2 and s³/6 as s goes from zero to one. A filter's gains take their places.
const RESPONSES: [f64; 5] = [0.5, 1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0];

const RUNGE_KUTTA: [Rule; 4] = [
    Rule {
        part: 0.5,
        terms: &[(0, [1.0, 0.0, 0.0, 0.0, 0.0])],
    },
    Rule {
        part: 0.5,
        terms: &[(1, [1.0, 0.0, 0.0, 0.0, 0.0])],
    },
    Rule {
        part: 1.0,
        terms: &[
            (0, [-2.0, 1.0, 0.0, 0.0, 0.0]),
            (2, [2.0, 0.0, 0.0, 0.0, 0.0]),
        ],
    },
    Rule {
        part: 1.0,
        terms: &[
            (0, [0.0, 1.0, -3.0, 4.0, 0.0]),
            (1, [0.0, 0.0, 2.0, -4.0, 0.0]),
            (2, [0.0, 0.0, 2.0, -4.0, 0.0]),
            (3, [0.0, 0.0, -1.0, 4.0, 0.0]),
        ],
    },
];

/// The last two places hold the rates of one and two steps before. The weights are Lagrange's
/// polynomials through those times.
const ADAMS: [Rule; 2] = [
    Rule {
        part: 1.0,
        terms: &[
            (0, [0.0, 1.0, 1.5, 1.0, 0.0]),
            (2, [0.0, 0.0, -2.0, -2.0, 0.0]),
            (3, [0.0, 0.0, 0.5, 1.0, 0.0]),
        ],
    },
    Rule {
        part: 1.0,
        terms: &[
            (0, [0.0, 1.0, 0.5, -2.0, -3.0]),
            (1, [0.0, 0.0, 1.0 / 3.0, 1.0, 1.0]),
            (2, [0.0, 0.0, -1.0, 1.0, 3.0]),
            (3, [0.0, 0.0, 1.0 / 6.0, 0.0, -1.0]),
        ],
    },
];

impl Method {
    #[inline(always)]
    fn rules(self) -> &'static [Rule] {
        match self {
            Self::RungeKutta => &RUNGE_KUTTA,
            Self::Adams => &ADAMS,
        }
    }

    /// In a step, with the one at its start.
    #[inline(always)]
    pub fn evaluations(self) -> usize {
        self.rules().len()
    }

    /// The part of the step at which this evaluation is made, if that is later than the last.
    #[inline(always)]
    pub fn later_part(self, stage: usize) -> Option<f64> {
        let rules = &self.rules()[..stage];
        let part = rules[stage - 1].part;
        (stage == 1 || rules[stage - 2].part < part).then_some(part)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Scheme<R> {
    pub step: R,
    pub method: Method,
    /// For each filter state: its filter's input and first state, and how many states that has.
    rows: Vec<[usize; 3]>,
    /// One for each rule.
    moves: Vec<Move<R>>,
}

lanewise!(Scheme: step, method, rows, moves);

#[derive(Clone, Debug)]
struct Move<R> {
    /// Row by row, what each of a filter's states adds to each with no input. It is empty where the
    /// move before has covered the same time.
    drift: Weights<R>,
    /// The weight of each term in the plain states, and then in each filter state.
    weights: Weights<R>,
}

lanewise!(Move: drift, weights);

impl Scheme<f64> {
    pub fn new(layout: &Layout, step: f64, method: Method) -> Self {
        let responses: Vec<[Matrix; 2]> = (layout.filters.iter())
            .map(|filter| [step / 2.0, step].map(|time| response(filter, time)))
            .collect();
        let rows =
            || (responses.iter()).flat_map(|both| (0..both[0].nrows()).map(move |row| (both, row)));
        let of_rule = |(index, rule): (usize, &Rule)| {
            let is_new = method.later_part(index + 1).is_some();
            let drift = rows().filter(|_| is_new).flat_map(|(both, row)| {
                let matrix = &both[usize::from(rule.part == 1.0)];
                (0..matrix.nrows()).map(move |at| matrix[(row, at)] - f64::from(row == at))
            });
            let of_filters = rows().map(|([half, whole], row)| {
                let order = whole.nrows();
                let [a, b, c, d] = [0, 1, 2, 3].map(|column| whole[(row, order + column)]);
                [half[(row, order)], a, b, c, d]
            });
            let gains = [RESPONSES.map(|gain| gain * step)].into_iter();
            let weights = gains.chain(of_filters).flat_map(|gains| {
                let sum = move |shares: &[f64; 5]| (0..5).map(|at| shares[at] * gains[at]).sum();
                rule.terms.iter().map(move |(_, shares)| sum(shares))
            });
            Move {
                drift: drift.collect(),
                weights: weights.collect(),
            }
        };
        let places = layout.filters.iter().flat_map(|filter| {
            let states = &filter.states;
            vec![[filter.index, states.start, states.len()]; states.len()]
        });
        Self {
            step,
            method,
            rows: places.collect(),
            moves: method.rules().iter().enumerate().map(of_rule).collect(),
        }
    }
}

/// exp(A t), with t φ₁(A t) B to t φ₄(A t) B as four further columns.
fn response(filter: &LinearSystem, time: f64) -> Matrix {
    let order = filter.states.len();
    let augmented = Matrix::from_fn(order + 4, order + 4, |row, column| match column {
        _ if row < order && column < order => filter.matrix[(row, column)] * time,
        _ if column != row + 1 => 0.0,
        _ if column == order => filter.rate * time,
        _ => 1.0,
    });
    exponential(&augmented).rows(0, order).into_owned()
}

/// The working storage of one step.
pub(crate) struct Stages<R> {
    /// The state at which to evaluate next.
    pub trial: State<R>,
    /// Of each evaluation in the step, and after them those that the method remembers.
    pub rates: [Rates<R>; 4],
    /// The change of each filter state with no input.
    drift: Vec<R>,
}

impl<R: Real> Stages<R> {
    pub fn new(state: &State<R>, filters: usize) -> Self {
        Self {
            trial: state.clone(),
            rates: std::array::from_fn(|_| Rates::zero(state.plain.len(), filters)),
            drift: state.filters.clone(),
        }
    }

    /// Gives the lanes that are `starting` a past in which their first rates held.
    #[inline(always)]
    pub fn begin(&mut self, starting: R::Mask) {
        let [first, _, past @ ..] = &mut self.rates;
        for past in past {
            for (past, &first) in past.all_mut().zip(first.all()) {
                *past = R::select(starting, first, *past);
            }
        }
    }

    /// Moves the past by as much as the second rates exceed the first. A jump between two steps, such
    /// as a sensor's new sample, would otherwise be taken for a trend.
    #[inline(always)]
    pub fn shift_past(&mut self) {
        let [before, after, past @ ..] = &mut self.rates;
        for past in past {
            for ((past, &before), &after) in past.all_mut().zip(before.all()).zip(after.all()) {
                *past += after - before;
            }
        }
    }

    /// Sets the trial state of a stage after the first, from the rates of those before it.
    #[inline(always)]
    pub fn prepare(&mut self, stage: usize, scheme: &Scheme<R>, state: &State<R>) {
        let (terms, own) = (
            scheme.method.rules()[stage - 1].terms,
            &scheme.moves[stage - 1],
        );
        match (own.drift.common(), own.weights.common()) {
            (Some(drift), Some(weights)) => {
                self.move_by(terms, drift, weights, &scheme.rows, state)
            }
            _ => self.move_by::<R>(terms, &own.drift, &own.weights, &scheme.rows, state),
        }
    }

    #[inline(always)]
    fn move_by<W: Weight<R>>(
        &mut self,
        terms: &[(usize, [f64; 5])],
        mut shares: &[W],
        weights: &[W],
        rows: &[[usize; 3]],
        state: &State<R>,
    ) {
        if !shares.is_empty() {
            for (drift, &[_, first, order]) in self.drift.iter_mut().zip(rows) {
                let mut sum = R::zero();
                for (share, &value) in shares[..order].iter().zip(&state.filters[first..]) {
                    sum = share.spread().times_plus(value, sum);
                }
                (*drift, shares) = (sum, &shares[order..]);
            }
        }
        match terms.len() {
            1 => self.add::<W, 1>(terms, weights, rows, state),
            2 => self.add::<W, 2>(terms, weights, rows, state),
            3 => self.add::<W, 3>(terms, weights, rows, state),
            _ => self.add::<W, 4>(terms, weights, rows, state),
        }
    }

    #[inline(always)]
    fn add<W: Weight<R>, const TERMS: usize>(
        &mut self,
        terms: &[(usize, [f64; 5])],
        weights: &[W],
        rows: &[[usize; 3]],
        state: &State<R>,
    ) {
        let (weights, _) = weights.as_chunks::<TERMS>();
        let rates: [&Rates<R>; TERMS] = std::array::from_fn(|term| &self.rates[terms[term].0]);
        let (plain, inputs) = (
            rates.map(|rates| &rates.plain[..state.plain.len()]),
            rates.map(|rates| &rates.inputs[..]),
        );
        let of_plain = weights[0];
        for (index, (trial, &value)) in self.trial.plain.iter_mut().zip(&state.plain).enumerate() {
            let mut sum = R::zero();
            for term in 0..TERMS {
                sum = of_plain[term].spread().times_plus(plain[term][index], sum);
            }
            *trial = value + sum;
        }
        let filters = self.trial.filters.iter_mut().zip(&state.filters);
        let rows = rows.iter().zip(&weights[1..]).zip(&self.drift);
        for ((trial, &value), ((&[input, ..], weights), &drift)) in filters.zip(rows) {
            let mut sum = drift;
            for term in 0..TERMS {
                sum = weights[term].spread().times_plus(inputs[term][input], sum);
            }
            *trial = value + sum;
        }
    }

    /// Takes the trial state after the last stage as the step's result.
    #[inline(always)]
    pub fn finish(&mut self, state: &mut State<R>) {
        std::mem::swap(state, &mut self.trial);
        self.rates.swap(2, 3);
        self.rates.swap(0, 2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of x′ = −y + cos 2t, where y follows x with a lag of 0.1: after 2 s on its steady cycle.
    fn error(method: Method, steps: i32) -> f64 {
        use num_complex::Complex64;
        let spin = Complex64::new(0.0, 2.0);
        let lag = 1.0 / (1.0 + spin * 0.1);
        let exact = |time: f64| {
            let x = (spin * time).exp() / (spin + lag);
            State {
                plain: vec![x.re],
                filters: vec![(x * lag).re],
            }
        };
        let rates = |state: &State<f64>, time: f64| Rates {
            plain: vec![(2.0 * time).cos() - state.filters[0]],
            inputs: vec![state.plain[0]],
        };
        let layout = Layout {
            names: vec!["x".into()],
            filters: vec![LinearSystem {
                name: "y".into(),
                index: 0,
                states: 0..1,
                matrix: Matrix::from_element(1, 1, -10.0),
                rate: 10.0,
            }],
            flow_filters: 0,
        };
        let (step, mut state) = (2.0 / f64::from(steps), exact(0.0));
        let (scheme, mut stages) = (Scheme::new(&layout, step, method), Stages::new(&state, 1));
        for (place, time) in [(2, -step), (3, -2.0 * step)] {
            stages.rates[place] = rates(&exact(time), time);
        }
        for start in (0..steps).map(|done| f64::from(done) * step) {
            stages.rates[0] = rates(&state, start);
            for stage in 1..method.evaluations() {
                stages.prepare(stage, &scheme, &state);
                let time = start + method.rules()[stage - 1].part * step;
                stages.rates[stage] = rates(&stages.trial, time);
            }
            stages.prepare(method.evaluations(), &scheme, &state);
            stages.finish(&mut state);
        }
        (state.plain[0] - exact(2.0).plain[0]).abs()
    }

    #[test]
    fn both_methods_are_of_the_fourth_order() {
        for method in [Method::RungeKutta, Method::Adams] {
            let order = (error(method, 200) / error(method, 400)).log2();
            assert!((order - 4.0).abs() < 0.3, "{method:?}: {order}");
        }
    }
}
