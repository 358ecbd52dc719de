//! The access file: where a coordinator listens, and the secret that lets a client in.

use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const FORMAT: u32 = 1;
const MAX_BYTES: u64 = 1 << 20;

/// The contents of `access.json`.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Access {
    format: u32,
    /// The coordinator has no more work, and has gone.
    #[serde(default)]
    pub finished: bool,
    /// Each as `host:port`. Any of them may be unreachable from a given node.
    pub addresses: Vec<String>,
    pub token: String,
    /// The coordinator's certificate as PEM, if it speaks TLS.
    pub certificate: Option<String>,
}

/// Why an access file could not be used.
#[derive(Debug, thiserror::Error)]
pub enum AccessError {
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error(
        "{} is not an access file: {cause}\nhelp: `foilborne serve` writes one as access.json in its results folder",
        path.display()
    )]
    Malformed {
        path: PathBuf,
        cause: serde_json::Error,
    },
    #[error("{} has format {format}, and this program reads format {FORMAT}\nhelp: use the same version of foilborne on every node", path.display())]
    OtherFormat { path: PathBuf, format: u32 },
}

impl AccessError {
    /// Whether it may well pass, as when the file is not there yet or a file server stumbles.
    pub fn is_passing(&self) -> bool {
        use io::ErrorKind::{IsADirectory, NotADirectory, PermissionDenied};
        let lasting = [IsADirectory, NotADirectory, PermissionDenied];
        matches!(self, Self::Unreadable { cause, .. } if !lasting.contains(&cause.kind()))
    }
}

impl Access {
    /// The file's name in a results folder.
    pub const FILE: &str = "access.json";

    /// The way to a live coordinator.
    pub fn new(addresses: Vec<String>, token: String, certificate: Option<String>) -> Self {
        Self {
            format: FORMAT,
            finished: false,
            addresses,
            token,
            certificate,
        }
    }

    /// What a coordinator leaves behind for workers that start too late. The token opens nothing,
    /// and tells this ending from an earlier one.
    pub fn finished(token: String) -> Self {
        Self {
            finished: true,
            ..Self::new(Vec::new(), token, None)
        }
    }

    pub fn read(path: &Path) -> Result<Self, AccessError> {
        let path = path.to_owned();
        let mut bytes = Vec::new();
        let read = File::open(&path).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes));
        if let Err(cause) = read {
            return Err(AccessError::Unreadable { path, cause });
        }
        match serde_json::from_slice::<Self>(&bytes) {
            Ok(access) if access.format == FORMAT => Ok(access),
            Ok(Self { format, .. }) => Err(AccessError::OtherFormat { path, format }),
            Err(cause) => Err(AccessError::Malformed { path, cause }),
        }
    }

    /// The bytes of the file, which only its owner should be able to read.
    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec_pretty(self).expect("texts and numbers always serialise")
    }
}
