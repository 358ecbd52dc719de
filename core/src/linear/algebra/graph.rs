//! Which states of a linear system act on which.

use nalgebra::DMatrix;

/// The pattern of a system matrix: state j drives state i where entry (i, j) is not zero.
pub struct Graph {
    drives: Vec<Vec<usize>>,
    driven_by: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(matrix: &DMatrix<f64>) -> Self {
        let states = || 0..matrix.nrows();
        let linked = |to: usize, from: usize| matrix[(to, from)] != 0.0;
        Self {
            drives: (states().map(|j| states().filter(|&i| linked(i, j)).collect())).collect(),
            driven_by: (states().map(|i| states().filter(|&j| linked(i, j)).collect())).collect(),
        }
    }

    /// For each state, whether it is one of `sources` or is moved by them.
    pub fn downstream(&self, sources: impl IntoIterator<Item = usize>) -> Vec<bool> {
        flood(&self.drives, sources)
    }

    /// For each state, whether it is one of `sinks` or moves them.
    pub fn upstream(&self, sinks: impl IntoIterator<Item = usize>) -> Vec<bool> {
        flood(&self.driven_by, sinks)
    }

    /// For each state, whether it lies on a way from the first of these to the second.
    pub fn between(&self, [sources, sinks]: &[Vec<usize>; 2]) -> Vec<bool> {
        let moved = self.downstream(sources.iter().copied());
        let acting = self.upstream(sinks.iter().copied());
        moved.into_iter().zip(acting).map(|(a, b)| a && b).collect()
    }

    /// The groups of states that feed back on each other. The system's roots are those of the
    /// groups taken one at a time.
    pub fn loops(&self) -> Vec<Vec<usize>> {
        let mut loops: Vec<Vec<usize>> = Vec::new();
        for state in 0..self.drives.len() {
            if !loops.iter().any(|group| group.contains(&state)) {
                let (down, up) = (self.downstream([state]), self.upstream([state]));
                loops.push((0..down.len()).filter(|&i| down[i] && up[i]).collect());
            }
        }
        loops
    }
}

fn flood(links: &[Vec<usize>], start: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; links.len()];
    let mut pending: Vec<usize> = start.into_iter().collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut reached[state], true) {
            pending.extend(&links[state]);
        }
    }
    reached
}
