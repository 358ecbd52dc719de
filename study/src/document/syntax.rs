//! From TOML text to a tree, with advice on the slips that people make in typing it.

use super::{Node, Value};
use crate::problem::Report;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// Deeper than any key of either file, and shallow enough for recursion.
const MOST_DEPTH: usize = 16;

/// `None` if the text is not TOML.
pub fn parse(text: &str, report: &mut Report) -> Option<Node> {
    // Text pasted from a document or a web page brings these along.
    let text = text.replace('\u{a0}', " ");
    let lines = Lines::new(&text);
    let (table, errors) = DeTable::parse_recoverable(&text);
    if errors.is_empty() {
        return Some(Node::new(lines.table(table.get_ref(), 0), 1));
    }
    let line_of = |error: &toml::de::Error| lines.at(error.span().map_or(0, |span| span.start));
    let mut slips: Vec<_> = errors
        .iter()
        .map(|error| (line_of(error), error.message()))
        .collect();
    slips.sort_by_key(|slip| slip.0);
    slips.dedup_by_key(|slip| slip.0);
    for (line, message) in slips {
        let problem = report.error(line, format!("this is not valid TOML: {message}"));
        let written = text[lines.starts[line - 1]..]
            .lines()
            .next()
            .unwrap_or_default();
        if let Some(advice) = advice(written, message) {
            problem.help(advice);
        }
    }
    None
}

fn advice(line: &str, message: &str) -> Option<&'static str> {
    let code = line.split('#').next().unwrap_or_default();
    let value = code.split_once('=').map_or("", |(_, value)| value.trim());
    let digit = |byte: u8| byte.is_ascii_digit();
    let decimal_comma = |w: &[u8]| digit(w[0]) && w[1] == b',' && digit(w[2]);
    Some(if message.contains("duplicate") {
        "give each key once; a table that repeats is headed [[like_this]]"
    } else if code.contains(['“', '”', '‘', '’', '„']) {
        "replace the curly quotation marks with straight ones: \""
    } else if code.starts_with("```") {
        "remove this line, which came along from a page that showed the file"
    } else if code.contains('\\') {
        "write a path with / between folders, or put it in 'single quotes'"
    } else if code.contains(['−', '–']) {
        "replace the dash with a plain minus sign: -"
    } else if !value.starts_with(['[', '{', '"']) && value.as_bytes().windows(3).any(decimal_comma)
    {
        "write a decimal point and no marks of thousands, as in 1500.5; a list goes in [brackets]"
    } else if ["true", "false", "yes", "no", "on", "off"].contains(&value.to_lowercase().as_str()) {
        "write true or false, in small letters"
    } else if value.trim_start_matches(['-', '+']).starts_with('.') || value.ends_with('.') {
        "a decimal point needs a digit on each side, as in 0.5"
    } else if value.contains(';') {
        "put commas between the values of a list, and nothing after a value"
    } else if !value.contains('"') && value.contains(|c: char| c.is_alphabetic() || c == '°') {
        "words, and numbers with units, go in quotation marks, as in \"40 kn\""
    } else if !code.contains(['=', '[', ']']) {
        "write key = value, or start a comment with #"
    } else {
        return None;
    })
}

/// Where each line starts.
struct Lines {
    starts: Vec<usize>,
}

impl Lines {
    fn new(text: &str) -> Self {
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        Self {
            starts: std::iter::once(0).chain(later).collect(),
        }
    }

    fn at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    fn table(&self, table: &DeTable, depth: usize) -> Value {
        let mut entries: Vec<(String, Node)> = (table.iter())
            .map(|(key, value)| {
                let node = Node {
                    line: self.at(key.span().start),
                    ..self.node(value, depth + 1)
                };
                (key.get_ref().to_string(), node)
            })
            .collect();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        Value::Table(entries)
    }

    fn node(&self, spanned: &Spanned<DeValue>, depth: usize) -> Node {
        let value = match spanned.get_ref() {
            _ if depth > MOST_DEPTH => Value::List(Vec::new()),
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .map_or(Value::Float(f64::INFINITY), Value::Integer),
            DeValue::Float(float) => Value::Float(float.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(time) => Value::Text(time.to_string()),
            DeValue::Array(items) => Value::List(
                items
                    .iter()
                    .map(|item| self.node(item, depth + 1))
                    .collect(),
            ),
            DeValue::Table(table) => self.table(table, depth),
        };
        Node::new(value, self.at(spanned.span().start))
    }
}
