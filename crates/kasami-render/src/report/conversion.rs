//! The conversion to Chomsky normal form, to step through.
//!
//! The steps are radio buttons, so arrow keys move through them and CSS alone shows the chosen one.

use kasami_syntax::Printer;
use kasami_transform::trace::{Change, ChangeKind, Detail, Sides, Stage};
use maud::{Markup, html};

use super::{Report, counted, left_out, listing};

const MOST_REASONS: usize = 100;

pub(super) fn section(report: &Report<'_>) -> Markup {
    let trace =
        match report.order.trace(report.grammar, &report.conversion_limits(), Detail::Passes) {
            Ok(trace) => trace,
            Err(exceeded) => return left_out(exceeded),
        };
    let printer = Printer::new(trace.input(), report.style);
    let first = html! {
        p { "The grammar as it was given." }
        (listing::changed(trace.input(), &[], &printer))
    };
    let later = trace.stages().iter().map(|stage| (stage.pass().name(), panel(stage, report)));
    html! {
        p {
            "The order " code { (report.order) } ", pass by pass. Choose a step, or move with the arrow keys. "
            "Each shows what was " ins { "added" } " and what was " del { "removed" } "."
        }
        .steps role="radiogroup" aria-label="Steps" {
            @for (index, (name, panel)) in [("given", first)].into_iter().chain(later).enumerate() {
                input type="radio" name="step" id={ "step-" (index) } checked[index == 0];
                label for={ "step-" (index) } { @if index > 0 { (index) ". " } (name) }
                .panel { (panel) }
            }
        }
        @for note in trace.outcome().notes() { p { "Note: " (note) "." } }
    }
}

fn panel(stage: &Stage, report: &Report<'_>) -> Markup {
    let (printer, size) = (Printer::new(stage.grammar(), report.style), stage.grammar().size());
    let changes = stage.changes();
    html! {
        p {
            code { (stage.pass().name()) } ": " (stage.pass().summary()) ". "
            @if changes.is_empty() { "Nothing changes here. " }
            "That leaves " (counted(size.nonterminals, "nonterminal")) " and " (counted(size.rules, "rule")) "."
        }
        (listing::changed(stage.grammar(), changes, &printer))
        @if !changes.is_empty() {
            details {
                summary { "The reason for each change" }
                ul { @for change in changes.iter().take(MOST_REASONS) { li { (reason(change, &printer)) } } }
                @if changes.len() > MOST_REASONS {
                    p.quiet { "And " (counted(changes.len() - MOST_REASONS, "more change")) "." }
                }
            }
        }
    }
}

fn reason(change: &Change, printer: &Printer<'_>) -> Markup {
    let rule = |sides: &Sides| listing::rule(sides.lhs(), sides.rhs(), printer);
    html! {
        code { @if change.kind() == ChangeKind::Added { ins { (rule(change.rule())) } } @else { del { (rule(change.rule())) } } }
        " " (change.reason())
        @for (index, source) in change.sources().iter().enumerate() {
            (if index == 0 { " " } else { " and " }) code { (rule(source)) }
        }
    }
}
