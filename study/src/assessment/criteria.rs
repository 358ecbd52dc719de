//! Reading `[criteria]`.

use super::presets::{Limit, PRESETS};
use super::{Bound, Criterion, Scope, Subject};
use crate::document::units::{
    ACCELERATION, ANGLE, DOSE, Dimension, ENERGY_PER_DISTANCE, EVENT_RATE, FORCE, LENGTH, MOMENT,
    POWER, PURE, SHARE, SPEED, TIME,
};
use crate::document::{Node, Quantity, Value, read_number, tidy};
use crate::problem::Report;
use crate::spelling::{fold, position};
use foilborne_core::{MetricKind, column_of, snake_case};

/// The keys of `[criteria]` that are not limits.
const OWN_KEYS: [&str; 2] = ["preset", "points"];

/// Something that can be limited.
struct Limitable {
    /// Ends in its unit.
    name: String,
    /// Without its unit.
    stem: String,
    subject: Subject,
    unit: &'static str,
}

impl Limitable {
    fn all(scope: Scope) -> Vec<Self> {
        let metrics = (0..scope.metrics.len()).map(Subject::Metric);
        let subjects = metrics.chain(Subject::of_endings(scope.manoeuvre));
        subjects.map(|each| Self::new(each, scope)).collect()
    }

    fn new(subject: Subject, Scope { metrics, .. }: Scope) -> Self {
        let stem = subject.stem(metrics).to_owned();
        let (name, unit) = match subject {
            _ if subject.is_rate(metrics) => (format!("{stem}_per_hour"), EVENT_RATE.unit),
            Subject::Metric(index) => (metrics[index].name.clone(), metrics[index].unit),
            _ => (stem.clone(), ""),
        };
        Self {
            name,
            stem,
            subject,
            unit,
        }
    }

    fn dimension(&self) -> &'static Dimension {
        let dimensions = [
            &LENGTH,
            &ANGLE,
            &SPEED,
            &ACCELERATION,
            &SHARE,
            &EVENT_RATE,
            &DOSE,
            &TIME,
            &FORCE,
            &MOMENT,
            &POWER,
            &ENERGY_PER_DISTANCE,
        ];
        match self.subject {
            Subject::CrashProbability | Subject::TakeOffProbability => &SHARE,
            _ => dimensions
                .into_iter()
                .find(|dimension| dimension.size_of(self.unit).is_some())
                .unwrap_or(&PURE),
        }
    }

    /// A limit in this quantity's own unit. A bare number is in that unit if `key` names it.
    fn limit(&self, raw: &Node, key: &str, report: &mut Report) -> Option<f64> {
        let dimension = self.dimension();
        let names_unit = snake_case(key) == self.name || self.unit == "%";
        let is_bare = match &raw.value {
            Value::Text(text) => text
                .trim()
                .chars()
                .all(|letter| "0123456789.,+-".contains(letter)),
            _ => true,
        };
        let limit = match names_unit && is_bare {
            true => read_number(raw, Quantity::any(&PURE), key, report)?,
            false => {
                let size = dimension.size_of(self.unit).unwrap_or(1.0);
                tidy(read_number(raw, Quantity::any(dimension), key, report)? / size)
            }
        };
        Some(limit)
    }

    fn criterion(&self, bound: Bound, limit: f64, preset: Option<&'static str>) -> Criterion {
        Criterion {
            name: self.name.clone(),
            subject: self.subject,
            bound,
            limit,
            unit: self.unit,
            preset,
        }
    }
}

/// The study's own limits replace a preset's, and of two presets the stricter holds.
pub fn read(table: &Node, scope: Scope, report: &mut Report) -> Vec<Criterion> {
    let all = Limitable::all(scope);
    let mut criteria = from_presets(table, scope, &all, report);
    let names: Vec<&str> = all
        .iter()
        .map(|one| one.name.as_str())
        .chain(all.iter().map(|one| one.stem.as_str()))
        .collect();
    let find = |key: &str| {
        let key = snake_case(key);
        position(&key, &names[..all.len()]).or_else(|| position(&key, &names[all.len()..]))
    };
    let mut seen = Vec::new();
    for (key, raw) in table
        .entries()
        .iter()
        .skip(OWN_KEYS.len())
        .take(2 * names.len())
    {
        let Some(limitable) = find(key).map(|index| &all[index]) else {
            report.unknown(
                raw,
                "metric",
                key,
                names[..all.len()].iter().copied().chain(OWN_KEYS),
            );
            continue;
        };
        if seen.contains(&limitable.subject) {
            report
                .error(raw, format!("{} is limited twice", limitable.name))
                .help("for two bounds write { min = ..., max = ... }");
        }
        seen.push(limitable.subject);
        criteria.retain(|criterion| criterion.subject != limitable.subject);
        criteria.extend(own_criteria(limitable, key, raw, scope, report));
    }
    let order = |criterion: &Criterion| all.iter().position(|one| one.subject == criterion.subject);
    criteria.sort_by_key(order);
    criteria
}

/// Unless the study asks for less, a take-off passes only if every run takes off.
pub fn require_take_off(criteria: &mut Vec<Criterion>, scope: Scope) {
    let subject = Subject::TakeOffProbability;
    if scope.manoeuvre.is_take_off() && criteria.iter().all(|each| each.subject != subject) {
        criteria.push(Limitable::new(subject, scope).criterion(Bound::AtLeast, 1.0, None));
    }
}

