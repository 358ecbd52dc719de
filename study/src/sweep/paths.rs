//! Finding a number in the craft file by its path.

use crate::document::{Node, Quantity, Value};
use crate::spelling::fold;

/// A number in the craft file.
#[derive(Clone, Debug)]
pub struct CraftNumber {
    /// In its usual spelling, such as `foil.forward.tip.z`.
    pub path: String,
    /// For [`Node::set`].
    pub address: Vec<usize>,
    /// Its value in the file.
    pub base: f64,
    pub quantity: Quantity,
}

/// Why a path gives no number.
pub enum Miss {
    /// It leads nowhere.
    Unknown,
    /// It leads to a value that is itself at fault.
    Refused,
    /// It leads to a key that the file leaves out and that has no fixed default.
    LeftOut,
    /// It leads to something else, whose first number, if it has one, is at this path.
    NotANumber(Option<String>),
}

/// `Foil.Forward.tip[2]` as `foil.forward.tip.2`.
pub fn normal(path: &str) -> String {
    fold(path).replace('[', ".").replace([']', '"', '\''], "")
}

/// The number at a path in its [`normal`] form.
pub fn resolve(tree: &Node, path: &str) -> Result<CraftNumber, Miss> {
    let steps = descend(tree, path).ok_or(Miss::Unknown)?;
    let node = steps.last().map_or(tree, |step| step.node);
    let path = steps
        .iter()
        .map(|step| step.label.as_str())
        .collect::<Vec<_>>()
        .join(".");
    match node.value {
        Value::Number(base, quantity) => {
            let address = steps.iter().map(|step| step.place).collect();
            Ok(CraftNumber {
                path,
                address,
                base,
                quantity,
            })
        }
        Value::Nothing if node.given => Err(Miss::Refused),
        Value::Nothing => Err(Miss::LeftOut),
        _ => Err(Miss::NotANumber(
            number_paths(node, &path).into_iter().next(),
        )),
    }
}

/// The paths of all the numbers below a node that is itself at `path`.
pub fn number_paths(node: &Node, path: &str) -> Vec<String> {
    let mut paths = Vec::new();
    node.visit(path, &mut |path, node| {
        if node.optional().is_some() {
            paths.push(path.to_owned());
        }
        true
    });
    paths
}

struct Step<'a> {
    label: String,
    place: usize,
    node: &'a Node,
}

/// Names may have dots in them, so each is tried against the start of the path. A name is
/// preferred to a position.
fn descend<'a>(node: &'a Node, path: &str) -> Option<Vec<Step<'a>>> {
    if path.is_empty() || node.is_refused() {
        return Some(Vec::new());
    }
    let children = node.children();
    let by_name = children.iter().map(|(label, _)| normal(label)).enumerate();
    let positions = if node.is_table() { 0 } else { children.len() };
    by_name
        .chain((0..positions).map(|place| (place, place.to_string())))
        .find_map(|(place, spelling)| {
            let rest = match path.strip_prefix(&spelling)? {
                "" => "",
                rest => rest.strip_prefix('.')?,
            };
            let (label, child) = children[place].clone();
            let mut steps = descend(child, rest)?;
            steps.insert(
                0,
                Step {
                    label,
                    place,
                    node: child,
                },
            );
            Some(steps)
        })
}
