//! Foilborne's gRPC protocol.
