//! The way into the hub, which is the same for a worker across the network or in this process.

use crate::leases::WorkerId;
use foilborne_proto::v1::worker_message::Kind;
use foilborne_proto::v1::{CoordinatorMessage, Hello, WorkerMessage};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use tokio::sync::mpsc;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tokio_stream::{Stream, StreamExt};
use tonic::Status;

/// Messages that may wait for the hub. Beyond that, workers' connections are not read.
const WAITING: usize = 256;

/// An error ends the worker's session, and tells it why.
pub type Reply = Result<CoordinatorMessage, Status>;

pub enum Event {
    Joined(Hello, mpsc::UnboundedSender<Reply>),
    Said(Kind),
    /// The session ended without a goodbye, for this reason.
    Broke(String),
}

#[derive(Clone)]
pub struct Door {
    events: mpsc::Sender<(WorkerId, Event)>,
    admitted: Arc<AtomicU64>,
}

impl Door {
    /// A door, and the hub's side of it.
    pub fn new() -> (Self, mpsc::Receiver<(WorkerId, Event)>) {
        let (events, inside) = mpsc::channel(WAITING);
        let admitted = Arc::default();
        (Self { events, admitted }, inside)
    }

    /// Starts a session, and gives the hub's replies.
    pub fn admit(
        &self,
        messages: impl Stream<Item = Result<WorkerMessage, Status>> + Send + Unpin + 'static,
    ) -> UnboundedReceiverStream<Reply> {
        let (outbox, replies) = mpsc::unbounded_channel();
        let id = self.admitted.fetch_add(1, Ordering::Relaxed);
        tokio::spawn(self.clone().relay(id, messages, outbox));
        replies.into()
    }

    async fn relay(
        self,
        id: WorkerId,
        mut messages: impl Stream<Item = Result<WorkerMessage, Status>> + Unpin,
        outbox: mpsc::UnboundedSender<Reply>,
    ) {
        let Some(Ok(Some(Kind::Hello(hello)))) = next_kind(&mut messages).await else {
            let refusal = Status::invalid_argument("a session must start with Hello");
            let _ = outbox.send(Err(refusal));
            return;
        };
        let mut event = Event::Joined(hello, outbox);
        loop {
            let is_last = matches!(event, Event::Broke(_));
            if self.events.send((id, event)).await.is_err() || is_last {
                return;
            }
            event = loop {
                match next_kind(&mut messages).await {
                    Some(Ok(Some(kind))) => break Event::Said(kind),
                    // A later version may have more to say.
                    Some(Ok(None)) => {}
                    Some(Err(status)) if status.code() == tonic::Code::OutOfRange => {
                        break Event::Broke("it sent a message that is too long".into());
                    }
                    Some(Err(_)) | None => break Event::Broke("its connection closed".into()),
                }
            };
        }
    }
}

async fn next_kind(
    messages: &mut (impl Stream<Item = Result<WorkerMessage, Status>> + Unpin),
) -> Option<Result<Option<Kind>, Status>> {
    Some(messages.next().await?.map(|message| message.kind))
}
