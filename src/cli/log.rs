//! The log on standard error.

use std::io::{self, IsTerminal};

use tracing::level_filters::LevelFilter;
use tracing_subscriber::{EnvFilter, fmt::format::FmtSpan};

use super::flags::LogFormat;

/// `filter` holds where `RUST_LOG` gives none. From the level `debug` on, each span gets a line when it closes.
pub fn start(format: LogFormat, filter: &str) {
    let filter = EnvFilter::try_from_default_env().unwrap_or_else(|_| EnvFilter::new(filter));
    let spans = filter.max_level_hint().is_none_or(|level| level >= LevelFilter::DEBUG);
    // A log that cannot be written, on a full disk or a closed pipe, must not stop the work.
    let log = tracing_subscriber::fmt().with_env_filter(filter).with_writer(io::stderr).log_internal_errors(false);
    let log = log.with_span_events(if spans { FmtSpan::CLOSE } else { FmtSpan::NONE });
    match format {
        LogFormat::Text => log.with_target(false).with_ansi(io::stderr().is_terminal()).init(),
        LogFormat::Json => log.json().flatten_event(true).with_span_list(spans).init(),
    }
}
