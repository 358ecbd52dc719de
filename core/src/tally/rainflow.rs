//! Rainflow counting (ASTM E1049), as the signal goes by.

use crate::number::{Mask, PerLane, Real, lanewise};

/// Of one signal. The lanes find its turning points together, and each counts its own.
#[derive(Clone, Debug)]
pub(super) struct Rainflow<R> {
    /// NaN before the first value.
    latest: R,
    /// One while it rises and minus one while it falls.
    direction: R,
    counters: PerLane<Counter>,
}

lanewise!(Rainflow: latest, direction, counters);

#[derive(Clone, Debug)]
struct Counter {
    exponent: u8,
    /// The turning points whose cycles have not closed.
    open: Vec<f64>,
    /// The sum of each closed cycle's range to the power of the exponent.
    damage: f64,
}

impl Counter {
    fn damage_of(&self, range: f64) -> f64 {
        (1..self.exponent).fold(range, |power, _| power * range)
    }

    /// A cycle closes when the ranges on both sides of it are as large as its own.
    fn turn(&mut self, point: f64) {
        while let [.., before, first, second] = self.open[..] {
            let range = (second - first).abs();
            if range > (first - before).abs() || range > (point - second).abs() {
                break;
            }
            self.damage += self.damage_of(range);
            self.open.truncate(self.open.len() - 2);
        }
        self.open.push(point);
    }
}

impl Rainflow<f64> {
    pub fn new(exponent: u8) -> Self {
        Self {
            latest: f64::NAN,
            direction: 0.0,
            counters: PerLane::one(Counter {
                exponent,
                open: Vec::new(),
                damage: 0.0,
            }),
        }
    }
}

impl<R: Real> Rainflow<R> {
    #[inline(always)]
    pub fn add(&mut self, value: R, counted: R::Mask) {
        let direction = R::flag(value.above(self.latest)) - R::flag(value.below(self.latest));
        let turned = counted & (direction * (direction - self.direction)).positive();
        let mut lanes = turned.bits();
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            self.counters.0[lane].turn(self.latest.lane(lane));
            lanes &= lanes - 1;
        }
        self.direction = R::select(turned, direction, self.direction);
        self.latest = R::select(counted, value, self.latest);
    }

    /// The range that would do the same damage in one cycle a second. What has not closed counts
    /// as half cycles.
    pub fn equivalent_range(&self, lane: usize, exposure: f64) -> f64 {
        let mut counter = self.counters.0[lane].clone();
        counter.turn(self.latest.lane(lane));
        let halves =
            (counter.open.windows(2)).map(|pair| counter.damage_of((pair[1] - pair[0]).abs()));
        let damage = counter.damage + halves.sum::<f64>() / 2.0;
        libm::pow(damage / exposure, 1.0 / f64::from(counter.exponent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The standard's own example counts half a cycle of 3, one and a half of 4, half of 6, one of
    /// 8 and half of 9.
    #[test]
    fn counts_the_example_of_the_standard() {
        let points = [-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0, -2.0];
        let cycles = [
            (3.0f64, 0.5),
            (4.0, 1.5),
            (6.0, 0.5),
            (8.0, 1.0),
            (9.0, 0.5),
        ];
        for exponent in [1, 3, 10] {
            let mut rainflow = Rainflow::new(exponent);
            rainflow.add(100.0, false);
            for pair in points.windows(2) {
                // With a pause at each turn, and a value on the way.
                for value in [pair[0], pair[0], (pair[0] + pair[1]) / 2.0, pair[1]] {
                    rainflow.add(value, true);
                }
            }
            let power = |range: f64| range.powi(exponent.into());
            let damage: f64 = cycles
                .iter()
                .map(|&(range, count)| count * power(range))
                .sum();
            assert!((power(rainflow.equivalent_range(0, 2.0)) * 2.0 / damage - 1.0).abs() < 1e-12);
        }
    }
}
