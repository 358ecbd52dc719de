//! Linear analysis about trim.