fn own_criteria(
    limitable: &Limitable,
    key: &str,
    raw: &Node,
    scope: Scope,
    report: &mut Report,
) -> Vec<Criterion> {
    for (bound, node) in raw
        .entries()
        .iter()
        .filter(|(bound, _)| !["min", "max"].contains(&fold(bound).as_str()))
    {
        report.unknown(node, "key", bound, ["min", "max"]);
    }
    if raw.value == Value::Table(Vec::new()) {
        report.error(raw, format!("{key} has neither min nor max"));
    }
    let bounds = match raw.is_table() {
        true => [raw.find("max"), raw.find("min")],
        false if limitable.subject == Subject::TakeOffProbability => [None, Some(raw)],
        false => [Some(raw), None],
    };
    let [most, least] = bounds.map(|node| limitable.limit(node?, key, report));
    let mut criteria: Vec<Criterion> = [(Bound::AtMost, most), (Bound::AtLeast, least)]
        .into_iter()
        .filter_map(|(bound, limit)| Some(limitable.criterion(bound, limit?, None)))
        .collect();
    criteria
        .iter()
        .for_each(|criterion| check_limit(criterion, raw, scope, report));
    if let [upper, lower] = &mut criteria[..] {
        lower.name.push_str("_min");
        if lower.limit >= upper.limit {
            report.error(raw, format!("{key} has a min that is not below its max"));
        }
    }
    criteria
}

fn check_limit(criterion: &Criterion, raw: &Node, scope: Scope, report: &mut Report) {
    let Criterion { name, limit, .. } = criterion;
    let kind = match criterion.subject {
        Subject::Metric(index) => Some(scope.metrics[index].kind),
        Subject::CrashRate => Some(MetricKind::Count),
        Subject::CrashProbability | Subject::TakeOffProbability => None,
    };
    if *limit < 0.0 && kind != Some(MetricKind::Mean) {
        report.error(
            raw,
            format!("{name} is never negative, so a limit of {limit} means nothing"),
        );
    } else if kind.is_none() && *limit > 1.0 {
        report
            .error(raw, format!("{name} is {limit}, but must be at most 1"))
            .help(format!("for per cent write \"{limit}%\""));
    } else if name == "speed_mean_m_s" && !raw.is_table() {
        report
            .warning(raw, "this is an upper limit on the mean speed")
            .help("for a lower one write { min = ... }");
    }
}

fn from_presets(
    table: &Node,
    scope: Scope,
    all: &[Limitable],
    report: &mut Report,
) -> Vec<Criterion> {
    let mut criteria: Vec<Criterion> = Vec::new();
    let mut places = Vec::new();
    for node in table["preset"].items() {
        let Some(&(preset, limits)) = PRESETS.iter().find(|preset| preset.0 == node.text()) else {
            continue;
        };
        for limit in limits {
            places.extend(limit.place);
            let name = preset_metric(limit, node, &table["points"], scope, report);
            let points = scope.craft.points.iter().filter(|_| limit.is_everywhere);
            let names = points.map(|point| column_of(&point.name, limit.metric));
            let names: Vec<String> = names.chain(name).collect();
            for limitable in all.iter().filter(|one| names.contains(&one.name)) {
                let subject = limitable.subject;
                criteria.retain(|other| other.subject != subject || other.limit <= limit.most);
                if criteria.iter().all(|other| other.subject != subject) {
                    criteria.push(limitable.criterion(Bound::AtMost, limit.most, Some(preset)));
                }
            }
        }
    }
    for (place, node) in table["points"].entries() {
        if !places.contains(&fold(place).as_str())
            && !table["preset"].items().iter().any(Node::is_refused)
        {
            report
                .error(
                    node,
                    format!("no chosen preset has a place called `{place}`"),
                )
                .help("remove it");
        }
    }
    criteria
}

/// The name of the metric that a preset's limit falls on in this craft.
fn preset_metric(
    limit: &Limit,
    preset: &Node,
    points: &Node,
    scope: Scope,
    report: &mut Report,
) -> Option<String> {
    let Some(place) = limit.place else {
        return Some(limit.metric.to_owned());
    };
    let own: Vec<&str> = scope
        .craft
        .points
        .iter()
        .map(|point| point.name.as_str())
        .collect();
    let renamed = points.find(place);
    let name = renamed.map_or(place, Node::text);
    match (position(name, &own), renamed) {
        (Some(index), _) => return Some(column_of(own[index], limit.metric)),
        (None, _) if fold(name) == "cg" => return Some(limit.metric.to_owned()),
        (None, Some(node)) if node.is_refused() => {}
        (None, Some(node)) => {
            report.unknown(node, "point", name, own.iter().copied().chain(["cg"]));
        }
        (None, None) => {
            let cause = format!(
                "preset {} limits the motion at the {place}, and the craft has no point called `{place}`",
                preset.value
            );
            let help = format!(
                "add a [[point]] with name = \"{place}\" to the craft, or write points = {{ {place} = \"cg\" }} here, with any of its points"
            );
            report.error(preset, cause).help(help);
        }
    }
    None
}
