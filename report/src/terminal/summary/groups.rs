//! Folds any number of conditions into a table that fits on a screen.

use crate::terminal::table::{paragraph, say, write_keyed};
use foilborne_study::words::setting;
use foilborne_study::{Axis, Cell, Role, Study, heading_in_words};
use std::collections::BTreeMap;
use std::io;

/// Which of a study's axes get rows of their own, and which are folded into them.
pub(super) struct Grouping<'a> {
    study: &'a Study,
    /// Places among the study's axes.
    shown: Vec<usize>,
    folded: Vec<&'a str>,
}

/// The axes that a reader most wants to see apart come first.
fn rank(role: Role) -> u8 {
    match role {
        Role::Height => 0,
        Role::Heading | Role::Course => 1,
        Role::Speed => 2,
        Role::Craft => 3,
        Role::CgShift(_) => 4,
        Role::Period | Role::Environment | Role::Record => 5,
    }
}

impl<'a> Grouping<'a> {
    /// Of the axes that `varies` accepts. The main ones are shown even with a single value.
    pub fn new(study: &'a Study, varies: impl Fn(Role) -> bool, most_rows: usize) -> Self {
        let mut axes: Vec<_> = study.axes().iter().enumerate().collect();
        axes.retain(|(_, axis)| {
            varies(axis.role) && (axis.values.len() > 1 || rank(axis.role) <= 2)
        });
        axes.sort_by_key(|(_, axis)| rank(axis.role));
        let (mut shown, mut folded, mut rows) = (Vec::new(), Vec::new(), 1);
        for (place, axis) in axes {
            if rows * axis.values.len() <= most_rows {
                rows *= axis.values.len();
                shown.push(place);
            } else {
                folded.push(axis.key.as_str());
            }
        }
        shown.sort_unstable();
        Self {
            study,
            shown,
            folded,
        }
    }

    /// The names of the axes that are folded away; `None` if each row is one item.
    pub fn folded(&self) -> Option<String> {
        (!self.folded.is_empty()).then(|| self.folded.join(", "))
    }

    /// Prints a row for each group of `items`, which come with a condition that stands for them.
    pub fn print<T>(
        &self,
        title: &str,
        header: &[&str],
        items: impl Iterator<Item = (usize, T)>,
        cells: impl Fn(&[T]) -> Vec<String>,
    ) -> io::Result<()> {
        let mut groups: BTreeMap<Vec<usize>, (usize, Vec<T>)> = BTreeMap::new();
        for (condition, item) in items {
            let coordinates = self.study.coordinates(condition);
            let key = self.shown.iter().map(|&place| coordinates[place]).collect();
            groups
                .entry(key)
                .or_insert((condition, Vec::new()))
                .1
                .push(item);
        }
        let axes = || self.shown.iter().map(|&place| &self.study.axes()[place]);
        let row = |(key, (condition, items)): (&Vec<usize>, &(usize, Vec<T>))| {
            let labels = axes()
                .zip(key)
                .flat_map(|(axis, &at)| self.labels(axis, at, *condition));
            labels.chain(cells(items)).collect()
        };
        let titles: Vec<String> = axes().flat_map(|axis| titles(self.study, axis)).collect();
        let keys = titles.len();
        let titles: Vec<&str> = titles
            .iter()
            .map(String::as_str)
            .chain(header.iter().copied())
            .collect();
        say("")?;
        paragraph(title)?;
        write_keyed(
            &mut io::stdout(),
            keys,
            &titles,
            &Vec::from_iter(groups.iter().map(row)),
        )
    }

    fn labels(&self, axis: &Axis, at: usize, condition: usize) -> Vec<String> {
        let value = axis.values[at];
        match axis.role {
            Role::Heading => {
                let words = heading_in_words(value).trim_start_matches("seas on the ");
                vec![setting(value), words.trim_end_matches(" seas").to_owned()]
            }
            Role::Record => {
                let cells = self.study.cells(condition);
                let name = cells.iter().find_map(|cell| match cell {
                    Cell::Text(name) => Some(name.clone()),
                    _ => None,
                });
                let hs = cells[0].number().map(|hs| format!("{hs:.2}"));
                vec![
                    name.unwrap_or_else(|| setting(value)),
                    hs.unwrap_or_default(),
                ]
            }
            _ => vec![self.study.unit_of(axis).setting(value)],
        }
    }
}

fn titles(study: &Study, axis: &Axis) -> Vec<String> {
    let unit = study.unit_of(axis).name;
    let name = match axis.key.as_str() {
        "hs" => "Hs",
        "tp" => "Tp",
        "tz" => "Tz",
        key => key,
    };
    match axis.role {
        Role::Heading => vec!["heading".to_owned(), "seas".to_owned()],
        Role::Speed => vec![unit.to_owned()],
        Role::Record => vec!["record".to_owned(), "Hs m".to_owned()],
        Role::CgShift(along) => vec![format!("CG {} {unit}", ["x", "y", "z"][along])],
        _ => vec![format!("{name} {unit}").trim_end().to_owned()],
    }
}
