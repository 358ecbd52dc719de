//! What the commands print on standard output for people.

mod check;
mod drag;
mod history;
mod rao;
mod sea;
mod stability;
mod status;
mod summary;
mod table;
mod tune;

pub use crate::run_words::other_model;
pub use check::print_check;
pub use drag::print_drag;
pub use history::{print_history, run_in_words, write_comparison};
pub use rao::print_rao;
pub use sea::print_seas;
pub use stability::print_stability;
pub use status::{print_status, progress_in_one_line};
pub use summary::print_summary;
pub use tune::{print_tuned, tuning_progress};
