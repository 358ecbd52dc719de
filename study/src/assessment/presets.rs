//! Published sets of criteria.

/// An upper limit on a metric, at a named place or else of the whole craft.
#[derive(Clone, Copy)]
pub struct Limit {
    pub place: Option<&'static str>,
    pub metric: &'static str,
    pub most: f64,
}

const fn limit(place: Option<&'static str>, metric: &'static str, most: f64) -> Limit {
    Limit {
        place,
        metric,
        most,
    }
}

/// NORDFORSK 1987, fast small craft.
const NORDFORSK: [Limit; 4] = [
    limit(Some("bow"), "accel_z_rms_g", 0.65),
    limit(Some("bridge"), "accel_z_rms_g", 0.275),
    limit(Some("bridge"), "accel_y_rms_g", 0.1),
    limit(None, "roll_rms_deg", 4.0),
];

/// Martin 1967, section V. He names no place, and says RMS only of the vertical acceleration;
/// all three are taken as RMS at the CG.
const fn martin(vertical: f64) -> [Limit; 3] {
    [
        limit(None, "accel_z_rms_g", vertical),
        limit(None, "accel_y_rms_g", 0.2),
        limit(None, "roll_rms_deg", 1.0),
    ]
}

pub const PRESETS: [(&str, &[Limit]); 3] = [
    ("nordforsk", &NORDFORSK),
    ("martin-9ft", &martin(0.3)),
    ("martin-11ft", &martin(0.2)),
];
