//! The queue of runs that a worker's threads share.
//!
//! Threads take runs without regard to chunks, and the queue asks for more while it still has a
//! batch for each of them, so no lane waits for the network.

use crate::WorkerError;
use crate::chunk::{Chunk, Preparation, Task};
use foilborne_core::Engine;
use foilborne_proto::v1::{self, WorkerMessage, worker_message::Kind};
use foilborne_study::Study;
use std::collections::{HashMap, VecDeque};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use tokio::sync::mpsc::UnboundedSender;

#[derive(Default)]
struct Queue {
    tasks: VecDeque<Task>,
    /// Of rare rates. Each takes a whole thread, when there are no plain runs.
    estimates: VecDeque<Task>,
    /// Those leased and not yet submitted.
    chunks: HashMap<u64, Arc<Chunk>>,
    /// A condition's runs come in order, so the next chunk often goes on with this one.
    latest: Option<Arc<Preparation>>,
    is_asking: bool,
}

pub struct Crew {
    pub study: Arc<Study>,
    pub engine: Engine,
    /// How many runs one thread flies at once.
    pub width: usize,
    /// How many runs all threads fly at once.
    pub lanes: usize,
    outbox: UnboundedSender<WorkerMessage>,
    queue: Mutex<Queue>,
    /// Lets a thread with a free lane look at the queue without locking it.
    has_tasks: AtomicBool,
    is_dismissed: AtomicBool,
    changed: Condvar,
}

impl Crew {
    pub fn new(
        study: Arc<Study>,
        engine: Engine,
        threads: usize,
        outbox: UnboundedSender<WorkerMessage>,
    ) -> Self {
        Self {
            study,
            engine,
            width: engine.lanes(),
            lanes: threads * engine.lanes(),
            outbox,
            queue: Mutex::default(),
            has_tasks: AtomicBool::new(false),
            is_dismissed: AtomicBool::new(false),
            changed: Condvar::new(),
        }
    }

    /// If the coordinator has gone, the session finds out by itself.
    pub fn send(&self, message: Kind) {
        let _ = self.outbox.send(message.into());
    }

    /// Makes the first request.
    pub fn start(&self) {
        self.restock(&mut self.lock());
    }

    /// Queues the runs of a grant.
    pub fn accept(&self, grant: &v1::Grant) -> Result<(), WorkerError> {
        let mut queue = self.lock();
        for lease in &grant.chunks {
            queue.add(Arc::new(Chunk::new(lease, &self.study)?));
        }
        queue.is_asking = false;
        self.restock(&mut queue);
        self.changed.notify_all();
        Ok(())
    }

    /// Forgets a chunk, and those of its runs that have not started. Whether it was known.
    pub fn withdraw(&self, id: u64) -> bool {
        let mut queue = self.lock();
        let Some(chunk) = queue.chunks.remove(&id) else {
            return false;
        };
        chunk.withdraw();
        queue.tasks.retain(|task| task.chunk.id != id);
        queue.estimates.retain(|task| task.chunk.id != id);
        self.restock(&mut queue);
        true
    }

    /// Up to `most` runs, without waiting. Taking them together puts a few runs on one thread,
    /// where they cost no more than one.
    pub fn take(&self, most: usize) -> VecDeque<Task> {
        if !self.has_tasks.load(Ordering::Relaxed) {
            return VecDeque::new();
        }
        let mut queue = self.lock();
        let count = most.min(queue.tasks.len());
        let tasks = queue.tasks.drain(..count).collect();
        self.restock(&mut queue);
        tasks
    }

    pub fn take_estimate(&self) -> Option<Task> {
        let mut queue = self.lock();
        let task = queue.estimates.pop_front();
        self.restock(&mut queue);
        task
    }

    /// Blocks until there are runs, or none will ever come.
    pub fn wait_for_tasks(&self) -> bool {
        let is_idle = |queue: &mut Queue| {
            queue.tasks.is_empty() && queue.estimates.is_empty() && !self.is_dismissed()
        };
        drop(self.changed.wait_while(self.lock(), is_idle));
        !self.is_dismissed()
    }

    /// Ends the threads, at once, wherever their runs have got to.
    pub fn dismiss(&self) {
        let _queue = self.lock();
        self.is_dismissed.store(true, Ordering::Relaxed);
        self.changed.notify_all();
    }

    pub fn is_dismissed(&self) -> bool {
        self.is_dismissed.load(Ordering::Relaxed)
    }

    fn restock(&self, queue: &mut Queue) {
        self.has_tasks
            .store(!queue.tasks.is_empty(), Ordering::Relaxed);
        let queued = queue.tasks.len() + queue.estimates.len() * self.width;
        if queued < self.lanes && !queue.is_asking {
            queue.is_asking = true;
            let runs = u32::try_from(self.lanes - queued).unwrap_or(u32::MAX);
            self.send(Kind::Ask(v1::Ask { runs }));
        }
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Queue {
    fn add(&mut self, chunk: Arc<Chunk>) {
        let mut place = 0;
        for segment in &chunk.segments {
            self.latest.take_if(|p| p.condition != segment.condition);
            let prepare = || Arc::new(Preparation::new(segment.condition));
            let preparation = self.latest.get_or_insert_with(prepare);
            let queue = match segment.is_of_estimates() {
                true => &mut self.estimates,
                false => &mut self.tasks,
            };
            for run in segment.runs.clone() {
                queue.push_back(Task {
                    chunk: Arc::clone(&chunk),
                    place,
                    preparation: Arc::clone(preparation),
                    run,
                });
                place += 1;
            }
        }
        self.chunks.insert(chunk.id, chunk);
    }
}
