//! `foilborne tune`.

use crate::campaign::flags::{ThreadsFlag, time};
use crate::campaign::progress::show_share;
use crate::campaign::until_stopped;
use crate::failure::Failure;
use crate::input::load_study;
use crate::output::print_json;
use foilborne_design::tune::{TuneError, TuneFolder, Tuned, tune};
use foilborne_report::PlotFile;
use foilborne_report::terminal::{print_tuned, tuning_progress};
use foilborne_study::Study;
use std::path::{Path, PathBuf};
use std::time::Duration;
use tokio::sync::watch;

/// Crafts and speeds against which a stated time step is checked.
const DESIGNS_CHECKED: usize = 16;
const INTERRUPTED: &str = "stopped; the same command goes on from where the search had got to";

/// Find a craft's gains, and any other numbers that the study's [tune] table names
///
/// It starts from any craft that trims, even with every gain zero. It finds gains that are stable
/// with margins at all the study's speeds and CG positions, and improves them on runs in the study's
/// seas. The winner is then flown beside the original on new seas.
#[derive(clap::Args)]
pub struct Args {
    /// The study file
    study: PathBuf,
    /// A new folder for the tuned craft.toml, its study.toml and tune.html; if the search there was
    /// stopped, it goes on
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// CPU time to plan for, over all threads. It is estimated and not measured, so that the answer
    /// does not depend on the machine's load
    #[arg(long, value_name = "TIME", default_value = "4min", value_parser = budget)]
    budget: Duration,
    #[command(flatten)]
    threads: ThreadsFlag,
    /// Print the findings as a JSON list of one object
    #[arg(long)]
    json: bool,
}

fn budget(text: &str) -> Result<Duration, &'static str> {
    let budget = Some(time(text)?).filter(|budget| !budget.is_zero());
    budget.ok_or("it must be above zero")
}

impl From<TuneError> for Failure {
    fn from(error: TuneError) -> Self {
        Self::blaming_input(error.is_bad_input(), error)
    }
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = load_study(&args.study)?;
    study.preflight(DESIGNS_CHECKED).map_err(Failure::input)?;
    let tuned = until_stopped(async |stop| {
        let (path, budget, threads) = (args.output.clone(), args.budget, args.threads.count());
        let (tell, told) = watch::channel((0.0, String::new()));
        let search =
            tokio::task::spawn_blocking(move || search(&study, &path, budget, threads, &tell));
        // The journal is whole at every moment, so a stop need not wait for the search.
        tokio::select! {
            () = stop.requested() => Err(Failure::Interrupted(INTERRUPTED.into())),
            tuned = show_share(told, search) => tuned.map_err(Failure::running)?,
        }
    })?;
    match args.json {
        true => print_json(&[tuned]),
        false => Ok(print_tuned(&tuned, &args.output)?),
    }
}

fn search(
    study: &Study,
    path: &Path,
    budget: Duration,
    threads: usize,
    tell: &watch::Sender<(f64, String)>,
) -> Result<Tuned, Failure> {
    let mut folder = TuneFolder::claim(path, study, budget.as_secs_f64())?;
    let progress = |progress| drop(tell.send_replace(tuning_progress(progress)));
    let tuned = match tune(study, &mut folder, threads, &progress) {
        Ok(tuned) => tuned,
        Err(error) => {
            folder.abandon_after(&error);
            return Err(error.into());
        }
    };
    folder.write(&tuned, study)?;
    PlotFile::create(&path.join(TuneFolder::PAGE), study)?.draw_tuning(&tuned)?;
    Ok(tuned)
}
