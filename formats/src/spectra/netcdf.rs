//! Spectra in NetCDF, as WAVEWATCH III, SWAN, ERA5, NDBC and wavespectra write them.

use super::collector::{Collector, Origin};
use super::sectors::Sectors;
use super::{buoy_directions, first_moment, going_to};
use crate::netcdf::{About, Axis, Dataset, Part, Purpose, Variable, names_of};
use crate::sheet::squash;
use crate::{Choice, Convention, Fault};
use foilborne_core::sea::Directions;

const DENSITIES: [&str; 10] = [
    "efth",
    "d2fd",
    "density",
    "spec",
    "seasurfacewavedirectionalvariancespectraldensity",
    "spectralwavedensity",
    "ef",
    "waveenergydensity",
    "energy1d",
    "seasurfacewavevariancespectraldensity",
];
/// NDBC's α₁, α₂, r₁ and r₂, then the mean direction and spread of WAVEWATCH III. All come from.
const MOMENTS: [&str; 6] = [
    "mean_wave_dir",
    "principal_wave_dir",
    "wave_spectrum_r1",
    "wave_spectrum_r2",
    "th1m",
    "sth1m",
];
/// ERA5 numbers its frequencies from this one, each a tenth above the last.
const ERA5_LOWEST: f64 = 0.03453;
const ERA5_RATIO: f64 = 1.1;
/// What WAVEWATCH III adds to a density before it takes the logarithm.
const LOGARITHM_FLOOR: f64 = 1e-12;
const VIA_WAVESPECTRA: &str = "read it with wavespectra, and save it with to_netcdf";

pub(crate) fn part_of(dataset: &Dataset, choice: &Choice) -> Result<Part, Fault> {
    let variables = dataset.variables()?;
    let along_frequency = || {
        variables
            .iter()
            .filter(|(_, axes)| axes.contains(&Axis::Frequency))
    };
    let density = DENSITIES
        .iter()
        .find_map(|name| along_frequency().find(|(about, _)| about.is_called(&[name])));
    let Some((about, axes)) = density else {
        let help = match along_frequency().next() {
            Some(_) => VIA_WAVESPECTRA,
            None => "a time series of Hs and period goes under [operability], as its scatter",
        };
        return Err(Fault::new(format!(
            "there is no spectrum among {}",
            names_of(&variables)
        ))
        .help(help));
    };
    if axes.len() > 1 + usize::from(axes.contains(&Axis::Direction)) {
        return Err(Fault::new(format!(
            "{} has two axes of one kind",
            about.name
        )));
    }
    dataset.part(&about.name, &MOMENTS, Purpose::Spectra, choice)
}

pub(super) fn read(
    dataset: &Dataset,
    choice: &Choice,
    collector: &mut Collector,
) -> Result<(), Fault> {
    let part = part_of(dataset, choice)?;
    let density = &part.variables[0];
    let is_era5 = density.about.name == "d2fd";
    let hertz = hertz(&part.axes[0].1, &part.axes[0].2, is_era5)?;
    let grid = part
        .axes
        .get(1)
        .filter(|(.., directions)| directions.len() > 1);
    let sectors =
        (grid.map(|(_, about, directions)| sectors(about, directions, is_era5))).transpose()?;
    let per_degree = decoder(&density.about, sectors.is_some(), is_era5)?;
    let moments = Moments::of(&part);
    let width = density.values.len() / (part.times.len() * part.places.len());
    let mut order = Vec::from_iter(0..hertz.len());
    order.sort_by(|&a, &b| hertz[a].total_cmp(&hertz[b]));
    let hertz = Vec::from_iter(order.iter().map(|&bin| hertz[bin]));
    for (record, stored) in density.values.chunks(width).enumerate() {
        let origin = Origin {
            time: part.times[record / part.places.len()],
            place: Some(part.places[record % part.places.len()]),
            name_place: part.places_in_file > 1,
            ..Origin::default()
        };
        // ERA5 leaves out what is too small to matter, and on land or ice everything.
        let gaps = stored.iter().filter(|value| value.is_nan()).count();
        if gaps == width || (gaps > 0 && !is_era5) {
            collector.missing(Fault::new(format!("{} has missing values", origin.label())));
            continue;
        }
        let bin = |&bin: &usize| {
            let stored = &stored[bin * width / hertz.len()..][..width / hertz.len()];
            let values = Vec::from_iter(stored.iter().map(|&value| per_degree(value)));
            match &sectors {
                Some(sectors) => sectors.integrate(&values),
                None => (values[0], moments.at(record * hertz.len() + bin)),
            }
        };
        let (densities, directions): (Vec<_>, _) = order.iter().map(bin).unzip();
        let label = origin.label();
        collector
            .add(origin, &hertz, &densities, directions)
            .map_err(|fault| Fault {
                cause: format!("{label}: {}", fault.cause),
                ..fault
            })?;
    }
    Ok(())
}

fn are_numbered(values: &[f64]) -> bool {
    values
        .iter()
        .all(|value| value.fract() == 0.0 && (1.0..100.0).contains(value))
}

