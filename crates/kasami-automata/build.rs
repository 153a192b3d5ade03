//! Generates a parser from each `.lalrpop` grammar under `src/`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // LALRPOP's own directives name only the grammars that exist, and would miss a new one.
    println!("cargo::rerun-if-changed=src");
    lalrpop::Configuration::new().use_cargo_dir_conventions().process()
}
