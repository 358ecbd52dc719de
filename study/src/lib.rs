//! Reads Foilborne's input files into a checked plan.
