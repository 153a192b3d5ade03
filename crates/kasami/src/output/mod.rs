//! Where a result goes: standard output, or a file that is replaced only once the result is whole.

mod file;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use kasami_core::Grammar;
use kasami_syntax::{Diagnostic, Notation, Printer, Style};
use serde::Serialize;

use crate::diagnostics;
use crate::format::Format;
use crate::grammar_json::GrammarJson;
use crate::outcome::{Failure, reason};

/// Where the result goes, and in which form.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// Print the result as JSON
    #[arg(long)]
    pub(crate) json: bool,

    /// Write the result to a file, which is replaced only once the result is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    /// A file that another option than `-o` names.
    pub(crate) fn to_file(path: &Path) -> Self {
        Self { json: false, output: Some(path.to_owned()) }
    }

    /// Lets `produce` write the result through a buffer. If it fails, a file is left as it was.
    pub(crate) fn write<T>(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let Some(path) = self.path() else {
            return buffered(io::stdout().lock(), produce);
        };
        file::write(path, produce).map_err(|failure| match failure {
            Failure::Write(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Failure::invalid(format!("cannot write {}: {}", path.display(), reason(&error)))
            }
            other => other,
        })
    }

    /// The file that was named, unless it is standard output.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != "-")
    }

    /// Writes a result that has a format of its own, such as a picture. A file gets it as it is
    /// even with `--json`, which then describes it on standard output.
    pub(crate) fn write_document(&self, format: &str, text: &str) -> Result<(), Failure> {
        if self.path().is_some() || !self.json {
            self.write(|out| Ok(out.write_all(text.as_bytes())?))?;
        }
        let description = match self.path() {
            _ if !self.json => return Ok(()),
            Some(path) => serde_json::json!({"format": format, "file": path.to_string_lossy()}),
            None => serde_json::json!({"format": format, "text": text}),
        };
        Ok(json_line(&mut io::stdout(), &description)?)
    }

    /// For a grammar in the native notation, which would not read back as `a.jff` or `a.abnf`.
    pub(crate) fn warn_of_misleading_name(&self) {
        let extension = self
            .path()
            .and_then(Path::extension)
            .map(|it| it.to_string_lossy().to_ascii_lowercase());
        let implied = Format::detect(extension.as_deref(), "S -> a");
        if !self.json && implied != Format::Text(Notation::Native) {
            let warning = Diagnostic::warning(format!(
                "the file's name says {}, but it gets the native notation",
                implied.name()
            ));
            diagnostics::show(
                &warning.with_hint("name it `.cfg`, or pipe the result to `kasami convert - --to`"),
            );
        }
    }

    /// Writes a grammar as the whole result: as JSON, or in a style if that is safe.
    pub(crate) fn write_grammar(&self, grammar: &Grammar, style: Style) -> Result<(), Failure> {
        self.warn_of_misleading_name();
        self.write(|out| {
            if self.json {
                return Ok(json_line(out, &GrammarJson::new(grammar))?);
            }
            Ok(write!(out, "{}", Printer::new(grammar, style))?)
        })
    }
}

/// Writes a value as JSON on one line.
pub(crate) fn json_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

fn buffered<T>(
    sink: impl Write,
    produce: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    let value = produce(&mut out)?;
    out.flush()?;
    Ok(value)
}
