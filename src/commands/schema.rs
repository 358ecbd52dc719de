//! `foilborne schema`.

use crate::failure::Failure;
use std::io::{self, Write};

/// Print the JSON Schema of the craft or study file, for editors
#[derive(clap::Args)]
#[command(
    after_help = "Save it, and start the TOML file with the line: #:schema ./craft.schema.json"
)]
pub struct Args {
    /// Which file to describe
    file: File,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum File {
    Craft,
    Study,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let schema = match args.file {
        File::Craft => foilborne_study::craft_schema(),
        File::Study => foilborne_study::study_schema(),
    };
    Ok(io::stdout().write_all(schema.as_bytes())?)
}
