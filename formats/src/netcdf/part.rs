//! The chosen times and places of some variables, in memory and as a file.

use super::layout::Layout;
use super::values::{MOST_VALUES, too_many_values};
use super::{About, Dataset, Purpose, damaged};
use crate::{Choice, Fault, Place};
use jiff::civil::DateTime;
use netcdf_reader::{NcAttrValue, NcDimension, NcVariable};
use netcdf_writer::{DimensionId, NcFileBuilder, NcWriteOptions, NcWriteType};

/// In a part's own file: how many places the original had, and the numbers that its own had there.
pub(super) const ORIGINAL_PLACES: &str = "foilborne_original_places";
pub(super) const NUMBERS: &str = "location";
/// About the most numbers that are read at once.
const BLOCK: usize = 1 << 21;
/// Among no more places than this, a series is found unasked if only one has waves.
const FEW_PLACES: usize = 8;

/// What a spectrum runs along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Axis {
    Frequency,
    Direction,
}

impl Axis {
    pub(super) fn of(coordinate: &About) -> Option<Self> {
        let frequency = [
            "frequency",
            "freq",
            "f",
            "frequencynumber",
            "wavefrequency",
            "seasurfacewavefrequency",
        ];
        let direction = [
            "direction",
            "dir",
            "theta",
            "directionnumber",
            "seasurfacewavetodirection",
            "seasurfacewavefromdirection",
        ];
        (coordinate.is_called(&frequency).then_some(Self::Frequency))
            .or(coordinate.is_called(&direction).then_some(Self::Direction))
    }
}

pub(crate) struct Variable {
    pub about: About,
    pub axes: Vec<Axis>,
    /// By time, then place, then its axes. NaN is missing.
    pub values: Vec<f32>,
}

pub(crate) struct Part {
    pub times: Vec<Option<DateTime>>,
    pub places: Vec<Place>,
    pub places_in_file: usize,
    /// Those of the first variable, in order, with their coordinates.
    pub axes: Vec<(Axis, About, Vec<f64>)>,
    pub variables: Vec<Variable>,
}

impl Dataset {
    /// A variable's dimensions of frequency and direction, in that order.
    pub(super) fn inner<'a>(&self, variable: &'a NcVariable) -> Vec<(Axis, &'a NcDimension)> {
        let dimensions = variable.dimensions.iter();
        let mut inner =
            Vec::from_iter(dimensions.filter_map(|each| Some((self.axis(&each.name)?, each))));
        inner.sort_by_key(|(axis, _)| *axis);
        inner
    }

    /// The variable `lead`, and those of the `others` that have its times, places and axes, or fewer axes.
    pub fn part(
        &self,
        lead: &str,
        others: &[&str],
        purpose: Purpose,
        choice: &Choice,
    ) -> Result<Part, Fault> {
        let lead = self.0.variable(lead).map_err(damaged)?;
        let layout = Layout::of(self, lead)?;
        let times = layout.chosen_times(choice)?;
        let mut places = layout.chosen_places(lead, &times, choice)?;
        if purpose == Purpose::Series && places.is_none() && layout.places > 1 {
            places = Some(vec![only_place(&layout, lead, &times)?]);
        }
        let others = others.iter().filter_map(|name| self.0.variable(name).ok());
        let fits = |other: &&NcVariable| {
            let shares = |(_, own): &(Axis, &NcDimension)| lead.dimensions.contains(own);
            layout.fits(other) && self.inner(other).iter().all(shares)
        };
        let variables = Vec::from_iter([lead].into_iter().chain(others.filter(fits)));
        let count = places.as_ref().map_or(layout.places, Vec::len);
        let size =
            |variable: &&NcVariable| self.width(variable).saturating_mul(count * times.len());
        if variables.iter().map(size).fold(0, usize::saturating_add) > MOST_VALUES
            || size(&lead) == 0
        {
            return Err(too_many_values());
        }
        let coordinate = |(axis, dimension): (Axis, &NcDimension)| {
            let variable = self.0.variable(&dimension.name).ok();
            let variable = variable
                .filter(|each| each.shape() == [dimension.size])
                .ok_or_else(|| {
                    Fault::new(format!(
                        "the file does not give the values of {}",
                        dimension.name
                    ))
                })?;
            Ok((axis, About::of(variable), self.all_values(variable)?))
        };
        let variable = |variable: &&NcVariable| {
            Ok(Variable {
                about: About::of(variable),
                axes: self.inner(variable).iter().map(|(axis, _)| *axis).collect(),
                values: self.gather(&layout, variable, &times, places.as_deref())?,
            })
        };
        let index = |at: usize| places.as_ref().map_or(at, |places| places[at]);
        Ok(Part {
            axes: self
                .inner(lead)
                .into_iter()
                .map(coordinate)
                .collect::<Result<_, Fault>>()?,
            variables: variables
                .iter()
                .map(variable)
                .collect::<Result<_, Fault>>()?,
            times: times.iter().map(|&at| layout.times[at]).collect(),
            places: (0..count).map(|at| layout.place(index(at))).collect(),
            places_in_file: self.places_in_original().unwrap_or(layout.places),
        })
    }

    /// Of one time and place.
    fn width(&self, variable: &NcVariable) -> usize {
        let sizes = self
            .inner(variable)
            .into_iter()
            .map(|(_, each)| each.size as usize);
        sizes.fold(1, usize::saturating_mul)
    }

    fn gather(
        &self,
        layout: &Layout,
        variable: &NcVariable,
        times: &[usize],
        places: Option<&[usize]>,
    ) -> Result<Vec<f32>, Fault> {
        let boxes = places.map_or(vec![None], |places| {
            places.iter().copied().map(Some).collect()
        });
        let width = self.width(variable) * places.map_or(layout.places, |_| 1);
        let mut values = Vec::with_capacity(times.len() * boxes.len() * width);
        let stretches = times.chunk_by(|a, b| a + 1 == *b);
        for block in
            stretches.flat_map(|stretch| stretch.chunks(BLOCK.div_ceil(width * boxes.len())))
        {
            let read = |&place: &Option<usize>| {
                layout.read(variable, block[0]..block[0] + block.len(), place)
            };
            let read = boxes.iter().map(read).collect::<Result<Vec<_>, _>>()?;
            if read.iter().any(|each| each.len() != block.len() * width) {
                return Err(damaged(format!(
                    "{} lacks some of its values",
                    variable.name
                )));
            }
            for time in 0..block.len() {
                let rows = read.iter().flat_map(|each| &each[time * width..][..width]);
                values.extend(rows.map(|&value| value as f32));
            }
        }
        Ok(values)
    }
}

