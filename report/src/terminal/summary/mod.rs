//! What a campaign found, for the terminal: the verdict, then tables of bounded length.

mod conditions;
mod envelope;
mod groups;
mod verdict;

use foilborne_results::{Analysis, TableName};
use std::io::{self, Write};

/// Up to this many conditions, the whole summary fits a small terminal.
const IN_VIEW: usize = 4;
/// Crafts and speeds whose stability is checked, at a few milliseconds each.
const DESIGNS_CHECKED: usize = 64;

/// Prints the findings of a campaign.
pub fn print_summary(analysis: &Analysis) -> io::Result<()> {
    verdict::print(analysis)?;
    conditions::print(analysis)?;
    envelope::print_limits(analysis)?;
    envelope::print_operability(analysis)?;
    let mut out = io::stdout();
    writeln!(out)?;
    for warning in crate::warnings(analysis)
        .iter()
        .chain(&instability(analysis))
    {
        writeln!(out, "warning: {warning}")?;
    }
    if analysis.study.condition_count() > IN_VIEW {
        verdict::print_headline(analysis)?;
    }
    let files = ["report.html", "runs.parquet"]
        .into_iter()
        .chain(TableName::ALL.map(TableName::file));
    let files: Vec<_> = files
        .filter(|name| analysis.folder.join(name).exists())
        .collect();
    writeln!(
        out,
        "In {}: {}",
        analysis.folder.display(),
        files.join(", ")
    )
}

/// An unstable craft can settle at a list and still pass, and the log that said so is long gone.
fn instability(analysis: &Analysis) -> Option<String> {
    let study = analysis.has_own_numerics().then_some(&analysis.study)?;
    let designs = study.preflight(DESIGNS_CHECKED).ok()?.designs;
    designs.iter().find_map(|design| {
        let (at, how) = (
            study.describe_design(design.condition),
            design.instability.as_ref()?,
        );
        Some(format!(
            "At {at} the craft is {how}. `foilborne check` lists any others."
        ))
    })
}
