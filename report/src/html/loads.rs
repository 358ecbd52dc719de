//! The table of the greatest loads.

use super::gauge::title_of;
use super::parts::{estimate, prose, table, text};
use foilborne_results::{Analysis, Load};
use foilborne_study::words::{setting, significant};
use maud::{Markup, html};

pub(super) fn section(analysis: &Analysis) -> Option<Markup> {
    let study = &analysis.study;
    let row = |load: &Load| {
        let (metric, (peak, condition)) = (&study.metrics()[load.metric], load.peak?);
        let (size, unit) = match peak {
            ..1e4 => (1.0, metric.unit.to_owned()),
            _ => (1e3, format!("k{}", metric.unit)),
        };
        (peak > 0.0).then(|| {
            [
                text(title_of(metric.stem()).replace(", peak", "")),
                text(format!("{} {unit}", significant(peak / size))),
                prose(&study.describe(condition)),
                estimate(load.range.map(|range| range.map(|each| each / size)), &unit),
            ]
        })
    };
    let rows = Vec::from_iter(analysis.loads.iter().filter_map(row));
    (!rows.is_empty()).then(|| html! {
        (table(["Load", "Largest in any run", "Where", "Fatigue range at its worst (95%)"], rows.into_iter()))
        p.note {
            "Over the conditions that do not fail, for the time that was flown: a lifetime holds larger "
            "peaks. A range does the same damage in one cycle a second, with an exponent of "
            (study.craft().fatigue_exponent) ". Power is at the shaft, with an efficiency of "
            (setting(study.craft().propulsive_efficiency())) "."
        }
    })
}
