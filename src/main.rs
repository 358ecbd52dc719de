//! The `foilborne` command: arguments go in, and an exit status comes out.
//!
//! Start at `commands`, where each command calls the crates that do the work.

mod campaign;
mod commands;
mod failure;
mod history;
mod input;
mod messages;
mod output;
mod parent;

use clap::Parser;
use std::process::ExitCode;

/// Flies a hydrofoil craft through random seas and reports where it can operate.
#[derive(Parser)]
#[command(name = "foilborne", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// Write warnings, errors and progress as text, or as one JSON object to a line
    #[arg(long, global = true, help_heading = FOR_PROGRAMS, value_name = "FORMAT")]
    #[arg(value_enum, default_value_t = messages::Format::Text)]
    log: messages::Format,
    /// Stop, as on SIGTERM, once this process is no longer the parent
    #[arg(long, global = true, help_heading = FOR_PROGRAMS, value_name = "PID")]
    parent: Option<u32>,
}

const FOR_PROGRAMS: &str = "For programs that start this one";
const AFTER_HELP: &str = "\
Start with: foilborne init boat && foilborne run boat/study.toml -o out
Exit status: 0 done, 1 failed while running, 2 bad input, 130 interrupted.";

fn main() -> ExitCode {
    let cli = Cli::parse();
    cli.log.adopt();
    if let Some(parent) = cli.parent {
        parent::stop_with(parent);
    }
    match campaign::obey_signals_as_init().and_then(|()| cli.command.execute()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
