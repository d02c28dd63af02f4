//! Shares one amount of memory among the runs that are under way.
//!
//! A run that waits for a larger pass holds nothing meanwhile, since its last pass has freed its matrices. So no two can
//! wait for each other. They are served in the order in which they asked, and before any new run.

use std::{
    collections::VecDeque,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use crate::{
    control::{Control, MemoryBudget},
    failure::Failure,
};

/// How often a run that waits looks whether it has been cancelled.
const GLANCE: Duration = Duration::from_millis(50);

pub struct Ledger {
    total: u64,
    /// For one run. It never depends on the others, and so neither do a run's numbers.
    limit: u64,
    state: Mutex<State>,
    changed: Condvar,
    /// Called when there may be room for a new run.
    on_room: Box<dyn Fn() + Send + Sync>,
}

#[derive(Default)]
struct State {
    held: u128,
    /// The tickets of the runs that wait.
    waiting: VecDeque<u64>,
    next_ticket: u64,
}

/// One run's part of the memory, until it is dropped.
pub struct Reservation {
    ledger: Arc<Ledger>,
    own: Mutex<Own>,
}

#[derive(Default)]
struct Own {
    bytes: u64,
    waited: Duration,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Ledger {
    pub fn new(total: u64, limit: u64, on_room: impl Fn() + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self { total, limit, state: Mutex::default(), changed: Condvar::new(), on_room: Box::new(on_room) })
    }

    pub fn held(&self) -> u64 {
        lock(&self.state).held.try_into().unwrap_or(u64::MAX)
    }

    /// For a new run. None if there is no room, or if others wait for it.
    pub fn admit(self: &Arc<Self>, bytes: u64) -> Option<Reservation> {
        let mut state = lock(&self.state);
        (state.waiting.is_empty() && self.fits(&state, bytes)).then(|| self.enter(&mut state, bytes))
    }

    /// For a run that is under way already, whether it fits or not.
    pub fn take(self: &Arc<Self>, bytes: u64) -> Reservation {
        self.enter(&mut lock(&self.state), bytes)
    }

    fn enter(self: &Arc<Self>, state: &mut State, bytes: u64) -> Reservation {
        state.held += u128::from(bytes);
        Reservation { ledger: self.clone(), own: Mutex::new(Own { bytes, ..Own::default() }) }
    }

    /// A lone run always fits.
    fn fits(&self, state: &State, bytes: u64) -> bool {
        state.held == 0 || state.held + u128::from(bytes) <= u128::from(self.total)
    }

    fn announce(&self) {
        self.changed.notify_all();
        (self.on_room)();
    }
}

impl Reservation {
    /// How long the run has waited for memory so far.
    pub fn waited(&self) -> Duration {
        lock(&self.own).waited
    }
}

impl MemoryBudget for Reservation {
    fn limit(&self) -> u64 {
        self.ledger.limit
    }

    fn reserve(&self, bytes: u64, control: &Control) -> Result<(), Failure> {
        let (ledger, mut state) = (&self.ledger, lock(&self.ledger.state));
        let earlier = std::mem::take(&mut lock(&self.own).bytes);
        state.held -= u128::from(earlier);
        let ticket = state.next_ticket;
        state.next_ticket += 1;
        state.waiting.push_back(ticket);
        let may_go =
            |state: &State| bytes <= earlier || (state.waiting.front() == Some(&ticket) && ledger.fits(state, bytes));
        if !may_go(&state) {
            tracing::info!(bytes, "waiting for memory");
            ledger.changed.notify_all();
        }
        while !may_go(&state) && !control.is_cancelled() {
            let start = Instant::now();
            state = ledger.changed.wait_timeout(state, GLANCE).unwrap_or_else(PoisonError::into_inner).0;
            lock(&self.own).waited += start.elapsed();
        }
        state.waiting.retain(|&other| other != ticket);
        let is_cancelled = control.is_cancelled();
        if !is_cancelled {
            state.held += u128::from(bytes);
            lock(&self.own).bytes += bytes;
        }
        drop(state);
        ledger.announce();
        if is_cancelled { Err(Failure::Cancelled) } else { Ok(()) }
    }

    /// It cannot wait, since it holds what it has allocated.
    fn grow_to(&self, bytes: u64) -> bool {
        let (mut state, mut own) = (lock(&self.ledger.state), lock(&self.own));
        let more = bytes.saturating_sub(own.bytes);
        let fits = more == 0 || state.held == u128::from(own.bytes) || self.ledger.fits(&state, more);
        if fits {
            state.held += u128::from(more);
            own.bytes += more;
        }
        fits
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        let bytes = lock(&self.own).bytes;
        lock(&self.ledger.state).held -= u128::from(bytes);
        self.ledger.announce();
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    fn until_waiting(ledger: &Ledger, runs: usize) {
        while lock(&ledger.state).waiting.len() != runs {
            thread::yield_now();
        }
    }

    #[test]
    fn runs_are_admitted_while_they_fit_and_a_lone_one_always() {
        let ledger = Ledger::new(100, 100, || ());
        let first = ledger.admit(60).unwrap();
        assert!(ledger.admit(41).is_none() && ledger.admit(40).is_some());
        drop(first);
        assert!(ledger.admit(500).is_some());
        assert_eq!(ledger.held(), 0);
    }

    #[test]
    fn two_runs_that_both_outgrow_the_room_take_turns() {
        let ledger = Ledger::new(100, 100, || ());
        let grow = |run: Reservation| {
            for bytes in [60, 80, 100] {
                run.reserve(bytes, &Control::default()).unwrap();
                assert_eq!(ledger.held(), bytes);
            }
        };
        thread::scope(|scope| {
            for run in [50, 50].map(|bytes| ledger.admit(bytes).unwrap()) {
                scope.spawn(move || grow(run));
            }
        });
        assert_eq!(ledger.held(), 0);
    }

    #[test]
    fn a_run_that_waits_is_not_overtaken_and_can_be_cancelled() {
        let (ledger, control) = (Ledger::new(100, 100, || ()), Control::default());
        let [_other, run] = [50, 10].map(|bytes| ledger.admit(bytes).unwrap());
        thread::scope(|scope| {
            let waiter = scope.spawn(|| run.reserve(60, &control));
            until_waiting(&ledger, 1);
            let overtaken = ledger.admit(1).is_some();
            control.cancel();
            assert!(matches!(waiter.join().unwrap(), Err(Failure::Cancelled)) && !overtaken);
        });
        assert!(ledger.admit(50).is_some());
    }
}
