//! The gRPC server around the hub.

mod listener;
mod service;

pub use listener::{Listen, Listener};
pub use service::Service;

use crate::CampaignError;
use foilborne_proto::v1::coordinator_server::CoordinatorServer;
use foilborne_proto::{DESCRIPTORS, MAX_MESSAGE_BYTES};
use std::time::Duration;
use subtle::ConstantTimeEq;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::server::TcpIncoming;
use tonic::transport::{Server, ServerTlsConfig};
use tonic::{Request, Status};

const KEEPALIVE: Duration = Duration::from_secs(30);
const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(20);
const STREAMS_PER_CONNECTION: u32 = 32;
/// For health, which anyone may call, and whose requests are one name.
const SHORT_MESSAGE_BYTES: usize = 4096;

/// Serves until `closing`, and then until the clients have hung up.
pub async fn serve(
    listener: Listener,
    service: Service,
    closing: impl Future<Output = ()>,
) -> Result<(), CampaignError> {
    let serving = try_serve(listener, service, closing);
    serving.await.map_err(CampaignError::Server)
}

async fn try_serve(
    listener: Listener,
    service: Service,
    closing: impl Future<Output = ()>,
) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let guard = require(&listener.access.token);
    let (reporter, health) = tonic_health::server::health_reporter();
    reporter.set_serving::<CoordinatorServer<Service>>().await;
    let reflection = || {
        tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let (reflection, older_reflection) = (reflection().build_v1()?, reflection().build_v1alpha()?);
    let coordinator = CoordinatorServer::new(service).max_decoding_message_size(MAX_MESSAGE_BYTES);

    let mut server = Server::builder()
        .http2_keepalive_interval(Some(KEEPALIVE))
        .http2_keepalive_timeout(Some(KEEPALIVE))
        .max_concurrent_streams(STREAMS_PER_CONNECTION);
    if let Some(identity) = listener.identity {
        let tls = ServerTlsConfig::new().identity(identity);
        server = server.tls_config(tls.timeout(HANDSHAKE_TIMEOUT))?;
    }
    listener.socket.set_nonblocking(true)?;
    let socket = tokio::net::TcpListener::from_std(listener.socket)?;
    let incoming = TcpIncoming::from(socket).with_nodelay(Some(true));
    server
        .add_service(health.max_decoding_message_size(SHORT_MESSAGE_BYTES))
        .add_service(InterceptedService::new(reflection, guard.clone()))
        .add_service(InterceptedService::new(older_reflection, guard.clone()))
        .add_service(InterceptedService::new(coordinator, guard))
        .serve_with_incoming_shutdown(incoming, closing)
        .await?;
    Ok(())
}

/// Turns a call away on its headers, before any of its body is read.
fn require(token: &str) -> impl Fn(Request<()>) -> Result<Request<()>, Status> + Clone + use<> {
    let expected = format!("Bearer {token}");
    move |request| match request.metadata().get("authorization") {
        Some(given) if given.as_bytes().ct_eq(expected.as_bytes()).into() => Ok(request),
        _ => Err(Status::unauthenticated("the token is missing or wrong")),
    }
}
