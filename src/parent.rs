//! Stopping when the program that started this one is gone, however it ended.

use rustix::process::{Signal, getpid, kill_process};
use std::os::unix::process::parent_id;
use std::thread;
use std::time::Duration;

const LOOK_EVERY: Duration = Duration::from_millis(200);

/// The parent gives its own id, since it may have died before this process could ask for it.
pub fn stop_with(parent: u32) {
    thread::spawn(move || {
        while parent_id() == parent {
            thread::sleep(LOOK_EVERY);
        }
        let _ = kill_process(getpid(), Signal::TERM);
    });
}
