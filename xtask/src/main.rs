//! Chores of the stmod workspace: `cargo xtask --help`.

#![forbid(unsafe_code)]

mod bench;
mod checks;
mod numbers;
mod paper;
mod rings;
mod small_groups;

use clap::Parser;

/// Chores of the stmod workspace.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the criterion suites, or compare with other systems.
    Bench(bench::Options),
    /// Check the layering of the crates, their metadata and their invariants.
    Tidy,
    /// Record crates as released, so that `tidy` refuses a change without a new version.
    Release {
        /// Their names [default: all].
        crates: Vec<String>,
    },
    /// Build on the crates and install stmod, from packages and from a git URL.
    Package,
    /// Run the tests of the kernels under AddressSanitizer.
    Sanitize,
    /// Run the tests of the kernels on aarch64 under qemu, and compile for macOS and Windows.
    Cross {
        /// The folder of a toolchain that has the targets [default: the one in use].
        #[arg(long, value_name = "FOLDER")]
        toolchain: Option<std::path::PathBuf>,
    },
    /// Run the tests that need GAP, Singular, Slurm or Python.
    Outside {
        /// Only this tool.
        tool: Option<Tool>,
        /// Test this stmod binary, and build none.
        #[arg(long, value_name = "PATH")]
        binary: Option<std::path::PathBuf>,
    },
    /// Rerun the tables and examples of the paper, beside its figures.
    Paper,
    /// Rebuild the table of generating numbers.
    GeneratingNumbers(numbers::Options),
    /// Work out the cohomology rings of all the groups of one order. It resumes.
    Rings(rings::Options),
    /// Make the table of small groups, with GAP.
    SmallGroups,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Tool {
    Gap,
    Singular,
    Slurm,
    Python,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Tidy => checks::tidy::run(),
        Task::Release { crates } => checks::versions::record(&crates),
        Task::Package => checks::package::run(),
        Task::Sanitize => checks::sanitize::run(),
        Task::Cross { toolchain } => checks::cross::run(toolchain.as_deref()),
        Task::Outside { tool, binary } => {
            let is_wanted = |this| tool.is_none_or(|only| only == this);
            if is_wanted(Tool::Python) {
                checks::python::run()?;
            }
            // The others test the binary.
            if tool == Some(Tool::Python) {
                return Ok(());
            }
            let stmod = match binary {
                Some(path) => std::path::absolute(path)?,
                None => checks::build_stmod(false)?,
            };
            if is_wanted(Tool::Gap) {
                checks::gap::run(&stmod)?;
                small_groups::check()?;
            }
            if is_wanted(Tool::Singular) {
                checks::singular::run(&stmod)?;
            }
            if is_wanted(Tool::Slurm) {
                checks::slurm::run(&stmod)?;
            }
            Ok(())
        }
        Task::Paper => paper::run(),
        Task::GeneratingNumbers(options) => numbers::run(&options),
        Task::Rings(options) => rings::run(options),
        Task::SmallGroups => small_groups::run(),
    }
}
