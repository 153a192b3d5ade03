//! Writing XML in which text stays text.

use std::fmt::Write;

use kasami_core::{Code, Limit, Limits};

use super::{WriteError, inexpressible};

/// The inside of a `<structure>`.
pub(super) struct Xml<'a> {
    text: String,
    open: Vec<&'static str>,
    limits: &'a Limits,
}

impl<'a> Xml<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Self { text: String::new(), open: Vec::new(), limits }
    }

    pub(super) fn open(
        &mut self,
        tag: &'static str,
        attributes: &[(&str, &str)],
    ) -> Result<(), WriteError> {
        let mut line = format!("<{tag}");
        for (name, value) in attributes {
            line += &format!(" {name}=\"{}\"", escape(value)?);
        }
        self.line(&(line + ">"));
        self.open.push(tag);
        Ok(())
    }

    pub(super) fn close(&mut self) {
        let tag = self.open.pop().expect("an element is open");
        self.line(&format!("</{tag}>"));
    }

    pub(super) fn leaf(&mut self, tag: &str, content: &str) -> Result<(), WriteError> {
        match content {
            "" => self.line(&format!("<{tag}/>")),
            _ => self.line(&format!("<{tag}>{}</{tag}>", escape(content)?)),
        }
        if self.text.len() as u64 > self.limits.get(Limit::FileSize) {
            self.limits.check(Limit::FileSize, u64::MAX, "the JFLAP file")?;
        }
        Ok(())
    }

    pub(super) fn finish(&self, comment: Option<&str>) -> String {
        const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;
        let comment = comment.map(|comment| format!("<!--{comment}-->\n")).unwrap_or_default();
        format!("{DECLARATION}\n{comment}<structure>\n{}</structure>\n", self.text)
    }

    fn line(&mut self, line: &str) {
        self.text.extend(std::iter::repeat_n('\t', self.open.len() + 1));
        self.text.extend([line, "\n"]);
    }
}

fn escape(text: &str) -> Result<String, WriteError> {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '"' => escaped += "&quot;",
            // Writing to a string cannot fail.
            '\t' | '\n' | '\r' => _ = write!(escaped, "&#{};", u32::from(character)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => {
                return Err(inexpressible(format!(
                    "XML cannot hold the character {}",
                    Code(&character.to_string())
                )));
            }
            _ => escaped.push(character),
        }
    }
    Ok(escaped)
}
