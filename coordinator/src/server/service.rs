//! The routes of `foilborne.v1.Coordinator`.

use crate::Options;
use crate::hub::{Door, Reply};
use foilborne_core::{Engine, NUMERICS};
use foilborne_proto::v1::{self, coordinator_server::Coordinator};
use foilborne_study::Study;
use std::sync::Arc;
use tokio::sync::{mpsc, watch};
use tokio_stream::wrappers::{ReceiverStream, UnboundedReceiverStream};
use tonic::{Request, Response, Status, Streaming};

const PIECE_BYTES: usize = 256 << 10;

type Answer<T> = Result<Response<T>, Status>;

pub struct Service {
    pub study: Arc<Study>,
    pub options: Options,
    pub door: Door,
    pub status: watch::Receiver<v1::Status>,
}

#[tonic::async_trait]
impl Coordinator for Service {
    async fn describe(&self, _: Request<v1::DescribeRequest>) -> Answer<v1::Description> {
        let engine = match self.options.engine {
            Engine::Fast => v1::Engine::Fast,
            Engine::Reference => v1::Engine::Reference,
        };
        Ok(Response::new(v1::Description {
            program_version: env!("CARGO_PKG_VERSION").into(),
            numerics: NUMERICS,
            engine: engine.into(),
            lease_ms: (self.options.lease.as_millis().try_into()).unwrap_or(u64::MAX),
        }))
    }

    type FetchInputsStream = ReceiverStream<Result<v1::InputPiece, Status>>;

    async fn fetch_inputs(
        &self,
        _: Request<v1::FetchInputsRequest>,
    ) -> Answer<Self::FetchInputsStream> {
        let (pieces, stream) = mpsc::channel(1);
        let study = Arc::clone(&self.study);
        tokio::spawn(async move {
            for (name, bytes) in study.inputs().files() {
                // An empty file is one empty piece.
                for start in (0..bytes.len().max(1)).step_by(PIECE_BYTES) {
                    let piece = v1::InputPiece {
                        name: name.to_owned(),
                        data: bytes[start..bytes.len().min(start + PIECE_BYTES)].to_vec(),
                    };
                    if pieces.send(Ok(piece)).await.is_err() {
                        return;
                    }
                }
            }
        });
        Ok(Response::new(stream.into()))
    }

    type WorkStream = UnboundedReceiverStream<Reply>;

    async fn work(&self, call: Request<Streaming<v1::WorkerMessage>>) -> Answer<Self::WorkStream> {
        Ok(Response::new(self.door.admit(call.into_inner())))
    }

    async fn get_status(&self, _: Request<v1::GetStatusRequest>) -> Answer<v1::Status> {
        Ok(Response::new(self.status.borrow().clone()))
    }
}
