//! A campaign from start to end, with a worker in this process or with workers elsewhere.

use crate::hub::{Door, Hub, has_no_more_work};
use crate::preflight::{self, RunCost};
use crate::server::{self, Service};
use crate::tally::{snapshot_path, write_snapshot};
use crate::{CampaignError, FolderLock, Listener, Status};
use foilborne_core::Engine;
use foilborne_proto::Access;
use foilborne_results::{Analysis, Shard};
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

/// The lease of a worker in this process, which cannot go without the coordinator.
pub const FOREVER: Duration = Duration::MAX;
const SNAPSHOT_INTERVAL: Duration = Duration::from_secs(2);
/// Live workers hang up as soon as they hear that the work is done. Frozen ones never do.
const FAREWELL: Duration = Duration::from_secs(1);

/// How a campaign is run. Only the engine has any bearing on its numbers.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub engine: Engine,
    /// Fly only this share of the runs, and leave the merge to someone else.
    pub shard: Option<Shard>,
    /// `None` chooses by the estimated cost of a run.
    pub chunk_runs: Option<u64>,
    /// A worker that is silent for this long loses its chunks.
    pub lease: Duration,
    /// A chunk is set aside after it has ended this many workers that held nothing else.
    pub crash_limit: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Fast,
            shard: None,
            chunk_runs: None,
            lease: Duration::from_secs(30),
            crash_limit: 5,
        }
    }
}

/// Flies a study on all the cores of this machine, into a results folder, which it resumes if it
/// is already begun. Blocks, so it must not be called from async code.
pub fn run_locally(study: Study, folder: &Path) -> Result<Analysis, CampaignError> {
    let campaign = Campaign::claim(study, folder, Options::default())?;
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
    cost: RunCost,
    lock: FolderLock,
    status: watch::Sender<Status>,
}

impl Campaign {
    /// Logs the study's warnings. Refuses a study that cannot fly, and a folder that holds other
    /// results or is in use, which it leaves as it was. Blocks.
    pub fn claim(study: Study, folder: &Path, options: Options) -> Result<Self, CampaignError> {
        Ok(Self {
            cost: preflight::check(&study, folder, options.engine)?,
            lock: FolderLock::acquire(folder, options.shard)?,
            study: Arc::new(study),
            folder: folder.to_owned(),
            options,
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
        let mut stop = pin!(stop);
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
                () = stop => CampaignError::Interrupted,
                Err(error) = session.run(outbox, replies, pending()) => error.into(),
            }
        };
        let outcome = (self.record(hub.run(events, &self.lock, &self.status, stop))).await;
        // The workers of a coordinator that died here may still be waiting for it.
        if matches!(outcome, Ok(Some(_))) && self.folder.join(Access::FILE).exists() {
            self.dismiss_latecomers();
        }
        outcome
    }

    /// Writes the access file, and leases the missing runs to the workers that come.
    pub async fn serve(
        self,
        listener: Listener,
        stop: impl Future<Output = ()>,
    ) -> Result<Option<Analysis>, CampaignError> {
        let mut stop = pin!(stop);
        // First of all, so that no worker takes the end of an earlier campaign for this one's.
        let path = self.folder.join(Access::FILE);
        (listener.access.write(&path)).map_err(CampaignError::writing(&path))?;
        announce(&listener, &path);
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
                () = stop => CampaignError::Interrupted,
                Ok(Err(error)) = &mut server => error,
            }
        };
        let outcome = (self.record(hub.run(events, &self.lock, &self.status, stop))).await;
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

    fn dismiss_latecomers(&self) {
        let path = self.folder.join(Access::FILE);
        if let Err(cause) = Access::finished().write(&path) {
            tracing::warn!("cannot mark {} as finished: {cause}", path.display());
        }
    }

    async fn open(&self, stop: Pin<&mut impl Future<Output = ()>>) -> Result<Hub, CampaignError> {
        let (folder, study) = (self.folder.clone(), Arc::clone(&self.study));
        let (options, cost) = (self.options, self.cost);
        let hub = tokio::select! {
            () = stop => return Err(CampaignError::Interrupted),
            hub = spawn_blocking(move || Hub::open(&folder, study, options, cost)) => hub??,
        };
        self.status.send_replace(hub.status());
        Ok(hub)
    }

    /// Keeps the status in the folder fresh while the campaign runs. No result depends on it, so
    /// a failure to write it stops nothing.
    async fn record<T>(&self, campaign: impl Future<Output = T>) -> T {
        let (ended, mut end) = oneshot::channel::<()>();
        let campaign = async {
            let _ended = ended;
            campaign.await
        };
        let record = async {
            loop {
                let path = snapshot_path(&self.folder, self.options.shard);
                let status = self.status.borrow().clone();
                if self.lock.check().is_ok() {
                    let _ = spawn_blocking(move || write_snapshot(&path, &status)).await;
                }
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
