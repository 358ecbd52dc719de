//! Standard error: words for people or, with `--log json`, one object to a line for programs.

use serde_json::{Value, json};
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::OnceLock;

static FORMAT: OnceLock<Format> = OnceLock::new();

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
}

impl Format {
    /// Holds for the rest of the process.
    pub fn adopt(self) {
        FORMAT.get_or_init(|| self);
    }
}

pub fn are_json() -> bool {
    FORMAT.get() == Some(&Format::Json)
}

#[derive(Clone, Copy, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Info,
    Progress,
    Note,
    Warning,
    Error,
}

impl Kind {
    /// A log on a full disk must not end the command, so a failure to write is passed over.
    pub fn tell(self, message: impl Display) {
        let line = match self {
            _ if are_json() => self.object(message).to_string(),
            Self::Info | Self::Progress => message.to_string(),
            Self::Note => format!("note: {message}"),
            Self::Warning => format!("warning: {message}"),
            Self::Error => format!("error: {message}"),
        };
        write_line(line);
    }

    pub fn object(self, message: impl Display) -> Value {
        json!({ "kind": self, "message": message.to_string().trim_end() })
    }
}

pub fn write_line(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}
