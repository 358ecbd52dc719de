//! The coordinator's one loop: workers' messages go into the leases, and results into the store.

mod door;
mod sessions;

pub use door::{Door, Event, Reply};

use crate::backlog::Backlog;
use crate::leases::{ChunkId, Leases, WorkerId};
use crate::preflight::RunCost;
use crate::tally::{Tally, by_name};
use crate::{CampaignError, FolderLock, Options};
use foilborne_proto::State;
use foilborne_proto::v1::coordinator_message::Kind;
use foilborne_proto::v1::{Finished, Status, Stored};
use foilborne_results::{Analysis, CommitError, Committed, Page, Segment, Store, StoreError};
use foilborne_study::Study;
use sessions::Session;
use std::collections::BTreeMap;
use std::path::Path;
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::sync::{mpsc, watch};
use tokio::task::JoinSet;
use tokio::time::MissedTickBehavior;

const TICK: Duration = Duration::from_millis(200);
/// A disk that keeps damaging files will not get better.
const MOST_MERGES: u32 = 4;
const SEGMENTS_NAMED: usize = 8;

/// What the blocking threads report.
enum Done {
    Commit(WorkerId, ChunkId, Result<Committed, CommitError>),
    Merge(Result<Box<Analysis>, StoreError>),
}

pub struct Hub {
    study: Arc<Study>,
    options: Options,
    page: Page,
    store: Arc<Store>,
    leases: Leases,
    sessions: BTreeMap<WorkerId, Session>,
    disk: JoinSet<Done>,
    tally: Tally,
    state: State,
    merges: u32,
}

impl Hub {
    /// Opens the store and finds what is missing. Blocks.
    pub fn open(
        folder: &Path,
        study: Arc<Study>,
        options: Options,
        cost: RunCost,
        page: Page,
    ) -> Result<Self, CampaignError> {
        let store = Store::open(folder, Arc::clone(&study), options.engine, options.shard)?;
        let progress = store.progress();
        let size = cost.chunk_runs(&study, &options, progress.wanted - progress.done);
        if progress.done > 0 {
            let (done, wanted) = (progress.done, progress.wanted);
            tracing::info!("resuming: {done} of {wanted} runs are already stored");
        }
        let backlog = Backlog::new(store.each_missing(), size);
        Ok(Self {
            leases: Leases::new(backlog, options.lease, options.crash_limit),
            study,
            options,
            page,
            store: Arc::new(store),
            sessions: BTreeMap::new(),
            disk: JoinSet::new(),
            tally: Tally::default(),
            state: State::Running,
            merges: 0,
        })
    }

    /// Runs the campaign to its end, or until `stop` gives the reason not to. A shard has no
    /// analysis.
    pub async fn run(
        mut self,
        events: mpsc::Receiver<(WorkerId, Event)>,
        lock: &FolderLock,
        status: &watch::Sender<Status>,
        stop: impl Future<Output = CampaignError>,
    ) -> Result<Option<Analysis>, CampaignError> {
        let outcome = self.turn_until_done(events, lock, status, stop).await;
        self.state = match &outcome {
            Ok(_) => State::Finished,
            Err(CampaignError::Interrupted) => State::Stopped,
            Err(CampaignError::SetAside(_)) => State::Failed,
            Err(error) => {
                self.tally.note_failure(error.to_string());
                State::Failed
            }
        };
        // After any other ending the workers wait for the coordinator to come back.
        for session in std::mem::take(&mut self.sessions).into_values() {
            if has_no_more_work(&outcome) {
                session.send(Kind::Finished(Finished {}));
            }
        }
        status.send_replace(self.status());
        outcome
    }

