//! What a client can do without the token, and what it can see on the wire.

use crate::client::{Client, hello};
use crate::proxy::Proxy;
use crate::rig::{Rig, assert_says};
use foilborne_proto::v1::{self, coordinator_client::CoordinatorClient};
use foilborne_proto::{Bearer, MAX_MESSAGE_BYTES, open_channel};
use std::os::unix::fs::PermissionsExt;
use tonic::Code;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::Channel;
use tonic_health::pb::health_check_response::ServingStatus;
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};
use tonic_reflection::pb::v1::server_reflection_client::ServerReflectionClient;
use tonic_reflection::pb::v1::server_reflection_request::MessageRequest;

async fn channel(rig: &Rig) -> Channel {
    let access = rig.access();
    let channel = open_channel(&access.addresses[0], access.certificate.as_deref());
    channel.await.unwrap()
}

async fn list_services(channel: Channel, token: &str) -> Result<String, Code> {
    let channel = InterceptedService::new(channel, Bearer::new(token).unwrap());
    let request = tonic_reflection::pb::v1::ServerReflectionRequest {
        message_request: Some(MessageRequest::ListServices(String::new())),
        ..Default::default()
    };
    let mut client = ServerReflectionClient::new(channel);
    let call = client.server_reflection_info(tokio_stream::iter([request]));
    let mut answers = call.await.map_err(|status| status.code())?.into_inner();
    Ok(format!("{:?}", answers.message().await.unwrap()))
}

#[test]
fn by_default_the_coordinator_is_on_loopback_and_its_access_file_is_private() {
    let rig = Rig::new();
    let _coordinator = rig.serve(&[]);
    let access = rig.access();
    assert!(access.addresses.iter().all(|a| a.starts_with("127.0.0.1:")));
    assert_eq!(access.token.len(), 64);
    let file = rig.path("out/access.json").metadata().unwrap();
    assert_eq!(file.permissions().mode() & 0o777, 0o600);
}

#[tokio::test]
async fn without_the_token_only_health_answers() {
    for flags in [&[][..], &["--tls"]] {
        let rig = Rig::new();
        let _coordinator = rig.serve(flags);
        let channel = channel(&rig).await;
        let mut client = CoordinatorClient::new(channel.clone());
        let refusals = [
            client.describe(v1::DescribeRequest {}).await.err(),
            client.fetch_inputs(v1::FetchInputsRequest {}).await.err(),
            client.get_status(v1::GetStatusRequest {}).await.err(),
            client.work(tokio_stream::empty()).await.err(),
        ];
        let codes = refusals.map(|refusal| refusal.map(|status| status.code()));
        assert_eq!(codes, [Some(Code::Unauthenticated); 4]);
        let unlisted = list_services(channel.clone(), "").await;
        assert_eq!(unlisted, Err(Code::Unauthenticated));

        let listed = list_services(channel.clone(), &rig.access().token).await;
        assert_says(&listed.unwrap(), "foilborne.v1.Coordinator");
        let mut health = HealthClient::new(channel);
        let health = health.check(HealthCheckRequest::default()).await.unwrap();
        assert_eq!(health.into_inner().status(), ServingStatus::Serving);
    }
}

#[test]
fn a_worker_with_a_wrong_token_or_certificate_gets_nothing() {
    let (rig, other) = (Rig::new(), Rig::new());
    let _coordinators = [rig.serve(&["--tls"]), other.serve(&["--tls"])];
    let [mut token, mut certificate, mut plain] = [(); 3].map(|()| rig.access());
    token.token = other.access().token;
    certificate.certificate = other.access().certificate;
    plain.certificate = None;
    for (access, status, words) in [
        (token, 2, "refused the token"),
        (certificate, 1, "certificate"),
        (plain, 1, "no coordinator"),
    ] {
        std::fs::write(rig.path("wrong.json"), access.to_json()).unwrap();
        let worker = rig.work_through("wrong.json", &["--patience", "0.1"]);
        assert_says(&worker.exits_with(status), words);
    }
    assert_eq!(rig.status()["workers_lost"], 0);
    assert!(rig.chunks().is_empty());
}

#[test]
fn with_tls_the_study_does_not_show_on_the_wire() {
    for (flags, shows) in [(&[][..], true), (&["--tls"], false)] {
        let rig = Rig::with(&[("runs = 64", "runs = 1")]);
        let coordinator = rig.serve(flags);
        let mut access = rig.access();
        let proxy = Proxy::to(access.addresses.remove(0));
        // The first address takes connections and never answers.
        let mute = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        access.addresses = vec![
            mute.local_addr().unwrap().to_string(),
            proxy.address.clone(),
        ];
        std::fs::write(rig.path("far.json"), access.to_json()).unwrap();
        rig.work_through("far.json", &[]).exits_with(0);
        coordinator.exits_with(0);
        assert_eq!(proxy.has_seen("jonswap"), shows);
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_message_that_is_too_long_ends_its_session_and_nothing_else() {
    let rig = Rig::new();
    let coordinator = rig.serve(&[]);
    let mut client = Client::join(&rig.access(), hello(&rig.study())).await;
    let chunks = client.lease(1).await.unwrap();
    let answer = client
        .submit(chunks[0].id, vec![0; MAX_MESSAGE_BYTES])
        .await;
    assert!(answer.is_err());
    assert_says(&rig.finish(coordinator), "too long");
}
