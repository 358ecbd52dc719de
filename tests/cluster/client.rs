//! A worker that takes one step at a time, for what a real one would not do, or not on cue.

// The benchmark uses only a part.
#![allow(dead_code)]

use foilborne_core::{Engine, Flight, NUMERICS, RunResult};
use foilborne_proto::v1::{self, coordinator_message::Kind as Reply, worker_message::Kind};
use foilborne_proto::{Access, connect};
use foilborne_results::{Segment, encode_chunk};
use foilborne_study::Study;
use std::sync::Arc;
use tokio::sync::mpsc;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Status, Streaming};

pub struct Client {
    outbox: mpsc::UnboundedSender<v1::WorkerMessage>,
    replies: Streaming<v1::CoordinatorMessage>,
}

pub fn hello(study: &Study) -> v1::Hello {
    v1::Hello {
        name: "client".into(),
        threads: 1,
        lanes: 16,
        instruction_set: "none".into(),
        numerics: NUMERICS,
        digest: study.digest().into(),
    }
}

impl Client {
    pub async fn join(access: &Access, hello: v1::Hello) -> Self {
        let (mut client, _) = connect(access).await.unwrap();
        let (outbox, messages) = mpsc::unbounded_channel();
        let replies = client.work(UnboundedReceiverStream::new(messages)).await;
        let replies = replies.unwrap().into_inner();
        let client = Self { outbox, replies };
        client.send(Kind::Hello(hello));
        client
    }

    pub fn send(&self, message: Kind) {
        let _ = self.outbox.send(message.into());
    }

    pub async fn reply(&mut self) -> Result<Reply, Status> {
        let message = self.replies.message().await?;
        Ok(message.ok_or(Status::aborted("closed"))?.kind.unwrap())
    }

    /// `None` when there is no more work.
    pub async fn lease(&mut self, runs: u32) -> Option<Vec<v1::Chunk>> {
        self.send(Kind::Ask(v1::Ask { runs }));
        loop {
            match self.reply().await.unwrap() {
                Reply::Grant(grant) => return Some(grant.chunks),
                Reply::Finished(_) => return None,
                Reply::Heartbeat(_) | Reply::Stored(_) => {}
            }
        }
    }

    /// Gives the answer.
    pub async fn submit(&mut self, chunk: u64, parquet: Vec<u8>) -> Result<Reply, Status> {
        self.send(Kind::Submit(v1::Submit { chunk, parquet }));
        self.reply().await
    }

    /// Flies a chunk and sees it stored.
    pub async fn complete(&mut self, study: &Study, chunk: &v1::Chunk) {
        let reply = self.submit(chunk.id, fly(study, chunk)).await.unwrap();
        assert_eq!(reply, Reply::Stored(v1::Stored { chunk: chunk.id }));
    }
}

pub fn fly(study: &Study, chunk: &v1::Chunk) -> Vec<u8> {
    let mut jobs = Vec::new();
    for segment in segments(chunk) {
        let flight = Arc::new(Flight::new(&study.condition(segment.condition)).unwrap());
        jobs.extend(segment.runs.map(|run| (Arc::clone(&flight), run)));
    }
    encode(study, chunk, &Engine::Fast.fly_all(&jobs).unwrap())
}

pub fn encode(study: &Study, chunk: &v1::Chunk, results: &[RunResult]) -> Vec<u8> {
    encode_chunk(study, Engine::Fast, &segments(chunk), results).unwrap()
}

fn segments(chunk: &v1::Chunk) -> Vec<Segment> {
    let segment = |wire: &v1::Segment| Segment {
        condition: wire.condition as usize,
        runs: wire.first_run..wire.first_run + wire.runs,
    };
    chunk.segments.iter().map(segment).collect()
}
