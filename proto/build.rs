//! Compiles the protocol without protoc.

use prost::Message;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let source = "foilborne/v1/coordinator.proto";
    println!("cargo::rerun-if-changed={source}");
    let descriptors = protox::compile([source], ["."])?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("descriptors.bin"), descriptors.encode_to_vec())?;
    let serde = "#[derive(serde::Serialize, serde::Deserialize)] #[serde(default)]";
    tonic_prost_build::configure()
        .message_attribute(".foilborne.v1.Status", serde)
        .message_attribute(".foilborne.v1.WorkerStatus", serde)
        .btree_map(".foilborne.v1.Status")
        .compile_fds(descriptors)?;
    Ok(())
}
