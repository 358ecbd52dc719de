//! Spectra given on a grid of directions.

use crate::Fault;
use foilborne_core::sea::Directions;
use std::f64::consts::TAU;
use std::sync::Arc;

/// The most directions in a grid.
pub(super) const MOST_DIRECTIONS: usize = 1440;

/// The sectors around a file's directions, which may come in any order and cover part of a circle.
pub(super) struct Sectors {
    /// The file's index of each sector's direction, clockwise.
    order: Vec<usize>,
    edges: Arc<[f64]>,
}

impl Sectors {
    /// Takes the bearings that the waves travel towards, in radians.
    pub fn new(bearings: &[f64], line: usize) -> Result<Self, Fault> {
        let turned = |index: usize| (bearings[index] + 1e-9).rem_euclid(TAU) - 1e-9;
        let mut order: Vec<usize> = (0..bearings.len()).collect();
        order.sort_by(|&a, &b| turned(a).total_cmp(&turned(b)));
        // Some grids close the circle by repeating 0° as 360°.
        order.dedup_by(|a, b| turned(*a) - turned(*b) < 1e-6);
        let count = order.len();
        if !(2..=MOST_DIRECTIONS).contains(&count) {
            let cause = format!("a grid needs 2 to {MOST_DIRECTIONS} directions, not {count}");
            return Err(Fault::at(line, cause));
        }
        let step = |order: &[usize], at: usize| {
            (turned(order[(at + 1) % count]) - turned(order[at])).rem_euclid(TAU)
        };
        let widest = (0..count).max_by(|&a, &b| step(&order, a).total_cmp(&step(&order, b)));
        order.rotate_left(widest.map_or(0, |widest| widest + 1));
        let steps: Vec<f64> = (0..count).map(|at| step(&order, at)).collect();
        let (opening, inner) = (steps[count - 1], &steps[..count - 1]);
        let whole_circle = inner.iter().any(|step| opening < 1.5 * step);
        let [before, after] = if whole_circle {
            [opening; 2]
        } else {
            [inner[0], inner[count - 2]]
        };
        let mut middle = turned(order[0]);
        let mut edges = vec![middle - 0.5 * before];
        for step in inner.iter().chain([&after]) {
            edges.push(middle + 0.5 * step);
            middle += step;
        }
        let edges = edges.into();
        Ok(Self { order, edges })
    }

    /// One frequency's density and directions, from its densities per degree in the file's order.
    ///
    /// A wave model's higher-order schemes leave negative values beside a peak. They count in the
    /// sum, which is what the model conserves, but no waves are sent their way.
    pub fn integrate(&self, per_degree: &[f64]) -> (f64, Option<Directions>) {
        let widths = self
            .edges
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).to_degrees());
        let parts =
            (self.order.iter().zip(widths)).map(|(&index, width)| per_degree[index] * width);
        let density: f64 = parts.clone().sum();
        if density <= 0.0 || !density.is_finite() {
            return (density.clamp(0.0, f64::INFINITY), None);
        }
        let largest = parts.clone().fold(0.0, f64::max);
        let directions = Directions::Sectors {
            edges: self.edges.clone(),
            weights: parts.map(|part| (part.max(0.0) / largest) as f32).collect(),
        };
        (density, Some(directions))
    }
}
