//! Who is measured, and how each is started.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use anyhow::Result;
use tempfile::{NamedTempFile, TempDir};

use super::workloads::{Task, Workload};
use super::{Timing, bison};
use crate::driver;
use crate::python::Python;
use crate::workspace::{cargo, release_build, root, run};

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub(super) enum Contender {
    #[value(skip)]
    Kasami,
    Command,
    Gearley,
    Textbook,
    Nltk,
    Lark,
    Pyformlang,
    Sparse,
    Tiles,
    Vienna,
    Bison,
}

impl Contender {
    pub(super) const OTHERS: [Self; 8] = [
        Self::Command,
        Self::Gearley,
        Self::Textbook,
        Self::Nltk,
        Self::Lark,
        Self::Pyformlang,
        Self::Sparse,
        Self::Tiles,
    ];

    /// For the workloads with weights.
    pub(super) const WEIGHTED: [Self; 2] = [Self::Vienna, Self::Nltk];

    /// For the tokens of a real program.
    pub(super) const OF_PROGRAMS: [Self; 2] = [Self::Command, Self::Bison];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Kasami => "Kasami",
            Self::Command => "The command",
            Self::Gearley => "gearley",
            Self::Textbook => "Textbook CYK",
            Self::Nltk => "NLTK",
            Self::Lark => "Lark",
            Self::Pyformlang => "pyformlang",
            Self::Sparse => "Forced sparse",
            Self::Tiles => "Forced tiles",
            Self::Vienna => "ViennaRNA",
            Self::Bison => "Bison with Flex",
        }
    }
}

/// The peers' drivers, built and installed before anything is timed.
pub(super) struct Roster {
    kasami: Option<PathBuf>,
    gearley: PathBuf,
    python: Option<Python>,
    bison: TempDir,
}

/// A contender that is ready to run one workload.
pub(super) struct Entrant {
    pub(super) contender: Contender,
    command: Command,
    _job: NamedTempFile,
}

impl Roster {
    pub(super) fn prepare(contenders: &[Contender]) -> Result<Self> {
        let target = root().join("target/rust-peers");
        if contenders.contains(&Contender::Gearley) {
            run(cargo()
                .current_dir(root().join("xtask/peers/rust"))
                .args(["build", "--quiet", "--release", "--locked", "--target-dir"])
                .arg(&target))?;
        }
        let in_python =
            [Contender::Nltk, Contender::Lark, Contender::Pyformlang, Contender::Vienna];
        let needs_python = contenders.iter().any(|contender| in_python.contains(contender));
        let python = needs_python.then(Python::prepare).transpose()?;
        let kasami = contenders.contains(&Contender::Command).then(release_build).transpose()?;
        Ok(Self {
            kasami,
            gearley: target.join("release/gearley-driver"),
            python,
            bison: TempDir::new()?,
        })
    }

    /// `None` if the contender cannot do the workload's task.
    pub(super) fn enter(
        &self,
        contender: Contender,
        workload: &Workload,
    ) -> Result<Option<Entrant>> {
        let whole = |mut command: Command, arguments: &[&str]| -> Result<_> {
            let job = NamedTempFile::new()?;
            fs::write(&job, serde_json::to_vec(workload)?)?;
            command.args(arguments);
            Ok((command, job))
        };
        let own = |engine| whole(Command::new(env::current_exe()?), &["bench-own", engine]);
        let driver = |file| self.python.as_ref().expect("it was prepared").driver(file);
        let peer = |mut command: Command, argument: &str| -> Result<_> {
            command.arg(argument);
            Ok((command, driver::job(&workload.grammar()?, &workload.words)?))
        };
        let python = |name| peer(driver("parse.py"), name);
        let (mut command, job) = match (contender, workload.task) {
            (Contender::Kasami, _) => own("auto"),
            (Contender::Bison, task) => {
                let workload = workload.deterministic.as_deref().unwrap_or(workload);
                let driver =
                    bison::build(&workload.grammar()?, task == Task::Tree, self.bison.path())?;
                let word = NamedTempFile::new()?;
                fs::write(&word, &workload.words[0])?;
                Ok((Command::new(driver), word))
            }
            (Contender::Vienna, Task::Fold | Task::Marginals) => {
                whole(driver("weighted.py"), &["vienna"])
            }
            (Contender::Nltk, Task::Induce) => whole(driver("weighted.py"), &["nltk-induce"]),
            (Contender::Vienna, _) => return Ok(None),
            (Contender::Gearley, Task::Compile) => peer(Command::new(&self.gearley), "compile"),
            (_, Task::Compile) => return Ok(None),
            (Contender::Sparse, _) => own("sparse"),
            (Contender::Tiles, _) => own("tiles"),
            (Contender::Nltk, Task::Best) => python("nltk-viterbi"),
            _ if !matches!(workload.task, Task::Accept | Task::Explain) => return Ok(None),
            (Contender::Command, _) => {
                let mut driver = Command::new(env::current_exe()?);
                driver.args(["bench-own", "auto", "--command"]).args(&self.kasami);
                whole(driver, &[])
            }
            (Contender::Textbook, _) => own("textbook"),
            (Contender::Gearley, _) => peer(Command::new(&self.gearley), "recognize"),
            (Contender::Nltk, _) => python("nltk"),
            (Contender::Lark, _) => python("lark"),
            (Contender::Pyformlang, _) => python("pyformlang"),
        }?;
        command.arg(job.path());
        Ok(Some(Entrant { contender, command, _job: job }))
    }
}

impl Entrant {
    pub(super) fn run(&self, timeout: Duration) -> Result<Result<Timing, String>> {
        driver::ask(&self.command, timeout)
    }
}
