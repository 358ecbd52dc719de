//! A worker's side of one session with a coordinator, over any pair of streams.

use crate::WorkerError;
use crate::crew::Crew;
use crate::pilot::Pilot;
use foilborne_core::{Engine, NUMERICS, instruction_set};
use foilborne_proto::v1::{self, CoordinatorMessage, WorkerMessage};
use foilborne_proto::v1::{coordinator_message::Kind as Reply, worker_message::Kind};
use foilborne_study::Study;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::mpsc::UnboundedSender;
use tokio::time::{MissedTickBehavior, interval, timeout};
use tokio_stream::{Stream, StreamExt};

const BEATS_PER_LEASE: u32 = 5;
/// How long a goodbye may take to get out.
const PARTING: Duration = Duration::from_secs(2);

/// What a worker needs to know before it joins.
pub struct Session {
    pub study: Arc<Study>,
    pub engine: Engine,
    pub threads: usize,
    /// `None` if the coordinator is in this process, and needs no heartbeats.
    pub lease: Option<Duration>,
}

/// How a worker's time ended well.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The coordinator has no more work.
    Finished,
    /// It was told to stop, and gave its chunks back.
    Stopped,
}

/// Ends the threads however the session ends.
struct Dismissal(Arc<Crew>);

impl Drop for Dismissal {
    fn drop(&mut self) {
        self.0.dismiss();
    }
}

impl Session {
    /// Flies what the coordinator grants until there is no more, or until `stop`.
    pub async fn run(
        &self,
        outbox: UnboundedSender<WorkerMessage>,
        mut replies: impl Stream<Item = Result<CoordinatorMessage, tonic::Status>> + Unpin,
        stop: impl Future<Output = ()>,
    ) -> Result<Ending, WorkerError> {
        let Dismissal(crew) = &self.muster(outbox)?;
        let mut stop = pin!(stop);
        let beat = self.lease.unwrap_or(PARTING) / BEATS_PER_LEASE;
        let mut beats = interval(beat.max(Duration::from_millis(1)));
        // Counting beats rather than time, a worker that was suspended does not blame the other side.
        beats.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut unanswered = 0;
        loop {
            tokio::select! {
                biased;
                () = &mut stop => break,
                reply = replies.next() => {
                    unanswered = 0;
                    let closed = || WorkerError::Disconnected("it ended the session".into());
                    match reply.ok_or_else(closed)??.kind {
                        Some(Reply::Grant(grant)) => crew.accept(&grant)?,
                        Some(Reply::Stored(stored)) => _ = crew.withdraw(stored.chunk),
                        Some(Reply::Finished(_)) => return Ok(Ending::Finished),
                        Some(Reply::Heartbeat(_)) | None => {}
                    }
                }
                _ = beats.tick(), if self.lease.is_some() => {
                    if unanswered == BEATS_PER_LEASE {
                        return Err(WorkerError::Disconnected("it stopped answering".into()));
                    }
                    unanswered += 1;
                    crew.send(Kind::Heartbeat(v1::Heartbeat {}));
                }
            }
        }
        crew.dismiss();
        crew.send(Kind::Goodbye(v1::Goodbye {}));
        let _ = timeout(PARTING, replies.all(|reply| reply.is_ok())).await;
        Ok(Ending::Stopped)
    }

    /// Starts the threads, says hello and asks for work.
    fn muster(&self, outbox: UnboundedSender<WorkerMessage>) -> Result<Dismissal, WorkerError> {
        let threads = self.threads.max(1);
        let crew = Crew::new(Arc::clone(&self.study), self.engine, threads, outbox);
        let hello = v1::Hello {
            name: format!("{}:{}", foilborne_proto::host_name(), std::process::id()),
            threads: threads.try_into().unwrap_or(u32::MAX),
            lanes: crew.lanes.try_into().unwrap_or(u32::MAX),
            instruction_set: instruction_set()?.into(),
            numerics: NUMERICS,
            digest: self.study.digest().into(),
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .thread_name(|index| format!("pilot-{index}"))
            .stack_size(8 << 20)
            .build()?;
        crew.send(Kind::Hello(hello));
        crew.start();
        let crew = Arc::new(crew);
        let dismissal = Dismissal(Arc::clone(&crew));
        pool.spawn_broadcast(move |_| Pilot::new(&crew).work());
        Ok(dismissal)
    }
}
