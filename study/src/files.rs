//! Finding and reading the files that a study names, and keeping a copy of each.

use crate::document::Node;
use crate::problem::{Problem, Report};
use crate::spelling::nearest;
use crate::{Inputs, limits};
use foilborne_formats::{
    Choice, Fault, Parsed, Purpose, Siblings, cut_down, decode, read_any_sheet, split_sheet,
};
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Where the copies of files from outside the study's folder are kept among the inputs.
const OUTSIDE: &str = "_outside";
/// The first step of an absolute path.
const ROOT: &str = "/";

/// Where a file is.
#[derive(Clone, Debug)]
pub struct Location {
    /// From the study's folder; empty for the study itself. Only the first may be `..` or the root.
    steps: Vec<String>,
    path: PathBuf,
    /// Of a workbook, if one is named.
    sheet: Option<String>,
}

impl Location {
    /// The file from which all others are found.
    pub fn first(path: &Path) -> Self {
        let (file, sheet) = path.to_str().map_or(("", None), split_sheet);
        Self {
            steps: Vec::new(),
            path: sheet.map_or(path, |_| Path::new(file)).to_owned(),
            sheet: sheet.map(str::to_owned),
        }
    }

    /// As messages name it.
    pub fn shown(&self) -> String {
        self.path.display().to_string()
    }

    /// Without its folder, and with its sheet.
    pub fn file_name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        (self.sheet.as_ref()).map_or(name.to_string(), |sheet| format!("{name}#{sheet}"))
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// The file that this one names at `node`, if it names one.
    pub fn named(&self, node: &Node) -> Option<Self> {
        (!node.text().is_empty()).then(|| self.follow(node.text()))
    }

    /// The file that this one names as `written`.
    pub fn follow(&self, written: &str) -> Self {
        let (written, sheet) = split_sheet(written);
        let written = written.replace('\\', "/");
        let mut steps = match Path::new(&written).has_root() {
            true => vec![ROOT.to_owned()],
            false => self.steps[..self.steps.len().saturating_sub(1)].to_vec(),
        };
        for step in written.split('/') {
            match (step, steps.last().map(String::as_str)) {
                ("" | ".", _) | ("..", Some(ROOT)) => {}
                ("..", Some(last)) if last != ".." => drop(steps.pop()),
                _ => steps.push(step.to_owned()),
            }
        }
        Self {
            steps,
            path: self.folder().join(written),
            sheet: sheet.map(str::to_owned),
        }
    }

    /// Its name among the inputs.
    pub fn kept_name(&self) -> String {
        let plain = self.steps.join("/");
        match self.steps.first().map(String::as_str) {
            None => Inputs::STUDY.to_owned(),
            Some(".." | ROOT | Inputs::STUDY) => {
                let steps = self.steps.iter().map(|step| match step.as_str() {
                    ".." => "_up".to_owned(),
                    ROOT => "_root".to_owned(),
                    other => other.replace(':', ""),
                });
                format!("{OUTSIDE}/{}", steps.collect::<Vec<_>>().join("/"))
            }
            Some(_) => plain,
        }
    }
}

#[derive(Debug, thiserror::Error)]
enum Unreadable {
    #[error("there is no such file")]
    Missing,
    #[error("it is a folder or a device, not a file")]
    NotAFile,
    #[error("it is over the limit of {} MiB", .0 >> 20)]
    TooLarge(u64),
    #[error("the study's files together are over the limit of {} MiB", limits::INPUT_BYTES >> 20)]
    TooMuch,
    #[error(transparent)]
    Other(io::Error),
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::Missing,
            _ => Self::Other(error),
        }
    }
}

