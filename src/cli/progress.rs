//! The progress bar, which shows only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::jobs::solve::watched;

/// Finer than any terminal is wide.
const TICKS: u64 = 1000;

pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {elapsed} {msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(TICKS).with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, fraction: f64) {
        self.0.set_position((fraction * TICKS as f64) as u64);
    }

    /// Does `work` while the bar follows `progress`: the fraction, and on a chosen mesh the pass.
    pub fn follow<T>(self, progress: impl Fn() -> (f64, Option<usize>) + Send, work: impl FnOnce() -> T) -> T {
        if self.0.is_hidden() {
            return work();
        }
        let look = move || {
            let (fraction, pass) = progress();
            self.0.set_message(pass.map(|number| format!("pass {number}")).unwrap_or_default());
            self.show(fraction);
        };
        watched(Duration::from_millis(100), look, work)
    }
}
