//! One axis of a chart: its range, its ticks and its title.

use foilborne_study::words::setting;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use std::ops::Range;

const USUAL_TICKS: f64 = 6.0;
/// Room left beyond the values at each end, as a share of their range.
const PADDING: f64 = 0.06;
const MOST_DECADES: i32 = 6;

#[derive(Clone, Debug)]
pub struct Scale {
    /// With the unit.
    pub title: String,
    /// At the left, or at the bottom; it may be the greater.
    pub start: f64,
    pub end: f64,
    pub ticks: Vec<f64>,
    /// The size up to which the scale is even; beyond it, it is logarithmic.
    knee: Option<f64>,
}

impl Scale {
    /// `start` and `end` must be finite and differ.
    pub fn between(title: impl Into<String>, start: f64, end: f64) -> Self {
        let scale = Self {
            title: title.into(),
            start,
            end,
            ticks: Vec::new(),
            knee: None,
        };
        scale.with_up_to(USUAL_TICKS)
    }

    /// Takes in every finite value, with a little room.
    pub fn around(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extent(values);
        // Differences beyond the figures of a tick's label would only show rounding.
        let least = (1e-3 * low.abs().max(high.abs())).max(1e-4);
        let room = PADDING * (high - low) + (least - (high - low)).max(0.0);
        Self::between(title, low - room, high + room)
    }

    /// As [`Self::around`], from zero if no value is below it.
    pub fn with_zero(title: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        match extent(values.into_iter().chain([0.0])) {
            [0.0, high] if high < 1e-6 => Self::between(title, 0.0, 1.0),
            [0.0, high] => Self::between(title, 0.0, high * (1.0 + 2.0 * PADDING)),
            ends => Self::around(title, ends),
        }
    }

    /// For values of many sizes, and zero: even up to about `small`, and logarithmic beyond.
    pub fn compressed(
        title: impl Into<String>,
        small: f64,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        let [low, high] = extent(values.into_iter().chain([0.0, small]));
        let top = high.max(-low).log10().ceil() as i32;
        let first = (small.log10().floor() as i32).max(top - MOST_DECADES);
        let (start, end) = (2.0 * low, 2.0 * high);
        let decades = (first..=top).map(|power| 10f64.powi(power));
        let ticks = decades.flat_map(|size| [-size, size]).chain([0.0]);
        Self {
            title: title.into(),
            start,
            end,
            ticks: ticks.filter(|tick| (start..=end).contains(tick)).collect(),
            knee: Some(10f64.powi(first) / 2.0),
        }
    }

    /// With round ticks, about this many or fewer.
    pub fn with_up_to(self, ticks: f64) -> Self {
        let least = (self.end - self.start).abs() / ticks.max(1.0);
        let decade = 10f64.powf(least.log10().floor());
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|times| times * decade);
        let step = steps.find(|&step| step >= least);
        self.with_ticks_every(step.unwrap_or(10.0 * decade))
    }

    pub fn with_ticks_every(mut self, step: f64) -> Self {
        let first = (self.start.min(self.end) / step - 1e-9).ceil();
        let ticks = (0..100).map(|tick| (first + f64::from(tick)) * step);
        let last = self.start.max(self.end) + 1e-9 * step;
        self.ticks = ticks.take_while(|&tick| tick <= last).collect();
        self
    }

    /// How far along it a value lies, from 0 to 1. Values off the scale stop at its ends.
    pub fn share(&self, value: f64) -> f64 {
        let spread = |value: f64| self.knee.map_or(value, |knee| (value / knee).asinh());
        let [start, end] = [self.start, self.end].map(spread);
        ((spread(value) - start) / (end - start)).clamp(0.0, 1.0)
    }
}

/// The least and greatest finite value; zeros if there is none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite = values.into_iter().filter(|value| value.is_finite());
    // Beyond this the width of a range would overflow.
    let each = finite.map(|value| [value.clamp(-1e150, 1e150); 2]);
    let both = each.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    both.unwrap_or([0.0; 2])
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        match hint.weight().allow_light_points() {
            true => Vec::new(),
            false => self.ticks.clone(),
        }
    }

    fn range(&self) -> Range<f64> {
        self.start..self.end
    }
}

impl ValueFormatter<f64> for Scale {
    fn format(value: &f64) -> String {
        match setting(*value) {
            long if long.len() > 7 => format!("{:e}", long.parse().unwrap_or(*value)),
            short => short,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round() {
        assert_eq!(Scale::between("", 7.0, -1.0).ticks, [0.0, 2.0, 4.0, 6.0]);
        let ticks = Scale::compressed("", 1.0, [300.0]).ticks;
        assert_eq!(ticks, [1.0, 10.0, 100.0, 0.0]);
    }

    #[test]
    fn any_values_give_a_usable_scale() {
        let awkward = [0.0, 1e-300, -3.0, f64::MAX, f64::NAN, f64::NEG_INFINITY];
        for values in awkward.iter().flat_map(|&a| awkward.map(|b| [a, b])) {
            let compressed = Scale::compressed("", 0.1, values);
            for scale in [
                Scale::around("", values),
                Scale::with_zero("", values),
                compressed,
            ] {
                assert!(
                    scale.start < scale.end && scale.end.is_finite(),
                    "{values:?}"
                );
                assert!((2..=15).contains(&scale.ticks.len()), "{scale:?}");
            }
        }
    }
}
