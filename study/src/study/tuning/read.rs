//! Reading `[tune]`.

use super::{Gain, Number, Objective, Study, Sum, Tuning};
use crate::document::units::{ANGLE, PURE, SHARE};
use crate::document::{Key, Node, Quantity, Shape, Value, conform, tidy};
use crate::limits;
use crate::problem::Report;
use crate::sweep::paths::{CraftNumber, Miss, normal, number_paths, resolve};
use crate::sweep::{Role, flatten};

fn own_keys() -> Vec<Key> {
    vec![
        Key::new(
            "objective",
            Shape::choice(&Objective::NAMES),
            "What to improve. Default: operability if there is a scatter table, limiting-hs if hs is searched, else worst-share",
        ),
        Key::new(
            "gain_margin",
            Quantity::within(&PURE, 0.0, 40.0),
            "The least gain margin at every surface's command, in dB",
        )
        .or(6),
        Key::new(
            "phase_margin",
            Quantity::within(&ANGLE, 0.0, 90.0),
            "The least phase margin at every surface's command",
        )
        .or(35),
        Key::new(
            "saturation",
            Quantity::positive_to(&SHARE, 1.0),
            "The share of the time that a servo may spend at its rate or travel limit",
        )
        .or(0.05),
        Key::new(
            "gains",
            Shape::Flag,
            "Whether to vary the gains that are not named here",
        )
        .or(true),
        Key::new(
            "hold",
            Shape::list(Shape::Text, limits::PARTS),
            "Gains to leave as they are, by their paths or the starts of them, such as \"surface.rudder\"",
        ),
    ]
}

pub(in crate::study) fn keys() -> [Key; 1] {
    let about = "For `foilborne tune`. Any other key is the path of a number of the craft, with its bounds as { from = ..., to = ... }";
    [Key::new("tune", Shape::OpenTable(own_keys()), about).or_defaults()]
}

pub(in crate::study) fn check(study: &Study, report: &mut Report) {
    if study.tree["tune"].given {
        read(study, report);
    }
}

pub(super) fn read(study: &Study, report: &mut Report) -> Tuning {
    let table = &study.tree["tune"];
    let mut reader = Reader {
        study,
        numbers: gains(study),
        report,
    };
    reader.hold(table);
    let mut paths = Vec::new();
    for (key, node) in table.entries().iter().skip(own_keys().len()) {
        flatten(key.clone(), node, &mut paths);
    }
    for (path, node) in paths.into_iter().take(limits::PARTS) {
        reader.bound(&path, node);
    }
    Tuning {
        objective: reader.objective(&table["objective"]),
        numbers: reader.numbers,
        gain_margin: table["gain_margin"].number(),
        phase_margin: table["phase_margin"].number(),
        saturation: 100.0 * table["saturation"].number(),
    }
}

/// In the order of the file's blocks and surfaces.
fn gains(study: &Study) -> Vec<Number> {
    let (tree, craft) = (&study.craft_file.tree, &study.craft);
    let place = |table: &Node, key: &str| table.entries().iter().position(|entry| entry.0 == key);
    let mut gains = Vec::new();
    for (list, key) in [("block", "input"), ("surface", "command")] {
        for (item, (name, table)) in tree[list].children().into_iter().enumerate() {
            let sum = match list {
                "block" => (craft.autopilot.blocks.iter())
                    .position(|block| block.name == name)
                    .map(Sum::Block),
                _ => Some(Sum::Surface(item)),
            };
            for (term, (signal, node)) in table[key].entries().iter().enumerate() {
                let address = [place(tree, list), Some(item), place(table, key), Some(term)];
                if let Value::Number(base, quantity) = node.value {
                    let own = CraftNumber {
                        path: format!("{list}.{name}.{key}.{signal}"),
                        address: address.into_iter().flatten().collect(),
                        base,
                        quantity,
                    };
                    gains.extend(sum.map(|sum| Number::new(own, Some(Gain { sum, term }))));
                }
            }
        }
    }
    gains
}

struct Reader<'a> {
    study: &'a Study,
    numbers: Vec<Number>,
    report: &'a mut Report,
}

