//! Reading the study that a command is given.

use crate::failure::Failure;
use foilborne_study::Study;
use std::io::{self, Write};
use std::path::Path;

/// Reads the study, and puts its warnings on standard error.
pub fn load_study(path: &Path) -> Result<Study, Failure> {
    let study = Study::load(path).map_err(Failure::input)?;
    for warning in study.warnings() {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    Ok(study)
}
