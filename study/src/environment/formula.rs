//! Spectra and spreading that are given by a formula.

use super::setting::{Setting, Settings};
use crate::problem::Report;
use crate::vocabulary::PERIODS;
use foilborne_core::sea::{Period, Spectrum, Spreading};

pub const PERIOD_KEYS: [&str; 4] = [PERIODS[0].0, PERIODS[1].0, PERIODS[2].0, PERIODS[3].0];

/// The most values of gamma whose ratio of periods is worked out on loading.
const MOST_GAMMAS: usize = 1000;

/// A spectrum with numbers that may be swept.
#[derive(Clone, Debug)]
pub enum Formula {
    Jonswap {
        hs: Setting,
        period: Setting,
        /// The peak period over `period`, which depends on gamma.
        to_peak: Setting,
        gamma: Setting,
    },
    PiersonMoskowitz {
        wind_speed: Setting,
    },
    /// The fully developed sea that has this height.
    DevelopedTo {
        hs: Setting,
    },
    Neumann {
        wind_speed: Setting,
    },
}

impl Formula {
    /// Reads `hs` and one of the periods; `noun` is what to call the sea.
    pub fn jonswap(settings: Settings, gamma: Setting, noun: &str, report: &mut Report) -> Self {
        let hs = settings.number(settings.exactly_one(&["hs"], noun, report));
        let key = settings.exactly_one(&PERIOD_KEYS, noun, report);
        let kind = PERIODS
            .iter()
            .find(|period| period.0 == key)
            .map_or(Period::Tp, |period| period.1);
        let too_many = gamma.values().len() > MOST_GAMMAS;
        if too_many {
            report.error(
                gamma.line,
                format!("gamma has more values than the limit of {MOST_GAMMAS}"),
            );
        }
        let to_peak = gamma.map(|gamma| match gamma.is_nan() || too_many {
            true => f64::NAN,
            false => Spectrum::jonswap(1.0, kind, 1.0, gamma).statistics().tp,
        });
        Self::Jonswap {
            hs,
            period: settings.number(key),
            to_peak,
            gamma,
        }
    }

    /// The line that says how high the sea is.
    pub fn line(&self) -> usize {
        match self {
            Self::Jonswap { hs, .. } | Self::DevelopedTo { hs } => hs.line,
            Self::PiersonMoskowitz { wind_speed } | Self::Neumann { wind_speed } => wind_speed.line,
        }
    }

    /// `None` for a developed sea without wind, which has no period.
    fn spectrum(&self, at: &[usize]) -> Option<Spectrum> {
        let blowing = |wind_speed: f64| (wind_speed > 0.0).then_some(wind_speed);
        Some(match self {
            Self::Jonswap {
                hs,
                period,
                to_peak,
                gamma,
            } => Spectrum::Jonswap {
                hs: hs.at(at),
                tp: period.at(at) * to_peak.at(at),
                gamma: gamma.at(at),
            },
            Self::PiersonMoskowitz { wind_speed } => {
                Spectrum::pierson_moskowitz(blowing(wind_speed.at(at))?)
            }
            Self::DevelopedTo { hs } => {
                // Hs grows with the square of the wind speed, and Tp in proportion to it.
                let (unit_hs, unit_tp) = height_and_period(&Spectrum::pierson_moskowitz(1.0));
                let wind_speed = blowing((hs.at(at) / unit_hs).sqrt())?;
                Spectrum::Jonswap {
                    hs: hs.at(at),
                    tp: unit_tp * wind_speed,
                    gamma: 1.0,
                }
            }
            Self::Neumann { wind_speed } => Spectrum::Neumann {
                wind_speed: blowing(wind_speed.at(at))?,
            },
        })
    }

    /// `None` if it has no height.
    pub fn waves(&self, at: &[usize]) -> Option<Spectrum> {
        self.spectrum(at)
            .filter(|spectrum| !matches!(spectrum, Spectrum::Jonswap { hs: 0.0, .. }))
    }

    /// Hs, and Tp if it has one.
    pub fn summary(&self, at: &[usize]) -> (f64, Option<f64>) {
        let summary = self.spectrum(at).as_ref().map(height_and_period);
        (
            summary.map_or(0.0, |summary| summary.0),
            summary.map(|summary| summary.1),
        )
    }
}

/// Hs and Tp; exactly as they were given, where they were.
pub fn height_and_period(spectrum: &Spectrum) -> (f64, f64) {
    match spectrum {
        Spectrum::Jonswap { hs, tp, .. } => (*hs, *tp),
        other => {
            let statistics = other.statistics();
            (statistics.hs, statistics.tp)
        }
    }
}

/// A spreading function with numbers that may be swept.
#[derive(Clone, Debug)]
pub enum Spread {
    None,
    Cos2,
    Cos2s(Setting),
    Martin,
}

impl Spread {
    pub fn read(settings: Settings, report: &mut Report) -> Self {
        let choice = &settings.table["spreading"];
        if choice.text() != "cos-2s" && !choice.is_refused() {
            settings.refuse(
                &["s"],
                "unless spreading is \"cos-2s\"",
                "remove it",
                report,
            );
        }
        match choice.text() {
            "cos2" => Self::Cos2,
            "cos-2s" => Self::Cos2s(settings.number("s")),
            "martin" => Self::Martin,
            _ => Self::None,
        }
    }

    pub fn spreading(&self, spectrum: &Spectrum, at: &[usize]) -> Spreading {
        match self {
            Self::None => Spreading::None,
            Self::Cos2 => Spreading::Cos2,
            Self::Cos2s(s) => Spreading::Cos2s { s: s.at(at) },
            Self::Martin => Spreading::Martin {
                wind_speed: spectrum.equivalent_wind_speed(),
            },
        }
    }
}
