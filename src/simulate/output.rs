//! Reports each output time as it is reached, and writes it while the solve goes on.

use std::{
    io, panic,
    sync::mpsc::{SyncSender, sync_channel},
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

pub struct Output<'a, 'b, const D: usize> {
    recorder: &'b mut Recorder<'a, D>,
    sink: Sink<'a, 'b>,
    with_fields: bool,
    seconds: f64,
}

enum Sink<'a, 'b> {
    Nowhere,
    Here(&'b mut Writer<'a>),
    /// It holds no frame, so that at most two are alive: one being written, and one being made.
    Thread(SyncSender<Frame>),
}

/// Calls `solve` with an observer. Gives its result, and the seconds for which reporting and writing held it up.
pub fn observe<'a, const D: usize, T>(
    recorder: &mut Recorder<'a, D>,
    writer: Option<&mut Writer<'a>>,
    with_fields: bool,
    solve: impl FnOnce(&mut dyn Observer) -> Result<T, Failure>,
) -> Result<(T, f64), Failure> {
    thread::scope(|scope| {
        let (sink, writing) = match writer {
            None => (Sink::Nowhere, None),
            Some(writer) if rayon::current_num_threads() == 1 => (Sink::Here(writer), None),
            Some(writer) => {
                let (sender, frames) = sync_channel(0);
                let job = Span::current();
                let write = move || job.in_scope(|| frames.into_iter().try_for_each(|frame| write(writer, &frame)));
                (Sink::Thread(sender), Some(thread::Builder::new().spawn_scoped(scope, write)?))
            }
        };
        let mut output = Output { recorder, sink, with_fields, seconds: 0.0 };
        let solved = solve(&mut output);
        let (start, seconds) = (Instant::now(), output.seconds);
        drop(output);
        // A failed write is the cause if the solve stopped for want of a writer.
        writing.map(|thread| thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause))).transpose()?;
        Ok((solved?, seconds + start.elapsed().as_secs_f64()))
    })
}

fn write(writer: &mut Writer<'_>, frame: &Frame) -> io::Result<()> {
    let values: usize = frame.fields.iter().chain(&frame.cracks).map(|column| column.values.len()).sum();
    info_span!("write", time = frame.time, values).in_scope(|| writer.frame(frame))
}

impl<const D: usize> Observer for Output<'_, '_, D> {
    fn output(&mut self, state: &State<'_>) -> Result<(), Failure> {
        let start = Instant::now();
        let frame =
            info_span!("report", time = state.time).in_scope(|| self.recorder.record(state, self.with_fields))?;
        match &mut self.sink {
            Sink::Nowhere => {}
            Sink::Here(writer) => write(writer, &frame)?,
            Sink::Thread(sender) => sender.send(frame).map_err(|_| io::Error::from(io::ErrorKind::BrokenPipe))?,
        }
        self.seconds += start.elapsed().as_secs_f64();
        Ok(())
    }
}
