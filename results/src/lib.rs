//! Foilborne's results folder, statistics and report.
