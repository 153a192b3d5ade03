//! JFLAP files, in and out.

mod reading;
mod support;
mod writing;
