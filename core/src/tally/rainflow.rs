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
    /// Takes the next values, of which those that are NaN do not count.
    #[inline(always)]
    pub fn add(&mut self, values: &[R]) {
        let (mut latest, mut direction, mut window) = (self.latest, self.direction, self.window);
        let mut damage = [0.0; MOST_LANES];
        for &value in values {
            let way = R::flag(value.above(latest)) - R::flag(value.below(latest));
            let turned = (way * (way - direction)).positive();
            add_powers(close_a_cycle(&mut window), self.exponent, &mut damage);
            let oldest = window[WINDOW - 1];
            let lanes = (turned & is_number(oldest)).bits();
            if lanes != 0 {
                count_alone(&mut self.counters.0, lanes, &{ oldest });
            }
            for place in (1..WINDOW).rev() {
                window[place] = R::select(turned, window[place - 1], window[place]);
            }
            window[0] = R::select(turned, latest, window[0]);
            direction = R::select(turned, way, direction);
            latest = R::select(is_number(value), value, latest);
        }
        (self.latest, self.direction, self.window) = (latest, direction, window);
        for (total, own) in self.damage.0[..R::LANES].iter_mut().zip(damage) {
            *total += own;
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

#[inline(always)]
fn is_number<R: Real>(value: R) -> R::Mask {
    value.below(R::of(f64::INFINITY))
}

/// By the rule of [`Counter::turn`]. Gives its range, or zero.
#[inline(always)]
fn close_a_cycle<R: Real>(window: &mut [R; WINDOW]) -> R {
    let [after, second, first, before, ..] = *window;
    let range = (second - first).abs();
    let beside = (first - before).abs().at_most((after - second).abs());
    let closes = is_number(before) & !range.above(beside);
    for place in 1..WINDOW {
        let older = window.get(place + 2).copied().unwrap_or(R::of(f64::NAN));
        window[place] = R::select(closes, older, window[place]);
    }
    range.only(closes)
}

#[inline(always)]
fn add_powers<R: Real>(range: R, exponent: usize, sums: &mut [f64; MOST_LANES]) {
    let mut ranges = [0.0; MOST_LANES];
    for (lane, own) in ranges[..R::LANES].iter_mut().enumerate() {
        *own = range.lane(lane);
    }
    let mut powers = ranges;
    for _ in 1..exponent {
        for lane in 0..R::LANES {
            powers[lane] *= ranges[lane];
        }
    }
    for lane in 0..R::LANES {
        sums[lane] += powers[lane];
    }
}

/// Hands a turning point to the counter of each of these `lanes`, the first in the lowest bit.
#[cold]
#[inline(never)]
fn count_alone<R: Real>(counters: &mut [Counter], mut lanes: u64, point: &R) {
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        counters[lane].turn(point.lane(lane));
        lanes &= lanes - 1;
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
            rainflow.add(&[f64::NAN]);
            for pair in points.windows(2) {
                // With a pause at each turn, and a value on the way.
                rainflow.add(&[pair[0], pair[0], (pair[0] + pair[1]) / 2.0, pair[1]]);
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
        rainflow.add(&values);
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
