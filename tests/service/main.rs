//! The real binary, as a server on loopback and as a command.

mod access;
mod cases;
mod chosen;
mod commands;
mod crashes;
mod database;
mod events;
mod files;
mod forecasts;
mod growth;
mod hints;
mod jobs;
mod limits;
mod plots;
mod requests;
mod server;
mod stored;
mod studies;
mod support;
mod validate;
