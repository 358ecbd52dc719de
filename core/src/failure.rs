//! One thing that goes wrong during a run.

/// It begins and ends with the first step that starts at or after its time.
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// In counted time.
    pub start: f64,
    /// `None` is for good.
    pub length: Option<f64>,
    pub fault: Fault,
}

/// Parts are given by their places in the craft's lists, and a sensor's values in its signal's unit.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// It stays where it is, or runs at its greatest rate to the deflection `at` or the stop before it.
    Jam {
        surface: usize,
        at: Option<f64>,
    },
    /// Its signal stays as it is, or at this value.
    Frozen {
        sensor: usize,
        at: Option<f64>,
    },
    /// It reports no height, speed, angle, rate or acceleration at all.
    Zero {
        sensor: usize,
    },
    Bias {
        sensor: usize,
        by: f64,
    },
    Lost {
        thrusters: Vec<usize>,
    },
}

impl Fault {
    pub(crate) fn sensor(&self) -> Option<usize> {
        match *self {
            Self::Frozen { sensor, .. } | Self::Zero { sensor } | Self::Bias { sensor, .. } => {
                Some(sensor)
            }
            Self::Jam { .. } | Self::Lost { .. } => None,
        }
    }
}
