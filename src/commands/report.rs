//! `foilborne report`.

use crate::failure::Failure;
use crate::messages::Kind;
use crate::output::{LongFlag, print_findings, print_rows};
use foilborne_report::report_page;
use foilborne_results::{Folder, TableName};
use foilborne_study::Problem;
use std::path::PathBuf;

/// Aggregate and draw a campaign's results again, without simulating.
///
/// The runs are judged by the criteria and scatter table in DIR/inputs, which may be edited, or by
/// those given here. On an unfinished campaign it reports the runs so far, and says so.
#[derive(clap::Args)]
pub struct Args {
    /// The results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Take [criteria] and [operability] from this TOML file, which may be a whole study
    #[arg(long, value_name = "FILE")]
    criteria: Option<PathBuf>,
    /// Take the wave scatter table or time series from this CSV, xlsx or NetCDF file
    #[arg(long, value_name = "FILE")]
    scatter: Option<PathBuf>,
    /// Print the rows of a table as a JSON list of objects
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    long: LongFlag,
    /// The table that --json prints
    #[arg(long, value_enum, default_value = "conditions", requires = "json")]
    table: Table,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Table {
    Conditions,
    Envelope,
    Operability,
    Months,
    Rare,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let folder = Folder::open(&args.folder)?;
    let mut study = folder.study_as_edited()?;
    if let Some(file) = &args.criteria {
        study.reassess(file).map_err(Failure::input)?;
    }
    if let Some(file) = &args.scatter {
        study.replace_scatter(file).map_err(Failure::input)?;
    }
    let known = folder.study().warnings();
    let is_new = |warning: &&Problem| known.iter().all(|old| old.cause != warning.cause);
    for warning in study.warnings().iter().filter(is_new) {
        Kind::Warning.tell(warning);
    }
    let analysis = folder.report(study, report_page)?;
    match args.table {
        Table::Conditions => print_findings(&analysis, args.json, args.long),
        Table::Envelope => print_rows(&analysis, TableName::Envelope),
        Table::Operability => print_rows(&analysis, TableName::Operability),
        Table::Months => print_rows(&analysis, TableName::Months),
        Table::Rare => print_rows(&analysis, TableName::Rare),
    }
}
