//! The Colgen Lab page, in folders by what the user does. It never reads, checks or solves an instance: workers do.
//!
//! A folder uses only those before it in `layers::FOLDERS`.

mod agent;
mod browser;
mod charts;
mod compare;
mod desk;
mod import;
#[cfg(test)]
mod layers;
mod learn;
mod plan;
mod projects;
mod shell;
mod train;
mod widgets;

pub use learn::views::start_course;
pub use shell::start_page;
