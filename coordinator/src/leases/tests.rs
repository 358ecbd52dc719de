use super::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const LEASE: Duration = Duration::from_secs(30);
const CRASH_LIMIT: u32 = 5;
const DIED: Parting = Parting::Lost("died");

/// The leases, and a model of their workers and their store that knows only what it was told.
struct World {
    leases: Leases,
    now: Instant,
    joined: u64,
    held: BTreeMap<WorkerId, BTreeSet<ChunkId>>,
    last_heard: BTreeMap<WorkerId, Instant>,
    storing: Vec<ChunkId>,
    wanted: Vec<(usize, u64)>,
    stored: Vec<(usize, u64)>,
}

fn runs_of(segments: &[Segment]) -> Vec<(usize, u64)> {
    let runs = |s: &Segment| (s.runs.clone().map(|run| (s.condition, run))).collect::<Vec<_>>();
    segments.iter().flat_map(runs).collect()
}

impl World {
    fn new(conditions: usize, runs: u64, chunk_runs: u64) -> Self {
        let segment = |condition| Segment {
            condition,
            runs: 0..runs,
        };
        let segments: Vec<Segment> = (0..conditions).map(segment).collect();
        Self {
            wanted: runs_of(&segments),
            leases: Leases::new(
                Backlog::new(Vec::into_iter(segments), chunk_runs),
                LEASE,
                CRASH_LIMIT,
            ),
            now: Instant::now(),
            joined: 0,
            held: BTreeMap::new(),
            last_heard: BTreeMap::new(),
            storing: Vec::new(),
            stored: Vec::new(),
        }
    }

    /// A new worker, which asks for this many runs.
    fn join(&mut self, lanes: u64) -> WorkerId {
        self.joined += 1;
        self.leases.join(self.joined, lanes, self.now);
        self.held.insert(self.joined, BTreeSet::new());
        self.ask(self.joined, lanes);
        self.joined
    }

    fn ask(&mut self, worker: WorkerId, runs: u64) {
        self.leases.heard(worker, self.now);
        self.last_heard.insert(worker, self.now);
        self.leases.ask(worker, runs);
        self.deal();
    }

    fn deal(&mut self) {
        for (worker, chunks) in self.leases.deal() {
            for chunk in chunks {
                assert!(self.held.get_mut(&worker).unwrap().insert(chunk));
                let holders = self.held.values().filter(|held| held.contains(&chunk));
                assert!(holders.count() <= 2);
                assert!(!self.storing.contains(&chunk));
            }
        }
    }

    fn chunks_of(&self, worker: WorkerId) -> Vec<ChunkId> {
        self.held[&worker].iter().copied().collect()
    }

    fn submit(&mut self, worker: WorkerId, chunk: ChunkId) {
        let was_held = (self.held.get_mut(&worker)).is_some_and(|held| held.remove(&chunk));
        let is_first = was_held && !self.storing.contains(&chunk);
        assert_eq!(self.leases.submit(worker, chunk), is_first);
        self.storing.extend(is_first.then_some(chunk));
    }

    fn store(&mut self, place: usize) {
        let chunk = self.storing.remove(place);
        self.stored.extend(runs_of(self.leases.segments(chunk)));
        let told = self.leases.stored(chunk);
        for (worker, held) in &mut self.held {
            assert!(!held.remove(&chunk) || told.contains(worker));
        }
    }

    fn finish(&mut self, worker: WorkerId, chunk: ChunkId) {
        self.submit(worker, chunk);
        self.store(self.storing.len() - 1);
    }

    fn leave(&mut self, worker: WorkerId, parting: Parting) {
        self.leases.leave(worker, parting);
        self.held.remove(&worker);
    }

    fn pass(&mut self, seconds: u64) {
        for _ in 0..seconds {
            self.now += Duration::from_secs(1);
            let is_silent = |worker: &&u64| self.now - self.last_heard[*worker] > LEASE;
            let silent: Vec<WorkerId> = self.held.keys().filter(is_silent).copied().collect();
            assert_eq!(self.leases.tick(self.now), silent);
            (silent.into_iter()).for_each(|worker| self.leave(worker, DIED));
        }
    }

    /// One worker after another takes work, and dies if `dies` says so on seeing its runs.
    fn drain(&mut self, lanes: u64, mut dies: impl FnMut(&[(usize, u64)]) -> bool) {
        for _ in 0..100_000 {
            if self.leases.is_settled() {
                return;
            }
            let worker = self.join(lanes);
            self.ask(worker, lanes);
            let chunks = self.chunks_of(worker);
            let runs = chunks.iter().map(|&id| runs_of(self.leases.segments(id)));
            if !dies(&runs.flatten().collect::<Vec<_>>()) {
                chunks.iter().for_each(|&chunk| self.finish(worker, chunk));
            }
            self.leave(worker, DIED);
        }
        panic!("the campaign does not end");
    }

    fn set_aside(&self) -> Vec<(usize, u64)> {
        let chunks = self.leases.set_aside();
        chunks.flat_map(|(segments, _)| runs_of(segments)).collect()
    }

    fn assert_each_run_is_accounted_for_once(&mut self) {
        let mut all = [self.stored.clone(), self.set_aside()].concat();
        all.sort_unstable();
        self.wanted.sort_unstable();
        assert_eq!(all, self.wanted);
    }

