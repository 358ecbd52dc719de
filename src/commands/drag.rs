//! `foilborne drag`.

use crate::failure::Failure;
use crate::input::load_study;
use crate::output::print_json;
use foilborne_design::drag_curves;
use foilborne_report::PlotFile;
use foilborne_report::terminal::print_drag;
use std::path::PathBuf;

/// Find drag and thrust in calm water, from rest to top speed
///
/// For each speed and craft of the study: drag, thrust, trim and the foils' share of the weight, the
/// margin at the hump, and the lowest flying speed. The controls act as they do in a take-off.
#[derive(clap::Args)]
pub struct Args {
    /// The study file
    study: PathBuf,
    /// Draw the curves in this .svg or .html file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print a list of objects as JSON, one for each curve
    #[arg(long)]
    json: bool,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = load_study(&args.study)?;
    let plot = args.plot.map(|path| PlotFile::create(&path, &study));
    let (plot, craft) = (plot.transpose()?, &study.craft().name);
    let curves = drag_curves(&study);
    if let Some(reason) = &curves[0].reason
        && curves.iter().all(|curve| curve.reason.is_some())
    {
        let (file, at) = (args.study.display(), &curves[0].description);
        return Err(Failure::input(format!(
            "{file} has no calm-water curve: at {at}, {reason}\n\
             help: the craft needs a hull that floats it, and the sweep a speed at which it trims"
        )));
    }
    if let Some(plot) = plot {
        plot.draw_drag(craft, &curves)?;
    }
    match args.json {
        true => print_json(&curves),
        false => Ok(print_drag(craft, &curves)?),
    }
}
