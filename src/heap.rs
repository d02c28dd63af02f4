//! Counts the bytes that a run has allocated, where several runs share a process.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::{Cell, OnceCell},
    sync::{
        Arc,
        atomic::{AtomicIsize, Ordering::Relaxed},
    },
};

/// A thread reports its allocations in batches of this size, so that threads seldom write to one counter.
const BATCH_BYTES: usize = 1 << 16;
/// Blocks that are aligned to pages are not counted. They are the matrix kernels' scratch space, twice the processor's
/// cache for each thread, of which little is ever touched.
const PAGE_BYTES: usize = 4096;

thread_local! {
    static UNREPORTED: Cell<isize> = const { Cell::new(0) };
    static METER: OnceCell<Meter> = const { OnceCell::new() };
}

/// What some threads have allocated, less what they have freed. So they must free their own memory.
#[derive(Clone, Default)]
pub struct Meter(Arc<AtomicIsize>);

impl Meter {
    /// Counts the current thread until it ends.
    pub fn attach(&self) {
        METER.with(|own| drop(own.set(self.clone())));
    }
}

/// The bytes on the current thread's meter. It is 0 with no meter, or in a program with another allocator.
pub fn in_use() -> u64 {
    METER.with(|own| own.get().map_or(0, |meter| meter.0.load(Relaxed).max(0) as u64))
}

fn count(layout: Layout, bytes: isize) {
    if layout.align() >= PAGE_BYTES {
        return;
    }
    let unreported = UNREPORTED.get().saturating_add(bytes);
    let is_due = unreported.unsigned_abs() >= BATCH_BYTES;
    UNREPORTED.set(if is_due { 0 } else { unreported });
    if is_due {
        // It fails only while the thread ends.
        METER.try_with(|own| own.get().map(|meter| meter.0.fetch_add(unreported, Relaxed))).ok();
    }
}

/// The system's allocator, with each thread counted. It is public only so that the binary can install it.
pub struct CountingAllocator;

// SAFETY: every call goes to `System` unchanged, and counting neither panics nor allocates through this allocator.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout, layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout, layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(layout, new_size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, new_size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout, -(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[cfg(test)]
#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

#[cfg(test)]
mod tests {
    use std::{hint::black_box, thread};

    use super::*;

    #[test]
    fn a_meter_counts_its_own_threads_and_no_others() {
        let (meter, megabytes) = (Meter::default(), || (in_use() as f64 / 1e6).round());
        let allocate = |bytes, meter: Meter| thread::spawn(move || (meter.attach(), black_box(vec![0_u8; bytes])).1);
        let own = allocate(5_000_000, meter.clone()).join().unwrap();
        let _other = allocate(9_000_000, Meter::default()).join().unwrap();
        meter.attach();
        assert_eq!(megabytes(), 5.0);
        let small: Vec<_> = (0..1000).map(|_| black_box(vec![0_u8; 2000])).collect();
        assert_eq!(megabytes(), 7.0);
        drop((own, small));
        assert_eq!(megabytes(), 0.0);
    }

    #[test]
    fn a_matrix_product_leaves_no_scratch_space_on_the_meter() {
        Meter::default().attach();
        let (ones, mut square) = (faer::Mat::<f64>::ones(300, 300), faer::Mat::<f64>::zeros(300, 300));
        faer::linalg::matmul::matmul(&mut square, faer::Accum::Replace, &ones, &ones, 1.0, faer::Par::Seq);
        assert!(square[(0, 0)] == 300.0 && in_use() < 6_000_000, "{}", in_use());
    }
}