/// Where the bytes come from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// Starting from the file at this path.
    Disk(&'a Path),
    /// The same, in results that an earlier release flew. What it read past is only warned of.
    Released(&'a Path),
    Kept(&'a Inputs),
}

/// Reads each file once, and keeps it.
pub struct Files<'a> {
    source: Source<'a>,
    pub kept: Inputs,
}

impl<'a> Files<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            kept: Inputs::default(),
        }
    }

    /// The file that reading starts from.
    pub fn first(&self) -> Location {
        Location::first(match self.source {
            Source::Disk(path) | Source::Released(path) => path,
            Source::Kept(_) => Path::new(Inputs::STUDY),
        })
    }

    /// The text of the file that reading starts from.
    pub fn first_toml(&mut self, report: &mut Report) -> Option<String> {
        self.toml(&self.first(), None, report)
    }

    /// The place and text of the TOML file that `from` names at `node`.
    pub fn named_toml(
        &mut self,
        from: &Location,
        node: &Node,
        report: &mut Report,
    ) -> Option<(Location, String)> {
        let location = from.named(node)?;
        let text = self.toml(&location, Some(node), report)?;
        Some((location, text))
    }

    /// What `read` makes of the file that `from` names at `node`.
    pub fn named_data<T>(
        &mut self,
        from: &Location,
        node: &Node,
        report: &mut Report,
        read: impl FnMut(&[u8], Siblings) -> Result<Parsed<T>, Fault>,
    ) -> Option<T> {
        self.data(&from.named(node)?, Some(node), report, read)
    }

    /// As [`Self::data`], of a file that may be a large NetCDF file, of which only a part is wanted.
    pub fn part<T>(
        &mut self,
        (location, named_at): (&Location, Option<&Node>),
        (purpose, choice): (Purpose, &Choice),
        report: &mut Report,
        read: impl FnMut(&[u8], Siblings) -> Result<Parsed<T>, Fault>,
    ) -> Option<T> {
        self.keep_part(location, purpose, choice, report)?;
        self.data(location, named_at, report, read)
    }

    /// That part is then read in the file's place. `None` after a mistake.
    fn keep_part(
        &mut self,
        location: &Location,
        purpose: Purpose,
        choice: &Choice,
        report: &mut Report,
    ) -> Option<()> {
        let path = self.on_disk(location).filter(|path| path.is_file());
        // Reading the whole will say why it cannot be opened.
        let Some(file) = path.and_then(|path| fs::File::open(path).ok()) else {
            return Some(());
        };
        let part = cut_down(file, purpose, choice).map(|value| Parsed {
            value,
            warnings: Vec::new(),
        });
        let part = accept(part, location, report)?;
        self.kept
            .files
            .extend(part.map(|bytes| (location.kept_name(), bytes)));
        Some(())
    }

    /// What `read` makes of a file.
    fn data<T>(
        &mut self,
        location: &Location,
        named_at: Option<&Node>,
        report: &mut Report,
        mut read: impl FnMut(&[u8], Siblings) -> Result<Parsed<T>, Fault>,
    ) -> Option<T> {
        let is_released = matches!(self.source, Source::Released(_));
        let bytes = self.bytes(location, limits::DATA_BYTES);
        let bytes = bytes
            .map_err(|why| refuse(location, named_at, why, report))
            .ok()?;
        let mut siblings = |name: &str| {
            let sibling = location.follow(name);
            match self.bytes(&sibling, limits::DATA_BYTES) {
                Err(Unreadable::Missing) => None,
                other => other
                    .map_err(|why| refuse(&sibling, named_at, why, report))
                    .ok(),
            }
        };
        let parsed = read_any_sheet(&bytes, location.sheet.as_deref(), |bytes| {
            let parsed = read(bytes, &mut siblings)?;
            if is_released {
                Ok(parsed)
            } else {
                parsed.strictly()
            }
        });
        accept(parsed, location, report)
    }

    fn toml(
        &mut self,
        location: &Location,
        named_at: Option<&Node>,
        report: &mut Report,
    ) -> Option<String> {
        let text = match self.bytes(location, limits::TOML_BYTES) {
            Ok(bytes) => {
                let earlier = report.warnings.len();
                let text = accept(decode(&bytes), location, report)?;
                // A wrong guess at the code page shows up as mistakes in units and names.
                report.doubts.extend(report.warnings.drain(earlier..));
                text
            }
            Err(why) => {
                refuse(location, named_at, why, report);
                return None;
            }
        };
        if text.len() as u64 > limits::TOML_BYTES {
            refuse(
                location,
                named_at,
                Unreadable::TooLarge(limits::TOML_BYTES),
                report,
            );
            return None;
        }
        Some(text)
    }

    /// `None` if the bytes come from memory.
    fn on_disk(&self, location: &Location) -> Option<PathBuf> {
        let (name, first) = (location.kept_name(), self.first());
        match self.source {
            Source::Kept(_) => None,
            _ if name.starts_with(OUTSIDE) && first.folder().join(OUTSIDE).is_dir() => {
                Some(first.folder().join(name))
            }
            _ => Some(location.path.clone()),
        }
    }

    fn bytes(&mut self, location: &Location, limit: u64) -> Result<Vec<u8>, Unreadable> {
        let name = location.kept_name();
        if let Some(bytes) = self.kept.files.get(&name) {
            return Ok(bytes.clone());
        }
        let bytes = match self.source {
            Source::Kept(inputs) => inputs.files.get(&name).ok_or(Unreadable::Missing)?.clone(),
            _ => read_capped(&self.on_disk(location).ok_or(Unreadable::Missing)?, limit)?,
        };
        let so_far: usize = self.kept.files.values().map(Vec::len).sum();
        if (so_far + bytes.len()) as u64 > limits::INPUT_BYTES {
            return Err(Unreadable::TooMuch);
        }
        self.kept.files.insert(name, bytes.clone());
        Ok(bytes)
    }
}

