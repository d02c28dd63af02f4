//! Runs seeded rounds on a thread of their own, and stops at a panic, a hang or an allocation beyond a budget.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    ops::Range,
    sync::{
        atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
        mpsc::{RecvTimeoutError, channel},
    },
    thread,
    time::{Duration, Instant},
};

/// The bytes that a round may hold at once. No sample has more than a few thousand.
const BUDGET: usize = 32 << 20;

#[derive(Default)]
struct Watch {
    seed: AtomicU64,
    /// What the round would have held, once that is beyond the budget.
    excess: AtomicUsize,
}

thread_local! {
    static WATCH: Cell<Option<&'static Watch>> = const { Cell::new(None) };
    static HELD: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // A backtrace takes much memory, under a lock that other tests need.
        if let Some(watch) = WATCH.get().filter(|_| !thread::panicking()) {
            HELD.set(HELD.get().saturating_add(layout.size()));
            // An allocator may not unwind, and to fail would end all tests. So the thread stops here.
            while HELD.get() > BUDGET {
                watch.excess.store(HELD.get(), Relaxed);
                thread::sleep(Duration::from_secs(3600));
            }
        }
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get().saturating_sub(layout.size()));
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Gives the seed of the first round that goes wrong, and how. None may take longer than `limit`.
pub fn run(seeds: Range<u64>, limit: Duration, round: impl Fn(u64) + Send + 'static) -> Result<(), (u64, String)> {
    let (watch, (done, ended)): (&Watch, _) = (Box::leak(Box::default()), channel());
    thread::spawn(move || {
        WATCH.set(Some(watch));
        for seed in seeds {
            watch.seed.store(seed, Relaxed);
            HELD.set(0);
            round(seed);
        }
        done.send(())
    });
    let mut current = (watch.seed.load(Relaxed), Instant::now());
    loop {
        let (outcome, seed) = (ended.recv_timeout(Duration::from_millis(20)), watch.seed.load(Relaxed));
        match (outcome, watch.excess.load(Relaxed)) {
            (Ok(()), _) => return Ok(()),
            (Err(RecvTimeoutError::Disconnected), _) => return Err((seed, "panics".into())),
            (_, bytes @ 1..) => return Err((seed, format!("asks for {bytes} bytes"))),
            _ if seed != current.0 => current = (seed, Instant::now()),
            _ if current.1.elapsed() > limit => return Err((seed, "hangs".into())),
            _ => {}
        }
    }
}

#[test]
fn a_panic_a_hang_and_a_large_allocation_are_each_caught() {
    let third =
        |limit, wrong: fn()| run(0..9, Duration::from_secs(limit), move |seed| (seed == 3).then(wrong).unwrap_or(()));
    assert_eq!(third(60, || ()), Ok(()));
    assert_eq!(third(60, || panic!("on purpose")), Err((3, "panics".into())));
    assert_eq!(third(1, || thread::sleep(Duration::from_secs(60))), Err((3, "hangs".into())));
    let large = || drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 40)));
    assert_eq!(third(60, large), Err((3, format!("asks for {} bytes", 1_u64 << 40))));
}
