//! What has been worked out so far, so that a search that is killed goes on from there.
//!
//! The search is a pure function of its inputs. Run again, it asks the same questions in the same
//! order, and the journal answers them for as long as it can.

use super::TuneError;
use foilborne_study::hexadecimal;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};
use std::collections::VecDeque;
use std::fs::{File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// Each line is a checksum, a space and JSON. The first says which search it is.
pub(super) struct Journal {
    path: PathBuf,
    file: File,
    unread: VecDeque<String>,
    /// The bytes of the lines that have been read or written.
    length: u64,
}

fn line_of(json: &str) -> String {
    format!("{} {json}\n", hexadecimal(&Sha256::digest(json)[..8]))
}

impl Journal {
    pub fn open(path: &Path, identity: &str) -> Result<Self, TuneError> {
        let failed = |error| TuneError::Io(path.into(), error);
        let taken = |why| TuneError::Taken(path.parent().unwrap_or(path).into(), why);
        let mut options = File::options();
        let mut file = (options.read(true).append(true).create(true).open(path)).map_err(failed)?;
        // Some file systems have no locks, and that is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(taken("is in use by another `foilborne tune`"));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(failed)?;
        let text = String::from_utf8_lossy(&bytes);
        let whole = text.split_inclusive('\n').map_while(|line| {
            let json = line.split_once(' ')?.1.trim_end();
            (line_of(json) == line).then(|| json.to_owned())
        });
        let mut journal = Self {
            path: path.into(),
            file,
            unread: whole.collect(),
            length: 0,
        };
        if journal.unread.is_empty() && text.contains('\n') {
            return Err(taken("holds a search whose journal is damaged"));
        }
        match journal.remember(|| Ok(identity.to_owned()))? == identity {
            true => Ok(journal),
            false => Err(taken(
                "holds a search with other inputs, another budget or another version",
            )),
        }
    }

    /// The next answer if there is one, and otherwise what `work_out` gives. It must hold no number
    /// that is not finite.
    pub fn remember<T: Serialize + DeserializeOwned>(
        &mut self,
        work_out: impl FnOnce() -> Result<T, TuneError>,
    ) -> Result<T, TuneError> {
        if let Some(json) = self.unread.pop_front()
            && let Ok(answer) = serde_json::from_str(&json)
        {
            self.length += line_of(&json).len() as u64;
            return Ok(answer);
        }
        self.unread.clear();
        let answer = work_out()?;
        self.append(&answer)
            .map_err(|error| TuneError::Io(self.path.clone(), error))?;
        Ok(answer)
    }

    /// In place of whatever follows the last line that was of use.
    fn append(&mut self, answer: &impl Serialize) -> io::Result<()> {
        let line = line_of(&serde_json::to_string(answer)?);
        self.file.set_len(self.length)?;
        self.file.write_all(line.as_bytes())?;
        self.length += line.len() as u64;
        Ok(())
    }
}
