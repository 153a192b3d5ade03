//! What is wrong with the grammar, or worth knowing.

use kasami_core::NonterminalId;
use kasami_core::analysis::{self, Faults};
use maud::{Markup, html};

use super::{Report, counted};

const MOST_NAMES: usize = 40;
const MOST_WARNINGS: usize = 20;

pub(super) fn section(report: &Report<'_>) -> Markup {
    let grammar = report.grammar;
    let Faults { undefined, mut unproductive, unreachable, unit_cycles, left_recursive, .. } =
        Faults::of(grammar);
    unproductive.retain(|nonterminal| undefined.binary_search(nonterminal).is_err());
    let nullable = analysis::nullable(grammar);
    let nullable = nullable.iter().filter(|&nonterminal| !grammar.is_hidden(nonterminal)).collect();
    let faults = [
        ("Undefined", "have no rules", undefined),
        ("Unproductive", "derive no word", unproductive),
        ("Unreachable", "are in no tree of the start symbol", unreachable),
        ("On unit cycles", "give some words infinitely many trees", unit_cycles.concat()),
    ];
    let traits = [
        ("Left-recursive", "rule out parsing from the top down", left_recursive),
        ("Nullable", "derive the empty word", nullable),
    ];
    let entry = |(heading, meaning, nonterminals): &(&str, &str, Vec<NonterminalId>)| {
        let shown = nonterminals.iter().filter(|&&id| !grammar.is_shorthand(id));
        let names: Vec<&str> = shown.map(|&id| grammar.name(id)).collect();
        (!names.is_empty()).then(|| html! {
            li {
                b { (heading) } " " span.quiet { "(these " (meaning) ")" } ": "
                @for name in names.iter().take(MOST_NAMES) { code { (name) } " " }
                @if names.len() > MOST_NAMES { "and " (counted(names.len() - MOST_NAMES, "other")) }
            }
        })
    };
    let faults: Vec<Markup> = faults.iter().filter_map(entry).collect();
    html! {
        @if faults.is_empty() && report.warnings.is_empty() {
            p { "No symbol is undefined or useless, and there is no unit cycle." }
        }
        ul.faults {
            @for warning in report.warnings.iter().take(MOST_WARNINGS) { li { (warning.message()) } }
            @for fault in faults { (fault) }
        }
        ul { @for found in traits.iter().filter_map(entry) { (found) } }
    }
}
