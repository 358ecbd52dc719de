//! The water, waves and wind of each condition.

mod checks;
mod formula;
mod records;
mod setting;
mod waves;

pub use checks::{BREAKING, STEEPEST_SEEN, check, corners};
pub use records::CHOICE_KEYS;

use crate::document::Node;
use crate::files::{Files, Location};
use crate::problem::Report;
use crate::sweep::Sweep;
use crate::vocabulary::AMPLITUDES;
use foilborne_core::sea::{Amplitudes, Irregular, Sea, Spectrum, WaveSystem, wave_frequency};
use foilborne_core::{Water, Wind};
use foilborne_formats::Record;
use formula::{Formula, Spread, height_and_period};
use setting::{Setting, Settings};
use std::f64::consts::TAU;
use waves::{WaveSize, Waves};

const HEAD_SEAS: f64 = 180.0;

/// Makes the surroundings of a condition from its coordinates in the sweep.
#[derive(Clone, Debug)]
pub struct Environment {
    waves: Waves,
    spread: Spread,
    heading: Option<Setting>,
    course: Option<Setting>,
    swell: Option<Swell>,
    wind: Option<(Setting, Direction)>,
    /// With no systems yet.
    sampling: Irregular,
    density: Setting,
    depth: Option<Setting>,
    vapour_pressure: Setting,
}

#[derive(Clone, Debug)]
struct Swell {
    formula: Formula,
    spread: Spread,
    direction: Direction,
}

/// Which way a swell or a wind travels, in degrees.
#[derive(Clone, Debug)]
enum Direction {
    FromBow(Setting),
    FromSea(Setting),
}

impl Direction {
    fn read(settings: Settings, report: &mut Report) -> Self {
        match settings.at_most_one(&["heading", "offset"], report) {
            Some("heading") => Self::FromBow(settings.number("heading")),
            _ => Self::FromSea(settings.number("offset")),
        }
    }

    fn radians(&self, sea_heading: f64, at: &[usize]) -> f64 {
        match self {
            Self::FromBow(heading) => heading.at(at).to_radians(),
            Self::FromSea(offset) => (sea_heading + offset.at(at)).to_radians(),
        }
    }
}

/// What the results' columns say of a condition's main wave system.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub hs: Option<f64>,
    pub tp: Option<f64>,
    /// In degrees.
    pub heading: Option<f64>,
}

impl Environment {
    /// Also completes the sweep, with the records of a measured sea and the default heading.
    pub fn read(
        tree: &Node,
        sweep: &mut Sweep,
        from: &Location,
        files: &mut Files,
        report: &mut Report,
    ) -> Self {
        let table = &tree["sea"];
        let records = records::read(table, sweep, from, files, report);
        let has_direction = ["sea", "swell", "wind"]
            .iter()
            .any(|name| Settings::new(name, tree, sweep).is_present());
        match (sweep.line("heading"), sweep.line("course")) {
            (None, None) if has_direction => {
                sweep.add_standard("heading", vec![HEAD_SEAS], table.line)
            }
            (Some(_), Some(line)) => {
                report
                    .error(line, "course takes the place of heading")
                    .help("give only one of them");
            }
            _ => {}
        }
        if let Some(line) = sweep.line("record")
            && !table["file"].given
        {
            report
                .error(line, "record has no effect without a measured sea")
                .help("add file = \"...\" under [sea]");
        }
        Self::from_settings(tree, sweep, records, report)
    }

    fn from_settings(
        tree: &Node,
        sweep: &Sweep,
        records: Vec<Record>,
        report: &mut Report,
    ) -> Self {
        let [sea, swell, wind, water] =
            ["sea", "swell", "wind", "water"].map(|name| Settings::new(name, tree, sweep));
        let waves = Waves::read(sea, records, Setting::swept(sweep, "record"), report);
        let band = &sea.table["frequency_range"];
        if let [low, high] = band.numbers()[..]
            && low >= high
        {
            report
                .error(band, "frequency_range is empty")
                .help("put the lower frequency first");
        }
        Self {
            spread: Spread::read(sea, report),
            heading: sea.optional("heading"),
            course: sea.optional("course"),
            swell: swell
                .is_present()
                .then(|| Swell::read(swell, &waves, report)),
            wind: wind
                .is_present()
                .then(|| (wind_speed(wind, sea, report), Direction::read(wind, report))),
            waves,
            sampling: Irregular {
                systems: Vec::new(),
                components: sea.table["components"].count(),
                amplitudes: sea.table["amplitudes"]
                    .chosen(&AMPLITUDES)
                    .unwrap_or(Amplitudes::Fixed),
                frequency_range: Some(band.array()).filter(|[low, high]| low < high),
            },
            density: water.number("density"),
            depth: water.optional("depth"),
            vapour_pressure: water.number("vapour_pressure"),
        }
    }

