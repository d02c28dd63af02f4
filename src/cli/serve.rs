//! `poroshift serve`.

use std::{
    io::{self, IsTerminal},
    time::Duration,
};

use axum::serve::ListenerExt;
use rustix::process::{Resource, Rlimit, Signal, getrlimit, setrlimit};
use tokio::{
    net::TcpListener,
    signal::unix::{SignalKind, signal},
};
use tracing_subscriber::EnvFilter;

use super::{
    Stop,
    flags::{Flags, LogFormat},
};
use crate::{http, jobs::Service};

/// How long a stop waits for downloads, and then for the disk.
const GRACE: Duration = Duration::from_secs(2);

pub fn main(flags: &Flags) -> Result<(), Stop> {
    let access = flags.access()?;
    start_logging(flags.log_format);
    // Each client that waits holds a file descriptor. If the system refuses more, the old limit stays.
    let most = getrlimit(Resource::Nofile).maximum;
    setrlimit(Resource::Nofile, Rlimit { current: most, maximum: most }).ok();
    let runtime = tokio::runtime::Runtime::new().map_err(Stop::failed)?;
    let outcome = runtime.block_on(serve(flags, access));
    // A solve that has not yet noticed the stop is not waited for: its job is back in the queue.
    runtime.shutdown_background();
    outcome
}

async fn serve(flags: &Flags, access: http::Access) -> Result<(), Stop> {
    let mut terminate = signal(SignalKind::terminate()).map_err(Stop::failed)?;
    let mut interrupt = signal(SignalKind::interrupt()).map_err(Stop::failed)?;
    // Once this is caught, a file over `ulimit -f` fails its job and not the server.
    let _file_too_large = signal(SignalKind::from_raw(Signal::XFSZ.as_raw())).map_err(Stop::failed)?;
    let settings = flags.settings().await?;
    let workers = settings.workers;
    let listener = (TcpListener::bind(flags.listen).await)
        .map_err(|cause| Stop::Failed(format!("cannot listen on {}: {cause}; give another --listen", flags.listen)))?;
    let service = (Service::open(settings).await)
        .map_err(|cause| Stop::Failed(format!("cannot use the data folder {}: {cause}", flags.data.display())))?;
    let address = listener.local_addr().map_err(Stop::failed)?;
    tracing::info!(data = ?flags.data, workers, "listening on http://{address}");

    let router = http::router(service.clone(), access, flags.limits.max_body);
    let watcher = service.clone();
    let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
    let serving = axum::serve(listener, router).with_graceful_shutdown(async move { watcher.stopped().await });
    let serving = tokio::spawn(serving.into_future());
    let stop_on_signal = async {
        tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
        tracing::info!("stopping");
        service.stop();
    };
    let (released, ()) = tokio::join!(service.work(), stop_on_signal);
    tokio::time::timeout(GRACE, serving).await.ok();
    let closed = tokio::time::timeout(GRACE, service.close()).await.unwrap_or(Ok(()));
    released.and(closed).map_err(Stop::failed)
}

fn start_logging(format: LogFormat) {
    let filter = EnvFilter::try_from_default_env().unwrap_or_else(|_| EnvFilter::new("warn,poroshift=info"));
    // A log that cannot be written, on a full disk or a closed pipe, must not stop the server.
    let log = tracing_subscriber::fmt().with_env_filter(filter).with_writer(io::stderr).log_internal_errors(false);
    match format {
        LogFormat::Text => log.with_target(false).with_ansi(io::stderr().is_terminal()).init(),
        LogFormat::Json => log.json().flatten_event(true).with_span_list(false).init(),
    }
    std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string(), "a bug in poroshift")));
}
