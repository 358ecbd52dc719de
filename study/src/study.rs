//! A checked study: the plan of a campaign.
#![allow(unused_variables)]

use crate::{Assessment, Axis, Cell, Column, ConditionKey, Inputs, Problem, Problems};
use foilborne_core::craft::Craft;
use foilborne_core::{Condition, Metric};
use std::path::Path;
use std::sync::Arc;

/// How many random seas each condition meets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Runs {
    /// At least 1.
    pub min: u64,
    /// Equal to `min` unless runs are spent adaptively.
    pub max: u64,
    /// A condition may stop once its 95% intervals are within this share of its estimates.
    pub precision: Option<f64>,
}

impl Runs {
    pub fn is_adaptive(&self) -> bool {
        self.min < self.max
    }
}

/// A study and everything it names, read and checked. Conditions are made on demand.
#[derive(Clone, Debug)]
pub struct Study {}

impl Study {
    /// Reads a study file and the files it names.
    pub fn load(path: &Path) -> Result<Self, Problems> {
        todo!()
    }
    /// Reads a study from the files kept by another.
    pub fn from_inputs(inputs: &Inputs) -> Result<Self, Problems> {
        todo!()
    }
    pub fn inputs(&self) -> &Inputs {
        todo!()
    }
    /// What looks suspicious in the files, though it may be meant.
    pub fn warnings(&self) -> &[Problem] {
        todo!()
    }
    /// The craft as its file gives it, before any sweep.
    pub fn craft(&self) -> &Arc<Craft> {
        todo!()
    }
    /// What each run measures; the same in every condition.
    pub fn metrics(&self) -> &[Metric] {
        todo!()
    }
    pub fn runs(&self) -> Runs {
        todo!()
    }
    /// Counted time of a run, in seconds.
    pub fn duration(&self) -> f64 {
        todo!()
    }
    pub fn assessment(&self) -> &Assessment {
        todo!()
    }
    /// Takes `[criteria]` and `[operability]`, whichever it has, from another file.
    pub fn reassess(&mut self, path: &Path) -> Result<(), Problems> {
        todo!()
    }
    /// Takes the scatter table from a CSV file.
    pub fn replace_scatter(&mut self, path: &Path) -> Result<(), Problems> {
        todo!()
    }
    pub fn condition_count(&self) -> usize {
        todo!()
    }
    /// The condition with this index.
    pub fn condition(&self, index: usize) -> Condition {
        todo!()
    }
    /// In order of role; the last varies fastest. There is always a speed and three CG shifts.
    pub fn axes(&self) -> &[Axis] {
        todo!()
    }
    /// Where a condition lies on each axis.
    pub fn coordinates(&self, index: usize) -> Vec<usize> {
        todo!()
    }
    /// The condition that lies at these places on the axes.
    pub fn index_at(&self, coordinates: &[usize]) -> usize {
        todo!()
    }
    /// `hs_m`, `tp_s`, `heading_deg`, `speed_m_s`, the three CG shifts, then one for each other axis.
    pub fn columns(&self) -> &[Column] {
        todo!()
    }
    /// A condition's value in each column.
    pub fn cells(&self, index: usize) -> Vec<Cell> {
        todo!()
    }
    /// A condition in words.
    pub fn describe(&self, index: usize) -> String {
        todo!()
    }
    /// One condition for each distinct craft and speed.
    pub fn designs(&self) -> std::ops::Range<usize> {
        todo!()
    }
    /// With [`Study::digest`] and a run's index, it settles that run's numbers.
    pub fn key(&self, index: usize) -> ConditionKey {
        todo!()
    }
    /// SHA-256, in hexadecimal, of all that the numbers depend on apart from the swept values.
    pub fn digest(&self) -> &str {
        todo!()
    }
    /// What makes the digest differ from an earlier study's, one phrase each.
    pub fn changes_from(&self, earlier: &Self) -> Vec<String> {
        todo!()
    }
}
