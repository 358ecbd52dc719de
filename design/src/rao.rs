//! The response of each craft in a study to regular waves, and to the study's seas.

use super::waves::{Planned, RaoOptions, push_new};
use super::{Named, UNTRIMMABLE, cells};
use foilborne_core::linear::{Complex64, Response, Scope, Stability, Unsteadiness};
use foilborne_core::sea::Sea;
use foilborne_core::{Condition, Flight, Harmonics, Outcome, Trial, TrialError};
use foilborne_study::{Role, Study};
use rayon::prelude::*;
use serde::Serialize;
use serde_json::Value;
use std::f64::consts::TAU;

/// One craft at one speed, in one water and wind. Motions go by their columns in a time history.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct RaoReport {
    /// `speed_m_s`, the CG shifts, and whatever else of the craft is swept.
    #[serde(flatten)]
    pub design: Named<Value>,
    pub description: String,
    pub water_density_kg_m3: f64,
    pub water_depth_m: Option<f64>,
    /// `None` also for a craft without windage.
    pub wind_speed_m_s: Option<f64>,
    pub wind_heading_deg: Option<f64>,
    /// As in a stability report. An unstable craft never settles into its linear response.
    pub verdict: &'static str,
    pub reason: Option<String>,
    /// By heading, then frequency, then height.
    pub waves: Vec<WaveResponse>,
    pub seas: Vec<SeaResponse>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct WaveResponse {
    pub heading_deg: f64,
    pub period_s: f64,
    pub length_m: f64,
    pub frequency_rad_s: f64,
    /// Negative where the craft overtakes the wave.
    pub encounter_rad_s: f64,
    /// With the lift lag of the time domain. `None` where a neutral mode leaves it unbounded.
    pub linear: Option<Named<Gain>>,
    /// With Theodorsen's and the gust function. `None` also without unsteady lift.
    pub theodorsen: Option<Named<Gain>>,
    pub time_domain: Option<TimeDomain>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Gain {
    /// In the motion's unit per metre of wave amplitude.
    pub amplitude_per_m: f64,
    /// The lead of the motion's peak over the crest at the CG.
    pub phase_deg: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct TimeDomain {
    pub wave_height_m: f64,
    /// As in `runs.parquet`, or `skipped`.
    pub outcome: &'static str,
    pub reason: Option<String>,
    /// Empty unless the run completed.
    pub motions: Named<Waveform>,
}

/// Amplitudes and the mean are in the motion's own unit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Waveform {
    #[serde(flatten)]
    pub gain: Gain,
    /// From trim.
    pub mean: f64,
    /// Amplitudes at one, two and three times the encounter frequency.
    pub harmonics: [f64; 3],
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct SeaResponse {
    pub condition: usize,
    /// `hs_m`, `tp_s`, `heading_deg`, and whatever else of the sea is swept.
    #[serde(flatten)]
    pub sea: Named<Value>,
    /// By the names in `runs.parquet`, such as `heave_rms_m`.
    pub rms: Option<Named<f64>>,
}

/// The conditions of one design that share their calm-water flight.
struct Group {
    calm: Condition,
    conditions: Vec<usize>,
    seas: Vec<Sea>,
}

/// One report for each of [`Study::designs`] in each water and wind, worked out on all cores.
pub fn rao(study: &Study, options: &RaoOptions) -> Vec<RaoReport> {
    let groups = study
        .designs()
        .into_par_iter()
        .flat_map(|design| groups(study, design));
    groups
        .map(|group| RaoReport::new(study, &group, options))
        .collect()
}

fn groups(study: &Study, design: usize) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for index in (design..study.intact_count()).step_by(study.designs().len()) {
        let condition = study.condition(index);
        let mut calm = condition.in_calm_water();
        calm.wind = calm.wind.filter(|_| calm.craft.windage.is_some());
        let place = groups
            .iter()
            .position(|group| (group.calm.water, group.calm.wind) == (calm.water, calm.wind));
        let place = place.unwrap_or_else(|| {
            groups.push(Group {
                calm,
                conditions: Vec::new(),
                seas: Vec::new(),
            });
            groups.len() - 1
        });
        groups[place].conditions.push(index);
        groups[place].seas.push(condition.sea);
    }
    groups
}

impl Group {
    /// In degrees. A compass course gives every record another heading, so three stand for all.
    fn headings(&self, study: &Study) -> Vec<f64> {
        let Some(axis) = study
            .axes()
            .iter()
            .position(|axis| axis.role == Role::Heading)
        else {
            return vec![0.0, 90.0, 180.0];
        };
        let mut headings = Vec::new();
        for &index in &self.conditions {
            push_new(
                &mut headings,
                study.axes()[axis].values[study.coordinates(index)[axis]],
            );
        }
        headings
    }
}

impl RaoReport {
    fn new(study: &Study, group: &Group, options: &RaoOptions) -> Self {
        let (design, calm) = (group.conditions[0], &group.calm);
        let mut report = Self {
            design: cells(study, design, true),
            description: study.describe_design(design),
            water_density_kg_m3: calm.water.density,
            water_depth_m: calm.water.depth,
            wind_speed_m_s: calm.wind.map(|wind| wind.speed),
            wind_heading_deg: calm.wind.map(|wind| wind.heading.to_degrees()),
            verdict: UNTRIMMABLE,
            ..Self::default()
        };
        match Flight::new(calm).map(|flight| (Stability::new(&flight, Scope::default()), flight)) {
            Ok((Ok(stability), flight)) => {
                let analyst = Analyst::new(&flight, &stability, options);
                let planned = options.plan(&flight, &group.seas, &group.headings(study));
                report.verdict = stability.verdict().name();
                (report.waves, report.seas) = rayon::join(
                    || {
                        planned
                            .into_par_iter()
                            .map(|planned| analyst.in_wave(planned))
                            .collect()
                    },
                    || analyst.in_seas(study, group),
                );
            }
            Ok((Err(unsolved), _)) => report.reason = Some(unsolved.to_string()),
            Err(unflyable) => report.reason = Some(unflyable.to_string()),
        }
        report
    }
}

struct Analyst<'a> {
    condition: &'a Condition,
    response: Response,
    decay_rate: f64,
    options: &'a RaoOptions,
}

