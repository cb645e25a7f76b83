//! The Colgen Lab page and its solver worker.

mod figures;
mod import;
mod job;
mod lab;
mod messages;
mod pictures;
mod samples;
mod settings;
mod source;
mod tooltip;
mod views;
mod worker;

pub use views::start_page;
pub use worker::start_worker;
