//! Who claims a folder. It is all in the name of a file, which appears whole or not at all.

use foilborne_results::Shard;
use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};
use std::{fmt, fs};

const WHOLE: &str = "all";
const UNKNOWN: &str = "unknown";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// `all`, or `I-of-N`.
    scope: String,
    host: String,
    /// Claims with the same one share their process ids.
    kernel: String,
    pid: i32,
    /// Tells the owner from a later process with its id.
    started: String,
    /// Tells two claims of one process apart.
    serial: String,
}

/// What this machine can tell of a claim's owner.
pub enum Life {
    Alive,
    Dead,
    Unknown,
}

impl Claim {
    pub fn of_this_process(shard: Option<Shard>) -> Self {
        let pid = rustix::process::getpid().as_raw_nonzero().get();
        let scope = shard.map(|shard| format!("{}-of-{}", shard.index(), shard.count()));
        Self {
            scope: scope.unwrap_or(WHOLE.into()),
            host: this_host(),
            kernel: this_kernel(),
            pid,
            started: process_facts(pid).map_or(UNKNOWN.into(), |(_, started)| started),
            serial: format!("{:08x}", rand::random::<u32>()),
        }
    }

    pub fn file_name(&self) -> String {
        let pid = &self.pid.to_string();
        let parts = [
            &self.scope,
            &self.host,
            &self.kernel,
            pid,
            &self.started,
            &self.serial,
        ];
        parts.map(String::as_str).join("@")
    }

    pub fn from_file_name(name: &str) -> Option<Self> {
        let parts: Vec<String> = name.split('@').map(str::to_owned).collect();
        let [scope, host, kernel, pid, started, serial] = parts.try_into().ok()?;
        Some(Self {
            scope,
            host,
            kernel,
            pid: pid.parse().ok().filter(|&pid| pid > 0)?,
            started,
            serial,
        })
    }

    pub fn shard(&self) -> Option<Shard> {
        self.scope.replace("-of-", "/").parse().ok()
    }

    pub fn conflicts_with(&self, other: &Self) -> bool {
        self.scope == other.scope || self.scope == WHOLE || other.scope == WHOLE
    }

    pub fn life(&self) -> Life {
        if self.host != this_host() || self.kernel != this_kernel() {
            return Life::Unknown;
        }
        if Pid::from_raw(self.pid).is_some_and(|pid| test_kill_process(pid) == Err(Errno::SRCH)) {
            return Life::Dead;
        }
        match process_facts(self.pid) {
            Some((is_zombie, started)) if is_zombie || started != self.started => Life::Dead,
            Some(_) => Life::Alive,
            None => Life::Unknown,
        }
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.shard() {
            Some(shard) => write!(f, "shard {shard}")?,
            None => write!(f, "another foilborne")?,
        }
        write!(f, ", running as process {} on {}", self.pid, self.host)
    }
}

fn this_host() -> String {
    foilborne_proto::host_name().replace(['@', '/'], "_")
}

/// The boot and the namespace of process ids: containers can share a host name but not their ids.
fn this_kernel() -> String {
    let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
    let namespace = fs::read_link("/proc/self/ns/pid").unwrap_or_default();
    format!("{boot}{}", namespace.display()).replace(|c: char| !c.is_ascii_hexdigit(), "")
}

/// Whether a process is a zombie, and when it started: fields 3 and 22 in proc_pid_stat(5).
fn process_facts(pid: i32) -> Option<(bool, String)> {
    let stat = fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
    Some((fields.next()? == "Z", fields.nth(18)?.to_owned()))
}
