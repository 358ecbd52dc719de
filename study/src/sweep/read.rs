//! Reading `[sweep]`.

use super::paths::{CraftNumber, Miss, normal, number_paths, resolve};
use super::{Axis, LEAVE_OUT, Origin, Role, STANDARD_AXES, Sweep};
use crate::document::{
    Node, Quantity, RANGE_KEYS, RESOLUTION, Shape, Value, conform, read_search, read_series,
    unit_of_series,
};
use crate::limits;
use crate::problem::Report;
use crate::spelling::fold;
use foilborne_core::column_of;

/// The numbers of the study that can be swept by their path, besides the standard axes.
const ENVIRONMENT: [(&str, &[&str]); 4] = [
    ("sea", &["gamma", "s"]),
    (
        "swell",
        &[
            "hs", "tp", "tz", "tm01", "te", "gamma", "s", "heading", "offset",
        ],
    ),
    ("wind", &["speed", "heading", "offset"]),
    ("water", &["density", "depth", "vapour_pressure"]),
];

/// More than any real study has; each one at least doubles the number of conditions.
const MOST_PATHS: usize = 100;

/// Reads the axes that a study's tree, of this `shape`, gives. `craft` is `None` if its file could
/// not be read.
pub fn read(tree: &Node, shape: &Shape, craft: Option<&Node>, report: &mut Report) -> Sweep {
    let mut reader = Reader {
        sweep: Sweep::default(),
        tree,
        shape,
        craft,
        report,
    };
    reader.standard_axes();
    let left_out = tree["sweep"]["leave_out"].items().iter();
    reader.sweep.leave_out = left_out
        .filter_map(|item| item.chosen(&LEAVE_OUT))
        .collect();
    let mut paths = Vec::new();
    let own_keys = shape.key("sweep").map_or(0, |key| key.shape.keys().len());
    for (key, node) in tree["sweep"].entries().iter().skip(own_keys) {
        flatten(key.clone(), node, &mut paths);
    }
    if paths.len() > MOST_PATHS {
        let cause = format!(
            "the sweep has {} paths, over the limit of {MOST_PATHS}",
            paths.len()
        );
        reader.report.error(&tree["sweep"], cause);
        paths.clear();
    }
    for (path, node) in paths {
        // Past the limit the sweep is refused, and further axes would only take memory.
        if reader.sweep.count() <= limits::CONDITIONS {
            reader.path_axis(&path, node);
        }
    }
    reader.sweep
}

/// TOML reads `a.b = 1` as a table in a table; this makes it a path again.
pub fn flatten<'a>(path: String, node: &'a Node, paths: &mut Vec<(String, &'a Node)>) {
    let holds_values = RANGE_KEYS
        .iter()
        .chain(&["values", "carry"])
        .any(|key| node.find(key).is_some());
    if node.entries().is_empty() || holds_values {
        return paths.push((path, node));
    }
    for (key, child) in node.entries() {
        flatten(format!("{path}.{key}"), child, paths);
    }
}

/// The name of a swept number's column: its path, then its unit.
pub fn column(path: &str, unit: &str) -> String {
    column_of(path, &unit.replace("1/", "per "))
}

struct Reader<'a> {
    sweep: Sweep,
    tree: &'a Node,
    shape: &'a Shape,
    craft: Option<&'a Node>,
    report: &'a mut Report,
}

