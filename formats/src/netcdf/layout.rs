//! The times and places of a variable, and which of them are chosen.

use super::calendar::Clock;
use super::part::NUMBERS;
use super::values::{MOST_VALUES, is_numeric, too_many_values};
use super::{About, Dataset, damaged, text};
use crate::{Choice, Fault, Place, span_of};
use jiff::civil::DateTime;
use netcdf_reader::{NcDimension, NcVariable};
use std::ops::Range;

const TIME: [&str; 3] = ["validtime", "time", "wavetime"];
const LONGITUDE: [&str; 3] = ["longitude", "lon", "navlon"];
const LATITUDE: [&str; 3] = ["latitude", "lat", "navlat"];
/// How many of the nearest places are tried for one with waves, and at how many times.
const NEIGHBOURS: usize = 25;
const TIMES_TRIED: usize = 8;

/// Every dimension that is not of time, frequency or direction is of places, which are numbered
/// through all of them.
pub(super) struct Layout<'a> {
    dataset: &'a Dataset,
    time: Option<&'a NcDimension>,
    space: Vec<&'a NcDimension>,
    /// One, if the variable has no dimension of time.
    pub times: Vec<Option<DateTime>>,
    pub places: usize,
    /// Longitude, latitude and number, each with the dimensions of space that it varies along.
    marks: [Option<(Vec<bool>, Vec<f64>)>; 3],
}

impl<'a> Layout<'a> {
    pub fn of(dataset: &'a Dataset, variable: &'a NcVariable) -> Result<Self, Fault> {
        let all = dataset.0.variables().map_err(damaged)?;
        let all = || all.iter().filter(|each| is_numeric(each));
        let outer =
            || (variable.dimensions.iter()).filter(|each| dataset.axis(&each.name).is_none());
        let is_outer = |dimension: &NcDimension| outer().any(|each| each.name == dimension.name);
        let clocks = all().filter(|each| {
            text(each, "units").contains(" since ")
                && each.ndim() <= 1
                && each.dimensions.iter().all(is_outer)
        });
        let clock = clocks.min_by_key(|each| {
            let rank = TIME
                .iter()
                .position(|name| each.name.to_lowercase().replace('_', "") == *name);
            (each.ndim() == 0, rank.unwrap_or(TIME.len()))
        });
        let time = match clock {
            Some(clock) => clock.dimensions.first(),
            None => outer().find(|each| each.name.eq_ignore_ascii_case("time")),
        };
        let space =
            Vec::from_iter(outer().filter(|each| time.is_none_or(|time| time.name != each.name)));
        let places = space
            .iter()
            .map(|each| each.size as usize)
            .fold(1, usize::saturating_mul);
        let count = time.map_or(1, |time| time.size as usize);
        if places.max(count) > MOST_VALUES {
            return Err(too_many_values());
        }
        let times = match clock {
            Some(variable) => {
                let clock = Clock::new(&text(variable, "units"), &text(variable, "calendar"))?;
                Vec::from_iter(
                    dataset
                        .all_values(variable)?
                        .into_iter()
                        .map(|count| clock.time(count)),
                )
            }
            None => vec![None; count],
        };
        if places == 0 || times.is_empty() || times.len() != count {
            return Err(Fault::new(format!("{} has no values", variable.name)));
        }
        let mut layout = Self {
            dataset,
            time,
            space,
            times,
            places,
            marks: Default::default(),
        };
        let numbers = dataset.places_in_original().map(|_| NUMBERS);
        for (place, names) in [&LONGITUDE[..], &LATITUDE, numbers.as_slice()]
            .into_iter()
            .enumerate()
        {
            let mark = all().find(|each| About::of(each).is_called(names));
            layout.marks[place] = mark.map(|mark| layout.over_space(mark)).transpose()?;
        }
        Ok(layout)
    }

    /// A coordinate at its first time, as a moored buoy's or a station's stands still.
    fn over_space(&self, variable: &NcVariable) -> Result<(Vec<bool>, Vec<f64>), Fault> {
        let has = |name: &str| variable.dimensions.iter().any(|each| each.name == name);
        let varies = Vec::from_iter(self.space.iter().map(|each| has(&each.name)));
        let own = self.space.iter().filter(|each| has(&each.name));
        let others = (variable.dimensions.iter())
            .filter(|each| self.space.iter().all(|other| other.name != each.name));
        let along = (own.map(|each| (each.name.as_str(), 0..each.size)))
            .chain(others.map(|each| (each.name.as_str(), 0..each.size.min(1))));
        Ok((
            varies,
            self.dataset.values(variable, &Vec::from_iter(along))?,
        ))
    }

    /// Whether another variable has the same times and places.
    pub fn fits(&self, variable: &NcVariable) -> bool {
        let outer =
            (variable.dimensions.iter()).filter(|each| self.dataset.axis(&each.name).is_none());
        let own = || self.time.iter().chain(&self.space);
        outer.clone().count() == own().count()
            && own().all(|own| outer.clone().any(|each| each.name == own.name))
    }