impl Reader<'_> {
    fn objective(&mut self, node: &Node) -> Option<Objective> {
        let objective = node.chosen(&Objective::NAMES)?;
        let has = |role| self.study.axes().iter().any(|axis| axis.role == role);
        let lack = match objective {
            Objective::Operability
                if self.study.assessment.site.is_none() && !has(Role::Record) =>
            {
                "a scatter table under [operability], or a measured sea"
            }
            Objective::LimitingHs if !has(Role::Height) => "wave heights in the sweep",
            _ => return Some(objective),
        };
        let cause = format!("the objective \"{}\" needs {lack}", objective.name());
        self.report.error(node, cause);
        None
    }

    fn is_swept(&self, number: &CraftNumber) -> bool {
        let mut swept = (self.study.sweep.entries()).flat_map(|(_, origin)| &origin.numbers);
        swept.any(|swept| swept.address == number.address)
    }

    /// A gain that the sweep sets is held too.
    fn hold(&mut self, table: &Node) {
        for place in 0..self.numbers.len() {
            let is_swept = self.is_swept(&self.numbers[place].origin.numbers[0]);
            self.numbers[place].is_held = is_swept || !table["gains"].flag();
        }
        for written in table["hold"].items().iter().filter(|at| !at.is_refused()) {
            let start = format!("{}.", normal(written.text()));
            let is_meant = |gain: &Number| format!("{}.", normal(&gain.path)).starts_with(&start);
            if !self.numbers.iter().any(is_meant) {
                let paths = self.numbers.iter().map(|gain| gain.path.as_str());
                self.report.unknown(written, "gain", written.text(), paths);
            }
            for gain in &mut self.numbers {
                gain.is_held |= is_meant(gain);
            }
        }
    }

    /// Reads `[low, high]`, or `{ from, to, carry }`.
    fn bound(&mut self, written: &str, node: &Node) -> Option<()> {
        let shifted = normal(written);
        let shifted = shifted
            .strip_prefix("cg_shift_")
            .map(|axis| format!("cg.{axis}"));
        let own = self.craft_number(shifted.as_deref().unwrap_or(written), node.line)?;
        let (ends, carried) = self.ends_and_carried(&own, node)?;
        let [low, high] = ends.map(|end| tidy(end + shifted.as_ref().map_or(0.0, |_| own.base)));
        if low >= high {
            (self.report)
                .error(node, format!("the bounds of {} do not rise", own.path))
                .help("write the least value first, and a greater one second");
            return None;
        }
        let mut number = Number::new(own, None);
        for path in carried.items().iter().filter(|path| !path.is_refused()) {
            let carried = self.craft_number(path.text(), path.line)?;
            number.origin.numbers.push(carried);
        }
        number.bounds = Some([low, high]);
        if let Some(cause) = self.objection(&number) {
            self.report.error(node, cause);
            return None;
        }
        let address = &number.origin.numbers[0].address;
        match (self.numbers.iter_mut()).find(|gain| gain.origin.numbers[0].address == *address) {
            Some(gain) => (gain.bounds, gain.is_held) = (number.bounds, false),
            None => self.numbers.push(number),
        }
        Some(())
    }

    fn ends_and_carried(&mut self, own: &CraftNumber, node: &Node) -> Option<([f64; 2], Node)> {
        let end = |name| Key::new(name, own.quantity, "It is a bound").required();
        let carry = Key::new("carry", Shape::list(Shape::Text, limits::PARTS), "");
        let (ends, carried) = match node.value {
            Value::List(_) => {
                let pair = Shape::Tuple(&["from", "to"], own.quantity);
                let ends = conform(node, &pair, &own.path, self.report).array();
                (ends, Node::left_out(node.line))
            }
            _ => {
                let shape = Shape::Table(vec![end("from"), end("to"), carry]);
                let table = conform(node, &shape, &own.path, self.report);
                let ends = ["from", "to"].map(|end| table[end].number());
                (ends, table["carry"].clone())
            }
        };
        (!ends.iter().any(|end| end.is_nan())).then_some((ends, carried))
    }

    fn objection(&self, number: &Number) -> Option<String> {
        let all = &number.origin.numbers;
        for (place, own) in all.iter().enumerate() {
            let (path, is_own) = (&own.path, |other: &CraftNumber| {
                other.address == own.address
            });
            let listed = |is_wanted: fn(&Number) -> bool| {
                let wanted = self.numbers.iter().filter(|other| is_wanted(other));
                wanted.flat_map(|other| &other.origin.numbers).any(is_own)
            };
            if self.is_swept(own) {
                return Some(format!("{path} is swept, so it cannot also be tuned"));
            } else if listed(|other| other.bounds.is_some()) || all[..place].iter().any(is_own) {
                return Some(format!("{path} is tuned twice"));
            } else if all.len() > 1 && listed(|other| other.gain.is_some()) {
                return Some(format!(
                    "{path} is a gain, which cannot carry or be carried"
                ));
            } else if own.quantity.whole {
                return Some(format!("{path} is a whole number, which cannot be tuned"));
            } else if own.quantity.dimension != all[0].quantity.dimension {
                return Some(format!("{path} is not in the unit of {}", number.path));
            }
        }
        let ends = number.bounds.into_iter().flatten();
        let mut changes = ends.flat_map(|end| number.origin.changes(end));
        changes.find_map(|(own, value)| {
            let (rule, value) = (
                own.quantity.objection(value)?,
                own.quantity.dimension.show(value),
            );
            Some(format!(
                "{} would reach {value}, but must be {rule}",
                own.path
            ))
        })
    }

    fn craft_number(&mut self, written: &str, line: usize) -> Option<CraftNumber> {
        let (tree, path) = (&self.study.craft_file.tree, normal(written));
        let found = resolve(tree, path.strip_prefix("craft.").unwrap_or(&path));
        // A default has no place in the file where a new value could be written.
        let is_given = |number: &CraftNumber| {
            let step =
                |node, &place: &usize| Some(Node::children(node)[place].1).filter(|n| n.given);
            number.address.iter().try_fold(tree, step).is_some()
        };
        match found {
            Ok(number) if is_given(&number) => return Some(number),
            Ok(_) | Err(Miss::LeftOut) => {
                let cause =
                    format!("{written} cannot be tuned, as the craft file does not give it");
                (self.report.error(line, cause)).help("give it a value there first");
            }
            Err(Miss::NotANumber(first)) => {
                let cause = format!("{written} cannot be tuned, as it is not one number");
                self.report.error(line, cause).help =
                    first.map(|path| format!("name one number, such as \"{path}\""));
            }
            Err(Miss::Unknown) => {
                let (own, paths) = (own_keys(), number_paths(tree, ""));
                let known =
                    (own.iter().map(|key| key.name)).chain(paths.iter().map(String::as_str));
                self.report.unknown(line, "key or path", written, known);
            }
            Err(Miss::Refused) => {}
        }
        None
    }
}