/// A buoy's file may have a dimension of depths, with waves at one of them.
fn only_place(layout: &Layout, variable: &NcVariable, times: &[usize]) -> Result<usize, Fault> {
    let mut wet = Vec::new();
    for place in (0..layout.places).filter(|_| layout.places <= FEW_PLACES) {
        wet.extend(layout.has_waves(variable, times, place)?.then_some(place));
    }
    let [first, last] = [0, layout.places - 1].map(|index| layout.place(index));
    match wet[..] {
        [only] => Ok(only),
        _ => Err(Fault::new(format!("the file has {} places, from {first} to {last}", layout.places)).help(
            "choose one under [operability], with near = { latitude = 59.5, longitude = 4.2 } or location = 1",
        )),
    }
}

impl Part {
    pub fn to_bytes(&self) -> Result<Vec<u8>, Fault> {
        let written = self
            .build()
            .and_then(|file| file.to_vec(NcWriteOptions::offset64()));
        let unwritten =
            |error| Fault::new(format!("the part that is used cannot be kept: {error}"));
        Ok(written.map_err(unwritten)?.1)
    }

    fn build(&self) -> Result<NcFileBuilder, netcdf_writer::Error> {
        let mut file = NcFileBuilder::new();
        file.add_attribute(
            ORIGINAL_PLACES,
            NcAttrValue::Doubles(vec![self.places_in_file as f64]),
        )?;
        let time = file.add_dimension("time", self.times.len() as u64)?;
        let place = file.add_dimension(NUMBERS, self.places.len() as u64)?;
        let named = |name: &str, units: &str| About {
            name: name.into(),
            units: units.into(),
            ..About::default()
        };
        let epoch = jiff::civil::date(1970, 1, 1).at(0, 0, 0, 0);
        let seconds = |time: &Option<DateTime>| {
            time.map_or(f64::NAN, |time| time.duration_since(epoch).as_secs_f64())
        };
        let seconds = Vec::from_iter(self.times.iter().map(seconds));
        add(
            &mut file,
            &named("time", "seconds since 1970-01-01"),
            &[time],
            &seconds,
        )?;
        let numbers = Vec::from_iter(self.places.iter().map(|place| place.number as f64));
        add(&mut file, &named(NUMBERS, ""), &[place], &numbers)?;
        for (at, about) in [
            named("longitude", "degrees_east"),
            named("latitude", "degrees_north"),
        ]
        .iter()
        .enumerate()
        {
            let angles = self
                .places
                .iter()
                .map(|place| place.coordinates.map_or(f64::NAN, |both| both[at]));
            add(&mut file, about, &[place], &Vec::from_iter(angles))?;
        }
        let mut axes = Vec::new();
        for (axis, about, values) in &self.axes {
            let dimension = file.add_dimension(&about.name, values.len() as u64)?;
            add(&mut file, about, &[dimension], values)?;
            axes.push((axis, dimension));
        }
        for variable in &self.variables {
            let own = axes.iter().filter(|(axis, _)| variable.axes.contains(axis));
            let along = [time, place]
                .into_iter()
                .chain(own.map(|(_, dimension)| *dimension));
            add(
                &mut file,
                &variable.about,
                &Vec::from_iter(along),
                &variable.values,
            )?;
        }
        Ok(file)
    }
}

fn add<T: NcWriteType>(
    file: &mut NcFileBuilder,
    about: &About,
    along: &[DimensionId],
    values: &[T],
) -> Result<(), netcdf_writer::Error> {
    let variable = file.add_variable::<T>(&about.name, along)?;
    let texts = [
        ("units", &about.units),
        ("standard_name", &about.standard_name),
        ("long_name", &about.long_name),
    ];
    for (name, text) in texts.into_iter().filter(|(_, text)| !text.is_empty()) {
        file.add_variable_attribute(variable, name, NcAttrValue::Chars(text.clone()))?;
    }
    file.write_variable(variable, values)
}
