//! Finding a coordinator through its access file, and finding it again when it has restarted.

use crate::{Ending, Session, WorkerError};
use foilborne_core::{Engine, NUMERICS, instruction_set};
use foilborne_proto::v1::{self, CoordinatorMessage, WorkerMessage};
use foilborne_proto::{Access, AccessError, Client, ConnectError, connect};
use foilborne_study::{Inputs, Study};
use std::path::Path;
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::sync::mpsc::{self, UnboundedSender};
use tokio::time::{sleep, timeout};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::Streaming;

/// An access file that looks wrong may be about to be replaced, by a coordinator that is starting
/// at this moment. It is believed after this long.
const DOUBT: Duration = Duration::from_secs(5);
const SHORTEST_PAUSE: Duration = Duration::from_millis(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);
/// For each step in joining. Keepalives would notice a frozen coordinator too, but later.
const STEP_TIMEOUT: Duration = Duration::from_secs(30);
const MAY_GROW: &str = "the last one has finished, but the study may have grown since";

/// How a worker waits for a coordinator.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    pub time: Duration,
    /// Whether an access file that says "finished" from the start is known to speak of this
    /// campaign. Otherwise the study may have grown, and its coordinator be yet to start.
    pub trusts_finished: bool,
}

struct Link {
    session: Session,
    outbox: UnboundedSender<WorkerMessage>,
    replies: Streaming<CoordinatorMessage>,
}

/// Works for the coordinator of an access file until it has no more work, until it has stayed away
/// for `patience`, or until `stop`. The file need not exist yet.
pub async fn work(
    access_file: &Path,
    threads: usize,
    patience: Patience,
    stop: impl Future<Output = ()>,
) -> Result<Ending, WorkerError> {
    let instructions = instruction_set()?;
    let first = Access::read(access_file).ok();
    tracing::info!("worker started (threads: {threads}, {instructions})");
    let mut stop = pin!(stop);
    let mut search = Search {
        access_file,
        threads,
        patience: patience.time,
        earlier_end: first.filter(|access| access.finished && !patience.trusts_finished),
    };
    loop {
        let link = tokio::select! {
            () = &mut stop => return Ok(Ending::Stopped),
            link = search.find() => link?,
        };
        let Some(link) = link else {
            return Ok(Ending::Finished);
        };
        tracing::info!("joined the coordinator");
        match (link.session.run(link.outbox, link.replies, &mut stop)).await {
            Err(error @ WorkerError::Disconnected(_)) => tracing::warn!("{error}"),
            ending => return ending,
        }
        // A coordinator that is on its way out may take and drop one session after another.
        sleep(20 * SHORTEST_PAUSE).await;
    }
}

struct Search<'a> {
    access_file: &'a Path,
    threads: usize,
    patience: Duration,
    /// The file that said "finished" before this worker came, until it is replaced.
    earlier_end: Option<Access>,
}

impl Search<'_> {
    /// `None` if the campaign is over.
    async fn find(&mut self) -> Result<Option<Link>, WorkerError> {
        let (start, doubt) = (Instant::now(), DOUBT.min(self.patience));
        let (mut first_suspicion, mut has_said_so) = (None, false);
        loop {
            let outcome = self.try_once().await;
            let looks_wrong = match &outcome {
                Ok(None) if self.earlier_end.is_some() => false,
                Err(WorkerError::Connect(ConnectError::WrongToken)) => true,
                Err(WorkerError::Access(AccessError::Malformed { .. })) => true,
                Err(WorkerError::Access(error)) if error.is_passing() => false,
                Err(WorkerError::Connect(_) | WorkerError::Disconnected(_)) => false,
                Ok(_) | Err(_) => return outcome,
            };
            if looks_wrong {
                if first_suspicion.get_or_insert_with(Instant::now).elapsed() >= doubt {
                    return outcome;
                }
            } else if start.elapsed() >= self.patience {
                return outcome.map_err(|cause| WorkerError::StayedAway {
                    patience: self.patience,
                    cause: Box::new(cause),
                });
            } else {
                first_suspicion = None;
                if !std::mem::replace(&mut has_said_so, true) {
                    let seconds = self.patience.as_secs_f64();
                    let cause = outcome
                        .err()
                        .map_or(MAY_GROW.into(), |cause| cause.to_string());
                    tracing::info!("waiting up to {seconds} s for the coordinator: {cause}");
                }
            }
            // Quick at first, and then light on a shared file system.
            sleep((start.elapsed() / 16).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)).await;
        }
    }

    async fn try_once(&mut self) -> Result<Option<Link>, WorkerError> {
        let access = Access::read(self.access_file)?;
        self.earlier_end.take_if(|end| *end != access);
        if access.finished {
            return Ok(None);
        }
        tokio::select! {
            link = join(&access, self.threads) => link.map(Some),
            () = self.replaced(&access) => {
                Err(WorkerError::Disconnected("its access file was replaced".into()))
            }
        }
    }

    /// A dead node refuses nothing, and an attempt on it would take its whole time.
    async fn replaced(&self, access: &Access) {
        while !Access::read(self.access_file).is_ok_and(|now| now != *access) {
            sleep(LONGEST_PAUSE / 4).await;
        }
    }
}

async fn join(access: &Access, threads: usize) -> Result<Link, WorkerError> {
    let (mut client, description) = connect(access).await?;
    if description.numerics != NUMERICS {
        return Err(WorkerError::OtherNumerics {
            version: description.program_version,
            numerics: description.numerics,
        });
    }
    let engine = match description.engine() {
        v1::Engine::Fast => Engine::Fast,
        v1::Engine::Reference => Engine::Reference,
        v1::Engine::Unspecified => return Err(WorkerError::Unknown("an unknown engine")),
    };
    let session = Session {
        study: Arc::new(fetch_study(&mut client).await?),
        engine,
        threads,
        lease: Some(Duration::from_millis(description.lease_ms)),
    };
    let (outbox, messages) = mpsc::unbounded_channel();
    let replies = step(client.work(UnboundedReceiverStream::new(messages))).await?;
    Ok(Link {
        session,
        outbox,
        replies: replies.into_inner(),
    })
}

async fn fetch_study(client: &mut Client) -> Result<Study, WorkerError> {
    let call = step(client.fetch_inputs(v1::FetchInputsRequest {})).await?;
    let mut pieces = call.into_inner();
    let mut files: Vec<(String, Vec<u8>)> = Vec::new();
    while let Some(piece) = step(pieces.message()).await? {
        match files.last_mut() {
            Some((name, bytes)) if *name == piece.name => bytes.extend(piece.data),
            _ => files.push((piece.name, piece.data)),
        }
    }
    let read = move || Study::from_inputs(&Inputs::from_files(files)?);
    (tokio::task::spawn_blocking(read).await?).map_err(WorkerError::Study)
}

async fn step<T>(call: impl Future<Output = Result<T, tonic::Status>>) -> Result<T, WorkerError> {
    let silent = |_| WorkerError::Disconnected("it stopped answering".into());
    Ok(timeout(STEP_TIMEOUT, call).await.map_err(silent)??)
}
