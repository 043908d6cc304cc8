//! The list of commands in `--help`, by topic.

use clap::{Command, builder::StyledStr};
use std::fmt::Write;

#[rustfmt::skip]
const TOPICS: [(&str, &[&str]); 8] = [
    ("Lengths and ghosts", &["length", "verify", "ghost", "is-ghost", "ghosts", "period"]),
    ("Searches", &["random", "search", "merge", "generating-number"]),
    ("Cohomology", &["tate", "ext", "extension", "cohomology", "support"]),
    ("Where a module comes from", &[
        "vertex", "is-relatively-projective", "trivial-source", "almost-split", "quiver", "characters",
        "submodules",
    ]),
    ("The stable category", &[
        "projectives", "simple", "suspend", "projective-free", "cover", "hull", "replace-with-inj",
        "replace-with-surj", "cofibre", "fibre", "is-stably-trivial",
    ]),
    ("Groups and modules", &[
        "group", "chop", "layers", "decompose", "hom", "iso", "restrict", "induce", "draw",
    ]),
    ("Files and matrices", &["convert", "matrix"]),
    ("Setting up", &["install-gap", "completions"]),
];

/// `program` with a help page that has a section for each topic.
pub fn by_topic(program: Command) -> Command {
    let (heading, name) = (program.get_styles().get_header(), program.get_styles().get_literal());
    let mut page = StyledStr::from("{about-with-newline}\n{usage-heading} {usage}\n");
    for (topic, commands) in TOPICS {
        _ = writeln!(page, "\n{heading}{topic}:{heading:#}");
        for command in commands.iter().filter_map(|command| program.find_subcommand(command)) {
            let about = command.get_about().unwrap_or_default().to_string();
            let gist = about.split(';').next().unwrap_or_default();
            _ = writeln!(page, "  {name}{:<18}{name:#} {gist}", command.get_name());
        }
    }
    _ = write!(page, "\n{heading}Options:{heading:#}\n{{options}}{{after-help}}");
    program.help_template(page)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_command_is_in_one_topic() {
        let program = crate::Cli::command();
        let mut all = Vec::from_iter(program.get_subcommands().map(clap::Command::get_name));
        let mut listed = super::TOPICS.map(|(_, commands)| commands).concat();
        all.sort_unstable();
        listed.sort_unstable();
        assert_eq!(listed, all);
    }
}