impl Reader<'_> {
    fn standard_axes(&mut self) {
        let table = &self.tree["sweep"];
        for axis in &STANDARD_AXES {
            let swept = &table[axis.key];
            let single = axis
                .may_be_in_sea()
                .then(|| &self.tree["sea"][axis.key])
                .filter(|node| node.given);
            let is_search = matches!(axis.key, "hs" | "height") && swept.find(RESOLUTION).is_some();
            self.sweep.is_searched |= is_search;
            let (values, line) = match single {
                Some(single) if swept.given => {
                    self.given_twice(axis.key, "sea", single);
                    (None, swept.line)
                }
                Some(single) => (single.optional().map(|value| vec![value]), single.line),
                None if swept.is_refused() => (None, swept.line),
                None if is_search => (
                    read_search(swept, axis.quantity, axis.key, self.report),
                    swept.line,
                ),
                None if swept.given => (
                    read_series(swept, axis.quantity, axis.key, self.report),
                    swept.line,
                ),
                None if matches!(axis.role, Role::CgShift(_)) => (Some(vec![0.0]), table.line),
                None => continue,
            };
            match values {
                Some(values) => self.sweep.add_standard(axis.key, values, line),
                None => self.sweep.refused.push((axis.key.to_owned(), line)),
            }
            if let Some(place) = self.sweep.find(axis.key) {
                self.sweep.origins[place].unit = unit_of_series(swept, axis.quantity.dimension);
            }
        }
    }

    fn given_twice(&mut self, key: &str, table: &str, single: &Node) {
        let cause = format!("{key} is given under [{table}] and also under [sweep]");
        self.report.error(single, cause).help("remove one of them");
    }

    fn path_axis(&mut self, written: &str, node: &Node) {
        let path = normal(written);
        let mut environment = ENVIRONMENT
            .iter()
            .flat_map(|&(table, keys)| keys.iter().map(move |&key| (table, key)));
        let names = |&(table, key): &(&str, &str)| {
            path == format!("{table}.{key}") || (table == "sea" && path == key)
        };
        match environment.find(names) {
            Some((table, key)) => self.environment_axis(table, key, node),
            None => {
                self.craft_axis(written, node);
            }
        }
    }

    fn environment_axis(&mut self, table: &str, key: &str, node: &Node) {
        let path = format!("{table}.{key}");
        let shape = (self.shape)
            .key(table)
            .and_then(|table| table.shape.key(key))
            .map(|key| &key.shape);
        let Some(&Shape::Number(quantity)) = shape else {
            unreachable!("{path} is a number of the study");
        };
        let single = &self.tree[table][key];
        if single.given {
            self.given_twice(key, table, single);
        }
        let Some(values) = read_series(node, quantity, &path, self.report) else {
            return self.sweep.refused.push((path, node.line));
        };
        let origin = Origin {
            neutral: single.optional(),
            unit: unit_of_series(node, quantity.dimension),
            ..Origin::at(node.line)
        };
        self.add(Role::Environment, path, quantity, values, origin);
    }

    fn craft_axis(&mut self, written: &str, node: &Node) -> Option<()> {
        let swept = self.craft_number(written, node.line)?;
        let (series, carried) = self.part_series_and_carry(node);
        let values = read_series(&series, swept.quantity, &swept.path, self.report);
        let mut numbers = vec![swept.clone()];
        for path in carried.items().iter().filter(|path| !path.is_refused()) {
            numbers.extend(self.craft_number(path.text(), path.line));
        }
        let origin = Origin {
            numbers,
            unit: unit_of_series(&series, swept.quantity.dimension),
            ..Origin::at(node.line)
        };
        self.check_carried(&origin, values.as_deref()?);
        self.add(Role::Craft, swept.path, swept.quantity, values?, origin);
        Some(())
    }

    /// Parts `{ values = [...], carry = [...] }`, or a range with `carry` in it.
    fn part_series_and_carry(&mut self, node: &Node) -> (Node, Node) {
        let carried = match node.find("carry") {
            Some(carry) => conform(
                carry,
                &Shape::list(Shape::Text, limits::PARTS),
                "carry",
                self.report,
            ),
            None => Node::left_out(node.line),
        };
        let rest: Vec<_> = node
            .entries()
            .iter()
            .filter(|(key, _)| fold(key) != "carry")
            .cloned()
            .collect();
        let series = match &rest[..] {
            _ if !node.is_table() => node.clone(),
            [(key, values)] if fold(key) == "values" => values.clone(),
            _ => Node::new(Value::Table(rest), node.line),
        };
        (series, carried)
    }

    fn check_carried(&mut self, origin: &Origin, values: &[f64]) {
        let swept = &origin.numbers[0];
        for (place, number) in origin.numbers.iter().enumerate() {
            let earlier = self
                .sweep
                .origins
                .iter()
                .flat_map(|other| &other.numbers)
                .chain(&origin.numbers[..place]);
            if earlier
                .into_iter()
                .any(|other| other.address == number.address)
            {
                self.report
                    .error(origin.line, format!("{} is swept twice", number.path));
            } else if number.quantity.dimension != swept.quantity.dimension {
                let nouns = [number, swept].map(|number| number.quantity.dimension.noun);
                let cause = format!(
                    "{} is {}, so it cannot move with {}",
                    number.path, nouns[0], nouns[1]
                );
                self.report.error(origin.line, cause);
            }
        }
        let values = values.iter().take(limits::CRAFTS);
        let mut changes = values.flat_map(|&value| origin.changes(value).skip(1));
        let objection = changes
            .find_map(|(number, value)| Some((number, value, number.quantity.objection(value)?)));
        if let Some((number, value, rule)) = objection {
            let value = number.quantity.dimension.show(value);
            self.report.error(
                origin.line,
                format!(
                    "{} would be carried to {value}, but must be {rule}",
                    number.path
                ),
            );
        }
    }

    fn craft_number(&mut self, written: &str, line: usize) -> Option<CraftNumber> {
        let craft = self.craft?;
        let path = normal(written);
        let miss = match resolve(craft, path.strip_prefix("craft.").unwrap_or(&path)) {
            Ok(number) => return Some(number),
            Err(miss) => miss,
        };
        match miss {
            Miss::Refused => {}
            Miss::Unknown => {
                let environment = ENVIRONMENT
                    .iter()
                    .flat_map(|(table, keys)| keys.iter().map(move |key| format!("{table}.{key}")));
                let standard = STANDARD_AXES.iter().map(|axis| axis.key.to_owned());
                let known: Vec<String> = standard
                    .chain(["leave_out".to_owned()])
                    .chain(environment)
                    .chain(number_paths(craft, ""))
                    .collect();
                self.report.unknown(
                    line,
                    "key or path",
                    written,
                    known.iter().map(String::as_str),
                );
            }
            Miss::LeftOut => {
                let cause =
                    format!("{written} cannot be swept, as the craft file does not give it");
                self.report
                    .error(line, cause)
                    .help("give it a value there first");
            }
            Miss::NotANumber(first) => {
                let problem = self.report.error(
                    line,
                    format!("{written} cannot be swept, as it is not one number"),
                );
                problem.help = first.map(|path| format!("name one number, such as \"{path}\""));
            }
        }
        None
    }

    fn add(
        &mut self,
        role: Role,
        key: String,
        quantity: Quantity,
        values: Vec<f64>,
        origin: Origin,
    ) {
        let unit = quantity.dimension.unit;
        // `wind_speed_m_s` is the column of the wind that raises the sea.
        let column = column(
            if key == "wind.speed" {
                "true wind speed"
            } else {
                &key
            },
            unit,
        );
        match self.sweep.axes.iter().find(|axis| axis.column == column) {
            Some(other) if other.key == key && role == Role::Craft => {}
            Some(other) => {
                let cause = format!(
                    "{key} and {} would both have the column `{column}`",
                    other.key
                );
                self.report
                    .error(origin.line, cause)
                    .help("sweep each number once, and give parts more distinct names");
            }
            None => self.sweep.add(
                Axis {
                    role,
                    column,
                    key,
                    unit,
                    values,
                },
                origin,
            ),
        }
    }
}
