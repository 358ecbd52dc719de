//! How often each wave heading is met.

use super::grid::Grid;
use foilborne_study::{Role, Study};

/// Whether a heading is from port, from starboard (`Some(false)`), or along the centreline.
fn is_from_port(heading: f64) -> Option<bool> {
    let heading = heading.rem_euclid(360.0);
    (heading % 180.0 != 0.0).then_some(heading < 180.0)
}

/// Whether the swept headings lie on one side of the craft and stand for the other side too.
pub(super) fn are_mirrored(study: &Study) -> bool {
    let Some((_, axis)) = Grid(study).axis(Role::Heading) else {
        return false;
    };
    let any_from = |port| {
        axis.values
            .iter()
            .any(|&heading| is_from_port(heading) == Some(port))
    };
    study.assessment().heading_weights.is_empty() && any_from(true) != any_from(false)
}

/// The role of the axis that turns the craft, with a weight for each of its values.
///
/// Unless the study gives weights, every direction is equally likely: a heading that stands for its
/// mirror image counts twice, and 360 shares the weight of 0.
pub fn weights(study: &Study) -> (Role, Vec<f64>) {
    let axis = Grid(study)
        .axis(Role::Heading)
        .or(Grid(study).axis(Role::Course));
    let Some((_, axis)) = axis else {
        return (Role::Heading, vec![1.0]);
    };
    let (stated, mirrored) = (&study.assessment().heading_weights, are_mirrored(study));
    let weight = |&heading: &f64| {
        if !stated.is_empty() {
            let given = stated
                .iter()
                .find(|(listed, _)| (listed - heading).abs() < 1e-9);
            return given.map_or(0.0, |(_, weight)| *weight);
        }
        let same = axis
            .values
            .iter()
            .filter(|&other| (other - heading) % 360.0 == 0.0);
        let sides = if mirrored && is_from_port(heading).is_some() {
            2.0
        } else {
            1.0
        };
        sides / same.count() as f64
    };
    let weights: Vec<f64> = axis.values.iter().map(weight).collect();
    let total: f64 = weights.iter().sum();
    (
        axis.role,
        weights.into_iter().map(|weight| weight / total).collect(),
    )
}
