//! `foilborne simulate`.

use crate::campaign::flags::EngineName;
use crate::failure::Failure;
use crate::history::HistoryFlags;
use crate::input::load_study;
use crate::messages::Kind;
use foilborne_core::linear::instability;
use foilborne_results::SingleRun;
use std::path::PathBuf;
use std::sync::Arc;

/// Crafts and speeds against which a stated time step is checked.
const DESIGNS_CHECKED: usize = 16;

/// Fly one run of a study, and give its time history
///
/// The run starts from trim, or from the study's [initial] disturbance, and follows its
/// [[schedule]] of commands, in calm water or waves. It is the run that a campaign would fly.
#[derive(clap::Args)]
pub struct Args {
    /// The study file
    study: PathBuf,
    /// Which condition of the sweep, counted from 0 [default: 0]
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    condition: Option<usize>,
    /// Which random sea
    #[arg(
        long,
        value_name = "R",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    run: u64,
    /// The engine that flies it
    #[arg(long, value_enum, default_value_t = EngineName::Fast)]
    engine: EngineName,
    #[command(flatten)]
    history: HistoryFlags,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = Arc::new(load_study(&args.study)?);
    study.preflight(DESIGNS_CHECKED).map_err(Failure::input)?;

    let (conditions, condition) = (study.condition_count(), args.condition.unwrap_or(0));
    if args.condition.is_none() && conditions > 1 {
        Kind::Note.tell(format!(
            "this is the first of {conditions} conditions; see --condition"
        ));
    }
    let run = SingleRun::new(study, condition, args.run, args.engine.into())?;
    if let Some(instability) = instability(run.flight()) {
        Kind::Warning.tell(format!("the craft is {instability}"));
    }
    args.history.fly(run)
}
