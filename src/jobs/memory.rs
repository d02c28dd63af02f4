//! How much memory there is, and whether a case fits in it.

use std::{fs, path::Path, sync::Arc};

use crate::{
    bytes::Bytes,
    case::Case,
    control::{Control, MemoryBudget},
    failure::InputError,
    simulate::{self, Size},
};

/// The memory that one case may take, and what sets it.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    pub bytes: Bytes,
    /// Ends the sentence "more than the 8 GB that ...".
    pub reason: &'static str,
}

impl Allowance {
    /// All of the machine's memory, or of the container's if that is less.
    pub fn machine() -> Self {
        let bytes = installed().into_iter().chain(control_group_limits()).min().unwrap_or(u64::MAX);
        Self { bytes: Bytes(bytes), reason: "this machine has" }
    }

    /// Makes this the limit of a run that shares it with no other.
    pub fn bind(&self, control: Control) -> Control {
        control.with_memory(Arc::new(self.bytes))
    }

    /// Refuses a case that would not fit, before anything is built for it. Of a chosen mesh only the first pass must
    /// fit, and the most that it may take is lowered to this.
    pub fn fit(&self, case: &Case) -> Result<Size, InputError> {
        let size = simulate::size(case);
        let (needed, Self { bytes, reason }) = (Bytes(size.memory.bytes()), self);
        if needed <= *bytes {
            return Ok(Size { most: size.most.map(|most| self.lowered(&size, most)), ..size });
        }
        let unknowns = size.unknowns;
        let excess = format!(
            "with {unknowns} unknowns the case needs about {needed} of memory, more than the {bytes} that {reason}"
        );
        Err(size.memory.refusal(&excess))
    }

    /// A pass's memory is linear in its unknowns.
    fn lowered(&self, first: &Size, [unknowns, bytes]: [u64; 2]) -> [u64; 2] {
        if bytes <= self.bytes.0 {
            return [unknowns, bytes];
        }
        let share = (self.bytes.0 - first.memory.bytes()) as f64 / (bytes - first.memory.bytes()) as f64;
        let more = share * unknowns.saturating_sub(first.unknowns) as f64;
        [first.unknowns.saturating_add(more as u64), self.bytes.0]
    }
}

impl MemoryBudget for Bytes {
    fn limit(&self) -> u64 {
        self.0
    }
}

#[cfg(target_os = "linux")]
fn installed() -> Option<u64> {
    let system = rustix::system::sysinfo();
    Some((system.totalram as u128 * u128::from(system.mem_unit)) as u64)
}

#[cfg(not(target_os = "linux"))]
fn installed() -> Option<u64> {
    let output = std::process::Command::new("sysctl").args(["-n", "hw.memsize"]).output().ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

/// The limits of this process's control group and of those above it, under either version of cgroups.
fn control_group_limits() -> Vec<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default();
    let root = Path::new("/sys/fs/cgroup");
    Path::new(own)
        .ancestors()
        .map(|group| root.join(group).join("memory.max"))
        .chain([root.join("memory/memory.limit_in_bytes")])
        .filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok())
        .collect()
}