    /// Whether runs differ by more than the phase of one wave.
    pub fn is_random(&self) -> bool {
        self.swell.is_some() || matches!(self.waves, Waves::Formula(_) | Waves::Measured { .. })
    }

    pub fn has_wind(&self) -> bool {
        self.wind.is_some()
    }

    /// The record of a measured sea.
    pub fn record(&self, at: &[usize]) -> Option<&Record> {
        match &self.waves {
            Waves::Measured { records, number } => Some(&records[number.at(at) as usize]),
            _ => None,
        }
    }

    /// Of the main system, in degrees.
    fn heading(&self, at: &[usize]) -> Option<f64> {
        match &self.course {
            Some(course) => Some(
                self.record(at)?
                    .heading_on(course.at(at).to_radians())?
                    .to_degrees(),
            ),
            None => self.heading.as_ref().map(|heading| heading.at(at)),
        }
    }

    pub fn water(&self, at: &[usize]) -> Water {
        Water {
            density: self.density.at(at),
            depth: self.depth.as_ref().map(|depth| depth.at(at)),
            vapour_pressure: self.vapour_pressure.at(at),
        }
    }

    pub fn wind(&self, at: &[usize]) -> Option<Wind> {
        let (speed, direction) = self.wind.as_ref()?;
        Some(Wind {
            speed: speed.at(at),
            heading: direction.radians(self.heading(at)?, at),
        })
    }

    fn regular_period(&self, size: &WaveSize, at: &[usize]) -> f64 {
        match size {
            WaveSize::Period(period) => period.at(at),
            WaveSize::Length(length) => {
                TAU / wave_frequency(TAU / length.at(at), self.water(at).depth)
            }
        }
    }

    pub fn sea(&self, at: &[usize]) -> Sea {
        let degrees = self.heading(at).unwrap_or(HEAD_SEAS);
        let heading = degrees.to_radians();
        let system = |formula: &Formula, spread: &Spread, heading| {
            let spectrum = formula.waves(at)?;
            Some(WaveSystem {
                spreading: spread.spreading(&spectrum, at),
                spectrum,
                heading,
            })
        };
        let main = match &self.waves {
            Waves::Regular { height, size } if height.at(at) > 0.0 => {
                let frequency = TAU / self.regular_period(size, at);
                return Sea::Regular {
                    height: height.at(at),
                    frequency,
                    heading,
                };
            }
            Waves::Calm { .. } | Waves::Regular { .. } => None,
            Waves::Formula(formula) => system(formula, &self.spread, heading),
            Waves::Measured { .. } => self.record(at).map(|record| {
                let spectrum = Spectrum::Measured(record.spectrum.clone());
                record.system(heading, &self.spread.spreading(&spectrum, at))
            }),
        };
        let swell = self.swell.as_ref().and_then(|swell| {
            system(
                &swell.formula,
                &swell.spread,
                swell.direction.radians(degrees, at),
            )
        });
        let systems: Vec<WaveSystem> = main.into_iter().chain(swell).collect();
        match systems.is_empty() {
            true => Sea::Calm,
            false => Sea::Irregular(Irregular {
                systems,
                ..self.sampling
            }),
        }
    }

    pub fn summary(&self, at: &[usize]) -> Summary {
        let (hs, tp) = match &self.waves {
            Waves::Calm { period } => (Some(0.0), period.as_ref().map(|period| period.at(at))),
            Waves::Regular { size, .. } => (None, Some(self.regular_period(size, at))),
            Waves::Formula(formula) => {
                let (hs, tp) = formula.summary(at);
                (Some(hs), tp)
            }
            Waves::Measured { .. } => {
                let spectrum = self
                    .record(at)
                    .map(|record| Spectrum::Measured(record.spectrum.clone()));
                spectrum.as_ref().map(height_and_period).unzip()
            }
        };
        Summary {
            hs,
            tp,
            heading: self.heading(at),
        }
    }
}

impl Swell {
    fn read(settings: Settings, waves: &Waves, report: &mut Report) -> Self {
        if let Waves::Regular { .. } = waves {
            report
                .error(settings.table, "a swell cannot be added to regular waves")
                .help("remove [swell], or choose a random sea");
        }
        Self {
            formula: Formula::jonswap(settings, settings.number("gamma"), "a swell", report),
            spread: Spread::read(settings, report),
            direction: Direction::read(settings, report),
        }
    }
}

fn wind_speed(wind: Settings, sea: Settings, report: &mut Report) -> Setting {
    match sea.optional("wind_speed") {
        Some(of_sea) if wind.line("speed").is_none() => of_sea,
        _ => wind.number(wind.exactly_one(&["speed"], "a wind", report)),
    }
}
