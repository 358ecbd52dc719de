//! Reads the user's options as sbatch will, and refuses those that would break the jobs.
//!
//! sbatch takes any unambiguous start of a long name, short options run together, and a value in the
//! same word or the next. The names are those of sbatch(1) in Slurm 22.05; others are passed on.

use super::SlurmError;

/// Options that need a value, each with its letter if it has one.
const WITH_VALUE: &str = "account,A acctg-freq array,a batch bb bbf begin,b chdir,D \
    cluster-constraint cluster clusters,M comment constraint,C container core-spec,S cores-per-socket \
    cpu-freq cpus-per-gpu cpus-per-task,c deadline delay-boot dependency,d distribution,m error,e \
    exclude,x export export-file extra-node-info,B gid gpu-bind gpu-freq gpus,G gpus-per-node \
    gpus-per-socket gpus-per-task gres gres-flags hint input,i job-name,J kill-on-invalid-dep \
    licenses,L mail-type mail-user mcs-label mem mem-bind mem-per-cpu mem-per-gpu mincpus network \
    nodefile,F nodelist,w nodes,N ntasks,n ntasks-per-core ntasks-per-gpu ntasks-per-node \
    ntasks-per-socket open-mode output,o partition,p power prefer priority profile qos,q reservation \
    signal sockets-per-node switches tasks-per-node thread-spec threads-per-core time,t time-min tmp \
    uid wait-all-nodes wckey wrap";
/// Options that take no value, or only one that is joined to them.
const WITHOUT_VALUE: &str = "contiguous exclusive get-user-env help,h hold,H ignore-pbs nice \
    no-kill,k no-requeue overcommit,O oversubscribe,s parsable propagate quiet,Q reboot requeue \
    spread-job test-only usage use-min-nodes verbose,v version,V wait,W";

const ONE_PROCESS: &str = "each job is one process on one node; --cpus-per-task gives it CPUs, and --workers or --shards sets how many there are";
const NO_VALUE: &str = "it lacks its value";
const NO_OPTION: &str = "sbatch would take this word for the script; join a value to its option, as in --exclusive=user";

/// One option, in the words that it was given in.
pub struct Given<'a> {
    /// In full. Empty if it is not known.
    name: &'static str,
    value: Option<&'a str>,
    pub words: &'a [String],
}

impl Given<'_> {
    /// Whether it could give a job more CPUs than `--cpus-per-task` does.
    pub fn adds_cpus(&self) -> bool {
        ["exclusive", "mincpus", "cpus-per-gpu"].contains(&self.name)
    }

    pub fn is_dependency(&self) -> bool {
        self.name == "dependency"
    }

    pub fn refuse(&self, help: &'static str) -> SlurmError {
        let option = self.words.join(" ");
        SlurmError::Option { option, help }
    }

    fn objection(&self) -> Option<&'static str> {
        Some(match self.name {
            "array" => "--workers or --shards sets the size of the array",
            "wrap" => "the jobs have their own scripts; --dry-run shows them",
            "wait" => {
                "it would wait for the first job before the others were submitted; `foilborne status` tells when they are done"
            }
            "test-only" | "help" | "usage" | "version" => {
                "it submits nothing; --dry-run shows the jobs"
            }
            "quiet" => "it hides the ids by which the jobs find each other",
            "chdir" | "uid" | "gid" => "the jobs are known by their user and working directory",
            "nodes" | "ntasks" | "ntasks-per-node" | "tasks-per-node" | "ntasks-per-gpu"
                if !matches!(self.value, Some("1" | "1-1")) =>
            {
                ONE_PROCESS
            }
            _ => return None,
        })
    }
}

/// A name, its letter, and whether it needs a value.
fn known() -> impl Iterator<Item = (&'static str, &'static str, bool)> {
    let each = |(list, needs_value): (&'static str, bool)| {
        list.split_whitespace().map(move |entry| {
            let (name, letter) = entry.split_once(',').unwrap_or((entry, ""));
            (name, letter, needs_value)
        })
    };
    [(WITH_VALUE, true), (WITHOUT_VALUE, false)]
        .into_iter()
        .flat_map(each)
}

/// Each option in one word: its name, the value joined to it, and whether it needs one.
fn in_word(word: &str) -> Vec<(&'static str, Option<&str>, bool)> {
    if let Some(long) = word.strip_prefix("--") {
        let (start, value) = long
            .split_once('=')
            .map_or((long, None), |(a, b)| (a, Some(b)));
        let mut fits = Vec::from_iter(known().filter(|(name, ..)| name.starts_with(start)));
        if fits.len() > 1 {
            fits.retain(|&(name, ..)| name == start);
        }
        let (name, _, needs_value) = fits.pop().unwrap_or_default();
        return vec![(name, value, needs_value)];
    }
    let mut options = Vec::new();
    for (place, letter) in word.char_indices().skip(1) {
        let (own, rest) = word[place..].split_at(letter.len_utf8());
        let (name, _, needs_value) = known().find(|known| known.1 == own).unwrap_or_default();
        options.push((
            name,
            Some(rest).filter(|rest| needs_value && !rest.is_empty()),
            needs_value,
        ));
        // What follows -k is its optional value.
        if needs_value || name == "no-kill" {
            break;
        }
    }
    options
}

pub fn read(mut words: &[String]) -> Result<Vec<Given<'_>>, SlurmError> {
    let mut all = Vec::new();
    while let Some(word) = words.first() {
        let mut given = Given {
            name: "",
            value: None,
            words: &words[..1],
        };
        if !word.starts_with('-') || word.trim_start_matches('-').is_empty() {
            return Err(given.refuse(NO_OPTION));
        }
        for (name, joined, needs_value) in in_word(word) {
            let may_be_value =
                |next: &&String| needs_value || (name.is_empty() && !next.starts_with('-'));
            (given.name, given.value) = (name, joined);
            if let Some(next) = words
                .get(1)
                .filter(may_be_value)
                .filter(|_| joined.is_none())
            {
                (given.value, given.words) = (Some(next.as_str()), &words[..2]);
            }
            let lack = (needs_value && given.value.is_none()).then_some(NO_VALUE);
            if let Some(help) = given.objection().or(lack) {
                return Err(given.refuse(help));
            }
        }
        words = &words[given.words.len()..];
        all.push(given);
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::read;

    fn options_in(line: &str) -> Option<usize> {
        let words: Vec<String> = line.split(' ').map(str::to_owned).collect();
        read(&words).ok().map(|options| options.len())
    }

    #[test]
    fn an_option_is_refused_in_every_spelling() {
        for line in [
            "--wait",
            "-W",
            "-HvW",
            "--arr=1-3",
            "-a1",
            "-Ha 1",
            "--chd /tmp",
            "-D/tmp",
            "-n8",
            "-n 8",
            "--ntasks 8",
            "-N1-4",
            "--ntasks-per-no=2",
            "--test",
            "-Q",
            "-p",
            "--exclusive user",
            "-p a b",
            "-c1 : -c1",
            "--",
            "--new-flag --wait",
        ] {
            assert_eq!(options_in(line), None, "{line}");
        }
    }

    #[test]
    fn a_value_is_never_taken_for_an_option() {
        for (line, count) in [
            ("-J -W", 1),
            ("--comment --wait", 1),
            ("-pWide -Aaero", 2),
            ("--out=x -e y --signal=B:USR1@300", 3),
            ("--wait-all-nodes=1 --time 5", 2),
            ("-n1 --nodes 1 --ntasks-per-core=2", 3),
            ("--new-option value --new-flag -é", 3),
        ] {
            assert_eq!(options_in(line), Some(count), "{line}");
        }
    }
}
