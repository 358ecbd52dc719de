//! Why a craft was not tuned.

use foilborne_core::SimdError;
use foilborne_results::ExportError;
use foilborne_study::Problems;
use std::io;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum TuneError {
    #[error(
        "there is nothing to tune: no gain of the craft closes a loop, or all are held\n\
         help: give each surface a command, such as {{ height = 0, pitch_rate = 0 }}, or name other numbers under [tune]"
    )]
    NothingToTune,
    #[error(
        "the craft has no trim at {0}: {1}\n\
         help: no gain can mend that; change the craft, or take that speed or CG out of the study"
    )]
    Untrimmable(String, String),
    #[error(
        "none of the swept seas occurs at the site, so there is nothing to tune for\n\
         help: sweep the heights and periods that the scatter table has"
    )]
    NoSeas,
    /// With the mode that grows, and what reaches it.
    #[error("no gains were found that make the craft stable: {0}")]
    Unstable(String),
    #[error(
        "stable gains were found, but none with the margins that are asked for: the best have {0}\n\
         help: lower gain_margin or phase_margin under [tune], give a larger --budget, or fit quicker sensors and servos"
    )]
    Margins(String),
    #[error("{} {}\nhelp: choose another folder with -o", .0.display(), .1)]
    Taken(PathBuf, &'static str),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Io(PathBuf, #[source] io::Error),
    #[error("the tuned files do not read back: {0}")]
    Unreadable(Problems),
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error(transparent)]
    Simd(#[from] SimdError),
}

impl TuneError {
    /// Whether the user's files or flags are at fault, rather than the search or the machine.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::NothingToTune | Self::NoSeas | Self::Untrimmable(..) | Self::Taken(..) => true,
            Self::Export(error) => error.is_bad_input(),
            _ => false,
        }
    }
}
