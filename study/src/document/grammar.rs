//! What a file may hold: the vocabulary in which the tables of keys are written.

use super::{Quantity, Value};

/// The form of a value.
#[derive(Clone, Debug)]
pub enum Shape {
    Flag,
    Number(Quantity),
    /// A whole number of 64 bits, which an `f64` could not hold.
    Seed,
    Text,
    Choice(Vec<&'static str>),
    /// A fixed number of named numbers, written as a list.
    Tuple(&'static [&'static str], Quantity),
    /// Up to so many; a single one needs no brackets.
    List(Box<Shape>, usize),
    /// A value, a list or a range, left as written for [`super::read_series`].
    Series(Quantity),
    Table(Vec<Key>),
    /// A table whose other keys depend on the craft, and are left for the caller to check.
    OpenTable(Vec<Key>),
    /// A table of up to so many entries, with names of the user's choice.
    Map(Box<Shape>, usize),
    /// The second for a list or a table, and otherwise the first.
    Either(Box<[Shape; 2]>),
}

impl Shape {
    pub fn count(least: u64, most: u64) -> Self {
        Self::Number(Quantity::count(least, most))
    }

    pub fn choice<T>(options: &[(&'static str, T)]) -> Self {
        Self::Choice(options.iter().map(|option| option.0).collect())
    }

    pub fn list(item: impl Into<Self>, most: usize) -> Self {
        Self::List(Box::new(item.into()), most)
    }

    pub fn map(item: impl Into<Self>, most: usize) -> Self {
        Self::Map(Box::new(item.into()), most)
    }

    pub fn either(plain: impl Into<Self>, compound: impl Into<Self>) -> Self {
        Self::Either(Box::new([plain.into(), compound.into()]))
    }

    /// The keys of the table that it is, or that it holds.
    pub fn keys(&self) -> &[Key] {
        match self {
            Self::Table(keys) | Self::OpenTable(keys) => keys,
            Self::List(item, _) | Self::Map(item, _) => item.keys(),
            Self::Either(both) => both[1].keys(),
            _ => &[],
        }
    }

    pub fn key(&self, name: &str) -> Option<&Key> {
        self.keys().iter().find(|key| key.name == name)
    }
}

impl From<Quantity> for Shape {
    fn from(quantity: Quantity) -> Self {
        Self::Number(quantity)
    }
}

impl From<Vec<Key>> for Shape {
    fn from(keys: Vec<Key>) -> Self {
        Self::Table(keys)
    }
}

/// One key of a table.
#[derive(Clone, Debug)]
pub struct Key {
    pub name: &'static str,
    pub shape: Shape,
    /// Shown by editors, and when the key is missing.
    pub about: &'static str,
    pub required: bool,
    /// As it would be written in the file.
    pub default: Option<Value>,
}

impl Key {
    /// A key that may be left out.
    pub fn new(name: &'static str, shape: impl Into<Shape>, about: &'static str) -> Self {
        Self {
            name,
            shape: shape.into(),
            about,
            required: false,
            default: None,
        }
    }

    pub fn required(self) -> Self {
        Self {
            required: true,
            ..self
        }
    }

    pub fn or(self, default: impl Into<Value>) -> Self {
        Self {
            default: Some(default.into()),
            ..self
        }
    }

    /// A table that, left out, has the defaults of all its keys.
    pub fn or_defaults(self) -> Self {
        self.or(Value::Table(Vec::new()))
    }
}
