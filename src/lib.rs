//! Fluid pressure and deformation in cracked and faulted rock, on a grid that need not fit the cracks.
#![allow(dead_code, unused_imports)]

mod api;
mod case;
mod cli;
mod control;
mod export;
mod failure;
mod fem;
mod geometry;
mod http;
mod jobs;
mod linear;
mod mesh;
mod model;
mod report;
mod simulate;
mod study;
mod time;

pub use api::{Case, Error};
#[doc(hidden)]
pub use cli::main as command_line;
