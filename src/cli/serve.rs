//! `poroshift serve`.

use std::time::Duration;

use axum::serve::ListenerExt;
use rustix::process::{Resource, Rlimit, Signal, getrlimit, setrlimit};
use tokio::{
    net::TcpListener,
    signal::unix::{SignalKind, signal},
};

use super::{Stop, flags::Flags, log};
use crate::{http, jobs::Service};

/// How long a stop waits for downloads, and then for the disk.
const GRACE: Duration = Duration::from_secs(2);

pub fn main(flags: &Flags) -> Result<(), Stop> {
    let access = flags.access()?;
    log::start(flags.log_format, "warn,poroshift=info");
    std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string(), "a bug in poroshift")));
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

    let router = http::router(service.clone(), access, flags.body_limits());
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
