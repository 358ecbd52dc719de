//! One module for each command: its arguments, and what it prints.

mod check;
mod completions;
mod drag;
mod init;
mod merge;
mod rao;
mod replay;
mod report;
mod run;
mod schema;
mod sea;
mod serve;
mod simulate;
mod slurm;
mod stability;
mod status;
mod tune;
mod work;

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub enum Command {
    Init(init::Args),
    Check(check::Args),
    Run(run::Args),
    Serve(serve::Args),
    Work(work::Args),
    Status(status::Args),
    Slurm(slurm::Args),
    Merge(merge::Args),
    Report(report::Args),
    Replay(replay::Args),
    Simulate(simulate::Args),
    Stability(stability::Args),
    Tune(tune::Args),
    Drag(drag::Args),
    Rao(rao::Args),
    Sea(sea::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn execute(self) -> Result<(), Failure> {
        if matches!(self, Self::Stability(_) | Self::Drag(_) | Self::Rao(_)) {
            foilborne_worker::limit_shared_threads().map_err(Failure::running)?;
        }
        match self {
            Self::Init(args) => init::execute(args),
            Self::Check(args) => check::execute(args),
            Self::Run(args) => run::execute(args),
            Self::Serve(args) => serve::execute(args),
            Self::Work(args) => work::execute(args),
            Self::Status(args) => status::execute(args),
            Self::Slurm(args) => slurm::execute(args),
            Self::Merge(args) => merge::execute(args),
            Self::Report(args) => report::execute(args),
            Self::Replay(args) => replay::execute(args),
            Self::Simulate(args) => simulate::execute(args),
            Self::Stability(args) => stability::execute(args),
            Self::Tune(args) => tune::execute(args),
            Self::Drag(args) => drag::execute(args),
            Self::Rao(args) => rao::execute(args),
            Self::Sea(args) => sea::execute(args),
            Self::Schema(args) => schema::execute(args),
            Self::Completions(args) => completions::execute(args),
        }
    }
}
