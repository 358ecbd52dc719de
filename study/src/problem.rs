//! What is wrong with an input: where, why, and how to mend it.

use crate::spelling::{nearest, squeeze, synonym};
use crate::words::listed;
use std::fmt;

/// The most problems printed at once; after a structural slip the rest are mostly echoes.
const MOST_SHOWN: usize = 30;

/// A mistake in an input file, or a warning about one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The file, as the user would name it.
    pub file: String,
    /// Counted from 1; `None` if the whole file is meant.
    pub line: Option<usize>,
    pub cause: String,
    /// How to mend it.
    pub help: Option<String>,
}

impl Problem {
    pub(crate) fn new(file: &str, line: Option<usize>, cause: impl Into<String>) -> Self {
        Self {
            file: file.to_owned(),
            line,
            cause: cause.into(),
            help: None,
        }
    }

    pub(crate) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.cause)?,
            None => write!(f, "{}: {}", self.file, self.cause)?,
        }
        match &self.help {
            Some(help) => write!(f, "\nhelp: {help}"),
            None => Ok(()),
        }
    }
}

/// Every mistake found in a set of inputs; never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problems(pub Vec<Problem>);

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.0[..] {
            return only.fmt(f);
        }
        write!(f, "{} problems in the input", self.0.len())?;
        for problem in self.0.iter().take(MOST_SHOWN) {
            write!(f, "\n\n{problem}")?;
        }
        match self.0.len().saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n\nand {more} more"),
        }
    }
}

impl std::error::Error for Problems {}

/// A place in a file: a line, or the value on it.
pub(crate) trait Place {
    fn line(self) -> usize;
}

impl Place for usize {
    fn line(self) -> usize {
        self
    }
}

/// Gathers what is wrong while a file is read, so that several things can be said at once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub file: String,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
    /// Warnings that may explain the errors in their file, and are then shown with them.
    pub doubts: Vec<Problem>,
    /// The keys that belong at the top of this file, outside any table.
    pub top_keys: Vec<&'static str>,
}

/// For guesses that no other spelling would mend.
fn advice(kind: &str, written: &str) -> Option<&'static str> {
    Some(match (kind, squeeze(written).as_str()) {
        ("key or path", "amplitude" | "waveamplitude") => {
            "give a regular wave's `height`, which is twice the amplitude"
        }
        ("spectrum", "calm" | "none") => "for calm water, leave out [sea]",
        ("spectrum", _) if written.contains(['.', '/']) => {
            "a measured spectrum is named by file = \"...\""
        }
        ("key" | "metric", "scatter") => "scatter belongs in the table `operability`",
        _ => return None,
    })
}

impl Report {
    pub fn new(file: &str) -> Self {
        Self {
            file: file.to_owned(),
            ..Self::default()
        }
    }

    pub fn is_sound(&self) -> bool {
        self.errors.is_empty()
    }

    /// Whether a further error is unlikely to be shown.
    pub fn is_crowded(&self) -> bool {
        self.errors.len() >= 4 * MOST_SHOWN
    }

    pub fn error(&mut self, at: impl Place, cause: impl Into<String>) -> &mut Problem {
        self.errors
            .push_mut(Problem::new(&self.file, Some(at.line()), cause))
    }

    pub fn warning(&mut self, at: impl Place, cause: impl Into<String>) -> &mut Problem {
        self.warnings
            .push_mut(Problem::new(&self.file, Some(at.line()), cause))
    }

    /// Refuses a name that is none of `options`, and suggests the nearest.
    pub fn unknown<'a>(
        &mut self,
        at: impl Place,
        kind: &str,
        written: &str,
        options: impl IntoIterator<Item = &'a str>,
    ) -> &mut Problem {
        const MOST_LISTED: usize = 25;
        // The search is slow, and of no use for a problem that will not be shown.
        let searched = if self.is_crowded() {
            MOST_LISTED
        } else {
            usize::MAX
        };
        let options: Vec<&str> = options.into_iter().take(searched).collect();
        let help = match nearest(written, options.iter().copied()) {
            _ if let Some(advice) = advice(kind, written) => advice.to_owned(),
            _ if self.top_keys.contains(&written) && synonym(written, &options).is_none() => {
                format!("{written} belongs at the top of the file, above the first [table]")
            }
            Some(option) => format!("did you mean `{option}`?"),
            None if options.is_empty() => format!("there is no {kind} to choose; add one"),
            None if options.len() > MOST_LISTED => {
                format!("choose from {}, ...", options[..MOST_LISTED].join(", "))
            }
            None => format!("choose from {}", listed(&options, "or")),
        };
        self.error(at, format!("unknown {kind} `{written:.100}`"))
            .help(help)
    }

    /// Takes in what was found in another file.
    pub fn absorb(&mut self, other: Self) {
        self.errors.extend(other.errors);
        self.warnings.extend(other.warnings);
        self.doubts.extend(other.doubts);
    }

    /// The warnings if there are no errors; either in order of file and line, this file first.
    pub fn finish(mut self) -> Result<Vec<Problem>, Problems> {
        for doubt in self.doubts {
            match self.errors.iter().any(|error| error.file == doubt.file) {
                true => self.errors.push(doubt),
                false => self.warnings.push(doubt),
            }
        }
        for problems in [&mut self.errors, &mut self.warnings] {
            problems.sort_by_cached_key(|p| (p.file != self.file, p.file.clone(), p.line));
            problems.dedup();
        }
        match self.errors.is_empty() {
            true => Ok(self.warnings),
            false => Err(Problems(self.errors)),
        }
    }
}
