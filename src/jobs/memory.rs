//! How much memory there is, and whether a case fits in it.

use std::{fmt, fs, path::Path, str::FromStr, sync::Arc};

use crate::{
    case::Case,
    control::{Control, MemoryBudget},
    failure::InputError,
    simulate::{self, Size},
};

/// An amount of memory or disk, read from and shown as text such as `512 MB` or `2 GiB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

impl FromStr for Bytes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit = unit.trim().to_ascii_lowercase();
        let unit = unit.strip_suffix('b').unwrap_or(&unit);
        let (prefix, base) = unit.strip_suffix('i').map_or((unit, 1000_f64), |prefix| (prefix, 1024.0));
        let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
        match (number.trim().parse::<f64>(), power) {
            (Ok(number), Some(power)) if number > 0.0 => Ok(Self((number * base.powi(power as i32)) as u64)),
            _ => Err("give a size above zero, such as 4096, 500MB or 2GiB".into()),
        }
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"];
        let power = self.0.max(1).ilog10() / 3;
        let tenths = (self.0 as f64 / 1000_f64.powi(power as i32) * 10.0).round();
        write!(formatter, "{} {}", tenths / 10.0, units[power as usize])
    }
}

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
        if size.memory_bytes <= self.bytes.0 {
            return Ok(Size { most: size.most.map(|most| self.lowered(&size, most)), ..size });
        }
        let (unknowns, needed, Self { bytes, reason }) = (size.unknowns, Bytes(size.memory_bytes), self);
        let excess = format!("need about {needed} of memory, more than the {bytes} that {reason}");
        if size.most.is_none() {
            let remedy = "use fewer cells, and `mesh.refine` to keep them fine where it matters";
            return Err(InputError::new("/mesh/cells", format!("{unknowns} unknowns {excess}; {remedy}")));
        }
        let remedy = "raise `mesh.tolerance`, lower `mesh.max_unknowns`, or allow more memory";
        Err(InputError::new("/mesh", format!("the {unknowns} unknowns of the first pass {excess}; {remedy}")))
    }

    /// A pass's memory is linear in its unknowns.
    fn lowered(&self, first: &Size, [unknowns, bytes]: [u64; 2]) -> [u64; 2] {
        if bytes <= self.bytes.0 {
            return [unknowns, bytes];
        }
        let share = (self.bytes.0 - first.memory_bytes) as f64 / (bytes - first.memory_bytes) as f64;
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

#[cfg(test)]
mod tests {
    use super::Bytes;

    #[test]
    fn sizes_are_read_and_shown() {
        for (text, bytes) in [("4096", 4096), ("1.5 GB", 1_500_000_000), ("2GiB", 2 << 30), ("64m", 64_000_000)] {
            assert_eq!(text.parse(), Ok(Bytes(bytes)), "{text}");
        }
        for text in ["", "0", "-1GB", "GB", "12 parsecs", "nan"] {
            assert!(text.parse::<Bytes>().is_err(), "{text}");
        }
        assert_eq!([0, 999, 1_540_000].map(|bytes| Bytes(bytes).to_string()), ["0 bytes", "999 bytes", "1.5 MB"]);
    }
}