fn read_capped(path: &Path, limit: u64) -> Result<Vec<u8>, Unreadable> {
    // Asked before opening, which would wait for ever on a pipe.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Unreadable::NotAFile);
    }
    let mut bytes = Vec::new();
    if metadata.len() <= limit {
        fs::File::open(path)?
            .take(limit + 1)
            .read_to_end(&mut bytes)?;
    }
    match metadata.len().max(bytes.len() as u64) <= limit {
        true => Ok(bytes),
        false => Err(Unreadable::TooLarge(limit)),
    }
}

fn accept<T>(
    parsed: Result<Parsed<T>, Fault>,
    location: &Location,
    report: &mut Report,
) -> Option<T> {
    let place = |fault: Fault| Problem {
        file: fault.file(&location.shown()),
        line: fault.line,
        cause: fault.cause,
        help: fault.help,
    };
    let parsed = parsed
        .map_err(|fault| report.errors.push(place(fault)))
        .ok()?;
    report
        .warnings
        .extend(parsed.warnings.into_iter().map(place));
    Some(parsed.value)
}

fn refuse(location: &Location, named_at: Option<&Node>, why: Unreadable, report: &mut Report) {
    let problem = match named_at {
        Some(node) => report.error(node, format!("cannot read {}: {why}", location.shown())),
        None => report.errors.push_mut(Problem::new(
            &location.shown(),
            None,
            format!("cannot be read: {why}"),
        )),
    };
    let study_inside = location.path.join(Inputs::STUDY);
    match (why, similar_file(location)) {
        (Unreadable::Missing, Some(name)) => problem.help(format!("did you mean `{name}`?")),
        (Unreadable::Missing, None) if named_at.is_some() => {
            problem.help("a path is relative to the file that names it")
        }
        (Unreadable::NotAFile, _) if study_inside.is_file() => {
            problem.help(format!("did you mean `{}`?", study_inside.display()))
        }
        _ => problem,
    };
}

fn similar_file(location: &Location) -> Option<String> {
    let entries = fs::read_dir(Path::new(".").join(location.folder()))
        .ok()?
        .take(1000);
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .collect();
    names.sort();
    // Without the endings, which would make any two TOML files look alike.
    let stem = |name: &'_ str| name.split('.').next().unwrap_or_default().to_owned();
    let stems: Vec<String> = names.iter().map(|name| stem(name)).collect();
    let wanted = location.path.file_name()?.to_str()?;
    let near = nearest(&stem(wanted), stems.iter().map(String::as_str))?;
    let alike = names
        .iter()
        .map(String::as_str)
        .filter(|name| stem(name) == near && *name != wanted);
    nearest(wanted, alike).map(str::to_owned)
}
