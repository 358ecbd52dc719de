//! NDBC's four directional files, which lie beside the density file.

use super::rows::{self, Row};
use crate::spectra::{Siblings, buoy_directions};
use crate::{Fault, decode};
use foilborne_core::sea::Directions;
use jiff::civil::DateTime;
use std::collections::HashMap;

/// The mean direction α₁, the principal direction α₂, r₁ and r₂: each one's realtime extension,
/// and its letter in a historical name such as `41010d2019.txt.gz`.
const KINDS: [(&str, char); 4] = [
    ("swdir", 'd'),
    ("swdir2", 'i'),
    ("swr1", 'j'),
    ("swr2", 'k'),
];
/// Realtime files round their frequencies to a millihertz; bands are at least five apart.
const SAME_BAND: f64 = 0.002;

/// The rows of each file that was found, by time.
pub(super) struct Files([HashMap<DateTime, Row>; 4]);

impl Files {
    pub fn read(name: &str, siblings: Siblings, warnings: &mut Vec<Fault>) -> Result<Self, Fault> {
        let mut files = Self(Default::default());
        let mut absent = Vec::new();
        for (kind, &(extension, letter)) in KINDS.iter().enumerate() {
            let Some(sibling) = renamed(name, extension, letter) else {
                continue;
            };
            let other =
                (sibling.strip_suffix(".gz")).map_or(format!("{sibling}.gz"), str::to_owned);
            let mut names = [&sibling, &other].into_iter();
            let Some((found, bytes)) = names.find_map(|name| Some((name, siblings(name)?))) else {
                absent.push(sibling.clone());
                continue;
            };
            let in_sibling = |fault: Fault| Fault {
                sibling: Some(found.clone()),
                ..fault
            };
            files.0[kind] = read_one(&bytes, kind >= 2).map_err(in_sibling)?;
        }
        if (1..KINDS.len()).contains(&absent.len()) {
            let outcome = match files.0[0].is_empty() || files.0[2].is_empty() {
                true => "directions are not used",
                false => "each frequency is given a single lobe",
            };
            warnings.push(
                Fault::new(format!("without {}, {outcome}", absent.join(" and ")))
                    .help("put all four directional files beside this one"),
            );
        }
        Ok(files)
    }

    pub fn are_complete(&self) -> bool {
        !self.0[0].is_empty() && !self.0[2].is_empty()
    }

    /// The directions at each of these frequencies.
    pub fn at(&self, time: DateTime, hertz: &[f64]) -> Vec<Option<Directions>> {
        let rows = self.0.each_ref().map(|file| file.get(&time));
        let band = |&hertz: &f64| {
            buoy_directions(rows.map(|row| {
                let row = row?;
                let bin = row
                    .hertz
                    .partition_point(|&other| other < hertz - SAME_BAND);
                (*row.hertz.get(bin)? < hertz + SAME_BAND).then(|| *row.values.get(bin)?)?
            }))
        };
        hertz.iter().map(band).collect()
    }
}

fn read_one(bytes: &[u8], is_moment: bool) -> Result<HashMap<DateTime, Row>, Fault> {
    let text = decode(bytes)?.value;
    if !super::recognises(&text) {
        return Err(Fault::new("this is not an NDBC directional file").help("download it again"));
    }
    let mut rows = rows::read(&text)?;
    // Historical files give r₁ and r₂ in hundredths.
    let mut values = rows.iter().flat_map(|row| row.values.iter().flatten());
    let hundredths = values.any(|&value| value >= 2.0) && !text.contains('(');
    let (scale, largest) = match (is_moment, hundredths) {
        (true, true) => (0.01, 1.0),
        (true, false) => (1.0, 1.0),
        (false, _) => (1.0, 360.0),
    };
    for value in rows.iter_mut().flat_map(|row| &mut row.values) {
        *value = value
            .map(|value| value * scale)
            .filter(|&value| value <= largest);
    }
    Ok(rows.into_iter().map(|row| (row.time, row)).collect())
}

/// The name of a directional file, from the density file's.
fn renamed(name: &str, extension: &str, letter: char) -> Option<String> {
    let lower = name.to_ascii_lowercase();
    let (at, length, part) = match ["data_spec", "swden"]
        .iter()
        .find_map(|word| Some((lower.rfind(word)?, word.len())))
    {
        Some((at, length)) => (at, length, extension.to_owned()),
        None => (kind_letter(&lower, "w")?, 1, letter.to_string()),
    };
    let capitals = name[at..].starts_with(char::is_uppercase);
    let part = if capitals { part.to_uppercase() } else { part };
    Some(format!("{}{part}{}", &name[..at], &name[at + length..]))
}

/// Where one of `letters` stands between a five-character station and a year.
pub(super) fn kind_letter(name: &str, letters: &str) -> Option<usize> {
    let bytes = name.as_bytes();
    (5..bytes.len()).find(|&at| {
        // A "b" marks a year's second file, from after the buoy's bands were changed.
        let year = bytes[at + 1..]
            .strip_prefix(b"b")
            .unwrap_or(&bytes[at + 1..]);
        let station = &bytes[at - 5..at];
        letters.as_bytes().contains(&bytes[at])
            && station.iter().all(u8::is_ascii_alphanumeric)
            && station[4].is_ascii_digit()
            && year
                .get(..4)
                .is_some_and(|year| year.iter().all(u8::is_ascii_digit))
    })
}
