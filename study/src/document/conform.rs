//! Checking a tree against its shape.

use super::{Key, Node, Quantity, Shape, Value, read_number};
use crate::limits;
use crate::problem::Report;
use crate::spelling::{fold, nearest, squeeze};
use crate::words::listed;

/// Reported of one table.
const MOST_UNKNOWN_KEYS: usize = 100;

/// Checks the value of `key`, converting units and filling in defaults.
pub fn conform(raw: &Node, shape: &Shape, key: &str, report: &mut Report) -> Node {
    let value = checked(raw, shape, key, report);
    Node::new(value.unwrap_or(Value::Nothing), raw.line)
}

fn checked(raw: &Node, shape: &Shape, key: &str, report: &mut Report) -> Option<Value> {
    match (shape, &raw.value) {
        (Shape::Number(quantity), _) => {
            read_number(raw, *quantity, key, report).map(|number| Value::Number(number, *quantity))
        }
        (Shape::Series(_), _) => Some(raw.value.clone()),
        (Shape::Flag, Value::Flag(_)) => Some(raw.value.clone()),
        (Shape::Flag, Value::Text(word)) if flag(word).is_some() => flag(word).map(Value::Flag),
        (Shape::Seed, Value::Integer(seed)) if u64::try_from(*seed).is_ok() => {
            Some(raw.value.clone())
        }
        (Shape::Seed, Value::Text(text)) if text.parse::<u64>().is_ok() => {
            text.parse().ok().map(Value::Integer)
        }
        (Shape::Text, Value::Text(text)) => checked_text(raw, text.trim(), key, report),
        (Shape::Choice(options), Value::Text(word)) => {
            let option = options
                .iter()
                .find(|option| squeeze(option) == squeeze(word));
            if option.is_none() {
                report.unknown(raw, key, word, options.iter().copied());
            }
            option.map(|&option| option.into())
        }
        (Shape::Tuple(labels, quantity), Value::List(_)) => {
            checked_tuple(raw, labels, *quantity, key, report)
        }
        (Shape::List(item, most), _) => {
            within_limit(raw, raw.items().len(), *most, key, report)?;
            let items = raw
                .items()
                .iter()
                .map(|raw| conform(raw, item, key, report));
            Some(Value::List(items.collect()))
        }
        (Shape::Map(item, most), Value::Table(entries)) => {
            within_limit(raw, entries.len(), *most, key, report)?;
            let entry = |(name, raw): &(String, Node)| {
                (
                    name.clone(),
                    conform(raw, item, &format!("{key}.{name}"), report),
                )
            };
            Some(Value::Table(entries.iter().map(entry).collect()))
        }
        (Shape::Table(_) | Shape::OpenTable(_), Value::Table(_)) => {
            Some(checked_table(raw, shape, key, report))
        }
        (Shape::Either(both), Value::List(_) | Value::Table(_)) => {
            checked(raw, &both[1], key, report)
        }
        (Shape::Either(both), _) => checked(raw, &both[0], key, report),
        _ => {
            let cause = format!(
                "{key} is {}, but must be {}",
                raw.value,
                expected(shape, key)
            );
            report.error(raw, cause);
            None
        }
    }
}

fn expected(shape: &Shape, key: &str) -> String {
    match shape {
        Shape::Flag => "true or false".to_owned(),
        Shape::Seed => "a whole number from 0 up".to_owned(),
        Shape::Choice(options) => format!("one of \"{}\"", options.join("\", \"")),
        Shape::Tuple(labels, _) => format!("a list: [{}]", labels.join(", ")),
        Shape::Table(keys) | Shape::OpenTable(keys) => {
            let first = keys.first().map_or("key", |key| key.name);
            format!("one table: [{key}], or {key} = {{ {first} = ... }}")
        }
        Shape::Map(..) => format!("a table of names: [{key}.NAME], or {key} = {{ NAME = ... }}"),
        _ => "text in quotation marks".to_owned(),
    }
}

fn flag(word: &str) -> Option<bool> {
    match squeeze(word).as_str() {
        "true" | "yes" | "on" => Some(true),
        "false" | "no" | "off" => Some(false),
        _ => None,
    }
}

fn checked_text(raw: &Node, text: &str, key: &str, report: &mut Report) -> Option<Value> {
    if text.is_empty() {
        report.error(raw, format!("{key} is empty"));
    } else if text.len() > limits::TEXT_BYTES {
        report.error(
            raw,
            format!(
                "{key} is longer than the limit of {} bytes",
                limits::TEXT_BYTES
            ),
        );
    } else if text.contains(char::is_control) {
        let cause = format!("{key} {} has a control character in it", raw.value);
        report
            .error(raw, cause)
            .help("a backslash starts an escape; in a path, write / instead");
    } else {
        return Some(text.into());
    }
    None
}

