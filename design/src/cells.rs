//! Values by name, and the values that set a condition apart.

use foilborne_study::{Cell, Role, Study};
use serde::{Serialize, Serializer};
use serde_json::Value;

/// Values by name, in order. It serialises as an object.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T>(pub Vec<(String, T)>);

impl<T> Named<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.0
            .iter()
            .find(|(own, _)| own == name)
            .map(|(_, value)| value)
    }
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> FromIterator<(String, T)> for Named<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// A condition's cells: those of its craft and speed, or else all the others.
pub(crate) fn cells(study: &Study, index: usize, of_design: bool) -> Named<Value> {
    let is_design = |name: &str| {
        study
            .axes()
            .iter()
            .any(|axis| axis.role >= Role::Speed && axis.column == name)
    };
    let value = |cell| match cell {
        Cell::Null => Value::Null,
        Cell::Number(number) => number.into(),
        Cell::Text(text) => text.into(),
    };
    (study.columns().iter().zip(study.cells(index)))
        .filter(|(column, _)| is_design(&column.name) == of_design)
        .map(|(column, cell)| (column.name.clone(), value(cell)))
        .collect()
}
