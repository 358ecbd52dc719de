//! The kind of sea that `[sea]` asks for, and the keys that each kind takes.

use super::formula::{Formula, PERIOD_KEYS};
use super::records::CHOICE_KEYS;
use super::setting::{Setting, Settings};
use crate::problem::Report;
use crate::vocabulary::{FAMILIES, Family};
use foilborne_formats::Record;

/// The main wave system.
#[derive(Clone, Debug)]
pub enum Waves {
    /// A study may keep the `hs = 0` and the period of one with waves.
    Calm {
        period: Option<Setting>,
    },
    Regular {
        height: Setting,
        size: WaveSize,
    },
    Formula(Formula),
    Measured {
        records: Vec<Record>,
        number: Setting,
    },
}

#[derive(Clone, Debug)]
pub enum WaveSize {
    Period(Setting),
    Length(Setting),
}

const REGULAR_KEYS: [&str; 3] = ["height", "period", "length"];
const RANDOM_KEYS: [&str; 5] = [
    "spreading",
    "s",
    "components",
    "amplitudes",
    "frequency_range",
];

impl Waves {
    /// `records` are those of the sea's file, and `record` the axis over them.
    pub fn read(
        sea: Settings,
        records: Vec<Record>,
        record: Option<Setting>,
        report: &mut Report,
    ) -> Self {
        let table = sea.table;
        let family = match table["spectrum"].chosen(&FAMILIES) {
            _ if !table.given => return Self::calm(sea, report),
            Some(_) if table["file"].given && !table["spectrum"].given => Family::Measured,
            Some(family) => family,
            None => return Self::Calm { period: None },
        };
        let noun = match family {
            Family::Measured => "a measured sea".to_owned(),
            _ => format!("a \"{}\" sea", table["spectrum"].text()),
        };
        refuse_foreign_keys(sea, family, &format!("on {noun}"), report);
        let gamma = match family {
            Family::Jonswap => sea.number("gamma"),
            _ => Setting::fixed(1.0, table.line),
        };
        match family {
            Family::Jonswap | Family::Bretschneider => {
                Self::Formula(Formula::jonswap(sea, gamma, &noun, report))
            }
            Family::PiersonMoskowitz => Self::Formula(pierson_moskowitz(sea, gamma, &noun, report)),
            Family::Neumann => {
                let wind_speed = sea.number(sea.exactly_one(&["wind_speed"], &noun, report));
                Self::Formula(Formula::Neumann { wind_speed })
            }
            Family::Regular => Self::regular(sea, &noun, report),
            Family::Measured => Self::measured(sea, records, record, report),
        }
    }

    fn calm(sea: Settings, report: &mut Report) -> Self {
        let (because, help) = (
            "without a [sea] table, as the water is then calm",
            "add [sea] with spectrum = \"jonswap\"",
        );
        let is_flat = sea.optional("hs").is_some_and(|hs| hs.values() == [0.0]);
        if !is_flat {
            let first = ["hs"]
                .iter()
                .chain(&PERIOD_KEYS)
                .find(|key| sea.line(key).is_some());
            sea.refuse(
                first.map_or(&[], std::slice::from_ref),
                because,
                help,
                report,
            );
        }
        sea.refuse(
            &["wind_speed", "gamma", "s", "course"],
            because,
            help,
            report,
        );
        sea.refuse(
            &REGULAR_KEYS,
            because,
            "add [sea] with spectrum = \"regular\"",
            report,
        );
        Self::Calm {
            period: sea.optional("tp"),
        }
    }

    fn regular(sea: Settings, noun: &str, report: &mut Report) -> Self {
        let height = match sea.line("hs") {
            Some(line) => Setting::fixed(f64::NAN, line),
            None => sea.number(sea.exactly_one(&["height"], noun, report)),
        };
        let size = match sea.exactly_one(&["period", "length", "tp"], noun, report) {
            "length" => WaveSize::Length(sea.number("length")),
            key => WaveSize::Period(sea.number(key)),
        };
        Self::Regular { height, size }
    }

