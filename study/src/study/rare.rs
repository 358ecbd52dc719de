//! Reading `[rare]`.

use super::Study;
use crate::assessment::Subject;
use crate::document::units::{EVENT_RATE, SHARE, TIME};
use crate::document::{Key, Node, Quantity, Shape};
use crate::problem::Report;
use foilborne_core::Manoeuvre;
use foilborne_core::rare::{Event, Quest};
use foilborne_core::sea::Sea;

const EVENTS: [(&str, Event); 3] = [
    ("crash", Event::Crash),
    ("broach", Event::Broach),
    ("hull_hit", Event::HullHit),
];

/// How a rate that plain runs cannot see is estimated in each condition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rare {
    pub quest: Quest,
    /// What it is the rate of.
    pub subject: Subject,
    /// Half the width of the 95% interval, as a share of the rate.
    pub precision: f64,
    /// Seconds that one condition may fly.
    pub budget: f64,
}

pub fn keys() -> Vec<Key> {
    vec![
        Key::new("event", Shape::choice(&EVENTS), "What the rate is of").required(),
        Key::new(
            "precision",
            Quantity::positive_to(&SHARE, 1.0),
            "Half the width of the 95% interval to stop at, as a share of the rate",
        )
        .or("50%"),
        Key::new(
            "budget",
            Quantity::positive_to(&TIME, 1e12),
            "The simulated time that one condition may take",
        )
        .or("3000 h"),
        Key::new(
            "floor",
            Quantity::within(&EVENT_RATE, 1e-15, 1.0),
            "A lower rate is only bounded",
        )
        .or("1e-8 /h"),
        Key::new(
            "window",
            Quantity::within(&TIME, 1.0, 3600.0),
            "Counted time of each short run, and the time that a crash is given to build up",
        )
        .or("30 s"),
    ]
}

impl Rare {
    pub(super) fn read(table: &Node, metrics: &[foilborne_core::Metric]) -> Option<Self> {
        let event = table.is_table().then(|| table["event"].chosen(&EVENTS))??;
        Some(Self {
            quest: Quest {
                event,
                window: table["window"].number(),
                floor: table["floor"].number(),
            },
            subject: (event.count_among(metrics)).map_or(Subject::CrashRate, Subject::Metric),
            precision: table["precision"].number(),
            budget: table["budget"].number(),
        })
    }

    /// As the file writes it.
    pub fn event(&self) -> &'static str {
        EVENTS[self.quest.event as usize].0
    }
}

pub(super) fn check(study: &Study, report: &mut Report) {
    let (Some(rare), table) = (study.rare, &study.tree["rare"]) else {
        return;
    };
    let lacks = [
        (!study.environment.is_random()).then_some("a random sea"),
        (study.manoeuvre() != Manoeuvre::Cruise)
            .then_some("a cruise, and not a take-off or landing"),
        (!study.tree["schedule"].items().is_empty()).then_some("steady flight, with no schedule"),
        (rare.quest.event == Event::HullHit && study.craft.hull.is_none())
            .then_some("a hull to hit"),
        (rare.quest.event == Event::Broach && study.craft.foils.is_empty())
            .then_some("a foil to broach"),
    ];
    for lack in lacks.into_iter().flatten() {
        (report.error(table, format!("[rare] needs {lack}"))).help("remove [rare]");
    }
    let mut limits = study.assessment.criteria.iter();
    if let Some(limit) = limits.find(|each| {
        each.subject == rare.subject && (1e-300..=2.0 * rare.quest.floor).contains(&each.limit)
    }) {
        let cause = format!(
            "{} is limited to {:e}, which a rate that is only bounded by the floor cannot pass",
            limit.name, limit.limit
        );
        (report.warning(table, cause)).help(format!("add floor = \"{:e} /h\"", limit.limit / 10.0));
    }
}

impl Study {
    pub fn rare(&self) -> Option<&Rare> {
        self.rare.as_ref()
    }

    /// Whether a condition gets estimates of the rare rate if it is flown: the intact craft does, in waves.
    pub fn is_hunted(&self, index: usize) -> bool {
        let sea = || self.environment.sea(&self.sweep.coordinates(index));
        self.rare.is_some() && index < self.intact_count() && matches!(sea(), Sea::Irregular(_))
    }

    /// About the most time that one estimate of a condition flies; zero without `[rare]`.
    pub fn longest_estimate(&self, index: usize) -> f64 {
        let sea = self.environment.sea(&self.sweep.coordinates(index));
        self.rare.map_or(0.0, |rare| {
            rare.quest.longest_flown(&sea, self.flying.settle)
        })
    }
}
