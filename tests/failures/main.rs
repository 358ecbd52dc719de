//! Failures, real sensors and loads, as a user meets them.

#[path = "../common/mod.rs"]
mod common;

mod campaigns;
mod linear;
mod mistakes;

use common::site::*;

fn taxi() -> String {
    std::fs::read_to_string(common::in_repository("examples/catamaran/craft.toml")).unwrap()
}
