//! `cargo xtask licences`.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::workspace::{cargo, output};

const FILE_NAMES: [&str; 6] = ["licence", "license", "unlicense", "copying", "copyright", "notice"];

/// Print the licence notices of the crates that a package links
#[derive(clap::Args)]
pub(crate) struct Args {
    /// `kasami`, `kasami-python` or `kasami-web`
    package: String,

    /// The platform that it is built for
    #[arg(long, value_name = "TRIPLE", default_value = "host-tuple")]
    target: String,
}

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Crate>,
}

#[derive(Deserialize)]
struct Crate {
    name: String,
    version: String,
    license: Option<String>,
    authors: Vec<String>,
    manifest_path: PathBuf,
    /// Our own crates have none.
    source: Option<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    print!("{}", notices(&args.package, &args.target)?);
    Ok(())
}

/// A list of the crates, and then each distinct text under the crates that have it.
pub(crate) fn notices(package: &str, target: &str) -> Result<String> {
    let mut notices = "Kasami is under the MIT or Apache-2.0 licence. This build of it also holds \
                       parts of\nRust's standard library (MIT OR Apache-2.0, copyright the Rust \
                       Project Contributors),\nand of these crates:\n\n"
        .to_owned();
    // By their words, since copies of one licence differ in their layout.
    let mut texts: BTreeMap<String, (String, BTreeSet<&str>)> = BTreeMap::new();
    let crates = linked(package, target)?;
    for each in &crates {
        let Crate { name, version, license, authors, .. } = each;
        let license = license.as_deref().with_context(|| format!("{name} names no licence"))?;
        write!(notices, "{name} {version}: {license}")?;
        let files = licence_files(each)?;
        if files.is_empty() {
            // Unlike the others, the Apache licence has one text for everybody.
            let is_apache = license.split(" OR ").any(|choice| choice == "Apache-2.0");
            ensure!(is_apache, "{name} comes without the text of its licence, {license}");
            write!(notices, ", by {}", authors.join(", "))?;
        }
        notices.push('\n');
        for file in files {
            let text = String::from_utf8_lossy(&fs::read(file)?).replace('\r', "");
            let words = text.split_whitespace().collect();
            texts.entry(words).or_insert((text, BTreeSet::new())).1.insert(name);
        }
    }
    for (text, names) in texts.into_values() {
        let names = Vec::from_iter(names).join(", ");
        write!(notices, "\n======== {names}\n\n{}\n", text.trim_end())?;
    }
    Ok(notices)
}

/// Only `cargo tree` resolves the features of one package, and only `cargo metadata` has paths.
fn linked(package: &str, target: &str) -> Result<Vec<Crate>> {
    let tree = ["tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none"];
    let tree = output(cargo().args(tree).args(["--package", package, "--target", target]))?;
    let names: HashSet<(&str, &str)> = tree
        .lines()
        .filter_map(|line| line.split_once(" v"))
        .filter_map(|(name, rest)| Some((name, rest.split(' ').next()?)))
        .collect();
    let metadata = ["metadata", "--locked", "--format-version=1", "--filter-platform", target];
    let Metadata { mut packages } = serde_json::from_str(&output(cargo().args(metadata))?)?;
    packages.retain(|each| names.contains(&(&each.name, &each.version)));
    ensure!(packages.len() == names.len(), "`cargo tree` and `cargo metadata` disagree");
    packages.retain(|each| each.source.is_some());
    Ok(packages)
}

/// Those at a crate's root, and those beside its source, as tables from Unicode have.
fn licence_files(of: &Crate) -> Result<Vec<PathBuf>> {
    let root = of.manifest_path.parent().context("a manifest is in a folder")?;
    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() && path.starts_with(root.join("src")) {
                folders.push(path);
            } else if path.is_file() && is_licence(&path) {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

fn is_licence(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    FILE_NAMES.iter().any(|known| name.starts_with(known)) && !name.ends_with(".rs")
}
