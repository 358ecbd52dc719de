//! The slopes of the trimmed model's rates and outputs.

use super::outputs::Output;
use super::variables::{Variable, variables};
use super::water::Stirred;
use super::{Plane, Scope};
use crate::model::Model;
use crate::trim::{Steady, Trimmed};
use nalgebra::{DMatrix, DVector};

/// Of a variable's scale. Rounding and curvature then both cost about one part in 10¹⁰.
pub(super) const STEP: f64 = 1e-5;
/// A slope this much smaller than its like is rounding, and is set to zero.
pub(super) const NOISE: f64 = 1e-8;

/// One flight, with the freedoms of a [`Scope`].
pub(super) struct Plant<'a> {
    pub trimmed: &'a Trimmed,
    pub steady: Steady,
    pub variables: Vec<Variable>,
    pub outputs: Vec<Output>,
}

impl<'a> Plant<'a> {
    pub fn new(trimmed: &'a Trimmed, scope: Scope) -> Self {
        let mut steady = trimmed.steady.clone();
        for (freedom, free) in steady.model.body.free.iter_mut().enumerate() {
            *free &= scope.plane.is_none_or(|plane| plane == Plane::of(freedom));
        }
        Self {
            variables: variables(trimmed),
            outputs: Output::all(&trimmed.condition.craft),
            trimmed,
            steady,
        }
    }

    pub fn model(&self) -> &Model<f64> {
        &self.steady.model
    }

    /// The slopes of the rates and then the outputs, one column for each state.
    pub fn by_state(&self) -> DMatrix<f64> {
        let (mut steady, still) = (self.steady.clone(), Stirred::still(self.model()));
        let at_trim = self.steady.flat_state();
        columns(at_trim.len(), |index| {
            slope(STEP * self.variables[index].scale, |change| {
                let mut state = at_trim.clone();
                state[index] += change;
                self.evaluate(&mut steady, &state, &still)
            })
        })
    }

    /// The same for each motion of the water, in the order of [`Stirred`].
    pub fn by_water(&self) -> DMatrix<f64> {
        let (mut steady, mut water) = (self.steady.clone(), Stirred::still(self.model()));
        let at_trim = self.steady.flat_state();
        columns(water.motions.len(), |index| {
            let column = slope(STEP * self.variables[0].scale, |change| {
                water.motions[index] = change;
                self.evaluate(&mut steady, &at_trim, &water)
            });
            water.motions[index] = 0.0;
            column
        })
    }

    /// The same for one setting of the model, of this typical size.
    pub fn by_setting(
        &self,
        scale: f64,
        setting: impl Fn(&mut Model<f64>) -> &mut f64,
    ) -> DVector<f64> {
        slope(STEP * scale, |change| {
            let mut steady = self.steady.clone();
            *setting(&mut steady.model) += change;
            self.evaluate(
                &mut steady,
                &self.steady.flat_state(),
                &Stirred::still(self.model()),
            )
        })
    }

    fn evaluate(&self, steady: &mut Steady, state: &[f64], water: &Stirred) -> DVector<f64> {
        let mut values = steady.flat_rates(state, water);
        values.extend(self.outputs.iter().map(|output| output.read(steady)));
        values.into()
    }
}

fn columns(count: usize, column: impl FnMut(usize) -> DVector<f64>) -> DMatrix<f64> {
    DMatrix::from_columns(&(0..count).map(column).collect::<Vec<_>>())
}

/// By central differences.
pub(super) fn slope(step: f64, mut function: impl FnMut(f64) -> DVector<f64>) -> DVector<f64> {
    (function(step) - function(-step)) / (2.0 * step)
}
