//! The keys of a table's metadata.

pub const FORMAT: &str = "foilborne.format_version";
pub const PROGRAM: &str = "foilborne.program_version";
pub const ENGINE: &str = "foilborne.engine";
pub const NUMERICS: &str = "foilborne.numerics";
pub const CAMPAIGN: &str = "foilborne.campaign";
pub const INPUTS: &str = "foilborne.inputs_digest";
pub const CRITERIA: &str = "foilborne.criteria";
pub const FINISHED: &str = "foilborne.finished";
pub const CHECKSUM: &str = "foilborne.checksum";
