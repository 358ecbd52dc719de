//! Reading the study that a command is given.

use crate::failure::Failure;
use crate::messages::Kind;
use foilborne_study::Study;
use std::path::Path;

/// Reads the study, and puts its warnings on standard error.
pub fn load_study(path: &Path) -> Result<Study, Failure> {
    let study = Study::load(path).map_err(Failure::input)?;
    for warning in study.warnings() {
        Kind::Warning.tell(warning);
    }
    Ok(study)
}