    /// Where the place with this index lies along each dimension of space.
    fn steps(&self, mut index: usize) -> Vec<u64> {
        let mut steps = vec![0; self.space.len()];
        for (step, dimension) in steps.iter_mut().zip(&self.space).rev() {
            (*step, index) = (
                index as u64 % dimension.size,
                index / dimension.size as usize,
            );
        }
        steps
    }

    pub fn place(&self, index: usize) -> Place {
        let steps = self.steps(index);
        let [longitude, latitude, number] = self.marks.each_ref().map(|mark| {
            let (varies, values) = mark.as_ref()?;
            let along = (self.space.iter().zip(&steps).zip(varies)).filter(|(_, varies)| **varies);
            let at = along.fold(0, |at, ((dimension, step), _)| at * dimension.size + step);
            values
                .get(at as usize)
                .copied()
                .filter(|value| value.is_finite())
        });
        Place {
            number: number.map_or(index + 1, |number| number as usize),
            coordinates: longitude.zip(latitude).map(Into::into),
            geographic: true,
        }
    }

    /// Some times at one place or at all, by time, then place, then frequency, then direction.
    pub fn read(
        &self,
        variable: &NcVariable,
        times: Range<usize>,
        place: Option<usize>,
    ) -> Result<Vec<f64>, Fault> {
        let times = times.start as u64..times.end as u64;
        let mut along = Vec::from_iter(self.time.map(|time| (time.name.as_str(), times)));
        let steps = place.map(|place| self.steps(place));
        along.extend(self.space.iter().enumerate().map(|(at, dimension)| {
            let range = steps
                .as_ref()
                .map_or(0..dimension.size, |steps| steps[at]..steps[at] + 1);
            (dimension.name.as_str(), range)
        }));
        let inner = self.dataset.inner(variable).into_iter();
        along.extend(inner.map(|(_, dimension)| (dimension.name.as_str(), 0..dimension.size)));
        self.dataset.values(variable, &along)
    }

    pub fn chosen_times(&self, choice: &Choice) -> Result<Vec<usize>, Fault> {
        let chosen =
            Vec::from_iter((0..self.times.len()).filter(|&at| choice.has_time(self.times[at])));
        match chosen.is_empty() {
            true => Err(Fault::new("no record lies between start and end")
                .help(span_of(self.times.iter().copied().flatten()))),
            false => Ok(chosen),
        }
    }

    /// Their indices; `None` for all. `variable` tells sea from land.
    pub fn chosen_places(
        &self,
        variable: &NcVariable,
        times: &[usize],
        choice: &Choice,
    ) -> Result<Option<Vec<usize>>, Fault> {
        if let Some(near) = choice.near {
            return Ok(Some(vec![self.nearest_with_waves(variable, times, near)?]));
        }
        let index_of = |&number: &usize| {
            let index = match self.marks[2] {
                Some(_) => (0..self.places).find(|&index| self.place(index).number == number),
                None => number.checked_sub(1).filter(|&index| index < self.places),
            };
            let [first, last] = [0, self.places - 1].map(|index| self.place(index));
            index.ok_or_else(|| {
                Fault::new(format!("the file has no location {number}"))
                    .help(format!("it has {first} to {last}"))
            })
        };
        let mut chosen = choice
            .locations
            .iter()
            .map(index_of)
            .collect::<Result<Vec<_>, _>>()?;
        chosen.sort_unstable();
        chosen.dedup();
        Ok(Some(chosen).filter(|chosen| !chosen.is_empty()))
    }

    fn nearest_with_waves(
        &self,
        variable: &NcVariable,
        times: &[usize],
        near: [f64; 2],
    ) -> Result<usize, Fault> {
        let distance = |index| Some((self.place(index).distance_to(near)?, index));
        let mut places = Vec::from_iter((0..self.places).filter_map(distance));
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(&(_, nearest)) = places.first() else {
            return Err(Fault::new("the file has no longitudes and latitudes")
                .help("use location in place of near"));
        };
        if places.len() == 1 {
            return Ok(nearest);
        }
        for &(_, place) in places.iter().take(NEIGHBOURS) {
            if self.has_waves(variable, times, place)? {
                return Ok(place);
            }
        }
        let cause = format!(
            "there are no waves at {}, nor at the places around it",
            self.place(nearest)
        );
        Err(Fault::new(cause).help("it may be land; check the signs, which are north and east"))
    }

    pub fn has_waves(
        &self,
        variable: &NcVariable,
        times: &[usize],
        place: usize,
    ) -> Result<bool, Fault> {
        for &time in times.iter().step_by(times.len().div_ceil(TIMES_TRIED)) {
            let values = self.read(variable, time..time + 1, Some(place))?;
            if values
                .iter()
                .any(|value| value.is_finite() && *value != 0.0)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
