//! Reports each output time as it is reached, and writes it while the solve goes on.

use std::{
    io, panic,
    sync::{Arc, mpsc::sync_channel},
    thread,
    time::Instant,
};

use tracing::{Span, info_span};

use crate::{
    export::Writer,
    failure::Failure,
    report::{Frame, Recorder},
    time::{Observer, State},
};

/// Sees each output time's solution with its frame.
pub type Witness<'a> = dyn FnMut(&State<'_>, &Frame) + Send + 'a;

/// Calls `solve` with an observer. Gives its result, and the seconds for which reporting and writing held it up.
pub fn observe<const D: usize, T>(
    recorder: &mut Recorder<'_, D>,
    writer: Option<&mut Writer>,
    with_fields: bool,
    witness: &mut Witness<'_>,
    solve: impl FnOnce(&mut Observer<'_>) -> Result<T, Failure>,
) -> Result<(T, f64), Failure> {
    thread::scope(|scope| {
        let mut writing = None;
        let mut sink: Box<dyn FnMut(Frame) -> io::Result<()>> = match writer {
            None => Box::new(|_| Ok(())),
            Some(writer) if rayon::current_num_threads() == 1 => Box::new(move |frame| write(writer, &frame)),
            Some(writer) => {
                // It holds no frame, so that at most two are alive: one being written, and one being made.
                let (sender, frames) = sync_channel::<Arc<Frame>>(0);
                let job = Span::current();
                let write = move || job.in_scope(|| frames.into_iter().try_for_each(|frame| write(writer, &frame)));
                writing = Some(thread::Builder::new().spawn_scoped(scope, write)?);
                // The run's own thread frees each frame, once the next is taken, so that its meter stays true.
                let mut being_written = None;
                Box::new(move |frame| {
                    let frame = Arc::new(frame);
                    sender.send(frame.clone()).map_err(|_| io::ErrorKind::BrokenPipe)?;
                    drop(being_written.replace(frame));
                    Ok(())
                })
            }
        };
        let mut seconds = 0.0;
        let solved = solve(&mut |state: &State<'_>| {
            let start = Instant::now();
            let frame = info_span!("report", time = state.time).in_scope(|| recorder.record(state, with_fields))?;
            witness(state, &frame);
            sink(frame)?;
            seconds += start.elapsed().as_secs_f64();
            Ok(())
        });
        let start = Instant::now();
        drop(sink);
        // A failed write is the cause if the solve stopped for want of a writer.
        writing.map(|thread| thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause))).transpose()?;
        Ok((solved?, seconds + start.elapsed().as_secs_f64()))
    })
}

fn write(writer: &mut Writer, frame: &Frame) -> io::Result<()> {
    let values: usize = frame.fields.iter().chain(&frame.cracks).map(|column| column.values.len()).sum();
    info_span!("write", time = frame.time, values).in_scope(|| writer.frame(frame))
}
