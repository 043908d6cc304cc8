//! The stable and ghost layers, checked against their own theorems on seeded modules.

mod certificates;
mod exact;
mod fuzz;
mod ghosts;
mod larger;
mod local;
mod numbers;
mod results;
mod rings;
mod schedule;
mod stable;
mod traces;
mod window;
