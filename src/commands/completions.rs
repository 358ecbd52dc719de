//! `foilborne completions`.

use crate::failure::Failure;
use clap::CommandFactory;
use std::io::{self, Write};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "For bash, add this to ~/.bashrc: source <(foilborne completions bash)")]
pub struct Args {
    /// The shell to complete in
    shell: clap_complete::Shell,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let mut script = Vec::new();
    let mut command = crate::Cli::command();
    clap_complete::generate(args.shell, &mut command, "foilborne", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
