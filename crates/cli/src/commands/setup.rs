//! Commands that fit stmod into the user's other tools: the shell and GAP.

use std::{env, fs, path::PathBuf};

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use stmod::modules::formats::write_atomically;

use crate::{
    Cli,
    error::{Error, Result},
    report::Report,
};

pub fn completions(shell: Shell) -> Result<Report> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "stmod", &mut script);
    Report::default().displace(&script)
}

macro_rules! embedded {
    ($($path:literal),*) => { [$(($path, include_bytes!(concat!("../../gap/", $path)).as_slice())),*] };
}

const PACKAGE: [(&str, &[u8]); 13] = embedded![
    "PackageInfo.g",
    "README.md",
    "init.g",
    "read.g",
    "lib/stmod.gd",
    "lib/bridge.gi",
    "lib/stmod.gi",
    "tst/testall.g",
    "tst/modules.tst",
    "tst/groups.tst",
    "tst/local.tst",
    "tst/paper.tst",
    "tst/errors.tst"
];

#[derive(Args)]
pub struct InstallGap {
    /// A GAP root, in which the package becomes pkg/stmod [default: your own, usually ~/.gap]
    root: Option<PathBuf>,
}

impl InstallGap {
    pub fn run(&self) -> Result<Report> {
        let own = if cfg!(target_os = "macos") { "Library/Preferences/GAP" } else { ".gap" };
        let root = self.root.clone().or_else(|| Some(env::home_dir()?.join(own)));
        let root = root.ok_or_else(|| Error::input("there is no home folder; name a GAP root"))?;
        let folder = root.join("pkg").join("stmod");
        // The package finds this very binary, whether or not it is on GAP's path.
        let binary = env::current_exe()?;
        for (name, bytes) in
            PACKAGE.into_iter().chain([("binary.txt", binary.as_os_str().as_encoded_bytes())])
        {
            let path = folder.join(name);
            let written = fs::create_dir_all(path.parent().unwrap_or(&folder))
                .and_then(|()| write_atomically(&path, bytes));
            written.map_err(|error| {
                Error::from(error).about(format_args!("cannot write {}", path.display()))
            })?;
        }
        Ok(Report::new(format_args!("installed the GAP package in {}", folder.display()))
            .line("load it with LoadPackage(\"stmod\");")
            .fact("folder", folder.display().to_string()))
    }
}
