//! What happened in a run and when, in words, and as a chart with a lane for each kind of event.

use crate::plot::style::{Colour, GREEN, INK, ORANGE, PURPLE, VERMILION};
use crate::plot::{Anchor, Chart, Mark, Scale, text_width};
use foilborne_core::craft::Command;
use foilborne_core::{Ending, Manoeuvre, Outcome};
use foilborne_results::{Film, Happening, History, SingleRun};

/// Pixels.
const LANE: f64 = 30.0;
const LEAST_BAR: f64 = 2.0;

/// An episode, or a moment if it ends as it starts.
pub(super) struct Event {
    pub label: String,
    pub start: f64,
    pub end: f64,
    pub colour: Colour,
    /// `None` for a moment: a turning point of the whole run.
    pub happening: Option<Happening>,
}

/// All that lie within the film, in order of time.
pub(super) fn events(run: &SingleRun, history: &History, film: &Film) -> Vec<Event> {
    let foils = &run.flight().condition().craft.foils;
    let episodes = film.episodes.iter().map(|episode| {
        let (label, colour) = match episode.happening {
            Happening::HullContact => ("hull in the water".to_owned(), VERMILION),
            Happening::Broach(foil) => (format!("broach of {}", foils[foil].name), PURPLE),
            Happening::Cavity(foil) => (format!("air or vapour on {}", foils[foil].name), ORANGE),
        };
        Event {
            label,
            start: episode.start,
            end: episode.end,
            colour,
            happening: Some(episode.happening),
        }
    });
    let [first, last] = crate::plot::extent(film.frames.iter().map(|frame| frame[0]));
    let filmed = moments(run, history, film)
        .into_iter()
        .filter(|(time, ..)| (first..=last).contains(time));
    let moments = filmed.map(|(time, label, colour)| Event {
        label,
        start: time,
        end: time,
        colour,
        happening: None,
    });
    let mut all: Vec<Event> = episodes.chain(moments).collect();
    all.sort_by(|a, b| a.start.total_cmp(&b.start));
    all
}

fn moments(run: &SingleRun, history: &History, film: &Film) -> Vec<(f64, String, Colour)> {
    let (condition, result) = (run.flight().condition(), &history.result);
    let mut moments = Vec::new();
    let mut add = |time: Option<f64>, label: &str, colour| {
        moments.extend(time.map(|time| (time, label.to_owned(), colour)))
    };
    for ramp in &condition.schedule {
        let what = match ramp.command {
            Command::Height => "height",
            Command::Pitch => "pitch",
            Command::Roll => "roll",
            Command::Speed => "speed",
            Command::TurnRate => "turn",
            Command::Throttle => "throttle",
        };
        add(Some(ramp.start), &format!("{what} command"), INK);
    }
    if let (Some(failure), Some(name)) = (&condition.failure, run.study().failure(run.indices().0))
    {
        let over = failure.length.map(|length| failure.start + length);
        add(Some(failure.start), &format!("failure: {name}"), VERMILION);
        add(over, "failure ends", INK);
    }
    match condition.manoeuvre {
        Manoeuvre::Cruise => {}
        Manoeuvre::TakeOff { .. } => {
            let time = run.row(result).get("take_off_time_s").cloned();
            add(Some(0.0), "throttle opens", INK);
            add(time.and_then(|time| time.as_f64()), "take-off", GREEN);
        }
        Manoeuvre::Landing { .. } => {
            let wet = (film.episodes.iter())
                .find(|episode| episode.happening == Happening::HullContact && episode.end >= 0.0);
            // A film that starts later may have missed the first contact.
            let whole = film.episodes_left_out == 0
                && film.frames.first().is_some_and(|frame| frame[0] <= 0.0);
            let touchdown = wet.filter(|_| whole).map(|wet| wet.start.max(0.0));
            add(Some(0.0), "throttle closes", INK);
            add(touchdown, "touchdown", GREEN);
        }
    }
    let end = Some(history.courses[0].last);
    match (result.outcome, result.ending) {
        (Outcome::Crashed, Some(ending)) => {
            add(end, &format!("crash: {}", ending.name()), VERMILION)
        }
        (Outcome::Crashed | Outcome::Diverged, _) => add(end, result.outcome.name(), VERMILION),
        (_, Some(Ending::Landed)) => add(end, "landed", GREEN),
        _ => {}
    }
    moments
}

/// A line across a chart, between these ends of its y axis, at each moment.
pub(super) fn moment_lines(events: &[Event], ends: [f64; 2]) -> impl Iterator<Item = Mark> {
    let moments = events.iter().filter(|event| event.happening.is_none());
    moments.map(move |event| Mark::Dashes(ends.map(|y| [event.start, y]).into(), event.colour))
}

/// `None` if nothing happened.
pub(super) fn chart(events: &[Event], time: &Scale, width: f64) -> Option<Chart> {
    events.first()?;
    let mut lanes: Vec<&Event> = Vec::new();
    for event in events {
        if lanes.iter().all(|lane| lane.label != event.label) {
            lanes.push(event);
        }
    }
    lanes.sort_by_key(|lane| lane.happening);
    let count = lanes.len() as f64;
    let mut downwards = Scale::between("", count, 0.0);
    downwards.ticks.clear();
    let mut chart = Chart::new("Events", [width, LANE * count], time.clone(), downwards);
    let pixel = (time.end - time.start) / width;
    for (place, lane) in lanes.iter().enumerate() {
        let top = place as f64;
        for event in events.iter().filter(|event| event.label == lane.label) {
            let start = event.start.min(time.end - LEAST_BAR * pixel);
            let end = event.end.max(start + LEAST_BAR * pixel);
            let bar = Mark::block([start, top + 0.55], [end, top + 0.95], event.colour);
            chart.marks.push(bar);
        }
        // Over its first event, as far as there is room.
        let at = lane.start.min(time.end - text_width(&lane.label) * pixel);
        let label = Mark::Text([at, top + 0.3], lane.label.clone(), Anchor::Start, INK);
        chart.marks.push(label);
    }
    Some(chart.stacked(true))
}
