//! Reaching the coordinator that an access file describes.

use crate::v1::coordinator_client::CoordinatorClient;
use crate::v1::{DescribeRequest, Description};
use crate::{Access, CERTIFICATE_NAME, MAX_MESSAGE_BYTES};
use std::error::Error;
use std::time::Duration;
use tokio::task::JoinSet;
use tonic::metadata::AsciiMetadataValue;
use tonic::service::Interceptor;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint};
use tonic::{Code, Request, Status};

const ANSWER_TIMEOUT: Duration = Duration::from_secs(10);
const KEEPALIVE: Duration = Duration::from_secs(30);

/// A connection that sends the token with every call.
pub type Client = CoordinatorClient<InterceptedService<Channel, Bearer>>;

/// Adds the token to a request.
#[derive(Clone)]
pub struct Bearer(AsciiMetadataValue);

impl Bearer {
    pub fn new(token: &str) -> Result<Self, ConnectError> {
        let header = format!("Bearer {token}").parse();
        header.map(Self).map_err(|_| ConnectError::WrongToken)
    }
}

impl Interceptor for Bearer {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        (request.metadata_mut()).insert("authorization", self.0.clone());
        Ok(request)
    }
}

/// Why no address led to the coordinator.
#[derive(Debug, thiserror::Error)]
pub enum ConnectError {
    #[error("the coordinator refused the token in the access file")]
    WrongToken,
    #[error("{0}")]
    Unreachable(String),
}

impl ConnectError {
    /// Transport errors keep what a person needs to know at the bottom of their chain.
    fn at(address: &str, mut error: &dyn Error) -> Self {
        while let Some(source) = error.source() {
            error = source;
        }
        Self::Unreachable(format!("{address}: {error}"))
    }
}

/// Tries all of the file's addresses at once, and keeps the first at which the coordinator answers.
pub async fn connect(access: &Access) -> Result<(Client, Description), ConnectError> {
    let mut attempts = JoinSet::new();
    for address in access.addresses.clone() {
        let access = access.clone();
        attempts.spawn(async move {
            let answer = tokio::time::timeout(ANSWER_TIMEOUT, greet(&address, &access)).await;
            answer.map_err(|_| ConnectError::Unreachable(format!("{address}: no answer")))?
        });
    }
    let mut reasons = Vec::new();
    while let Some(Ok(attempt)) = attempts.join_next().await {
        match attempt {
            Err(ConnectError::Unreachable(reason)) => reasons.push(reason),
            answer => return answer,
        }
    }
    reasons.sort();
    Err(ConnectError::Unreachable(match reasons.is_empty() {
        true => "the access file lists no address".to_owned(),
        false => reasons.join("; "),
    }))
}

async fn greet(address: &str, access: &Access) -> Result<(Client, Description), ConnectError> {
    let channel = open_channel(address, access.certificate.as_deref()).await?;
    let mut client = CoordinatorClient::with_interceptor(channel, Bearer::new(&access.token)?)
        .max_decoding_message_size(MAX_MESSAGE_BYTES);
    match client.describe(DescribeRequest {}).await {
        Ok(description) => Ok((client, description.into_inner())),
        Err(status) if status.code() == Code::Unauthenticated => Err(ConnectError::WrongToken),
        Err(status) => Err(ConnectError::at(address, &status)),
    }
}

/// A connection without the token. With a certificate it is TLS, and trusts no other.
pub async fn open_channel(
    address: &str,
    certificate: Option<&str>,
) -> Result<Channel, ConnectError> {
    let open = async {
        let scheme = certificate.map_or("http", |_| "https");
        let mut endpoint = Endpoint::from_shared(format!("{scheme}://{address}"))?
            .tcp_nodelay(true)
            .http2_keep_alive_interval(KEEPALIVE)
            .keep_alive_timeout(KEEPALIVE);
        if let Some(pem) = certificate {
            let tls = ClientTlsConfig::new().ca_certificate(Certificate::from_pem(pem));
            endpoint = endpoint.tls_config(tls.domain_name(CERTIFICATE_NAME))?;
        }
        endpoint.connect().await
    };
    (open.await).map_err(|error| ConnectError::at(address, &error))
}
