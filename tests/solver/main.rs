//! The solver, through the library, against closed forms and reference solutions.

mod estimates;
mod support;

mod bores;
mod chosen;
mod chosen_solid;
mod conduits;
mod flow;
mod friction;
mod growth;
mod hard_cases;
mod integrators;
mod laws;
mod layers;
mod patch;
mod properties;
mod published;
mod reference;
mod solid;
mod stability;
mod tips;
mod unbounded;
mod verdicts;
