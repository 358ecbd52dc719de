//! Hands out states, filters and surface probes while a model is built.

use super::filter::{Filter, LinearSystem};
use super::pose::Pose;
use super::state::{Rates, State};
use super::waves::{Gauge, Probe};
use crate::craft::{Craft, TransferFunction, Xyz};
use crate::number::Vec3;
use crate::{Condition, Freedoms};

/// What the states of a model stand for.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// Of the plain states.
    pub names: Vec<String>,
    pub filters: Vec<LinearSystem>,
    /// The first so many filters are lift lags and wakes, which do not rest at zero.
    pub flow_filters: usize,
}

impl Layout {
    pub fn zero_state(&self) -> State<f64> {
        State {
            plain: vec![0.0; self.names.len()],
            filters: vec![0.0; self.filter_states()],
        }
    }

    pub fn zero_rates(&self) -> Rates<f64> {
        Rates::zero(self.names.len(), self.filters.len())
    }

    fn filter_states(&self) -> usize {
        self.filters.last().map_or(0, |filter| filter.states.end)
    }
}

pub(super) struct Assembly<'a> {
    pub condition: &'a Condition,
    pub craft: &'a Craft,
    pub pose: Pose,
    pub probes: Vec<Probe<f64>>,
    pub layout: Layout,
}

impl<'a> Assembly<'a> {
    pub fn new(condition: &'a Condition, pose: Pose) -> Self {
        let displacements = Freedoms::NAMES.map(String::from);
        let rates = Freedoms::NAMES.map(|name| format!("{name} rate"));
        Self {
            condition,
            craft: &condition.craft,
            pose,
            probes: Vec::new(),
            layout: Layout {
                names: [displacements, rates].concat(),
                filters: Vec::new(),
                flow_filters: 0,
            },
        }
    }

    /// A point of the craft, measured from the CG.
    pub fn arm(&self, point: Xyz) -> Vec3<f64> {
        Vec3::from(point) - Vec3::from(self.craft.cg)
    }

    pub fn state(&mut self, name: String) -> usize {
        self.layout.names.push(name);
        self.layout.names.len() - 1
    }

    pub fn filter(&mut self, name: String, function: &TransferFunction) -> Filter<f64> {
        let (index, first_state) = (self.layout.filters.len(), self.layout.filter_states());
        let (filter, system) = Filter::realise(name, function, index, first_state);
        self.layout.filters.push(system);
        filter
    }

    /// The probe of the surface over or under a point. Points on one vertical share it.
    pub fn probe(&mut self, point: Xyz) -> usize {
        let arm = self.arm(point);
        let position = Vec3::new(arm.x, arm.y, -self.pose.cg_depth);
        let same = |probe: &Probe<f64>| (probe.position - position).length() < 1e-9;
        self.probes.iter().position(same).unwrap_or_else(|| {
            self.probes.push(Probe {
                position,
                gauge: Gauge::Elevation,
            });
            self.probes.len() - 1
        })
    }

    /// A probe that measures at least this much.
    pub fn gauge(&mut self, point: Xyz, gauge: Gauge) -> usize {
        let index = self.probe(point);
        self.probes[index].gauge = gauge.max(self.probes[index].gauge);
        index
    }
}

/// A point's mirror image in the plane y = 0.
pub(super) fn mirrored([x, y, z]: Xyz) -> Xyz {
    [x, -y, z]
}
