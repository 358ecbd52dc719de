//! Reading the values of a sweep: one value, a list, a range, or a list with ranges in it.

use super::number::{Written, read_number, read_written};
use super::units::Dimension;
use super::{Node, Quantity, Value};
use crate::limits;
use crate::problem::Report;
use crate::spelling::fold;

pub const RANGE_KEYS: [&str; 4] = ["from", "to", "step", "count"];

/// In place of `step`, it asks for the range to be searched.
pub const RESOLUTION: &str = "resolution";

/// The share of a step by which a range may miss its end through rounding.
const SLACK: f64 = 1e-7;

/// The distinct values that `raw` stands for, in order.
pub fn read_series(
    raw: &Node,
    quantity: Quantity,
    key: &str,
    report: &mut Report,
) -> Option<Vec<f64>> {
    let mut values = Vec::new();
    let mut sound = true;
    for item in raw.items() {
        let room = limits::AXIS_VALUES.saturating_sub(values.len());
        let more = match item.value {
            Value::Table(_) => read_range(item, quantity, key, room, report),
            _ => read_number(item, quantity, key, report).map(|number| vec![number]),
        };

        match more {
            Some(more) => values.extend(more),
            // Ranges take time to make, and the limit counts only those that are sound.
            None if item.is_table() => return None,
            None => sound = false,
        }
    }
    if sound && values.is_empty() {
        let cause = format!("{key} has no values, so there would be no conditions");
        report.error(raw, cause).help("give it at least one");
        return None;
    }
    let mut sorted = values.clone();
    sorted.sort_unstable_by(f64::total_cmp);
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        let cause = format!("{key} has {} twice", quantity.dimension.show(pair[0]));
        report
            .error(raw, cause)
            .help("give each value once; raise `runs` for more samples");
        return None;
    }
    sound.then_some(values)
}

/// The heights of `{ from, to, resolution }`, which are those of a range with that step.
pub fn read_search(
    raw: &Node,
    quantity: Quantity,
    key: &str,
    report: &mut Report,
) -> Option<Vec<f64>> {
    let parts = ["from", "to", RESOLUTION].map(|name| raw.find(name));
    let ([Some(from), Some(to), Some(resolution)], 3) = (parts, raw.entries().len()) else {
        let cause = format!("the search of {key} needs from, to and resolution, and nothing else");
        (report.error(raw, cause)).help("for example { from = 0.5, to = 5, resolution = 0.1 }");
        return None;
    };
    let [from, to, resolution] =
        [from, to, resolution].map(|part| read_written(part, quantity.dimension, key, report));
    let range = Range::new([from?, to?, resolution?]);
    if range.step <= 0.0 || range.steps() + SLACK < 1.0 {
        let cause = format!("the search of {key} has no heights to choose between");
        (report.error(raw, cause))
            .help("resolution must be above 0, and `to` at least that much above `from`");
        return None;
    }
    values_of(&range, raw, quantity, (key, limits::AXIS_VALUES), report)
}

/// The usual spelling and the size of the first unit in a series that is not a bare number's.
pub fn unit_of_series(raw: &Node, dimension: &Dimension) -> Option<(&'static str, f64)> {
    raw.items().iter().find_map(|item| {
        let value = item.find("to").unwrap_or(item);
        let written = read_written(value, dimension, "", &mut Report::new(""))?;
        let has_size = |unit: &&str| dimension.size_of(unit) == Some(written.unit_size);
        let unit = dimension.usual_units().into_iter().find(has_size)?;
        matches!(value.value, Value::Text(_)).then_some((unit, written.unit_size))
    })
}

/// A range in the unit it was written in, so that it gives the same bits as the list would.
struct Range {
    from: f64,
    to: f64,
    step: f64,
    unit_size: f64,
}

impl Range {
    fn new(parts: [Written; 3]) -> Self {
        let mut sizes = parts
            .iter()
            .filter(|part| part.number != 0.0)
            .map(|part| part.unit_size);
        let first = sizes.next().unwrap_or(1.0);
        let (unit_size, [from, to, step]) = match sizes.all(|size| size == first) {
            true => (first, parts.map(|part| part.number)),
            false => (1.0, parts.map(Written::converted)),
        };
        Self {
            from,
            to,
            step,
            unit_size,
        }
    }

