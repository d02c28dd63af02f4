//! Fluid pressure and deformation in cracked and faulted rock, on a grid that need not fit the cracks.
//!
//! The library solves a case in this process. The case and the result are the JSON of `docs/case-format.md` and
//! `docs/results.md`. The solve runs on the current rayon thread pool.
//!
//! ```
//! // A leaky fault across a slab, with 1 MPa over it.
//! let case = poroshift::Case::from_json(
//!     r#"{
//!         "domain": {"min": [0, 0], "max": [100, 100]},
//!         "mesh": {"cells": [20, 20]},
//!         "material": {
//!             "youngs_modulus": "20 GPa", "poisson_ratio": 0.25, "biot_coefficient": 0.8,
//!             "compressibility": 1e-10, "permeability": 1e-14, "viscosity": "1 cP"
//!         },
//!         "boundaries": {"xmin": {"displacement": [0, 0], "pressure": "1 MPa"}, "xmax": {"pressure": 0}},
//!         "cracks": [{"name": "fault", "points": [[43, 100], [43, 0]], "transmissivity": 1e-13}],
//!         "time": {"steady": true}
//!     }"#,
//! )?;
//! let result = case.solve()?;
//!
//! // The rock and the fault each resist with 1e13 Pa s/m, over 100 m of fault.
//! let flow = result["cracks"]["fault"]["flow_across"][0].as_f64().unwrap();
//! assert!((flow - 100.0 * 1e6 / 2e13).abs() < 1e-12);
//! # Ok::<(), poroshift::Error>(())
//! ```
#![warn(missing_docs)]

mod adapt;
mod api;
mod bytes;
mod case;
mod cli;
mod content;
mod control;
mod disjoint_sets;
mod eclipse;
mod export;
mod failure;
mod fem;
mod geometry;
mod growth;
mod hanging;
mod heap;
mod http;
mod jobs;
mod linear;
mod mesh;
mod model;
mod multi_index;
mod plot;
mod report;
mod simulate;
mod study;
mod time;
mod wording;

pub use api::{Case, Error};
#[doc(hidden)]
pub use cli::main as command_line;
#[doc(hidden)]
pub use heap::CountingAllocator;
