#![cfg(feature = "report")]

use kasami_render::Report;
use kasami_testkit::grammar;

use crate::pictures::hostile_grammar;

fn section(rules: &str, id: &str) -> String {
    let page = Report::new("Title", &grammar(rules)).html();
    let from = page.split_once(&format!("<section id=\"{id}\">")).unwrap().1;
    from.split_once("</section>").unwrap().0.to_owned()
}

#[test]
fn symbols_stay_text() {
    let words = ["</script>", "<b> <b>"];
    let page = Report::new("<b>", &hostile_grammar()).with_words(words).html();
    assert!(!page.contains("script>") && !page.contains("<b> <") && !page.contains("]]>"));
    assert!(page.contains("<title>&lt;b&gt;</title>") && page.contains("&amp;amp;"));
}

#[test]
fn ambiguity_is_shown_or_proved_absent() {
    let found = section("E -> E+E | a", "ambiguity");
    assert!(found.contains("<code>a+a+a</code>") && found.matches("<svg").count() == 2);
    assert!(section("E -> E+a | a", "ambiguity").contains("because the grammar is"));
}

#[test]
fn samples_begin_with_the_shortest_words() {
    let samples = section("S -> aSb | ε", "samples");
    assert!(samples.contains("<code>ε</code> <code>ab</code> <code>aabb</code>"));
    assert!(section("S -> aS", "samples").contains("has no word"));
}

#[test]
fn an_order_that_blows_up_costs_only_its_own_chart() {
    let parts = "ABCDEFGHIJKLMNOPQRTUVWXYZ";
    let optional: String = parts.chars().map(|part| format!("; {part} -> a | ε")).collect();
    let orders = section(&format!("S -> {parts}{optional}"), "orders");
    assert!(orders.contains("Left out") && orders.contains("smallest with ε kept"));
}
