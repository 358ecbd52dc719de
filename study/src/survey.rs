//! The seas of a study or of a spectrum file, each in a few numbers.

use crate::files::{Files, Source};
use crate::problem::Report;
use crate::{Cell, Problem, Problems, Role, Study};
use foilborne_core::Flight;
use foilborne_core::sea::{Amplitudes, Irregular, Sea, Spreading, Strata, wavenumber};
use foilborne_formats::{Choice, Purpose, Record, read_spectra};
use serde::Serialize;
use std::collections::HashSet;
use std::f64::consts::{PI, TAU};
use std::path::Path;

/// Every distinct sea in a file.
#[derive(Clone, Debug)]
pub struct Survey {
    /// Empty for a study in calm water.
    pub seas: Vec<SeaSummary>,
    /// Skipped records are counted here.
    pub warnings: Vec<Problem>,
}

/// One sea. Height and periods are those of its whole spectrum, swell and tail included.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct SeaSummary {
    /// A measured sea's name, as in the `record` column of the results.
    pub record: Option<String>,
    /// Its place among the usable records that were read, from 0, by which a sweep can ask for it.
    pub record_index: Option<usize>,
    /// ISO 8601, in the file's own time zone.
    pub time: Option<String>,
    /// Counted from 1.
    pub location: Option<usize>,
    pub longitude_deg: Option<f64>,
    pub latitude_deg: Option<f64>,
    pub x_m: Option<f64>,
    pub y_m: Option<f64>,
    pub hs_m: f64,
    pub tp_s: f64,
    pub tz_s: f64,
    pub tm01_s: f64,
    pub te_s: f64,
    /// At `tp_s`.
    pub peak_density_m2_hz: Option<f64>,
    pub peak_wavelength_m: f64,
    /// A regular wave's, from crest to trough.
    pub wave_height_m: Option<f64>,
    /// The mean direction as a compass bearing.
    pub coming_from_deg: Option<f64>,
    pub going_to_deg: Option<f64>,
    pub spread_deg: Option<f64>,
    /// The band of frequencies that runs draw from.
    pub lowest_frequency_hz: Option<f64>,
    pub highest_frequency_hz: Option<f64>,
    /// Of that band alone: what a wave gauge in a run would count.
    pub simulated_tz_s: Option<f64>,
}

impl Survey {
    /// Reads a study, if the name ends in `.toml`, or else a spectrum file.
    pub fn load(path: &Path) -> Result<Self, Problems> {
        if path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("toml"))
        {
            return Study::load(path).map(|study| Self::of_study(&study));
        }
        let mut files = Files::new(Source::Disk(path));
        let location = files.first();
        let mut report = Report::new(&location.shown());
        let all = Choice::default();
        let wanted = (Purpose::Spectra, &all);
        let records = files.part((&location, None), wanted, &mut report, |bytes, siblings| {
            read_spectra(&location.shown(), bytes, siblings, &all)
        });
        let warnings = report.finish()?;
        let records = records.iter().flat_map(|records| &records.usable);
        let seas = records
            .enumerate()
            .filter_map(SeaSummary::of_record)
            .collect();
        Ok(Self { seas, warnings })
    }

    /// A sea met at several headings is listed once, with the band of its first condition.
    pub fn of_study(study: &Study) -> Self {
        let shapes_the_sea = |role| {
            matches!(
                role,
                Role::Record | Role::Height | Role::Period | Role::Environment
            )
        };
        let lengths: Vec<usize> = (study.axes().iter())
            .map(|axis| {
                if shapes_the_sea(axis.role) {
                    axis.values.len()
                } else {
                    1
                }
            })
            .collect();
        let record = study
            .columns()
            .iter()
            .position(|column| column.name == "record");
        let summary = |mut rest: usize| {
            let mut coordinates = vec![0; lengths.len()];
            for (coordinate, length) in coordinates.iter_mut().zip(&lengths).rev() {
                (*coordinate, rest) = (rest % length, rest / length);
            }
            let index = study.index_at(&coordinates);
            let condition = study.condition(index);
            let mut summary = SeaSummary::of(&condition.sea, condition.water.depth)?;
            if let Some(Ok(flight)) = condition
                .sea
                .has_open_tail()
                .then(|| Flight::new(&condition))
            {
                summary.take_band(flight.strata());
            }
            if let Some(Cell::Text(label)) = record.map(|at| study.cells(index).swap_remove(at)) {
                summary.record = Some(label);
                // Records are the first axis.
                summary.record_index = Some(study.axes()[0].values[coordinates[0]] as usize);
            }
            Some(summary)
        };
        // A swept wind or water density leaves the waves as they were.
        let mut seen = HashSet::new();
        let all = (0..lengths.iter().product()).filter_map(summary);
        Self {
            seas: all.filter(|sea| seen.insert(sea.identity())).collect(),
            warnings: study.warnings().to_vec(),
        }
    }
}

