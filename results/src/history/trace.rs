//! Thins a signal of any length to what a plot can show, and keeps every peak.

/// About one to a pixel. A trace holds between this many stretches and twice as many.
const STRETCHES: usize = 900;

/// A time and a value.
type Sample = [f64; 2];

/// The lowest and highest sample in each of a number of equal stretches of time.
#[derive(Clone)]
pub(super) struct Trace {
    stretches: Vec<[Sample; 2]>,
    samples: u64,
    samples_in_stretch: u64,
}

fn joined(earlier: [Sample; 2], later: [Sample; 2]) -> [Sample; 2] {
    [
        if later[0][1] < earlier[0][1] {
            later[0]
        } else {
            earlier[0]
        },
        if later[1][1] >= earlier[1][1] {
            later[1]
        } else {
            earlier[1]
        },
    ]
}

impl Trace {
    pub fn new() -> Self {
        Self {
            stretches: Vec::new(),
            samples: 0,
            samples_in_stretch: 1,
        }
    }

    pub fn add(&mut self, time: f64, value: f64) {
        if !value.is_finite() {
            return;
        }
        let (own, starts) = (
            [[time, value]; 2],
            self.samples.is_multiple_of(self.samples_in_stretch),
        );
        self.samples += 1;
        if let Some(last) = self.stretches.last_mut().filter(|_| !starts) {
            *last = joined(*last, own);
            return;
        }
        if self.stretches.len() == 2 * STRETCHES {
            let pairs = self.stretches.chunks_exact(2);
            self.stretches = pairs.map(|pair| joined(pair[0], pair[1])).collect();
            self.samples_in_stretch *= 2;
        }
        self.stretches.push(own);
    }

    /// In order of time.
    pub fn points(&self) -> Vec<Sample> {
        let in_order = |&[low, high]: &[Sample; 2]| match low[0] <= high[0] {
            true => [low, high],
            false => [high, low],
        };
        let mut points: Vec<Sample> = self.stretches.iter().flat_map(in_order).collect();
        points.dedup();
        points
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_signal_is_thinned_but_keeps_spikes_of_one_sample() {
        let spikes = [[17.0, 9.0], [123_457.0, -8.0], [999_999.0, 7.0]];
        let mut trace = Trace::new();
        for time in (0..1_000_000).map(f64::from) {
            let spike = spikes.iter().find(|spike| spike[0] == time);
            trace.add(time, spike.map_or(time.sin(), |spike| spike[1]));
        }
        let points = trace.points();
        assert!((2 * STRETCHES..=4 * STRETCHES).contains(&points.len()));
        assert!(points.is_sorted_by(|a, b| a[0] < b[0]));
        assert!(spikes.iter().all(|spike| points.contains(spike)));
    }
}
