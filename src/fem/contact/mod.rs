//! The cracks' nonlinear laws, as one term: contact and friction, and a conductivity that follows the aperture.
//!
//! Nitsche's trial traction is projected on the tractions that the law admits, in the true crack's frame, at each Gauss
//! point: the projection of Alart and Curnier (1991), with Nitsche's traction for the multiplier as in Chouly and
//! Hild (2013).

mod aperture;
mod build;
mod easing;
mod face;
mod point;
mod rate_record;
mod reading;
mod return_mapping;
mod runaway;
mod slip_rate;
mod term;

pub use rate_record::RateRecord;
pub use term::Contact;
