//! Contact and friction on the cracks that slip, as a nonlinear term.
//!
//! Nitsche's trial traction is projected on the tractions that the law admits, in the true crack's frame, at each Gauss
//! point: the projection of Alart and Curnier (1991), with Nitsche's traction for the multiplier as in Chouly and
//! Hild (2013).

mod build;
mod easing;
mod face;
mod point;
mod return_mapping;
mod term;

pub use term::Contact;
