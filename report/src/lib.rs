//! Everything that Foilborne draws or words for people.
//!
//! The findings of `results` and `design` go in, and no figure of theirs is worked out again here.
//! Out come `report.html` ([`report_page`]), single plots ([`PlotFile`]) and what the commands print
//! ([`terminal`]). Start at `html/mod.rs`.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod answer;
mod drag_words;
mod failure_words;
mod html;
mod margin_words;
mod outline;
mod page;
mod plot;
mod plot_file;
mod rare_words;
mod run_words;
pub mod terminal;
mod tune_words;
mod warnings;

pub use html::report_page;
pub use plot_file::PlotFile;
pub use warnings::{foreseen, warnings};
