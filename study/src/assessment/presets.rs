//! Published sets of criteria.

/// An upper limit on a metric, at a named place or else of the whole craft.
#[derive(Clone, Copy)]
pub struct Limit {
    pub place: Option<&'static str>,
    pub metric: &'static str,
    pub most: f64,
    /// Whether it holds at each of the craft's points too.
    pub is_everywhere: bool,
}

const fn limit(place: Option<&'static str>, metric: &'static str, most: f64) -> Limit {
    Limit {
        place,
        metric,
        most,
        is_everywhere: false,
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

/// In g: the horizontal accelerations up to which the IMO High-Speed Craft Code, Annex 3, calls an
/// effect minor (level 1) and major (level 2). They are second-hand, not read from the Code.
pub const SAFETY_LEVELS: [f64; 2] = [0.2, 0.35];

const fn high_speed_craft(level: usize) -> [Limit; 1] {
    [Limit {
        is_everywhere: true,
        ..limit(None, "accel_horizontal_peak_g", SAFETY_LEVELS[level - 1])
    }]
}

pub const PRESETS: [(&str, &[Limit]); 5] = [
    ("nordforsk", &NORDFORSK),
    ("martin-9ft", &martin(0.3)),
    ("martin-11ft", &martin(0.2)),
    ("hsc-level-1", &high_speed_craft(1)),
    ("hsc-level-2", &high_speed_craft(2)),
];
