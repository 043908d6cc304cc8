//! Groups against their theorems, on seeded random input.

mod groups;
mod names;
mod subgroups;

use stmod_groups::Group;

fn group(text: &str) -> Group {
    Group::parse(text).unwrap()
}
