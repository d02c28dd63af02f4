//! Elements and weak forms: turns a model on a mesh into a [`System`].

mod system;

pub use system::{Load, Role, Source, System};
