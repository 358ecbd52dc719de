//! The sweep: which quantities vary between conditions.

mod axis;
pub mod paths;
mod read;
mod standard;

pub use axis::{Axis, Cell, Column, ConditionKey, Role};
pub use paths::CraftNumber;
pub use read::{column, flatten, read};
pub use standard::{STANDARD_AXES, StandardAxis};

use crate::document::{Node, tidy};
use crate::limits;
use crate::problem::Report;

/// Seas that a study may ask not to fly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeaveOut {
    /// Steeper than real seas.
    Steep,
    /// Not in the site's scatter table.
    Absent,
}

pub const LEAVE_OUT: [(&str, LeaveOut); 2] =
    [("steep", LeaveOut::Steep), ("absent", LeaveOut::Absent)];

/// The axes, in order of role, and what lies behind each.
#[derive(Clone, Debug, Default)]
pub struct Sweep {
    axes: Vec<Axis>,
    origins: Vec<Origin>,
    /// The keys and lines of axes that were refused.
    refused: Vec<(String, usize)>,
    /// Each repeats all the conditions of the intact craft.
    pub failures: usize,
    /// Whether the heights are searched for the limit, and not all flown.
    pub is_searched: bool,
    pub leave_out: Vec<LeaveOut>,
}

/// What an axis keeps from the file.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub line: usize,
    /// The value at which a condition is what it would be without the axis.
    pub neutral: Option<f64>,
    /// The number of the craft that it sets, and then those that move with it.
    pub numbers: Vec<CraftNumber>,
    /// The unit that the file names, and its size in the axis's own.
    pub unit: Option<(&'static str, f64)>,
}

impl Origin {
    pub fn at(line: usize) -> Self {
        Self {
            line,
            ..Self::default()
        }
    }

    /// Each number of the craft that changes when the axis is at `value`, with its new value.
    pub fn changes(&self, value: f64) -> impl Iterator<Item = (&CraftNumber, f64)> {
        let base = self
            .numbers
            .first()
            .map(|swept| swept.base)
            .filter(|&base| base != value);
        self.numbers.iter().filter_map(move |number| match base? {
            base if base == number.base => Some((number, value)),
            base => Some((number, tidy(number.base + (value - base)))),
        })
    }
}

impl Sweep {
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// Each axis with its origin.
    pub fn entries(&self) -> impl Iterator<Item = (&Axis, &Origin)> {
        self.axes.iter().zip(&self.origins)
    }

    /// Adds an axis in its place, which does not depend on the order of the file's keys.
    pub fn add(&mut self, axis: Axis, origin: Origin) {
        let place = self
            .axes
            .partition_point(|other| (other.role, &other.key) <= (axis.role, &axis.key));
        self.axes.insert(place, axis);
        self.origins.insert(place, origin);
    }

    /// Adds the standard axis with this key.
    pub fn add_standard(&mut self, key: &str, values: Vec<f64>, line: usize) {
        for standard in STANDARD_AXES.iter().filter(|standard| standard.key == key) {
            let axis = Axis {
                role: standard.role,
                column: standard.column.to_owned(),
                key: key.to_owned(),
                unit: standard.quantity.dimension.unit,
                values: values.clone(),
            };
            self.add(axis, Origin::at(line));
        }
    }

    /// The place of the axis with this key.
    pub fn find(&self, key: &str) -> Option<usize> {
        self.axes.iter().position(|axis| axis.key == key)
    }

    /// Where the file gives the axis with this key, rightly or wrongly.
    pub fn line(&self, key: &str) -> Option<usize> {
        let refused = self
            .refused
            .iter()
            .find(|refused| refused.0 == key)
            .map(|refused| refused.1);
        refused.or(self.find(key).map(|place| self.origins[place].line))
    }

    /// Whether any number of this table of the study is swept.
    pub fn reaches_into(&self, table: &str) -> bool {
        let keys = self
            .axes
            .iter()
            .map(|axis| &axis.key)
            .chain(self.refused.iter().map(|refused| &refused.0));
        keys.filter_map(|key| key.split_once('.'))
            .any(|(first, _)| first == table)
    }

    /// Whether the noise of a sensor is swept.
    pub fn reaches_noise(&self) -> bool {
        let mut numbers = self.origins.iter().flat_map(|origin| &origin.numbers);
        numbers.any(|number| number.path.starts_with("sensor.") && number.path.ends_with(".noise"))
    }

    /// The number of combinations of the axes whose role is `from` or later.
    pub fn combinations(&self, from: Role) -> usize {
        let axes = self.axes.iter().filter(|axis| axis.role >= from);
        axes.fold(1, |count, axis| count.saturating_mul(axis.values.len()))
    }

    pub fn count(&self) -> usize {
        self.intact_count().saturating_mul(1 + self.failures)
    }

    pub fn intact_count(&self) -> usize {
        self.combinations(Role::Record)
    }

    pub fn coordinates(&self, index: usize) -> Vec<usize> {
        let mut coordinates = vec![0; self.axes.len()];
        let mut rest = index;
        for (coordinate, axis) in coordinates.iter_mut().zip(&self.axes).rev() {
            *coordinate = rest % axis.values.len();
            rest /= axis.values.len();
        }
        assert!(rest <= self.failures, "there is no condition {index}");
        coordinates
    }

    pub fn index_at(&self, coordinates: &[usize]) -> usize {
        let places = self.axes.iter().zip(coordinates);
        places.fold(0, |index, (axis, coordinate)| {
            index * axis.values.len() + coordinate
        })
    }

    /// Each axis with its origin and its value at these coordinates.
    pub fn values_at<'a>(
        &'a self,
        coordinates: &'a [usize],
    ) -> impl Iterator<Item = (&'a Axis, &'a Origin, f64)> {
        self.entries()
            .zip(coordinates)
            .map(|((axis, origin), &at)| (axis, origin, axis.values[at]))
    }

    /// Writes the swept numbers into a copy of the craft's tree; `None` if all are as in the file.
    pub fn changed_craft(&self, tree: &Node, coordinates: &[usize]) -> Option<Node> {
        let mut changed = None;
        for (number, value) in self
            .values_at(coordinates)
            .flat_map(|(_, origin, value)| origin.changes(value))
        {
            changed
                .get_or_insert_with(|| tree.clone())
                .set(&number.address, value);
        }
        changed
    }

    /// Whether the numbers of conditions and of crafts are within their limits.
    pub fn check_size(&self, at: &Node, report: &mut Report) -> bool {
        let limits = [
            (
                Role::Record,
                self.failures,
                limits::CONDITIONS,
                "conditions",
            ),
            (Role::Craft, 0, limits::CRAFTS, "different crafts"),
        ];
        let Some((from, failures, most, noun)) = limits
            .into_iter()
            .find(|&(from, failures, most, _)| self.combinations(from) > most / (1 + failures))
        else {
            return true;
        };
        let varied = self
            .axes
            .iter()
            .filter(|axis| axis.role >= from && axis.values.len() > 1);
        let factors: Vec<String> = varied
            .map(|axis| format!("{} {}", axis.values.len(), axis.key))
            .chain((failures > 0).then(|| format!("{} failure", failures + 1)))
            .collect();
        let cause = format!(
            "the sweep has too many {noun}: {} is over the limit of {most}",
            factors.join(" × ")
        );
        report
            .error(at, cause)
            .help("take fewer values, or split it into several studies");
        false
    }
}
