//! Every job that the page can ask for.

mod convert;
mod language;
mod parse;
mod read;
mod transform;

use kasami::kasami_render::Worksheet;
use kasami::{Error, Problem, Result, WorksheetJson};
use serde::Deserialize;
use serde_json::json;

use crate::input::Bounds;
use crate::reply::Reply;

#[derive(Deserialize)]
struct Request {
    job: Job,
    limits: Bounds,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Job {
    Passes {},
    Decode(read::Decode),
    Read(read::Read),
    Check(language::Check),
    Sets(language::Sets),
    Words(language::Words),
    Count(language::Count),
    Ambiguity(language::Ambiguity),
    Compare(language::Compare),
    Lex(parse::Lex),
    Parse(parse::Parse),
    Tables(parse::Tables),
    Transform(transform::Transform),
    Convert(convert::Convert),
    Draw(convert::Draw),
    Typeset { blocks: WorksheetJson },
}

pub(crate) fn run(request: &[u8]) -> Reply {
    answer(request).unwrap_or_else(Reply::from)
}

fn answer(request: &[u8]) -> Result<Reply> {
    let Request { job, limits } = serde_json::from_slice(request)
        .map_err(|error| Error::from(Problem::Usage.error(format!("a bad request: {error}"))))?;
    let limits = limits.into();
    match job {
        Job::Passes {} => Ok(transform::passes()),
        Job::Decode(job) => job.run(limits),
        Job::Read(job) => job.run(limits),
        Job::Check(job) => job.run(limits),
        Job::Sets(job) => job.run(limits),
        Job::Words(job) => job.run(limits),
        Job::Count(job) => job.run(limits),
        Job::Ambiguity(job) => job.run(limits),
        Job::Compare(job) => job.run(limits),
        Job::Lex(job) => job.run(limits),
        Job::Parse(job) => job.run(limits),
        Job::Tables(job) => job.run(limits),
        Job::Transform(job) => job.run(limits),
        Job::Convert(job) => job.run(limits),
        Job::Draw(job) => job.run(limits),
        Job::Typeset { blocks } => {
            let sheet = Worksheet::from(blocks);
            Ok(Reply::showing(json!({ "text": sheet.text(), "tex": sheet.latex() })))
        }
    }
}
