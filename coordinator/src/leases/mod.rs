//! Who holds which chunk: a plain state machine, which is handed the time and does no I/O.

mod blame;
#[cfg(test)]
mod tests;

use crate::backlog::Backlog;
use blame::{Blame, Record};
use foilborne_results::Segment;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::{Duration, Instant};

pub type ChunkId = u64;
pub type WorkerId = u64;

/// With this many results waiting for the disk, no more work goes out, which bounds memory.
const MOST_STORING: usize = 256;
/// Keeps a grant well within one message, even if every run is of another condition.
const MOST_RUNS_ASKED: u64 = 1 << 15;

struct Chunk {
    segments: Vec<Segment>,
    /// One worker, or two for a straggler.
    holders: Vec<WorkerId>,
    /// The worker whose result is being checked and written.
    submitter: Option<WorkerId>,
    record: Record,
}

struct Worker {
    lanes: u64,
    last_heard: Instant,
    held: BTreeSet<ChunkId>,
    /// The number of runs in its unanswered request.
    asked: Option<u64>,
}

/// How a worker left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parting<'a> {
    /// It said goodbye.
    Polite,
    /// It died, froze or was cut off, as these words say.
    Lost(&'a str),
}

/// The runs still to be stored, and the workers flying them.
pub struct Leases {
    backlog: Backlog,
    lease: Duration,
    blame: Blame,
    /// Every chunk that has been cut from the backlog and is not yet stored.
    chunks: BTreeMap<ChunkId, Chunk>,
    chunks_cut: u64,
    workers: BTreeMap<WorkerId, Worker>,
    /// Workers with a request, longest waiting first.
    asking: VecDeque<WorkerId>,
    // Each chunk is in the one of these sets that `change` chooses, or in none.
    returned: BTreeSet<ChunkId>,
    suspects: BTreeSet<ChunkId>,
    set_aside: BTreeSet<ChunkId>,
    held_once: BTreeSet<ChunkId>,
    storing: BTreeSet<ChunkId>,
    last_tick: Option<Instant>,
}

impl Leases {
    pub fn new(backlog: Backlog, lease: Duration, crash_limit: u32) -> Self {
        Self {
            backlog,
            lease,
            blame: Blame::new(crash_limit),
            chunks: BTreeMap::new(),
            chunks_cut: 0,
            workers: BTreeMap::new(),
            asking: VecDeque::new(),
            returned: BTreeSet::new(),
            suspects: BTreeSet::new(),
            set_aside: BTreeSet::new(),
            held_once: BTreeSet::new(),
            storing: BTreeSet::new(),
            last_tick: None,
        }
    }

    /// Adds runs that have become wanted.
    pub fn want(&mut self, segments: Vec<Segment>) {
        self.backlog.add(segments);
    }

    pub fn join(&mut self, id: WorkerId, lanes: u64, now: Instant) {
        let worker = Worker {
            lanes: lanes.clamp(1, MOST_RUNS_ASKED),
            last_heard: now,
            held: BTreeSet::new(),
            asked: None,
        };
        self.workers.insert(id, worker);
    }

    /// Renews all of a worker's leases.
    pub fn heard(&mut self, id: WorkerId, now: Instant) {
        if let Some(worker) = self.workers.get_mut(&id) {
            worker.last_heard = now;
        }
    }

    /// Notes a request, which [`Leases::deal`] answers.
    pub fn ask(&mut self, id: WorkerId, runs: u64) {
        if let Some(worker) = self.workers.get_mut(&id)
            && (worker.asked.replace(runs.clamp(1, MOST_RUNS_ASKED))).is_none()
        {
            self.asking.push_back(id);
        }
    }

    /// Answers every request that can be answered now.
    pub fn deal(&mut self) -> Vec<(WorkerId, Vec<ChunkId>)> {
        let mut grants = Vec::new();
        if self.storing.len() >= MOST_STORING {
            return grants;
        }
        for id in std::mem::take(&mut self.asking) {
            let chunks = self.lease_to(id);
            if chunks.is_empty() {
                self.asking.push_back(id);
            } else if let Some(worker) = self.workers.get_mut(&id) {
                worker.asked = None;
                grants.push((id, chunks));
            }
        }
        grants
    }

    /// Ordinary work comes first, so that a chunk that kills workers does so when they can be
    /// spared. Only a worker with nothing at all gets a suspect, or copies of others' chunks.
    fn lease_to(&mut self, id: WorkerId) -> Vec<ChunkId> {
        let worker = &self.workers[&id];
        let (asked, lanes) = (worker.asked.unwrap_or(0), worker.lanes);
        let is_idle = worker.held.is_empty();
        let is_suspect = |chunk| self.chunks[chunk].record.is_suspect();
        if worker.held.len() == 1 && worker.held.iter().all(is_suspect) {
            return Vec::new();
        }
        let mut chunks = self.lease_from(id, asked, Self::next_ordinary);
        if chunks.is_empty() && is_idle {
            chunks = self.lease_from(id, 1, |leases| leases.suspects.first().copied());
        }
        if chunks.is_empty() && is_idle {
            // The newest are the likeliest not to have been started by their holder.
            chunks = self.lease_from(id, lanes, |leases| leases.held_once.last().copied());
        }
        chunks
    }

    fn lease_from(
        &mut self,
        id: WorkerId,
        runs: u64,
        mut source: impl FnMut(&mut Self) -> Option<ChunkId>,
    ) -> Vec<ChunkId> {
        let (mut chunks, mut granted) = (Vec::new(), 0);
        while granted < runs
            && let Some(chunk) = source(self)
        {
            granted += self.segments(chunk).iter().map(Segment::lanes).sum::<u64>();
            self.change(chunk, |chunk| chunk.holders.push(id));
            chunks.push(chunk);
        }
        if let Some(worker) = self.workers.get_mut(&id) {
            worker.held.extend(&chunks);
        }
        chunks
    }

