//! Rainflow counting (ASTM E1049), as the signal goes by.

use crate::number::{MOST_LANES, Mask, PerLane, Real, lanewise};

/// The latest turning points stay in the vectors, where most cycles close.
const WINDOW: usize = 10;

/// Of one signal. A cycle may be taken out whenever it is seen to have closed, so the lanes take out
/// together those that they find in the window, and each counts for itself what falls out of it.
#[derive(Clone, Debug)]
pub(super) struct Rainflow<R> {
    exponent: usize,
    /// NaN before the first value.
    latest: R,
    /// One while it rises and minus one while it falls.
    direction: R,
    /// The latest first; NaN where it is empty.
    window: [R; WINDOW],
    /// Of the cycles that closed in the window. High powers need double precision.
    damage: PerLane<f64>,
    counters: PerLane<Counter>,
}

lanewise!(Rainflow: exponent, latest, direction, window, damage, counters);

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
            exponent: exponent.into(),
            latest: f64::NAN,
            direction: 0.0,
            window: [f64::NAN; WINDOW],
            damage: PerLane::one(0.0),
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
        self.close_a_cycle();
        let oldest = self.window[WINDOW - 1];
        let mut lanes = (turned & oldest.below(R::of(f64::INFINITY))).bits();
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            self.counters.0[lane].turn(oldest.lane(lane));
            lanes &= lanes - 1;
        }
        for place in (1..WINDOW).rev() {
            self.window[place] = R::select(turned, self.window[place - 1], self.window[place]);
        }
        self.window[0] = R::select(turned, self.latest, self.window[0]);
        self.direction = R::select(turned, direction, self.direction);
        self.latest = R::select(counted, value, self.latest);
    }

    /// By the rule of [`Counter::turn`].
    #[inline(always)]
    fn close_a_cycle(&mut self) {
        let [after, second, first, before, ..] = self.window;
        let range = (second - first).abs();
        let closes = before.below(R::of(f64::INFINITY))
            & !range.above((first - before).abs().at_most((after - second).abs()));
        for place in 1..WINDOW {
            let older = self.window.get(place + 2).copied();
            let older = older.unwrap_or(R::of(f64::NAN));
            self.window[place] = R::select(closes, older, self.window[place]);
        }
        let (range, mut ranges) = (range.only(closes), [0.0; MOST_LANES]);
        for (lane, own) in ranges[..R::LANES].iter_mut().enumerate() {
            *own = range.lane(lane);
        }
        let mut powers = ranges;
        for _ in 1..self.exponent {
            for lane in 0..R::LANES {
                powers[lane] *= ranges[lane];
            }
        }
        for (damage, power) in self.damage.0[..R::LANES].iter_mut().zip(powers) {
            *damage += power;
        }
    }

    /// The range that would do the same damage in one cycle a second. What has not closed counts
    /// as half cycles.
    pub fn equivalent_range(&self, lane: usize, exposure: f64) -> f64 {
        let mut counter = self.counters.0[lane].clone();
        let window = self.window.iter().rev().map(|point| point.lane(lane));
        for point in window.filter(|point| !point.is_nan()) {
            counter.turn(point);
        }
        counter.turn(self.latest.lane(lane));
        let halves =
            (counter.open.windows(2)).map(|pair| counter.damage_of((pair[1] - pair[0]).abs()));
        let damage = self.damage.0[lane] + counter.damage + halves.sum::<f64>() / 2.0;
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

    #[test]
    fn window_changes_no_count_however_deeply_the_cycles_nest() {
        let beats = |step: i32| (1.3 * f64::from(step)).sin() + (1.35 * f64::from(step)).sin();
        let values: Vec<f64> = (0..2000).map(beats).collect();
        let mut rainflow = Rainflow::new(3);
        let mut plain = rainflow.counters.0[0].clone();
        values.iter().for_each(|&value| rainflow.add(value, true));
        let turns = values
            .windows(3)
            .filter(|at| (at[1] - at[0]) * (at[2] - at[1]) < 0.0);
        plain.turn(values[0]);
        turns.for_each(|at| plain.turn(at[1]));
        plain.turn(values[1999]);
        let halves = plain
            .open
            .windows(2)
            .map(|at| (at[1] - at[0]).abs().powi(3) / 2.0);
        let damage = plain.damage + halves.sum::<f64>();
        assert!(rainflow.damage.0[0] > 0.0 && rainflow.counters.0[0].damage > 0.0);
        assert!((rainflow.equivalent_range(0, 1.0).powi(3) / damage - 1.0).abs() < 1e-12);
    }
}
