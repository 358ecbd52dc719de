//! `foilborne schema`, and the published schemas and manual that must agree with it.

use crate::common::{in_repository, succeeds};
use serde_json::Value;
use std::fs;

fn printed(kind: &str) -> String {
    succeeds(&in_repository(""), &["schema", kind])
}

#[test]
fn the_published_schemas_are_current() {
    for kind in ["craft", "study"] {
        let path = format!("docs/schema/{kind}.json");
        let published = fs::read_to_string(in_repository(&path)).unwrap();
        assert!(
            published == printed(kind),
            "run: foilborne schema {kind} > {path}"
        );
    }
}

/// Every key and every choice in a schema.
fn words(schema: &Value) -> Vec<&str> {
    let keys = schema["properties"]
        .as_object()
        .into_iter()
        .flat_map(|keys| keys.keys().map(String::as_str));
    let choices = schema["enum"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str);
    let parts = schema
        .as_object()
        .into_iter()
        .flat_map(|parts| parts.values())
        .chain(schema.as_array().into_iter().flatten());
    keys.chain(choices).chain(parts.flat_map(words)).collect()
}

#[test]
fn the_manual_names_every_key_and_choice() {
    let pages: [(_, &[_]); 2] = [
        ("craft", &["craft-file"]),
        ("study", &["study-file", "failures", "rare", "tuning"]),
    ];
    for (kind, pages) in pages {
        let read = |page| fs::read_to_string(in_repository(&format!("docs/{page}.md"))).unwrap();
        let page: String = pages.iter().map(read).collect();
        let written: Vec<&str> = page
            .split(|letter: char| !letter.is_alphanumeric() && !"_-".contains(letter))
            .collect();
        let schema = serde_json::from_str(&printed(kind)).unwrap();
        let all = words(&schema);
        assert!(all.len() > 100);
        let missing: Vec<_> = all
            .into_iter()
            .filter(|word| !written.contains(word))
            .collect();
        assert!(missing.is_empty(), "docs/{kind}-file.md lacks {missing:?}");
    }
}
