//! Everything that the numbers depend on, in a form that can be compared and hashed.

use crate::document::{Node, Value};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};

/// Checked values by their paths. Defaults are left out, so spelling one out changes nothing, and
/// neither does a key that a later version adds.
#[derive(Clone, Debug, Default)]
pub struct Fingerprint {
    values: BTreeMap<String, String>,
    /// Only for saying what has changed.
    defaults: BTreeMap<String, String>,
}

impl Fingerprint {
    pub fn add(&mut self, path: impl Into<String>, value: impl Into<String>) {
        self.values.insert(path.into(), value.into());
    }

    /// Adds the values of a file, but for those whose path is `skipped`.
    pub fn add_tree(&mut self, file: &str, tree: &Node, skipped: impl Fn(&str) -> bool) {
        tree.visit("", &mut |path, node| {
            if skipped(path) {
                return false;
            }
            let value = match &node.value {
                Value::Nothing | Value::List(_) | Value::Tuple(..) | Value::Table(_) => None,
                Value::Text(text) => Some(text.clone()),
                other => Some(other.to_string()),
            };
            let home = if node.is_default {
                &mut self.defaults
            } else {
                &mut self.values
            };
            home.extend(value.map(|value| (format!("{file}: {path}"), value)));
            !node.is_default
        });
    }

    /// Adds a table of numbers by its hash.
    pub fn add_numbers<'a>(&mut self, path: String, columns: impl IntoIterator<Item = &'a [f64]>) {
        let mut hash = Hash::default();
        columns.into_iter().for_each(|column| hash.numbers(column));
        self.add(path, format!("data {}", hexadecimal(&hash.finish()[..8])));
    }

    pub fn digest(&self) -> String {
        let mut hash = Hash::default();
        for (path, value) in &self.values {
            hash.text(path);
            hash.text(value);
        }
        hexadecimal(&hash.finish())
    }

    pub fn changes_from(&self, earlier: &Self) -> Vec<String> {
        let paths: BTreeSet<&String> = self.values.keys().chain(earlier.values.keys()).collect();
        let change = |path: &String| {
            let [was, is] = [earlier, self].map(|one| {
                one.values
                    .get(path)
                    .or(one.defaults.get(path))
                    .map_or("left out", String::as_str)
            });
            (was != is).then(|| format!("{path} was {was} and is now {is}"))
        };
        paths.into_iter().filter_map(change).collect()
    }
}

/// SHA-256 of a sequence of texts and lists of numbers. It is stored in results, so it must not
/// change between versions.
#[derive(Default)]
pub struct Hash(Sha256);

impl Hash {
    pub fn text(&mut self, text: &str) {
        self.0.update((text.len() as u64).to_le_bytes());
        self.0.update(text);
    }

    pub fn numbers(&mut self, numbers: &[f64]) {
        self.0.update((numbers.len() as u64).to_le_bytes());
        for number in numbers {
            self.0.update(number.to_le_bytes());
        }
    }

    pub fn named(&mut self, name: &str, number: f64) {
        self.text(name);
        self.numbers(&[number]);
    }

    pub fn finish(self) -> [u8; 32] {
        self.0.finalize().into()
    }
}

/// A digest as it is written in names and metadata.
pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
