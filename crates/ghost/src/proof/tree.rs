//! The tree of summands and shifts to which a module is reduced. Shifts keep the length, and the
//! length of a sum is the largest among its summands.

use super::{Bounds, UpperProof};
use crate::context::Context;
use std::sync::Arc;
use stmod_stable::basic::{Morphism, Rep};
use stmod_stable::{Condensed, Result};

/// A module met while reducing another.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) rep: Rep,
    pub(crate) parent: Option<usize>,
    pub(crate) reduction: Option<Reduction>,
    /// An upper bound for this module as a whole.
    pub(crate) upper: Option<(usize, UpperProof)>,
}

/// What a module was replaced by.
#[derive(Clone, Debug)]
pub(crate) enum Reduction {
    /// Ωⁿ of it, at this node.
    Shift { n: i64, node: usize },
    /// The summands of its projective-free part, each with the projection onto it.
    Sum(Vec<(usize, Arc<Morphism>)>),
}

impl Node {
    pub(crate) fn new(rep: Rep, parent: Option<usize>) -> Node {
        Node { rep, parent, reduction: None, upper: None }
    }
}

/// Where the kG-module of a node comes from. A given module need not have the basis of its expansion.
pub(crate) enum Source {
    Given(Arc<Condensed>),
    Expanded(Rep),
}

impl Source {
    /// The kG-module, always in the same basis.
    pub(crate) fn over_group(&self, context: &Context) -> Result<Arc<Condensed>> {
        match self {
            Source::Given(given) => Ok(given.clone()),
            Source::Expanded(rep) => Ok(Arc::new(context.category().expand(rep)?)),
        }
    }
}

impl Bounds {
    pub(crate) fn source_at(&self, node: usize) -> Source {
        match &self.given {
            Some(given) if node == 0 => Source::Given(given.clone()),
            _ => Source::Expanded(self.nodes[node].rep.clone()),
        }
    }

    /// The kG-module at `node`.
    pub(crate) fn module_at(&self, node: usize) -> Result<Arc<Condensed>> {
        self.source_at(node).over_group(&self.context)
    }

    /// Replaces the module at `node` by `parts`, and returns their nodes.
    pub(crate) fn split_node(&mut self, node: usize, parts: Vec<(Rep, Morphism)>) -> Vec<usize> {
        let mut summands = Vec::new();
        for (rep, projection) in parts {
            summands.push((self.nodes.len(), Arc::new(projection)));
            self.nodes.push(Node::new(rep, Some(node)));
        }
        let nodes = summands.iter().map(|summand| summand.0).collect();
        self.nodes[node].reduction = Some(Reduction::Sum(summands));
        nodes
    }

    /// Replaces the module at `node` by `rep`, which is Ωⁿ of it, and returns the node of that.
    pub(crate) fn shift_node(&mut self, node: usize, n: i64, rep: Rep) -> usize {
        self.nodes[node].reduction = Some(Reduction::Shift { n, node: self.nodes.len() });
        self.nodes.push(Node::new(rep, Some(node)));
        self.nodes.len() - 1
    }

    /// The upper bound that the reduction of `node` gives, and the node below that needs it.
    fn upper_below(&self, node: usize) -> Option<(usize, usize)> {
        match self.nodes[node].reduction.as_ref()? {
            Reduction::Shift { node, .. } => Some((self.upper_at(*node)?, *node)),
            Reduction::Sum(summands) => {
                let bounds: Option<Vec<_>> =
                    summands.iter().map(|s| Some((self.upper_at(s.0)?, s.0))).collect();
                bounds?.into_iter().max()
            }
        }
    }

    pub(crate) fn upper_at(&self, node: usize) -> Option<usize> {
        let own = self.nodes[node].upper.as_ref().map(|upper| upper.0);
        own.into_iter().chain(self.upper_below(node).map(|below| below.0)).min()
    }

    /// The best upper bound for `node`, its own or that of a module which it is part of.
    pub(crate) fn least_upper(&self, node: usize) -> Option<usize> {
        self.ancestry(node).filter_map(|node| self.upper_at(node)).min()
    }

    /// The proof at `node` itself, unless its reduction gives a better bound.
    pub(crate) fn own_upper(&self, node: usize) -> Option<&(usize, UpperProof)> {
        self.nodes[node].upper.as_ref().filter(|upper| Some(upper.0) == self.upper_at(node))
    }

    /// The node at or below `node` whose own proof gives its upper bound.
    pub(crate) fn deciding_upper(&self, node: usize) -> Option<(usize, &UpperProof)> {
        match self.own_upper(node) {
            Some((_, proof)) => Some((node, proof)),
            None => self.deciding_upper(self.upper_below(node)?.1),
        }
    }

    /// Whether the upper bound for `node` rests on an unrefereed theorem.
    pub(crate) fn is_unrefereed(&self, node: usize) -> bool {
        match (self.own_upper(node), &self.nodes[node].reduction) {
            (Some((_, proof)), _) => matches!(proof, UpperProof::Sylow(..) | UpperProof::Number(_)),
            (None, Some(Reduction::Shift { node, .. })) => self.is_unrefereed(*node),
            (None, Some(Reduction::Sum(summands))) => {
                summands.iter().any(|s| self.is_unrefereed(s.0))
            }
            (None, None) => false,
        }
    }

    /// `node` and the nodes above it, ending with 0.
    pub(crate) fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent)
    }

    fn reductions_above(&self, node: usize) -> impl Iterator<Item = &Reduction> {
        self.ancestry(node).skip(1).filter_map(|above| self.nodes[above].reduction.as_ref())
    }

    /// Whether `node` is a proper summand of the stable module.
    pub(crate) fn is_summand(&self, node: usize) -> bool {
        self.reductions_above(node)
            .any(|r| matches!(r, Reduction::Sum(summands) if summands.len() > 1))
    }

    /// The n such that the module at `node` is a summand of Ωⁿ of the whole.
    pub(crate) fn shift_of(&self, node: usize) -> i64 {
        let shift = |r: &Reduction| if let Reduction::Shift { n, .. } = r { *n } else { 0 };
        self.reductions_above(node).map(shift).sum()
    }

    /// The module at `node`, in words.
    pub(crate) fn describe(&self, node: usize) -> String {
        let shifted = self.reductions_above(node).any(|r| matches!(r, Reduction::Shift { .. }));
        let whole = if self.is_summand(node) { "a summand" } else { "the module" };
        if shifted { format!("a shift of {whole}") } else { whole.into() }
    }
}