impl SeaSummary {
    /// `None` in calm water.
    fn of(sea: &Sea, water_depth: Option<f64>) -> Option<Self> {
        let whole = sea.statistics()?;
        let simulated = match sea {
            // Neither figure depends on the components or their directions, which cost time.
            Sea::Irregular(sea) => Sea::Irregular(long_crested(sea)).discretise(None),
            _ => sea.discretise(None),
        };
        let mut summary = Self {
            hs_m: whole.hs,
            tp_s: whole.tp,
            tz_s: whole.tz,
            tm01_s: whole.tm01,
            te_s: whole.te,
            peak_wavelength_m: TAU / wavenumber(TAU / whole.tp, water_depth),
            ..Self::default()
        };
        summary.take_band(&simulated);
        match sea {
            Sea::Calm => {}
            Sea::Regular { height, .. } => summary.wave_height_m = Some(*height),
            Sea::Irregular(sea) => {
                summary.peak_density_m2_hz = Some(TAU * sea.density(TAU / whole.tp));
                if let Spreading::Measured(spreading) = &sea.systems.first()?.spreading {
                    let bearing = spreading.mean_bearing();
                    summary.going_to_deg = Some(bearing.to_degrees());
                    summary.coming_from_deg = Some(((bearing + PI) % TAU).to_degrees());
                    summary.spread_deg = Some(spreading.spread().to_degrees());
                }
            }
        }
        Some(summary)
    }

    fn take_band(&mut self, simulated: &Strata) {
        self.lowest_frequency_hz = simulated.band().map(|band| band[0] / TAU);
        self.highest_frequency_hz = simulated.band().map(|band| band[1] / TAU);
        self.simulated_tz_s = simulated.statistics().map(|band| band.tz);
    }

    fn of_record((index, record): (usize, &Record)) -> Option<Self> {
        let sea = Sea::Irregular(Irregular {
            systems: vec![record.system(0.0, &Spreading::None)],
            components: 1,
            amplitudes: Amplitudes::Fixed,
            frequency_range: None,
        });
        let coordinate = |geographic: bool, axis: usize| {
            let place = record
                .place
                .filter(|place| place.geographic == geographic)?;
            Some(place.coordinates?[axis])
        };
        Some(Self {
            record: Some(record.label.clone()),
            record_index: Some(index),
            time: record.time.map(|time| time.to_string()),
            location: record.place.map(|place| place.number),
            longitude_deg: coordinate(true, 0),
            latitude_deg: coordinate(true, 1),
            x_m: coordinate(false, 0),
            y_m: coordinate(false, 1),
            ..Self::of(&sea, None)?
        })
    }

    fn identity(&self) -> (Option<String>, [u64; 4]) {
        let numbers = [self.hs_m, self.tp_s, self.tz_s, self.peak_wavelength_m];
        (self.record.clone(), numbers.map(f64::to_bits))
    }
}

fn long_crested(sea: &Irregular) -> Irregular {
    let mut sea = sea.clone();
    sea.components = 1;
    for system in &mut sea.systems {
        system.spreading = Spreading::None;
    }
    sea
}