    async fn turn_until_done(
        &mut self,
        mut events: mpsc::Receiver<(WorkerId, Event)>,
        lock: &FolderLock,
        status: &watch::Sender<Status>,
        stop: impl Future<Output = CampaignError>,
    ) -> Result<Option<Analysis>, CampaignError> {
        let mut stop = pin!(stop);
        let mut ticks = tokio::time::interval(TICK.min(self.options.lease / 8));
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            lock.check()?;
            self.grant();
            if self.state == State::Running && self.leases.is_settled() {
                let set_aside = self.set_aside();
                if !set_aside.is_empty() {
                    return Err(CampaignError::SetAside(set_aside));
                } else if self.options.shard.is_some() {
                    return Ok(None);
                }
                self.start_merge();
                status.send_replace(self.status());
            }
            tokio::select! {
                biased;
                reason = &mut stop => {
                    self.finish_commits().await?;
                    return Err(reason);
                }
                _ = ticks.tick() => {
                    self.tick(Instant::now());
                    status.send_replace(self.status());
                }
                Some(done) = self.disk.join_next() => {
                    if let Some(analysis) = self.on_done(done?)? {
                        return Ok(Some(*analysis));
                    }
                }
                Some((worker, event)) = events.recv() => self.on_event(worker, event),
            }
        }
    }

    fn tick(&mut self, now: Instant) {
        self.expire_leases(now);
        self.tally.mark(now, self.store.progress().done);
        self.note_damage();
    }

    fn note_damage(&mut self) {
        for damaged in self.store.take_set_aside() {
            self.warn(damaged.to_string());
        }
    }

    fn warn(&mut self, failure: String) {
        tracing::warn!("{failure}");
        self.tally.note_failure(failure);
    }

    fn start_commit(&mut self, worker: WorkerId, chunk: ChunkId, parquet: Vec<u8>) {
        let store = Arc::clone(&self.store);
        let expected = self.leases.segments(chunk).to_vec();
        let commit = move || Done::Commit(worker, chunk, store.commit(&parquet, &expected));
        self.disk.spawn_blocking(commit);
    }

    /// Workers are kept until the merge is over, since it may find damage that they must make good.
    fn start_merge(&mut self) {
        self.state = State::Merging;
        self.merges += 1;
        let (store, page) = (Arc::clone(&self.store), self.page);
        (self.disk).spawn_blocking(move || Done::Merge(store.merge(page).map(Box::new)));
    }

    /// Results that have already arrived are worth the moment they take.
    async fn finish_commits(&mut self) -> Result<(), CampaignError> {
        while self.leases.is_storing()
            && let Some(done) = self.disk.join_next().await
        {
            self.on_done(done?)?;
        }
        Ok(())
    }

    fn on_done(&mut self, done: Done) -> Result<Option<Box<Analysis>>, CampaignError> {
        match done {
            Done::Commit(worker, chunk, Ok(committed)) => {
                if let Some(session) = self.sessions.get_mut(&worker) {
                    session.credit(committed.new_runs);
                }
                self.leases.want(committed.now_wanted);
                for holder in self.leases.stored(chunk) {
                    self.send(holder, Kind::Stored(Stored { chunk }));
                }
            }
            Done::Commit(worker, chunk, Err(CommitError::Rejected(damage))) => {
                self.leases.rejected(chunk);
                self.expel(worker, &format!("it sent a bad result: {damage}"));
            }
            Done::Merge(Err(StoreError::Incomplete(_))) if self.merges < MOST_MERGES => {
                self.state = State::Running;
                self.note_damage();
                self.leases.want(self.store.missing());
            }
            Done::Commit(.., Err(CommitError::Store(error))) | Done::Merge(Err(error)) => {
                return Err(error.into());
            }
            Done::Merge(Ok(analysis)) => {
                self.note_damage();
                return Ok(Some(analysis));
            }
        }
        Ok(None)
    }

    pub fn plan(&self) -> u32 {
        self.store.plan()
    }

    pub fn status(&self) -> Status {
        let has_workers = !self.sessions.is_empty();
        let workers = (self.sessions.iter()).map(|(&id, s)| s.status(self.leases.chunks_held(id)));
        Status {
            workers: workers.collect(),
            set_aside: self.set_aside(),
            outcomes: by_name(self.store.outcomes()),
            numerics: Some(self.store.numerics()),
            ..(self.tally).status(self.state, self.store.progress(), has_workers)
        }
    }

    fn set_aside(&self) -> Vec<String> {
        let chunks = self.leases.set_aside();
        (chunks.map(|(segments, record)| format!("{} ({record})", self.name(segments)))).collect()
    }

    fn name(&self, segments: &[Segment]) -> String {
        let name = |Segment { condition, runs }: &Segment| {
            let words = self.study.describe(*condition);
            match (runs.start, runs.end - 1) {
                (run, last) if run == last => format!("condition {condition} run {run} [{words}]"),
                (first, last) => format!("condition {condition} runs {first} to {last} [{words}]"),
            }
        };
        let mut names: Vec<String> = segments.iter().take(SEGMENTS_NAMED).map(name).collect();
        if segments.len() > names.len() {
            names.push(format!("{} more", segments.len() - names.len()));
        }
        names.join(", ")
    }
}

/// Whether workers should go home after this ending.
pub fn has_no_more_work<T>(outcome: &Result<T, CampaignError>) -> bool {
    matches!(outcome, Ok(_) | Err(CampaignError::SetAside(_)))
}
