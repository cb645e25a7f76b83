//! The Colgen Lab page and its solver worker.

mod figures;
mod job;
mod lab;
mod messages;
mod pictures;
mod samples;
mod settings;
mod tooltip;
mod views;
mod worker;

pub use views::start_page;
pub use worker::start_worker;
