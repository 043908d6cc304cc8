//! The layering of the crates, their metadata, and those of their invariants that show in the source.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde_json::Value;

use super::{crates, imports, items, metadata, text, versions};

/// A crate, and what its code must never name.
struct Layer {
    name: &'static str,
    /// The crates of ours that it builds on. It may also use those that they may.
    above: &'static [&'static str],
    allows_unsafe: bool,
    banned: &'static [&'static [&'static str]],
}

const TERMINAL: &[&str] =
    &["print!", "println!", "eprint!", "eprintln!", "dbg!", "stdout(", "stderr(", "exit("];
const FILES: &[&str] = &["fs::", "File::"];
const INTRINSICS: &[&str] = &["std::arch", "core::arch", "is_x86_feature_detected!"];
const FOREIGN_SOURCE: &[&str] = &["#[path", "include!"];
const UNFINISHED: &[&str] = &["todo!", "unimplemented!"];

const KERNELS: &[&[&str]] = &[TERMINAL, FILES, UNFINISHED];
const LIBRARY: &[&[&str]] = &[TERMINAL, INTRINSICS, UNFINISHED];
const WITHOUT_FILES: &[&[&str]] = &[TERMINAL, FILES, INTRINSICS, UNFINISHED];

const fn safe(
    name: &'static str,
    above: &'static [&'static str],
    banned: &'static [&'static [&'static str]],
) -> Layer {
    Layer { name, above, allows_unsafe: false, banned }
}

/// The checker is worth having because it shares no algorithm with the search, so it stands on
/// `modules` alone.
const LAYERS: &[Layer] = &[
    Layer { name: "stmod-gf", above: &[], allows_unsafe: true, banned: KERNELS },
    Layer { name: "stmod-linalg", above: &["stmod-gf"], allows_unsafe: true, banned: KERNELS },
    safe("stmod-budget", &["stmod-gf"], WITHOUT_FILES),
    safe("stmod-groups", &["stmod-budget", "stmod-linalg"], WITHOUT_FILES),
    safe("stmod-formats", &["stmod-groups"], LIBRARY),
    safe("stmod-modules", &["stmod-groups", "stmod-formats"], WITHOUT_FILES),
    safe(
        "stmod-certificate",
        &["stmod-modules"],
        &[TERMINAL, FILES, INTRINSICS, UNFINISHED, FOREIGN_SOURCE],
    ),
    safe("stmod-stable", &["stmod-modules"], WITHOUT_FILES),
    safe("stmod-local", &["stmod-stable"], WITHOUT_FILES),
    safe("stmod-cohomology", &["stmod-stable"], WITHOUT_FILES),
    safe("stmod-ghost", &["stmod-cohomology", "stmod-certificate"], LIBRARY),
    safe("stmod", &["stmod-ghost", "stmod-local"], LIBRARY),
    safe("stmod-cli", &["stmod"], &[INTRINSICS, UNFINISHED]),
    safe("stmod-python", &["stmod"], LIBRARY),
];

/// The front ends, which may name no crate of ours but the engine.
const FRONT_ENDS: [&str; 2] = ["stmod-cli", "stmod-python"];

impl Layer {
    fn named(name: &str) -> Option<&'static Layer> {
        LAYERS.iter().find(|layer| layer.name == name)
    }

    fn may_use(&self, other: &str) -> bool {
        self.name == other
            || self.above.iter().filter_map(|name| Layer::named(name)).any(|l| l.may_use(other))
    }
}

/// Crates that only the command line may depend on.
const TERMINAL_CRATES: &[&str] = &["clap", "indicatif", "console", "ctrlc"];

/// A longer file is doing more than one job.
const MAX_LINES: usize = 700;

/// Reports every fault, and fails if there is one.
pub fn run() -> Result<()> {
    let metadata = metadata()?;
    let mut faults = Vec::new();
    let layers = crates(&metadata);
    for package in &layers {
        let name = text(&package["name"]);
        let found = match Layer::named(name) {
            Some(layer) => {
                [manifest_faults(package, layer), source_faults(package, layer)?].concat()
            }
            None => vec!["is in no layer".into()],
        };
        faults.extend(found.iter().map(|fault| format!("{name}: {fault}")));
    }
    faults.extend(versions::faults(&layers)?);
    ensure!(faults.is_empty(), "the workspace is untidy\n{}", faults.join("\n"));
    println!("The {} crates keep their layering and invariants.", layers.len());
    Ok(())
}

