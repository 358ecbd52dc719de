//! How much of the time the seas of each line take up at the site.

use foilborne_results::heading_weights;
use foilborne_study::{Overlay, Patch, Role, Study};

/// The seas on the line of this condition, where it stands for `lines` lines. Whatever else is swept,
/// such as the speed, shares the time evenly. A measured sea has the one height of its line.
pub(super) fn seas(study: &Study, condition: usize, lines: f64) -> Vec<Patch> {
    let (turning, weights) = heading_weights(study);
    let (mut weight, mut period, mut heading) = (lines, 0, 0);
    for (axis, place) in study.axes().iter().zip(study.coordinates(condition)) {
        match axis.role {
            Role::Height => {}
            Role::Period => period = place,
            role if role == turning => (weight, heading) = (weight * weights[place], place),
            _ => weight /= axis.values.len() as f64,
        }
    }
    let record = Patch {
        period: Some(period),
        heights: [1.0; 2],
        share: 1.0,
    };
    let mut patches = Overlay::new(study, condition)
        .map_or(vec![record], |table| table.patches_met(None, heading));
    patches.iter_mut().for_each(|patch| patch.share *= weight);
    patches.retain(|patch| patch.period == Some(period) && patch.share > 0.0);
    patches
}