impl<'a> Analyst<'a> {
    fn new(flight: &'a Flight, stability: &Stability, options: &'a RaoOptions) -> Self {
        let rates = stability.modes.iter().map(|mode| mode.root.re.abs());
        Self {
            condition: flight.condition(),
            response: Response::new(flight),
            decay_rate: rates.filter(|&rate| rate > 0.0).fold(f64::MAX, f64::min),
            options,
        }
    }

    fn named<T>(&self, values: impl Iterator<Item = T>) -> Named<T> {
        self.response
            .outputs()
            .iter()
            .map(|output| output.column())
            .zip(values)
            .collect()
    }

    fn in_wave(&self, Planned { wave, height }: Planned) -> WaveResponse {
        let gains = |unsteadiness| {
            Some(
                self.named(
                    self.response
                        .at(wave, unsteadiness)?
                        .into_iter()
                        .map(Gain::new),
                ),
            )
        };
        let trial = |height| Trial {
            wave,
            height,
            decay_rate: self.decay_rate,
            engine: self.options.engine,
        };
        WaveResponse {
            heading_deg: (wave.heading.to_degrees() * 1e9).round() / 1e9,
            period_s: TAU / wave.frequency,
            length_m: TAU / wave.wavenumber(self.condition),
            frequency_rad_s: wave.frequency,
            encounter_rad_s: wave.encounter(self.condition),
            linear: gains(Unsteadiness::Lag),
            theodorsen: self
                .response
                .has_unsteady_lift()
                .then(|| gains(Unsteadiness::Theodorsen))
                .flatten(),
            time_domain: height.map(|height| self.fly(trial(height))),
        }
    }

    fn fly(&self, trial: Trial) -> TimeDomain {
        let flown = trial.fly(self.condition, self.response.outputs());
        let waveform = |harmonics: &Harmonics| Waveform {
            gain: Gain::new(harmonics.first / (trial.height / 2.0)),
            mean: harmonics.mean,
            harmonics: [
                harmonics.first.norm(),
                harmonics.higher[0],
                harmonics.higher[1],
            ],
        };
        TimeDomain {
            wave_height_m: trial.height,
            outcome: match &flown {
                Ok(_) => Outcome::Completed.name(),
                Err(TrialError::Ended { outcome, .. }) => outcome.name(),
                Err(_) => "skipped",
            },
            reason: flown.as_ref().err().map(ToString::to_string),
            motions: self.named(flown.iter().flatten().map(waveform)),
        }
    }

    fn in_seas(&self, study: &Study, group: &Group) -> Vec<SeaResponse> {
        let names = || {
            self.response
                .outputs()
                .iter()
                .map(|output| format!("{}_rms_{}", output.name, output.unit))
        };
        let in_waves = group
            .conditions
            .iter()
            .zip(&group.seas)
            .filter(|(_, sea)| **sea != Sea::Calm);
        let (conditions, seas): (Vec<usize>, Vec<&Sea>) = in_waves.unzip();
        (conditions.into_iter().zip(self.response.rms(&seas)))
            .map(|(condition, rms)| SeaResponse {
                condition,
                sea: cells(study, condition, false),
                rms: rms.map(|rms| names().zip(rms).collect()),
            })
            .collect()
    }
}

impl Gain {
    fn new(per_metre: Complex64) -> Self {
        Self {
            amplitude_per_m: per_metre.norm(),
            phase_deg: per_metre.arg().to_degrees(),
        }
    }
}
