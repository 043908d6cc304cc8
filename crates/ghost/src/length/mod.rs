//! The generating length itself: proved bounds from both sides, tightened until they meet.

mod effort;
mod plan;
mod range;
mod reasons;
mod schedule;

pub use effort::Effort;
pub(crate) use range::length_in_range;
pub use range::{RangeLength, Verdict};

use crate::context::Context;
use crate::proof::{Bounds, LowerProof, Method, UpperProof};
use crate::strategy::Side;
use plan::Plan;
use std::fmt;
use std::sync::Arc;
use stmod_modules::budget::Halt;
use stmod_stable::basic::Rep;
use stmod_stable::{Condensed, Error, Result};

/// Before a pass with more work than this, `progress` is told what has been tried.
const OUTLOOK_WORK: u64 = 50_000_000;

/// A chain of maps that vanish on cohomology in a finite range. It would prove nothing;
/// see [`Length::evidence`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evidence {
    /// The lower bound that would follow if the maps were ghosts.
    pub suggested_lower: usize,
    /// They vanish in the degrees −`range` … `range`.
    pub range: usize,
}

/// How a search stood when it ended with an interval.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outlook {
    /// What was tried without moving a bound, one line for each method.
    pub tried: Vec<String>,
    /// The bound that more work is likelier to move. This is a guess: it is the lower one if the
    /// upper one has held in much wider windows than the one that gave it.
    pub likelier: Side,
}

/// What is proved about the generating length of a module. `Display` says it in a few words.
#[derive(Clone, Debug)]
pub struct Length {
    pub(crate) bounds: Bounds,
    outlook: Option<Outlook>,
    cut_short: Option<String>,
}

impl Length {
    /// A proved lower bound. It stays a finite number when the length is infinite.
    pub fn lower(&self) -> usize {
        self.bounds.lower
    }

    /// A proved upper bound, if one was found.
    pub fn upper(&self) -> Option<usize> {
        self.bounds.upper()
    }

    /// The generating length, if the bounds meet.
    pub fn exact(&self) -> Option<usize> {
        self.upper().filter(|&upper| upper == self.lower())
    }

    /// Whether the module is in Thick⟨k⟩, which is whether its length is finite; `None` if that
    /// is undecided.
    pub fn in_thick(&self) -> Option<bool> {
        self.bounds.in_thick()
    }

    /// Always `None`: ghosts are decided in every p-rank, so a chain is a proof and not evidence.
    pub fn evidence(&self) -> Option<Evidence> {
        None
    }

    /// What was tried, unless the length is settled.
    pub fn outlook(&self) -> Option<&Outlook> {
        self.outlook.as_ref().filter(|_| !self.is_settled())
    }

    /// What kept the search from going further, if it was stopped or met a limit before the
    /// bounds met.
    pub fn cut_short(&self) -> Option<&str> {
        self.cut_short.as_deref().filter(|_| !self.is_settled())
    }

    /// How the lower bound, or that the length is infinite, was proved.
    pub fn lower_method(&self) -> Method {
        match self.bounds.lower_proof.1 {
            LowerProof::Projectivity => Method::Projectivity,
            LowerProof::Periodic => Method::Periodicity,
            LowerProof::NoSpheres(_) => Method::Spheres,
            LowerProof::Central(_) => Method::Centre,
            LowerProof::Quotient(..) => Method::Quotient,
            LowerProof::Commuting(..) => Method::Centraliser,
            LowerProof::Block(_) => Method::Block,
            LowerProof::Acyclic(_) => Method::Acyclic,
            LowerProof::Restriction(..) => Method::Restriction,
            LowerProof::Chain(_) => Method::Chain,
        }
    }

    /// How the upper bound was proved.
    pub fn upper_method(&self) -> Option<Method> {
        self.bounds.deciding_upper(0).map(|(_, proof)| match proof {
            UpperProof::Projective => Method::Projectivity,
            UpperProof::Tower(_) => Method::Tower,
            UpperProof::Filtration(_) => Method::Filtration,
            UpperProof::Sylow(..) => Method::Sylow,
            UpperProof::Number(_) => Method::GeneratingNumber,
            UpperProof::RadicalSeries => Method::RadicalSeries,
        })
    }

    /// One line on why the lower bound holds, or why the length is infinite.
    pub fn lower_reason(&self) -> String {
        self.bounds.lower_reason()
    }

    /// One line on why the upper bound holds, or on why there is none.
    pub fn upper_reason(&self) -> String {
        self.bounds.upper_reason()
    }

    fn is_settled(&self) -> bool {
        self.exact().is_some() || self.in_thick() == Some(false)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("generating length ")?;
        match (self.lower(), self.upper(), self.in_thick()) {
            (_, _, Some(false)) => write!(f, "infinite: not in Thick⟨k⟩"),
            (lower, Some(upper), _) if lower == upper => write!(f, "{lower}"),
            (lower, Some(upper), _) => write!(f, "between {lower} and {upper}"),
            (lower, None, Some(true)) => write!(f, "at least {lower}, and finite"),
            (lower, None, None) => {
                write!(f, "at least {lower}; membership of Thick⟨k⟩ is undecided")
            }
        }
    }
}

impl Plan {
    fn outlook(&self) -> Outlook {
        let open = || self.jobs.iter().filter(|job| self.bounds.goal(job.node, 0).is_some());
        let mut tried: Vec<String> = Vec::new();
        for line in
            open().filter_map(|job| Some((self.bounds.describe(job.node), job.strategy.tried()?)))
        {
            let line = format!("for {}, {}", line.0, line.1);
            tried.extend((!tried.contains(&line)).then_some(line));
        }
        let is_level =
            self.bounds.upper().is_some() && open().any(|job| job.strategy.has_levelled_off());
        Outlook { tried, likelier: if is_level { Side::Lower } else { Side::Upper } }
    }
}

/// The best bounds for `rep` that `effort` gives. `progress` is shown the first bounds and every
/// improvement, and now and then what has been tried.
pub(crate) fn search(
    context: &Context,
    (rep, given): (&Rep, Option<Arc<Condensed>>),
    effort: &Effort,
    mut progress: Option<&mut dyn FnMut(&Length)>,
) -> Result<Length> {
    let mut show = |bounds: &Bounds, outlook: &Option<Outlook>| {
        if let Some(progress) = &mut progress {
            progress(&Length { bounds: bounds.clone(), outlook: outlook.clone(), cut_short: None });
        }
    };
    let (budget, mut plan) =
        (effort.start(context.budget()), Plan::new(context, rep, given, effort));
    show(&plan.bounds, &None);
    let outcome = budget.enter(|| {
        plan.prepare(&mut |bounds| show(bounds, &None))?;
        let mut outlook = None;
        while let Some(work) = plan.next_work() {
            if work > OUTLOOK_WORK {
                outlook = Some(plan.outlook());
                show(&plan.bounds, &outlook);
            }
            plan.pass(work, &mut |bounds| show(bounds, &outlook))?;
        }
        Ok(())
    });
    let cut_short = match outcome {
        Err(Error::Stopped) => Some(match budget.halt() {
            Some(Halt::Deadline) => "the time limit was reached".into(),
            _ => "the search was stopped".into(),
        }),
        other => other.map(|()| {
            plan.jobs.iter().find_map(|job| job.failure.clone()).or(plan.failure.take())
        })?,
    };
    let outlook = plan.bounds.goal(0, 0).map(|_| plan.outlook());
    Ok(Length { bounds: plan.bounds, outlook, cut_short })
}
