//! A number with its uncertainty.

/// An estimate and its 95% interval. An end that the runs do not bound is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub(crate) fn exact(value: f64) -> Self {
        Self {
            value,
            low: value,
            high: value,
        }
    }

    pub(crate) fn unbounded(value: f64) -> Self {
        Self {
            value,
            low: f64::NEG_INFINITY,
            high: f64::INFINITY,
        }
    }

    /// The estimate of a rising function of the quantity. Open ends stay open.
    pub fn map(self, rising: impl Fn(f64) -> f64) -> Self {
        let finite = |x: f64| if x.is_finite() { rising(x) } else { x };
        Self {
            value: finite(self.value),
            low: finite(self.low),
            high: finite(self.high),
        }
    }

    pub(crate) fn combine(self, other: Self, pick: fn(f64, f64) -> f64) -> Self {
        Self {
            value: pick(self.value, other.value),
            low: pick(self.low, other.low),
            high: pick(self.high, other.high),
        }
    }

    /// In single precision, as estimates are kept.
    pub(crate) fn as_kept(self) -> Self {
        self.map(|x| f64::from(x as f32))
    }

    /// The value and the two ends, in the order of their columns.
    pub(crate) fn cells(estimate: Option<Self>) -> [f64; 3] {
        estimate.map_or([f64::NAN; 3], |known| [known.value, known.low, known.high])
    }
}
