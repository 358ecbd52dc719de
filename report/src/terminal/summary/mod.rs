//! What a campaign found, for the terminal: the answer, then tables of bounded length.

mod conditions;
mod envelope;
mod failures;
mod groups;
mod rare;
mod settings;
mod verdict;

use super::table::{paragraph, say};
use foilborne_results::{Analysis, TableName};
use std::io;

/// Up to this many conditions are listed without being asked for.
const FEW: usize = 12;
/// The rows that a table is folded into, unless it is to be long.
const MOST_ROWS: usize = 24;
/// Crafts and speeds whose stability is checked, at a few milliseconds each.
const DESIGNS_CHECKED: usize = 64;

/// Prints the findings of a campaign; if `long`, with every setting, limit and condition.
pub fn print_summary(analysis: &Analysis, long: bool) -> io::Result<()> {
    let most_rows = if long { usize::MAX } else { MOST_ROWS };
    verdict::print(analysis)?;
    settings::print(analysis, most_rows)?;
    settings::print_months(analysis, most_rows)?;
    let has_limits = envelope::print_limits(analysis, most_rows)?;
    let count = analysis.conditions.wanted().count();
    if long || !has_limits || count <= FEW {
        conditions::print(analysis, most_rows)?;
    }
    rare::print(analysis, most_rows)?;
    failures::print(analysis)?;
    say("")?;
    for warning in crate::warnings(analysis)
        .iter()
        .chain(&unfit_design(analysis))
    {
        paragraph(&format!("warning: {warning}"))?;
    }
    if count > FEW {
        verdict::print_headline(analysis)?;
    }
    if !analysis.is_saved() {
        let folder = analysis.folder.display();
        return paragraph(&format!(
            "{folder} is read-only, so its tables and report are as they were."
        ));
    }
    let files = ["report.html", "runs.parquet", "estimates.parquet"]
        .into_iter()
        .chain(TableName::ALL.map(TableName::file));
    let files: Vec<_> = files
        .filter(|name| analysis.folder.join(name).exists())
        .collect();
    paragraph(&format!(
        "In {}: {}",
        analysis.folder.display(),
        files.join(", ")
    ))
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
