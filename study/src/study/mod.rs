//! A checked study: the plan of a campaign.

mod columns;
mod failures;
mod flying;
pub mod keys;
mod lines;
mod load;
mod manoeuvre;
mod overlay;
mod preflight;
mod rare;
mod schedule;
pub mod tuning;

pub use columns::heading_in_words;
pub use failures::{FAILURE, INTACT};
pub use flying::Runs;
pub use lines::Lines;
pub use overlay::{Overlay, Patch};
pub use preflight::{Design, Preflight};
pub use rare::Rare;

use crate::Inputs;
use crate::assessment::{Assessment, Scope};
use crate::craft::CraftFile;
use crate::document::Node;
use crate::environment::Environment;
use crate::files::Source;
use crate::fingerprint::{Fingerprint, Hash};
use crate::problem::{Problem, Problems, Report};
use crate::sweep::{Axis, Column, ConditionKey, Role, Sweep};
use crate::words::{KNOT, Unit};
use flying::Flying;
use foilborne_core::craft::Craft;
use foilborne_core::sea::Sea;
use foilborne_core::{Condition, Manoeuvre, Metric};
use foilborne_formats::Record;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// A study and everything it names, read and checked. Conditions are made on demand.
///
/// Methods that take the index of a condition panic if there is no such condition.
#[derive(Clone, Debug)]
pub struct Study {
    inputs: Arc<Inputs>,
    warnings: Vec<Problem>,
    /// The study file, as messages name it.
    shown: String,
    tree: Node,
    craft_file: CraftFile,
    craft: Arc<Craft>,
    metrics: Vec<Metric>,
    sweep: Sweep,
    columns: Vec<Column>,
    environment: Environment,
    flying: Flying,
    failures: Vec<failures::Case>,
    runs: Runs,
    rare: Option<Rare>,
    assessment: Assessment,
    fingerprint: Fingerprint,
    digest: String,
}

impl Study {
    /// Reads a study file and the files it names.
    pub fn load(path: &Path) -> Result<Self, Problems> {
        load::load(Source::Disk(path))
    }

    /// Reads the study of results that earlier numerics flew, even if a data file would now be refused.
    pub fn load_released(path: &Path) -> Result<Self, Problems> {
        load::load(Source::Released(path))
    }

    /// Reads a study from the files kept by another, without touching the disk.
    pub fn from_inputs(inputs: &Inputs) -> Result<Self, Problems> {
        load::load(Source::Kept(inputs))
    }

    /// Every file that was read.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    /// What looks suspicious in the files, though it may be meant.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// The craft as its file gives it, before any sweep.
    pub fn craft(&self) -> &Arc<Craft> {
        &self.craft
    }

    /// What each run measures; the same in every condition.
    pub fn metrics(&self) -> &[Metric] {
        &self.metrics
    }

    pub fn runs(&self) -> Runs {
        self.runs
    }

    /// Counted time of a run, in seconds.
    pub fn duration(&self) -> f64 {
        self.flying.duration
    }

    pub fn manoeuvre(&self) -> Manoeuvre {
        self.flying.manoeuvre
    }

    /// How the results are judged.
    pub fn assessment(&self) -> &Assessment {
        &self.assessment
    }

    /// Takes `[criteria]` and `[operability]`, whichever it has, from another file.
    pub fn reassess(&mut self, path: &Path) -> Result<(), Problems> {
        self.revise(|assessment, scope| assessment.read_file(path, scope))
    }

    /// Takes the scatter table from a CSV file.
    pub fn replace_scatter(&mut self, path: &Path) -> Result<(), Problems> {
        self.revise(|assessment, scope| assessment.read_scatter_file(path, scope))
    }

    fn revise(
        &mut self,
        change: impl FnOnce(&mut Assessment, Scope) -> Report,
    ) -> Result<(), Problems> {
        let scope = Scope {
            craft: &self.craft,
            metrics: &self.metrics,
            sweep: &self.sweep,
            manoeuvre: self.flying.manoeuvre,
        };
        let mut assessment = self.assessment.clone();
        self.warnings
            .extend(change(&mut assessment, scope).finish()?);
        self.assessment = assessment;
        Ok(())
    }

    pub fn condition_count(&self) -> usize {
        self.sweep.count()
    }

    /// The condition with this index.
    pub fn condition(&self, index: usize) -> Condition {
        let at = self.sweep.coordinates(index);
        let mut craft = match self.sweep.changed_craft(&self.craft_file.tree, &at) {
            Some(tree) => Arc::new(self.craft_file.build(&tree, &mut Report::new(""))),
            None => self.craft.clone(),
        };
        let mut speed = 0.0;
        for (axis, _, value) in self.sweep.values_at(&at) {
            match axis.role {
                Role::Speed => speed = value,
                Role::CgShift(along) if value != 0.0 => {
                    Arc::make_mut(&mut craft).cg[along] += value
                }
                _ => {}
            }
        }
        let (sea, flying) = (self.environment.sea(&at), &self.flying);
        let case = self.case(index);
        Condition {
            craft,
            speed,
            water: self.environment.water(&at),
            wind: self.environment.wind(&at),
            free: flying.free,
            seed: flying.seed,
            duration: flying.duration,
            settle: flying.settle.max(sea.least_settling_time()),
            sea,
            step: flying.step,
            disturbance: flying.disturbance,
            schedule: (case.map_or(&flying.schedule, |case| &case.schedule)).ramps(speed),
            failure: case.map(|case| case.failure.clone()),
            manoeuvre: flying.manoeuvre,
        }
    }

