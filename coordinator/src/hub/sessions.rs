//! The hub's side of each worker's session.

use super::{Event, Hub, Reply};
use crate::leases::{Parting, WorkerId};
use crate::options::FOREVER;
use foilborne_core::NUMERICS;
use foilborne_proto::v1::{self, coordinator_message::Kind, worker_message};
use foilborne_results::Segment;
use std::time::Instant;
use tokio::sync::mpsc::UnboundedSender;
use tonic::Status;

const LONGEST_TEXT: usize = 300;

pub struct Session {
    outbox: UnboundedSender<Reply>,
    status: v1::WorkerStatus,
}

impl Session {
    /// If the worker has gone, the door says so next.
    pub fn send(&self, message: Kind) {
        let _ = self.outbox.send(Ok(message.into()));
    }

    pub fn credit(&mut self, runs: u64) {
        self.status.runs_done += runs;
    }

    pub fn status(&self, chunks_held: usize) -> v1::WorkerStatus {
        v1::WorkerStatus {
            chunks_held: chunks_held as u64,
            ..self.status.clone()
        }
    }
}

impl Hub {
    pub(super) fn send(&self, worker: WorkerId, message: Kind) {
        if let Some(session) = self.sessions.get(&worker) {
            session.send(message);
        }
    }

    pub(super) fn on_event(&mut self, worker: WorkerId, event: Event) {
        match event {
            Event::Joined(hello, outbox) => self.on_hello(worker, &hello, outbox),
            Event::Said(message) => self.on_message(worker, message),
            Event::Broke(reason) => self.lose(worker, &reason, Status::aborted),
        }
    }

    fn on_hello(&mut self, worker: WorkerId, hello: &v1::Hello, outbox: UnboundedSender<Reply>) {
        let name = printable(&hello.name);
        if let Some(reason) = self.mismatch(hello) {
            self.warn(format!("worker {name} was refused: {reason}"));
            let _ = outbox.send(Err(Status::failed_precondition(reason)));
            return;
        }
        let now = Instant::now();
        if self.sessions.is_empty() {
            self.tally.restart_rate(now, self.store.progress().done);
        }
        let status = v1::WorkerStatus {
            name,
            threads: hello.threads,
            instruction_set: printable(&hello.instruction_set),
            ..Default::default()
        };
        if self.has_remote_workers() {
            let (name, threads, set) = (&status.name, status.threads, &status.instruction_set);
            tracing::info!("worker {name} joined (threads: {threads}, {set})");
        }
        self.leases.join(worker, hello.lanes.into(), now);
        self.sessions.insert(worker, Session { outbox, status });
    }

    fn has_remote_workers(&self) -> bool {
        self.options.lease != FOREVER
    }

    fn mismatch(&self, hello: &v1::Hello) -> Option<String> {
        if hello.numerics != NUMERICS {
            let theirs = hello.numerics;
            return Some(format!(
                "its numerics are version {theirs}, and the coordinator's are version {NUMERICS}"
            ));
        }
        let reads_otherwise = hello.digest != self.study.digest();
        reads_otherwise.then(|| "it reads the study otherwise than the coordinator does".into())
    }

    fn on_message(&mut self, worker: WorkerId, message: worker_message::Kind) {
        use worker_message::Kind::{Abandon, Ask, Goodbye, Heartbeat, Hello, Submit};
        let Some(session) = self.sessions.get(&worker) else {
            return;
        };
        self.leases.heard(worker, Instant::now());
        match message {
            Heartbeat(beat) => session.send(Kind::Heartbeat(beat)),
            Ask(ask) => self.leases.ask(worker, ask.runs.into()),
            Submit(v1::Submit { chunk, parquet }) => {
                if self.leases.submit(worker, chunk) {
                    self.start_commit(worker, chunk, parquet);
                }
            }
            Abandon(abandon) => {
                let (name, reason) = (&session.status.name, printable(&abandon.reason));
                let failure = format!("worker {name} met a fault: {reason}");
                self.leases.abandon(worker, &abandon.chunks, &failure);
                self.warn(failure);
            }
            Goodbye(_) => {
                tracing::info!("worker {} was told to stop, and left", session.status.name);
                self.leases.leave(worker, Parting::Polite);
                self.sessions.remove(&worker);
            }
            Hello(_) => self.expel(worker, "it said hello twice"),
        }
    }

    /// Answers the requests that can be answered now.
    pub(super) fn grant(&mut self) {
        for (worker, chunks) in self.leases.deal() {
            let chunks = chunks.into_iter().map(|id| v1::Chunk {
                id,
                segments: self.leases.segments(id).iter().map(on_the_wire).collect(),
            });
            let chunks = chunks.collect();
            self.send(worker, Kind::Grant(v1::Grant { chunks }));
        }
    }

    pub(super) fn expire_leases(&mut self, now: Instant) {
        for worker in self.leases.tick(now) {
            let lease = self.options.lease.as_secs_f64();
            self.lose(
                worker,
                &format!("it was silent for {lease} s"),
                Status::aborted,
            );
        }
    }

    /// Sends a worker away for good.
    pub(super) fn expel(&mut self, worker: WorkerId, reason: &str) {
        self.lose(worker, reason, Status::failed_precondition);
    }

    /// The worker comes back after `aborted`, if it is alive.
    fn lose(&mut self, worker: WorkerId, reason: &str, farewell: fn(String) -> Status) {
        let Some(session) = self.sessions.remove(&worker) else {
            return;
        };
        let _ = session.outbox.send(Err(farewell(reason.to_owned())));
        let failure = format!("worker {} was lost: {reason}", session.status.name);
        let held = self.leases.chunks_held(worker);
        let were_set_aside = self.leases.set_aside().count();
        self.leases.leave(worker, Parting::Lost(&failure));
        self.tally.workers_lost += 1;
        self.warn(format!("{failure}; chunks it held: {held}"));
        if self.leases.set_aside().count() > were_set_aside {
            tracing::warn!("set aside so far: {}", self.set_aside().join("; "));
        }
    }
}

fn on_the_wire(segment: &Segment) -> v1::Segment {
    v1::Segment {
        condition: segment.condition as u64,
        first_run: segment.runs.start,
        runs: segment.len(),
    }
}

/// A worker's words, made fit for one line of a log.
fn printable(text: &str) -> String {
    let blank = |c: char| if c.is_control() { ' ' } else { c };
    text.chars().take(LONGEST_TEXT).map(blank).collect()
}
