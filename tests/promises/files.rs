//! The keys of the input files, and whole files that users have copied.

use crate::common::files_in;
use crate::{Facts, Program};
use serde_json::Value;

/// From the schemas, which are made of the same tables that the files are read by.
pub fn keys(program: &Program) -> Facts {
    let mut facts = Facts::new();
    for file in ["craft", "study"] {
        add_keys(file, &program.json(&format!("schema {file}")), &mut facts);
    }
    facts
}

/// Each key with every type and choice that it takes.
fn add_keys(path: &str, schema: &Value, facts: &mut Facts) {
    let each = |name: &str| match &schema[name] {
        Value::Null => Vec::new(),
        Value::Array(several) => several.clone(),
        one => vec![one.clone()],
    };
    for kind in each("type") {
        facts.insert(format!("{path}: {}", kind.as_str().unwrap()));
    }
    for choice in [each("enum"), each("const")].concat() {
        facts.insert(format!("{path} = {choice}"));
    }
    for (inside, step) in [
        ("anyOf", ""),
        ("items", "[]"),
        ("additionalProperties", ".*"),
    ] {
        each(inside)
            .iter()
            .for_each(|part| add_keys(&format!("{path}{step}"), part, facts));
    }
    for (key, part) in schema["properties"].as_object().into_iter().flatten() {
        add_keys(&format!("{path}.{key}"), part, facts);
    }
}

/// `check` succeeds only if a study and its craft load, and the craft trims.
pub fn examples(program: &Program) -> Facts {
    let names = files_in(program.site.path()).into_keys();
    let names = names.map(|name| name.display().to_string());
    let studies = names.filter(|name| name.ends_with(".toml") && !name.ends_with("craft.toml"));
    let plan = |study: String| {
        let found = &program.json(&format!("check {study} --json"))[0];
        let [conditions, runs, duration] =
            ["conditions", "runs", "duration_s"].map(|key| &found[key]);
        format!("{study}: {conditions} conditions, {runs} runs of {duration} s")
    };
    studies.map(plan).collect()
}
