//! `cargo xtask check-architecture`.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Context, Result, ensure};

use crate::workspace::{cargo, output, root};

const PAGE: &str = "docs/architecture.md";

/// What no library may pull in unless its row says so.
const HEAVY: [&str; 3] = ["clap", "rayon", "serde"];

pub(crate) fn run() -> Result<()> {
    let page = fs::read_to_string(root().join(PAGE))?;
    let mut crates = 0;
    for entry in fs::read_dir(root().join("crates"))? {
        let name = entry?.file_name().display().to_string();
        let allowed = allowed(&page, &name).with_context(|| format!("{PAGE} lacks `{name}`"))?;
        let ours = dependencies(&name, &["--all-features", "--depth", "1"])?;
        let all = dependencies(&name, &["--no-default-features"])?;
        let watched = (ours.iter().filter(|name| name.starts_with("kasami")))
            .chain(all.iter().filter(|name| HEAVY.contains(&name.as_str())));
        for dependency in watched {
            ensure!(
                allowed.contains(&**dependency),
                "{PAGE} does not let `{name}` use `{dependency}`"
            );
        }
        crates += 1;
    }
    println!("the dependencies of {crates} crates are as {PAGE} says");
    Ok(())
}

/// The names in backticks in a crate's row, after the cell that describes its job.
fn allowed<'a>(page: &'a str, name: &str) -> Option<BTreeSet<&'a str>> {
    let row = page.lines().find_map(|line| line.strip_prefix(&format!("| `{name}` |")))?;
    Some(row.split_once('|')?.1.split('`').skip(1).step_by(2).collect())
}

fn dependencies(name: &str, options: &[&str]) -> Result<BTreeSet<String>> {
    let listing = ["tree", "--locked", "--edges", "normal", "--prefix", "none", "--package", name];
    let tree = output(cargo().args(listing).args(options))?;
    let names = tree.lines().skip(1).filter_map(|line| line.split(' ').next());
    Ok(names.map(String::from).collect())
}
