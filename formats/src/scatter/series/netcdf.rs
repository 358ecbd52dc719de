//! A time series in NetCDF, at one of the file's places.

use super::Counter;
use super::names::{Candidates, Heading};
use crate::netcdf::{About, Dataset, Part, Purpose, names_of};
use crate::scatter::{Scatter, Stated};
use crate::{Choice, Fault, Parsed};

fn heading(about: &About) -> Heading {
    Heading {
        text: match about.units.as_str() {
            "" => about.name.clone(),
            units => format!(
                "{} ({})",
                about.name,
                units.replace(['(', ')', '[', ']'], "")
            ),
        },
        standard: about.standard_name.clone(),
    }
}

/// With every period and direction, so that a later report may take another.
pub(crate) fn part_of(dataset: &Dataset, choice: &Choice) -> Result<Part, Fault> {
    let all = dataset.variables()?;
    let plain = Vec::from_iter(
        all.iter()
            .filter(|(_, axes)| axes.is_empty())
            .map(|(about, _)| about),
    );
    let headings = Vec::from_iter(plain.iter().map(|about| heading(about)));
    let candidates = Candidates::among(&headings);
    let Some(height) = candidates.height() else {
        let help = match plain.len() < all.len() {
            true => "spectra go under [sea], as its file",
            false => "name them hs, and tp, tz, tm01 or te",
        };
        return Err(Fault::new(format!(
            "there is no Hs with a period among {}",
            names_of(&all)
        ))
        .help(help));
    };
    let mut others = Vec::from_iter(candidates.others());
    others.sort_unstable();
    others.dedup();
    let others = Vec::from_iter(others.iter().map(|&at| plain[at].name.as_str()));
    dataset.part(&plain[height].name, &others, Purpose::Series, choice)
}

pub(in crate::scatter) fn read(
    dataset: &Dataset,
    stated: &Stated,
) -> Result<Parsed<Scatter>, Fault> {
    let part = part_of(dataset, &stated.choice)?;
    let headings = Vec::from_iter(
        part.variables
            .iter()
            .map(|variable| heading(&variable.about)),
    );
    let candidates = Candidates::among(&headings);
    if candidates.height().is_none() {
        return Err(Fault::new(format!(
            "no period has the times and places of {}",
            part.variables[0].about.name
        )));
    }
    let chosen = candidates.choose(stated)?;
    let columns = (chosen.columns.each_ref()).map(|found| {
        found
            .as_ref()
            .and_then(|found| Some((&part.variables[found.index].values, found.scale?)))
    });
    let mut counter = Counter::new(chosen);
    let is_dated = part.times.iter().all(Option::is_some);
    for (at, time) in part.times.iter().enumerate() {
        let values =
            columns.map(|column| column.map(|(values, scale)| as_written(values[at]) * scale));
        counter.add(
            None,
            values,
            time.filter(|_| is_dated).map(|time| time.month() as u8),
        )?;
    }
    let undated =
        (!is_dated).then(|| Fault::new("it lacks times, so operability is not given by month"));
    counter.finish(part.places.first().copied(), Vec::from_iter(undated))
}

/// Without the noise of single precision, which would lift a sea of 2.2 m over a limit of 2.2 m.
fn as_written(value: f32) -> f64 {
    (f64::from(value) * 1e5).round() / 1e5
}
