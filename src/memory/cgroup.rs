//! The memory limits of Linux control groups, which is how containers and batch systems set them.

use std::path::{Path, PathBuf};

use super::limits::read;

/// The names that differ between the two versions of the interface.
#[derive(Debug)]
struct Names {
    /// Where the hierarchy is mounted, under the root of all of them.
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The keys in `memory.stat` of the page cache, which counts as used but is given up on demand.
    cache: [&'static str; 2],
}

const VERSION_1: Names = Names {
    mount: "memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cache: ["total_inactive_file", "total_active_file"],
};

const VERSION_2: Names =
    Names { mount: "", limit: "memory.max", usage: "memory.current", cache: ["inactive_file", "active_file"] };

/// Version 1 spells "no limit" as a number near 2^63.
const UNLIMITED: u64 = 1 << 62;

/// A group that has a limit.
#[derive(Clone, Debug)]
pub struct Cgroup {
    directory: PathBuf,
    names: &'static Names,
    limit: usize,
}

impl Cgroup {
    /// The groups that limit this process.
    pub fn limiting() -> Vec<Self> {
        let mut buffer = [0; 4096];
        let memberships = read(Path::new("/proc/self/cgroup"), &mut buffer).unwrap_or("");
        Self::find(memberships, Path::new("/sys/fs/cgroup"))
    }

    /// A limit on any ancestor binds too. A container sees its own group as the root, whatever its path says.
    fn find(memberships: &str, root: &Path) -> Vec<Self> {
        let path_under = |controller| {
            let mut entries = memberships.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
            entries.find(|entry| entry.0.split(',').any(|name| name == controller)).map(|entry| entry.1)
        };
        let Some((names, path)) =
            [&VERSION_1, &VERSION_2].into_iter().find_map(|names| Some((names, path_under(names.mount)?)))
        else {
            return Vec::new();
        };
        let limited = |group: &Path| {
            let directory = root.join(names.mount).join(group);
            let limit = number(&directory.join(names.limit)).filter(|&limit| (limit as u64) < UNLIMITED)?;
            Some(Self { directory, names, limit })
        };
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(limited).collect()
    }

    /// What is left after touching so many bytes, or `None` if they do not fit.
    pub fn spare(&self, bytes: usize) -> Option<usize> {
        let free = self.limit.saturating_sub(number(&self.directory.join(self.names.usage)).unwrap_or(0));
        free.checked_sub(bytes).or_else(|| (free + self.page_cache()).checked_sub(bytes))
    }

    fn page_cache(&self) -> usize {
        let mut buffer = [0; 4096];
        let lines = read(&self.directory.join("memory.stat"), &mut buffer).unwrap_or("").lines();
        let entries = lines.filter_map(|line| line.split_once(' ')).filter(|entry| self.names.cache.contains(&entry.0));
        entries.filter_map(|entry| entry.1.parse::<usize>().ok()).sum()
    }
}

fn number(path: &Path) -> Option<usize> {
    read(path, &mut [0; 32])?.trim().parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spares(memberships: &str, files: &[(&str, &str)], bytes: usize) -> Vec<Option<usize>> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Cgroup::find(memberships, root.path()).iter().map(|group| group.spare(bytes)).collect()
    }

    #[test]
    fn every_ancestor_with_a_limit_binds() {
        let files = [
            ("jobs/memory.max", "1000\n"),
            ("jobs/memory.current", "900\n"),
            ("jobs/7/memory.max", "max\n"),
            ("jobs/7/step/memory.max", "500\n"),
            ("jobs/7/step/memory.current", "100\n"),
        ];
        assert_eq!(spares("0::/jobs/7/step\n", &files, 50), [Some(350), Some(50)]);
        assert_eq!(spares("0::/jobs/7/step\n", &files, 200), [Some(200), None]);
        assert_eq!(spares("0::/\n", &files, 200), []);
        assert_eq!(spares("", &files, 200), []);
    }

    #[test]
    fn the_page_cache_makes_way() {
        let stat = "anon 300\nfile 700\nshmem 100\ninactive_file 400\nactive_file 200\n";
        let files = [("memory.max", "1000\n"), ("memory.current", "1000\n"), ("memory.stat", stat)];
        assert_eq!(spares("0::/\n", &files, 550), [Some(50)]);
        assert_eq!(spares("0::/\n", &files, 650), [None]);
    }

    #[test]
    fn a_container_of_version_1_finds_its_group_at_the_root() {
        let memberships = "5:cpu,cpuacct:/other\n4:blkio,memory:/docker/abc\n0::/\n";
        let limited = [("memory/memory.limit_in_bytes", "1000\n"), ("memory/memory.usage_in_bytes", "300\n")];
        assert_eq!(spares(memberships, &limited, 100), [Some(600)]);
        assert_eq!(spares(memberships, &[("memory/memory.limit_in_bytes", "9223372036854771712\n")], 100), []);
    }
}