fn hertz(about: &About, values: &[f64], is_era5: bool) -> Result<Vec<f64>, Fault> {
    if is_era5 && are_numbered(values) {
        return Ok(values
            .iter()
            .map(|number| ERA5_LOWEST * libm::pow(ERA5_RATIO, number - 1.0))
            .collect());
    }
    match squash(&about.units).as_str() {
        "hz" | "hertz" | "s1" | "1s" | "" => Ok(values.to_vec()),
        _ => Err(Fault::new(format!(
            "{} is in \"{}\", not in Hz",
            about.name, about.units
        ))
        .help(VIA_WAVESPECTRA)),
    }
}

fn sectors(about: &About, values: &[f64], is_era5: bool) -> Result<Sectors, Fault> {
    let count = values.len() as f64;
    if is_era5 && are_numbered(values) {
        if values.iter().any(|&number| number > count) {
            return Err(
                Fault::new("the file lacks some of ERA5's directions").help("download them all")
            );
        }
        // The middles of equal sectors, going to, from north.
        let bearings = values
            .iter()
            .map(|number| ((number - 0.5) * 360.0 / count).to_radians());
        return Sectors::new(&Vec::from_iter(bearings), 0);
    }
    let unit = squash(&about.units);
    let said = [&about.standard_name, &about.long_name]
        .into_iter()
        .find_map(|text| Convention::said_by(text));
    let convention = said.or((about.name == "dir").then_some(Convention::ComingFrom));
    let is_angle = unit.is_empty() || unit.starts_with("deg") || unit.starts_with("rad");
    let convention =
        convention.filter(|_| is_angle && values.iter().all(|value| value.is_finite()));
    let convention = convention.ok_or_else(|| {
        Fault::new(format!("{} does not say that it is an angle which waves come from or go to", about.name))
            .help("give it the standard_name sea_surface_wave_from_direction or sea_surface_wave_to_direction")
    })?;
    let degrees = |&value: &f64| {
        if unit.starts_with("rad") {
            value.to_degrees()
        } else {
            value
        }
    };
    let bearings = values
        .iter()
        .map(|value| convention.going_to(degrees(value)).to_radians());
    Sectors::new(&Vec::from_iter(bearings), 0)
}

/// Turns a stored number into m²/Hz, and per degree if it is `directional`.
fn decoder(about: &About, directional: bool, is_era5: bool) -> Result<impl Fn(f32) -> f64, Fault> {
    let unit = squash(&about.units);
    let is_logarithm = unit.starts_with("log10");
    let unit = unit.trim_start_matches("log10").trim_end_matches("1e12");
    let rest = [
        "m2s",
        "m2hz1",
        "m2hz",
        "metermeterhz",
        "mmhz",
        "meter2second",
    ]
    .iter()
    .find_map(|start| unit.strip_prefix(start));
    let scale = match rest.map(|rest| rest.trim_end_matches('1')) {
        Some("rad" | "radian") if directional => 1f64.to_radians(),
        // wavespectra says per degree with one direction too.
        Some("deg" | "degree" | "degrees") => 1.0,
        Some("") if !directional => 1.0,
        _ => {
            let wanted = if directional {
                "m2 s rad-1 or m2 s degree-1"
            } else {
                "m2 s"
            };
            let cause = format!("{} is in \"{}\", not in {wanted}", about.name, about.units);
            return Err(Fault::new(cause).help(VIA_WAVESPECTRA));
        }
    };
    Ok(move |stored: f32| match f64::from(stored) {
        stored if stored.is_nan() => 0.0,
        stored if is_era5 => scale * libm::exp10(stored),
        stored if is_logarithm => scale * (libm::exp10(stored) - LOGARITHM_FLOOR).max(0.0),
        stored => scale * stored,
    })
}

/// The variables of [`MOMENTS`], each with what turns it into degrees or a share.
struct Moments<'a>([Option<(&'a Variable, f64)>; MOMENTS.len()]);

impl<'a> Moments<'a> {
    fn of(part: &'a Part) -> Self {
        Self(MOMENTS.map(|name| {
            let is_it =
                |each: &&Variable| each.about.name == name && each.axes == [Axis::Frequency];
            let variable = part.variables.iter().find(is_it)?;
            let is_share = name.starts_with("wave_spectrum");
            let in_hundredths = is_share
                && variable
                    .values
                    .iter()
                    .any(|value| (2.0..=100.0).contains(value));
            Some((variable, if in_hundredths { 0.01 } else { 1.0 }))
        }))
    }

    fn at(&self, index: usize) -> Option<Directions> {
        let [alpha1, alpha2, r1, r2, mean, spread] = self.0.map(|each| {
            let (variable, scale) = each?;
            Some(f64::from(*variable.values.get(index)?) * scale)
                .filter(|value| (0.0..=360.0).contains(value))
        });
        let [r1, r2] = [r1, r2].map(|share| share.filter(|&share| share <= 1.0));
        let lobe = |(mean, spread)| Directions::Lobe {
            mean: going_to(mean),
            r1: first_moment(spread),
        };
        buoy_directions([alpha1, alpha2, r1, r2]).or(mean.zip(spread).map(lobe))
    }
}
