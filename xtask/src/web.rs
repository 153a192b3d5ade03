//! `cargo xtask web`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::licences;
use crate::workspace::{self, Kasami, cargo, output, root};

const TARGET: &str = "wasm32-unknown-unknown";
const CRATE: &str = "crates/kasami-web";
const FOLDER: &str = "target/web";

/// Build the page, as target/web/kasami.html
#[derive(clap::Args)]
pub(crate) struct Args {
    /// A compiler that has the target wasm32-unknown-unknown, if the usual one cannot get it
    #[arg(long, value_name = "PATH")]
    rustc: Option<PathBuf>,

    /// Also lint and type-check the page, and test it in Chromium
    #[arg(long)]
    test: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let rustc = args.rustc.as_deref().map(std::path::absolute).transpose()?;
    let rustc = rustc.as_deref().unwrap_or(Path::new("rustc"));
    let library = output(Command::new(rustc).args(["--print=target-libdir", "--target", TARGET]))?;
    ensure!(Path::new(library.trim()).is_dir(), "first run `rustup target add {TARGET}`");
    install_packages().context("the page needs Node.js 20 or later, with npm")?;

    let folder = root().join(FOLDER);
    let build = ["build", "--locked", "--package=kasami-web", "--profile=web", "--target", TARGET];
    workspace::run(cargo().env("RUSTC", rustc).args(build).arg("--target-dir").arg(&folder))?;
    let module = folder.join(TARGET).join("web/kasami_web.wasm");
    let (notices, page) = (folder.join("notices.txt"), folder.join("kasami.html"));
    fs::write(&notices, licences::notices("kasami-web", TARGET)?)?;
    workspace::run(npm().args(["run", "--silent", "build"]).args([&module, &notices, &page]))?;

    if args.test {
        workspace::run(npm().args(["run", "--silent", "check"]))?;
        workspace::run(npm().args(["test", "--silent"]).env("KASAMI", Kasami::build()?.path()))?;
    }
    Ok(())
}

/// Does nothing if they were installed from the same lock file before.
fn install_packages() -> Result<()> {
    let lock = root().join(CRATE).join("package-lock.json");
    let installed = root().join(CRATE).join("node_modules/.installed-lock.json");
    if fs::read(&installed).ok() != Some(fs::read(&lock)?) {
        workspace::run(npm().arg("ci"))?;
        fs::copy(lock, installed)?;
    }
    Ok(())
}

fn npm() -> Command {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.current_dir(root().join(CRATE));
    command
}
