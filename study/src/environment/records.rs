//! Choosing records from a file of measured seas.

use crate::document::Node;
use crate::files::{Files, Location};
use crate::near;
use crate::problem::Report;
use crate::sweep::Sweep;
use foilborne_formats::{Choice, Purpose, Record, read_spectra, span_of};
use jiff::civil::{Date, DateTime, Time};

/// The keys of `[sea]` that choose among records.
pub const CHOICE_KEYS: [&str; 5] = ["location", "near", "start", "end", "every"];

/// Reads the sea's file and makes the chosen records an axis of the sweep.
///
/// The axis's values are places in the list that is returned, which is empty after a mistake.
pub fn read(
    sea: &Node,
    sweep: &mut Sweep,
    from: &Location,
    files: &mut Files,
    report: &mut Report,
) -> Vec<Record> {
    let file = &sea["file"];
    let choice = choice(sea, report);
    let read = from.named(file).and_then(|location| {
        let wanted = (Purpose::Spectra, &choice);
        files.part(
            (&location, Some(file)),
            wanted,
            report,
            |bytes, siblings| read_spectra(file.text(), bytes, siblings, &choice),
        )
    });
    let Some(records) = read.map(|records| records.usable) else {
        return Vec::new();
    };
    let course = sweep.line("course");
    if let Some(line) = sweep.line("record") {
        report.unwanted(sea, &CHOICE_KEYS, "when the sweep lists its records");
        let listed = sweep
            .find("record")
            .map_or(&[][..], |axis| &sweep.axes()[axis].values);
        let sound = listed
            .iter()
            .all(|&number| check_listed(number as usize, &records, course.is_some(), line, report));
        return if sound { records } else { Vec::new() };
    }
    let mut chosen = choose(sea, &choice, &records, report);
    if let Some(line) = course {
        keep_directional(&mut chosen, &records, line, report);
    }
    if chosen.is_empty() {
        return Vec::new();
    }
    sweep.add_standard(
        "record",
        chosen.into_iter().map(|number| number as f64).collect(),
        file.line,
    );
    records
}

fn check_listed(
    number: usize,
    records: &[Record],
    needs_directions: bool,
    line: usize,
    report: &mut Report,
) -> bool {
    let cause = match records.get(number) {
        None => format!(
            "there is no record {number}: the file has {} that can be used, counted from 0",
            records.len()
        ),
        Some(record) if needs_directions && record.spreading.is_none() => {
            format!("record {number} has no directions, so a course gives it no heading")
        }
        Some(_) => return true,
    };
    report
        .error(line, cause)
        .help("`foilborne sea FILE` lists the records");
    false
}

fn choice(sea: &Node, report: &mut Report) -> Choice {
    let numbers = sea["location"].items().iter().filter_map(Node::optional);
    Choice {
        locations: numbers.map(|number| number as usize).collect(),
        near: near::read(sea, report),
        start: moment(&sea["start"], "start", Time::MIN, report),
        end: moment(&sea["end"], "end", Time::MAX, report),
    }
}

/// The number of the records' place that is nearest to a longitude and latitude.
fn nearest(
    node: &Node,
    position: [f64; 2],
    records: &[Record],
    report: &mut Report,
) -> Option<usize> {
    let places = records.iter().filter_map(|record| record.place);
    let distances = places.filter_map(|place| Some((place.distance_to(position)?, place)));
    let Some((_, place)) = distances.min_by(|a, b| a.0.total_cmp(&b.0)) else {
        report
            .error(node, "the file has no longitudes and latitudes")
            .help("use location in place of near");
        return None;
    };
    if let Some(cause) = near::too_far(&place, position) {
        report.warning(node, cause);
    }
    Some(place.number)
}

fn choose(sea: &Node, choice: &Choice, records: &[Record], report: &mut Report) -> Vec<usize> {
    let places = match choice
        .near
        .map(|position| nearest(&sea["near"], position, records, report))
    {
        Some(Some(place)) => vec![place],
        Some(None) => return Vec::new(),
        None => choice.locations.clone(),
    };
    let place_of = |record: &Record| record.place.map_or(1, |place| place.number);
    let known: std::collections::HashSet<usize> = records.iter().map(place_of).collect();
    if let Some(place) = places.iter().find(|place| !known.contains(place)) {
        let cause = format!("the file has no usable record at location {place}");
        report
            .error(&sea["location"], cause)
            .help("`foilborne sea FILE` lists the records");
        return Vec::new();
    }
    let places: std::collections::HashSet<usize> = places.into_iter().collect();
    // Counted for each place, so that every place keeps the same times.
    let mut seen = std::collections::HashMap::new();
    let mut is_due = |record: &Record| {
        let count = seen.entry(place_of(record)).or_insert(0usize);
        *count += 1;
        (*count - 1).is_multiple_of(sea["every"].count().max(1))
    };
    let wanted = |record: &Record| {
        (places.is_empty() || places.contains(&place_of(record))) && choice.has_time(record.time)
    };
    let chosen: Vec<usize> = (0..records.len())
        .filter(|&number| wanted(&records[number]) && is_due(&records[number]))
        .collect();
    if chosen.is_empty() {
        let help = span_of(records.iter().filter_map(|record| record.time));
        report
            .error(sea, "no record lies between start and end")
            .help(help);
    }
    chosen
}

/// A date without a time of day stands for `bare` on that day.
fn moment(node: &Node, key: &str, bare: Time, report: &mut Report) -> Option<DateTime> {
    let text = Some(node.text().trim_end_matches(['Z', 'z'])).filter(|text| !text.is_empty())?;
    let has_offset = text.contains('+') || text.matches('-').count() > 2;
    let moment = match text.contains(':') {
        true => text.parse::<DateTime>().ok().filter(|_| !has_offset),
        false => text.parse::<Date>().ok().map(|date| date.to_datetime(bare)),
    };
    if moment.is_none() {
        let help =
            "write it as \"2020-06-01\" or \"2020-06-01 12:00\", in the file's own time zone";
        report
            .error(node, format!("{key} {} is not a date", node.value))
            .help(help);
    }
    moment
}

fn keep_directional(chosen: &mut Vec<usize>, records: &[Record], line: usize, report: &mut Report) {
    let before = chosen.len();
    chosen.retain(|&number| records[number].spreading.is_some());
    if chosen.is_empty() && before > 0 {
        let help =
            "sweep heading instead, or put the buoy's four directional files beside its spectra";
        report
            .error(
                line,
                "course needs wave directions, and the sea's file has none",
            )
            .help(help);
    } else if chosen.len() < before {
        let cause = format!(
            "{} of {before} records have no directions and are left out, as a course gives them no heading",
            before - chosen.len()
        );
        report.warning(line, cause);
    }
}
