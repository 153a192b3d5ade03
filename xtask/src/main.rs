//! Development tasks, run as `cargo xtask`.

mod antlr;
mod architecture;
mod bench;
mod bench_automata;
mod bench_cnf;
mod bench_grade;
mod bench_language;
mod bison;
mod corpus;
mod driver;
mod fixtures;
mod licences;
mod python;
mod release;
mod web;
mod workspace;

use clap::Parser;

/// Kasami's development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Antlr(antlr::Args),
    Bench(bench::Args),
    #[command(hide = true)]
    BenchOwn(bench::own::Args),
    Bison(bison::Args),
    BenchAutomata(bench_automata::Args),
    BenchCnf(bench_cnf::Args),
    BenchGrade(bench_grade::Args),
    BenchLanguage(bench_language::Args),
    BenchPython(bench::package::Args),
    /// Check that the crates depend on what docs/architecture.md says
    CheckArchitecture,
    CheckRelease(release::Args),
    CompareOrderings(fixtures::orderings::Args),
    Corpus(corpus::Args),
    Licences(licences::Args),
    RegenerateFixtures(fixtures::regenerate::Args),
    Web(web::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Antlr(args) => antlr::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::BenchOwn(args) => bench::own::run(&args),
        Task::Bison(args) => bison::run(&args),
        Task::BenchAutomata(args) => bench_automata::run(&args),
        Task::BenchCnf(args) => bench_cnf::run(&args),
        Task::BenchGrade(args) => bench_grade::run(&args),
        Task::BenchLanguage(args) => bench_language::run(&args),
        Task::BenchPython(args) => bench::package::run(&args),
        Task::CheckArchitecture => architecture::run(),
        Task::CheckRelease(args) => release::check(&args),
        Task::CompareOrderings(args) => fixtures::orderings::run(&args),
        Task::Corpus(args) => corpus::run(&args),
        Task::Licences(args) => licences::run(&args),
        Task::RegenerateFixtures(args) => fixtures::regenerate::run(&args),
        Task::Web(args) => web::run(&args),
    }
}
