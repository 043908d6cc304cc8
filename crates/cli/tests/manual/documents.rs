//! The commands shown in the README and the manual print what is shown.
//!
//! In a ```` ```console ```` block, a line that begins with `$ ` is a command, and the lines up to
//! the next are its output, standard error included. A last line `...` stands for any more. The
//! commands of a page run in turn, in a scratch folder with a copy of `docs`. `cargo run --release --`
//! is run as `stmod`, and other `cargo` commands are passed over.
//!
//! With `STMOD_BLESS=1` in the environment, the pages are rewritten with the actual output.

use std::fs;

use crate::{
    root,
    shell::{Shell, copy_folder},
};

/// The page with the output that its commands give, and how many were run.
fn rerun(page: &str) -> (String, usize) {
    let shell = Shell(tempfile::tempdir().unwrap());
    copy_folder(&root().join("docs"), &shell.path("docs"));
    let (mut result, mut count, mut in_console) = (String::new(), 0, false);
    let mut lines = page.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        result += line;
        if line.starts_with("```") {
            in_console = line.trim_end() == "```console";
        }
        let Some(command) = line.strip_prefix("$ ").filter(|_| in_console) else { continue };
        let command = command.replace("cargo run --release --", "stmod");
        if command.starts_with("cargo ") {
            continue;
        }
        let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
        let shown: Vec<_> = std::iter::from_fn(|| lines.next_if(is_output)).collect();
        let actual = shell.run(&format!("exec 2>&1\n{command}")).out;
        match shown.split_last() {
            Some((&"...\n", start)) => {
                result.extend(actual.split_inclusive('\n').take(start.len()).chain(["...\n"]))
            }
            _ => result += &actual,
        }
        count += 1;
    }
    (result, count)
}

fn check(name: &str) {
    let path = root().join(name);
    let page = fs::read_to_string(&path).unwrap();
    let (actual, count) = rerun(&page);
    assert!(count > 0, "{name} shows no commands");
    if std::env::var_os("STMOD_BLESS").is_some() {
        return fs::write(path, actual).unwrap();
    }
    for (i, (shown, printed)) in page.lines().zip(actual.lines()).enumerate() {
        assert_eq!(shown, printed, "{name}:{}; STMOD_BLESS=1 rewrites the page", i + 1);
    }
    assert_eq!(page, actual);
}

#[test]
fn readme() {
    check("README.md");
}

#[test]
fn tutorial() {
    check("docs/tutorial.md");
}

#[test]
fn cohomology() {
    check("docs/cohomology.md");
}

#[test]
fn local() {
    check("docs/local.md");
}

#[test]
fn formats() {
    check("docs/formats.md");
}

#[test]
fn search() {
    check("docs/search.md");
}

#[test]
fn generating_numbers() {
    check("docs/generating-numbers.md");
}

#[test]
fn results() {
    check("docs/results.md");
}
