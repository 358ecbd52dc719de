//! How often each wave heading is met.

use super::grid::Grid;
use foilborne_study::{Role, Study, are_one_sided};

/// Whether the swept headings lie on one side of the craft and stand for the other side too.
pub(super) fn are_mirrored(study: &Study) -> bool {
    let axis = Grid(study).axis(Role::Heading);
    study.assessment().heading_weights.is_empty()
        && axis.is_some_and(|(_, axis)| are_one_sided(&axis.values))
}

/// The role of the axis that turns the craft, with a weight for each of its values.
///
/// Unless the study gives weights or a course,
/// every direction is equally likely: a heading that stands for its
/// mirror image counts twice, and 360 shares the weight of 0.
pub fn weights(study: &Study) -> (Role, Vec<f64>) {
    let axis = Grid(study)
        .axis(Role::Heading)
        .or(Grid(study).axis(Role::Course));
    let Some((_, axis)) = axis else {
        return (Role::Heading, vec![1.0]);
    };
    if let Some(weights) =
        (study.assessment().site.as_ref()).and_then(|site| site.heading_weights())
    {
        return (axis.role, weights.to_vec());
    }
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
        let sides = if mirrored && heading % 180.0 != 0.0 {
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
