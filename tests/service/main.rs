//! The real binary, as a server on loopback and as a command.

mod access;
mod cases;
mod chosen;
mod commands;
mod crashes;
mod events;
mod files;
mod jobs;
mod limits;
mod plots;
mod server;
mod stored;
mod studies;
mod support;
mod validate;
