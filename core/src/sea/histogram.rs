//! A density that is constant between edges: the form in which spectra and spreading are sampled.

/// Mass spread evenly within each of a row of bins.
#[derive(Clone, Debug, Default)]
pub(super) struct Histogram {
    /// Ascending; empty if there are no bins.
    edges: Vec<f64>,
    /// The mass below each edge.
    below: Vec<f64>,
}

impl Histogram {
    /// `mass` is given each bin's index and edges.
    pub fn new(edges: Vec<f64>, mut mass: impl FnMut(usize, f64, f64) -> f64) -> Self {
        if edges.len() < 2 {
            return Self::default();
        }
        let mut below = Vec::with_capacity(edges.len());
        let mut total = 0.0;
        below.push(total);
        for (bin, pair) in edges.windows(2).enumerate() {
            total += mass(bin, pair[0], pair[1]);
            below.push(total);
        }
        Self { edges, below }
    }

    /// Samples `density` at the middle of each bin.
    pub fn sampled(edges: Vec<f64>, density: impl Fn(f64) -> f64) -> Self {
        Self::new(edges, |_, low, high| {
            density(0.5 * (low + high)) * (high - low)
        })
    }

    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    pub fn total(&self) -> f64 {
        self.below.last().copied().unwrap_or(0.0)
    }

    /// The same shape with another total. The present total must be positive.
    pub fn scaled_to(mut self, total: f64) -> Self {
        let present = self.total();
        for below in &mut self.below {
            *below = *below / present * total;
        }
        self
    }

    pub fn density(&self, at: f64) -> f64 {
        bin_of(&self.edges, at).map_or(0.0, |bin| self.bin_density(bin))
    }

    pub fn bin_density(&self, bin: usize) -> f64 {
        (self.below[bin + 1] - self.below[bin]) / (self.edges[bin + 1] - self.edges[bin])
    }

    pub fn mass_below(&self, at: f64) -> f64 {
        match bin_of(&self.edges, at) {
            Some(bin) => {
                let mass = self.below[bin] + self.bin_density(bin) * (at - self.edges[bin]);
                mass.min(self.below[bin + 1])
            }
            None if self.edges.first().is_some_and(|&first| at < first) => 0.0,
            None => self.total(),
        }
    }

    /// The point with this much mass below it; never inside an empty bin. The total must be positive.
    pub fn quantile(&self, mass: f64) -> f64 {
        let mass = mass.clamp(0.0, self.total());
        let above = (self.below).partition_point(|&below| below < mass || below == 0.0);
        let share = (mass - self.below[above - 1]) / (self.below[above] - self.below[above - 1]);
        let (low, high) = (self.edges[above - 1], self.edges[above]);
        (low + share * (high - low)).min(high)
    }
}

/// The bin that holds `at`, if any does.
pub(super) fn bin_of(edges: &[f64], at: f64) -> Option<usize> {
    let above = edges.partition_point(|&edge| edge <= at);
    (above > 0 && above < edges.len()).then(|| above - 1)
}

/// The edges of `bins` equal bins.
pub(super) fn even_edges(low: f64, high: f64, bins: usize) -> Vec<f64> {
    let width = (high - low) / bins as f64;
    (0..=bins).map(|edge| low + width * edge as f64).collect()
}
