//! The quantities that have keys of their own under `[sweep]`.

use super::Role;
use crate::document::Quantity;
use crate::document::units::{LENGTH, TIME};
use crate::vocabulary::{BEARING, CRAFT_SPEED, WIND_SPEED};

pub struct StandardAxis {
    pub key: &'static str,
    pub role: Role,
    pub column: &'static str,
    pub quantity: Quantity,
    pub about: &'static str,
}

impl StandardAxis {
    /// Whether a single value of it may be given under `[sea]` instead.
    pub fn may_be_in_sea(&self) -> bool {
        (Role::Height..=Role::Course).contains(&self.role)
    }
}

const HEIGHT: Quantity = Quantity::within(&LENGTH, 0.0, 100.0);
const PERIOD: Quantity = Quantity::within(&TIME, 0.01, 1000.0);
const SHIFT: Quantity = Quantity::within(&LENGTH, -1000.0, 1000.0);

const fn axis(
    key: &'static str,
    role: Role,
    column: &'static str,
    quantity: Quantity,
    about: &'static str,
) -> StandardAxis {
    StandardAxis {
        key,
        role,
        column,
        quantity,
        about,
    }
}

pub static STANDARD_AXES: [StandardAxis; 16] = [
    axis(
        "record",
        Role::Record,
        "record",
        Quantity::count(0, 1 << 32),
        "Records of the sea's file, counted from 0. Default: all",
    ),
    axis(
        "hs",
        Role::Height,
        "hs_m",
        HEIGHT,
        "Significant wave height",
    ),
    axis(
        "wind_speed",
        Role::Height,
        "wind_speed_m_s",
        WIND_SPEED,
        "The wind that raises a Pierson-Moskowitz or Neumann sea",
    ),
    axis(
        "height",
        Role::Height,
        "wave_height_m",
        HEIGHT,
        "A regular wave's height, crest to trough",
    ),
    axis("tp", Role::Period, "tp_s", PERIOD, "Peak period"),
    axis(
        "tz",
        Role::Period,
        "tz_s",
        PERIOD,
        "Zero up-crossing period",
    ),
    axis("tm01", Role::Period, "tm01_s", PERIOD, "Mean period"),
    axis("te", Role::Period, "te_s", PERIOD, "Energy period"),
    axis(
        "period",
        Role::Period,
        "tp_s",
        PERIOD,
        "A regular wave's period",
    ),
    axis(
        "length",
        Role::Period,
        "wave_length_m",
        Quantity::within(&LENGTH, 1e-3, 1e5),
        "A regular wave's length",
    ),
    axis(
        "heading",
        Role::Heading,
        "heading_deg",
        BEARING,
        "The direction the waves travel, clockwise from the bow: 0 following, 180 head. Default: 180",
    ),
    axis(
        "course",
        Role::Course,
        "course_deg",
        BEARING,
        "The craft's compass course through a measured sea, in place of heading",
    ),
    axis(
        "speed",
        Role::Speed,
        "speed_m_s",
        CRAFT_SPEED,
        "The craft's speed, such as \"40 kn\"",
    ),
    axis(
        "cg_shift_x",
        Role::CgShift(0),
        "cg_shift_x_m",
        SHIFT,
        "Moves the CG forward; foils and settings stay",
    ),
    axis(
        "cg_shift_y",
        Role::CgShift(1),
        "cg_shift_y_m",
        SHIFT,
        "Moves the CG to starboard",
    ),
    axis(
        "cg_shift_z",
        Role::CgShift(2),
        "cg_shift_z_m",
        SHIFT,
        "Moves the CG down",
    ),
];
