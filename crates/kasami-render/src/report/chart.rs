//! The grammar's size after each pass of each named order, as bars on one scale.

use kasami_transform::{Comparison, Pipeline, Trial};
use maud::{Markup, html};

use super::{Report, grouped, left_out};

/// If the sizes differ by more than this, the small bars would vanish on a linear scale.
const WIDEST_LINEAR_RANGE: usize = 50;

pub(super) fn section(report: &Report<'_>) -> Markup {
    let mut orders = Pipeline::named_orders();
    orders.extend((!orders.contains(&report.order)).then(|| report.order.clone()));
    let comparison = Comparison::new(report.grammar, &orders, &report.conversion_limits());
    let given = report.grammar.size().symbols;
    let sizes = comparison.trials().iter().flat_map(Trial::sizes).map(|size| size.symbols);
    let largest = sizes.fold(given.max(1), usize::max);
    let is_logarithmic = largest > WIDEST_LINEAR_RANGE * given.max(1);
    let scale = |size: usize| if is_logarithmic { (size as f64).ln_1p() } else { size as f64 };
    let bar = |name: &str, size: usize| {
        html! {
            tr {
                th scope="row" { (name) }
                td { .bar style={ "width:" (format!("{:.1}", 100.0 * scale(size) / scale(largest))) "%" } {} }
                td { (grouped(size)) }
            }
        }
    };
    let best = comparison.best().map(Trial::order);
    html! {
        p {
            "The size of the grammar (left sides plus right-side symbols) after each pass. All bars share one "
            (if is_logarithmic { "logarithmic" } else { "linear" }) " scale."
        }
        .cards {
            @for trial in comparison.trials() {
                .card {
                    h3 { (trial.order()) @if best == Some(trial.order()) { " " span.badge.yes { "smallest with ε kept" } } }
                    table.bars {
                        (bar("given", given))
                        @for (pass, size) in trial.order().passes().iter().zip(trial.sizes()) { (bar(pass.name(), size.symbols)) }
                    }
                    @if let Some(exceeded) = trial.blow_up() { (left_out(exceeded)) }
                }
            }
        }
    }
}
