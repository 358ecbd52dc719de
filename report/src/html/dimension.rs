//! A swept axis as a reader sees it: named, in order of value, and in a bounded number of bands.

use super::parts::capitalised;
use crate::answer::words::height;
use crate::plot::{Scale, extent};
use foilborne_results::{Analysis, Limit};
use foilborne_study::words::setting;
use foilborne_study::{Axis, Role, heading_in_words};

const AXES: [&str; 3] = ["x", "y", "z"];

pub(super) struct Dimension<'a> {
    axis: &'a Axis,
    /// How many conditions pass before the axis takes its next value.
    stride: usize,
    name: String,
    unit: &'static str,
    /// In `unit` and in the axis's order. A sea is known by its height, however it was given.
    values: Vec<f64>,
    /// The places of the values that are drawn.
    drawn: Vec<usize>,
}

/// Runs of neighbouring values, from the lowest up.
pub(super) struct Bands<'a> {
    dimension: &'a Dimension<'a>,
    of_value: Vec<usize>,
    /// The lowest and highest value in each.
    pub ends: Vec<[f64; 2]>,
}

impl<'a> Dimension<'a> {
    /// Of the axes with more than one value. `height` is what a sea's height is called.
    pub fn all(analysis: &'a Analysis, height: &str) -> Vec<Self> {
        let mut stride = analysis.study.condition_count();
        let mut all = Vec::new();
        for axis in analysis
            .study
            .axes()
            .iter()
            .filter(|axis| axis.values.len() > 1)
        {
            stride /= axis.values.len();
            let written = analysis.study.unit_of(axis);
            let value = |(place, &value): (usize, &f64)| match axis.role {
                Role::Height | Role::Record => analysis.conditions.summaries()[place * stride].hs,
                Role::Speed => (value / written.size * 1e3).round() / 1e3,
                _ => value,
            };
            let (name, unit) = match (axis.role, axis.key.as_str()) {
                (Role::Height | Role::Record, _) => (height.to_owned(), "m"),
                (Role::Speed, key) => (key.to_owned(), written.name),
                (Role::CgShift(along), _) => (format!("CG shift in {}", AXES[along]), "m"),
                (Role::Period, key @ ("period" | "length")) => (format!("wave {key}"), axis.unit),
                (Role::Period, key) => (capitalised(key), axis.unit),
                (_, key) => (key.to_owned(), axis.unit),
            };
            let values = axis.values.iter().enumerate().map(value).collect();
            all.push(Self {
                axis,
                stride,
                name,
                unit,
                values,
                drawn: match axis.role {
                    Role::Height if analysis.study.is_searched() => {
                        shared_heights(analysis, stride)
                    }
                    _ => (0..axis.values.len()).collect(),
                },
            });
        }
        all.sort_by_key(|each| match each.role() {
            Role::Height | Role::Record => 0,
            Role::Heading | Role::Course => 1,
            Role::Speed => 2,
            Role::Period => 3,
            Role::CgShift(_) => 4,
            Role::Craft | Role::Environment => 5,
        });
        all
    }

    pub fn role(&self) -> Role {
        self.axis.role
    }

