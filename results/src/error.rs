//! What can go wrong with a results folder.

use crate::damage::Damage;
use crate::progress::Missing;
use foilborne_core::NUMERICS;
use foilborne_study::Problems;
use std::io;
use std::path::{Path, PathBuf};

/// Why a results folder could not be opened, written or merged.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    /// The folder is not what the command needs. Nothing in it was changed.
    #[error("{}: {refusal}", folder.display())]
    Refused { folder: PathBuf, refusal: Refusal },
    /// The folder's copy of the inputs, or a file given to judge it by, is at fault.
    #[error(transparent)]
    Inputs(#[from] Problems),
    #[error("the campaign is not finished: {0}")]
    Incomplete(Box<Missing>),
    #[error(
        "{} is damaged: {damage}\nhelp: `foilborne run` flies its runs again; it needs --refly if their numerics are earlier",
        file.display()
    )]
    Damaged { file: PathBuf, damage: Damage },
    #[error("{}: another process changed the folder meanwhile\nhelp: run the command again", .0.display())]
    Changed(PathBuf),
    #[error("cannot {action} {}: {source}", path.display())]
    Io {
        action: &'static str,
        path: PathBuf,
        source: io::Error,
    },
}

impl StoreError {
    /// Whether the user's files or flags are at fault, rather than the machine.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Refused { .. } | Self::Inputs(_))
    }

    /// Why the folder could not be changed, if that is what went wrong.
    pub(crate) fn failed_write(&self) -> Option<io::ErrorKind> {
        match self {
            Self::Io { action, source, .. } if *action != "read" => Some(source.kind()),
            _ => None,
        }
    }
}

/// Why a folder cannot take or give a campaign's results.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error(
        "not a results folder\nhelp: name the folder that was given to `run` or `serve` with -o"
    )]
    NotResults,
    #[error("this is a file, not a folder")]
    NotAFolder,
    #[error("not a results folder, and not empty: it holds {0}\nhelp: name a new or empty folder")]
    Foreign(String),
    #[error(
        "the results are in format {0}, and this program knows formats up to {known}\n\
         help: use a newer foilborne",
        known = crate::FORMAT
    )]
    NewerFormat(u32),
    #[error(
        "its runs were flown by the {stored} engine, not the {asked} engine\n\
         help: add --engine {stored}, or name a new folder"
    )]
    OtherEngine { stored: String, asked: String },
    #[error(
        "its runs were flown by foilborne {program}, whose numerics (version {stored}) are later \
         than this program's (version {NUMERICS})\nhelp: go on with that program, or name a new folder"
    )]
    LaterNumerics { program: String, stored: u32 },
    #[error(
        "its runs were flown with numerics {stored}, by foilborne {program}, and cannot be mixed with \
         this program's, which are numerics {NUMERICS}; {obstacle}\n\
         help: add --refly to move the old results to earlier/numerics-{stored}/ and fly the study \
         again; or go on with the program that began it, or name a new folder"
    )]
    EarlierNumerics {
        program: String,
        stored: u32,
        obstacle: String,
    },
    #[error(
        "--refly was stopped after it had moved the results, whole, to {}\n\
         help: open that folder, or repeat the command to fly the study again",
        .0.display()
    )]
    Moved(PathBuf),
    #[error(
        "--refly would move its results to {}, which is taken\nhelp: move that elsewhere first",
        .0.display()
    )]
    NowhereToMove(PathBuf),
    #[error("its runs were flown by the {0} engine, which this program lacks")]
    UnknownEngine(String),
    #[error(
        "its runs were flown from other inputs:\n  {}\nhelp: only runs and sweep values can be \
         added; undo the change, or name a new folder",
        .0.join("\n  ")
    )]
    OtherInputs(Vec<String>),
    #[error(
        "inputs/ was edited and no longer describes the stored runs:\n  {}\nhelp: only criteria \
         and operability settings can change without flying; undo the rest",
        .0.join("\n  ")
    )]
    EditedInputs(Vec<String>),
    #[error("it holds no finished runs yet")]
    NoRuns,
}

/// Names the file and the action in an I/O error.
pub(crate) trait Context<T> {
    fn when(self, action: &'static str, path: &Path) -> Result<T, StoreError>;
}

impl<T> Context<T> for io::Result<T> {
    fn when(self, action: &'static str, path: &Path) -> Result<T, StoreError> {
        self.map_err(|source| StoreError::Io {
            action,
            path: path.to_owned(),
            source,
        })
    }
}
