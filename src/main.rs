//! The `foilborne` command: arguments go in, and an exit status comes out.
//!
//! Start at `commands`, where each command calls the crates that do the work.

mod campaign;
mod commands;
mod failure;
mod history;
mod input;
mod output;

use clap::Parser;
use std::process::ExitCode;

/// Flies a hydrofoil craft through random seas and reports where it can operate.
#[derive(Parser)]
#[command(name = "foilborne", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const AFTER_HELP: &str = "\
Start with: foilborne init boat && foilborne run boat/study.toml -o out
Exit status: 0 done, 1 failed while running, 2 bad input, 130 interrupted.";

fn main() -> ExitCode {
    match Cli::parse().command.execute() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
