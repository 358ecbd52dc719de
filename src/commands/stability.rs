//! `foilborne stability`.

use crate::failure::Failure;
use crate::input::load_study;
use crate::output::print_json;
use foilborne_core::linear::{Plane, Scope};
use foilborne_design::{StabilityOptions, stability};
use foilborne_report::PlotFile;
use foilborne_report::terminal::print_stability;
use std::path::PathBuf;

/// Trim a study's craft and find its modes
///
/// For each speed and craft of the study: the trim, the stability derivatives, the characteristic
/// polynomial, the modes, the autopilot's margins or the gain to blame, and how far the CG can move. The study's `free` says which motions count.
#[derive(clap::Args)]
pub struct Args {
    /// The study file
    study: PathBuf,
    /// With it off, the control surfaces stay where trim put them
    #[arg(long, value_enum, default_value_t = Autopilot::On)]
    autopilot: Autopilot,
    /// Free or hold the speed [default: as in the study]
    #[arg(long, value_enum)]
    surge: Option<Surge>,
    /// Analyse only these of the free motions
    #[arg(long, value_enum)]
    motion: Option<Motion>,
    /// Skip the search for the CG at which stability is lost, which takes most of the time
    #[arg(long)]
    no_cg_limits: bool,
    /// Print one line for each speed and craft
    #[arg(long, conflicts_with = "json")]
    brief: bool,
    /// Draw the roots and the loops' margins in this .svg or .html file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print a list of objects as JSON, with every mode and the state-space matrices
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Autopilot {
    On,
    Off,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Surge {
    Free,
    Held,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Motion {
    /// Surge, heave and pitch
    Longitudinal,
    /// Sway, roll and yaw
    Lateral,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = load_study(&args.study)?;
    let plane = args.motion.map(|motion| match motion {
        Motion::Longitudinal => Plane::Longitudinal,
        Motion::Lateral => Plane::Lateral,
    });
    let options = StabilityOptions {
        scope: Scope {
            plane,
            autopilot: args.autopilot == Autopilot::On,
        },
        surge: args.surge.map(|surge| surge == Surge::Free),
        skip_cg_limits: args.no_cg_limits,
    };
    if let Some(plane) = plane.filter(|_| options.free(&study).is_empty()) {
        return Err(Failure::input(format!(
            "{} holds every {} motion\nhelp: add one to the study's `free`, or leave out --motion",
            args.study.display(),
            plane.name()
        )));
    }
    let plot = args
        .plot
        .map(|path| PlotFile::create(&path, &study))
        .transpose()?;
    let reports = stability(&study, options);
    if let Some(plot) = plot {
        plot.draw_roots(&study.craft().name, &reports)?;
    }
    match args.json {
        true => print_json(&reports),
        false => Ok(print_stability(&reports, args.brief)?),
    }
}
