//! Grammars from RFCs, unchanged, decide real inputs.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use kasami_cyk::Parser;
use kasami_syntax::decode_exactly;

use super::{files, read, text};

/// RFC 8259 accepts the files named `y_…`, and none of those named `n_…`.
pub(super) fn check_json(corpus: &Path) -> Result<String> {
    let parser = Parser::new(&read(&corpus.join("abnf/dryruby/json.abnf"))?.grammar);
    let (mut accepted, mut rejected, mut undecodable) = (0, 0, 0);
    for path in files(&corpus.join("abnf/json-inputs"))? {
        let is_json =
            path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"y_"));
        let answer = decode_exactly(&fs::read(&path)?, None)
            .ok()
            .map(|text| parser.accepts(&*text))
            .transpose()?;
        ensure!((answer == Some(true)) == is_json, "the wrong answer for {}", path.display());
        match answer {
            Some(true) => accepted += 1,
            Some(false) => rejected += 1,
            None => undecodable += 1,
        }
    }
    Ok(format!("{accepted} accepted, {rejected} rejected, {undecodable} not UTF-8, all rightly"))
}

/// The ABNF of ABNF accepts each ABNF file. RFC 5234 starts a rule in the first column, so it
/// rightly rejects a file that is indented as a whole, and must accept that once it is not.
pub(super) fn check_itself(corpus: &Path) -> Result<String> {
    let parser = Parser::new(&read(&corpus.join("abnf/node-abnf/abnf.abnf"))?.grammar);
    let accepts = |text: &str| parser.accepts(&*text.replace('\n', "\r\n"));
    let mut paths = files(&corpus.join("abnf"))?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "abnf"));
    let mut indented = 0;
    for path in &paths {
        let text = text(path)?;
        let flush = unindent(&text);
        ensure!(accepts(&flush)?, "{} is rejected", path.display());
        if flush != text {
            ensure!(!accepts(&text)?, "{} is accepted with indented rules", path.display());
            indented += 1;
        }
    }
    Ok(format!("{} files parse, {indented} of them only once their margin is removed", paths.len()))
}

fn unindent(text: &str) -> String {
    let is_rule = |line: &&str| line.trim_start().starts_with(char::is_alphabetic);
    let margin =
        text.lines().find(is_rule).map_or("", |line| &line[..line.len() - line.trim_start().len()]);
    text.split_inclusive('\n').map(|line| line.strip_prefix(margin).unwrap_or(line)).collect()
}