    /// Makes one thing happen. Workers and chunks that are gone, or never were, are fair game.
    fn apply(&mut self, (kind, a, b): (u8, usize, usize)) {
        let workers: Vec<WorkerId> = self.held.keys().copied().collect();
        let worker = workers.get(a % workers.len().max(1)).copied();
        let chunks = worker.map(|worker| self.chunks_of(worker));
        let chunk = chunks.and_then(|chunks| chunks.get(b % chunks.len().max(1)).copied());
        match (kind, worker.zip(chunk), worker) {
            (0..2, ..) => _ = self.join(1 + a as u64 % 8),
            (2..5, _, Some(worker)) => self.ask(worker, b as u64 % 8),
            (5..8, Some((worker, chunk)), _) => self.submit(worker, chunk),
            (8..10, ..) if !self.storing.is_empty() => self.store(a % self.storing.len()),
            (10, ..) if !self.storing.is_empty() => self.leases.rejected(self.storing.remove(0)),
            (11, _, Some(worker)) => self.leave(worker, DIED),
            (12, _, Some(worker)) => self.leave(worker, Parting::Polite),
            (13, Some((worker, chunk)), _) => {
                self.held.get_mut(&worker).unwrap().remove(&chunk);
                self.leases
                    .abandon(worker, &[chunk, b as u64 + 9999], "panic");
            }
            (14, ..) => self.pass(a as u64 % 25),
            (15, ..) => self.submit(a as u64 % 12, b as u64 % 20),
            (16, ..) => {
                let (condition, runs) = (100 + self.wanted.len(), 4..5 + b as u64 % 9);
                let segments = vec![Segment { condition, runs }];
                self.wanted.extend(runs_of(&segments));
                self.leases.want(segments);
            }
            _ => {}
        }
        self.deal();
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn after_any_events_each_run_is_stored_or_set_aside_exactly_once(
        (conditions, runs, chunk_runs) in (1..6_usize, 1..12_u64, 1..9_u64),
        events in prop::collection::vec((0..17_u8, 0..1000_usize, 0..1000_usize), 0..300),
    ) {
        let mut world = World::new(conditions, runs, chunk_runs);
        events.into_iter().for_each(|event| world.apply(event));
        while !world.storing.is_empty() {
            world.store(0);
        }
        world.pass(LEASE.as_secs() + 1);
        world.drain(4, |_| false);
        world.assert_each_run_is_accounted_for_once();
    }

    #[test]
    fn only_the_chunks_that_kill_workers_are_set_aside(
        lanes in 1..40_u64,
        guilty in prop::collection::btree_set((0..10_usize, 0..8_u64), 1..4),
    ) {
        let mut world = World::new(10, 8, 1);
        world.drain(lanes, |runs| runs.iter().any(|run| guilty.contains(run)));
        prop_assert_eq!(world.set_aside(), Vec::from_iter(guilty));
        world.assert_each_run_is_accounted_for_once();
    }

    #[test]
    fn killing_every_other_worker_at_random_sets_nothing_aside(
        lanes in 1..8_u64,
        kills in prop::collection::vec(any::<bool>(), 2000),
    ) {
        let mut world = World::new(200, 1, 1);
        let mut kills = kills.into_iter();
        world.drain(lanes, |_| kills.next().unwrap_or(false));
        prop_assert_eq!(world.set_aside(), []);
    }
}

#[test]
fn a_chunk_is_set_aside_after_exactly_the_crash_limit() {
    let (mut world, mut deaths) = (World::new(1, 4, 4), 0);
    world.drain(4, |_| {
        deaths += 1;
        true
    });
    assert_eq!((deaths, world.set_aside().len()), (CRASH_LIMIT, 4));
}

#[test]
fn polite_stops_never_count_against_a_chunk() {
    let mut world = World::new(1, 4, 4);
    for _ in 0..100 {
        let worker = world.join(4);
        assert_eq!(world.chunks_of(worker), [1]);
        world.leave(worker, Parting::Polite);
    }
}

#[test]
fn only_an_idle_worker_gets_a_copy_and_it_is_of_the_newest_chunk() {
    let mut world = World::new(3, 4, 4);
    let (slow, quick) = (world.join(8), world.join(4));
    world.ask(quick, 4);
    assert_eq!(world.chunks_of(quick), [3]);
    world.finish(quick, 3);
    world.deal();
    assert_eq!(world.chunks_of(quick), [2]);
    world.finish(quick, 2);
    assert_eq!(world.chunks_of(slow), [1]);
}

#[test]
fn workers_are_not_blamed_for_the_time_that_the_coordinator_was_suspended() {
    let mut world = World::new(1, 4, 4);
    world.join(4);
    world.pass(1);
    assert!(world.leases.tick(world.now + 10 * LEASE).is_empty());
}

#[test]
fn no_work_goes_out_while_too_many_results_wait_for_the_disk() {
    let mut world = World::new(MOST_STORING + 1, 1, 1);
    let worker = world.join(MOST_STORING as u64);
    for chunk in world.chunks_of(worker) {
        world.submit(worker, chunk);
    }
    world.ask(worker, 1);
    assert!(world.chunks_of(worker).is_empty());
    world.store(0);
    world.deal();
    assert_eq!(world.chunks_of(worker).len(), 1);
}
