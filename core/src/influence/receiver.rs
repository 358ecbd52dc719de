//! What a group of foils makes of an uneven flow, such as the wake of another.

use super::lattice::Lattice;
use super::sheet::{Element, Part};
use crate::number::dense::Matrix;
use std::array::from_fn;

/// For each plate and each of three flows: the angle at the middle of its wet part, and the change
/// per metre towards its tip. `angles` gives each flow's mean angle at each of some elements.
///
/// The straight lines put the same force and moment on every plate as the flows do. By the reverse-
/// flow theorem the angle at a place counts as much as the load there, so it takes no further solve.
pub(crate) fn equivalent_angles(
    lattice: &Lattice,
    angles: impl FnOnce(&[Element]) -> Vec<[f64; 3]>,
) -> Vec<[[f64; 2]; 3]> {
    let parts = Part::all(lattice);
    let angles = angles(&Vec::from_iter(parts.iter().map(|part| part.element)));
    let size = 2 * lattice.plates.len();
    let place = |plate: usize, share: f64| {
        let [from, to] = lattice.plates[plate].wet_part().unwrap_or_default();
        (share - (from + to) / 2.0) * lattice.plates[plate].span()
    };
    let (mut of_lines, mut of_flows) = (Matrix::zeros(size, size), Matrix::zeros(size, 3));
    for line in 0..size {
        if lattice.plates[line / 2].wet_part().is_none() {
            of_lines[(line, line)] = 1.0;
            continue;
        }
        let loads = lattice.loads(|strip| {
            f64::from(strip.plate == line / 2) * [1.0, place(strip.plate, strip.share)][line % 2]
        });
        for (part, angle) in parts.iter().zip(&angles) {
            let load = part.between(|strip| loads[strip].lift) * part.element.length();
            of_lines[(line, 2 * part.plate)] += load;
            of_lines[(line, 2 * part.plate + 1)] += load * place(part.plate, part.share);
            (0..3).for_each(|flow| of_flows[(line, flow)] += load * angle[flow]);
        }
    }
    // Only plates that lie on top of each other have no solution.
    let lines = of_lines
        .lu()
        .solve(&of_flows)
        .filter(|lines| lines.iter().all(|entry| entry.is_finite()));
    let lines = lines.unwrap_or_else(|| Matrix::zeros(size, 3));
    (0..lattice.plates.len())
        .map(|plate| from_fn(|flow| from_fn(|term| lines[(2 * plate + term, flow)])))
        .collect()
}
