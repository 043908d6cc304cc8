//! Checks that `cargo test` cannot make: of the source tree, the packages, and outside tools.

pub mod cross;
pub mod gap;
mod imports;
pub mod package;
pub mod python;
pub mod sanitize;
pub mod singular;
pub mod slurm;
pub mod tidy;
pub mod versions;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// The URL from which git clones the last commit.
fn git_url() -> String {
    format!("file://{}", root().display()).replace(' ', "%20")
}

/// The cargo that is running this task, started in `directory`.
pub fn cargo(directory: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(directory);
    command
}

/// Runs a command that must succeed, and returns its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    ensure!(output.status.success(), "{command:?} failed with {}\n{text}", output.status);
    Ok(text)
}

/// Runs a command that must succeed and print JSON.
pub fn json(command: &mut Command) -> Result<Value> {
    serde_json::from_str(&output(command)?).with_context(|| format!("{command:?} printed no JSON"))
}

/// Cargo's description of the workspace.
fn metadata() -> Result<Value> {
    json(cargo(root()).args(["metadata", "--no-deps", "--format-version=1"]))
}

/// The packages that are meant for a registry.
fn published(metadata: &Value) -> impl Iterator<Item = &Value> {
    items(&metadata["packages"]).iter().filter(|package| package["publish"].is_null())
}

/// The packages in the folder `crates`. One of them is released as a wheel.
fn crates(metadata: &Value) -> Vec<&Value> {
    let is_inside = |package: &&Value| {
        Path::new(text(&package["manifest_path"])).starts_with(root().join("crates"))
    };
    items(&metadata["packages"]).iter().filter(is_inside).collect()
}

fn target_directory() -> Result<PathBuf> {
    Ok(text(&metadata()?["target_directory"]).into())
}

/// Builds `stmod` and returns its path.
pub fn build_stmod(release: bool) -> Result<PathBuf> {
    let mut build = cargo(root());
    output(
        build
            .args(["build", "--quiet", "--package=stmod-cli"])
            .args(release.then_some("--release")),
    )?;
    let name = format!("stmod{}", std::env::consts::EXE_SUFFIX);
    Ok(target_directory()?.join(if release { "release" } else { "debug" }).join(name))
}

/// The items of a JSON array; none for any other value.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
