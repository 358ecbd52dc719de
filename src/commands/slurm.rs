//! `foilborne slurm`.

use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Args {}

pub fn execute(_: Args) -> Result<(), Failure> {
    Err(Failure::running("this command is not built yet"))
}
