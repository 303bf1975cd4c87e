//! The library's front door, held to what the command does.

mod errors;
mod examples;
mod interrupts;
mod results;
mod sharing;
mod snapshots;
