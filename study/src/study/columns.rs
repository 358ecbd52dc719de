//! A condition as a row of a table, and in words.

use super::{FAILURE, INTACT, Study};
use crate::sweep::{Axis, Cell, Column, Role, Sweep};
use crate::words::{Unit, rounded};

/// The columns that every study has.
const STANDARD: [(&str, &str); 7] = [
    ("hs_m", "m"),
    ("tp_s", "s"),
    ("heading_deg", "deg"),
    ("speed_m_s", "m/s"),
    ("cg_shift_x_m", "m"),
    ("cg_shift_y_m", "m"),
    ("cg_shift_z_m", "m"),
];

fn adds_a_column(axis: &Axis) -> bool {
    STANDARD.iter().all(|standard| standard.0 != axis.column)
}

pub fn columns(sweep: &Sweep) -> Vec<Column> {
    let standard = STANDARD.map(|(name, unit)| Column {
        name: name.to_owned(),
        unit,
        is_text: false,
    });
    let others = sweep
        .axes()
        .iter()
        .filter(|axis| adds_a_column(axis))
        .map(|axis| Column {
            name: axis.column.clone(),
            unit: axis.unit,
            is_text: axis.role == Role::Record,
        });
    let failure = (sweep.failures > 0).then(|| Column {
        name: FAILURE.to_owned(),
        unit: "",
        is_text: true,
    });
    standard.into_iter().chain(others).chain(failure).collect()
}

/// Where waves of this heading, in degrees, come from: "head seas", "seas on the port beam".
pub fn heading_in_words(heading: f64) -> &'static str {
    const SECTORS: [&str; 8] = [
        "following seas",
        "seas on the port quarter",
        "seas on the port beam",
        "seas on the port bow",
        "head seas",
        "seas on the starboard bow",
        "seas on the starboard beam",
        "seas on the starboard quarter",
    ];
    SECTORS[(heading.rem_euclid(360.0) / 45.0).round() as usize % SECTORS.len()]
}

impl Study {
    /// A condition's value in each of [`Study::columns`].
    pub fn cells(&self, index: usize) -> Vec<Cell> {
        let at = self.sweep.coordinates(index);
        let sea = self.environment.summary(&at);
        let mut cells = Vec::with_capacity(self.columns.len());
        cells.extend(
            [sea.hs, sea.tp, sea.heading].map(|value| value.map_or(Cell::Null, Cell::Number)),
        );
        let of_craft = self
            .sweep
            .values_at(&at)
            .filter(|(axis, ..)| matches!(axis.role, Role::Speed | Role::CgShift(_)));
        cells.extend(of_craft.map(|(.., value)| Cell::Number(value)));
        for (axis, _, value) in self
            .sweep
            .values_at(&at)
            .filter(|(axis, ..)| adds_a_column(axis))
        {
            let record = self
                .environment
                .record(&at)
                .filter(|_| axis.role == Role::Record);
            cells.push(record.map_or(Cell::Number(value), |record| {
                Cell::Text(record.label.clone())
            }));
        }
        if self.sweep.failures > 0 {
            cells.push(Cell::Text(self.failure(index).unwrap_or(INTACT).to_owned()));
        }
        cells
    }

    /// The height that an envelope is drawn in: that which was swept, or else the sea's Hs.
    pub fn wave_height(&self, index: usize) -> f64 {
        let at = self.sweep.coordinates(index);
        let mut values = self.sweep.values_at(&at);
        let swept = values.find(|(axis, ..)| axis.role == Role::Height && axis.unit == "m");
        (swept.map(|(.., value)| value))
            .unwrap_or_else(|| self.environment.summary(&at).hs.unwrap_or(0.0))
    }

    /// The column and value of a condition's speed, its CG shifts and each swept number of its craft.
    pub fn design_values(&self, index: usize) -> Vec<(&str, f64)> {
        let places = self.axes().iter().zip(self.coordinates(index));
        let of_design = places.filter(|(axis, _)| axis.role >= Role::Speed);
        of_design
            .map(|(axis, at)| (axis.column.as_str(), axis.values[at]))
            .collect()
    }

    /// A condition in words, such as `Hs 2.5 m, Tp 8 s, heading 180° (head seas), 43 kn`.
    pub fn describe(&self, index: usize) -> String {
        let intact = self.phrases(index, Role::Record);
        match self.failure(index) {
            Some(failure) => format!("{intact}, failure \"{failure}\""),
            None => intact,
        }
    }

    /// The speed and craft of a condition in words.
    pub fn describe_design(&self, index: usize) -> String {
        self.phrases(index, Role::Speed)
    }

    fn phrases(&self, index: usize, from: Role) -> String {
        let at = self.sweep.coordinates(index);
        let values = self
            .sweep
            .values_at(&at)
            .filter(|(axis, ..)| axis.role >= from);
        values
            .filter_map(|(axis, _, value)| self.phrase(axis, value, &at))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn phrase(&self, axis: &Axis, value: f64, at: &[usize]) -> Option<String> {
        let Unit { name: unit, size } = self.unit_of(axis);
        let shown = rounded(value / size);
        Some(match (axis.role, axis.key.as_str()) {
            (Role::Record, _) => format!("record {}", self.environment.record(at)?.label),
            (Role::Heading, _) => format!("heading {shown}° ({})", heading_in_words(value)),
            (Role::Course, _) => format!(
                "course {shown}° ({})",
                heading_in_words(self.environment.summary(at).heading?)
            ),
            (Role::Speed, _) => format!("{shown} {unit}"),
            (Role::CgShift(_), _) if value == 0.0 && axis.values.len() == 1 => return None,
            (Role::CgShift(along), _) => {
                let sign = if value > 0.0 { "+" } else { "" };
                format!(
                    "CG {sign}{} {unit} in {}",
                    shown + 0.0,
                    ["x", "y", "z"][along]
                )
            }
            (_, key @ ("hs" | "tp" | "tz" | "tm01" | "te")) => {
                format!("{}{} {shown} {unit}", key[..1].to_uppercase(), &key[1..],)
            }
            (_, key) => format!("{key} {shown} {unit}").trim_end().to_owned(),
        })
    }
}
