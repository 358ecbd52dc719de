//! Rare rates, in the words that the page and the terminal share.

use foilborne_core::rare::Event;
use foilborne_results::{Analysis, Hunted, RareStatus};
use foilborne_study::words::{counted, significant};

pub fn events(analysis: &Analysis) -> Option<&'static str> {
    Some(match analysis.study.rare()?.quest.event {
        Event::Crash => "crashes",
        Event::Broach => "broaches",
        Event::HullHit => "hull hits",
    })
}

/// The hours between events, their 95% interval, and what else a reader must know.
pub fn hours(hunted: &Hunted) -> [String; 3] {
    let (rate, [least, most]) = hunted.rate();
    let between = |rate: f64| significant(1.0 / rate);
    let interval = match (least > 0.0, most.is_finite()) {
        (true, true) => format!("{} to {}", between(most), between(least)),
        (false, true) => format!("over {}", between(most)),
        (_, false) => "not bounded".to_owned(),
    };
    let note = match hunted.status {
        RareStatus::Estimated => "",
        RareStatus::Imprecise => "imprecise",
        RareStatus::BelowFloor => "below the floor",
        RareStatus::Stalled => "stalled",
        RareStatus::Belied => "from plain runs",
    };
    [
        rate.map_or("-".to_owned(), between),
        interval,
        note.to_owned(),
    ]
}

/// At most so many, in the study's order: all, or else those with the highest bounds.
pub fn listed(analysis: &Analysis, most: usize) -> Vec<&Hunted> {
    let mut all = Vec::from_iter(&analysis.rare);
    all.sort_by(|a, b| b.rate().1[1].total_cmp(&a.rate().1[1]));
    all.truncate(most);
    all.sort_by_key(|each| each.condition);
    all
}

pub fn warnings(analysis: &Analysis) -> impl Iterator<Item = String> {
    let kinds = [
        (
            RareStatus::Belied,
            "plain runs met the event more often than the rare-event search allows, so it has missed a way to it. Their rate is given; doubt the search in the other conditions too",
        ),
        (
            RareStatus::Stalled,
            "the rare-event search stalled, so there is only a bound on the rate",
        ),
        (
            RareStatus::Imprecise,
            "the rare rate is less precise than was asked for. Raise the budget under [rare], and run again",
        ),
    ];
    let is_finished = analysis.progress.is_complete();
    let kinds = kinds
        .into_iter()
        .filter(move |kind| is_finished || kind.0 != RareStatus::Imprecise);
    kinds.filter_map(|(status, words)| {
        let mut all = analysis.rare.iter().filter(|each| each.status == status);
        let first = analysis.study.describe(all.next()?.condition);
        let conditions = counted(1 + all.count() as u64, "condition");
        Some(format!("In {conditions}, such as {first}, {words}."))
    })
}