fn manifest_faults(package: &Value, layer: &Layer) -> Vec<String> {
    let missing = |key: &&str| text(&package[key]).is_empty() && items(&package[key]).is_empty();
    let keys = ["description", "license", "readme", "keywords", "categories", "rust_version"];
    let mut faults: Vec<String> =
        keys.into_iter().filter(missing).map(|key| format!("has no {key}")).collect();
    for dependency in items(&package["dependencies"]) {
        let name = text(&dependency["name"]);
        let shipped = dependency["kind"] != "dev";
        let fault = match Layer::named(name) {
            Some(_) if !layer.may_use(name) => "which is not below it",
            Some(_) if FRONT_ENDS.contains(&layer.name) && name != "stmod" => {
                "and not on the engine alone"
            }
            Some(_) if shipped && (dependency["req"] == "*" || dependency["path"].is_null()) => {
                "without both a version and a path"
            }
            None if shipped && (name == "cc" || name.ends_with("-sys")) => {
                "which builds or links C"
            }
            None if shipped && layer.name != "stmod-cli" && TERMINAL_CRATES.contains(&name) => {
                "which is for the terminal"
            }
            _ => continue,
        };
        faults.push(format!("depends on {name}, {fault}"));
    }
    faults
}

fn source_faults(package: &Value, layer: &Layer) -> Result<Vec<String>> {
    let manifest = Path::new(text(&package["manifest_path"]));
    let mut faults = Vec::new();
    if fs::read_to_string(manifest)?.lines().any(|line| line.starts_with("version.workspace")) {
        faults.push("has no version of its own".into());
    }
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        if !manifest.with_file_name(licence).is_file() {
            faults.push(format!("would be packaged without {licence}"));
        }
    }
    let (tests, settings) = (manifest.with_file_name("tests"), fs::read_to_string(manifest)?);
    for path in if tests.is_dir() { rust_files(&tests)? } else { Vec::new() } {
        let name = path.strip_prefix(&tests)?;
        let top = name.iter().next().unwrap_or_default().display();
        if !settings.contains(&format!("\"tests/{top}\""))
            && fs::read_to_string(&path)?.contains("\"../..")
        {
            faults.push(format!(
                "tests/{} is packaged, but reads outside the package",
                name.display()
            ));
        }
    }
    let source = manifest.with_file_name("src");
    let mut sources = Vec::new();
    for path in rust_files(&source)? {
        let (code, name) = (fs::read_to_string(&path)?, path.strip_prefix(&source)?);
        let is_root = name == Path::new("lib.rs") || name == Path::new("main.rs");
        if is_root && !layer.allows_unsafe && !code.contains("#![forbid(unsafe_code)]") {
            faults.push(format!("src/{} does not forbid unsafe code", name.display()));
        }
        if code.lines().count() > MAX_LINES {
            faults.push(format!("src/{} has more than {MAX_LINES} lines", name.display()));
        }
        if name.file_stem().is_none_or(|stem| stem != "tests") {
            let mut uses = banned_uses(&code, &layer.banned.concat());
            // A caller may name a standard stream as the file to write.
            let writes_files = path.ends_with("formats/src/atomic.rs");
            uses.retain(|(_, word)| !(writes_files && ["stdout(", "stderr("].contains(word)));
            faults.extend(
                uses.iter()
                    .map(|(line, word)| format!("src/{}:{line} uses {word}", name.display())),
            );
        }
        sources.push((name.to_string_lossy().replace('\\', "/"), code));
    }
    faults.extend(imports::cycles(sources.iter().map(|(name, code)| (&**name, &**code)))?);
    Ok(faults)
}

/// The lines, outside comments and a closing test module, where a banned word starts a token.
fn banned_uses<'a>(code: &str, banned: &[&'a str]) -> Vec<(usize, &'a str)> {
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap_or(code);
    let mut uses = Vec::new();
    for (line, number) in code.lines().zip(1..) {
        let line = line.split("//").next().unwrap_or(line);
        let starts_token =
            |(at, _): (usize, _)| !line[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let found = banned.iter().filter(|word| line.match_indices(**word).any(starts_token));
        uses.extend(found.map(|&word| (number, word)));
    }
    uses
}

fn rust_files(directory: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(rust_files(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn printing_is_found_in_code_but_not_in_comments() {
        let code = "/// println!(\"a\");\nfn fingerprint() { eprintln!(\"b\") } // dbg!\n";
        assert_eq!(banned_uses(code, TERMINAL), [(2, "eprintln!")]);
    }

    #[test]
    fn the_checker_may_not_depend_on_the_stable_layer() {
        let dependency = json!({"name": "stmod-stable", "req": "^0.1", "path": "../stable"});
        let package = json!({"dependencies": [dependency]});
        let upward = "depends on stmod-stable, which is not below it".to_owned();
        let faults = |name| manifest_faults(&package, Layer::named(name).unwrap());
        assert!(
            faults("stmod-linalg").contains(&upward)
                && faults("stmod-certificate").contains(&upward)
        );
        assert!(!faults("stmod-ghost").contains(&upward));
    }
}
