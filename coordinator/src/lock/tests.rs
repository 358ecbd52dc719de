use super::*;
use std::sync::Barrier;
use std::time::SystemTime;

fn shard(text: &str) -> Option<Shard> {
    Some(text.parse().unwrap())
}

/// A claim from another host, last touched this long ago.
fn foreign_claim(folder: &Path, age: Duration) -> PathBuf {
    fs::create_dir_all(locks_in(folder)).unwrap();
    let path = locks_in(folder).join("all@node17@f00d@4242@1@0");
    let file = File::create(&path).unwrap();
    file.set_modified(SystemTime::now() - age).unwrap();
    path
}

#[test]
fn shards_share_a_folder_with_each_other_but_not_with_a_whole_campaign() {
    let folder = tempfile::tempdir().unwrap();
    let acquire = |shard| FolderLock::acquire(folder.path(), shard);
    let shards = [
        acquire(shard("0/2")).unwrap(),
        acquire(shard("1/2")).unwrap(),
    ];
    assert!(matches!(
        acquire(shard("1/2")),
        Err(LockError::InUse { .. })
    ));
    assert!(matches!(acquire(None), Err(LockError::InUse { .. })));
    assert_eq!(at_work(folder.path()).len(), 2);
    drop(shards);
    let _whole = acquire(None).unwrap();
    assert!(matches!(
        acquire(shard("0/2")),
        Err(LockError::InUse { .. })
    ));
}

#[test]
fn exactly_one_of_many_that_start_together_gets_the_folder() {
    let folder = tempfile::tempdir().unwrap();
    let start = Barrier::new(8);
    let contend = || {
        start.wait();
        FolderLock::acquire(folder.path(), None)
    };
    let outcomes: Vec<_> = thread::scope(|scope| {
        let threads: Vec<_> = (0..8).map(|_| scope.spawn(contend)).collect();
        threads.into_iter().map(|t| t.join().unwrap()).collect()
    });
    assert_eq!(outcomes.iter().flatten().count(), 1);
}

#[test]
fn a_claim_that_another_host_keeps_touching_holds_however_old_its_clock_says_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let path = foreign_claim(folder.path(), Duration::from_secs(3600));
    let refusal = thread::scope(|scope| {
        let contender = scope.spawn(|| FolderLock::acquire(folder.path(), None));
        for beats in (1..).take_while(|_| !contender.is_finished()) {
            thread::sleep(Duration::from_millis(100));
            touch(&path, beats).unwrap();
        }
        contender.join().unwrap().err().unwrap()
    });
    assert!(refusal.to_string().contains("process 4242 on node17"));
}

#[test]
fn a_silent_claim_from_another_host_is_watched_for_the_whole_time_however_old_it_looks() {
    let folder = tempfile::tempdir().unwrap();
    let (start, path) = (
        std::time::Instant::now(),
        foreign_claim(folder.path(), 240 * STALE),
    );
    let _lock = FolderLock::acquire(folder.path(), None).unwrap();
    assert!(start.elapsed() >= STALE);
    assert!(!path.exists());
}

#[test]
fn an_owner_notices_that_its_claim_was_taken() {
    let folder = tempfile::tempdir().unwrap();
    let lock = FolderLock::acquire(folder.path(), None).unwrap();
    assert!(lock.check().is_ok());
    fs::remove_file(&lock.path).unwrap();
    let noticed = (0..200).any(|_| {
        thread::sleep(Duration::from_millis(100));
        lock.check().is_err()
    });
    assert!(noticed);
}
