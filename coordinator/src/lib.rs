//! Leases the chunks of a Foilborne campaign and commits their results.
