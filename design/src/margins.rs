//! Gain, phase and delay margins at each surface's command, as they are reported.

use crate::Named;
use foilborne_core::linear::{ControlLaw, LoopShapes, OpenLoop};
use serde::Serialize;

/// Of one surface's loop, with the others closed. `None` where no such change makes it unstable.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct MarginReport {
    /// The lesser of the next two.
    pub gain_margin_db: Option<f64>,
    pub gain_up_db: Option<f64>,
    pub gain_down_db: Option<f64>,
    pub gain_margin_rad_s: Option<f64>,
    pub phase_margin_deg: Option<f64>,
    pub phase_margin_rad_s: Option<f64>,
    pub delay_margin_s: Option<f64>,
    pub delay_margin_rad_s: Option<f64>,
    /// Frequencies in rad/s, each with the loop gain's size in dB and its phase in degrees.
    #[serde(skip)]
    pub loop_gain: Vec<[f64; 3]>,
}

/// For each surface through which a loop closes. The craft must not be unstable.
pub(crate) fn margins(open: &OpenLoop) -> Named<MarginReport> {
    /// A loop gain that never reaches this is rounding.
    const LEAST_GAIN: f64 = 1e-6;
    let condition = open.condition();
    let shapes = LoopShapes::exact(open, &ControlLaw::new(&condition.craft, condition.speed));
    let surfaces = condition.craft.surfaces.iter().enumerate();
    surfaces
        .filter(|&(index, _)| shapes.of(index).any(|(_, gain)| gain.norm() > LEAST_GAIN))
        .map(|(index, surface)| (surface.name.clone(), MarginReport::new(&shapes, index)))
        .collect()
}

impl MarginReport {
    fn new(shapes: &LoopShapes, surface: usize) -> Self {
        let margins = shapes.margins(surface);
        let loop_gain = shapes.of(surface).map(|(frequency, gain)| {
            [
                frequency,
                20.0 * gain.norm().log10(),
                gain.arg().to_degrees(),
            ]
        });
        Self {
            gain_margin_db: margins.gain().map(|margin| margin.size),
            gain_up_db: margins.gain_up.map(|margin| margin.size),
            gain_down_db: margins.gain_down.map(|margin| margin.size),
            gain_margin_rad_s: margins.gain().map(|margin| margin.frequency),
            phase_margin_deg: margins.phase.map(|margin| margin.size.to_degrees()),
            phase_margin_rad_s: margins.phase.map(|margin| margin.frequency),
            delay_margin_s: margins.delay.map(|margin| margin.size),
            delay_margin_rad_s: margins.delay.map(|margin| margin.frequency),
            loop_gain: loop_gain.collect(),
        }
    }
}

/// The least gain margin in dB, phase margin in degrees and delay margin in seconds of these loops.
pub fn least_margins<'a>(loops: impl IntoIterator<Item = &'a MarginReport>) -> [Option<f64>; 3] {
    loops.into_iter().fold([None; 3], |least, own| {
        let own = [own.gain_margin_db, own.phase_margin_deg, own.delay_margin_s];
        std::array::from_fn(|kind| {
            [least[kind], own[kind]]
                .into_iter()
                .flatten()
                .reduce(f64::min)
        })
    })
}