    fn measured(
        sea: Settings,
        records: Vec<Record>,
        record: Option<Setting>,
        report: &mut Report,
    ) -> Self {
        if !sea.table["file"].given {
            report
                .error(sea.table, "a measured sea needs a file")
                .help("add file = \"...\" under [sea]");
        }
        let Some(number) = record.filter(|_| !records.is_empty()) else {
            return Self::Calm { period: None };
        };
        if number
            .values()
            .iter()
            .all(|&number| records[number as usize].spreading.is_some())
        {
            sea.refuse(
                &["spreading"],
                "when every record has directions of its own",
                "remove it",
                report,
            );
        }
        Self::Measured { records, number }
    }

    /// The line that says how high the waves are.
    pub fn line(&self) -> Option<usize> {
        match self {
            Self::Calm { .. } => None,
            Self::Regular {
                height: setting, ..
            }
            | Self::Measured {
                number: setting, ..
            } => Some(setting.line),
            Self::Formula(formula) => Some(formula.line()),
        }
    }
}

/// By wind speed, by height alone, or by height and period, which is Bretschneider's form.
fn pierson_moskowitz(sea: Settings, gamma: Setting, noun: &str, report: &mut Report) -> Formula {
    if sea.exactly_one(&["wind_speed", "hs"], noun, report) == "wind_speed" {
        sea.refuse(
            &PERIOD_KEYS,
            "when the wind sets the period",
            "remove it, or give hs in place of wind_speed",
            report,
        );
        Formula::PiersonMoskowitz {
            wind_speed: sea.number("wind_speed"),
        }
    } else if PERIOD_KEYS.iter().any(|key| sea.line(key).is_some()) {
        Formula::jonswap(sea, gamma, noun, report)
    } else {
        Formula::DevelopedTo {
            hs: sea.number("hs"),
        }
    }
}

fn refuse_foreign_keys(sea: Settings, family: Family, because: &str, report: &mut Report) {
    use Family::{Bretschneider, Jonswap, Measured, Neumann, PiersonMoskowitz, Regular};
    let by_height = [Jonswap, Bretschneider, PiersonMoskowitz];
    let size_help = match family {
        Regular => "give a regular wave's height, crest to trough, and its period or length",
        Neumann => "its wind_speed sets its height and period",
        _ => "each record has its own height and period",
    };
    let rules: [(&[&str], &[Family], &str); 9] = [
        (
            &["gamma"],
            &[Jonswap],
            "remove it, or set spectrum = \"jonswap\"",
        ),
        (&["hs", "tz", "tm01", "te"], &by_height, size_help),
        (
            &["tp"],
            &[Jonswap, Bretschneider, PiersonMoskowitz, Regular],
            size_help,
        ),
        (
            &["wind_speed"],
            &[PiersonMoskowitz, Neumann],
            "it sets a \"pierson-moskowitz\" or \"neumann\" sea; a wind on the craft goes under [wind]",
        ),
        (
            &REGULAR_KEYS,
            &[Regular],
            "it is for spectrum = \"regular\"; a random sea takes hs, and tp, tz, tm01 or te",
        ),
        (
            &RANDOM_KEYS,
            &[Jonswap, Bretschneider, PiersonMoskowitz, Neumann, Measured],
            "remove it",
        ),
        (&["file"], &[Measured], "remove either file or spectrum"),
        (
            &CHOICE_KEYS,
            &[Measured],
            "it chooses among the records of a file",
        ),
        (
            &["course"],
            &[Measured],
            "only a measured sea has compass directions; sweep heading instead, and give a time series \
             its course under [operability]",
        ),
    ];
    for (keys, _, help) in rules.iter().filter(|rule| !rule.1.contains(&family)) {
        sea.refuse(keys, because, help, report);
    }
}
