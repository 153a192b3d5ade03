//! Repetition as plain rules.
//!
//! Each group or repetition gets a hidden helper `H`, which derives each number of copies in one
//! way only:
//!
//! | Written | Rules |
//! |---|---|
//! | `(x \| y)` | `H → x \| y` |
//! | `x*` | `H → ε \| H x` |
//! | `x+` | `H → x \| H x` |
//! | `x{0,n}` | `Hₙ → ε \| x Hₙ₋₁`, down to `H₁ → ε \| x` |
//! | `x{m,n}` | `m` copies of `x`, and then `x{0,n-m}` |

use std::iter::repeat_n;

use kasami_core::{Code, Limit, LimitExceeded, Symbol};

use super::lower::{Job, Lowering};
use super::{Count, Node, NodeId};

impl Lowering<'_, '_> {
    pub(super) fn repeat(
        &mut self,
        body: NodeId,
        count: Count,
        rhs: &mut Vec<Symbol>,
    ) -> Result<(), LimitExceeded> {
        match count {
            Count { max: Some(0), .. } => return Ok(()),
            Count::ANY => rhs.push(self.helper(Job::Any(body))),
            Count::OPTIONAL => rhs.push(self.helper(Job::Optional(body))),
            _ => {
                let one = self.one_symbol(body);
                self.copies(one, count, rhs)?;
            }
        }
        Ok(())
    }

    fn copies(
        &mut self,
        one: Symbol,
        Count { min, max }: Count,
        rhs: &mut Vec<Symbol>,
    ) -> Result<(), LimitExceeded> {
        let optional = max.map_or(0, |max| max - min);
        self.spend(min.saturating_add(optional.saturating_mul(2)))?;
        rhs.extend(repeat_n(one, min.saturating_sub(max.is_none().into()) as usize));
        match max {
            None if min == 0 => rhs.push(self.helper(Job::Star(one))),
            None => rhs.push(self.helper(Job::Some(one))),
            Some(_) if optional > 0 => rhs.push(self.helper(Job::UpTo(one, optional))),
            Some(_) => {}
        }
        Ok(())
    }

    pub(super) fn spend(&mut self, rules: u64) -> Result<(), LimitExceeded> {
        self.file.repeated = self.file.repeated.saturating_add(rules);
        let task = format_args!("repetition in {}", Code(self.owner.0));
        self.file.options.limits.check(Limit::Rules, self.file.repeated, task)
    }

    pub(super) fn list(
        &mut self,
        body: NodeId,
        gap: NodeId,
        count: Count,
        rhs: &mut Vec<Symbol>,
    ) -> Result<(), LimitExceeded> {
        if count.max == Some(0) {
            return Ok(());
        }
        let (one, further) = (self.one_symbol(body), self.hidden());
        let gap = self.symbols(gap)?.unwrap_or_default();
        self.add(further, gap.into_iter().chain([one]), None);
        let mut list = vec![one];
        let others = Count { min: count.min.saturating_sub(1), max: count.max.map(|max| max - 1) };
        self.copies(further.into(), others, &mut list)?;
        if count.min > 0 {
            rhs.append(&mut list);
        } else {
            let optional = self.hidden();
            self.add(optional, [], None);
            self.add(optional, list, None);
            rhs.push(optional.into());
        }
        Ok(())
    }

    /// One symbol for a node, so that a copy of it costs the same whatever its size.
    fn one_symbol(&mut self, node: NodeId) -> Symbol {
        let is_single = match &self.file.tree[node] {
            Node::Name(name) => self.file.bodies.contains_key(&**name),
            Node::Text(text) => text.chars().count() == 1,
            Node::Caseless(text) => text.chars().count() == 1,
            Node::Class(_) => true,
            _ => false,
        };
        let only = is_single.then(|| self.atom(node).pop()).flatten();
        only.unwrap_or_else(|| self.helper(Job::Once(node)))
    }
}
