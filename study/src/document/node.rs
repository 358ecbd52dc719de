//! A file's values as a tree.

use super::quantity::{Quantity, tidy};
use crate::problem::Place;
use crate::spelling::fold;
use std::fmt;
use std::ops::Index;

/// A value, and where it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub value: Value,
    /// Counted from 1. A key that was left out has the line of its table.
    pub line: usize,
    /// Whether the file has it, rightly or wrongly.
    pub given: bool,
    /// Whether it is what leaving it out would give.
    pub is_default: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Left out, or refused.
    Nothing,
    Flag(bool),
    /// As written, before it is checked; afterwards only a seed.
    Integer(i128),
    /// As written, before it is checked.
    Float(f64),
    /// Checked, and in the unit of a bare number.
    Number(f64, Quantity),
    Text(String),
    List(Vec<Node>),
    /// Numbers with names, such as x, y and z.
    Tuple(&'static [&'static str], Vec<Node>),
    Table(Vec<(String, Node)>),
}

static NOTHING: Node = Node::left_out(1);

impl Node {
    pub const fn new(value: Value, line: usize) -> Self {
        Self {
            value,
            line,
            given: true,
            is_default: false,
        }
    }

    pub const fn left_out(line: usize) -> Self {
        Self {
            value: Value::Nothing,
            line,
            given: false,
            is_default: true,
        }
    }

    /// Whether the file has it but it was refused.
    pub fn is_refused(&self) -> bool {
        self.given && self.value == Value::Nothing
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value, Value::Table(_))
    }

    /// NaN if there is none.
    pub fn number(&self) -> f64 {
        self.optional().unwrap_or(f64::NAN)
    }

    pub fn optional(&self) -> Option<f64> {
        match self.value {
            Value::Number(number, _) => Some(number),
            _ => None,
        }
    }

    pub fn radians(&self) -> f64 {
        self.number().to_radians()
    }

    pub fn count(&self) -> usize {
        self.number() as usize
    }

    pub fn flag(&self) -> bool {
        self.value == Value::Flag(true)
    }

    pub fn text(&self) -> &str {
        match &self.value {
            Value::Text(text) => text,
            _ => "",
        }
    }

    /// What `options` pairs with this choice.
    pub fn chosen<T: Copy>(&self, options: &[(&str, T)]) -> Option<T> {
        let option = options.iter().find(|(name, _)| *name == self.text());
        option.map(|&(_, meaning)| meaning)
    }

    /// The members of a list; anything else that is there is a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) | Value::Tuple(_, items) => items,
            Value::Nothing => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn numbers(&self) -> Vec<f64> {
        self.items().iter().map(Self::number).collect()
    }

    /// The numbers of a tuple, or one number repeated.
    pub fn array<const N: usize>(&self) -> [f64; N] {
        std::array::from_fn(|i| self.items().get(i).unwrap_or(self).number())
    }

    pub fn entries(&self) -> &[(String, Node)] {
        match &self.value {
            Value::Table(entries) => entries,
            _ => &[],
        }
    }

    /// An entry of a table that has not been checked, however its key is spelt.
    pub fn find(&self, key: &str) -> Option<&Node> {
        let entry = self.entries().iter().find(|(name, _)| fold(name) == key);
        entry.map(|(_, node)| node)
    }

    /// Those of `keys` that the file gives.
    pub fn given_of<'k>(&self, keys: &[&'k str]) -> impl Iterator<Item = &'k str> {
        keys.iter().copied().filter(|&key| self[key].given)
    }

    /// Its parts, each with its step in a path: a key, a name, or a position from 0.
    pub fn children(&self) -> Vec<(String, &Node)> {
        let label = |(index, item): (usize, &Node)| match item.entries().first() {
            Some((key, name)) if key == "name" && name.given => name.text().to_owned(),
            _ => index.to_string(),
        };
        match &self.value {
            Value::Table(entries) => entries
                .iter()
                .map(|(key, node)| (key.clone(), node))
                .collect(),
            Value::Tuple(labels, items) => {
                labels.iter().map(|&l| l.to_owned()).zip(items).collect()
            }
            Value::List(items) => items.iter().enumerate().map(label).zip(items).collect(),
            _ => Vec::new(),
        }
    }

    /// Calls `enter` with each part and its path, and goes on to that part's own if it says so.
    pub fn visit(&self, path: &str, enter: &mut impl FnMut(&str, &Node) -> bool) {
        for (label, child) in self.children() {
            let path = if path.is_empty() {
                label
            } else {
                format!("{path}.{label}")
            };
            if enter(&path, child) {
                child.visit(&path, enter);
            }
        }
    }

    /// Changes the number reached through these positions among [`Node::children`].
    pub fn set(&mut self, address: &[usize], number: f64) {
        self.given = true;
        match (&mut self.value, address) {
            (Value::Number(old, _), []) => *old = number,
            (Value::Table(entries), [first, rest @ ..]) => entries[*first].1.set(rest, number),
            (Value::List(items) | Value::Tuple(_, items), [first, rest @ ..]) => {
                items[*first].set(rest, number);
            }
            _ => unreachable!("an address leads to a number"),
        }
    }
}

impl Place for &Node {
    fn line(self) -> usize {
        self.line
    }
}

/// A key of a checked table, which has an entry for every key of its shape.
impl Index<&str> for Node {
    type Output = Node;

    fn index(&self, key: &str) -> &Node {
        let entry = self.entries().iter().find(|(name, _)| name == key);
        debug_assert!(entry.is_some() || !self.is_table(), "no key {key}");
        entry.map_or(&NOTHING, |(_, node)| node)
    }
}

/// A value as a message quotes it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => write!(f, "nothing"),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Float(number) => write!(f, "{number:?}"),
            Self::Number(number, quantity) => f.write_str(&quantity.dimension.show(*number)),
            Self::Text(text) if text.chars().count() > 60 => write!(f, "\"{text:.60}...\""),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::List(_) | Self::Tuple(..) => write!(f, "a list"),
            Self::Table(_) => write!(f, "a table"),
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Float(tidy(number))
    }
}

impl From<u32> for Value {
    fn from(number: u32) -> Self {
        Self::Integer(number.into())
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        Self::List(items.map(|item| Node::new(item.into(), 1)).into())
    }
}
