//! Numbers of the study that may be fixed or swept.

use crate::document::Node;
use crate::problem::Report;
use crate::sweep::Sweep;
use crate::words::listed;

/// A number that has one value, or one for each place on an axis.
#[derive(Clone, Debug)]
pub struct Setting {
    values: Vec<f64>,
    axis: Option<usize>,
    pub line: usize,
}

impl Setting {
    pub fn fixed(value: f64, line: usize) -> Self {
        Self {
            values: vec![value],
            axis: None,
            line,
        }
    }

    /// The axis with this key.
    pub fn swept(sweep: &Sweep, key: &str) -> Option<Self> {
        let axis = sweep.find(key)?;
        Some(Self {
            values: sweep.axes()[axis].values.clone(),
            axis: Some(axis),
            line: sweep.line(key)?,
        })
    }

    pub fn at(&self, coordinates: &[usize]) -> f64 {
        self.values[self.axis.map_or(0, |axis| coordinates[axis])]
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self {
            values: self.values.iter().copied().map(change).collect(),
            ..*self
        }
    }
}

/// One table of the study, seen together with the sweep.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub name: &'static str,
    pub table: &'a Node,
    sweep: &'a Sweep,
}

impl<'a> Settings<'a> {
    pub fn new(name: &'static str, tree: &'a Node, sweep: &'a Sweep) -> Self {
        Self {
            name,
            table: &tree[name],
            sweep,
        }
    }

    /// Whether the file has the table, or sweeps a number in it.
    pub fn is_present(&self) -> bool {
        self.table.given || self.sweep.reaches_into(self.name)
    }

    /// The key of the axis that sweeps `key`, if the file tries to, and that axis's line.
    fn swept(&self, key: &str) -> Option<(String, usize)> {
        let mut keys = std::iter::once(format!("{}.{key}", self.name))
            .chain((self.name == "sea").then(|| key.to_owned()));
        keys.find_map(|key| self.sweep.line(&key).map(|line| (key, line)))
    }

    /// Where the file gives `key`, here or in the sweep, rightly or wrongly.
    pub fn line(&self, key: &str) -> Option<usize> {
        let single = &self.table[key];
        self.swept(key)
            .map(|swept| swept.1)
            .or(single.given.then_some(single.line))
    }

    /// Its value or default; NaN if it has neither.
    pub fn number(&self, key: &str) -> Setting {
        match self.swept(key) {
            Some((key, line)) => {
                Setting::swept(self.sweep, &key).unwrap_or(Setting::fixed(f64::NAN, line))
            }
            None => Setting::fixed(self.table[key].number(), self.table[key].line),
        }
    }

    pub fn optional(&self, key: &str) -> Option<Setting> {
        self.line(key).map(|_| self.number(key))
    }

    /// The one of `keys` that is given. It is a mistake to give several.
    pub fn at_most_one(&self, keys: &[&'static str], report: &mut Report) -> Option<&'static str> {
        let mut given = keys.iter().filter_map(|&key| Some((key, self.line(key)?)));
        let (first, _) = given.next()?;
        for (other, line) in given {
            let cause = format!("{first} and {other} are two ways to state the same thing");
            report.error(line, cause).help("give only one of them");
        }
        Some(first)
    }

    /// The one of `keys` that is given; `needer` is what cannot do without it.
    pub fn exactly_one(
        &self,
        keys: &[&'static str],
        needer: &str,
        report: &mut Report,
    ) -> &'static str {
        self.at_most_one(keys, report).unwrap_or_else(|| {
            let home = if self.name == "sea" {
                "sweep"
            } else {
                self.name
            };
            report
                .error(self.table, format!("{needer} needs {}", listed(keys, "or")))
                .help(format!("add it under [{home}]"));
            keys[0]
        })
    }

    /// Refuses those of `keys` that are given, as they would be ignored.
    pub fn refuse(&self, keys: &[&str], because: &str, help: &str, report: &mut Report) {
        for key in keys {
            if let Some(line) = self.line(key) {
                report
                    .error(line, format!("{key} has no effect {because}"))
                    .help(help);
            }
        }
    }
}
