//! What a campaign found, for the terminal: the verdict, then tables of bounded length.

mod conditions;
mod envelope;
mod failures;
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
    failures::print(analysis)?;
    let mut out = io::stdout();
    writeln!(out)?;
    for warning in crate::warnings(analysis)
        .iter()
        .chain(&unfit_design(analysis))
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

/// A craft can settle at a list, or run with a wet hull, and still pass. The log that said so is
/// long gone.
fn unfit_design(analysis: &Analysis) -> Option<String> {
    let study = analysis.has_own_numerics().then_some(&analysis.study)?;
    let designs = study.preflight(DESIGNS_CHECKED).ok()?.designs;
    designs.iter().find_map(|design| {
        let wet = (design.wet_start)
            .map(|depth| format!("starts with its hull {depth:.2} m in the water"));
        let how = wet.or(design.instability.as_ref().map(|how| format!("is {how}")))?;
        let at = study.describe_design(design.condition);
        Some(format!(
            "At {at} the craft {how}. `foilborne check` lists any others."
        ))
    })
}
