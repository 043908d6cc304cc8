//! Other systems: the kernels run on an emulated aarch64, and the rest is compiled.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{cargo, output, root, target_directory};

const EMULATED: &str = "aarch64-unknown-linux-gnu";
const COMPILED: [&str; 2] = ["aarch64-apple-darwin", "x86_64-pc-windows-msvc"];

/// Cargo's settings for [`EMULATED`], unless the environment has others: Debian's programs.
const DEFAULTS: [(&str, &str); 2] = [
    ("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc"),
    ("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER", "qemu-aarch64 -L /usr/aarch64-linux-gnu"),
];

/// Uses the `cargo` and `rustc` in the folder `bin` of `toolchain`, or else those of this task.
pub fn run(toolchain: Option<&Path>) -> Result<()> {
    let tools = toolchain.map(std::path::absolute).transpose()?.map(|folder| folder.join("bin"));
    let rustc = tools.as_ref().map_or_else(|| PathBuf::from("rustc"), |bin| bin.join("rustc"));
    for target in [EMULATED].iter().chain(&COMPILED) {
        let folder =
            output(Command::new(&rustc).args(["--print=target-libdir", "--target", target]))?;
        ensure!(
            Path::new(folder.trim()).is_dir(),
            "the toolchain lacks {target}: run `rustup target add {target}`, or pass --toolchain"
        );
    }
    let directory = target_directory()?.join("cross");
    let run = |arguments: &[&str], target: &str| {
        let mut command =
            tools.as_ref().map_or_else(|| cargo(root()), |bin| Command::new(bin.join("cargo")));
        command
            .current_dir(root())
            .args(arguments)
            .args(["--target", target, "--target-dir"])
            .arg(&directory);
        command.env("RUSTC", &rustc).env("RUSTFLAGS", "-Dwarnings");
        command.envs(DEFAULTS.into_iter().filter(|(name, _)| std::env::var_os(name).is_none()));
        let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
        ensure!(status.success(), "`cargo {}` failed for {target}", arguments[0]);
        Ok(())
    };
    run(&["test", "--package=stmod-gf", "--package=stmod-linalg", "--lib", "--test=gf"], EMULATED)?;
    for target in COMPILED {
        run(&["check", "--workspace"], target)?;
    }
    println!(
        "The kernels pass on {EMULATED}; the workspace compiles for {}.",
        COMPILED.join(" and ")
    );
    Ok(())
}
