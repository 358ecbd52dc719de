//! The table of limiting wave heights.

use super::groups::Grouping;
use crate::answer::words;
use foilborne_results::{Analysis, Lies, Limit};
use foilborne_study::Role;
use foilborne_study::words::significant;
use std::io;

/// Returns whether there are any.
pub(super) fn print_limits(analysis: &Analysis, most_rows: usize) -> io::Result<bool> {
    let envelope = &analysis.envelope;
    if envelope.iter().all(|limit| limit.conditions.len() < 2) {
        return Ok(false);
    }
    let grouping = Grouping::new(&analysis.study, |role| role != Role::Height, most_rows);
    let limits = envelope.iter().map(|limit| (limit.conditions[0], limit));
    let limit = format!("limit {}", words::height_unit(&analysis.study).name);
    let title = match grouping.folded() {
        Some(folded) => {
            format!("Limiting wave height; the lowest over {folded} (--long lists all)")
        }
        None => "Limiting wave height".to_owned(),
    };
    grouping.print(
        &title,
        &[&limit, "95% from", "to", "governing"],
        limits,
        |group| {
            let lowest = Limit::lowest(group.iter().copied());
            lowest.map_or(Vec::new(), |limit| cells(analysis, limit))
        },
    )?;
    Ok(true)
}

fn cells(analysis: &Analysis, limit: &Limit) -> Vec<String> {
    let unit = words::height_unit(&analysis.study);
    let end = |hs: Option<f64>| hs.map_or("-".to_owned(), |hs| significant(hs / unit.size));
    let bound = match limit.lies {
        Lies::AboveSweep => limit.conditions[limit.conditions.len() - 1],
        _ => limit.conditions[0],
    };
    let hs = (limit.hs).unwrap_or(analysis.conditions.summaries()[bound].hs);
    let criteria = &analysis.study.assessment().criteria;
    let governing = limit.governing.map(|governing| match limit.is_idle() {
        true => format!("{} (no such sea)", governing.name(criteria)),
        false => governing.name(criteria).to_owned(),
    });
    vec![
        words::limit(limit.lies, hs, unit),
        end(limit.low),
        end(limit.high),
        governing.unwrap_or_default(),
    ]
}
