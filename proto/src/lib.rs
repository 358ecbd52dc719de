//! Foilborne's gRPC protocol, and the access file through which a client finds a coordinator.
//!
//! An [`Access`] goes in, and [`connect`] gives a client that speaks the messages of [`v1`]. Start at
//! `foilborne/v1/coordinator.proto`.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod access;
mod client;
mod state;

pub use access::{Access, AccessError};
pub use client::{Bearer, Client, ConnectError, connect, open_channel};
pub use state::{JobState, JobStatus, State};

/// The messages and service of package `foilborne.v1`.
pub mod v1 {
    tonic::include_proto!("foilborne.v1");

    impl From<worker_message::Kind> for WorkerMessage {
        fn from(kind: worker_message::Kind) -> Self {
            Self { kind: Some(kind) }
        }
    }

    impl From<coordinator_message::Kind> for CoordinatorMessage {
        fn from(kind: coordinator_message::Kind) -> Self {
            Self { kind: Some(kind) }
        }
    }
}

/// The protocol's encoded description, for gRPC reflection.
pub const DESCRIPTORS: &[u8] = tonic::include_file_descriptor_set!("descriptors");

/// Neither side accepts a longer message. It is also the default of other gRPC libraries.
pub const MAX_MESSAGE_BYTES: usize = 4 << 20;

/// The name in every coordinator's certificate. Clients trust that one certificate alone, so it
/// need not name the host, which goes by different names on different networks.
pub const CERTIFICATE_NAME: &str = "coordinator.foilborne.invalid";

/// This machine's name.
pub fn host_name() -> String {
    let system = rustix::system::uname();
    system.nodename().to_string_lossy().into_owned()
}
