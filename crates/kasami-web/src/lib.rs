//! The page's side of the library `kasami`: a request in JSON comes in, and a reply in JSON goes
//! out. `page/engine/protocol.ts` has the types of both.
//!
//! A reply's `answer` is what the command prints with `--json`. Beside it, `shown` has the
//! pictures and sentences that the library makes of that answer.

mod exports;
mod figure;
mod input;
mod jobs;
mod reply;
