//! A small least-squares fit that rounds alike on every platform.

/// The weights of `columns` whose sum is nearest to `target`, by modified Gram-Schmidt.
pub(super) fn fit<const N: usize, const M: usize>(
    mut columns: [[f64; M]; N],
    mut target: [f64; M],
) -> [f64; N] {
    let mut overlaps = [[0.0; N]; N];
    let mut weights = [0.0; N];
    for i in 0..N {
        let column = columns[i];
        for j in i + 1..N {
            overlaps[i][j] = remove(&column, &mut columns[j]);
        }
        weights[i] = remove(&column, &mut target);
    }
    for i in (0..N).rev() {
        weights[i] -= dot(&overlaps[i], &weights);
    }
    weights
}

/// Takes the part along `direction` out of `vector`, and says how many times `direction` it was.
fn remove(direction: &[f64], vector: &mut [f64]) -> f64 {
    let multiple = dot(direction, vector) / dot(direction, direction);
    for (value, step) in vector.iter_mut().zip(direction) {
        *value -= multiple * step;
    }
    multiple
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
