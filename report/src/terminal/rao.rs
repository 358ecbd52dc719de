//! Responses to regular waves and to seas, as tables.

use super::table::{or_dash, say, section};
use foilborne_design::{Gain, RaoReport, USUAL_MOTIONS, WaveResponse};
use foilborne_study::heading_in_words;
use foilborne_study::words::{fixed, precise};
use serde_json::Value;
use std::io;

/// Per metre of wave; a usual motion that stays below it is left out of a table.
const STILL: f64 = 1e-6;

pub fn print_rao(reports: &[RaoReport], chosen: Option<&[String]>) -> io::Result<()> {
    say(
        "Amplitudes are per metre of wave amplitude. A phase is the lead over the crest at the CG, in degrees.",
    )?;
    for report in reports {
        print_heading(report)?;
        for waves in report.waves.chunk_by(|a, b| a.heading_deg == b.heading_deg) {
            let motions = motions(chosen, waves);
            let heading = waves[0].heading_deg;
            let title = format!("Heading {heading}° ({})", heading_in_words(heading));
            if motions.is_empty() {
                say(format_args!(
                    "\n{title}: no heave, roll, pitch or acceleration"
                ))?;
                continue;
            }
            print_gains(&title, waves, &motions)?;
            print_waveforms(&title, waves, &motions)?;
        }
        print_seas(report, &motions(chosen, &report.waves))?;
    }
    Ok(())
}

fn print_heading(report: &RaoReport) -> io::Result<()> {
    let mut title = report.description.clone();
    if let Some(depth) = report.water_depth_m {
        title += &format!(", in {} m of water", precise(depth));
    }
    if let (Some(speed), Some(heading)) = (report.wind_speed_m_s, report.wind_heading_deg) {
        title += &format!(
            ", wind {} m/s towards {}°",
            fixed(speed, 1),
            fixed(heading, 0)
        );
    }
    say(format_args!("\n== {title}: {}", report.verdict))?;
    match (&report.reason, report.verdict) {
        (Some(reason), _) => say(reason),
        (None, "unstable") => say(
            "The craft never settles into the linear response below; see `foilborne stability`.",
        ),
        _ => Ok(()),
    }
}

fn motions<'a>(chosen: Option<&'a [String]>, waves: &[WaveResponse]) -> Vec<&'a str> {
    let moves = |motion: &&str| {
        let mut gains = waves
            .iter()
            .filter_map(|wave| wave.linear.as_ref()?.get(motion));
        gains.any(|gain| gain.amplitude_per_m > STILL)
    };
    match chosen {
        Some(chosen) => chosen.iter().map(String::as_str).collect(),
        None => USUAL_MOTIONS.into_iter().filter(moves).collect(),
    }
}

fn print_gains(title: &str, waves: &[WaveResponse], motions: &[&str]) -> io::Result<()> {
    let mut header = vec!["period (s)", "length (m)", "met at (rad/s)", "method"];
    header.extend(motions.iter().flat_map(|&motion| [motion, "phase"]));
    let cells = |gain: Option<&Gain>| {
        [
            gain.map(|gain| precise(gain.amplitude_per_m)),
            gain.map(|gain| fixed(gain.phase_deg, 0)),
        ]
        .map(or_dash)
    };
    let by_period = waves.chunk_by(|a, b| a.period_s == b.period_s);
    let rows = by_period.flat_map(|heights| {
        let wave = &heights[0];
        let mut methods = vec![("linear".to_owned(), wave.linear.clone().unwrap_or_default())];
        methods.extend(
            wave.theodorsen
                .clone()
                .map(|gains| ("Theodorsen".into(), gains)),
        );
        for run in heights.iter().filter_map(|wave| wave.time_domain.as_ref()) {
            let gains = run
                .motions
                .0
                .iter()
                .map(|(name, waveform)| (name.clone(), waveform.gain));
            methods.push((
                format!("flown in {} m", precise(run.wave_height_m)),
                gains.collect(),
            ));
        }
        let mut wave_cells =
            [wave.period_s, wave.length_m, wave.encounter_rad_s].map(|value| fixed(value, 3));
        methods.into_iter().map(move |(method, gains)| {
            let mut row = Vec::from(std::mem::take(&mut wave_cells));
            row.push(method);
            row.extend(motions.iter().flat_map(|motion| cells(gains.get(motion))));
            row
        })
    });
    section(title, &header, rows)
}

fn print_waveforms(title: &str, waves: &[WaveResponse], motions: &[&str]) -> io::Result<()> {
    let mut header = vec!["period (s)".to_owned(), "height (m)".into()];
    header.extend(
        motions
            .iter()
            .flat_map(|motion| [format!("mean {motion}"), "2nd".into(), "3rd".into()]),
    );
    header.push("outcome".into());
    let rows = waves.iter().filter_map(|wave| {
        let run = wave.time_domain.as_ref()?;
        let mut row = vec![fixed(wave.period_s, 3), precise(run.wave_height_m)];
        for motion in motions {
            let waveform = run.motions.get(motion);
            let harmonics = waveform
                .map(|waveform| waveform.harmonics)
                .filter(|harmonics| harmonics[0] > 0.0);
            let share = |order: usize| {
                harmonics.map(|harmonics| fixed(100.0 * harmonics[order] / harmonics[0], 1))
            };
            row.extend(
                [
                    waveform.map(|waveform| fixed(waveform.mean, 4)),
                    share(1),
                    share(2),
                ]
                .map(or_dash),
            );
        }
        row.push(match &run.reason {
            Some(reason) => format!("{}: {reason}", run.outcome),
            None => run.outcome.into(),
        });
        Some(row)
    });
    section(
        &format!(
            "{title} in the time domain: mean offset from trim, and harmonics in % of the first"
        ),
        &header,
        rows,
    )
}

fn print_seas(report: &RaoReport, motions: &[&str]) -> io::Result<()> {
    let Some(first) = report.seas.first() else {
        return Ok(());
    };
    let filled = first.sea.0.iter().filter(|(_, value)| !value.is_null());
    let columns: Vec<&str> = filled.map(|(name, _)| name.as_str()).collect();
    let rows = report.seas.iter().map(|sea| {
        let cell = |column: &&str| match sea.sea.get(column)? {
            Value::String(text) => Some(text.clone()),
            other => other.as_f64().map(precise),
        };
        let rms = |motion: &&str| {
            let found = sea
                .rms
                .as_ref()?
                .0
                .iter()
                .find(|(name, _)| name.replace("_rms_", "_") == *motion);
            found.map(|&(_, rms)| precise(if rms < STILL * STILL { 0.0 } else { rms }))
        };
        columns
            .iter()
            .map(cell)
            .chain(motions.iter().map(rms))
            .map(or_dash)
            .collect()
    });
    section(
        "Linear estimate of RMS in the study's seas",
        &[&columns, motions].concat(),
        rows,
    )
}
