//! The gRPC routes and messages, as a running coordinator describes them.

use crate::common::process::Process;
use crate::{Facts, Program};
use foilborne_proto::{Access, Bearer, open_channel};
use prost::Message;
use prost_types::FileDescriptorProto;
use tonic::service::interceptor::InterceptedService;
use tonic_reflection::pb::v1::ServerReflectionRequest;
use tonic_reflection::pb::v1::server_reflection_client::ServerReflectionClient;
use tonic_reflection::pb::v1::server_reflection_request::MessageRequest;
use tonic_reflection::pb::v1::server_reflection_response::MessageResponse;

pub fn survey(program: &Program) -> Facts {
    let coordinator = Process::start(&mut program.command("serve ferry/turn.toml -o out"));
    coordinator.wait_for_log(" runs (");
    let access = Access::read(&program.path("out/access.json")).unwrap();
    let mut facts = Facts::new();
    let MessageResponse::ListServicesResponse(list) =
        ask(&access, MessageRequest::ListServices(String::new()))
    else {
        panic!("the services are not listed");
    };
    for service in list.service {
        facts.insert(format!("service {}", service.name));
        let MessageResponse::FileDescriptorResponse(files) =
            ask(&access, MessageRequest::FileContainingSymbol(service.name))
        else {
            panic!("a service is not described");
        };
        for bytes in files.file_descriptor_proto {
            add_file(
                &FileDescriptorProto::decode(&bytes[..]).unwrap(),
                &mut facts,
            );
        }
    }
    facts
}

#[tokio::main(flavor = "current_thread")]
async fn ask(access: &Access, request: MessageRequest) -> MessageResponse {
    let channel = open_channel(&access.addresses[0], access.certificate.as_deref());
    let channel =
        InterceptedService::new(channel.await.unwrap(), Bearer::new(&access.token).unwrap());
    let request = ServerReflectionRequest {
        message_request: Some(request),
        ..Default::default()
    };
    let mut client = ServerReflectionClient::new(channel);
    let answers = client
        .server_reflection_info(tokio_stream::iter([request]))
        .await;
    let answer = answers.unwrap().into_inner().message().await.unwrap();
    answer.unwrap().message_response.unwrap()
}

fn add_file(file: &FileDescriptorProto, facts: &mut Facts) {
    let package = file.package();
    let stream = |streams| if streams { "stream " } else { "" };
    for service in &file.service {
        facts.extend(service.method.iter().map(|method| {
            format!(
                "route /{package}.{}/{} ({}{}) returns ({}{})",
                service.name(),
                method.name(),
                stream(method.client_streaming()),
                method.input_type(),
                stream(method.server_streaming()),
                method.output_type()
            )
        }));
    }
    // The messages of health and reflection are not ours to keep.
    if !package.starts_with("foilborne") {
        return;
    }
    for message in &file.message_type {
        facts.extend(message.field.iter().map(|field| {
            let (name, number) = (field.name(), field.number());
            let kind = format!(
                "{:?} {:?}{}",
                field.label(),
                field.r#type(),
                field.type_name()
            );
            format!(
                "field {package}.{}.{name} = {number}, {kind}",
                message.name()
            )
        }));
    }
    for choice in &file.enum_type {
        let values = choice.value.iter();
        facts.extend(
            values.map(|value| format!("value {package}.{} = {}", value.name(), value.number())),
        );
    }
}
