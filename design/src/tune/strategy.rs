//! The covariance matrix adaptation evolution strategy (Hansen 2016), with a Cholesky factor in place
//! of the matrix's square root.
//!
//! The `cmaes` crate calls its objective a point at a time, so it could neither fill the engine's
//! lanes nor give a generation its common seas.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::TAU;

type Matrix = Vec<Vec<f64>>;

/// A normal distribution that moves towards lower costs.
pub(super) struct Strategy {
    pub mean: Vec<f64>,
    step: f64,
    covariance: Matrix,
    /// Lower triangular; times its transpose, it is the covariance.
    factor: Matrix,
    /// The recent moves of the mean: as they were, and as if the covariance were the identity.
    path: Vec<f64>,
    even_path: Vec<f64>,
    generations: u32,
    random: ChaCha8Rng,
}

/// A point, and the standard normal numbers that it was made from.
#[derive(Clone)]
pub(super) struct Draw {
    pub point: Vec<f64>,
    normal: Vec<f64>,
}

impl Strategy {
    pub fn new(mean: Vec<f64>, step: f64, seed: u64) -> Self {
        let size = mean.len();
        let row = |row| (0..size).map(|column| f64::from(row == column)).collect();
        let identity: Matrix = (0..size).map(row).collect();
        Self {
            mean,
            step,
            covariance: identity.clone(),
            factor: identity,
            path: vec![0.0; size],
            even_path: vec![0.0; size],
            generations: 0,
            random: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    /// The largest standard deviation of any coordinate.
    pub fn spread(&self) -> f64 {
        let variances = self.covariance.iter().enumerate().map(|(i, row)| row[i]);
        self.step * variances.fold(0.0, f64::max).sqrt()
    }

    pub fn draw(&mut self) -> Draw {
        let mut normal = || {
            let [size, turn]: [f64; 2] = self.random.random();
            (-2.0 * libm::log(1.0 - size)).sqrt() * libm::cos(TAU * turn)
        };
        let normal: Vec<f64> = (0..self.mean.len()).map(|_| normal()).collect();
        let offsets = self.mean.iter().zip(self.shaped(&normal));
        Draw {
            point: offsets.map(|(mean, by)| mean + self.step * by).collect(),
            normal,
        }
    }

    fn shaped(&self, normal: &[f64]) -> Vec<f64> {
        self.factor.iter().map(|row| dot(row, normal)).collect()
    }

    /// Moves towards the better half of a generation. Only the order of the costs counts.
    pub fn learn(&mut self, draws: &[Draw], costs: &[f64]) {
        let mut order: Vec<usize> = (0..draws.len()).collect();
        order.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        let weights = weights(draws.len() / 2);
        let parents: Vec<&[f64]> = order
            .iter()
            .map(|&place| &draws[place].normal[..])
            .collect();
        let (n, effective) = (self.mean.len() as f64, 1.0 / dot(&weights, &weights));
        let combined = |i: usize| weights.iter().zip(&parents).map(|(w, z)| w * z[i]).sum();
        let even_move: Vec<f64> = (0..self.mean.len()).map(combined).collect();
        let moved = self.shaped(&even_move);
        for (mean, by) in self.mean.iter_mut().zip(&moved) {
            *mean += self.step * by;
        }

        // The rates of learning are those of Hansen's table 1.
        let step_rate = (effective + 2.0) / (n + effective + 5.0);
        let path_rate = (4.0 + effective / n) / (n + 4.0 + 2.0 * effective / n);
        let one_rate = 2.0 / ((n + 1.3) * (n + 1.3) + effective);
        let many_rate = (2.0 * (effective - 1.75 + 1.0 / effective)
            / ((n + 2.0) * (n + 2.0) + effective))
            .min(1.0 - one_rate);
        let follow = |path: &mut Vec<f64>, rate: f64, by: &[f64], share: f64| {
            for (sum, by) in path.iter_mut().zip(by) {
                *sum = (1.0 - rate) * *sum + share * (rate * (2.0 - rate) * effective).sqrt() * by;
            }
        };
        follow(&mut self.even_path, step_rate, &even_move, 1.0);
        self.generations += 1;
        let usual_length = n.sqrt() * (1.0 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n));
        let length = dot(&self.even_path, &self.even_path).sqrt() / usual_length;
        let filled = 1.0 - libm::pow(1.0 - step_rate, 2.0 * f64::from(self.generations));
        let is_steady = length / filled.sqrt() < 1.4 + 2.0 / (n + 1.0);
        follow(&mut self.path, path_rate, &moved, f64::from(is_steady));

        let steps: Matrix = parents[..weights.len()]
            .iter()
            .map(|z| self.shaped(z))
            .collect();
        for (i, row) in self.covariance.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                let seen: f64 = weights
                    .iter()
                    .zip(&steps)
                    .map(|(w, y)| w * y[i] * y[j])
                    .sum();
                *entry +=
                    one_rate * (self.path[i] * self.path[j] - *entry) + many_rate * (seen - *entry);
            }
        }
        self.factor = cholesky(&self.covariance);
        let damping =
            1.0 + step_rate + 2.0 * (((effective - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0);
        self.step *= libm::exp(step_rate / damping * (length - 1.0));
    }
}

/// Falling with rank, and adding up to 1.
fn weights(parents: usize) -> Vec<f64> {
    let weight = |rank: usize| libm::log((parents as f64 + 0.5) / rank as f64);
    let total: f64 = (1..=parents).map(weight).sum();
    (1..=parents).map(|rank| weight(rank) / total).collect()
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

/// By plain loops, which round alike everywhere. Rows end at the diagonal.
fn cholesky(matrix: &Matrix) -> Matrix {
    let mut factor: Matrix = Vec::new();
    for (i, wanted) in matrix.iter().enumerate() {
        let mut row: Vec<f64> = Vec::new();
        for (j, above) in factor.iter().enumerate() {
            row.push((wanted[j] - dot(&row, above)) / above[j]);
        }
        row.push((wanted[i] - dot(&row, &row)).max(1e-14 * wanted[i]).sqrt());
        factor.push(row);
    }
    factor
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_floor_of_rosenbrocks_valley_is_found() {
        let valley = |x: &[f64]| -> f64 {
            let term = |x: &[f64]| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2);
            x.windows(2).map(term).sum()
        };
        let mut strategy = Strategy::new(vec![0.0; 8], 0.3, 1);
        for _ in 0..500 {
            let draws: Vec<Draw> = (0..16).map(|_| strategy.draw()).collect();
            let costs: Vec<f64> = draws.iter().map(|draw| valley(&draw.point)).collect();
            strategy.learn(&draws, &costs);
        }
        assert!(strategy.mean.iter().all(|x| (x - 1.0).abs() < 1e-4));
    }
}
