//! The generating number: the supremum of the lengths in Thick⟨k⟩.
//!
//! The upper bound is a theorem, whose premises are certified. The lower bound is the certified length of a *witness*: the best of
//! some constructed modules, or of those that climbs from them reach.
//!
//! ```
//! use stmod_ghost::number::{Options, generating_number};
//! use stmod_ghost::{Field, GhostClass, Group, StableCategory, verify};
//!
//! let ghosts = GhostClass::new(&StableCategory::new(&Group::named("C4xC2")?, Field::new(2)?)?)?;
//! let number = generating_number(&ghosts, &Options::default(), &mut |_| ())?;
//! assert_eq!(number.exact(), Some(4));
//! assert_eq!(verify(number.certificate(), &Default::default())?.lower, 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod climbs;
mod constructions;
mod folder;
mod options;
mod pairs;
mod quotients;
mod witness;

pub use options::Options;

use crate::ceiling::Ceiling;
use crate::certificate::NumberCertificate;
use crate::search::SearchError;
use crate::{Budget, Certificate, Error, GhostClass, Module};
use constructions::Constructions;
use folder::Folder;
use std::fmt;
use witness::Witness;

/// What is proved about the generating number of kG. `Display` says it in a few words.
#[derive(Clone, Debug)]
pub struct GeneratingNumber {
    witness: Witness,
    ceiling: Ceiling,
    constructed: usize,
    trials: u64,
}

impl GeneratingNumber {
    /// The length that the witness is proved to reach. It stays finite if the number is infinite.
    pub fn lower(&self) -> usize {
        self.witness.lower()
    }

    /// A proved upper bound. There is one unless the number is infinite.
    pub fn upper(&self) -> Option<usize> {
        self.ceiling.bound
    }

    /// The generating number, if the bounds meet.
    pub fn exact(&self) -> Option<usize> {
        self.upper().filter(|&upper| upper == self.lower())
    }

    /// Whether the generating number is infinite. That is always decided.
    pub fn is_infinite(&self) -> bool {
        self.ceiling.is_infinite()
    }

    /// The lower bound from the constructed modules alone.
    pub fn constructed(&self) -> usize {
        self.constructed
    }

    /// The number of climbs that are finished, those of a resumed folder included.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// A module in Thick⟨k⟩ whose length is at least [`Self::lower`].
    pub fn witness(&self) -> &Module {
        &self.witness.module
    }

    /// The proof of that. For a p-group, where every module is in Thick⟨k⟩, it has no upper bound.
    pub fn certificate(&self) -> &Certificate {
        &self.witness.certificate
    }

    /// The theorem behind [`Self::upper`] or [`Self::is_infinite`], with its premises.
    pub fn upper_certificate(&self) -> NumberCertificate {
        self.ceiling.certificate(self.witness())
    }

    /// One line on where the witness comes from.
    pub fn lower_reason(&self) -> &str {
        &self.witness.origin
    }

    /// One line on why the upper bound holds, or on why there is none.
    pub fn upper_reason(&self) -> &str {
        &self.ceiling.reason
    }

    fn is_settled(&self) -> bool {
        self.is_infinite() || self.exact().is_some()
    }

    /// Takes `witness` if it is longer.
    ///
    /// # Panics
    /// If it contradicts the upper bound.
    fn offer(&mut self, witness: Witness) {
        let (lower, upper) = (witness.lower(), self.upper());
        assert!(
            upper.is_none_or(|upper| lower <= upper),
            "proved bounds cross: {lower} > {upper:?}"
        );
        if lower > self.lower() {
            self.witness = witness;
        }
    }
}

impl fmt::Display for GeneratingNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("generating number ")?;
        match (self.lower(), self.upper()) {
            (_, None) => f.write_str("infinite"),
            (lower, Some(upper)) if lower == upper => write!(f, "{lower}"),
            (lower, Some(upper)) => write!(f, "between {lower} and {upper}"),
        }
    }
}

/// The best bounds for the generating number that `options` give. `progress` is shown the first
/// bounds, every improvement and every finished climb.
///
/// The time limit, the stop and those of the entered [`Budget`] end the work with what is known.
pub fn generating_number(
    ghosts: &GhostClass,
    options: &Options,
    progress: &mut dyn FnMut(&GeneratingNumber),
) -> Result<GeneratingNumber, SearchError> {
    options.check(ghosts.category())?;
    let opened = options.folder.as_deref().map(|path| Folder::open(path, ghosts, options));
    let (mut folder, resumed) = opened.transpose()?.unzip();
    let (witness, ceiling) = (Witness::trivial(ghosts)?, Ceiling::new(ghosts.context())?);
    let mut number = GeneratingNumber { constructed: witness.lower(), witness, ceiling, trials: 0 };
    if let Some((witness, trials)) = resumed.flatten() {
        number.offer(witness);
        number.trials = trials;
    }
    let mut show = |number: &GeneratingNumber| {
        folder.iter_mut().try_for_each(|folder| folder.save(number))?;
        progress(number);
        Ok(())
    };
    show(&number)?;
    let budget: Budget = options.effort().start(ghosts.category().budget());
    let outcome = budget.enter(|| {
        let mut constructions = Constructions::new(ghosts, options, &mut number, &mut show);
        constructions.by_theorems()?;
        constructions.inherit()?;
        constructions.lower_ceiling()?;
        constructions.by_pairs()?;
        constructions.by_search()?;
        let starts = constructions.starts();
        climbs::run(ghosts, options, &starts, &mut number, &mut show)
    });
    match outcome {
        Ok(()) | Err(SearchError::Computation(Error::Stopped)) => show(&number).map(|()| number),
        Err(error) => Err(error),
    }
}
