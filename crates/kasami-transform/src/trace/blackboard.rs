//! `del` and `unit` as a lecturer does them: one rule at a time, never adding one back.
//!
//! This ends in the same rules as the passes do, by a slower way that is easier to follow.

use std::collections::VecDeque;

use kasami_core::analysis::UnitGraph;
use kasami_core::id::IdVec;
use kasami_core::{Grammar, Limit, Limits, NonterminalId, Symbol, define_id};
use rustc_hash::FxHashMap;

use super::{Change, ChangeKind, Sides, Step};
use crate::passes::del::variants::for_each_shortening;
use crate::{Pass, Result};

pub(super) fn steps(pass: Pass, grammar: &Grammar, limits: &Limits) -> Result<Vec<Step>> {
    let board = || Blackboard::new(grammar, limits);
    let unit_order = |grammar| UnitGraph::new(grammar).components().concat();
    let finished = match pass {
        Pass::Del => board().remove_empty_rules(Some(grammar.start()))?,
        Pass::Unit | Pass::UnitLean => board().remove_unit_rules(unit_order(grammar))?,
        Pass::Saturate => {
            board().remove_empty_rules(None)?.remove_unit_rules(unit_order(grammar))?
        }
        _ => return Ok(Vec::new()),
    };
    Ok(finished.steps)
}

define_id! {
    /// A rule that has been on the blackboard.
    struct LineId;
}

struct Blackboard {
    lines: IdVec<LineId, Sides>,
    is_erased: IdVec<LineId, bool>,
    known: FxHashMap<Sides, LineId>,
    by_lhs: IdVec<NonterminalId, Vec<LineId>>,
    by_part: IdVec<NonterminalId, Vec<LineId>>,
    /// The ε-rules that have had no step yet.
    empty_rules: VecDeque<LineId>,
    steps: Vec<Step>,
    changes: u64,
    limits: Limits,
}

impl Blackboard {
    fn new(grammar: &Grammar, limits: &Limits) -> Self {
        let mut board = Self {
            lines: IdVec::default(),
            is_erased: IdVec::default(),
            known: FxHashMap::default(),
            by_lhs: grammar.per_nonterminal(Vec::new()),
            by_part: grammar.per_nonterminal(Vec::new()),
            empty_rules: VecDeque::new(),
            steps: Vec::new(),
            changes: 0,
            limits: *limits,
        };
        grammar.rules().for_each(|rule| board.write(rule.into()));
        board
    }

    fn remove_empty_rules(mut self, spared: Option<NonterminalId>) -> Result<Self> {
        for line in self.lines.ids() {
            if is_self_loop(&self.lines[line]) {
                self.begin_step(line, Some("changes nothing"))?;
            }
        }
        while let Some(line) = self.empty_rules.pop_front() {
            let vanishing = self.lines[line].lhs;
            let is_spared = spared == Some(vanishing);
            if is_spared && self.by_part[vanishing].is_empty() {
                continue;
            }
            self.begin_step(line, (!is_spared).then_some("an ε-rule"))?;
            for user in self.present(&self.by_part[vanishing]) {
                let Sides { lhs, rhs } = self.lines[user].clone();
                let factor = |part: Symbol| (part == vanishing.into()).then_some(1.0);
                for_each_shortening(&rhs, factor, |rhs, _| {
                    self.offer(Sides { lhs, rhs: rhs.into() }, user)
                })?;
            }
        }
        Ok(self)
    }

    fn remove_unit_rules(mut self, order: Vec<NonterminalId>) -> Result<Self> {
        for lhs in order {
            let mut visited = 0;
            while let Some(&line) = self.by_lhs[lhs].get(visited) {
                visited += 1;
                if let [Symbol::Nonterminal(target)] = *self.lines[line].rhs
                    && !self.is_erased[line]
                {
                    self.begin_step(line, Some("a unit rule"))?;
                    for source in self.present(&self.by_lhs[target]) {
                        self.offer(Sides { lhs, rhs: self.lines[source].rhs.clone() }, source)?;
                    }
                }
            }
        }
        Ok(self)
    }

    fn present(&self, lines: &[LineId]) -> Vec<LineId> {
        lines.iter().copied().filter(|&line| !self.is_erased[line]).collect()
    }

    /// Erases the line, if there is a reason to.
    fn begin_step(&mut self, line: LineId, reason: Option<&'static str>) -> Result<()> {
        let rule = self.lines[line].clone();
        self.steps.push(Step { subject: rule.clone(), changes: Vec::new() });
        let Some(reason) = reason else { return Ok(()) };
        self.is_erased[line] = true;
        self.record(Change { kind: ChangeKind::Removed, rule, reason, sources: Vec::new() })
    }

    fn offer(&mut self, rule: Sides, source: LineId) -> Result<()> {
        let (kind, reason, source) = match self.known.get(&rule) {
            Some(&line) if !self.is_erased[line] => return Ok(()),
            Some(_) => (ChangeKind::Skipped, "already removed", None),
            None if is_self_loop(&rule) => (ChangeKind::Skipped, "changes nothing", None),
            None => (ChangeKind::Added, "from", Some(self.lines[source].clone())),
        };
        if kind == ChangeKind::Added {
            self.write(rule.clone());
        }
        self.record(Change { kind, rule, reason, sources: source.into_iter().collect() })
    }

    fn record(&mut self, change: Change) -> Result<()> {
        self.changes += 1;
        self.limits.check(Limit::Rules, self.changes, "a trace of every step")?;
        if let Some(step) = self.steps.last_mut() {
            let repeats = |last: &Change| last.kind == change.kind && last.rule == change.rule;
            if !step.changes.last().is_some_and(repeats) {
                step.changes.push(change);
            }
        }
        Ok(())
    }

    fn write(&mut self, rule: Sides) {
        let line = self.is_erased.push(false);
        self.by_lhs[rule.lhs].push(line);
        for part in rule.rhs.iter().filter_map(|part| part.as_nonterminal()) {
            if self.by_part[part].last() != Some(&line) {
                self.by_part[part].push(line);
            }
        }
        self.empty_rules.extend(rule.rhs.is_empty().then_some(line));
        self.known.insert(rule.clone(), line);
        self.lines.push(rule);
    }
}

fn is_self_loop(rule: &Sides) -> bool {
    *rule.rhs == [rule.lhs.into()]
}
