//! The line between a run and whoever waits for it.

use std::sync::{
    Arc, Mutex, MutexGuard, PoisonError,
    atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed},
};

use crate::{bytes::Bytes, failure::Failure, heap};

/// Progress goes out and a request to stop comes in. Every long loop calls [`Control::check`].
#[derive(Clone)]
pub struct Control {
    shared: Arc<Shared>,
    /// The part of the whole run's progress that this one's stands for.
    span: [f64; 2],
    memory: Option<Arc<Memory>>,
}

struct Memory {
    budget: Arc<dyn MemoryBudget>,
    /// The bytes that the run has reserved.
    held: Mutex<u64>,
    /// The bytes that its budget is known to cover, which are more once it has outgrown them.
    covered: AtomicU64,
}

impl Memory {
    fn held(&self) -> MutexGuard<'_, u64> {
        self.held.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn reserve(&self, bytes: u64, control: &Control) -> Result<(), Failure> {
        self.budget.reserve(bytes, control)?;
        self.covered.store(bytes.min(self.budget.limit()), Relaxed);
        Ok(())
    }

    fn cover(&self, in_use: u64) -> Result<(), Failure> {
        if in_use <= self.covered.load(Relaxed) {
            return Ok(());
        }
        let limit = self.budget.limit();
        // With a margin, so that it seldom has to ask.
        let wanted = limit.min(in_use + in_use / 8);
        if in_use > limit {
            return Err(Failure::OutOfMemory(Bytes(limit)));
        } else if !self.budget.grow_to(wanted) {
            return Err(Failure::Crowded);
        }
        self.covered.fetch_max(wanted, Relaxed);
        Ok(())
    }
}

/// Bytes beyond a run's forecast, which count as held until this is dropped.
pub struct ExtraMemory(Option<Arc<Memory>>, u64);

impl Drop for ExtraMemory {
    fn drop(&mut self) {
        self.0.iter().map(|memory| memory.held()).for_each(|mut held| *held = held.saturating_sub(self.1));
    }
}

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    progress: AtomicU64,
    pass: AtomicUsize,
}

/// The memory of a run, which may learn what it needs only as it goes.
pub trait MemoryBudget: Send + Sync {
    /// The most bytes that the run may ever take.
    fn limit(&self) -> u64;

    /// Takes this many bytes, which are within the limit, in the place of those that the run held. It may wait for them.
    fn reserve(&self, _bytes: u64, _control: &Control) -> Result<(), Failure> {
        Ok(())
    }

    /// Takes at least this many bytes, which are within the limit, if they are free now.
    fn grow_to(&self, _bytes: u64) -> bool {
        true
    }
}

impl Default for Control {
    fn default() -> Self {
        Self { shared: Arc::default(), span: [0.0, 1.0], memory: None }
    }
}

impl Control {
    pub fn with_memory(self, budget: Arc<dyn MemoryBudget>) -> Self {
        Self { memory: Some(Arc::new(Memory { budget, held: Mutex::default(), covered: AtomicU64::new(0) })), ..self }
    }

    /// The most bytes that the run may take, if anything limits them.
    pub fn memory_limit(&self) -> Option<u64> {
        self.memory.as_ref().map(|memory| memory.budget.limit())
    }

    /// See [`MemoryBudget::reserve`].
    pub fn reserve(&self, bytes: u64) -> Result<(), Failure> {
        let Some(memory) = &self.memory else { return Ok(()) };
        *memory.held() = bytes;
        memory.reserve(bytes, self)
    }

    /// Takes this many bytes beside those that the run holds. None if that would pass its limit.
    pub fn reserve_more(&self, bytes: u64) -> Result<Option<ExtraMemory>, Failure> {
        if let Some(memory) = &self.memory {
            let mut held = memory.held();
            if held.saturating_add(bytes) > memory.budget.limit() {
                return Ok(None);
            }
            memory.reserve(*held + bytes, self)?;
            *held += bytes;
        }
        Ok(Some(ExtraMemory(self.memory.clone(), bytes)))
    }

    /// For a part of the work, which takes the progress from the one fraction to the other.
    pub fn part(&self, span: [f64; 2]) -> Self {
        Self { span: span.map(|fraction| self.of_whole(fraction)), ..self.clone() }
    }

    fn of_whole(&self, fraction: f64) -> f64 {
        self.span[0] + fraction * (self.span[1] - self.span[0])
    }

    /// Passes are numbered from 1.
    pub fn begin_pass(&self, number: usize) {
        self.shared.pass.store(number, Relaxed);
    }

    /// None on a given mesh.
    pub fn pass(&self) -> Option<usize> {
        Some(self.shared.pass.load(Relaxed)).filter(|&number| number > 0)
    }

    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Relaxed)
    }

    /// Fails if the run has been cancelled, or has allocated more than it can be given.
    pub fn check(&self) -> Result<(), Failure> {
        if self.is_cancelled() {
            return Err(Failure::Cancelled);
        }
        self.memory.as_ref().map_or(Ok(()), |memory| memory.cover(heap::in_use()))
    }

    /// Of the whole run, from 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.shared.progress.load(Relaxed))
    }

    /// Progress never goes back: positive floats order as their bits do.
    pub fn advance_to(&self, fraction: f64) {
        if fraction > 0.0 {
            self.shared.progress.fetch_max(self.of_whole(fraction.min(1.0)).to_bits(), Relaxed);
        }
    }
}
