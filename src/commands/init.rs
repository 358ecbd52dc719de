//! `foilborne init`.

use crate::failure::Failure;
use foilborne_study::{StarterError, write_starter};
use std::io::{self, Write};
use std::path::PathBuf;

/// Write a working, commented craft and study to start from
#[derive(clap::Args)]
pub struct Args {
    /// The folder to write them in; nothing in it is overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = write_starter(&args.folder).map_err(|error| match error {
        StarterError::Exists(_) => Failure::input(error),
        StarterError::Unwritable { .. } => Failure::running(error),
    })?;
    let (study, out) = (study.display(), args.folder.join("out"));
    writeln!(
        io::stdout(),
        "Wrote a 6 t launch and a study of it in {}. Next:\n\n    \
         foilborne check {study}\n    foilborne run {study} -o {}",
        args.folder.display(),
        out.display()
    )?;
    Ok(())
}
