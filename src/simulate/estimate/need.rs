//! Bytes of memory or disk, by the part of the case that takes them.

use crate::failure::InputError;

/// What a refusal blames.
#[derive(Clone, Copy, Debug)]
pub enum Cause {
    Cells,
    FirstPass,
    /// The field files, where there are many of them.
    Outputs,
    Cracks,
    Regions,
    Wells,
    Probes,
    Reservoir,
    Data,
}

#[derive(Clone, Copy, Debug)]
pub struct Need {
    total: f64,
    largest: (Cause, f64),
}

impl Need {
    pub fn new(cause: Cause, bytes: f64) -> Self {
        Self { total: bytes, largest: (cause, bytes) }
    }

    pub fn and(self, cause: Cause, bytes: f64) -> Self {
        Self { total: self.total + bytes, largest: if bytes > self.largest.1 { (cause, bytes) } else { self.largest } }
    }

    /// It saturates.
    pub fn bytes(&self) -> u64 {
        self.total as u64
    }

    /// Names the largest part, and how to make that smaller. `excess` says what the whole case needs, and what there is.
    pub fn refusal(&self, excess: &str) -> InputError {
        let (pointer, part, remedy) = match self.largest.0 {
            Cause::Cells => {
                ("/mesh/cells", "its cells", "use fewer, and `mesh.refine` to keep them fine where it matters")
            }
            Cause::FirstPass => {
                ("/mesh", "the mesh of its first pass", "raise `mesh.tolerance`, or lower `mesh.max_unknowns`")
            }
            Cause::Outputs => (
                "/time/outputs",
                "the fields at all its output times",
                "ask for fewer `time.outputs`, or write no fields with `\"output\": {\"fields\": []}`",
            ),
            Cause::Cracks => {
                ("/cracks", "its cracks", "give fewer or smaller cracks, fewer `time.outputs`, or a coarser mesh")
            }
            Cause::Regions => {
                ("/regions", "the edges of its regions and tables", "merge thin or small ones, or give fewer")
            }
            Cause::Wells => ("/wells", "its wells", "give fewer wells, or fewer `time.outputs`"),
            Cause::Probes => {
                ("/probes", "its probes at all output times", "give fewer probes, or fewer `time.outputs`")
            }
            Cause::Reservoir => {
                ("/reservoir", "its reservoir's cells", "ask for fewer `time.outputs`, or give a smaller model")
            }
            Cause::Data => ("", "its tables and data files", "crop or coarsen them"),
        };
        InputError::new(pointer, format!("{excess}. The largest share is for {part}; {remedy}"))
    }
}
