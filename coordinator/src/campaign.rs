//! A campaign from start to end, with a worker in this process or with workers elsewhere.

use crate::hub::{Door, Hub, has_no_more_work};
use crate::options::{FOREVER, Options};
use crate::preflight::{self, RunCost};
use crate::server::{self, Service};
use crate::snapshot::Snapshot;
use crate::{CampaignError, FolderLock, Listener, Status, refly};
use foilborne_proto::{Access, State};
use foilborne_results::{Analysis, Disk, Page, Shard, StoreError};
use foilborne_study::Study;
use foilborne_worker::{Session, available_threads};
use std::future::pending;
use std::path::{Path, PathBuf};
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{mpsc, oneshot, watch};
use tokio::task::spawn_blocking;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::UnboundedReceiverStream;

const SNAPSHOT_INTERVAL: Duration = Duration::from_secs(2);
/// Live workers hang up as soon as they hear that the work is done. Frozen ones never do.
const FAREWELL: Duration = Duration::from_secs(1);

/// Flies a study on all the cores of this machine, into a results folder, which it resumes if it
/// is already begun. Blocks, so it must not be called from async code.
pub fn run_locally(
    study: Study,
    folder: &Path,
    refly: bool,
    page: Page,
) -> Result<Analysis, CampaignError> {
    let options = Options {
        refly,
        ..Options::default()
    };
    let campaign = Campaign::claim(study, folder, options, page)?;
    let mut runtime = tokio::runtime::Builder::new_current_thread();
    let runtime = (runtime.enable_time().build()).map_err(CampaignError::Threads)?;
    let analysis = runtime.block_on(campaign.run(available_threads(), pending()))?;
    Ok(analysis.expect("only a shard ends without a merge"))
}

/// A study, and the right to write its results folder.
pub struct Campaign {
    study: Arc<Study>,
    folder: PathBuf,
    options: Options,
    page: Page,
    cost: RunCost,
    lock: FolderLock,
    status: watch::Sender<Status>,
}

impl Campaign {
    /// Logs the study's warnings. Refuses a study that cannot fly, and a folder that holds other
    /// results or is in use, which it leaves as it was. Blocks.
    pub fn claim(
        study: Study,
        folder: &Path,
        options: Options,
        page: Page,
    ) -> Result<Self, CampaignError> {
        Ok(Self {
            cost: preflight::check(&study, folder, &options)?,
            lock: refly::claim(folder, &options)?,
            study: Arc::new(study),
            folder: folder.to_owned(),
            options,
            page,
            status: watch::Sender::default(),
        })
    }

    /// The status, which changes a few times a second once the campaign runs.
    pub fn watch(&self) -> watch::Receiver<Status> {
        self.status.subscribe()
    }

    /// Flies the missing runs in this process and merges them, unless `stop` comes first. A shard
    /// does not merge, and gives no analysis.
    pub async fn run(
        mut self,
        threads: usize,
        stop: impl Future<Output = ()>,
    ) -> Result<Option<Analysis>, CampaignError> {
        self.options.lease = FOREVER;
        let mut stop = pin!(async {
            stop.await;
            CampaignError::Interrupted
        });
        let hub = self.open(stop.as_mut()).await?;
        let (door, events) = Door::new();
        let (outbox, messages) = mpsc::unbounded_channel();
        let replies = door.admit(UnboundedReceiverStream::new(messages).map(Ok));
        let session = Session {
            study: Arc::clone(&self.study),
            engine: self.options.engine,
            threads,
            lease: None,
        };
        let stop = async {
            tokio::select! {
                reason = stop => reason,
                Err(error) = session.run(outbox, replies, pending()) => error.into(),
            }
        };
        let outcome =
            (self.record(hub.plan(), hub.run(events, &self.lock, &self.status, stop))).await;
        // The workers of a coordinator that died here may still be waiting for it.
        if matches!(outcome, Ok(Some(_))) && self.folder.join(Access::FILE).exists() {
            self.dismiss_latecomers();
        }
        outcome
    }

