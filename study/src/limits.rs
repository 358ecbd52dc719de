//! How large a study may be. Each limit is checked before the memory for it is taken.

/// A craft, study or criteria file.
pub const TOML_BYTES: u64 = 2 << 20;
/// Any other file, as it lies on disk.
pub const DATA_BYTES: u64 = foilborne_formats::LARGEST_FILE as u64;
/// All the files of a study together.
pub const INPUT_BYTES: u64 = 512 << 20;
/// A name or a path.
pub const TEXT_BYTES: usize = 1000;

/// Of a whole craft, counting both sides and the splits at fences.
pub const PANELS: usize = 1000;
/// Of each kind: foils, sections, surfaces, sensors, blocks, stations, thrusters, points.
pub const PARTS: usize = 500;
/// Of the sea.
pub const COMPONENTS: u64 = 65_536;

/// Of one axis of the sweep.
pub const AXIS_VALUES: usize = 1_000_000;
/// Crafts made by sweeping numbers of the craft file. Each is built and checked on loading.
pub const CRAFTS: usize = 100_000;
pub const CONDITIONS: usize = 10_000_000;
/// Merging and reporting keep this much of every condition in memory.
pub const BYTES_A_CONDITION: usize = 200;
/// More for each criterion, and for "no run lost", where settings are ranked by halves of the runs.
pub const BYTES_TO_RANK_A_CRITERION: usize = 60;
/// The memory of more conditions than this is warned of, as the merge then takes more than 500 MB or so.
pub const CONDITIONS_MERGED_LIGHTLY: usize = 2_000_000;
/// Of one condition.
pub const RUNS: u64 = 100_000_000;
/// Of a whole campaign.
pub const TOTAL_RUNS: u64 = 10_000_000_000;
/// Of `duration` and of `settle`.
pub const SECONDS: f64 = 1e7;
/// Of one run, settling included.
pub const STEPS: f64 = 2e9;
