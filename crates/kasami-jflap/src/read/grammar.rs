//! Grammars, in which each character is a symbol and the capitals are nonterminals.

use kasami_core::reading::{at_repeat, unlikely_start};
use kasami_core::{
    Code, Diagnostic, Grammar, GrammarBuilder, Limit, Origin, Problem, ReadError, Symbol, analysis,
};
use roxmltree::Node;

use super::xml::Element;
use super::{Reader, invalid};

impl Reader<'_> {
    pub(super) fn grammar(&mut self, structure: Node<'_, '_>) -> Result<Grammar, ReadError> {
        let declared = structure.typed("variable_alph").into_iter().flat_map(|it| it.all("symbol"));
        if let Some(long) = { declared }.find(|symbol| symbol.content().chars().count() > 1) {
            let error = Problem::Unsupported
                .error("JFLAP 8's symbols of several characters are not supported");
            return Err(invalid(error.at(long.place())));
        }
        let mut builder = GrammarBuilder::new();
        builder.set_split(self.split());
        let (mut first, mut errors, mut size) = (None, Vec::new(), 0);
        for production in structure.typed("production_set").unwrap_or(structure).all("production") {
            let [left, right] = [["left", "lhs"], ["right", "rhs"]].map(|tags| {
                tags.into_iter().find_map(|tag| production.child(tag)).unwrap_or(production)
            });
            let [left_text, right_text] =
                [left, right].map(|it| if it == production { String::new() } else { it.content() });
            let name = self.tidy(&left_text, left);
            // JFLAP saves the blank rows of its table too.
            if name.is_empty() && right_text.is_empty() {
                continue;
            }
            if !name.parse().is_ok_and(char::is_uppercase) {
                errors.push(bad_left_side(name).at(left.place()));
                continue;
            }
            let lhs = builder.nonterminal(name);
            first.get_or_insert((lhs, left));
            size += right_text.len() as u64;
            self.options.limits.check(Limit::Memory, size * 256, "the grammar")?;
            for alternative in self.right_sides(&right_text, right) {
                let symbol = |character: char| match character.is_uppercase() {
                    true => Symbol::from(builder.nonterminal(&character.to_string())),
                    false => builder.terminal(character).into(),
                };
                let rhs: Vec<Symbol> = alternative.chars().map(symbol).collect();
                builder.rule(lhs, rhs).origin(Origin::written(right.place().into()));
            }
        }
        if !errors.is_empty() {
            return Err(ReadError::invalid(errors));
        }
        let (first, left) = first
            .ok_or_else(|| invalid(Problem::EmptyDocument.error("the grammar has no rules")))?;
        let (grammar, repeats) = builder.build_noting_repeats(first);
        for repeat in repeats {
            let warning = Problem::RepeatedRule
                .warning(format!("{} is repeated", Code(&grammar.rule(repeat.rule).to_string())));
            self.notes.extend(at_repeat(warning, &grammar, repeat));
        }
        for undefined in analysis::undefined(&grammar) {
            let message =
                format!("`{}` has no rules, so it derives nothing", grammar.name(undefined));
            let user = grammar.rules().find(|rule| rule.rhs().contains(&undefined.into()));
            self.notes.extend(user.and_then(|rule| {
                Some(Problem::Undefined.warning(message).at(rule.origin().span()?))
            }));
        }
        self.with_start(grammar, structure, left)
    }

    fn with_start(
        &mut self,
        grammar: Grammar,
        structure: Node<'_, '_>,
        first: Node<'_, '_>,
    ) -> Result<Grammar, ReadError> {
        let defined =
            |name: &str| grammar.nonterminal(name).filter(|&it| grammar.rules_of(it).len() > 0);
        let saved =
            structure.typed("start_var").and_then(|it| it.child("value")).map(Element::content);
        if let Some(asked) = self.options.start.clone().or(saved.filter(|name| !name.is_empty())) {
            let error = || {
                invalid(
                    Problem::NoStart
                        .error(format!("the start symbol {} has no rules", Code(&asked))),
                )
            };
            let start = defined(&asked).ok_or_else(error)?;
            return Ok(grammar.with_start(start));
        }
        self.notes.extend(unlikely_start(&grammar, "").map(|warning| warning.at(first.place())));
        Ok(grammar)
    }

    fn right_sides(&mut self, text: &str, element: Node<'_, '_>) -> Vec<String> {
        if self.is_strict || text.chars().nth(1).is_none() {
            return vec![self.tidy(text, element).to_owned()];
        }
        if text.contains('|') {
            self.depart("`|` is taken to separate alternatives", element);
        }
        if text.contains(char::is_whitespace) {
            self.depart("white space in a right side is skipped", element);
        }
        let packed = text.replace(char::is_whitespace, "");
        packed.split('|').map(|alternative| self.tidy(alternative, element).to_owned()).collect()
    }
}

fn bad_left_side(name: &str) -> Diagnostic {
    if name.is_empty() {
        return Problem::Syntax.error("this rule has no left side");
    }
    Problem::NotContextFree
        .error(format!(
            "the grammar is not context-free: the left side {} is not one nonterminal",
            Code(name)
        ))
        .with_hint("in JFLAP each character is a symbol, and the capitals are the nonterminals")
}