fn checked_tuple(
    raw: &Node,
    labels: &'static [&'static str],
    quantity: Quantity,
    key: &str,
    report: &mut Report,
) -> Option<Value> {
    let count = raw.items().len();
    if count != labels.len() {
        let cause = format!("{key} needs {} values, but has {count}", labels.len());
        let hint = if count > labels.len() {
            ", with decimal points, not commas"
        } else {
            ""
        };
        report
            .error(raw, cause)
            .help(format!("write [{}]{hint}", labels.join(", ")));
        return None;
    }
    let items = raw
        .items()
        .iter()
        .map(|raw| conform(raw, &quantity.into(), key, report));
    Some(Value::Tuple(labels, items.collect()))
}

fn within_limit(
    raw: &Node,
    count: usize,
    most: usize,
    key: &str,
    report: &mut Report,
) -> Option<()> {
    if count > most {
        report.error(
            raw,
            format!("{key} has {count} entries, over the limit of {most}"),
        );
    }
    (count <= most).then_some(())
}

/// One entry for each key of the shape, in its order; then, in an open table, the rest as written.
fn checked_table(raw: &Node, shape: &Shape, name: &str, report: &mut Report) -> Value {
    let keys = shape.keys();
    let mut found: Vec<Option<Node>> = vec![None; keys.len()];
    let mut others = Vec::new();
    for (written, node) in raw.entries() {
        let folded = fold(written);
        match keys.iter().position(|key| key.name == folded) {
            Some(index) if found[index].is_some() => {
                report
                    .error(node, format!("{folded} is given twice"))
                    .help("remove one of them");
            }
            Some(index) => found[index] = Some(given_entry(node, &keys[index], report)),
            None => others.push((written.clone(), node.clone())),
        }
    }
    if let Shape::Table(_) = shape {
        // The rest would not be shown, and the search for what was meant is slow.
        let shown = if report.is_crowded() {
            1
        } else {
            MOST_UNKNOWN_KEYS
        };
        for (written, node) in others.drain(..).take(shown) {
            // It stands for the key that was meant, which is then not also reported as missing.
            if let Some(meant) = report_unknown_key(&written, &node, keys, report) {
                found[meant].get_or_insert(Node::new(Value::Nothing, node.line));
            }
        }
    }
    let entries = keys.iter().zip(found).map(|(key, node)| {
        let node = node.unwrap_or_else(|| missing_entry(raw, key, name, report));
        (key.name.to_owned(), node)
    });
    Value::Table(entries.chain(others).collect())
}

/// Gives the place of the key that it is a slip for, unless it belongs in another table.
fn report_unknown_key(
    written: &str,
    node: &Node,
    keys: &[Key],
    report: &mut Report,
) -> Option<usize> {
    let names = || keys.iter().map(|key| key.name);
    let belongs_at_top = report.top_keys.contains(&written);
    let problem = report.unknown(node, "key", written, names());
    if belongs_at_top && node.is_table() {
        problem.help(format!("it is a table of its own, headed [{written}]"));
    }
    let folded = fold(written);
    let homes = keys.iter().filter(|key| key.shape.key(&folded).is_some());
    let homes: Vec<String> = homes.map(|home| format!("`{}`", home.name)).collect();
    if !homes.is_empty() {
        problem.help(format!(
            "{folded} belongs in the table {}",
            listed(&homes, "or")
        ));
    }
    let meant = nearest(written, names()).filter(|_| homes.is_empty() && !belongs_at_top)?;
    names().position(|name| name == meant)
}

fn given_entry(raw: &Node, key: &Key, report: &mut Report) -> Node {
    let mut node = conform(raw, &key.shape, key.name, report);
    if key.default.is_some() && !node.is_table() && node.value == default_entry(key, raw.line).value
    {
        node.is_default = true;
    }
    node
}

fn missing_entry(table: &Node, key: &Key, name: &str, report: &mut Report) -> Node {
    if key.required {
        let cause = match name {
            "" => format!("{} is missing", key.name),
            _ => format!("{name} has no {}", key.name),
        };
        report
            .error(table, cause)
            .help(format!("add {}. {}", key.name, key.about));
    }
    default_entry(key, table.line)
}

fn default_entry(key: &Key, line: usize) -> Node {
    let Some(default) = &key.default else {
        return Node::left_out(line);
    };
    let mut report = Report::new("");
    let mut node = conform(
        &Node::new(default.clone(), line),
        &key.shape,
        key.name,
        &mut report,
    );
    debug_assert!(report.is_sound(), "the default of {} is refused", key.name);
    if let Value::Tuple(_, items) | Value::List(items) = &mut node.value {
        items.iter_mut().for_each(|item| item.line = line);
    }
    Node {
        value: node.value,
        ..Node::left_out(line)
    }
}

impl Report {
    /// Refuses those of `keys` that `table` gives, as they would be ignored; `because` says why.
    pub fn unwanted(&mut self, table: &Node, keys: &[&str], because: &str) {
        for key in table.given_of(keys) {
            self.error(&table[key], format!("{key} has no effect {because}"))
                .help("remove it");
        }
    }
}