    fn next_ordinary(&mut self) -> Option<ChunkId> {
        if let Some(&id) = self.returned.first() {
            return Some(id);
        }
        let chunk = Chunk {
            segments: self.backlog.cut()?,
            holders: Vec::new(),
            submitter: None,
            record: Record::default(),
        };
        self.chunks_cut += 1;
        self.chunks.insert(self.chunks_cut, chunk);
        Some(self.chunks_cut)
    }

    /// A result has come. Whether it should be stored: not if the worker does not hold the chunk,
    /// nor if a copy came first. If so, [`Leases::stored`] or [`Leases::rejected`] must follow.
    pub fn submit(&mut self, worker: WorkerId, id: ChunkId) -> bool {
        if !self.release(worker, id) {
            return false;
        }
        let is_first = self.chunks[&id].submitter.is_none();
        if is_first {
            self.change(id, |chunk| chunk.submitter = Some(worker));
        }
        is_first
    }

    /// The chunk is durable. Gives the workers who should hear of it.
    pub fn stored(&mut self, id: ChunkId) -> Vec<WorkerId> {
        let Some(mut chunk) = self.chunks.remove(&id) else {
            return Vec::new();
        };
        self.storing.remove(&id);
        for holder in &chunk.holders {
            if let Some(worker) = self.workers.get_mut(holder) {
                worker.held.remove(&id);
            }
        }
        if self.blame.acquit(&chunk.record) {
            for other in self.set_aside.clone() {
                self.change(other, |_| {});
            }
        }
        chunk.holders.extend(chunk.submitter);
        chunk.holders
    }

    /// The result was not what was asked for. That is its worker's fault, not the chunk's.
    pub fn rejected(&mut self, id: ChunkId) {
        self.change(id, |chunk| chunk.submitter = None);
    }

    /// The worker met a fault while it flew these chunks.
    pub fn abandon(&mut self, worker: WorkerId, chunks: &[ChunkId], reason: &str) {
        let was_alone = self.chunks_held(worker) == 1;
        for &id in chunks {
            if self.release(worker, id) {
                self.change(id, |chunk| chunk.record.lose(was_alone, reason));
            }
        }
    }

    pub fn leave(&mut self, id: WorkerId, parting: Parting) {
        let Some(worker) = self.workers.get(&id) else {
            return;
        };
        let held: Vec<ChunkId> = worker.held.iter().copied().collect();
        match parting {
            Parting::Lost(reason) => self.abandon(id, &held, reason),
            Parting::Polite => held.iter().for_each(|&chunk| _ = self.release(id, chunk)),
        }
        self.workers.remove(&id);
        self.asking.retain(|&asker| asker != id);
    }

    /// The workers whose leases have run out. To be called several times a lease.
    pub fn tick(&mut self, now: Instant) -> Vec<WorkerId> {
        let since = |then| now.saturating_duration_since(then);
        // If the coordinator itself was suspended, the silence is not the workers'.
        if (self.last_tick.replace(now)).is_some_and(|then| since(then) > self.lease / 2) {
            (self.workers.values_mut()).for_each(|worker| worker.last_heard = now);
        }
        let workers = self.workers.iter();
        let silent = workers.filter(|(_, worker)| since(worker.last_heard) > self.lease);
        silent.map(|(&id, _)| id).collect()
    }

    /// Whether every run is stored or set aside.
    pub fn is_settled(&self) -> bool {
        self.backlog.is_empty() && self.chunks.len() == self.set_aside.len()
    }

    pub fn is_storing(&self) -> bool {
        !self.storing.is_empty()
    }

    /// The runs of a chunk that is not yet stored.
    pub fn segments(&self, id: ChunkId) -> &[Segment] {
        &self.chunks[&id].segments
    }

    pub fn chunks_held(&self, id: WorkerId) -> usize {
        self.workers.get(&id).map_or(0, |worker| worker.held.len())
    }

    /// The chunks that are no longer tried, each with what it has done.
    pub fn set_aside(&self) -> impl Iterator<Item = (&[Segment], &Record)> {
        let chunks = self.set_aside.iter().map(|id| &self.chunks[id]);
        chunks.map(|chunk| (&chunk.segments[..], &chunk.record))
    }

    /// Ends a lease, if there is one.
    fn release(&mut self, worker: WorkerId, id: ChunkId) -> bool {
        let was_held = (self.workers.get_mut(&worker)).is_some_and(|w| w.held.remove(&id));
        if was_held {
            self.change(id, |chunk| chunk.holders.retain(|&other| other != worker));
        }
        was_held
    }

    /// Every change to a chunk goes through here, so that it is always in the right set.
    fn change(&mut self, id: ChunkId, change: impl FnOnce(&mut Chunk)) {
        let Some(chunk) = self.chunks.get_mut(&id) else {
            return;
        };
        change(chunk);
        let is_storing = chunk.submitter.is_some();
        let is_free = !is_storing && chunk.holders.is_empty();
        let is_held_once = !is_storing && chunk.holders.len() == 1;
        let is_guilty = self.blame.is_guilty(&chunk.record);
        let is_suspect = chunk.record.is_suspect();
        for (set, belongs) in [
            (&mut self.storing, is_storing),
            (&mut self.held_once, is_held_once && !is_suspect),
            (&mut self.set_aside, is_free && is_guilty),
            (&mut self.suspects, is_free && is_suspect && !is_guilty),
            (&mut self.returned, is_free && !is_suspect && !is_guilty),
        ] {
            match belongs {
                true => set.insert(id),
                false => set.remove(&id),
            };
        }
    }
}
