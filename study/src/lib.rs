//! Reads Foilborne's input files into a checked plan.
//!
//! [`Study::load`] reads a study file, its craft file and the data files that they name. It gives
//! either every mistake that it found, or a [`Study`] from which each condition can be made.
//! Start at `study/load.rs`. [`words`] has the number formatters that all the crates share.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod assessment;
mod craft;
mod document;
mod environment;
mod files;
mod fingerprint;
mod inputs;
mod limits;
mod near;
mod problem;
mod spelling;
mod starter;
mod study;
mod survey;
mod sweep;
mod vocabulary;
pub mod words;

pub use assessment::{
    Assessment, Bound, Criterion, Encounters, SAFETY_LEVELS, Site, Subject, are_one_sided,
};
pub use fingerprint::hexadecimal;
pub use foilborne_formats::MONTHS;
pub use inputs::Inputs;
pub use problem::{Problem, Problems};
pub use starter::{StarterError, write_starter};
pub use study::tuning;
pub use study::{
    Design, FAILURE, INTACT, Lines, Overlay, Patch, Preflight, Rare, Runs, Study, heading_in_words,
};
pub use survey::{SeaSummary, Survey};
pub use sweep::{Axis, Cell, Column, ConditionKey, Role};

/// The JSON Schema of a craft file.
pub fn craft_schema() -> String {
    document::json_schema("Foilborne craft file", &craft::keys::CRAFT)
}

/// The JSON Schema of a study file.
pub fn study_schema() -> String {
    document::json_schema("Foilborne study file", &study::keys::STUDY)
}
