//! How much memory the process may have, and how much it has. Only Linux tells.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use crate::error::Error;

/// The limit, in MiB, where the system names none.
const FALLBACK: u64 = 16_384;
/// One part in so many is left for saving a checkpoint, and for the system.
const RESERVE_SHARE: u64 = 8;

/// The default of `--max-memory`, in MiB: most of what the machine, the cgroup and `ulimit` allow.
pub(crate) fn default_limit() -> u64 {
    static LIMIT: LazyLock<u64> = LazyLock::new(|| {
        let machine = read("/proc/meminfo").and_then(|text| number_after(&text, "MemTotal:")).map(|kib| kib << 10);
        let cgroup = read("/proc/self/cgroup").and_then(|groups| cgroup_limit(Path::new("/sys/fs/cgroup"), &groups));
        let bytes = [machine, cgroup, address_space_limit()].into_iter().flatten().min();
        bytes.map_or(FALLBACK, |bytes| (bytes - bytes / RESERVE_SHARE) >> 20)
    });
    *LIMIT
}

/// The bytes that `ulimit -v` or `ulimit -d` allow, if either is set.
pub(crate) fn address_space_limit() -> Option<u64> {
    let limits = read("/proc/self/limits")?;
    ["Max address space", "Max data size"].iter().filter_map(|name| number_after(&limits, name)).min()
}

/// The least limit of the process's groups and their ancestors, in either version of cgroups.
fn cgroup_limit(root: &Path, groups: &str) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => (root.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let ancestors = Path::new(group.trim_start_matches('/')).ancestors();
        ancestors.filter_map(|group| read(folder.join(group).join(file))?.trim().parse::<u64>().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

/// Watches how far the process grows from the moment that this was made.
pub(crate) struct Allowance {
    start: u64,
    limit: u64,
}

impl Allowance {
    pub fn new(limit: u64) -> Self {
        Self { start: used_mebibytes(), limit }
    }

    pub fn check(&self) -> Result<(), Error> {
        let grown = used_mebibytes().saturating_sub(self.start);
        let limit = self.limit;
        if grown > limit {
            return Err(Error::Limit(format!("the job has grown to {grown} MiB, but --max-memory is {limit}")));
        }
        Ok(())
    }
}

/// The resident memory that no file backs.
fn used_mebibytes() -> u64 {
    read("/proc/self/status").and_then(|status| number_after(&status, "RssAnon:")).unwrap_or(0) >> 10
}

fn read(path: impl AsRef<Path>) -> Option<String> {
    fs::read_to_string(path).ok()
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_group_sets_the_limit() {
        let root = tempfile::tempdir().unwrap();
        let files =
            [("jobs/7/memory.max", "max"), ("jobs/memory.max", "5000\n"), ("memory/old/memory.limit_in_bytes", "300")];
        for (path, limit) in files.map(|(path, limit)| (root.path().join(path), limit)) {
            fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, limit)).unwrap();
        }
        let limits = ["0::/jobs/7", "4:cpu,memory:/old\n0::/jobs/7", "0::/other"];
        assert_eq!(limits.map(|groups| cgroup_limit(root.path(), groups)), [Some(5000), Some(300), None]);
    }
}