    /// Whether a condition's runs differ by chance. In calm water or regular waves they do not,
    /// unless a sensor is noisy or a failure meets the waves at different phases.
    pub fn has_random_sea(&self, index: usize) -> bool {
        let sea = self.environment.sea(&self.sweep.coordinates(index));
        match sea {
            Sea::Irregular(_) => true,
            Sea::Regular { .. } if self.case(index).is_some() => true,
            _ => self.craft.has_noise() || self.sweep.reaches_noise(),
        }
    }

    /// Whether the intact craft's runs differ by chance in any condition.
    pub fn is_random(&self) -> bool {
        matches!(self.highest_sea(), Sea::Irregular(_)) || self.has_random_sea(0)
    }

    /// A sea that shows what kind the study has. The first may not, as one of no height is calm.
    pub fn highest_sea(&self) -> Sea {
        let place = |axis: &Axis| {
            let places = 0..axis.values.len();
            let highest = places.max_by(|&a, &b| axis.values[a].total_cmp(&axis.values[b]));
            highest.unwrap_or(0)
        };
        let at: Vec<usize> = self.axes().iter().map(place).collect();
        self.environment.sea(&at)
    }

    /// In order of role; the last varies fastest, and the failures are not among them. There is always a speed and three CG shifts.
    pub fn axes(&self) -> &[Axis] {
        self.sweep.axes()
    }

    /// Whether each line of wave heights is searched for its limit, and not flown in full.
    pub fn is_searched(&self) -> bool {
        self.sweep.is_searched
    }

    /// Whether some conditions may never be flown.
    pub fn skips_conditions(&self) -> bool {
        self.is_searched() || !self.sweep.leave_out.is_empty()
    }

    /// The unit in which the study file gives an axis.
    pub fn unit_of(&self, axis: &Axis) -> Unit {
        let own = self.sweep.entries().find(|entry| entry.0.key == axis.key);
        let (name, size) = match (own.and_then(|entry| entry.1.unit), axis.role) {
            // Headings go with words and degree signs.
            (_, Role::Heading | Role::Course) => (axis.unit, 1.0),
            (Some(written), _) => written,
            (None, Role::Speed) => ("kn", KNOT),
            (None, _) => (axis.unit, 1.0),
        };
        Unit { name, size }
    }

    /// Where a condition lies on each axis.
    pub fn coordinates(&self, index: usize) -> Vec<usize> {
        self.sweep.coordinates(index)
    }

    /// The condition that lies at these places on the axes.
    pub fn index_at(&self, coordinates: &[usize]) -> usize {
        self.sweep.index_at(coordinates)
    }

    /// `hs_m`, `tp_s`, `heading_deg`, `speed_m_s`, the three CG shifts, one for each other
    /// axis, and `failure` if the study has any.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The record that a condition's sea was measured in.
    pub fn record(&self, index: usize) -> Option<&Record> {
        self.environment.record(&self.sweep.coordinates(index))
    }

    /// One condition for each distinct craft and speed. They recur in this order in every sea.
    pub fn designs(&self) -> Range<usize> {
        0..self.sweep.combinations(Role::Speed)
    }

    /// With [`Study::digest`] and a run's index, it settles that run's numbers.
    pub fn key(&self, index: usize) -> ConditionKey {
        let at = self.sweep.coordinates(index);
        let mut hash = Hash::default();
        for (axis, origin, value) in self.sweep.values_at(&at) {
            match (axis.role, self.environment.record(&at)) {
                (Role::Record, Some(record)) => hash_record(record, &mut hash),
                (Role::Craft, _) => origin
                    .changes(value)
                    .for_each(|(number, value)| hash.named(&number.path, value)),
                _ if origin.neutral == Some(value) => {}
                _ => hash.named(&axis.column, value),
            }
        }
        if let Some(case) = self.case(index) {
            hash.text(&case.digest);
        }
        let hash = hash.finish();
        ConditionKey(std::array::from_fn(|byte| hash[byte]))
    }

    /// SHA-256, in hexadecimal, of all that the numbers depend on apart from the swept values.
    ///
    /// Runs, criteria, comments, the order of keys and the spelling of numbers do not count.
    pub fn digest(&self) -> &str {
        &self.digest
    }

    /// What makes the digest differ from an earlier study's, one phrase each.
    pub fn changes_from(&self, earlier: &Self) -> Vec<String> {
        self.fingerprint.changes_from(&earlier.fingerprint)
    }
}

/// By what it holds and not by its place, so that a file may grow at either end.
fn hash_record(record: &Record, hash: &mut Hash) {
    hash.text(&record.label);
    hash.numbers(record.spectrum.frequencies());
    hash.numbers(record.spectrum.densities());
    if let Some(spreading) = &record.spreading {
        hash.numbers(&[spreading.mean_bearing(), spreading.spread()]);
    }
}