    fn steps(&self) -> f64 {
        if self.from == self.to {
            0.0
        } else {
            (self.to - self.from) / self.step
        }
    }

    fn values(&self, count: usize) -> Vec<f64> {
        // Thirteen figures of the larger end: −0.3 + 3 × 0.1 is then exactly 0.
        let size = self.from.abs().max(self.to.abs()).max(1e-100);
        let decimals = (12.0 - libm::floor(libm::log10(size))).max(0.0) as usize;
        let value = |index: usize| {
            let number = match index {
                0 => self.from,
                _ => {
                    let drifted = self.from + self.step * index as f64;
                    format!("{drifted:.decimals$}").parse().unwrap_or(drifted)
                }
            };
            Written {
                number,
                unit_size: self.unit_size,
            }
            .converted()
        };
        (0..count).map(value).collect()
    }
}

fn read_range(
    raw: &Node,
    quantity: Quantity,
    key: &str,
    room: usize,
    report: &mut Report,
) -> Option<Vec<f64>> {
    let range = read_range_keys(raw, quantity, key, report)?;
    values_of(&range, raw, quantity, (key, room), report)
}

fn values_of(
    range: &Range,
    raw: &Node,
    quantity: Quantity,
    (key, room): (&str, usize),
    report: &mut Report,
) -> Option<Vec<f64>> {
    let steps = range.steps();
    if steps < 0.0 || !steps.is_finite() {
        let cause = format!("the range of {key} never reaches its end");
        report
            .error(raw, cause)
            .help("step must be positive to count up, and negative to count down");
        return None;
    }
    let count = (steps + SLACK).floor() + 1.0;
    if count > room as f64 {
        let cause = format!(
            "{key} has {count:.0} values, over the limit of {}",
            limits::AXIS_VALUES
        );
        report.error(raw, cause).help("take a longer step");
        return None;
    }
    let values = range.values(count as usize);
    if steps - (count - 1.0) > SLACK {
        let last = quantity.dimension.show(values[values.len() - 1]);
        let cause =
            format!("the range of {key} stops at {last}, as its step does not land on its end");
        report.warning(raw, cause);
    }
    if let Some(rule) = values.iter().find_map(|&value| quantity.objection(value)) {
        report.error(raw, format!("each value of {key} must be {rule}"));
        return None;
    }
    Some(values)
}

fn read_range_keys(
    raw: &Node,
    quantity: Quantity,
    key: &str,
    report: &mut Report,
) -> Option<Range> {
    if raw.find(RESOLUTION).is_some() {
        let cause = format!("{key} cannot be searched here: only all of hs or height can be");
        report.error(raw, cause).help("write step for resolution");
        return None;
    }
    let known = |name: &str| RANGE_KEYS.contains(&fold(name).as_str());
    if let Some((name, node)) = raw.entries().iter().find(|(name, _)| !known(name)) {
        report.unknown(node, "key", name, RANGE_KEYS);
        return None;
    }
    let [from, to, step, count] = RANGE_KEYS.map(|name| raw.find(name));
    let (Some(from), Some(to), Some(spacing), 3) = (from, to, step.xor(count), raw.entries().len())
    else {
        let cause = format!("the range of {key} needs from, to, and either step or count");
        report
            .error(raw, cause)
            .help("for example { from = 0, to = 180, step = 30 }");
        return None;
    };
    let [from, to] = [from, to].map(|end| read_written(end, quantity.dimension, key, report));
    if step.is_some() {
        let step = read_written(spacing, quantity.dimension, key, report);
        return Some(Range::new([from?, to?, step?]));
    }
    let count = read_number(
        spacing,
        Quantity::count(2, limits::AXIS_VALUES as u64),
        "count",
        report,
    )?;
    let range = Range::new([from?, to?, to?]);
    Some(Range {
        step: (range.to - range.from) / (count - 1.0),
        ..range
    })
}
