//! Moving along the axes of a sweep.

use foilborne_study::{Axis, Role, Study};

#[derive(Clone, Copy)]
pub(super) struct Grid<'a>(pub &'a Study);

impl<'a> Grid<'a> {
    /// The axis with this role, and its place among the axes.
    pub fn axis(self, role: Role) -> Option<(usize, &'a Axis)> {
        self.0
            .axes()
            .iter()
            .enumerate()
            .find(|(_, axis)| axis.role == role)
    }

    /// The conditions at the first value of every axis with one of these roles.
    pub fn origins(self, roles: &'a [Role]) -> impl Iterator<Item = usize> + 'a {
        (0..self.0.condition_count()).filter(move |&condition| {
            let mut places = self.0.axes().iter().zip(self.0.coordinates(condition));
            places.all(|(axis, place)| place == 0 || !roles.contains(&axis.role))
        })
    }

    /// The conditions that differ from `origin` only on the axis with this role, in the axis's
    /// order; just `origin` if there is no such axis.
    pub fn along(self, origin: usize, role: Role) -> Vec<usize> {
        let Some((place, axis)) = self.axis(role) else {
            return vec![origin];
        };
        let mut coordinates = self.0.coordinates(origin);
        let at = |value| {
            coordinates[place] = value;
            self.0.index_at(&coordinates)
        };
        (0..axis.values.len()).map(at).collect()
    }
}