    pub fn is(&self, other: &Dimension) -> bool {
        self.stride == other.stride
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// How many of its values are drawn.
    pub fn drawn(&self) -> usize {
        self.drawn.len()
    }

    pub fn draws(&self, condition: usize) -> bool {
        self.drawn.binary_search(&self.place(condition)).is_ok()
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// What its values are, in the middle of a sentence.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What is swept, which for measured seas is not the height.
    pub fn noun(&self) -> &str {
        match self.role() {
            Role::Record => "records",
            _ => &self.name,
        }
    }

    /// With its unit.
    pub fn title(&self) -> String {
        let name = match self.role() {
            Role::Craft | Role::Environment => self.name.clone(),
            _ => capitalised(&self.name),
        };
        match (self.role(), self.unit) {
            (Role::CgShift(along), _) => {
                format!(
                    "CG shift {} (m)",
                    ["forward", "to starboard", "down"][along]
                )
            }
            (_, "") => format!("{name} (no unit)"),
            (_, unit) => format!("{name} ({unit})"),
        }
    }

    pub fn scale(&self) -> Scale {
        let mut scale = Scale::around(self.title(), self.values.iter().copied());
        if self.role() == Role::Heading {
            scale.title += ": 0 following, 90 beam, 180 head";
        }
        match (self.role(), scale.end - scale.start) {
            (Role::Heading | Role::Course, 270.0..) => scale.with_ticks_every(90.0),
            (Role::Heading | Role::Course, 90.0..) => scale.with_ticks_every(30.0),
            _ => scale,
        }
    }

    pub fn value(&self, condition: usize) -> f64 {
        self.values[self.place(condition)]
    }

    fn place(&self, condition: usize) -> usize {
        condition / self.stride % self.len()
    }

    /// One value, or a range of them, in words.
    pub fn label(&self, [low, high]: [f64; 2]) -> String {
        let numbers = self.numbers([low, high]);
        match self.role() {
            Role::Heading if low == high => format!("{numbers}°, {}", heading_in_words(low)),
            Role::Heading | Role::Course => format!("{} {numbers}°", self.name),
            Role::Speed => format!("{numbers} {}", self.unit),
            Role::CgShift(along) => format!("CG {numbers} m in {}", AXES[along]),
            _ => format!("{} {numbers} {}", self.name, self.unit)
                .trim_end()
                .to_owned(),
        }
    }

    pub fn numbers(&self, ends: [f64; 2]) -> String {
        let [low, high] = ends.map(|value| match self.role() {
            Role::Height | Role::Record => height(value),
            _ => setting(value),
        });
        if low == high {
            low
        } else {
            format!("{low} to {high}")
        }
    }

    /// A band for each value if there are no more than `most`.
    pub fn bands(&self, most: usize) -> Bands<'_> {
        let mut rising = self.drawn.clone();
        rising.sort_by(|&a, &b| self.values[a].total_cmp(&self.values[b]));
        let (mut of_value, mut ends) = (vec![0; self.len()], Vec::new());
        let [low, high] = extent(self.values.iter().copied());
        let slot = |place: usize| {
            ((self.values[place] - low) / (high - low) * (most as f64 - 1e-6)) as usize
        };
        let bands: Vec<&[usize]> = match self.role() {
            // Most records are of low seas, and equal numbers would lump the high ones together.
            Role::Record if self.len() > most => {
                rising.chunk_by(|&a, &b| slot(a) == slot(b)).collect()
            }
            _ => rising.chunks(self.drawn().div_ceil(most)).collect(),
        };
        for band in bands {
            band.iter().for_each(|&place| of_value[place] = ends.len());
            ends.push([band[0], band[band.len() - 1]].map(|place| self.values[place]));
        }
        Bands {
            dimension: self,
            of_value,
            ends,
        }
    }
}

/// The heights of a search at which every line that goes so high was flown. At the others, the
/// worst of a few lines would pass for the worst of all.
fn shared_heights(analysis: &Analysis, lines: usize) -> Vec<usize> {
    let summaries = analysis.conditions.summaries();
    let is_shared = |place: &usize| {
        let passes_by = |limit: &Limit| {
            let top = limit.conditions[limit.conditions.len() - 1];
            top / lines >= *place && summaries[place * lines + top % lines].skipped
        };
        !analysis.envelope.iter().any(passes_by)
    };
    (0..summaries.len() / lines).filter(is_shared).collect()
}

impl Bands<'_> {
    pub fn of(&self, condition: usize) -> usize {
        self.of_value[self.dimension.place(condition)]
    }

    pub fn label(&self, band: usize) -> String {
        self.dimension.label(self.ends[band])
    }

    /// The items in each band.
    pub fn deal<T: Placed>(&self, items: &[T]) -> Vec<Vec<T>> {
        let mut piles = vec![Vec::new(); self.ends.len()];
        for &item in items {
            piles[self.of(item.condition())].push(item);
        }
        piles
    }
}

/// A finding that has a place in the sweep.
pub(super) trait Placed: Copy {
    fn condition(self) -> usize;
}

impl Placed for usize {
    fn condition(self) -> usize {
        self
    }
}

impl Placed for &Limit {
    fn condition(self) -> usize {
        self.conditions[0]
    }
}

impl Placed for &foilborne_results::Setting {
    fn condition(self) -> usize {
        self.condition
    }
}
