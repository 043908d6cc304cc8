//! Installs the GAP package as a user would, and runs its test suite in GAP.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::output;

/// Checks the package, and with it that GAP and stmod read each other's matrices.
pub fn run(stmod: &Path) -> Result<()> {
    let root = tempfile::tempdir()?;
    output(Command::new(stmod).arg("install-gap").arg(root.path()))?;
    let suite = gap(root.path(), &root.path().join("pkg/stmod/tst/testall.g"))?;
    ensure!(
        suite.contains("No errors detected") && !suite.contains("#E"),
        "the GAP suite failed:\n{suite}"
    );
    println!("gap: the package's suite passes");

    let mut script = String::from(SETTING);
    let questions = std::fs::read_to_string(super::root().join("tests/front_ends.jsonl"))?;
    for line in questions.lines() {
        let question: serde_json::Value = serde_json::from_str(line)?;
        let (call, answer) = (super::text(&question["gap"]), &question["answer"]);
        script +=
            &format!("Print( {call} = {answer}, \" for \", {}, \"\\n\" );\n", question["command"]);
    }
    std::fs::write(root.path().join("questions.g"), script + "QUIT_GAP();\n")?;
    let log = gap(root.path(), Path::new("questions.g"))?;
    let agreed = log.lines().filter(|line| line.starts_with("true for")).count();
    ensure!(agreed == questions.lines().count(), "GAP and the command line differ:\n{log}");
    println!("gap: {agreed} questions get the answers of the command line");

    let test = ["test", "--quiet", "--package=stmod-groups", "--test=it", "--", "--ignored"];
    output(super::cargo(super::root()).args(test))?;
    println!("gap: the subgroups of large groups agree");
    Ok(())
}

/// What the questions for all front ends refer to.
const SETTING: &str = r#"LoadPackage( "stmod", false );;
G := Group( (1,2,3), (2,3,4) );; F := GF(4);; k := StModTrivial( G, F );;
M := StModModule( G, F, "L(x1)" );; N := StModModule( G, F, "omega(simple(2),2)" );;
NN := StModModule( G, F, "omega(simple(2),2)*omega(simple(2),2)" );;
f := StModStableHom( StModDesuspension( k, 2 ), k )[1];;
A := [ [ 0, 1, Z(4) ], [ 0, 0, 1 ], [ 0, 0, 0 ] ] * One( F );;
StModLengthBounds( M, "proof.json" );;
Drawn := function( M ) StModDraw( M, "m.dot" ); if IsExistingFile( "m.dot" ) then return M; fi; end;;
"#;

/// Runs a script in the GAP `root`, and returns what it prints.
fn gap(root: &Path, script: &Path) -> Result<String> {
    // -r and -A keep the user's own packages and settings out.
    let mut gap = Command::new("gap");
    gap.args(["-q", "-r", "-A", "--quitonbreak", "-l"])
        .arg(format!("{};", root.display()))
        .arg(script);
    output(gap.current_dir(root).env_remove("STMOD").stdin(Stdio::null()))
        .context("the GAP suite needs gap-core and gap-smallgrp")
}
