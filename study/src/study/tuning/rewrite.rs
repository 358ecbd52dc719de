//! Writes new numbers into the user's own files, and leaves every other byte as it was.

use super::{Study, Tuning};
use crate::Inputs;
use crate::document::{Node, Value};
use crate::files::Location;
use crate::spelling::fold;
use std::ops::Range;
use std::path::Path;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

impl Study {
    /// The name of the craft file among [`Self::tuned_inputs`].
    pub const TUNED_CRAFT: &str = "craft.toml";

    /// This study as a folder that stands alone, whose craft has these values for the numbers of
    /// `tuning`.
    pub fn tuned_inputs(&self, tuning: &Tuning, values: &[f64]) -> Inputs {
        let (study, tree) = (Location::first(Path::new("")), &self.craft_file.tree);
        let [old, new] = [self.tree["craft"].text(), Self::TUNED_CRAFT].map(|at| study.follow(at));
        let mut files = self.inputs.files.clone();
        // The files that the craft names must be found from its new place.
        tree["section"].visit("", &mut |_, node| {
            let [from, to] = [&old, &new].map(|craft| craft.follow(node.text()).kept_name());
            if let Some(bytes) = self
                .inputs
                .files
                .get(&from)
                .filter(|_| !node.text().is_empty())
            {
                files.insert(to, bytes.clone());
            }
            true
        });
        let craft = files.remove(&old.kept_name()).unwrap_or_default();
        let numbers = tuning.changes(values).map(|(number, value)| {
            let with_unit = format!("\"{}\"", number.quantity.dimension.show(value));
            (number.address.clone(), [value.to_string(), with_unit])
        });
        files.insert(new.kept_name(), rewritten(&craft, tree, numbers));
        if old.kept_name() != new.kept_name() {
            let place = (self.tree.entries().iter()).position(|(key, _)| key == "craft");
            let name = [(); 2].map(|()| format!("\"{}\"", Self::TUNED_CRAFT));
            let naming = std::iter::once((Vec::from_iter(place), name));
            let text = rewritten(&files[Inputs::STUDY], &self.tree, naming);
            files.insert(Inputs::STUDY.to_owned(), text);
        }
        Inputs { files }
    }
}

/// Each change is an address in the file's `tree`, with what replaces a bare value and a quoted one.
fn rewritten(
    bytes: &[u8],
    tree: &Node,
    changes: impl Iterator<Item = (Vec<usize>, [String; 2])>,
) -> Vec<u8> {
    // Reading takes a no-break space for a space, and two of those fill its bytes.
    let spaced = |text: &str| text.replace('\u{a0}', "  ");
    let as_saved = str::from_utf8(bytes).ok().map(str::to_owned);
    let mut text = (as_saved.filter(|text| DeTable::parse(&spaced(text)).is_ok()))
        .or_else(|| Some(foilborne_formats::decode(bytes).ok()?.value))
        .expect("the file was read");
    let parsed = spaced(&text);
    let top = DeValue::Table(DeTable::parse_recoverable(&parsed).0.into_inner());
    let top = Spanned::new(0..0, top);
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    for (address, [bare, quoted]) in changes {
        let old =
            written(&top, tree, &address).expect("only numbers that the file gives are tuned");
        let new = if old.get_ref().is_str() { quoted } else { bare };
        edits.push((old.span(), new));
    }
    edits.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
    for (span, new) in edits {
        text.replace_range(span, &new);
    }
    text.into_bytes()
}

/// The value in the text that stands at this address below `node`.
fn written<'a, 't>(
    raw: &'a Spanned<DeValue<'t>>,
    node: &Node,
    address: &[usize],
) -> Option<&'a Spanned<DeValue<'t>>> {
    let Some((&place, rest)) = address.split_first() else {
        return Some(raw);
    };
    let (label, child) = node.children().swap_remove(place);
    let inner = match (&node.value, raw.get_ref()) {
        (Value::Table(_), DeValue::Table(table)) => {
            let words = |key: &str| fold(&key.split_whitespace().collect::<Vec<_>>().join(" "));
            let exact = table.iter().find(|(key, _)| *key.get_ref() == label);
            let alike = || (table.iter()).find(|(key, _)| words(key.get_ref()) == words(&label));
            exact.or_else(alike)?.1
        }
        (_, DeValue::Array(items)) => items.get(place)?,
        // A list of one needs no brackets.
        _ => raw,
    };
    written(inner, child, rest)
}
