//! NetCDF 3 and 4 files of waves: any variable, over times, places, frequencies and directions.
//!
//! A [`Dataset`] is an open file. Only the [`Part`] that is chosen is read from it, and of a large
//! file that part is all that a study keeps.

mod calendar;
mod layout;
mod part;
mod values;

pub(crate) use part::{Axis, Part, Variable};

use crate::sheet::squash;
use crate::text::unzip;
use crate::{Choice, Fault, LARGEST_FILE, scatter, spectra};
use netcdf_reader::{FileStorage, NcFile, NcVariable};
use std::borrow::Cow;
use std::fs::File;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

/// A larger file is kept only in the part that is used.
const KEPT_WHOLE: u64 = 16 << 20;
const MARKS: [&[u8]; 4] = [b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"];

/// What a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Spectra,
    Series,
}

/// The chosen part of a large NetCDF file, as a file of its own that reads as the whole would with
/// that choice. `None` for any other file, and for one that is such a part already.
pub fn cut_down(file: File, purpose: Purpose, choice: &Choice) -> Result<Option<Vec<u8>>, Fault> {
    let mut mark = [0; 4];
    let is_large = file.metadata().is_ok_and(|about| about.len() > KEPT_WHOLE);
    if !is_large || file.read_exact_at(&mut mark, 0).is_err() || !MARKS.contains(&&mark[..]) {
        return Ok(None);
    }
    let storage = FileStorage::from_file(file).map_err(damaged)?;
    let dataset = Dataset(NcFile::from_storage(Arc::new(storage)).map_err(damaged)?);
    if dataset.places_in_original().is_some() {
        return Ok(None);
    }
    let part = match purpose {
        Purpose::Spectra => spectra::part_of(&dataset, choice),
        Purpose::Series => scatter::part_of(&dataset, choice),
    };
    part?.to_bytes().map(Some)
}

pub(crate) struct Dataset(NcFile);

/// What a variable says of itself. Each is empty if it is not given.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct About {
    pub name: String,
    pub units: String,
    pub standard_name: String,
    pub long_name: String,
}

impl About {
    fn of(variable: &NcVariable) -> Self {
        Self {
            name: variable.name.clone(),
            units: text(variable, "units"),
            standard_name: text(variable, "standard_name"),
            long_name: text(variable, "long_name"),
        }
    }

    /// Whether its name or its standard name, squashed, is one of these.
    pub fn is_called(&self, names: &[&str]) -> bool {
        [&self.name, &self.standard_name]
            .iter()
            .any(|name| names.contains(&&*squash(name)))
    }
}

/// A file's bytes, once unzipped.
pub(crate) enum Opened<'a> {
    NetCdf(Dataset),
    Other(Cow<'a, [u8]>),
}

impl Dataset {
    pub fn open(bytes: &[u8]) -> Result<Opened<'_>, Fault> {
        let bytes = unzip(bytes, LARGEST_FILE)?;
        if !MARKS.iter().any(|mark| bytes.starts_with(mark)) {
            return Ok(Opened::Other(bytes));
        }
        let file = NcFile::from_vec(bytes.into_owned()).map_err(damaged)?;
        Ok(Opened::NetCdf(Self(file)))
    }

    /// Those of numbers, each with the axes of a spectrum that it runs along.
    pub fn variables(&self) -> Result<Vec<(About, Vec<Axis>)>, Fault> {
        let all = self.0.variables().map_err(damaged)?;
        let with_axes = |variable: &NcVariable| {
            let axes = variable
                .dimensions
                .iter()
                .filter_map(|each| self.axis(&each.name));
            (About::of(variable), axes.collect())
        };
        Ok(all
            .iter()
            .filter(|each| values::is_numeric(each))
            .map(with_axes)
            .collect())
    }

    fn axis(&self, dimension: &str) -> Option<Axis> {
        let unnamed = || About {
            name: dimension.to_owned(),
            ..About::default()
        };
        Axis::of(
            &self
                .0
                .variable(dimension)
                .map_or_else(|_| unnamed(), About::of),
        )
    }

    /// `None` unless it was cut from another file.
    fn places_in_original(&self) -> Option<usize> {
        let attribute = self.0.global_attribute(part::ORIGINAL_PLACES).ok()?;
        Some(attribute.value.as_f64()? as usize)
    }
}

/// The names of some of a file's variables, for a message.
pub(crate) fn names_of(variables: &[(About, Vec<Axis>)]) -> String {
    let names = variables
        .iter()
        .take(20)
        .map(|(about, _)| about.name.as_str());
    Vec::from_iter(names).join(", ")
}

fn text(variable: &NcVariable, attribute: &str) -> String {
    let text = variable
        .attribute(attribute)
        .and_then(|each| each.value.as_string());
    text.unwrap_or_default()
        .trim_matches(['\0', ' '])
        .to_owned()
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "the NetCDF file is damaged, cut short or of a kind that is not read: {error}"
    ))
}
