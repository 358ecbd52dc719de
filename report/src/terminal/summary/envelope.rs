//! The tables of limiting wave heights and of operability.

use super::groups::Grouping;
use foilborne_results::{Analysis, Lies, Limit, Operability};
use foilborne_study::Role;
use std::io;

fn lowest_over(title: &str, grouping: &Grouping) -> String {
    (grouping.folded()).map_or(title.to_owned(), |folded| {
        format!("{title}; the lowest over {folded}")
    })
}

pub(super) fn print_limits(analysis: &Analysis) -> io::Result<()> {
    if analysis
        .envelope
        .first()
        .is_none_or(|limit| limit.conditions.len() < 2)
    {
        return Ok(());
    }
    let grouping = Grouping::new(&analysis.study, |role| role != Role::Height);
    let limits = analysis
        .envelope
        .iter()
        .map(|limit| (limit.conditions[0], limit));
    let header = ["limit m", "95% from", "to", "governing"];
    let title = lowest_over("Limiting wave height", &grouping);
    grouping.print(&title, &header, limits, |group| {
        let lowest = group.iter().min_by(|a, b| a.order().total_cmp(&b.order()));
        lowest.map_or(Vec::new(), |limit| limit_cells(analysis, limit))
    })
}

fn limit_cells(analysis: &Analysis, limit: &Limit) -> Vec<String> {
    let metres = |hs: Option<f64>| hs.map_or("-".to_owned(), |hs| format!("{hs:.2}"));
    let flown = |at: Option<&usize>| metres(at.map(|&at| analysis.conditions.summaries()[at].hs));
    let value = match limit.lies {
        Lies::WithinSweep => metres(limit.hs),
        Lies::BelowSweep => format!("< {}", flown(limit.conditions.first())),
        Lies::AboveSweep => format!("> {}", flown(limit.conditions.last())),
        Lies::NotFlown => "?".to_owned(),
    };
    let criteria = &analysis.study.assessment().criteria;
    let governing = limit
        .governing
        .map_or("", |governing| governing.name(criteria));
    vec![
        value,
        metres(limit.low),
        metres(limit.high),
        governing.to_owned(),
    ]
}

pub(super) fn print_operability(analysis: &Analysis) -> io::Result<()> {
    if analysis.operability.is_empty() {
        return Ok(());
    }
    let grouping = Grouping::new(&analysis.study, |role| !Operability::SEAWAY.contains(&role));
    let designs = analysis
        .operability
        .iter()
        .map(|design| (design.condition, design));
    let header = [
        "operable",
        "95% from",
        "to",
        "not covered",
        "below the sweep",
    ];
    let title = lowest_over("Operability, per cent of the time", &grouping);
    grouping.print(&title, &header, designs, |group| {
        let lowest = group
            .iter()
            .min_by(|a, b| a.operable.value.total_cmp(&b.operable.value));
        let shares = lowest.into_iter().flat_map(
            |Operability {
                 operable,
                 uncovered,
                 below_sweep,
                 ..
             }| {
                [
                    operable.value,
                    operable.low,
                    operable.high,
                    *uncovered,
                    *below_sweep,
                ]
            },
        );
        shares.map(|share| format!("{share:.1}")).collect()
    })
}
