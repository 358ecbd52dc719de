//! `foilborne rao`.

use crate::campaign::flags::EngineName;
use crate::failure::Failure;
use crate::input::load_study;
use crate::output::print_json;
use foilborne_core::linear::motion_names;
use foilborne_design::{RaoOptions, Spacing, rao};
use foilborne_report::PlotFile;
use foilborne_report::terminal::print_rao;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// Find the response to regular waves, and estimate the RMS in a study's seas
///
/// Gives amplitude and phase from the linear equations, with Theodorsen's correction, and from the
/// nonlinear time domain with its mean offset and harmonics. A study of regular waves supplies the
/// waves; otherwise they span the band of its seas.
#[derive(clap::Args)]
pub struct Args {
    /// The study file
    study: PathBuf,
    /// Wave periods in seconds, such as 4,6,8
    #[arg(long, value_name = "S", value_delimiter = ',', value_parser = within(0.01..=1000.0))]
    periods: Option<Vec<f64>>,
    /// Wave lengths in metres, in place of periods
    #[arg(long, value_name = "M", value_delimiter = ',', value_parser = within(0.001..=1e5), conflicts_with = "periods")]
    lengths: Option<Vec<f64>>,
    /// Headings in degrees: 0 following, 90 on the port beam, 180 head [default: the study's]
    #[arg(long, value_name = "DEG", value_delimiter = ',', value_parser = within(-360.0..=360.0), allow_hyphen_values = true)]
    headings: Option<Vec<f64>>,
    /// Wave height in metres, crest to trough, for the time domain [default: the study's regular
    /// waves, or a quarter of the foils' depth]
    #[arg(long, value_name = "M", value_parser = within(1e-6..=100.0))]
    height: Option<f64>,
    /// Skip the time domain, which takes most of the time
    #[arg(long, conflicts_with = "height")]
    linear_only: bool,
    /// The motions in the tables and the plot, such as heave_m,bridge_accel_z_g [default: heave, roll, pitch and
    /// the accelerations at the CG]
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        conflicts_with = "json"
    )]
    motions: Option<Vec<String>>,
    /// The engine that flies the time domain
    #[arg(long, value_enum, default_value_t = EngineName::Fast)]
    engine: EngineName,
    /// Draw the amplitudes and phases in this .svg or .html file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print a list of objects as JSON, with every motion
    #[arg(long)]
    json: bool,
}

fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text
            .trim()
            .parse()
            .ok()
            .filter(|number| range.contains(number));
        number.ok_or_else(|| {
            format!(
                "give a bare number from {} to {}",
                range.start(),
                range.end()
            )
        })
    }
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = load_study(&args.study)?;
    let known = motion_names(study.craft());
    if let Some(unknown) = args
        .motions
        .iter()
        .flatten()
        .find(|name| !known.contains(name))
    {
        return Err(Failure::input(format!(
            "--motions: no motion is called {unknown:?}\nhelp: choose from {}",
            known.join(", ")
        )));
    }
    foilborne_core::instruction_set().map_err(Failure::input)?;
    let options = RaoOptions {
        spacing: args
            .periods
            .map(Spacing::Periods)
            .or(args.lengths.map(Spacing::Lengths)),
        headings: args.headings,
        height: args.height,
        linear_only: args.linear_only,
        engine: args.engine.into(),
    };
    let plot = args
        .plot
        .map(|path| PlotFile::create(&path, &study))
        .transpose()?;
    let reports = rao(&study, &options);
    if let Some(plot) = plot {
        plot.draw_responses(&study.craft().name, &reports, args.motions.as_deref())?;
    }
    match args.json {
        true => print_json(&reports),
        false => Ok(print_rao(&reports, args.motions.as_deref())?),
    }
}