    /// Writes the access file, and leases the missing runs to the workers that come, unless `stop`
    /// gives a reason to end first.
    pub async fn serve(
        self,
        listener: Listener,
        stop: impl Future<Output = CampaignError>,
    ) -> Result<Option<Analysis>, CampaignError> {
        let mut stop = pin!(stop);
        // First of all, so that no worker takes the end of an earlier campaign for this one's.
        self.write_access(&listener.access)?;
        announce(&listener, &self.folder.join(Access::FILE));
        let hub = self.open(stop.as_mut()).await?;
        let (door, events) = Door::new();
        let service = Service {
            study: Arc::clone(&self.study),
            options: self.options,
            door,
            status: self.watch(),
        };
        let (close, closing) = oneshot::channel::<()>();
        let closing = async { _ = closing.await };
        let mut server = tokio::spawn(server::serve(listener, service, closing));
        let stop = async {
            tokio::select! {
                reason = stop => reason,
                Ok(Err(error)) = &mut server => error,
            }
        };
        let outcome =
            (self.record(hub.plan(), hub.run(events, &self.lock, &self.status, stop))).await;
        if has_no_more_work(&outcome) {
            self.dismiss_latecomers();
            drop(close);
            if !server.is_finished() {
                let _ = tokio::time::timeout(FAREWELL, &mut server).await;
            }
        }
        server.abort();
        outcome
    }

    fn write_access(&self, access: &Access) -> Result<(), StoreError> {
        Disk::new(&self.folder).write_secret(&self.folder.join(Access::FILE), &access.to_json())
    }

    fn dismiss_latecomers(&self) {
        let finished = Access::finished(format!("{:016x}", rand::random::<u64>()));
        if let Err(error) = self.write_access(&finished) {
            tracing::warn!("workers that start late will not learn that the work is done: {error}");
        }
    }

    async fn open(
        &self,
        stop: Pin<&mut impl Future<Output = CampaignError>>,
    ) -> Result<Hub, CampaignError> {
        // Opening reads every chunk, which `status` should not do as well.
        let opening = Status {
            state: State::Running.name().into(),
            ..Status::default()
        };
        self.leave_snapshot(opening, None).await;
        let (folder, study) = (self.folder.clone(), Arc::clone(&self.study));
        let (options, cost, page) = (self.options, self.cost, self.page);
        let hub = tokio::select! {
            reason = stop => return Err(reason),
            hub = spawn_blocking(move || Hub::open(&folder, study, options, cost, page)) => hub??,
        };
        self.status.send_replace(hub.status());
        Ok(hub)
    }

    /// No result depends on it, so a failure to write it stops nothing.
    async fn leave_snapshot(&self, status: Status, plan: Option<u32>) {
        let (folder, shard) = (self.folder.clone(), self.options.shard);
        let snapshot = Snapshot {
            status,
            claim: self.lock.name(),
            shards: shard.map(Shard::count),
            plan,
        };
        if self.lock.check().is_ok() {
            let _ = spawn_blocking(move || snapshot.write(&folder, shard)).await;
        }
    }

    /// Keeps the status in the folder fresh while the campaign runs.
    async fn record<T>(&self, plan: u32, campaign: impl Future<Output = T>) -> T {
        let (ended, mut end) = oneshot::channel::<()>();
        let campaign = async {
            let _ended = ended;
            campaign.await
        };
        let record = async {
            loop {
                let status = self.status.borrow().clone();
                self.leave_snapshot(status, Some(plan)).await;
                if end.is_terminated() {
                    break;
                }
                let _ = tokio::time::timeout(SNAPSHOT_INTERVAL, &mut end).await;
            }
        };
        tokio::join!(campaign, record).0
    }
}

fn announce(listener: &Listener, access_file: &Path) {
    let (address, path) = (listener.address, access_file.display());
    let reach = match (address.ip().is_loopback(), &listener.access.certificate) {
        (true, None) => "for this machine only",
        _ => "with TLS",
    };
    tracing::info!("listening on {address}, {reach}; start workers with: foilborne work {path}");
}
